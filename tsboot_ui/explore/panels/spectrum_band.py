"""The spectrum with its band, and the cross-spectrum when the series has a second column."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

import tsboot_core as tb
from tsboot_core import Series
from tsboot_core.questions.bands import (
    SHORTEST_WINDOW,
    checked_window,
    cross_spectrum_band,
    expected_spectrum,
    longest_window,
    spectrum_band,
)
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.captions import curve_bands as captions
from tsboot_ui.presentation.figures import curve_bands as figures
from tsboot_ui.shell import charts, compute, controls, folds, frame, state

PAGE = "bands"
PARTS = {
    "spectrum": "Spectrum of the first column",
    "coherence": "Cross-spectrum: coherence",
    "phase": "Cross-spectrum: phase",
    "amplitude": "Cross-spectrum: amplitude",
}
_AS_PUBLISHED = "As published, the band is not studentised, and covers too seldom on heavy-tailed series."
_SOURCES = r"""
Each half-overlapping window is tapered with a cosine bell and gives one periodogram. Their mean $\hat f$ is
the estimate, and blocks of neighbouring periodograms are resampled: the "blocks of blocks" of Politis (1991,
section 2). The band comes from the largest $|\log f^* - \log \hat f|$ over the frequencies. **As published it
covers too seldom on heavy-tailed series**, so here each error is divided by the resample's own standard
error.

The cross-spectrum's band is a disc round the complex estimate at every frequency, which bounds its amplitude.
Coherence and phase come from a second such disc, on Fisher's $z$ scale. The target is always the curve that a
window of this length sees: a peak narrower than two cycles per window is flattened.
"""


def show(analysis: Analysis) -> None:
    series = analysis.series
    if series.is_categorical:
        st.info(
            "A series of categories has no spectrum, which needs numbers. The Autocorrelations tab shows how "
            "a category repeats.",
            icon=":material/info:",
        )
        return
    n, part = len(series), "spectrum"
    default = checked_window(None, n)
    main, side = frame.columns()
    with side:
        if series.second is not None:
            part = controls.option(
                PAGE, "part", part, st.selectbox, "Show", options=list(PARTS), format_func=PARTS.get
            )
        window = controls.option(
            PAGE,
            "window",
            default,
            st.slider,
            "Values in a window",
            min_value=SHORTEST_WINDOW,
            max_value=max(longest_window(n), SHORTEST_WINDOW + 1),
            help="Longer windows tell nearby cycles apart, and give a wider band.",
        )
        controls.level()
        with st.expander("More settings"):
            limits = {
                "min_value": 1,
                "max_value": max(2, n // window - 1),
                "step": 1,
                "placeholder": "Chosen for you",
            }
            length = controls.option(
                PAGE, "windows_in_block", None, st.number_input, "Windows in a block", **limits
            )
            published = part == "spectrum" and controls.option(
                PAGE, "spectrum_as_published", False, st.toggle, "As published", help=_AS_PUBLISHED
            )
            controls.resamples()
            controls.seed()
        if series.second is None:
            frame.note("Choose a second column on the Data page to see the cross-spectrum.")
    settings = state.current().settings
    options = {
        "window": window,
        "scheme": tb.Circular(length),
        "confidence_level": settings.confidence_level,
        "n_resamples": settings.n_resamples,
        "rng": settings.seed,
    }
    with main, frame.guard():
        if part == "spectrum":
            _spectrum(analysis, published, options)
        else:
            _cross_spectrum(series, part, options)
    folds.sources("spectrum-band", _SOURCES)


def _title(series: Series) -> str:
    return f"Frequency (cycles per {sentences.span(series, 1).removeprefix('1 ')})"


def _spectrum(analysis: Analysis, published: bool, options: dict[str, Any]) -> None:
    series, truth = analysis.series, None
    band = compute.run("Building the band", spectrum_band, series, as_published=published, **options)
    if analysis.process:
        truth = expected_spectrum(
            analysis.process.autocovariances(band.window), band.window, band.frequencies
        ).real
    frame.finding(captions.spectrum(band, series))
    charts.chart(
        figures.spectrum(band, _title(series), flat=series.values.var() / (2 * np.pi), truth=truth),
        captions.spectrum_reading(band),
        name="spectrum band",
        table=pd.DataFrame(
            {"frequency": band.frequencies, "estimate": band.estimate, "low": band.low, "high": band.high}
        ),
    )
    frame.warnings(band.warnings)
    frame.note(captions.windows(band, series))


def _cross_spectrum(series: Series, part: str, options: dict[str, Any]) -> None:
    band = compute.run("Building the band", cross_spectrum_band, series, **options)
    frame.finding(captions.cross_spectrum(band, series))
    charts.chart(
        figures.cross_spectrum(band, part, _title(series)),
        captions.spectrum_reading(band, part),
        name=f"{part} band",
        table=pd.DataFrame({"frequency": band.frequencies, **vars(getattr(band, part))}),
    )
    frame.warnings(band.warnings)
    frame.note(captions.windows(band, series))
