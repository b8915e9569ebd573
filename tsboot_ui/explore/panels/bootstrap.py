"""The Bootstrap page. Typing a target, or pooling runs, turns to that form of the question."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from tsboot_core import VLMC, ARFit, BootstrapResult, Series
from tsboot_ui import questions
from tsboot_ui.explore.data import reading
from tsboot_ui.explore.panels import files, methods, model_checks, one_resample, stretches
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, quantity, sentences, theme
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import replicates
from tsboot_ui.presentation.parts import Bars, Chart
from tsboot_ui.questions import more_data
from tsboot_ui.questions.question import Answer, Asked, Question
from tsboot_ui.shell import (
    bars,
    charts,
    compute,
    controls,
    folds,
    forms,
    frame,
    long_memory,
    option_controls,
    pinning,
    question_page,
    state,
)

_TARGET = questions.named("target")
_NO_TARGET = {"null": None, "alternative": None}


def show() -> None:
    question = forms.shown("Bootstrap")
    if state.current().option("report", "question") == "runs":
        st.session_state.awaits_runs = question.key != "runs"
    if question.key == "runs":
        question_page.show("runs", above=lambda _: _pooling(question))
        return
    if _target(question) == _NO_TARGET:
        question = questions.named("interval")
    with question_page.page(question) as analysis:
        frame.next_page("Bands")
        option_controls.drop_unfit(question)
        main, side = frame.columns()
        with side:
            _controls(question, analysis)
        with main:
            with frame.guard(), question_page.waiting():
                answer = question_page.answered(question)
                question_page.present(answer, _tabs)
                _more_data(answer)
                pinning.onward()
                downloads(analysis.series, answer.result)
                question_page.workings(answer, answer.result.explanation)
            folds.fold("Which method, when?", lambda: methods.guide(analysis), key="method-guide")
            folds.sources("bootstrap", question.sources)


def _controls(question: Question, analysis: Analysis) -> None:
    target = _target(question)
    asked, (value, side) = Asked(_TARGET, analysis.with_options(_TARGET.page, **target)), _TARGET.options

    def aim(_page: str, **change: Any) -> None:
        forms.switch("target", **(target | change))

    controls.statistic()
    option_controls.show(value, asked, aim)
    if question is _TARGET:
        option_controls.show(side, asked, aim)
    question_page.unit(asked)
    _pooling(question)
    controls.scheme()
    controls.length()
    long_memory.control(Asked(question, analysis))
    controls.interval()
    controls.level()
    with st.expander("More settings"):
        if question is not _TARGET:
            option_controls.show(side, asked, aim)
        with frame.guard(quiet=True):  # the answer meets the same failure, and explains it
            reading.second_column(analysis, analysis.read())
        controls.scheme_options()
        controls.resamples()
        controls.seed()


def _more_data(answer: Answer) -> None:
    unit, now = more_data.unit(answer), more_data.margin_now(answer)
    with st.container(border=True, key="controls-more-data"):
        box, words = st.columns([1, 1.4], vertical_alignment="center")
    with box:
        margin = controls.option(
            "bootstrap",
            "margin",
            None,
            st.number_input,
            escaping.markdown(sentences.in_unit("How much more data? Margin wanted", unit)),
            min_value=0.0,
            format="%g",
            placeholder=f"Now ±{sentences.number(now, 2)}",
        )
    with words:
        if margin is None:
            frame.note("Type the ± that you could act on, to see how many more values it would take.")
        else:
            frame.say(more_data.sentence(answer, margin))


def _target(question: Question) -> dict[str, Any]:
    """The target and the side that this form holds. The plain interval holds none."""
    found = {name: state.current().option(question.page, name) for name in _NO_TARGET}
    return found | {"alternative": None} if found["alternative"] == "two-sided" else found


def _pooling(question: Question) -> None:
    """Until there are several runs, the single interval stays, beside the box that takes more files."""
    analysis, runs = state.current(), questions.named("runs")
    on = question is runs or bool(st.session_state.get("awaits_runs") and runs.refusal(analysis))

    def store(on: bool) -> None:
        st.session_state.awaits_runs = False
        forms.switch("runs" if on else "target", **_target(question))

    text = "One answer from chains, repeats or simulations: a group, a column or a file each."
    controls.bound(st.toggle, "Pool several runs", on, store, key="pool", help=text)
    if on:
        files.uploader(analysis, runs.key)


def _tabs(answer: Answer) -> None:
    analysis, aimed = answer.asked.analysis, answer.question is _TARGET
    result = compute.result(analysis)  # with both limits, even beside a one-sided answer
    tabs = ({"target": "Against the target"} if aimed else {}) | tabs_for(result) | stretches.tab(analysis)
    with folds.tabs(answer.question.page, tabs) as tab:
        if tab == "target":
            question_page.draw(answer.chart())
        elif tab == "histogram":
            histogram(analysis, result)
        elif tab == "resample":
            one_resample.show(analysis, result)
        elif tab == "methods":
            methods.show(analysis)
        elif tab == "check":
            stretches.show(analysis)
        elif tab == "model":
            model_checks.show(analysis, result)
        else:
            calibration(result)


def tabs_for(result: BootstrapResult) -> dict[str, str]:
    tabs = {"histogram": "All resamples", "resample": "One resample", "methods": "Compare methods"}
    if isinstance(result.model, VLMC):
        tabs["model"] = "Context tree"
    elif hasattr(result.model, "residuals"):
        tabs["model"] = "Model checks" if isinstance(result.model, ARFit) else "Residuals"
    if result.calibration is not None:
        tabs["calibration"] = "Calibration"
    return tabs


def histogram(analysis: Analysis, result: BootstrapResult) -> None:
    axis, style = quantity.ResultAxis.of(analysis), theme.scheme_style(analysis.scheme)
    as_drawn, truth = one_resample.as_drawn(analysis, result), axis.place(analysis.truth)
    result, drawn = axis.scaled(result), axis.scaled(as_drawn)
    edges, steps = replicates.bin_edges(drawn.replicates), captions.steps(result, drawn, style)
    figure = replicates.histogram(drawn.replicates, edges, steps, axis.title, truth=truth, height=350)
    inside = Bars(drawn.replicates, edges, partial(one_resample.chart, analysis, as_drawn))
    bars.chart(Chart(figure, captions.histogram(result, truth, drawn), "histogram", bars=inside))


def calibration(result: BootstrapResult) -> None:
    assert result.calibration is not None
    found, level = result.calibration, result.confidence_level
    figure = replicates.calibration_curve(found, level, height=330)
    charts.chart(figure, captions.calibration(found, level), name="calibration")


def downloads(series: Series, result: BootstrapResult) -> None:
    icon = ":material/download:"
    with st.container(horizontal=True, key="controls-downloads"):
        charts.download_table(
            "Download the result",
            lambda: methods.results_table(series, [result]),
            name=f"{series.name} result",
            icon=icon,
        )
        charts.download_table(
            "Download the replicates",
            lambda: pd.DataFrame({"replicate": result.replicates}),
            name=f"{series.name} replicates",
            icon=icon,
        )
