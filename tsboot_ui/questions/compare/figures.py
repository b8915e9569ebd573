"""A forest plot for any number of series, and the χ² fit (Peifer and others 2005, Figures 2 and 3)."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsboot_core.questions.groups import ChiSquareFit
from tsboot_ui.presentation import escaping, marks, sentences, theme, thinning

MOST_ROWS = 20  # that fit one screen; more stand side by side
MOST_NAMED = 60
_LONGEST_NAME = 28
_WORTH_LOGS = 1000


def forest(rows: pd.DataFrame, title: str, *, upright: bool = False) -> go.Figure:
    """``rows`` are those of ``ManySeries.to_frame``, in the order and the units in which to draw them."""
    count = len(rows)
    rows = rows.assign(place=np.arange(count))
    values, window = _value_axis(rows)
    weight = 1.0 if count <= 8 else 0.7 if count <= MOST_NAMED or not upright else 0.35
    sets = {"": (rows, theme.nth_style(0))}
    if "group" in rows:
        groups = enumerate(rows.groupby("group", sort=False))
        sets = {escaping.plotly(group): (part, theme.nth_style(place)) for place, (group, part) in groups}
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
        for trace in _set(part, name, style, weight, window, upright)
    ]
    named = rows if count <= MOST_NAMED or not upright else rows.iloc[:0]
    names = {
        "tickvals": named.place.tolist(),
        "ticktext": [escaping.plotly(_short(name)) for name in named.index],
        "showgrid": False,
        "fixedrange": not upright,
    }
    legend = {"traceorder": "normal", "itemsizing": "constant"}
    if not upright:
        names["range"] = [count - 0.4, -0.6]
        height = 110 + (60 if count < 4 else 34 if count <= 8 else 20) * count
        return marks.figure(traces, title, "", height=height, xaxis=values, yaxis=names, legend=legend)
    for trace in traces:
        trace["x"], trace["y"] = trace["y"], trace["x"]
    names |= {
        "range": [-0.8, count - 0.2],
        "tickangle": -45 if count <= 40 else -90,
        "tickfont": {"size": 12},
    }
    x_title = "" if len(named) else f"{count:,} series: point at one for its name"
    return marks.figure(
        traces, x_title, "", height=420, xaxis=names, yaxis=values | marks.value_axis(title), legend=legend
    )


def cuts_a_line(rows: pd.DataFrame) -> bool:
    low, high = _value_axis(rows)[1]
    return bool(rows.low.min() < low or rows.high.max() > high)


def _value_axis(rows: pd.DataFrame) -> tuple[marks.Part, tuple[float, float]]:
    """The axis, and where lines are cut: one vast interval or value must not flatten all the others."""
    axis: marks.Part = {"showgrid": True, "separatethousands": True, "zeroline": True}
    lowest, highest = rows.estimate.min(), rows.estimate.max()
    if highest > _WORTH_LOGS * lowest > 0:
        window = lowest / 3, highest * 3
        return axis | {
            "type": "log",
            "dtick": 1,
            "tickformat": ",.12~g",
            "range": np.log10(window) + np.array([-0.1, 0.1]),
        }, window
    widths = rows.high - rows.low
    widths = widths.where(
        np.isfinite(widths), np.minimum(rows.high - rows.estimate, rows.estimate - rows.low)
    )
    margin = max(1.5 * widths.median(), (highest - lowest) / 2)
    window = max(rows.low.min(), lowest - margin), min(rows.high.max(), highest + margin)
    room = 0.03 * (window[1] - window[0]) or 1.0
    return axis | {"range": [window[0] - room, window[1] + room]}, window


def _set(
    rows: pd.DataFrame,
    name: str,
    style: theme.Style,
    weight: float,
    window: tuple[float, float],
    upright: bool,
) -> list[marks.Part]:
    hidden: marks.Part = {"showlegend": False, "hoverinfo": "skip", "legendgroup": name}

    def arrows(cut: pd.Series, end: float, symbol: str) -> marks.Part:
        x, y = np.full(cut.sum(), end), rows.place[cut].to_numpy()
        return marks.points(x, y, name, style.colour, 6 + 6 * weight, f"triangle-{symbol}", **hidden)

    def bars(low: str, high: str, width: float, colour: str) -> marks.Part:
        ends = np.column_stack([rows[low], rows[high], np.full(len(rows), np.nan)]).clip(*window).ravel()
        return marks.curve(ends, np.repeat(rows.place.to_numpy(), 3), name, colour, width, **hidden)

    hints = [
        "{}<br>{} ({} to {})".format(escaping.plotly(label), *sentences.rounded(*numbers))
        for label, numbers in zip(rows.index, rows[["estimate", "low", "high"]].to_numpy(), strict=True)
    ]
    return [
        bars("low_alone", "high_alone", 12 * weight, theme.translucent(style.colour, 0.35)),
        bars("low", "high", max(2.5 * weight, 1), style.colour),
        arrows(rows.low < window[0], window[0], "down" if upright else "left"),
        arrows(rows.high > window[1], window[1], "up" if upright else "right"),
        marks.points(
            rows.estimate.to_numpy(),
            rows.place.to_numpy(),
            name or "Estimate",
            marker=style.marker(max(13 * weight, 5)),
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


def chi_square(fit: ChiSquareFit) -> go.Figure:
    kept = thinning.even_positions(len(fit.ratios), 500)
    ratios, shares = fit.ratios[kept], (kept + 1) / len(fit.ratios)
    grid = np.linspace(ratios[0], ratios[-1], 200)
    traces = [
        marks.curve(ratios, shares, "Resamples", line={"color": theme.PRIMARY, "width": 3, "shape": "hv"}),
        marks.curve(grid, fit.cdf(grid), "Fitted χ²", theme.CONTRAST, dash="dash"),
    ]
    titles = "Resampled variance ÷ its mean", "Share at or below"
    return marks.figure(traces, *titles, height=300, yaxis={"tickformat": ".0%"})
