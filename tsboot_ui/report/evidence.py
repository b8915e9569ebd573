"""Why this block length or this model: the series' memory, and a check on the choice."""

from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core import VLMC, ARFit
from tsboot_ui.model import catalog, derived
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import marks, sentences, theme, wording
from tsboot_ui.presentation.captions import dependence
from tsboot_ui.presentation.figures import context_tree, correlogram, spectra
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.questions.interval.finding import IntervalFinding
from tsboot_ui.report.parts import Section

HEIGHT = 205

_HOW = {
    "iid": "single values were drawn at random to make many imitation series, with no regard to their order",
    "stationary": "the series was cut into blocks of {length} on average, which were drawn at random to make "
    "many imitation series",
    "tapered": "blocks of {length}, faded at their ends, were drawn at random to make many imitation series",
    "correlated_weights": "the calculation was repeated many times with random weights on the values, which "
    "change slowly, over about {length}",
    "dependent_wild": "many imitation series were made by multiplying each value's distance from the average "
    "by random numbers that change slowly, over about {length}",
    "matched_blocks": "many imitation series were made from blocks of {length}, each drawn at random from "
    "those that follow a value like the last",
    "markov_local": "many imitation series were made step by step, each next value drawn from those that "
    "followed a similar past in the data",
    "frequency_domain": "the series was split into waves of every length, which were given random sizes and "
    "timings, in keeping with the data, to make many imitation series",
    "subsampling": "the calculation was repeated on short stretches of the series, each of {length}",
    "jackknife": "the calculation was repeated with each block of {length} left out in turn",
    "post_blackened": (
        "a model took out the part of each value that earlier values predict. What was left was drawn at "
        "random, in blocks of {length}, to make many imitations of the data"
    ),
    "gaussian_process": (
        "many imitation series were drawn at random, with bell-shaped values that are related over time "
        "as the data are"
    ),
    "vlmc_sieve": (
        "a model learnt what tends to come next after each recent past, and then made many imitation series"
    ),
}
_BLOCKS = (
    "the series was cut into blocks of {length}, which were drawn at random to make many imitation series"
)
_MODEL = "a model learnt how each value follows from earlier ones, and then made many imitation series"


def evidence(found: IntervalFinding) -> Section:
    result, series = found.result, found.analysis.series
    charts, text = [], [_how(found)]
    if isinstance(result.model, VLMC):
        charts.append(_tree(result.model, series))
    else:
        charts += _memory(found)
    if isinstance(result.model, ARFit) and len(result.model.aic) > 2 and not _length(result):
        charts.append(_order(result.model))
    elif _length(result):
        charts += _by_length(found)
    if (checks := result.model_checks) and not _length(result) and all(check.passed for check in checks):
        text.append(
            f"What the model leaves unexplained passed all {len(checks)} checks for a leftover pattern."
        )
    return Section("How the interval was found", (" ".join(text),), tuple(charts))


def _length(result: Any) -> int:
    length = getattr(result.scheme, "block_length", None)
    return round(length) if isinstance(length, int | float) else 0


def _is_prewhitened(found: IntervalFinding) -> bool:
    """The automatic method resamples a model's residuals."""
    return catalog.key_of(found.result.scheme) in ("auto", "post_blackened")


def _how(found: IntervalFinding) -> str:
    result, series = found.result, found.analysis.series
    key, length = catalog.key_of(result.scheme), _length(result)
    how = _HOW.get(
        "post_blackened" if length and _is_prewhitened(found) else key, _BLOCKS if length else _MODEL
    )
    size = (
        sentences.length_and_span(series, length)
        if derived.window_step(found.analysis) == 1
        else sentences.count(length, "window")
    )
    if size.count(f"{length:,} ") == 2:  # "5 values (5 years)"
        size = sentences.span(series, length)
    text = (
        f"To see how much the estimate could vary by chance, {how.format(length=size)}. The interval rests "
        "on how much the results differ."
    )
    if length <= 1:
        return text
    by_hand = isinstance(found.analysis.settings.length, int)
    by_rule = result.selection and result.selection.selector == "cube_root"
    origin = "set by hand" if by_hand else "set by a rule of thumb" if by_rule else "chosen from the data"
    return (
        f"{text} Neighbouring values stay together so that their relation is kept; the length was {origin}."
    )


