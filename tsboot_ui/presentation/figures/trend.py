"""A smoothed mean with its band, and one curve among nineteen (Bühlmann 2002, Figures 2 to 4)."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_core.questions.trend import ConstancyTest, TrendTest
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, sentences, theme, thinning


def times(series: Series, positions: Array) -> Array:
    """The times at positions that need not be whole."""
    before = np.minimum(positions.astype(int), len(series) - 2)
    first, second = _times_at(series, before), _times_at(series, before + 1)
    return first + (second - first) * (positions - before)


def _times_at(series: Series, positions: Array) -> Array:
    found: Any = thinning.times_at(series, positions)
    if isinstance(found, pd.DatetimeIndex):
        return found.tz_localize(None).to_numpy().astype("datetime64[ms]")
    return np.asarray(found) if np.asarray(found).dtype.kind in "iuf" else positions + 1


def with_band(series: Series, result: TrendTest, name: str, *, height: int = 340) -> go.Figure:
    kept, x = thinning.peak_positions(result.values), times(series, result.positions)
    level, line = sentences.percent(result.confidence_level), theme.translucent(theme.MUTED, 0.7)
    traces = [
        marks.curve(_times_at(series, kept), result.values[kept], "Series", {"color": line, "width": 1}),
        marks.area(x, result.low, result.high, f"{level} band", theme.PRIMARY, 0.25),
        marks.curve(x, result.mean.estimate, "Smoothed mean", {"color": theme.PRIMARY, "width": 3}),
        marks.curve(x[[0, -1]], [result.mean.constant] * 2, "Overall mean", theme.TRUTH.line(1.5)),
    ]
    return marks.figure(traces, sentences.time_title(series), name, height=height)


def among_resamples(
    series: Series, result: TrendTest, test: ConstancyTest, title: str, *, height: int = 320
) -> go.Figure:
    x = times(series, result.positions)
    count = len(test.null_curves)

    def joined(curves: Array, name: str, line: marks.Part) -> marks.Part:
        gaps = np.column_stack([curves, np.full(len(curves), np.nan)])
        return marks.curve(np.tile(np.r_[x, x[-1:]], len(curves)), gaps.ravel(), name, line, hoverinfo="skip")

    limits = np.array([test.null_low, test.null_high])
    level = sentences.percent(result.confidence_level)
    traces = [
        joined(
            test.null_curves,
            f"{count} resamples, if constant",
            {"color": theme.translucent(theme.MUTED, 0.6), "width": 1},
        ),
        joined(limits, f"{level} limits", {"color": theme.CONTRAST, "dash": "dash", "width": 1.5}),
        marks.curve(x, test.estimate, "The data", {"color": theme.PRIMARY, "width": 4}, legendrank=1),
    ]
    return marks.figure(traces, sentences.time_title(series), title, height=height)
