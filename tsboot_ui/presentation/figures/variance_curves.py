"""What the block length does to the standard error (Politis 1991), and how wrong that is likely to be."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Selection, VarianceCurve
from tsboot_core.block_length import ErrorCurve
from tsboot_ui.model import catalog
from tsboot_ui.presentation import marks, theme

CURVE_LABELS = {
    "jackknife": "Block jackknife",
    "moving": "Moving blocks",
    "circular": "Circular blocks",
    "nonoverlapping": "Non-overlapping blocks",
    "stationary": "Stationary bootstrap",
}
_Y_TITLES = {False: "Standard error", True: "Variance × n"}

_SYMBOLS = ("diamond", "square", "triangle-up", "triangle-down", "hourglass", "cross", "star")
_ROW_HEIGHT = 19


def by_length(
    curves: Sequence[VarianceCurve],
    x_title: str = "Block length",
    *,
    selections: Sequence[Selection] = (),
    length: int | None = None,
    plateau: tuple[int, int] | None = None,
    truth: float | None = None,
    as_variance: bool = False,
) -> go.Figure:
    """Politis's Figure 3. Selectors are marked on the first curve, and named under it."""
    first, height = curves[0], 320
    last = float(first.block_lengths[-1])
    traces = [_curve(curve, curve.block_lengths, "Length %{x}", as_variance) for curve in curves]
    if truth is not None:
        traces.append(_truth([1, last], truth, first.n, as_variance))
    layout: marks.Part = {
        "xaxis": {"range": [0, 1.02 * last], **marks.whole_ticks(last)},
        "yaxis": {"rangemode": "tozero"},
        "showlegend": True,
        "hovermode": "closest",
        "hoverdistance": 60,
        "shapes": [],
    }
    if selections:
        rows = _ROW_HEIGHT * len(selections)
        height += rows
        share = rows / (height - 90)
        traces += _selector_marks(
            sorted(selections, key=lambda selection: selection.length), first, as_variance
        )
        layout["xaxis"]["anchor"] = "y2"
        strip = {"type": "rect", "xref": "paper", "yref": "paper", "x0": 0, "x1": 1, "y0": 0, "y1": share}
        layout["shapes"].append(
            strip | {"fillcolor": theme.translucent(theme.MUTED, 0.1), "line": {"width": 0}}
        )
        layout["yaxis"]["domain"] = [share + 0.03, 1]
        layout["yaxis2"] = {
            "domain": [0, share],
            "range": [len(selections) - 0.4, -0.6],
            "tickvals": [(len(selections) - 1) / 2],
            "ticktext": ["The rules<br>choose"],
            "showgrid": False,
            "fixedrange": True,
        }
    bottom = layout["yaxis"].get("domain", [0])[0]
    if plateau:
        level = {"type": "rect", "yref": "paper", "x0": plateau[0], "x1": plateau[1], "y0": bottom, "y1": 1}
        level |= {"fillcolor": theme.translucent(theme.PRIMARY, 0.1), "line": {"width": 0}, "layer": "below"}
        layout["shapes"].append(level | {"label": {"text": "Level", "textposition": "bottom center"}})
    if length is not None:
        traces.append(
            _in_use(
                length, np.interp(length, first.block_lengths, _heights(first, as_variance)), f"{length:,}"
            )
        )
        layout["shapes"].append(marks.upright(length, theme.CONTRAST, 2) | {"layer": "below", "y0": bottom})
    return marks.figure(traces, x_title, _Y_TITLES[as_variance], height=height, **layout)


def by_probability(
    curve: VarianceCurve, *, truth: float | None = None, as_variance: bool = False
) -> go.Figure:
    """Politis's Figure 8: the stationary bootstrap against p, the chance that a block ends at each value."""
    p = 1 / curve.block_lengths
    traces = [_curve(curve, p, "p = %{x:.3~r}, mean length %{customdata:.3~r}", as_variance)]
    traces[0]["line"]["dash"] = "solid"
    if truth is not None:
        traces.append(_truth([0, p.max()], truth, curve.n, as_variance))
    x_title, y_axis = "Chance that a block ends, after each value", {"rangemode": "tozero"}
    return marks.figure(
        traces, x_title, _Y_TITLES[as_variance], height=300, yaxis=y_axis, hoverdistance=60, showlegend=True
    )


