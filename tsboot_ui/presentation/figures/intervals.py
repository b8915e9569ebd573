"""Intervals side by side, and a series with its interval."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_ui.presentation import escaping, marks, sentences, theme, thinning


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

    def closed(self, seen: Sequence[float]) -> "Row":
        """For drawing: a limit that the data do not set lies a little beyond all that is ``seen``."""
        finite = [value for value in (*seen, self.estimate) if math.isfinite(value)]
        room = 0.25 * (max(finite) - min(finite)) or 1.0
        return replace(self, low=max(self.low, min(finite) - room), high=min(self.high, max(finite) + room))

    def bar(self, y: float, seen: Sequence[float], texts: Sequence[str], **more: Any) -> marks.Part:
        """With ``texts`` at its limits, or an arrow and the words "no limit"."""
        drawn, ends = self.closed(seen), (self.low, self.high)
        texts = [text if math.isfinite(end) else "no limit" for text, end in zip(texts, ends, strict=True)]
        x, name = [drawn.low, self.estimate, drawn.high], escaping.plotly(self.label)
        trace = marks.interval(x, y, name, self.style, texts, **more)
        for place, end, arrow in zip((0, 2), ends, ("triangle-left", "triangle-right"), strict=True):
            if math.isinf(end):
                trace["marker"]["symbol"][place] = arrow
        return trace


def forest(
    rows: Sequence[Row], x_title: str, *, reference: float | None = None, reference_label: str = ""
) -> go.Figure:
    """Intervals one under another, each with its limits written at its ends."""
    figure = theme.new_figure(x_title, height=90 + (60 if len(rows) < 4 else 34) * len(rows))
    seen = [value for row in rows for value in (row.low, row.estimate, row.high)]
    seen += [] if reference is None else [reference]
    for position, row in enumerate(rows):
        estimate, low, high = sentences.rounded(row.estimate, row.low, row.high, reference)
        hover = f"{escaping.plotly(row.label)}<br>{estimate} ({low} to {high})<extra></extra>"
        figure.add_trace(row.bar(position, seen, [low, high], hovertemplate=hover))
    drawn = [row.closed(seen) for row in rows]
    marked = [value for row in drawn for value in (row.low, row.estimate, row.high)]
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
    kept = thinning.peak_positions(series.values)
    times, values = thinning.times_at(series, kept), series.values[kept]
    figure = theme.new_figure(sentences.time_title(series), series.name, height=height)
    line = {"color": theme.MUTED if row else theme.PRIMARY, "width": 1.5, "shape": "linear"}
    if series.is_categorical:
        values, line["shape"] = np.array([escaping.plotly(value) for value in values]), "hv"
        figure.update_yaxes(type="category")
    figure.add_trace(marks.curve(times, values, escaping.plotly(series.name), line=line, showlegend=False))
    if row is not None:
        ends, colour = [times[0], times[-1]], row.style.colour
        row = row.closed([row.low, row.high, float(values.min()), float(values.max())])
        figure.add_trace(
            marks.area(ends, row.low, row.high, "Its confidence interval", colour, 0.32, legendrank=2)
        )
        figure.add_trace(
            marks.curve(ends, [row.estimate] * 2, escaping.plotly(row.label), colour, legendrank=1)
        )
        figure.update_layout(legend_traceorder="normal")
    return figure.update_yaxes(separatethousands=True)
