"""Our version of each figure."""

from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from tsboot_core.studies.papers import plots
from tsboot_ui.presentation import theme

_STYLES = {
    plots.OURS: theme.nth_style(0),
    plots.PAPER: theme.Style(theme.CONTRAST, "dash", "diamond-open"),
    plots.TRUTH: theme.TRUTH,
}
_PANELS_IN_A_ROW = 3
_MOST_MARKERS = 12
_SIDE_STEP = 0.09


def draw(plot: plots.Plot, height: int = 340) -> go.Figure:
    if isinstance(plot, plots.PlotSet):
        return _panels(plot, height)
    figure = theme.new_figure(plot.x_title, plot.y_title, height=height)
    if isinstance(plot, plots.Curves):
        _add_lines(figure, plot.lines, set())
        figure.update_layout(showlegend=len(plot.lines) > 1)
    elif isinstance(plot, plots.Histogram):
        _add_bars(figure, plot)
    elif isinstance(plot, plots.Boxes):
        _add_boxes(figure, plot)
    return figure


def _style(style: plots.Style) -> theme.Style:
    return (
        theme.nth_style(style) if isinstance(style, int) else _STYLES.get(style) or theme.scheme_style(style)
    )


def _panels(plot: plots.PlotSet, height: int) -> go.Figure:
    columns = min(len(plot.panels), _PANELS_IN_A_ROW)
    rows = -(-len(plot.panels) // columns)
    figure = make_subplots(
        rows,
        columns,
        subplot_titles=list(plot.panels),
        shared_yaxes="all" if plot.same_scale else False,
        horizontal_spacing=0.04 if plot.same_scale else 0.07,
        vertical_spacing=0.16,
    )
    named: set[str] = set()
    for position, lines in enumerate(plot.panels.values()):
        _add_lines(figure, lines, named, row=position // columns + 1, col=position % columns + 1)
    # Room for the legend above the panels' headings.
    legend = {"y": 1, "yref": "container", "yanchor": "top"}
    figure.update_layout(template={}, height=height + 220 * (rows - 1), legend=legend, margin={"t": 64})
    figure.update_annotations(font={"size": 14, "color": theme.INK})
    figure.update_xaxes(title_text=plot.x_title, row=rows, col=(columns + 1) // 2)
    return figure.update_yaxes(title_text=plot.y_title, col=1)


def _add_lines(figure: go.Figure, lines: tuple[plots.Line, ...], named: set[str], **panel: int) -> None:
    """``named`` holds the names that the legend already has."""
    by_name = lines[0].x.dtype.kind == "U"
    for position, line in enumerate(lines):
        style, x = _style(line.style), line.x
        if by_name:
            x = _side_by_side(line, position)
        common: dict[str, Any] = {"x": x, "legendgroup": line.name, **panel}
        if line.low is not None:
            edge = {"mode": "lines", "line_width": 0, "showlegend": False, "hoverinfo": "skip", **common}
            fill = theme.translucent(style.colour)
            figure.add_scatter(y=line.low, name=f"{line.name} (low)", **edge)
            figure.add_scatter(
                y=line.high, name=f"{line.name} (high)", fill="tonexty", fillcolor=fill, **edge
            )
        marked = 3 < len(x) <= _MOST_MARKERS or line.error is not None
        figure.add_scatter(
            y=line.y,
            name=line.name,
            mode="markers"
            if not line.joined
            else "lines+markers"
            if marked and line.style != plots.TRUTH
            else "lines",
            line=style.line(2),
            marker=style.marker(8 if line.joined else 11) | {"line": {"width": 2 * ("open" in style.symbol)}},
            error_y=None
            if line.error is None
            else {"array": line.error, "color": style.colour, "thickness": 1.5},
            showlegend=line.name not in named and line.in_legend,
            hovertemplate="%{y:,.4~r}" if by_name else "%{x:.4~r}: %{y:,.4~r}",
            **common,
        )
        named.add(line.name)
    if by_name:
        names = lines[0].x
        figure.update_xaxes(
            tickvals=np.arange(len(names)), ticktext=names, range=[-0.5, len(names) - 0.5], **panel
        )


def _side_by_side(line: plots.Line, position: int) -> np.ndarray:
    """Places on an axis of names: points step aside for each other, and a line spans the axis."""
    count = len(line.x)
    return (
        np.linspace(-0.5, count - 0.5, count)
        if line.joined
        else np.arange(count) + _SIDE_STEP * (2 * position - 1)
    )


def _add_bars(figure: go.Figure, plot: plots.Histogram) -> None:
    edges = plot.edges
    counts, _ = np.histogram(np.clip(plot.values, edges[0], edges[-1]), edges)
    colour = theme.MUTED if plot.style == plots.TRUTH else _style(plot.style).colour
    figure.add_bar(x=(edges[1:] + edges[:-1]) / 2, y=counts, name=plot.y_title, marker_color=colour)
    figure.update_layout(bargap=0.06, xaxis_range=[edges[0], edges[-1]])


def _add_boxes(figure: go.Figure, plot: plots.Boxes) -> None:
    for group in plot.groups:
        colour = _style(group.style).colour
        figure.add_box(y=group.values, name=group.name, marker={"color": colour, "size": 4}, showlegend=False)
    figure.add_hline(plot.target, line=theme.TRUTH.line(2), opacity=1)
    figure.add_annotation(
        text="Truth", x=1, xref="paper", xanchor="left", y=np.log10(plot.target), showarrow=False
    )
    # On a log scale, half the truth looks as wrong as twice the truth.
    ticks = [0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 20]
    if all(group.values.min() > 0.4 and group.values.max() < 2.5 for group in plot.groups):
        ticks = [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5, 2]
    figure.update_layout(yaxis={"type": "log", "tickvals": ticks}, margin={"r": 56})