def trade_off(errors: ErrorCurve, x_title: str = "Block length") -> go.Figure:
    """How far off each length is on average, and the scatter round that. It has the main curve's shape."""
    lengths, bias, noise = errors.block_lengths, errors.expected - 1, np.sqrt(errors.variance)
    best, hover = lengths == errors.best_length, "Length %{x}: %{y:+.0%}<extra></extra>"
    traces = [
        marks.area(lengths, bias - noise, bias + noise, "Usual scatter", theme.ACCENT),
        marks.reference(lengths[[0, -1]], 0, "Just right", showlegend=False),
        marks.curve(lengths, bias, "On average", theme.ACCENT, hovertemplate=hover)
        | _clickable(theme.ACCENT),
        marks.points(lengths[best], bias[best], "Least error", theme.INK, 13, "diamond"),
    ]
    y_axis = {"tickformat": ".0%"}
    return marks.figure(traces, x_title, "Too small or too large", height=300, yaxis=y_axis, hoverdistance=60)


def _heights(curve: VarianceCurve, as_variance: bool) -> np.ndarray:
    return curve.variances if as_variance else curve.standard_errors


def _truth(ends: list[float], variance: float, n: int, as_variance: bool) -> marks.Part:
    """``variance`` is that of √n × the statistic."""
    if as_variance:
        return marks.reference(ends, variance, "True variance")
    return marks.reference(ends, np.sqrt(variance / n), "True standard error")


def _clickable(colour: str, size: float = 3) -> marks.Part:
    """Only markers can be clicked, and a click must not dim the rest."""
    marker = {"color": colour, "symbol": "circle", "size": size}
    return {"mode": "lines+markers", "marker": marker, "unselected": {"marker": {"opacity": 1}}}


def _curve(curve: VarianceCurve, x: np.ndarray, where: str, as_variance: bool) -> marks.Part:
    style = theme.scheme_style(curve.kind)
    trace = marks.curve(x, _heights(curve, as_variance), CURVE_LABELS[curve.kind], line=style.line())
    dots = _clickable(style.colour, 5 if len(x) <= 60 and curve.kind == "jackknife" else 2)
    hover = f"{where}<br>{_Y_TITLES[as_variance]} %{{y:,.3~r}}<extra></extra>"
    return trace | dots | {"customdata": curve.block_lengths, "hovertemplate": hover}


def _in_use(x: float, y: float, text: str) -> marks.Part:
    marker = {"color": theme.CONTRAST, "symbol": "circle-open", "size": 19, "line": {"width": 3}}
    steady: marks.Part = {"unselected": {"marker": {"opacity": 1}}, "cliponaxis": False, "hoverinfo": "skip"}
    return marks.points([x], [y], f"Blocks of {text}", marker=marker, **steady)


def _selector_marks(
    selections: Sequence[Selection], curve: VarianceCurve, as_variance: bool
) -> list[marks.Part]:
    lengths = [selection.length for selection in selections]
    symbols = [_SYMBOLS[list(catalog.SELECTORS).index(s.selector) % len(_SYMBOLS)] for s in selections]
    names = [
        f"  {catalog.SELECTORS[s.selector].label}: {s.length:,}{' (its cap)' if s.warnings else ''}  "
        for s in selections
    ]
    common: marks.Part = {
        "text": names,
        "hovertemplate": "%{text}<extra></extra>",
        "showlegend": False,
        "cliponaxis": False,
        "unselected": {"marker": {"opacity": 1}, "textfont": {"color": theme.INK}},
    }
    sides = [
        "middle left" if length > 0.65 * curve.block_lengths[-1] else "middle right" for length in lengths
    ]
    heights, rows = (
        np.interp(lengths, curve.block_lengths, _heights(curve, as_variance)),
        list(range(len(lengths))),
    )
    on_curve = marks.points(lengths, heights, "Rules", theme.INK, 10, symbols, **common)
    return [on_curve, on_curve | {"y": rows, "yaxis": "y2", "mode": "markers+text", "textposition": sides}]
