"""One resample, drawn as its scheme made it."""

from functools import partial

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import tsboot_core as tb
from tsboot_core import BootstrapResult, Series
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences, theme
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import resamples
from tsboot_ui.shell import charts, frame, state

_STRETCHES = {
    "subsampling": (
        "One subsample",
        "The statistic is computed on each stretch of {} in turn, such as this one.",
    ),
    "jackknife": ("Left out", "Each block of {} is left out in turn, such as this one."),
}
_ABOUT_BLOCKS = {
    "tapered": " Each block then counts for less towards its ends.",
    "matched_blocks": " Each block was chosen to follow on from the last, so that it breaks less.",
}
_ABOUT_SERIES = {
    "dependent_wild": "Every value stays in its place, and its distance from the average is multiplied by "
    "a random number. Neighbours get similar numbers.",
    "markov_local": "Each value here is one that followed a similar past in the data.",
    "frequency_domain": "This series is a sum of waves with random timing, about as strong as the data's.",
}


def show(analysis: Analysis, result: BootstrapResult) -> None:
    draw = abs(analysis.option("bootstrap", "draw", 0))
    colour = theme.scheme_style(analysis.scheme).colour
    scheme = getattr(result.scheme, "resampling", result.scheme)
    figure, sentence = cached(picture, analysis.series, scheme, colour, (analysis.settings.seed, draw))
    charts.chart(figure, sentence, name="one resample")
    with st.container(horizontal=True, vertical_alignment="center", key="live-another"):
        again = partial(state.change_options, "bootstrap", draw=draw + 1)
        st.button("Draw another", icon=":material/casino:", on_click=again)
        if note := _note(analysis, result):
            frame.note(note)


def _note(analysis: Analysis, result: BootstrapResult) -> str:
    """Where the picture, which is of plain values, differs from what the statistic is computed on."""
    key, what = catalog.key_of(result.scheme), result.statistic.describe()
    if analysis.scheme is None:
        return "The automatic method does this to each value's pull on the statistic."
    if result.statistic.n_columns == 2:
        return f"The values of {analysis.series.second_name} go with their partners."
    if result.statistic.span > 1 and result.model is None and key not in ("subsampling", "gaussian_process"):
        return f"For the {what} the pieces are short windows, not single values, so none is broken."
    return ""


def picture(series: Series, scheme: tb.Scheme, colour: str, seed: tuple[int, int]) -> tuple[go.Figure, str]:
    key, rng = catalog.key_of(scheme), np.random.default_rng(seed)
    length = round(getattr(scheme, "block_length", 1))
    if key in _STRETCHES:
        label, sentence = _STRETCHES[key]
        figure = resamples.one_stretch(
            series, int(rng.integers(len(series) - length + 1)), length, label, colour
        )
        return figure, sentence.format(sentences.length_and_span(series, length))
    drawn = tb.resample(series, tb.Moving(length) if key == "tapered" else scheme, rng=rng)
    if drawn.positions is not None and drawn.block_numbers is not None:
        blocks = resamples.first_blocks(drawn.positions[0], drawn.block_numbers[0])
        sentence = captions.blocks(blocks, int(drawn.block_numbers[0, -1]) + 1, length, series)
        return resamples.from_blocks(series, blocks), sentence + _ABOUT_BLOCKS.get(key, "")
    if drawn.weights is not None:
        figure = resamples.from_model(series, drawn.weights[0], colour, "Weight")
        sentence = "Every value stays in its place and gets a random weight. Neighbours get similar weights."
    else:
        figure = resamples.from_model(series, drawn.values[0], colour)
        fed = f", fed with its residuals in blocks of {length:,}" if key == "post_blackened" else ""
        modelled = f"This series is new, from a model fitted to the data{fed}. It should look similar."
        sentence = _ABOUT_SERIES.get(key, modelled)
    shown = len(figure.data[0].y)
    return figure, sentence + (f" The first {shown:,} values are drawn." if shown < len(series) else "")
