"""What the resamples show, and what the model behind them is like."""

from collections.abc import Mapping

import numpy as np

from tsboot_core import VLMC, ARFit, BootstrapResult, Series, Spectrum
from tsboot_core.inference import Calibration
from tsboot_core.types import Array
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.figures import context_tree

_CLEAR_SKEW = 0.4


def histogram(result: BootstrapResult, truth: float | None = None) -> str:
    values = result.replicates[np.isfinite(result.replicates)]
    start, distinct = f"The {len(values):,} resampled values", len(np.unique(values))
    if distinct == 1:
        return f"{start} are all the same, so they say nothing of the uncertainty."
    skew = np.mean(((values - values.mean()) / values.std()) ** 3)
    shape = "are roughly symmetric"
    if distinct < min(25, len(values) / 4):
        shape = f"take only {distinct} different values"
    elif abs(skew) > _CLEAR_SKEW:
        shape = f"have a longer tail to the {'right' if skew > 0 else 'left'}"
    text = f"{start} {shape}, with a standard error of {sentences.number(result.standard_error)}."
    if truth is not None:
        verb = "holds" if result.low <= truth <= result.high else "misses"
        text += f" The interval {verb} the true value, {sentences.number(truth)}."
    return text


def blocks(shown: list[Array], total: int, length: int, series: Series) -> str:
    """``shown`` are the first of a resample's ``total`` blocks."""
    part = f" The first {len(shown)} are drawn." if len(shown) < total else ""
    if length == 1:
        return f"Every value is drawn on its own, so nothing of the order in time survives.{part}"
    varied = len({len(block) for block in shown[:-1]}) > 1
    return (
        f"This resample is {sentences.count(total, 'block')} of {sentences.span(series, length)}"
        f"{' on average' if varied else ''}, copied from above. "
        f"The order in time survives inside each, and breaks at the joins.{part}"
    )


def methods(results: Mapping[str, BootstrapResult]) -> str:
    """``results`` are keyed as in the catalog."""
    widths = {key: result.high - result.low for key, result in results.items()}
    naive = widths.pop("iid", None)
    if not widths:
        return "Only the interval that ignores dependence is drawn."
    spread = np.quantile(list(widths.values()), [0, 0.5, 1])
    low, middle, high = (sentences.number(width, 2) for width in spread)
    text = f"The {len(widths)} methods that allow for dependence"
    if len(widths) == 1:
        text = f"Allowing for dependence gives a width of {middle}."
    elif spread[2] <= 1.25 * spread[0]:
        text += f" agree closely, on a width of about {middle}."
    else:
        text += f" give widths from {low} to {high}, typically {middle}."
    return text if naive is None else f"{text} Ignoring it gives a width of {sentences.number(naive, 2)}."


def order(model: ARFit, series: Series) -> str:
    best = int(np.argmin(model.aic))
    used = f"predicts each value from the last {sentences.length_and_span(series, model.order)}"
    verdict = "AIC finds that best" if best == model.order else f"AIC would choose order {best}"
    return f"The model {used if model.order else 'treats the values as independent'}; {verdict}."


def fitted_spectrum(model: ARFit, smooth: Spectrum) -> str:
    ratios = model.spectrum(smooth.frequencies) / smooth.density
    typical = sentences.percent(np.expm1(np.median(np.abs(np.log(ratios)))), 0)
    return f"The model's spectrum is typically within {typical} of the data's smoothed one."


def calibration(found: Calibration, level: float) -> str:
    actual, claimed = np.interp(level, found.nominal, found.actual), sentences.percent(level)
    used = f"at {sentences.percent(found.level, 1)}" if found.level < 1 else "as wide as the resamples allow"
    return (
        f"An interval that claims {claimed} covers {sentences.percent(actual, 0)} of the time among the "
        f"resamples, so the limits are set {used}."
    )


def chain(model: VLMC, most: int) -> str:
    """For the context tree drawn with at most ``most`` pasts."""
    if model.order == 0:
        return "No past helps to predict what comes next, so the categories look independent."
    past = max(filter(None, model.counts), key=model.gain)
    after, usual = (counts / counts.sum() for counts in (model.counts[past], model.counts[()]))
    code = int(np.argmax(np.abs(after - usual)))
    *before, following = context_tree.spelled(model, (*past, code))
    text = (
        f"What comes next depends on up to {sentences.count(model.order, 'step')} of the past. After "
        f"“{', '.join(before)}” the chance of “{following}” is {sentences.percent(after[code], 0)}, "
        f"against {sentences.percent(usual[code], 0)} overall."
    )
    pasts = len(model.counts) - 1
    return text + (f" The {most} most telling of {pasts:,} pasts are drawn." if pasts > most else "")
