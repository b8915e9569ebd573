"""One resample, drawn as its scheme made it."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import tsboot_core as tb
from tsboot_core import BootstrapResult, Series
from tsboot_ui import catalog, charts, derived, frame, sentences, state
from tsboot_ui.analysis import Analysis
from tsboot_ui.cache import cached
from tsboot_ui.captions import bootstrap as captions
from tsboot_ui.figures import resamples, theme

_STRETCHES = {
    "subsampling": (
        "One subsample",
        "The statistic is computed on each stretch of {} in turn, such as this one.",
    ),
    "jackknife": ("Left out", "Each block of {} is left out in turn, such as this one."),
}


def show(analysis: Analysis, result: BootstrapResult) -> None:
    draw = abs(analysis.option("bootstrap", "draw", 0))
    scheme = result.scheme
    figure, sentence = cached(picture, analysis.series, scheme, analysis.settings.seed, draw)
    charts.chart(figure, sentence, name="one resample")
    if (
        result.statistic.span > 1
        and catalog.key_of(scheme) not in ("subsampling", "post_blackened")
        and result.model is None
    ):
        step = derived.window_step(analysis)
        frame.note(
            f"For the {result.statistic.describe()} the blocks are made of short windows"
            f"{f' {step:,} values apart' if step > 1 else ''}, not of single values, so no join breaks a window."
        )
    elif catalog.key_of(result.statistic) == "correlation":
        frame.note(f"The values of {analysis.series.second_name} travel with their partners.")
    with st.container(key="live-another"):
        st.button(
            "Draw another",
            icon=":material/casino:",
            on_click=state.change_options,
            args=("bootstrap",),
            kwargs={"draw": draw + 1},
        )


def picture(series: Series, scheme: tb.Scheme, seed: int, draw: int) -> tuple[go.Figure, str]:
    key, rng = catalog.key_of(scheme), np.random.default_rng([seed, draw])
    colour, length = theme.scheme_style(scheme).colour, round(getattr(scheme, "block_length", 1))
    if key in _STRETCHES:
        label, sentence = _STRETCHES[key]
        figure = resamples.one_stretch(
            series, int(rng.integers(len(series) - length + 1)), length, label, colour
        )
        return figure, sentence.format(sentences.length_and_span(series, length))
    drawn = tb.resample(series, tb.Moving(length) if key == "tapered" else scheme, rng=rng)
    if drawn.positions is not None and drawn.block_numbers is not None:
        blocks = resamples.first_blocks(drawn.positions[0], drawn.block_numbers[0])
        sentence = captions.blocks(blocks, int(drawn.block_numbers[0, -1]) + 1, series)
        taper = " Each block then counts for less towards its ends." if key == "tapered" else ""
        return resamples.from_blocks(series, blocks), sentence + taper
    if drawn.weights is not None:
        figure = resamples.from_model(series, drawn.weights[0], colour, "Weight")
        sentence = "Every value stays in its place and gets a random weight. Neighbours get similar weights."
    else:
        figure = resamples.from_model(series, drawn.values[0], colour)
        sentence = (
            "This series is new, drawn from a model fitted to the data. It should look like them in kind."
        )
    shown = len(figure.data[0].y)
    return figure, sentence + (f" The first {shown:,} values are drawn." if shown < len(series) else "")
