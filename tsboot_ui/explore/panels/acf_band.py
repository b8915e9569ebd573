"""The autocorrelations with their confidence band."""

import pandas as pd
import streamlit as st

import tsboot_core as tb
from tsboot_core import ACFBand, Series
from tsboot_ui.explore.panels import dependence
from tsboot_ui.model import catalog, derived
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import exhibits
from tsboot_ui.presentation.captions import dependence as captions
from tsboot_ui.presentation.figures import correlogram
from tsboot_ui.shell import charts, compute, controls, folds, frame, state

PAGE = "bands"
KINDS = {
    "equal_tailed": "All lags at once",
    "symmetric": "All lags at once, symmetric",
    "pointwise": "Each lag on its own",
}

_SOURCES = r"""
Rows of lagged products are resampled in blocks, so that no join breaks a pair. Each autocorrelation is moved
to Fisher's scale, $z = \tanh^{-1} \hat\rho$, where its error depends less on its size. With $x$ the upper
$\alpha/2$ point of $\max_k \sqrt n\,(z^*_k - z_k)$ and $y$ the lower one of the minimum, the band runs from
$z_k - x/\sqrt n$ to $z_k - y/\sqrt n$, and $\tanh$ maps it back. The symmetric band uses
$\max_k \sqrt n\,|z^*_k - z_k|$ (Politis, 1991, section 3 and Figures 11 to 13).

That is the band for a method that you choose. The automatic one also studentises each lag and corrects its
bias, which holds the level on shorter series.

The lines at $\pm 1.96/\sqrt n$ are no confidence band: they say where one estimate would fall if the values
were independent.
"""


def show(analysis: Analysis) -> None:
    main, side = frame.columns()
    with side:
        if analysis.series.is_categorical:
            controls.statistic()
        series = derived.numbers(analysis)
        most = exhibits.most_band_lags(analysis)
        controls.option(
            PAGE, "max_lag", min(exhibits.BAND_LAGS, most), st.slider, "Lags", min_value=1, max_value=most
        )
        controls.option(
            PAGE,
            "kind",
            "equal_tailed",
            st.selectbox,
            "The band holds",
            options=list(KINDS),
            format_func=KINDS.get,
        )
        controls.level()
        controls.option(
            PAGE, "fisher", False, st.toggle, "Fisher's z scale", help="The scale on which the band is built."
        )
        controls.option(PAGE, "test_band", True, st.toggle, "Usual test band")
        more = st.expander("More settings")
        with more:
            controls.scheme(
                [
                    key
                    for key in catalog.schemes_for(analysis.statistic, analysis.series)
                    if exhibits.gives_bands(key)
                ]
            )
            length_place = st.container()
            controls.resamples()
            controls.seed()
    band = None
    with main, frame.guard():
        band = compute.run("Building the band", tb.acf_band, series, **exhibits.band_arguments(analysis))
        _draw(analysis, series, band)
    with length_place:
        _length(analysis, series, band)
    folds.sources("acf-band", _SOURCES)


def _draw(analysis: Analysis, series: Series, band: ACFBand) -> None:
    frame.finding(captions.band(band, series))
    charts.chart(
        *exhibits.of_band(analysis, band),
        name="autocorrelation band",
        table=lambda: pd.DataFrame(
            {"lag": band.lags, "estimate": band.estimate, "low": band.low, "high": band.high}
        ),
    )
    frame.warnings(band.warnings)
    frame.note(_method(analysis, band))
    dependence.category_note(analysis)
    folds.fold(
        "Each resample's largest error",
        lambda: charts.chart(
            correlogram.max_modulus(band), captions.max_modulus(band), name="largest errors"
        ),
        key="max-modulus",
    )


def _method(analysis: Analysis, band: ACFBand) -> str:
    asked = analysis.settings.scheme
    if exhibits.band_arguments(analysis)["scheme"] is not None:
        return f"Built with {band.scheme.describe()}."
    start = (
        "Chosen for you:" if asked == "auto" else f"“{catalog.SCHEMES[asked].label}” does not suit a band, so"
    )
    return f"{start} each lag is corrected for bias and scaled by its own error."


def _length(analysis: Analysis, series: Series, band: ACFBand | None) -> None:
    """The shared length. Left open, the band chooses its own, which need not be the statistic's."""
    settings = analysis.settings
    if not (exhibits.gives_bands(settings.scheme) and catalog.SCHEMES[settings.scheme].takes_length):
        return
    chosen = round(getattr(band.scheme, "block_length", 1)) if band else 1
    used = settings.length if isinstance(settings.length, int) else chosen
    controls.bound(
        st.slider,
        catalog.LENGTH.label,
        used,
        lambda new: state.change(length=new),
        key="length",
        min_value=1,
        max_value=max(controls.longest_length(len(series)), used, 2),
        help=catalog.LENGTH.help,
    )
    if settings.length is not None:
        st.button("Choose the length for me", on_click=state.change, kwargs={"length": None})
