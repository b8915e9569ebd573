"""The Block length page."""

from functools import partial
from typing import Any

import streamlit as st

import tsboot_core as tb
from tsboot_core import Selection
from tsboot_ui import catalog, charts, compute, controls, derived, frame, length_study, sentences, state
from tsboot_ui.analysis import Analysis
from tsboot_ui.cache import cached
from tsboot_ui.captions import block_length as captions
from tsboot_ui.figures import selector_evidence, variance_curves
from tsboot_ui.panels import dependence

PAGE = "block_length"
OTHER_CURVES = [kind for kind in variance_curves.CURVE_LABELS if kind != "jackknife"]

SOURCES = r"""
Each curve is the variance of $\sqrt n \times$ the statistic that a length would give, computed without
resampling: exactly for the mean, and from the influence series otherwise. With block means $\bar x_i$, the
block jackknife gives $\hat V = \frac{b}{n-b+1} \sum_i (\bar x_i - \bar x)^2$ (Politis, 1991, Figure 3). The
stationary bootstrap ends a block after each value with probability $p$ (his Figure 8).

If the memory fades as $\phi^k$, the relative squared error of $\hat V$ is about
$\big(\frac{2\phi}{(1-\phi^2)\,b}\big)^2 + \frac{4b}{3n}$, with $2b/n$ as the last term for blocks that do not
overlap (Peifer and others, 2005, equation 6).

The rules are those of Bühlmann and Künsch (1994); Politis and White (2004), as corrected by Patton, Politis
and White (2009); Peifer and others (2005); Hall, Horowitz and Jing (1995); and Politis (1991).
"""


def selections(analysis: Analysis) -> list[Selection]:
    scheme = analysis.settings.scheme
    scheme = scheme if scheme in ("nonoverlapping", "stationary") else "circular"
    arguments = analysis.series, analysis.statistic, scheme, derived.oscillating(analysis)
    return compute.run("Asking each rule for a length", length_study.selections, *arguments)


def longest(analysis: Analysis) -> int:
    """Where the curves and the slider end."""
    rows, far = len(derived.influence(analysis)), analysis.option(PAGE, "far", False)
    reach, length = length_study.reach(selections(analysis), rows, far=far), analysis.settings.length
    return min(max(reach, length), rows - 1) if isinstance(length, int) else reach


def more_settings() -> None:
    controls.option(
        PAGE,
        "curves",
        [],
        st.multiselect,
        "Other curves",
        options=OTHER_CURVES,
        format_func=variance_curves.CURVE_LABELS.get,
        placeholder="None",
    )
    controls.option(PAGE, "far", False, st.toggle, "Lengths up to half the series")
    dependence.oscillation()


def length_in_use(analysis: Analysis) -> int | None:
    """None when the method in use cuts no blocks from the series itself."""
    settings = analysis.settings
    if not catalog.SCHEMES[settings.scheme].takes_length or settings.scheme == "post_blackened":
        return None
    return None if analysis.scheme is None else compute.block_length(analysis)


def headline(analysis: Analysis) -> str:
    rows, length = derived.influence(analysis), length_in_use(analysis)
    if length is None:
        return captions.suggestions(selections(analysis), rows)
    exact = cached(tb.variance_curve, analysis.series, "jackknife", [1, length], statistic=analysis.statistic)
    return captions.effect(exact, length, rows, analysis.statistic.describe())


def variance(analysis: Analysis) -> None:
    rows, found, curves = derived.influence(analysis), selections(analysis), _curves(analysis)
    others = [
        cached(
            tb.variance_curve,
            analysis.series,
            kind,
            curves.jackknife.block_lengths,
            statistic=analysis.statistic,
        )
        for kind in OTHER_CURVES
        if kind in analysis.option(PAGE, "curves", [])
    ]
    figure = variance_curves.by_length(
        [curves.jackknife, *others],
        sentences.lag_title(rows, "Block length"),
        selections=found,
        length=length_in_use(analysis),
        truth=derived.variance_truth(analysis),
    )
    sentence = f"{captions.stakes(curves.jackknife, found)} Click the curve to use a length."
    charts.chart(figure, sentence, name="variance by block length", on_click=_use_point)
    _notes(analysis)


def trade_off(analysis: Analysis) -> None:
    rows, curves, length = derived.influence(analysis), _curves(analysis), length_in_use(analysis)
    left, right = st.columns(2, gap="medium")
    with left:
        charts.chart(
            variance_curves.by_probability(
                curves.stationary, length=length, truth=derived.variance_truth(analysis)
            ),
            captions.stationary(curves.stationary, length),
            name="stationary variance by p",
            on_click=partial(_use_point, inverse=True),
        )
    with right:
        charts.chart(
            variance_curves.trade_off(
                curves.errors, sentences.lag_title(rows, "Block length"), length=length
            ),
            captions.trade_off(curves.errors, rows),
            name="error by block length",
            on_click=_use_point,
        )


def evidence(analysis: Analysis) -> None:
    rows, found = derived.influence(analysis), {s.selector: s for s in selections(analysis)}
    with st.container(key="live-rules"):
        selector = controls.option(
            PAGE,
            "evidence",
            None,
            st.pills,
            "See why each rule chose its length",
            options=list(found),
            format_func=lambda key: catalog.SELECTORS[key].label,
        )
    if selector is None:
        return
    selection = found[selector]
    sentence = captions.evidence(selection, rows)
    if figure := selector_evidence.evidence(selection, len(rows), sentences.lag_title(rows)):
        charts.chart(figure, sentence, name=f"evidence of {selector}")
    else:
        frame.say(sentence)
    frame.warnings(selection.warnings)
    st.button(f"Use blocks of {selection.length:,}", on_click=state.attempt, args=(_use, selection.length))


def _curves(analysis: Analysis) -> length_study.Curves:
    overlapping = analysis.settings.scheme not in ("nonoverlapping", "stationary")
    arguments = (
        analysis.series,
        analysis.statistic,
        longest(analysis),
        overlapping,
        derived.oscillating(analysis),
    )
    return compute.run("Drawing the curves", length_study.curves, *arguments)


def _use_point(point: dict[str, Any], *, inverse: bool = False) -> None:
    if point["x"] > 0:
        _use(max(1, round(1 / point["x"] if inverse else point["x"])))


def _use(length: int) -> None:
    state.change(length=length)


def _notes(analysis: Analysis) -> None:
    settings, step = analysis.settings, derived.window_step(analysis)
    label = catalog.SCHEMES[settings.scheme].label
    if analysis.scheme is None:
        frame.note(
            "The automatic method is in use, and needs no length from you. Setting one switches to circular blocks."
        )
    elif settings.scheme == "post_blackened":
        frame.note(
            f"“{label}” cuts blocks from a model's residuals, so they can be shorter than these curves suggest."
        )
    elif not catalog.SCHEMES[settings.scheme].takes_length:
        frame.note(f"“{label}” uses no blocks. The length applies once you choose a block method.")
    if settings.length == "envelope" and derived.oscillating(analysis) is not None:
        frame.note(
            "The length rule detects oscillation for itself. To overrule it, click the envelope's mark."
        )
    if step > 1:
        frame.note(
            f"This statistic is computed from windows {step:,} values apart, and a length counts windows."
        )
