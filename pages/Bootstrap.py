"""The Bootstrap page: the interval, the resamples behind it, and other ways to get it."""

import streamlit as st

from tsboot_ui.explore.panels import bootstrap, methods, model_checks, one_resample
from tsboot_ui.model import derived
from tsboot_ui.presentation import sentences
from tsboot_ui.shell import code_panel, compute, controls, folds, frame

with frame.page("Bootstrap") as analysis:
    main, side = frame.columns()
    with side:
        controls.statistic()
        controls.scheme()
        controls.length()
        controls.interval()
        controls.level()
        with st.expander("More settings"):
            controls.scheme_options()
            controls.resamples()
            controls.seed()
    with main, frame.guard():
        result = compute.result(analysis)
        frame.finding(sentences.finding(result, analysis.series))
        frame.warnings([*result.warnings, *derived.step_warnings(analysis), *model_checks.warnings(result)])
        with folds.tabs("bootstrap", bootstrap.tabs_for(result)) as tab:
            if tab == "histogram":
                bootstrap.histogram(analysis)
            elif tab == "resample":
                one_resample.show(analysis, result)
            elif tab == "methods":
                methods.show(analysis)
            elif tab == "model":
                model_checks.show(analysis, result)
            else:
                bootstrap.calibration(result)
        frame.note(result.explanation)
        bootstrap.downloads(analysis.series, result)
    with main:
        folds.fold("Which method, when?", lambda: methods.guide(analysis), key="method-guide")
        folds.sources("bootstrap", bootstrap.SOURCES)
        code_panel.show(analysis)
