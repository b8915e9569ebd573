"""A hundred intervals, hits and misses, under what each of three lessons makes them from."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core.teaching import HitsAndMisses, UnrelatedPairs
from tsboot_core.types import Array
from tsboot_ui.presentation import marks
from tsboot_ui.presentation.panels import Panel, Panels, log_axis
from tsboot_ui.presentation.theme import ACCENT, CONTRAST, INK, MUTED, PRIMARY, TRUTH

_HEIGHT = 430
_HIDDEN = {"visible": False}
_UPPER, _LOWER = (0.64, 1), (0, 0.46)


def hits_and_misses(intervals: HitsAndMisses, half_width: float) -> go.Figure:
    """``half_width`` is that of the axis, which can then stand still while a slider moves."""
    panels = Panels(_HEIGHT)
    _example(panels, intervals, up=(0.8, 1))
    _intervals(panels, intervals, half_width, up=(0, 0.68))
    return panels.figure()


def slow_drift(intervals: HitsAndMisses, sizes: Array, errors: Array, half_width: float) -> go.Figure:
    """``errors`` are the true standard errors of the mean of so many values, each of variance 1."""
    panels, n = Panels(_HEIGHT), len(intervals.example)
    means = intervals.example.reshape(10, -1).mean(axis=1)
    top = _example(panels, intervals, up=_UPPER, across=(0, 0.46))
    line = {"color": ACCENT, "width": 4, "shape": "hv"}
    top.curve(np.linspace(1, n, 11), np.r_[means, means[-1]], "Mean of each tenth", line=line)
    curve = panels.add(
        "The error of the mean of n values",
        across=(0.56, 1),
        up=_UPPER,
        x=log_axis("", sizes[0] / 1.2, sizes[-1] * 1.2) | {"tickvals": sizes, "tickformat": ","},
        y=log_axis("", 0.008, 1) | {"tickvals": [0.01, 0.1, 1], "showgrid": False},
    )
    curve.curve(sizes, sizes**-0.5, "1/√n", line=TRUTH.line(2))
    curve.curve(sizes, errors, "Error", ACCENT, 4)
    curve.points([n], errors[sizes == n], "Here", ACCENT, 15)
    curve.label("┅ 1/√n", 0.02, 0.02, "above right", fixed="xy")
    _intervals(panels, intervals, half_width, up=_LOWER)
    return panels.figure()


def unrelated(pairs: UnrelatedPairs, half_width: float) -> go.Figure:
    panels, (x, y) = Panels(_HEIGHT), pairs.slopes.example
    up, steps = (0.6, 1), np.arange(1, len(x) + 1)
    left = panels.add("Two unrelated series", across=(0, 0.6), up=up, x=_HIDDEN, y=_HIDDEN)
    left.curve(steps, x, "x", ACCENT)
    left.curve(steps, y, "y", INK, 2)
    bare = {"showticklabels": False, "showgrid": False, "showline": True}
    right = panels.add(f"Their correlation: {pairs.correlation:.2f}", across=(0.67, 1), up=up, x=bare, y=bare)
    right.points(x, y, "Pairs", MUTED, 6)
    ends = np.array([x.min(), x.max()])
    right.curve(ends, np.polyval(np.polyfit(x, y, 1), ends), "Fit", INK, 3)
    _intervals(
        panels, pairs.slopes, half_width, up=(0, 0.48), unit="Pair", words=("find nothing", "seem related")
    )
    return panels.figure()


def _example(panels: Panels, intervals: HitsAndMisses, **place: tuple[float, float]) -> Panel:
    n = len(intervals.example)
    panel = panels.add(f"One series of {n:,} values", x=_HIDDEN, y=_HIDDEN, **place)
    panel.curve(np.arange(1, n + 1), intervals.example, "First series", MUTED, 1.8 if n <= 400 else 0.8)
    panel.rule(y=intervals.truth, colour=INK, dash="dot", width=1)
    return panel


def _intervals(
    panels: Panels,
    intervals: HitsAndMisses,
    half_width: float,
    *,
    up: tuple[float, float],
    unit: str = "Series",
    words: tuple[str, str] = ("hit the truth", "miss"),
) -> None:
    truth, hits, count = intervals.truth, intervals.hits, len(intervals.hits)
    half_width = max(half_width, 1.05 * float(np.abs(intervals.estimates - truth).max()))
    ends = (
        (intervals.high > truth + half_width, 1, "triangle-up"),
        (intervals.low < truth - half_width, -1, "triangle-down"),
    )
    cut = np.count_nonzero(ends[0][0] | ends[1][0])
    panel = panels.add(
        f'<span style="color:{PRIMARY}">● {hits.sum()} {words[0]}</span>, '
        f'<span style="color:{CONTRAST}">✕ {count - hits.sum()} {words[1]}</span>'
        + (f", ▲ {cut} {'runs' if cut == 1 else 'run'} off the axis" if cut else ""),
        up=up,
        x={"title": unit, "range": [0, count + 1]},
        y={
            "title": "Mean" if unit == "Series" else "Slope",
            "range": [truth - half_width, truth + half_width],
            "showgrid": False,
            "nticks": 6,
        },
    )
    for name, chosen, colour, symbol in (("Hits", hits, PRIMARY, "circle"), ("Misses", ~hits, CONTRAST, "x")):
        centre = intervals.estimates[chosen]
        bars = marks.error_bars(centre, intervals.low[chosen], intervals.high[chosen], colour)
        more = {"error_y": bars, "hovertemplate": unit + " %{x}: %{y:.3~r}<extra></extra>"}
        panel.points(
            np.flatnonzero(chosen) + 1, centre, name, colour, 6 if name == "Hits" else 9, symbol, **more
        )
    for beyond, side, symbol in ends:
        places = np.flatnonzero(beyond) + 1
        edge = np.full(len(places), truth + side * half_width)
        panel.points(places, edge, "Off the axis", INK, 7, symbol, hoverinfo="skip", cliponaxis=False)
    panel.curve([0, count + 1], [truth, truth], "Truth", INK, 2)
