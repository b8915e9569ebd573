"""What the spectrum, cross-spectrum and lag-plot bands say, in plain words."""

import numpy as np

from tsboot_core import Series
from tsboot_core.questions.bands import CrossSpectrumBand, LagBand, SpectrumBand
from tsboot_ui.presentation import sentences

_MEANINGS = {
    "spectrum": "The higher the curve, the more the series varies at that frequency.",
    "coherence": "Coherence is the share of one column's variation that the other explains.",
    "phase": "At 0° the columns move in step, at 90° the first is a quarter of a cycle ahead.",
    "amplitude": "This is the variation that the columns share. Where the band drops away it may be zero.",
}


def spectrum(band: SpectrumBand, series: Series, name: str) -> str:
    cycle = sentences.span(series, 1 / band.peak_frequency)
    return {
        "unclear": f"The band is too wide to tell which cycles {name} has. Shorter windows narrow it.",
        "flat": f"No length of cycle clearly stands out in {name}: a flat spectrum fits inside the band.",
        "peak": f"The spectrum of {name} has a real peak, at cycles of about {cycle}.",
        "hump": f"The spectrum of {name} is clearly not flat, and is highest at cycles of about {cycle}.",
        "slow": f"The spectrum of {name} is clearly not flat: slow swings carry the most variation.",
        "quick": f"The spectrum of {name} is clearly not flat: quick alternations carry the most variation.",
    }[band.shape]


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


def cross_spectrum(band: CrossSpectrumBand, series: Series, group: str = "") -> str:
    names = f"{series.name} and {series.second_name}{group}"
    if band.clearest is None or band.timing is None:
        return f"At no length of cycle do {names} clearly move together."
    period = 1 / band.frequencies[band.clearest]
    lead = sentences.span(series, abs(band.phase.estimate[band.clearest]) / (2 * np.pi) * period)
    timing = {
        "in_step": "they rise and fall in step",
        "opposite": "one rises as the other falls",
        "leads": f"{series.name} leads by about {lead}",
        "lags": f"{series.second_name} leads by about {lead}",
    }[band.timing]
    cycle = sentences.span(series, period)
    return f"{names} are related, most clearly at cycles of about {cycle}, where {timing}."


def lag_plot(band: LagBand, series: Series) -> str:
    earlier = f"the value {sentences.span(series, band.lag)} earlier"
    return {
        "unclear": f"The band is too wide to tell how a value depends on {earlier}. "
        "More smoothing narrows it.",
        "level": f"A level line fits inside the band: {earlier} is no clear guide to the "
        "mean of what follows.",
        "curved": f"What follows depends on {earlier}, and not in a straight line: "
        "none fits inside the band.",
        "rising": f"The higher {earlier}, the higher what follows, much as on a straight line.",
        "falling": f"The higher {earlier}, the lower what follows, much as on a straight line.",
    }[band.shape]


def lag_method(band: LagBand) -> str:
    how = (
        f"Pairs were resampled in {band.scheme.describe()}" if band.scheme else "Values were redrawn locally"
    )
    return (
        f"The bands are for the true curve smoothed with a bandwidth of {sentences.number(band.bandwidth)}, "
        f"and stop where the data thin out. {how}."
    )
