"""The Bootstrap page: the interval, the resamples behind it, and other ways to get it."""

import streamlit as st

from tsboot_ui.explore.data import reading
from tsboot_ui.explore.panels import bootstrap, methods, model_checks, one_resample, stretches
from tsboot_ui.questions.question import Asked
from tsboot_ui.questions.script import script
from tsboot_ui.shell import code_panel, controls, drift, folds, forms, frame, pinning, question_page

question, answer = forms.shown("Bootstrap"), None
if question.key != "interval":
    question_page.show(question.key)
    st.stop()

with frame.page("Bootstrap") as analysis:
    main, side = frame.columns()
    with side:
        controls.statistic()
        controls.scheme()
        drift.control(Asked(question, analysis))
        controls.length()
        controls.interval()
        controls.level()
        with st.expander("More settings"):
            with frame.guard(quiet=True):  # the answer meets the same failure, and explains it
                reading.second_column(analysis, analysis.read())
            controls.scheme_options()
            controls.resamples()
            controls.seed()
    with main, frame.guard():
        answer = question_page.answered(question)
        result = answer.result
        frame.finding(answer.headline(), answer.detail(), answer.cautions)
        with folds.tabs("bootstrap", bootstrap.tabs_for(result) | stretches.tab(analysis)) as tab:
            if tab == "histogram":
                bootstrap.histogram(analysis, result)
            elif tab == "resample":
                one_resample.show(analysis, result)
            elif tab == "methods":
                methods.show(analysis)
            elif tab == "check":
                stretches.show(analysis)
            elif tab == "model":
                model_checks.show(analysis, result)
            else:
                bootstrap.calibration(result)
        frame.warnings(answer.cautions)
        drift.both_answers(answer)
        with st.container(horizontal=True, vertical_alignment="center", key="controls-onward"):
            pinning.onward()
        bootstrap.downloads(analysis.series, result)
        with st.expander("How this was worked out"):
            frame.say(result.explanation)
    with main:
        folds.fold("Which method, when?", lambda: methods.guide(analysis), key="method-guide")
        folds.sources("bootstrap", question.sources)
        if answer:
            lines = answer.script_lines
            code_panel.show(analysis, lambda: script(analysis, [lines()]))
