"""The Trend page's controls and charts."""

import math

import streamlit as st

from tsboot_core.questions.trend import (
    FEWEST_VALUES,
    WIDEST_BANDWIDTH,
    default_bandwidth,
    narrowest_bandwidth,
)
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation import sentences
from tsboot_ui.questions import trend
from tsboot_ui.questions.trend import PAGE
from tsboot_ui.shell import charts, compute, controls, frame, state

SOURCES = r"""
The model is $X_t = m(t/n) + s(t/n)\,Z_t$ with $Z$ stationary (Bühlmann, 2002, section 4.1). A Gaussian kernel
estimates the mean $m$ and the spread $s$. The standardised series is resampled as if one of them were
constant, and the p-value is the share of resampled curves whose largest deviation is as large as the data's.
The most extreme of twenty curves is significant at 5%.

**As published, these tests reject a true hypothesis far too often**, because smoothing removes from the
residuals just the slow noise that imitates a trend. Here the resampled series keeps that noise, and every
curve is divided by its own noise level, extrapolated from faster frequencies. For the spread the residuals'
sizes are smoothed and resampled, which keeps clusters of large values.

The band is for the true mean *after the same smoothing*, so it rounds off a sudden step. The automatic
bandwidth is $0.2\,n^{-1/5}$ of the series. Trying bandwidths until a test rejects makes its p-value too
small.
"""


def choices(analysis: Analysis) -> None:
    series = analysis.series
    n = max(len(series), FEWEST_VALUES)
    bandwidth = controls.option(
        PAGE,
        "bandwidth",
        default_bandwidth(n),
        st.slider,
        "Smoothing",
        min_value=math.ceil(narrowest_bandwidth(n) * 1000) / 1000,
        max_value=WIDEST_BANDWIDTH,
        step=0.001,
        format="percent",
        help="The kernel's bandwidth, as a share of the series. Quicker changes are smoothed away.",
    )
    width = sentences.span(series, bandwidth * n)
    if analysis.option(PAGE, "bandwidth") is None:
        frame.note(f"Chosen for you: about {width} to either side.")
    else:
        frame.note(f"About {width} to either side.")
        st.button("Choose it for me", on_click=state.change_options, args=(PAGE,), kwargs={"bandwidth": None})
    if controls.option(PAGE, "season", trend.has_season(series), st.toggle, "Remove the season first"):
        _open_number("period", "Values in a season", 2, n // 2)
    method = controls.option(
        PAGE,
        "method",
        "sieve",
        st.segmented_control,
        "Resample with",
        options=list(trend.METHODS),
        format_func=trend.METHODS.get,
        width="stretch",
        help="The sieve holds its level best. Blocks assume less, and make a good second opinion.",
    )
    controls.level()
    with st.expander("More settings"):
        if method == "sieve":
            _open_number("order", "Order of the sieve", 0, min(n // 4, 100))
        else:
            _open_number("block_length", "Block length", 1, n // 4)
        controls.option(PAGE, "as_published", False, st.toggle, "As published", help=trend.AS_PUBLISHED)
        controls.resamples()
        controls.seed()


def _open_number(name: str, label: str, low: int, high: int) -> None:
    limits = {"min_value": low, "max_value": high, "step": 1}
    controls.option(PAGE, name, None, st.number_input, label, placeholder="Chosen for you", **limits)


def show(analysis: Analysis) -> None:
    if analysis.series.is_categorical:
        st.info(trend.CATEGORIES, icon=":material/info:")
        frame.link("Compare groups")
        return
    main, side = frame.columns()
    with side:
        choices(analysis)
    analysis, tests = state.current(), st.container()  # a choice that did not fit has been dropped
    with main, frame.guard():
        with compute.progress("Resampling", digest(analysis.series, trend.arguments(analysis))) as report:
            answer = trend.answer(analysis, report)
        band, *others = answer.exhibits
        frame.finding(answer.finding)
        charts.chart(
            band.figure, band.sentence, name=band.name, table=trend.table(analysis.series, answer.result)
        )
        frame.warnings(answer.warnings)
        with tests:
            titles = "Is the mean constant?", "Is the spread constant?"
            for column, title, exhibit in zip(st.columns(2, gap="medium"), titles, others, strict=True):
                with column:
                    st.subheader(title, anchor=False)
                    charts.chart(exhibit.figure, exhibit.sentence, name=exhibit.name)
            frame.note(answer.method)