def _memory(found: IntervalFinding) -> list[Chart]:
    series = derived.numbers(found.analysis)
    if np.ptp(series.values) == 0:
        return []
    fit, n = derived.decay(series, found.analysis.oscillating), len(series)
    lags = int(min(np.clip(1.5 * fit.memory, 12, 2000), n // 2, len(fit.acf) - 1))
    x_title = sentences.lag_title(series, "Time apart")
    figure = correlogram.stem_plot(fit.acf[: lags + 1], n, x_title, "Correlation", height=HEIGHT)
    caption = (
        f"{dependence.memory(fit, series)} Above zero, values that far apart tend to be alike; below zero, "
        "they tend to be opposite."
    )
    return [Chart(figure, caption, "memory", f"How long do values{_of_first(found)} stay related?")]


def _of_first(found: IntervalFinding) -> str:
    series = found.analysis.series
    return "" if series.second is None else f" of {wording.subject(found.analysis)}"


def _by_length(found: IntervalFinding) -> list[Chart]:
    """The standard error at each length, as a multiple of that at length 1, which needs no units."""
    result, series = found.result, found.analysis.series
    key, length = catalog.key_of(result.scheme), _length(result)
    kind = key if key in ("moving", "circular", "nonoverlapping", "stationary") else "jackknife"
    curve = cached(tb.variance_curve, series, kind, statistic=result.statistic)
    ordinary = curve.standard_errors[0]
    if not ordinary > 0:
        return []
    shown = curve.block_lengths <= max(40, 4 * length)
    lengths, ratios = curve.block_lengths[shown], curve.standard_errors[shown] / ordinary
    ends, used = [1, max(lengths[-1], length)], result.standard_error / ordinary
    traces = [
        marks.curve(lengths, ratios, "With plain blocks", theme.MUTED),
        marks.curve(ends, [1, 1], "Ordinary error bars", line=theme.scheme_style("iid").line(2)),
    ]
    if _is_prewhitened(found):
        traces.append(marks.curve(ends, [used] * 2, "This report", dash="dash"))
        remark = "As a check, the solid line shows what a simpler method, plain blocks, finds at each length."
    else:
        traces.append(marks.points([length], [used], "This report", size=13))
        remark = "Where the solid line is level, the choice of length matters little."
    x_title = (
        sentences.lag_title(series, "Block length")
        if derived.window_step(found.analysis) == 1
        else "Block length (windows)"
    )
    y_axis = {"rangemode": "tozero", "ticksuffix": "×", "hoverformat": ".2f"}
    figure = marks.figure(traces, x_title, "Uncertainty", height=HEIGHT, yaxis=y_axis)
    caption = (
        f"{remark} Short blocks miss relations between values; very long ones are too few to judge by. "
        "Uncertainty is the standard error, as a multiple of the ordinary one."
    )
    return [Chart(figure, caption, "block length", "Does the length of the blocks matter?")]


def _order(model: ARFit) -> Chart:
    figure = spectra.order_criterion(model, height=HEIGHT)
    figure.update_layout(xaxis_title_text="Earlier values used", yaxis_title_text="Score")
    best = int(np.argmin(model.aic))
    verdict = "which scores best" if best == model.order else f"though {best} would score best"
    caption = (
        f"The model uses {sentences.count(model.order, 'earlier value')}, {verdict}. The score, Akaike's "
        "criterion (AIC), is lowest for a model that fits well without being needlessly large."
    )
    return Chart(figure, caption, "model", "How far back does the model look?")


def _tree(chain: VLMC, series: tb.Series) -> Chart:
    caption = "The model found no past that changes what comes next."
    if chain.order:
        caption = (
            f"The model looks back up to {sentences.span(series, chain.order)}. Each row is a recent past "
            "that matters, and its bar shows what came next."
        )
    return Chart(context_tree.tree(chain, 5), caption, "model", "What tends to come next?")
