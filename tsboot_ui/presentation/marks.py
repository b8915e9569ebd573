"""Small parts that many figures share. They are plain dictionaries, which Plotly takes fastest."""

import textwrap
from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core.types import Array
from tsboot_ui.presentation import escaping, sentences, theme

Part = dict[str, Any]

MOST_STEMS = 120
# A click on one bar must not dim the rest.
CLICKABLE_BARS: Part = {"unselected": {"marker": {"opacity": 1}}, "hovertemplate": "%{x:.3~r}<extra></extra>"}


def curve(
    x: Any, y: Any, name: str, colour: str = theme.PRIMARY, width: float = 2.5, dash: str = "", **more: Any
) -> Part:
    """``more`` adds or replaces any of Plotly's settings, such as the whole ``line``."""
    line = {"color": colour, "width": width} | ({"dash": dash} if dash else {})
    return {"type": "scatter", "x": x, "y": y, "name": name, "mode": "lines", "line": line, **more}


def points(
    x: Any, y: Any, name: str, colour: str = theme.PRIMARY, size: float = 9, symbol: Any = "", **more: Any
) -> Part:
    marker = {"color": colour, "size": size} | ({"symbol": symbol} if symbol else {})
    return {"type": "scatter", "x": x, "y": y, "name": name, "mode": "markers", "marker": marker, **more}


def bars(x: Any, y: Any, name: str, colour: str | list[str], **more: Any) -> Part:
    return {"type": "bar", "x": x, "y": y, "name": name, "marker": {"color": colour}, **more}


def bundle(x: Any, y: Any, name: str, *style: Any, **more: Any) -> Part:
    """One curve for each row, all in one trace."""
    x, y = np.broadcast_arrays(x, y)
    x, y = np.hstack([x, x[:, -1:]]), np.hstack([y, np.full((len(y), 1), np.nan)])
    return curve(x.ravel(), y.ravel(), name, *style, hoverinfo="skip", **more)


def reference(ends: Any, value: float, name: str, width: float = 2, **more: Any) -> Part:
    """A level line in the style of the truth."""
    return curve(ends, [value, value], name, line=theme.TRUTH.line(width), **more)


def interval(x: list[float], y: float, name: str, style: theme.Style, texts: list[str], **more: Any) -> Part:
    """The low limit, the estimate and the high limit on one bar, with ``texts`` at its two ends."""
    trace = curve(x, [y] * 3, name, style.colour, 4, mode="lines+markers+text", cliponaxis=False)
    trace["marker"] = style.marker(14) | {
        "symbol": ["line-ns-open", style.symbol, "line-ns-open"],
        "line": {"width": [3, 1, 3], "color": style.colour},
    }
    places = ["middle left", "top center", "middle right"]
    return trace | {"text": [f"{texts[0]} ", "", f" {texts[1]}"], "textposition": places, **more}


def error_bars(estimate: Array, low: Array, high: Array, colour: str, thickness: float = 2.5) -> Part:
    """For a trace's ``error_x`` or ``error_y``."""
    arms = {"array": high - estimate, "arrayminus": estimate - low}
    return {"type": "data", **arms, "width": 0, "thickness": thickness, "color": colour}


def stems(lags: Array, values: Array, name: str) -> list[Part]:
    """Dots on stalks, or one line when there are too many to tell apart."""
    hover = "Lag %{x}: %{y:.3f}<extra></extra>"
    if len(lags) > MOST_STEMS:
        return [curve(lags, values, name, width=2, hovertemplate=hover)]
    stalks, pale = np.column_stack([np.zeros(len(lags)), values]), theme.translucent(theme.PRIMARY, 0.55)
    return [
        bundle(lags[:, None], stalks, name, pale, 2 if len(lags) <= 60 else 1, showlegend=False),
        points(lags, values, name, size=8 if len(lags) <= 60 else 5, hovertemplate=hover),
    ]


def area(x: Any, low: Any, high: Any, name: str, colour: str, opacity: float = 0.2, **more: Any) -> Part:
    x = np.asarray(x)
    outline = np.r_[np.broadcast_to(high, x.shape), np.broadcast_to(low, x.shape)[::-1]]
    fill: Part = {"fill": "toself", "fillcolor": theme.translucent(colour, opacity), "hoverinfo": "skip"}
    return curve(np.r_[x, x[::-1]], outline, name, line={"width": 0}, **fill, **more)


def limits(first: float, last: float, half_width: float, name: str, **more: Any) -> Part:
    """A pair of dashed lines at ±``half_width``."""
    x, y = [first, last, None, first, last], [half_width, half_width, None, -half_width, -half_width]
    return curve(x, y, name, theme.CONTRAST, 1.5, "dash", hoverinfo="skip", **more)


def upright(x: float, colour: str, width: float, dash: str = "solid") -> Part:
    """A line from the bottom of the plot to its top, as a layout shape."""
    line = {"color": colour, "width": width, "dash": dash}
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
    lines = textwrap.wrap(sentences.in_unit(name, unit), width)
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
