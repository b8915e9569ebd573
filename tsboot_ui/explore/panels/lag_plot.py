"""The lag plot, with the kernel estimate of what follows a value and its bands."""

from typing import Any

import pandas as pd
import streamlit as st

import tsboot_core as tb
from tsboot_core import Series
from tsboot_core.questions.bands import lag_band, reference_bandwidth
from tsboot_core.series import numeric_values
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.captions import curve_bands as captions
from tsboot_ui.presentation.figures import curve_bands as figures
from tsboot_ui.shell import charts, compute, controls, findings, folds, frame

PAGE = "dependence"
METHODS = {"blocks": "Blocks of pairs", "local": "Local bootstrap"}
_TABLE = ("estimate", "low", "high", "pointwise_low", "pointwise_high")
_SOURCES = r"""
The curve estimates $E[X_t \mid X_{t-k} = x]$ by a mean of the later values, weighted with a Gaussian kernel
round $x$ (Bühlmann, 2002, section 6). The local bootstrap redraws each later value from the pairs whose
earlier value lies within about a pilot bandwidth of its own. **It covers too seldom when the memory is longer
than one pair**, so the default resamples blocks of pairs, and studentises each resample by its own blocks.

The shaded band holds at all points together, and the dashed one at each point on its own. Both are for the
true curve after the same smoothing, which flattens it a little, most of all at the ends.
"""


def show(analysis: Analysis) -> None:
    series, settings = analysis.series, analysis.settings
    usual = cached(_usual_bandwidth, series)
    main, side = frame.columns()
    with side:
        most = max(2, min(len(series) // 4, 100))
        lag = controls.option(
            PAGE, "pair_lag", 1, st.slider, sentences.lag_title(series), min_value=1, max_value=most
        )
        bandwidth = usual * _multiple(
            "smoothing", "Smoothing", "The bandwidth, as a multiple of the usual one."
        )
        method = controls.option(
            PAGE,
            "pair_method",
            "blocks",
            st.selectbox,
            "Bands from",
            options=METHODS,
        )
        controls.level()
        with st.expander("More settings"):
            options: dict[str, Any] = {"method": method, "bandwidth": bandwidth}
            if method == "local":
                pilot = _multiple("pilot", "Pilot bandwidth", "As a multiple of the curve's bandwidth.")
                options["pilot_bandwidth"] = pilot * bandwidth
            else:
                limits: dict[str, Any] = {
                    "min_value": 1,
                    "max_value": most if most < 100 else len(series) // 4,
                    "step": 1,
                }
                length = controls.option(
                    PAGE,
                    "pairs_in_block",
                    None,
                    st.number_input,
                    "Pairs in a block",
                    placeholder="Chosen for you",
                    **limits,
                )
                options["scheme"] = tb.Circular(length)
            controls.resamples()
            controls.seed()
    options |= {"confidence_level": settings.confidence_level, "n_resamples": settings.n_resamples}
    with main, frame.guard():
        band = compute.run("Building the bands", lag_band, series, lag, rng=settings.seed, **options)
        findings.finding(captions.lag_plot(band, series), cautions=band.warnings)
        table = pd.DataFrame({"earlier": band.points, **{name: getattr(band, name) for name in _TABLE}})
        charts.chart(figures.lag_plot(series, band), captions.lag_method(band), name="lag plot", table=table)
        findings.warnings(band.warnings)
    folds.sources("lag-plot", _SOURCES)


def _usual_bandwidth(series: Series) -> float:
    return reference_bandwidth(numeric_values(series))


def _multiple(name: str, label: str, explanation: str) -> float:
    limits: dict[str, Any] = {"min_value": 0.25, "max_value": 4.0, "step": 0.25}
    return controls.option(PAGE, name, 1.0, st.slider, label, format="%g×", help=explanation, **limits)
