"""The resampled values of a statistic with its interval, and the double bootstrap's calibration."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go

from tsboot_core.inference import Calibration
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, sentences, theme
from tsboot_ui.presentation.figures.intervals import Row

_RUNGS = {1: 0.25, 2: 0.36, 3: 0.55}  # the room for each of so many steps, in heights of the bars


def bin_edges(values: Array) -> Array:
    """Up to 40 bins. Values on a grid, as counts are, get whole steps of it, or the bars would alternate."""
    distinct, count = np.unique(values), int(np.clip(np.sqrt(len(values)), 8, 40))
    low, high = np.quantile(values, [0.0005, 0.9995], method="nearest")
    if high - low <= 1e-13 * abs(high):
        return low + np.array([-0.5, 0.5]) * (abs(low) / 100 or 0.01)
    gaps = np.diff(distinct)
    gaps = gaps[gaps > 1e-6 * (high - low)]
    step, width = gaps.min(initial=high - low), (high - low) / count
    if step > width / 10 and np.allclose(gaps / step, np.round(gaps / step), atol=0.01):
        width = step * max(1, round(width / step))
        return low - step / 2 + width * np.arange(np.ceil((high - low + step) / width - 1e-6) + 1)
    return np.linspace(low, high, count + 1)


def histogram(
    replicates: Array,
    edges: Array,
    steps: Sequence[Row],
    x_title: str,
    *,
    truth: float | None = None,
    height: int = theme.HEIGHT,
) -> go.Figure:
    """The replicates under their normal curve, and above them the ``steps`` to the interval.

    The first step is the middle of the replicates, and the last the interval itself.
    """
    first, last = steps[0], steps[-1]
    counts, width = np.histogram(replicates, edges)[0], edges[1] - edges[0]
    centres, top = edges[:-1] + width / 2, float(counts.max())
    middle = (edges[1:] > first.low) & (edges[:-1] <= first.high)
    shades = [theme.translucent(last.style.colour, 0.6 if inside else 0.25) for inside in middle]
    hover = "%{y:,} resamples near %{x}<extra></extra>"
    traces = [
        marks.bars(
            centres, counts, "Resamples", shades, width=0.92 * width, showlegend=False, hovertemplate=hover
        )
    ]
    traces[0]["marker"]["line"] = {"width": 0}
    if len(counts) > 1:
        x = np.linspace(edges[0], edges[-1], 81)
        bell = len(replicates) * width * marks.normal_density(x, replicates.mean(), replicates.std())
        traces.append(marks.curve(x, bell, "Normal curve", theme.INK, 1.5, hoverinfo="skip"))
        top = max(top, bell.max())
    rung = top * _RUNGS[len(steps)]
    heights = 1.06 * top + rung * np.arange(len(steps))
    known = [edges[0], edges[-1], *(limit for step in steps for limit in (step.low, step.high))]
    traces += [_step(step, y, known, final=step is last) for step, y in zip(steps, heights, strict=True)]
    drawn = [step.closed(known) for step in steps]
    if truth is not None:
        # The line stops under the steps, where it would cross their numbers, and ends as a star on the last.
        star = theme.TRUTH.marker() | {"size": [0, 0, 0, 14], "opacity": 1}
        places = [truth, truth, None, truth], [0, top, None, heights[-1]]
        style: marks.Part = {"mode": "lines+markers", "marker": star, "hoverinfo": "skip"}
        traces.append(marks.curve(*places, "Truth", line=theme.TRUTH.line(2.5), **style))
    limits = [limit for step in drawn for limit in (step.low, step.high)]
    seen = [edges[0], edges[-1], *limits, last.estimate if truth is None else truth]
    room = 0.13 * (max(seen) - min(seen))
    span = [min(*seen, min(limits) - room), max(*seen, max(limits) + room)]
    return marks.figure(
        traces,
        x_title,
        "Resamples",
        height=height,
        shapes=_guides(steps, heights),
        annotations=[_label(step, y, final=step is last) for step, y in zip(steps, heights, strict=True)],
        hovermode="x",  # a low bar is as easy to click as a high one
        xaxis={"range": span, "separatethousands": True},
        yaxis={"range": [0, heights[-1] + 0.8 * rung], "showticklabels": False, "showgrid": False},
    )


def _step(step: Row, y: float, known: Sequence[float], *, final: bool) -> marks.Part:
    _, low, high = sentences.rounded(step.estimate, step.low, step.high)
    style = step.style if final else replace(step.style, colour=theme.MUTED)
    texts = [f"<b>{low}</b>", f"<b>{high}</b>"] if final else [low, high]
    trace = replace(step, style=style).bar(y, known, texts, showlegend=False, hoverinfo="skip")
    trace["line"]["width"] = 4 if final else 2
    trace["marker"] |= {"size": [12, 11 if final else 0, 12], "opacity": 1}
    return trace


def _label(step: Row, y: float, *, final: bool) -> marks.Part:
    """In the middle of the chart, where the longest fits."""
    text = f"<b>{step.label}</b>" if final else step.label
    place = {"x": 0.5, "xref": "paper", "y": y, "yanchor": "bottom", "yshift": 9, "borderpad": 0}
    return {"text": text, "showarrow": False, "bgcolor": theme.PAPER, **place}


def _guides(steps: Sequence[Row], heights: Array) -> list[marks.Part]:
    """From the axis up to the first step, and from each step's limits to the next one's."""
    line = {"color": theme.MUTED, "width": 1, "dash": "dot"}
    ys = [0, *heights]
    return [
        {"type": "line", "x0": x0, "x1": x1, "y0": y0, "y1": y1, "line": line, "layer": "below"}
        for below, above, y0, y1 in zip([steps[0], *steps], steps, ys, ys[1:], strict=False)
        for x0, x1 in ((below.low, above.low), (below.high, above.high))
        if np.isfinite([x0, x1]).all()
    ]


def calibration_curve(calibration: Calibration, level: float, *, height: int = theme.HEIGHT) -> go.Figure:
    """How often an interval covers against the level that it claims (Bühlmann 2002, Figure 10)."""
    first = min(0.5, level - 0.1, calibration.level - 0.1)
    shown, needed = calibration.nominal >= first, calibration.level
    reached, bottom = min(level, calibration.actual[-1]), min(first, calibration.actual[shown].min())
    found = calibration.nominal[shown], calibration.actual[shown]
    hover = "Claims %{x:.1%}, covers %{y:.1%}<extra></extra>"
    corner = [first, needed, needed], [reached, reached, bottom]
    used = f"Level used: {sentences.percent(needed, 1)}"
    diamond = {"mode": "lines+markers", "marker": {"symbol": "diamond", "size": [0, 14, 0], "opacity": 1}}
    traces = [
        marks.curve(*found, "Found by the double bootstrap", width=3, hovertemplate=hover),
        marks.curve([first, 1], [first, 1], "As claimed", theme.MUTED, 2, "dot"),
        marks.curve(*corner, used, theme.ACCENT, 2, "dash", cliponaxis=False, hoverinfo="skip") | diamond,
    ]
    x_axis, y_axis = ({"tickformat": ".0%", "range": [start, 1.01]} for start in (first, bottom))
    titles = "Level that the interval claims", "How often it covers"
    return marks.figure(traces, *titles, height=height, xaxis=x_axis, yaxis=y_axis)
