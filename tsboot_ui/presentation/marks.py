"""Small parts that many figures share. They are plain dictionaries, which Plotly takes fastest."""

import textwrap
from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core.types import Array
from tsboot_ui.presentation import escaping, sentences, theme

Part = dict[str, Any]

MOST_STEMS = 120


def curve(x: Any, y: Any, name: str, line: Part, **more: Any) -> Part:
    return {"type": "scatter", "x": x, "y": y, "name": name, "mode": "lines", "line": line, **more}


def points(x: Any, y: Any, name: str, marker: Part, **more: Any) -> Part:
    return {"type": "scatter", "x": x, "y": y, "name": name, "mode": "markers", "marker": marker, **more}


def stems(lags: Array, values: Array, name: str, colour: str = theme.PRIMARY, **more: Any) -> list[Part]:
    """Dots on stalks, or one line when there are too many to tell apart."""
    more.setdefault("hovertemplate", "Lag %{x}: %{y:.3f}<extra></extra>")
    if len(lags) > MOST_STEMS:
        return [curve(lags, values, name, {"color": colour, "width": 2}, **more)]
    stalks = np.column_stack([np.zeros(len(lags)), values, np.full(len(lags), np.nan)]).ravel()
    line = {"color": theme.translucent(colour, 0.55), "width": 2 if len(lags) <= 60 else 1}
    return [
        curve(np.repeat(lags, 3), stalks, name, line, showlegend=False, hoverinfo="skip"),
        points(lags, values, name, {"color": colour, "size": 8 if len(lags) <= 60 else 5}, **more),
    ]


def area(x: Any, low: Any, high: Any, name: str, colour: str, opacity: float = 0.2, **more: Any) -> Part:
    x = np.asarray(x)
    outline = np.r_[np.broadcast_to(high, x.shape), np.broadcast_to(low, x.shape)[::-1]]
    fill = {"fill": "toself", "fillcolor": theme.translucent(colour, opacity), "hoverinfo": "skip"}
    return curve(np.r_[x, x[::-1]], outline, name, {"width": 0}, **fill, **more)


def limits(first: float, last: float, half_width: float, name: str, **more: Any) -> Part:
    """A pair of dashed lines at ±``half_width``."""
    x, y = [first, last, None, first, last], [half_width, half_width, None, -half_width, -half_width]
    line = {"color": theme.CONTRAST, "dash": "dash", "width": 1.5}
    return curve(x, y, name, line, hoverinfo="skip", **more)


def upright(x: float, line: Part) -> Part:
    """A line from the bottom of the plot to its top, as a layout shape."""
    return {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper", "line": line}


def heading(x: float, text: str, **more: Any) -> Part:
    """Words just above the plot, as a layout annotation."""
    return {"x": x, "y": 1, "yref": "paper", "yanchor": "bottom", "text": text, "showarrow": False, **more}


def normal_density(x: Array, mean: float, spread: float) -> Array:
    return np.exp(-(((x - mean) / spread) ** 2) / 2) / (spread * np.sqrt(2 * np.pi))


def cycle_hover(frequencies: Array) -> Part:
    """Trace settings that name the cycle at each of the ``frequencies``."""
    periods = 1 / np.where(frequencies > 0, frequencies, np.nan)
    text = "%{y:.3g} at a cycle of %{customdata:.3~r} steps<extra></extra>"
    return {"customdata": periods.astype(np.float32), "hovertemplate": text}


def whole_ticks(last: float) -> Part:
    """Axis settings that keep fractions off a short axis of lags or lengths."""
    return {"dtick": 1} if last <= 12 else {}


def value_axis(name: str, unit: str = "", width: int = 30) -> Part:
    """A y axis whose title takes two lines at most. The text beside the chart gives a longer name."""
    name = sentences.capital(name.partition(" ")[2]) if name.startswith(("the ", "this ")) else name
    lines = textwrap.wrap(name + (f" ({unit})" if unit else ""), width)
    if len(lines) > 2:
        lines = ["Value" + (f" ({unit})" if 0 < len(unit) < width - 8 else "")]
    return {"title": {"text": "<br>".join(map(escaping.plotly, lines))}}


def figure(
    traces: list[Part], x_title: str, y_title: str, *, height: int = theme.HEIGHT, **layout: Any
) -> go.Figure:
    """As ``theme.new_figure`` with traces and layout, but unvalidated, for charts that follow a slider."""
    layout = {"template": {}, "height": height, "legend": {"traceorder": "normal"}, **layout}
    for axis, title in (("xaxis", x_title), ("yaxis", y_title)):
        layout[axis] = {"title": {"text": escaping.plotly(title)}, **layout.get(axis, {})}
    return go.Figure({"data": traces, "layout": layout}, _validate=False)
