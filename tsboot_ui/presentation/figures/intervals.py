"""Intervals side by side, and a series with its interval."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_ui.presentation import escaping, sentences, theme, thinning


@dataclass(frozen=True)
class Row:
    """One line of a forest plot. The label is plain text."""

    label: str
    estimate: float
    low: float
    high: float
    style: theme.Style

    @classmethod
    def of(cls, label: str, result: Any, style: theme.Style | None = None) -> "Row":
        """From a bootstrap result, in its scheme's style unless another is given."""
        return cls(
            label, result.estimate, result.low, result.high, style or theme.scheme_style(result.scheme)
        )


def forest(
    rows: Sequence[Row], x_title: str, *, reference: float | None = None, reference_label: str = ""
) -> go.Figure:
    """Intervals one under another, each with its limits written at its ends."""
    figure = theme.new_figure(x_title, height=90 + (60 if len(rows) < 4 else 34) * len(rows))
    for position, row in enumerate(rows):
        estimate, low, high = sentences.rounded(row.estimate, row.low, row.high, reference)
        label = escaping.plotly(row.label)
        figure.add_scatter(
            x=[row.low, row.estimate, row.high],
            y=[position] * 3,
            name=label,
            mode="lines+markers+text",
            line={"color": row.style.colour, "width": 4},
            marker={
                "color": row.style.colour,
                "symbol": ["line-ns-open", row.style.symbol, "line-ns-open"],
                "size": 14,
                "line": {"width": [3, 1, 3], "color": row.style.colour},
            },
            text=[f"{low} ", "", f" {high}"],
            textposition=["middle left", "top center", "middle right"],
            cliponaxis=False,
            hovertemplate=f"{label}<br>{estimate} ({low} to {high})<extra></extra>",
        )
    marked = [value for row in rows for value in (row.low, row.estimate, row.high)]
    if reference is not None:
        marked.append(reference)
        figure.add_vline(
            reference,
            line=theme.TRUTH.line(1.5),
            annotation={"text": escaping.plotly(reference_label), "yanchor": "bottom", "xanchor": "center"},
            annotation_position="top",
        )
    margin = 0.2 * (max(marked) - min(marked)) or 1.0
    return figure.update_layout(
        showlegend=False,
        xaxis={
            "range": [min(marked) - margin, max(marked) + margin],
            "showgrid": True,
            "separatethousands": True,
        },
        yaxis={
            "range": [len(rows) - 0.4, -0.6],
            "tickvals": list(range(len(rows))),
            "ticktext": [escaping.plotly(row.label) for row in rows],
            "showgrid": False,
            "fixedrange": True,
        },
    )


def series_with_interval(series: Series, row: Row | None = None, *, height: int = 260) -> go.Figure:
    """The series over time; ``row`` adds a band, for a statistic on the data's own scale."""
    times, values = thinning.series_points(series)
    figure = theme.new_figure(sentences.time_title(series), series.name, height=height)
    figure.add_scatter(
        x=times,
        y=[escaping.plotly(value) for value in values] if series.is_categorical else values,
        name=escaping.plotly(series.name),
        mode="lines",
        line={
            "color": theme.MUTED if row else theme.PRIMARY,
            "width": 1.5,
            "shape": "hv" if series.is_categorical else "linear",
        },
        showlegend=False,
    )
    if series.is_categorical:
        figure.update_yaxes(type="category")
    figure.update_yaxes(separatethousands=True)
    if row is not None:
        first, last = times[0], times[-1]
        figure.add_scatter(
            x=[first, last, last, first],
            y=[row.low, row.low, row.high, row.high],
            name="Its confidence interval",
            mode="none",
            fill="toself",
            fillcolor=theme.translucent(row.style.colour, 0.32),
            hoverinfo="skip",
            legendrank=2,
        )
        figure.add_scatter(
            x=[first, last],
            y=[row.estimate] * 2,
            name=escaping.plotly(row.label),
            mode="lines",
            line={"color": row.style.colour, "width": 2.5},
            legendrank=1,
        )
        figure.update_layout(legend_traceorder="normal")
    return figure
