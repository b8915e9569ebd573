"""A forest plot for any number of series."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsboot_ui.presentation import escaping, marks, sentences, theme

MOST_ROWS = 20  # that fit one screen; more stand side by side
MOST_NAMED = 60
_LONGEST_NAME = 28


def forest(rows: pd.DataFrame, title: str, *, upright: bool = False) -> go.Figure:
    """``rows`` are those of ``ManySeries.to_frame``, in the order and the units in which to draw them."""
    count = len(rows)
    rows = rows.assign(place=np.arange(count))
    weight = 1.0 if count <= 8 else 0.7 if count <= MOST_NAMED or not upright else 0.35
    sets = {"": (rows, theme.nth_style(0))}
    if "among_best" in rows:
        kept = rows.among_best.to_numpy(bool)
        sets = {
            "Could be the best": (rows[kept], theme.nth_style(0)),
            "Ruled out": (rows[~kept], theme.Style(theme.MUTED, "solid", "square")),
        }
    traces = [
        trace
        for name, (part, style) in sets.items()
        if len(part)
        for trace in _set(part, name, style, weight)
    ]
    named = rows if count <= MOST_NAMED or not upright else rows.iloc[:0]
    names = {
        "tickvals": named.place.tolist(),
        "ticktext": [escaping.plotly(_short(name)) for name in named.index],
        "showgrid": False,
        "fixedrange": not upright,
    }
    values = {"showgrid": True, "separatethousands": True, "zeroline": True}
    if not upright:
        names["range"] = [count - 0.4, -0.6]
        height = 110 + (60 if count < 4 else 34 if count <= 8 else 20) * count
        return marks.figure(traces, title, "", height=height, xaxis=values, yaxis=names)
    for trace in traces:
        trace["x"], trace["y"] = trace["y"], trace["x"]
    names |= {
        "range": [-0.8, count - 0.2],
        "tickangle": -45 if count <= 40 else -90,
        "tickfont": {"size": 12},
    }
    x_title = "" if len(named) else f"{count:,} series: point at one for its name"
    return marks.figure(traces, x_title, "", height=420, xaxis=names, yaxis=values | marks.value_axis(title))


def _set(rows: pd.DataFrame, name: str, style: theme.Style, weight: float) -> list[marks.Part]:
    def bars(low: str, high: str, width: float, colour: str) -> marks.Part:
        ends = np.column_stack([rows[low], rows[high], np.full(len(rows), np.nan)]).ravel()
        line = {"color": colour, "width": width}
        hidden = {"showlegend": False, "hoverinfo": "skip", "legendgroup": name}
        return marks.curve(ends, np.repeat(rows.place.to_numpy(), 3), name, line, **hidden)

    hints = [
        "{}<br>{} ({} to {})".format(escaping.plotly(label), *sentences.rounded(*numbers))
        for label, numbers in zip(rows.index, rows[["estimate", "low", "high"]].to_numpy(), strict=True)
    ]
    return [
        bars("low_alone", "high_alone", 12 * weight, theme.translucent(style.colour, 0.35)),
        bars("low", "high", max(2.5 * weight, 1), style.colour),
        marks.points(
            rows.estimate.to_numpy(),
            rows.place.to_numpy(),
            name or "Estimate",
            style.marker(13 * weight),
            hovertext=hints,
            hoverinfo="text",
            showlegend=bool(name),
            legendgroup=name,
        ),
    ]


def _short(name: str) -> str:
    """Long names often differ only at the end."""
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"
