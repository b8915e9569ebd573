"""The series itself: as it was read, as it was prepared, and with its companion."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from tsboot_core import Series
from tsboot_ui.presentation import escaping, marks, sentences, theme, thinning

_MOST_STEPS = 400
_STRETCHES = 60


def overview(series: Series, original: Series | None = None) -> go.Figure:
    """One panel for the series, with the ``original`` above it and any second column below."""
    if series.is_categorical:
        return _sequence(series) if len(series) <= _MOST_STEPS else _shares(series)
    panels = [(series, "As prepared" if original else series.name, theme.PRIMARY)]
    if original is not None:
        panels.insert(0, (original, "As read", theme.MUTED))
    if series.second is not None:
        second = replace(series, values=series.second, name=series.second_name or "second column")
        panels.append((second, second.name, theme.ACCENT))
    figure = make_subplots(len(panels), 1, shared_xaxes=True, vertical_spacing=0.07)
    for row, (shown, title, colour) in enumerate(panels, 1):
        figure.add_trace(_line(shown, colour), row, 1)
        title = _shortened(title, 36 // len(panels))
        figure.update_yaxes(title_text=escaping.plotly(title), separatethousands=True, row=row, col=1)
    figure.update_xaxes(title_text=escaping.plotly(sentences.time_title(series)), row=len(panels), col=1)
    return figure.update_layout(template={}, height=230 + 70 * len(panels), showlegend=False)


def _shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _line(series: Series, colour: str) -> marks.Part:
    """The line breaks where values are missing."""
    kept = thinning.peak_positions(series.values)
    values = series.values[kept]
    if series.positions is not None and len(kept) == len(series):
        gaps = np.flatnonzero(np.diff(series.positions) > 1) + 1
        kept, values = np.insert(kept, gaps, gaps), np.insert(values, gaps, np.nan)
    name, dotted = escaping.plotly(series.name), len(kept) <= 60 or len(series) < len(kept) < 400
    hover = f"%{{x}}<br>{name}: %{{y}}<extra></extra>"
    line = marks.curve(thinning.times_at(series, kept), values, name, colour, 1.5, hovertemplate=hover)
    return line | {"mode": "lines+markers" if dotted else "lines", "marker": {"size": 4}}


def _sequence(series: Series) -> go.Figure:
    figure = theme.new_figure(sentences.time_title(series), _shortened(series.name, 36), height=300)
    x, y = thinning.times_at(series, np.arange(len(series))), list(map(escaping.plotly, series.values))
    dots = marks.points(x, y, escaping.plotly(series.name), size=5, mode="lines+markers")
    figure.add_trace(dots | {"line": {"color": theme.translucent(theme.PRIMARY, 0.35), "width": 1}})
    return figure.update_yaxes(type="category")


def _shares(series: Series) -> go.Figure:
    """Too many to draw one by one: how common the commonest categories are, stretch by stretch."""
    labels, codes, counts = np.unique(series.values, return_inverse=True, return_counts=True)
    edges = np.linspace(0, len(series), min(_STRETCHES, len(series) // 50) + 1).astype(int)
    figure = theme.new_figure(sentences.time_title(series), f"Share of each {edges[1]:,} values", height=300)
    x = thinning.times_at(series, (edges[:-1] + edges[1:]) // 2)
    for position, code in enumerate(np.argsort(-counts, kind="stable")[: len(theme.DASHES)]):
        y = np.add.reduceat(codes == code, edges[:-1], dtype=float) / np.diff(edges)
        figure.add_trace(
            marks.curve(x, y, escaping.plotly(labels[code]), line=theme.nth_style(position).line(2))
        )
    return figure.update_yaxes(tickformat=".0%", rangemode="tozero")
