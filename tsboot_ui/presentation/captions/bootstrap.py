"""What the resamples show, and what the model behind them is like."""

from collections.abc import Mapping

import numpy as np

from tsboot_core import VLMC, ARFit, BootstrapResult, Series, Spectrum
from tsboot_core.inference import Calibration
from tsboot_core.types import Array
from tsboot_ui.model import catalog
from tsboot_ui.presentation import sentences, theme, wording
from tsboot_ui.presentation.figures import context_tree
from tsboot_ui.presentation.figures.intervals import Row

_NOTICEABLE, _CLEAR_SHIFT = 1.02, 0.04  # as a ratio of widths, and as a share of one
_UNSURE, _DRIFT = "Allowing for doubt about their spread", "Allowing for slow drift"
# What each kind of interval does to the middle of the resamples. The percentile interval does nothing.
_REASONS = {
    "normal": "Read off a normal curve",
    "log_normal": "Read off a log-normal curve",
    "basic": "Mirrored about the estimate",
    "bca": "Corrected for bias and skew",
    "studentized": _UNSURE,
    "symmetric_t": _UNSURE,
    "calibrated": "Mirrored, then calibrated",
}


def histogram(
    result: BootstrapResult, truth: float | None = None, drawn: BootstrapResult | None = None
) -> str:
    """``drawn`` is the result before slow drift was allowed for."""
    drawn = drawn or result
    values = drawn.replicates
    start, distinct = f"The {len(values):,} resamples", len(np.unique(values))
    if distinct == 1:
        return f"{start} all give the same value, so they say nothing of the uncertainty."
    if np.isinf(result.high - result.low):
        return f"{start} cannot pass the most extreme value of the data, though the truth can."
    text = f"{start} give a standard error of {sentences.number(drawn.standard_error)}"
    if distinct < min(25, len(values) / 4):
        text += f", from only {distinct} different values"
    elif side := drawn.longer_tail:
        text += f", with a longer tail to the {side}"
    text += "."
    if result.standard_error > _NOTICEABLE * drawn.standard_error:
        text += (
            f" Slow drift, which no resample can show, makes it {sentences.number(result.standard_error)}."
        )
    if truth is not None:
        verb = "holds" if result.low <= truth <= result.high else "misses"
        text += f" The interval {verb} the true value, {sentences.number(truth)}."
    return text


def steps(result: BootstrapResult, drawn: BootstrapResult, style: theme.Style) -> list[Row]:
    """From the middle of the resamples to the interval, each with the reason for its change."""
    level, share = sentences.percent(result.confidence_level), result.confidence_level
    low, high = np.quantile(drawn.replicates, [(1 - share) / 2, (1 + share) / 2])
    rows = [Row(f"The middle {level} of the resamples", result.estimate, low, high, style)]
    if np.isinf(result.high - result.low):
        return [*rows, Row.of(f"{level} interval, which is open at one end", result, style)]
    reason = _UNSURE if catalog.key_of(result.scheme) == "auto" else _REASONS.get(result.interval)
    drifts = result.high - result.low > _NOTICEABLE * (drawn.high - drawn.low)
    for cause, reached in ((reason, drawn if drifts else result), (_DRIFT if drifts else None, result)):
        if cause:
            rows.append(Row.of(f"{cause}: {_change(rows[-1], reached)}", reached, style))
    named = f"{level} interval, {rows[-1].label[0].lower()}{rows[-1].label[1:]}"
    return [*rows[:-1], Row.of(named, result, style)]


def _change(before: Row, after: BootstrapResult) -> str:
    width = before.high - before.low
    if not width > 0:
        return "wider" if after.high > after.low else "no change"
    ratio = (after.high - after.low) / width
    shift = (after.high + after.low - before.high - before.low) / (2 * width)
    changes = []
    if ratio >= 2:
        changes.append(f"{sentences.number(ratio, 2)} times as wide")
    elif not 1 / _NOTICEABLE < ratio < _NOTICEABLE:
        changes.append(f"{sentences.percent(abs(ratio - 1), 0)} {'wider' if ratio > 1 else 'narrower'}")
    if abs(shift) > _CLEAR_SHIFT * max(ratio, 1):
        changes.append("higher" if shift > 0 else "lower")
    return ", and ".join(changes) or "much the same"


def replicate(result: BootstrapResult, number: int, unit: str = "") -> str:
    value, estimate = (
        wording.with_unit(sentences.rounded(one, result.low, result.high)[0], unit)
        for one in (result.replicates[number], result.estimate)
    )
    rescaled = catalog.key_of(result.scheme) in ("subsampling", "jackknife")
    verb = "Scaled to the whole series, it gives" if rescaled else "This resample gives"
    return f"{verb} {value}, where the data give {estimate}."


def first_of(shown: int, total: int) -> str:
    return f" The first {shown} blocks are drawn." if shown < total else ""


def blocks(shown: list[Array], total: int, length: int, series: Series) -> str:
    """``shown`` are the first of a resample's ``total`` blocks."""
    part = first_of(len(shown), total)
    if length == 1:
        return f"Every value is drawn on its own, so nothing of the order in time survives.{part}"
    varied = len({len(block) for block in shown[:-1]}) > 1
    return (
        f"It is {sentences.count(total, 'block')} of {sentences.span(series, length)}"
        f"{' on average' if varied else ''}, copied from above. "
        f"The order in time survives inside each, and breaks at the joins.{part}"
    )


def new_series(result: BootstrapResult) -> str:
    key, length = catalog.key_of(result.scheme), getattr(result.scheme, "block_length", 1)
    if result.expected_at_length:
        return f"It is a whole new series, from {result.scheme.describe()}, with its extremes drawn afresh."
    if key == "dependent_wild":
        return "Every value stays in its place, and its distance from the mean is multiplied by smooth noise."
    fed = f", fed with its residuals in blocks of {length:,}" if key == "post_blackened" else ""
    return f"It is a new series, from a model fitted to the data{fed}, and should look similar."


def methods(results: Mapping[str, BootstrapResult]) -> str:
    """``results`` are keyed as in the catalog."""
    widths = {key: result.high - result.low for key, result in results.items()}
    if np.isinf(list(widths.values())).any():
        return "The data set no limit on one side. Methods that give one stop at the most extreme value seen."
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
    typical = sentences.percent(smooth.typical_gap(model.spectrum(smooth.frequencies)), 0)
    return f"The model's spectrum is typically within {typical} of the data's smoothed one."


def calibration(found: Calibration, level: float) -> str:
    actual, claimed = found.coverage_at(level), sentences.percent(level)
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
