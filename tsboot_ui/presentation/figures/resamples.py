"""One resample under the series that it came from."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_core.types import Array
from tsboot_ui.model.settings import categories
from tsboot_ui.presentation import escaping, marks, sentences, theme, thinning

HEIGHT = 400
MOST_BLOCKS = 30
MOST_VALUES = 1000

# From early to late.
_ORIGINS = (theme.PRIMARY, "#1597a8", theme.ACCENT, "#b8860b", theme.CONTRAST, "#cc6fa7", "#8a6fe0")
_LOWER: marks.Part = {"xaxis": "x2", "yaxis": "y2"}
_FEWEST_BLOCKS = 6
_EASE = (1 - np.cos(np.linspace(0, np.pi, 9))) / 2


def first_blocks(positions: Array, block_numbers: Array) -> list[Array]:
    """The positions in the data of as many of a resample's blocks as can be told apart."""
    ends = np.r_[np.flatnonzero(np.diff(block_numbers)) + 1, len(positions)][:MOST_BLOCKS]
    ends = ends[: max(_FEWEST_BLOCKS, int(np.searchsorted(ends, MOST_VALUES, "right")))]
    return np.split(positions[: ends[-1]].copy(), ends[:-1])


def from_blocks(series: Series, blocks: list[Array], *, source: str = "Data") -> go.Figure:
    """The series coloured from early to late, and ribbons that carry each block to its place below."""
    n, total = len(series), sum(map(len, blocks))
    kept = thinning.peak_positions(series.values, MOST_VALUES)
    starts = np.cumsum([0, *map(len, blocks)])
    origins = [block[len(block) // 2] * len(_ORIGINS) // n for block in blocks]
    traces = []
    for origin, colour in enumerate(_ORIGINS):
        inside = np.flatnonzero(kept * len(_ORIGINS) // n == origin)
        stretch = kept[inside[0] : inside[-1] + 2] if len(inside) else kept[:0]
        traces.append(
            _line(series, thinning.times_at(series, stretch), series.values[stretch], source, colour)
        )
        mine = [(blocks[i], int(starts[i])) for i in range(len(blocks)) if origins[i] == origin]
        if mine:
            traces += [_pieces(series, mine, total, colour), _ribbons(series, mine, total, colour)]
    layout = _two_rows(series, source, "Resample", gap=0.24)
    ends = thinning.times_at(series, np.array([0, n - 1]))
    layout["xaxis"] |= {"side": "top", "range": list(ends), "showline": False}
    layout["xaxis2"] |= {"range": [0.5, total + 0.5], "title": {"text": "Place in the resample"}}
    layout["xaxis3"] = {"range": [0, 1], "visible": False, "fixedrange": True, "anchor": "y3"}
    layout["yaxis3"] = {"range": [0, 1], "visible": False, "fixedrange": True, "domain": [0.38, 0.62]}
    join = {"type": "line", "xref": "x2", "yref": "paper", "y0": 0, "y1": 0.38, "layer": "below"}
    line = {"color": theme.translucent(theme.MUTED, 0.5), "width": 1}
    layout["shapes"] = [join | {"x0": x + 0.5, "x1": x + 0.5, "line": line} for x in starts[1:-1]]
    return marks.figure(traces, sentences.time_title(series), "", height=HEIGHT, **layout)


def from_model(
    series: Series,
    values: Array,
    colour: str,
    label: str = "Resample",
    *,
    means: tuple[float, float] | None = None,
) -> go.Figure:
    """The start of the series over the start of a new one, or of its weights if ``label`` says so."""
    shown = np.arange(min(len(values), len(series), 300 if series.is_categorical else MOST_VALUES))
    times, like_data = thinning.times_at(series, shown), label == "Resample"
    below = _line(series if like_data else Series(values), times, values[shown], label, colour)
    traces = [_line(series, times, series.values[shown], "Data", theme.MUTED), below | _LOWER]
    for mean, row in zip(means or (), ({}, _LOWER), strict=False):
        traces.append(marks.reference([times[0], times[-1]], mean, "Mean", showlegend=False, **row))
    layout = _two_rows(series, "Data", label, gap=0.08)
    layout["xaxis"] |= {"showticklabels": False}
    layout["xaxis2"] |= {"matches": "x", "title": {"text": escaping.plotly(sentences.time_title(series))}}
    if not like_data:
        layout["yaxis2"] = {name: layout["yaxis2"][name] for name in ("domain", "title", "anchor")}
    return marks.figure(traces, "", "", height=HEIGHT, **layout)


def one_stretch(series: Series, start: int, length: int, label: str, colour: str) -> go.Figure:
    """A stretch picked out of its surroundings, for the schemes that go through the stretches in turn."""
    half_width = max(150, 5 * length)
    traces = []
    for first, last, name, shade in (
        (max(0, start - half_width), start + length + half_width, "Data", theme.MUTED),
        (start, start + length, label, colour),
    ):
        kept = first + thinning.peak_positions(series.values[first:last], MOST_VALUES)
        traces.append(_line(series, thinning.times_at(series, kept), series.values[kept], name, shade))
    traces[1] |= {
        "mode": "lines+markers",
        "marker": {"color": colour, "size": 7 if length < 100 else 2},
        "showlegend": True,
    }
    traces[1]["line"] = {"color": colour, "width": 3.5}
    y_axis = {"type": "category"} if series.is_categorical else {}
    return marks.figure(traces, sentences.time_title(series), series.name, height=320, yaxis=y_axis)


def _drawn(series: Series, values: Any) -> list[Any]:
    return [escaping.plotly(value) for value in values] if series.is_categorical else values.tolist()


def _line(series: Series, x: Any, values: Array, name: str, colour: str) -> marks.Part:
    """Categories are drawn as ticks: a line through them would fill the chart."""
    if series.is_categorical:
        tick = {"symbol": "line-ns-open", "color": colour, "size": 14, "line": {"width": 1.5}}
        return marks.points(x, _drawn(series, values), name, marker=tick, showlegend=False)
    return marks.curve(x, _drawn(series, values), name, colour, 1.8, showlegend=False)


def _two_rows(series: Series, upper: str, lower: str, gap: float) -> marks.Part:
    scale: marks.Part = {"separatethousands": True}
    if series.is_categorical:
        labels = _drawn(series, categories(series))
        scale = {"type": "category", "categoryarray": labels, "range": [-0.7, len(labels) - 0.3]}
    return {
        "xaxis": {"anchor": "y"},
        "xaxis2": {"anchor": "y2"},
        "yaxis": {"domain": [(1 + gap) / 2, 1], "title": {"text": upper}, **scale},
        "yaxis2": {
            "domain": [0, (1 - gap) / 2],
            "title": {"text": lower},
            "anchor": "x2",
            "matches": "y",
            **scale,
        },
    }


def _pieces(series: Series, blocks: list[tuple[Array, int]], total: int, colour: str) -> marks.Part:
    x: list[Any] = []
    y: list[Any] = []
    sources: list[Any] = []
    for block, start in blocks:
        kept = thinning.peak_positions(series.values[block], max(4, MOST_VALUES * len(block) // total))
        x += [*(start + 1 + kept).tolist(), None]
        y += [*_drawn(series, series.values[block[kept]]), None]
        sources += [
            *(escaping.plotly(time) for time in thinning.times_at(series, block[kept]).astype(str)),
            None,
        ]
    more: marks.Part = {"x": x, "y": y, "text": sources, "hovertemplate": "%{y}, from %{text}<extra></extra>"}
    if not series.is_categorical:
        more |= {"mode": "lines+markers", "marker": {"size": 5 if total <= 150 else 2}}
    return _line(series, [], series.values[:0], "Resample", colour) | more | _LOWER


def _ribbons(series: Series, blocks: list[tuple[Array, int]], total: int, colour: str) -> marks.Part:
    x: list[Any] = []
    y: list[Any] = []
    for block, start in blocks:
        # A block that wraps round the end of the series has two sources.
        breaks = np.flatnonzero(np.diff(block) != 1) + 1
        for offset, part in zip([0, *breaks], np.split(block, breaks), strict=True):
            above = _share_of_axis(series, part[[0, -1]]) + np.array([-0.4, 0.4]) / len(series)
            below = (start + offset + np.array([0.1, len(part) - 0.1])) / total
            left, right = (np.round(a + (b - a) * _EASE, 4) for a, b in zip(above, below, strict=True))
            heights = np.linspace(1, 0, len(_EASE))
            x += [*left, *right[::-1], None]
            y += [*heights, *heights[::-1], None]
    fill: marks.Part = {"fill": "toself", "fillcolor": theme.translucent(colour, 0.28), "hoverinfo": "skip"}
    return marks.curve(x, y, "Origin", line={"width": 0}, xaxis="x3", yaxis="y3", showlegend=False, **fill)


def _share_of_axis(series: Series, positions: Array) -> Array:
    times = thinning.times_at(series, np.r_[0, len(series) - 1, positions])
    if (isinstance(times, pd.DatetimeIndex) or times.dtype.kind in "fiu") and times[1] > times[0]:
        return np.asarray((times[2:] - times[0]) / (times[1] - times[0]), dtype=float)
    return positions / (len(series) - 1)
