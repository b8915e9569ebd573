"""The resampled values of a statistic with its interval, and the double bootstrap's calibration."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core import BootstrapResult
from tsboot_core.inference import Calibration
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, sentences, theme

_ROOT_2_PI = np.sqrt(2 * np.pi)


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
    result: BootstrapResult,
    x_title: str,
    *,
    truth: float | None = None,
    style: theme.Style | None = None,
    height: int = theme.HEIGHT,
) -> go.Figure:
    """The replicates under the normal curve of the same mean and spread, with the interval above them."""
    values = result.replicates[np.isfinite(result.replicates)]
    edges, style = bin_edges(values), style or theme.scheme_style(result.scheme)
    counts, width = np.histogram(values, edges)[0], edges[1] - edges[0]
    top = float(counts.max())
    traces: list[marks.Part] = [
        {
            "type": "bar",
            "x": edges[:-1] + width / 2,
            "y": counts,
            "width": 0.92 * width,
            "name": "Resamples",
            "marker": {"color": theme.translucent(style.colour, 0.55), "line": {"width": 0}},
            "hovertemplate": "%{y:,} resamples near %{x}<extra></extra>",
        }
    ]
    if len(counts) > 1:
        spread, x = values.std(), np.linspace(edges[0], edges[-1], 81)
        bell = (
            len(values) * width * np.exp(-(((x - values.mean()) / spread) ** 2) / 2) / (spread * _ROOT_2_PI)
        )
        line = {"color": theme.INK, "width": 1.5}
        traces.append(marks.curve(x, bell, "Normal curve", line, hoverinfo="skip"))
        top = max(top, bell.max())
    if truth is not None:
        traces.append(marks.curve([truth] * 2, [0, 1.12 * top], "Truth", theme.TRUTH.line(2.5)))
    traces.append(_interval(result, 1.12 * top, style))
    marked = [result.low, result.estimate, result.high]
    seen = [edges[0], edges[-1], *marked, result.estimate if truth is None else truth]
    left, right = min(seen), max(seen)
    room = 0.13 * (right - left)
    drop, line = {"type": "line", "y0": 0, "y1": 1.12 * top}, {"color": style.colour, "width": 1.5}
    drops = [
        drop | {"x0": x, "x1": x, "line": line | {"dash": dash}}
        for x, dash in zip(marked, ("dash", "solid", "dash"), strict=True)
    ]
    return marks.figure(
        traces,
        x_title,
        "Resamples",
        height=height,
        shapes=drops,
        xaxis={
            "range": [min(left, result.low - room), max(right, result.high + room)],
            "separatethousands": True,
        },
        yaxis={"range": [0, 1.3 * top]},
    )


def _interval(result: BootstrapResult, y: float, style: theme.Style) -> marks.Part:
    estimate, low, high = sentences.rounded(result.estimate, result.low, result.high)
    return marks.curve(
        [result.low, result.estimate, result.high],
        [y] * 3,
        f"Estimate and {sentences.percent(result.confidence_level)} interval",
        {"color": style.colour, "width": 4},
        mode="lines+markers+text",
        marker={
            "color": style.colour,
            "symbol": ["line-ns-open", style.symbol, "line-ns-open"],
            "size": 14,
            "line": {"width": [3, 1, 3], "color": style.colour},
        },
        text=[f"{low} ", f"<b>{estimate}</b>", f" {high}"],
        textposition=["middle left", "top center", "middle right"],
        cliponaxis=False,
        hoverinfo="skip",
    )


def calibration_curve(calibration: Calibration, level: float, *, height: int = theme.HEIGHT) -> go.Figure:
    """How often an interval covers against the level that it claims (Bühlmann 2002, Figure 10)."""
    first = min(0.5, level - 0.1, calibration.level - 0.1)
    shown, needed = calibration.nominal >= first, calibration.level
    traces = [
        marks.curve(
            calibration.nominal[shown],
            calibration.actual[shown],
            "Found by the double bootstrap",
            {"color": theme.PRIMARY, "width": 3},
            hovertemplate="Claims %{x:.1%}, covers %{y:.1%}<extra></extra>",
        ),
        marks.curve([first, 1], [first, 1], "As claimed", {"color": theme.MUTED, "dash": "dot", "width": 2}),
    ]
    reached = min(level, calibration.actual[-1])
    bottom = min(first, calibration.actual[shown].min())
    traces.append(
        marks.curve(
            [first, needed, needed],
            [reached, reached, bottom],
            f"Level used: {sentences.percent(needed, 1)}",
            {"color": theme.ACCENT, "dash": "dash", "width": 2},
            mode="lines+markers",
            marker={"symbol": "diamond", "size": [0, 14, 0], "opacity": 1},
            cliponaxis=False,
            hoverinfo="skip",
        )
    )
    x_axis, y_axis = ({"tickformat": ".0%", "range": [start, 1.01]} for start in (first, bottom))
    return marks.figure(
        traces,
        "Level that the interval claims",
        "How often it covers",
        height=height,
        xaxis=x_axis,
        yaxis=y_axis,
    )
