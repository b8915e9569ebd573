"""The spectrum with its band, and the cross-spectrum when the series has a second column."""

from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.bands import SHORTEST_WINDOW, checked_window, expected_spectrum, longest_window
from tsboot_ui.presentation import quantity, sentences, wording
from tsboot_ui.presentation.captions import curve_bands as captions
from tsboot_ui.presentation.figures import curve_bands as figures
from tsboot_ui.questions.options import Choice, Number, Switch
from tsboot_ui.questions.question import Asked, Chart

SOURCES = r"""
Each half-overlapping window is tapered with a cosine bell and gives one periodogram. Their mean $\hat f$ is
the estimate, and blocks of neighbouring periodograms are resampled: the "blocks of blocks" of Politis (1991,
section 2). The band comes from the largest $|\log f^* - \log \hat f|$ over the frequencies. **As published it
covers too seldom on heavy-tailed series**, so here each error is divided by the resample's own standard
error.

The cross-spectrum's band is a disc round the complex estimate at every frequency, which bounds its amplitude.
Coherence and phase come from a second such disc, on Fisher's $z$ scale. The target is always the curve that a
window of this length sees: a peak narrower than two cycles per window is flattened.
"""
_PARTS = {
    "spectrum": "Spectrum of the first column",
    "coherence": "Cross-spectrum: coherence",
    "phase": "Cross-spectrum: phase",
    "amplitude": "Cross-spectrum: amplitude",
}


def _is_open(asked: Asked) -> bool:
    return asked["tab"] == "spectrum" and not asked.series.is_categorical


OPTIONS = (
    Choice(
        "part",
        "Show",
        choices=lambda asked: _PARTS if len(asked.series.columns) > 1 else {"spectrum": "Spectrum"},
        note=lambda asked: (
            "A second column, from the Data page, adds the cross-spectrum."
            if len(asked.series.columns) == 1
            else ""
        ),
        shown=_is_open,
    ),
    Number(
        "window",
        "Values in a window",
        default=lambda asked: checked_window(None, len(asked.series)),
        low=SHORTEST_WINDOW,
        high=lambda asked: longest_window(len(asked.series)),
        slider=True,
        help="Longer windows tell nearby cycles apart, and give a wider band.",
        shown=_is_open,
    ),
    Number(
        "windows_in_block",
        "Windows in a block",
        low=1,
        high=lambda asked: len(asked.series) // asked["window"] - 1,
        shown=_is_open,
        more=True,
    ),
    Switch(
        "spectrum_as_published",
        "As published",
        help="Not studentised, so it covers too seldom on heavy-tailed series.",
        shown=lambda asked: _is_open(asked) and asked["part"] == "spectrum",
        more=True,
    ),
)


def compute(asked: Asked) -> Any:
    if asked.series.is_categorical:
        raise tb.InputError(
            "A series of categories has no spectrum, which needs numbers. Its autocorrelations show how a "
            "category repeats."
        )
    shared = {"window": asked["window"], "scheme": tb.Circular(asked["windows_in_block"])}
    if asked["part"] != "spectrum":
        return asked.call(tb.cross_spectrum_band, asked.series, **shared)
    return asked.call(
        tb.spectrum_band, asked.series, as_published=asked["spectrum_as_published"] or None, **shared
    )


def headline(asked: Asked, band: Any) -> str:
    if asked["part"] == "spectrum":
        return captions.spectrum(band, asked.series, quantity.series_title(asked.analysis)[0])
    return captions.cross_spectrum(band, asked.series, wording.for_group(asked.analysis))


def detail(asked: Asked, band: Any) -> str:
    return captions.windows(band, asked.series)


def chart(asked: Asked, band: Any) -> Chart:
    part, process, title = asked["part"], asked.analysis.process, sentences.frequency_title(asked.series)
    curve, truth = band if part == "spectrum" else getattr(band, part), None
    if process:
        truth = expected_spectrum(process.autocovariances(band.window), band.window, band.frequencies).real
    if part == "spectrum":
        figure = figures.spectrum(band, title, flat=asked.series.values.var() / (2 * np.pi), truth=truth)
    else:
        figure = figures.cross_spectrum(band, part, title)
    numbers = {
        "frequency": band.frequencies,
        "estimate": curve.estimate,
        "low": curve.low,
        "high": curve.high,
    }
    return Chart(figure, captions.spectrum_reading(band, part), f"{part} band", numbers=pd.DataFrame(numbers))


def reading(band: Any) -> str:
    return (
        "A series can be taken apart into cycles, from the slowest on the left of the chart to the quickest "
        "on the right. The band comes from a method designed to capture the whole true curve about "
        f"{wording.odds(band.confidence_level)}, so a peak is real only if no flatter curve fits inside it."
    )
