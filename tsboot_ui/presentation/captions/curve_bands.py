"""What the spectrum, cross-spectrum and lag-plot bands say, in plain words."""

import numpy as np

from tsboot_core import Series
from tsboot_core.inference.lag_band import LagBand
from tsboot_core.inference.spectrum_band import CrossSpectrumBand, SpectrumBand
from tsboot_core.types import Array
from tsboot_ui.presentation import sentences

_MEANINGS = {
    "spectrum": "The higher the curve, the more the series varies at that frequency.",
    "coherence": "Coherence is the share of one column's variation that the other explains.",
    "phase": "At 0° the columns move in step, at 90° the first is a quarter of a cycle ahead.",
    "amplitude": "This is the variation that the columns share. Where the band drops away it may be zero.",
}


def spectrum(band: SpectrumBand, series: Series) -> str:
    if band.low.max() <= band.high.min():
        if band.estimate.max() > 20 * band.estimate.min():
            return "The band is too wide to tell the spectrum's shape. Shorter windows narrow it."
        return "A flat spectrum fits inside the band: no length of cycle clearly stands out."
    top = int(band.estimate.argmax())
    cycle, clear = sentences.span(series, 1 / _peak(band, top)), band.high < band.low[top]
    if clear[:top].any() and clear[top:].any():
        return f"The spectrum has a real peak, at cycles of about {cycle}."
    if 0 < top < len(clear) - 1 and band.estimate[top] > 2 * band.estimate[[0, -1]].max():
        return f"The spectrum is clearly not flat, and is highest at cycles of about {cycle}."
    kind = "slow swings" if band.frequencies[top] < 0.25 else "quick alternations"
    return f"The spectrum is clearly not flat: {kind} carry the most variation."


def _peak(band: SpectrumBand, top: int) -> float:
    """The top of the parabola through the highest point and its neighbours."""
    if not 0 < top < len(band.frequencies) - 1:
        return band.frequencies[top]
    before, at, after = np.log(band.estimate[top - 1 : top + 2])
    step = band.frequencies[1] - band.frequencies[0]
    return band.frequencies[top] + step * (after - before) / (2 * (2 * at - before - after))


def windows(band: SpectrumBand | CrossSpectrumBand, series: Series) -> str:
    return (
        f"Averaged over {band.n_windows:,} half-overlapping windows of "
        f"{sentences.length_and_span(series, band.window)}, resampled in {band.scheme.describe()}."
    )


def spectrum_reading(band: SpectrumBand | CrossSpectrumBand, part: str = "spectrum") -> str:
    return (
        f"{_MEANINGS[part]} With {sentences.percent(band.confidence_level)} confidence the band holds the "
        "whole true curve, as sharply as these windows can see it."
    )


def cross_spectrum(band: CrossSpectrumBand, series: Series) -> str:
    names, related = f"{series.name} and {series.second_name}", band.coherence.low > 0
    if not related.any():
        return f"At no length of cycle do {names} clearly move together."
    best = int(band.coherence.low.argmax())
    period, phase = 1 / band.frequencies[best], band.phase
    low, high = abs(phase.estimate[best]) + np.array([-1, 1]) * (phase.high[best] - phase.estimate[best])
    if low <= 0:
        timing = "they rise and fall in step"
    elif high >= np.pi:
        timing = "one rises as the other falls"
    else:
        lead = sentences.span(series, abs(phase.estimate[best]) / (2 * np.pi) * period)
        timing = f"{series.name if phase.estimate[best] > 0 else series.second_name} leads by about {lead}"
    cycle = sentences.span(series, period)
    return f"{names} are related, most clearly at cycles of about {cycle}, where {timing}."


def lag_plot(band: LagBand, series: Series) -> str:
    earlier = f"the value {sentences.span(series, band.lag)} earlier"
    if band.low.max() <= band.high.min():
        if np.ptp(band.estimate) > series.values.std():
            return (
                f"The band is too wide to tell how a value depends on {earlier}. More smoothing narrows it."
            )
        return f"A level line fits inside the band: {earlier} is no clear guide to the mean of what follows."
    if not _holds_a_line(band.mean_earlier, band.low, band.high):
        return f"What follows depends on {earlier}, and not in a straight line: none fits inside the band."
    way = "higher" if band.low.argmax() > band.high.argmin() else "lower"
    return f"The higher {earlier}, the {way} what follows, much as on a straight line."


def _holds_a_line(x: Array, low: Array, high: Array) -> bool:
    """Every pair of points bounds the slope from below and from above."""
    first, second = np.triu_indices(len(x), 1)
    run = np.maximum(x[second] - x[first], 1e-9 * np.ptp(x) + 1e-100)
    return bool(((low[second] - high[first]) / run).max() <= ((high[second] - low[first]) / run).min())


def lag_method(band: LagBand) -> str:
    how = (
        f"Pairs were resampled in {band.scheme.describe()}" if band.scheme else "Values were redrawn locally"
    )
    return (
        f"The bands are for the true curve smoothed with a bandwidth of {sentences.number(band.bandwidth)}, "
        f"and stop where the data thin out. {how}."
    )
