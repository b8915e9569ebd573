"""The Block length page."""

from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

import tsboot_core as tb
from tsboot_ui.explore.panels import dependence
from tsboot_ui.model import catalog, derived, length_study
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached, digest
from tsboot_ui.model.length_study import PAGE, LengthStudy
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.captions import block_length as captions
from tsboot_ui.presentation.figures import selector_evidence, variance_curves
from tsboot_ui.shell import charts, compute, controls, findings, frame, state

_QUICK_RESULT = 20_000  # for a longer series the page does not wait for the automatic method

SOURCES = r"""
Each curve is $\sqrt{\hat V / n}$, where $\hat V$ is the variance of $\sqrt n \times$ the statistic that a
length would give, computed without resampling: exactly for the mean, and from the influence series otherwise.
With block means $\bar x_i$, the block jackknife gives
$\hat V = \frac{b}{n-b+1} \sum_i (\bar x_i - \bar x)^2$ (Politis, 1991, Figure 3). The stationary bootstrap
ends a block after each value with probability $p$ (his Figure 8).

The chart of errors gives that curve's bias and standard deviation, for a normal autoregression fitted to the
influence series. If the memory fades as $\phi^k$, the relative squared error of $\hat V$ is about
$\big(\frac{2\phi}{(1-\phi^2)\,b}\big)^2 + \frac{4b}{3n}$, with $2b/n$ as the last term for blocks that do not
overlap (Peifer and others, 2005, equation 6). The envelope rule minimises that. It counts every swing of a
cycle as memory, though in a mean the swings mostly cancel, so for a cycle it chooses longer blocks.

The rules are those of Bühlmann and Künsch (1994); Politis and White (2004), as corrected by Patton, Politis
and White (2009); Peifer and others (2005); Hall, Horowitz and Jing (1995); and Politis (1991).
"""


def study(analysis: Analysis) -> LengthStudy:
    with compute.progress("Trying block lengths", digest(PAGE, analysis.series, analysis.settings)) as report:
        return length_study.study(analysis, report)


def more_settings() -> None:
    controls.option(
        PAGE,
        "curves",
        [],
        st.multiselect,
        "Other curves",
        options=length_study.OTHER_CURVES,
        format_func=variance_curves.CURVE_LABELS.get,
        placeholder="None",
    )
    controls.option(PAGE, "far", False, st.toggle, "Show up to half the series")
    dependence.oscillation()


def scale() -> None:
    """Politis draws the variance of √n × the statistic."""
    shown = {"error": "Standard error", "variance": "Variance"}
    hint = "The variance, times the number of values, is what Politis (1991) draws in Figures 3 and 8."
    controls.option(
        PAGE, "scale", "error", st.segmented_control, "Show", options=shown, width="stretch", help=hint
    )


def _as_variance() -> bool:
    return state.current().option(PAGE, "scale", "error") == "variance"


def variance(analysis: Analysis, study: LengthStudy) -> None:
    statistic, cautions = analysis.statistic, derived.series_warnings(analysis)
    findings.finding(captions.answer(study.advice, study.rows), captions.levelling(study.advice), cautions)
    exact = cached(tb.variance_curve, analysis.series, "jackknife", [study.length], statistic=statistic)
    effect = captions.effect(exact, study.rows, statistic.describe())
    charts.chart(
        variance_curves.by_length(
            study.curves,
            sentences.lag_title(study.rows, "Block length"),
            selections=study.selections,
            length=study.length,
            plateau=study.advice.plateau,
            truth=study.truth,
            as_variance=_as_variance(),
        ),
        f"{effect} {captions.stakes(study.curves[0], study.selections)}",
        name="variance by block length",
        table=partial(_table, study),
        on_click=_use_point,
    )
    findings.warnings(cautions)
    if analysis.scheme is not None:
        frame.note("These figures are the block jackknife's. The method on the Bootstrap page may differ.")
    elif len(analysis.series) <= _QUICK_RESULT:
        with suppress(tb.InputError):
            frame.note(captions.automatic(compute.result(analysis)))


def onward(analysis: Analysis, study: LengthStudy) -> None:
    """Takes the slider's length to its histogram, under a method that has blocks."""

    def carry() -> None:
        settings = analysis.settings
        scheme = settings.scheme if catalog.SCHEMES[settings.scheme].takes_length else "auto"
        state.put(
            analysis.with_settings(scheme=scheme, length=study.length).with_options("bootstrap", tab=None)
        )

    frame.next_page("Bootstrap", f"Bootstrap with blocks of {study.length:,}", carry)


def _table(study: LengthStudy) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {
                "curve": variance_curves.CURVE_LABELS[curve.kind],
                "block_length": curve.block_lengths,
                "standard_error": curve.standard_errors,
                "n_times_variance": curve.variances,
            }
        )
        for curve in study.curves
    )


def advice(analysis: Analysis) -> str:
    """How the length bears on the method in use."""
    settings, step = analysis.settings, derived.window_step(analysis)
    method, notes = catalog.SCHEMES[settings.scheme], ["A click on a curve sets it too."]
    if settings.scheme == "post_blackened":
        notes.append("Post-blackened blocks hold residuals, so they can be shorter than the curves suggest.")
    elif analysis.scheme is not None and not method.takes_length:
        notes.append(f"“{method.label}” uses no blocks, so Next turns to a method that does.")
    if step > 1:
        notes.append(f"For this statistic a length counts windows, which start {step:,} values apart.")
    return " ".join(notes)


def evidence(study: LengthStudy) -> None:
    found = {selection.selector: selection for selection in study.selections}
    with st.container(key="live-rules"):
        selector = st.pills(
            "The evidence: why each rule chose its length",
            list(found),
            format_func=lambda key: catalog.SELECTORS[key].label,
            key="evidence",
        )
    if selector is None:
        return
    selection, rows = found[selector], study.rows
    sentence = captions.evidence(selection, rows)
    with st.container(border=True):
        if figure := selector_evidence.evidence(selection, len(rows), sentences.lag_title(rows)):
            charts.chart(figure, sentence, name=f"evidence of {selector}")
        else:
            frame.say(sentence)
        findings.warnings(selection.warnings)
        st.button(
            f"Use blocks of {selection.length:,}", on_click=state.change, kwargs={"length": selection.length}
        )


def trade_off(study: LengthStudy) -> None:
    """Neither chart shows the length in use, so that the browser redraws only one as the slider moves."""
    left, right = st.columns(2, gap="large")
    with left:
        st.markdown("**Blocks of random length**")
        charts.chart(
            variance_curves.by_probability(study.stationary, truth=study.truth, as_variance=_as_variance()),
            captions.stationary(study.stationary),
            name="stationary variance by p",
            on_click=partial(_use_point, inverse=True),
        )
    with right:
        st.markdown("**How wrong the standard error is likely to be**")
        charts.chart(
            variance_curves.trade_off(study.errors, sentences.lag_title(study.rows, "Block length")),
            captions.trade_off(study.errors, study.rows),
            name="error by block length",
            on_click=_use_point,
        )


def _use_point(point: dict[str, Any], *, inverse: bool = False) -> None:
    if point["x"] > 0:
        state.change(length=max(1, round(1 / point["x"] if inverse else point["x"])))
