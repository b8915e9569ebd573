"""One of a result's resamples, drawn as its scheme made it."""

from functools import partial

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from tsboot_core import BootstrapResult, Series
from tsboot_core.teaching import Behind, resample_behind
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import quantity, sentences, theme
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import resamples
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.shell import charts, compute, state

_STRETCHES = {
    "subsampling": (
        "One subsample",
        "The statistic is computed on each stretch of {} in turn, such as this one.",
    ),
    "jackknife": ("Left out", "Each block of {} is left out in turn, such as this one."),
}
_STRIDE = 7919  # a prime, so that the next stretch is not the last one's neighbour
_TAKEN_OUT = "The automatic method takes out what earlier values predict, and draws blocks of the surprises."


def as_drawn(analysis: Analysis, result: BootstrapResult) -> BootstrapResult:
    """The result before its replicates were stretched for slow drift."""
    if result.drift and result.drift.widening > 1:
        return compute.result(analysis.with_settings(memory="short"))
    return result


def show(analysis: Analysis, result: BootstrapResult) -> None:
    draw, drawn = abs(analysis.option("bootstrap", "draw", 0)), as_drawn(analysis, result)
    shown = chart(analysis, drawn, (draw + 1) * _STRIDE % len(drawn.replicates))
    charts.chart(shown.figure, shown.caption, name=shown.name)
    with st.container(key="live-another"):
        again = partial(state.change_options, "bootstrap", draw=draw + 1)
        st.button("Draw another", icon=":material/casino:", on_click=again)


def chart(analysis: Analysis, result: BootstrapResult, number: int) -> Chart:
    """The resample behind ``result.replicates[number]``."""
    series, colour = analysis.series, theme.scheme_style(analysis.scheme).colour
    behind = resample_behind(series, result, number, rng=analysis.settings.seed)
    if behind.residuals is not None:
        figure, sentence = _automatic(series, behind, result, colour)
    elif behind.positions is not None:
        figure, sentence = _blocks(series, behind, result, colour)
    else:
        figure, sentence = _whole(series, behind, result, colour)
    axis = quantity.ResultAxis.of(analysis)
    words = captions.replicate(axis.scaled(result), number, axis.unit), sentence, _note(analysis, result)
    return Chart(figure, " ".join(filter(None, words)), "one resample")


def _automatic(series: Series, behind: Behind, result: BootstrapResult, colour: str) -> tuple[go.Figure, str]:
    assert behind.residuals is not None and behind.positions is not None and behind.block_numbers is not None
    if behind.values is not None:
        means = result.estimate, float(behind.values.mean())
        figure = resamples.from_model(series, behind.values, colour, means=means)
        sentence = f"{_TAKEN_OUT} Putting the memory back gives a new series"
        if behind.values.min() < 0 <= series.values.min():
            sentence += ", which unlike the data can go below zero"
        return figure, f"{sentence}. The dotted lines are the means."
    surprises = Series(behind.residuals / (behind.residuals.std() or 1))
    blocks = resamples.first_blocks(behind.positions, behind.block_numbers)
    return (
        resamples.from_blocks(surprises, blocks, source="Surprises"),
        f"{_TAKEN_OUT} Here they are the surprises in how each value moves the {result.statistic.describe()}."
        + captions.first_of(len(blocks), int(behind.block_numbers[-1]) + 1),
    )


def _blocks(series: Series, behind: Behind, result: BootstrapResult, colour: str) -> tuple[go.Figure, str]:
    assert behind.positions is not None and behind.block_numbers is not None
    key, length = catalog.key_of(result.scheme), round(getattr(result.scheme, "block_length", 1))
    if key in _STRETCHES:
        label, sentence = _STRETCHES[key]
        start = behind.positions[0] if key == "subsampling" else np.count_nonzero(behind.block_numbers == 0)
        figure = resamples.one_stretch(series, int(start), length, label, colour)
        return figure, sentence.format(sentences.length_and_span(series, length))
    blocks = resamples.first_blocks(behind.positions, behind.block_numbers)
    sentence = captions.blocks(blocks, int(behind.block_numbers[-1]) + 1, length, series)
    taper = " Each block then counts for less towards its ends." if key == "tapered" else ""
    return resamples.from_blocks(series, blocks), sentence + taper


def _whole(series: Series, behind: Behind, result: BootstrapResult, colour: str) -> tuple[go.Figure, str]:
    if behind.values is None:
        assert behind.weights is not None
        figure = resamples.from_model(series, behind.weights, colour, "Weight")
        sentence = "Every value stays in its place and gets a random weight. Neighbours get similar weights."
    else:
        figure = resamples.from_model(series, behind.values, colour)
        sentence = captions.new_series(result)
    shown = len(figure.data[0].y)
    return figure, sentence + (f" The first {shown:,} values are drawn." if shown < len(series) else "")


def _note(analysis: Analysis, result: BootstrapResult) -> str:
    """Where the picture, which is of plain values, differs from what the statistic is computed on."""
    key, statistic = catalog.key_of(result.scheme), result.statistic
    if key == "auto" or result.expected_at_length:
        return ""
    if statistic.n_columns > 1:
        return f"The values of {analysis.series.second_name} go with their partners."
    if statistic.span > 1 and result.model is None and key not in ("subsampling", "gaussian_process"):
        return f"For the {statistic.describe()} the pieces are short windows, so none is broken."
    return ""
