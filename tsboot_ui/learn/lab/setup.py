"""The lab's controls, and the study that they describe."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tsboot_core import CoverageStudy, FittedProcess, Mean, Series, fit_process
from tsboot_core.limits import MIN_VALUES
from tsboot_core.processes import PROCESSES, Process
from tsboot_core.series import is_number
from tsboot_core.studies import FittedAR, FittedChain, FittedThreshold
from tsboot_ui.learn import studies
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences
from tsboot_ui.shell import controls, frame

PAGE = "coverage_lab"
LONGEST = 10_000  # one run must be short, since a study stops only between runs
RUNS = (50, 100, 200, 500, 1000, 2000, 5000)
LENGTHS = (1, 2, 3, 5, 8, 10, 15, 20, 30, 40, 60, 80, 120, 160, 240, 320, 500)
_MOST_NAMED = 4
_FITTED = {kind.key: kind for kind in (FittedAR, FittedThreshold, FittedChain)}
_LABELS = {
    FittedAR.key: "My series: linear model",
    FittedThreshold.key: "My series: two-regime model",
    FittedChain.key: "My series: Markov chain",
} | {key: process.label for key, process in PROCESSES.items()}

option = partial(controls.option, PAGE)


def choose(analysis: Analysis) -> Callable[[], CoverageStudy]:
    """Draws the controls. The study is made later, where an error can be shown in place of its results."""
    series, settings = analysis.series, analysis.settings_of(PAGE)
    key, make_process = _process(series)
    limits: dict[str, Any] = {"min_value": MIN_VALUES, "max_value": LONGEST, "step": 50}
    n = option("n", min(len(series), 1000), st.number_input, "Values in each series", **limits)
    if key in _FITTED or not series.is_categorical:
        controls.statistic(PAGE)
        statistic = settings.make_statistic()
    else:
        statistic = Mean()
        frame.note("This process makes numbers, not categories, so the statistic is their mean.")
    offered = catalog.schemes_for(statistic, series if key == FittedChain.key else None)
    if key == "binary_ar":
        offered = [*offered, "vlmc_sieve"]
    labels = {name: catalog.SCHEMES[name].label for name in offered}
    schemes = option("schemes", list(studies.USUAL_SCHEMES), st.multiselect, "Methods", options=labels)
    runs = option(
        "runs",
        200,
        st.select_slider,
        "Series to simulate",
        options=RUNS,
        format_func="{:,}".format,
        help="Four times as many halve the simulation error. Those already done are kept.",
    )
    with st.expander("More settings"):
        lengths, intervals = _lengths(n), _intervals(schemes)
        controls.level(PAGE)
        resamples = option(
            "resamples", 500, st.number_input, "Resamples", min_value=100, max_value=5000, step=100
        )
        controls.seed(PAGE)
    return lambda: CoverageStudy(
        make_process(),
        n,
        statistic,
        methods=studies.methods(schemes, [None, *lengths], intervals),
        n_runs=runs,
        confidence_level=settings.confidence_level,
        n_resamples=resamples,
        rng=settings.seed,
    )


def summary(study: CoverageStudy, analysis: Analysis) -> list[str]:
    """What the study runs, which need not be the analysis's own series or method."""
    fitted = f" of {analysis.source.name}" if isinstance(study.process, FittedProcess) else ""
    own_length = [method for method in study.methods if not is_number(method.block_length)]
    names = list(dict.fromkeys(map(studies.name_of, own_length)))
    return [
        study.process.label + fitted,
        sentences.count(study.n, "value"),
        study.statistic.describe(),
        *(names if len(names) <= _MOST_NAMED else [sentences.count(len(names), "method")]),
        f"{sentences.percent(study.confidence_level)} level",
    ]


def _process(series: Series) -> tuple[str, Callable[[], Process]]:
    fitted = [FittedChain.key] if series.is_categorical else [FittedAR.key, FittedThreshold.key]
    labels = {key: _LABELS[key] for key in (*fitted, *PROCESSES)}
    key = option("process", fitted[0], st.selectbox, "Simulate from", options=labels)
    if key in _FITTED:
        frame.note(_FITTED[key].description)
        return key, partial(cached, fit_process, series, key.removeprefix("fitted_"))
    frame.note(PROCESSES[key].description)
    values: dict[str, Any] = {
        p.name: option(
            f"{key}.{p.name}", p.default, st.slider, p.label, min_value=p.low, max_value=p.high, step=p.step
        )
        for p in PROCESSES[key].parameters()
    }
    return key, partial(replace, PROCESSES[key], **values)


def _lengths(n: int) -> list[int]:
    fitting = [length for length in LENGTHS if length <= n // 2]
    usual = [length for length in ((1, 3, 8, 15, 30) if n < 400 else (1, 5, 15, 40, 80)) if length <= n // 3]
    chosen = option(
        "lengths",
        usual,
        st.multiselect,
        "Block lengths to try",
        options=fitting,
        help="Each method with blocks is tried at these lengths, and at the one it chooses for itself.",
    )
    return sorted(map(int, chosen))


def _intervals(schemes: list[str]) -> list[str]:
    allowed = {name for key in schemes if key != "auto" for name in catalog.make_scheme(key).intervals}
    labels = {name: entry.label for name, entry in catalog.INTERVALS.items() if name in allowed}
    labels = {"auto": "Each method's own", **labels}
    about = "A method that does not offer this interval keeps its own."
    chosen = option("interval", "auto", st.selectbox, "Interval", options=labels, help=about)
    return [] if chosen == "auto" else [chosen]
