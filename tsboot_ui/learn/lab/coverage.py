"""Coverage and width from a study, by method and against the block length."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core.studies import Coverage
from tsboot_ui.learn import studies
from tsboot_ui.model import catalog
from tsboot_ui.presentation import marks, sentences
from tsboot_ui.presentation.panels import Panels, log_axis
from tsboot_ui.presentation.theme import INK, PAPER, scheme_style, translucent


def by_method(records: Sequence[Coverage], level: float) -> go.Figure:
    panels = Panels(110 + 52 * max(len(records), 2))
    names = [
        studies.name_of(r.method)
        + (f"<br><i>{studies.interval_of(r.method)}</i>" if r.method.interval else "")
        for r in records
    ]
    places = list(range(len(records)))
    rows = {"range": [len(records) - 0.4, -0.7], "showgrid": False, "tickvals": places, "ticktext": names}
    left = panels.add(
        "Holds the truth",
        across=(0, 0.64),
        x=_share_axis(records, level) | {"title": "Coverage", "showgrid": True},
        y=rows,
    )
    widest = max(np.nan_to_num([record.median_width for record in records], posinf=0)) or 1
    right = panels.add(
        "Width",
        across=(0.72, 1),
        x={"title": "Median", "range": [0, 1.5 * widest], "showticklabels": False},
        y={**rows, "showticklabels": False},
    )
    left.rule(x=level, colour=INK, dash="dot", width=2)
    left.label("Promised", level, 1, "above left", fixed="y", xshift=14, yshift=2)
    for row, record in enumerate(records):
        style, name = scheme_style(record.method.scheme), studies.name_of(record.method)
        point = marks.points([record.coverage], [row], name, style.colour, 13, style.symbol)
        left.draw(point | {"error_x": _errors([record], style.colour, 3), "hovertemplate": "%{x:.1%}"})
        left.label(f"<b>{record.coverage:.1%}</b>", record.coverage_low, row, "left", xshift=-6)
        if np.isfinite(record.median_width):
            bar = marks.bars([record.median_width], [row], name, translucent(style.colour, 0.6), width=0.5)
            right.draw(bar | {"orientation": "h", "hoverinfo": "skip"})
            right.label(sentences.number(record.median_width), record.median_width, row, "right", xshift=4)
    return panels.figure()


def by_length(records: Sequence[Coverage], level: float) -> go.Figure:
    lengths = np.array([record.method.block_length for record in records], dtype=float)
    axis = log_axis("Block length", lengths.min() / 1.2, lengths.max() * 1.2) | {
        "tickvals": np.unique(lengths)
    }
    panels = Panels(380, showlegend=True, legend={"y": 1.1})
    left = panels.add("Coverage", across=(0, 0.56), x=axis, y=_share_axis(records, level, margin=0.02))
    right = panels.add("Median width", across=(0.66, 1), x=axis, y={"rangemode": "tozero"})
    left.rule(y=level, colour=INK, dash="dot", width=2)
    groups = {key: list(group) for key, group in groupby(records, lambda r: catalog.key_of(r.method.scheme))}
    for i, (key, group) in enumerate(groups.items()):
        style, name = scheme_style(key), catalog.SCHEMES[key].label
        # A little apart, so that the error bars do not hide one another.
        nudge = 1.07 ** ((i - (len(groups) - 1) / 2) / max(1, len(groups) / 3))
        x = nudge * np.array([record.method.block_length for record in group])
        line = {"mode": "lines+markers", "line": style.line(), "marker": style.marker(), "legendgroup": key}
        errors = _errors(group, translucent(style.colour, 0.6), 1.5)
        left.curve(x, [r.coverage for r in group], name, error_y=errors, hovertemplate="%{y:.1%}", **line)
        right.curve(
            x, [r.median_width for r in group], name, showlegend=False, hovertemplate="%{y:.3~r}", **line
        )
    left.label(
        f"Promised: {sentences.percent(level)}", 0, level, "above right", fixed="x", bgcolor=PAPER, yshift=2
    )
    return panels.figure()


def _share_axis(records: Sequence[Coverage], level: float, margin: float = 0.24) -> dict[str, Any]:
    """It ends on a round tenth, so that it seldom moves while results come in."""
    lowest = min(level - 0.15, np.floor(10 * min(record.coverage_low for record in records)) / 10)
    ticks = np.arange(0, 1.01, 0.05 if lowest > 0.65 else 0.1 if lowest > 0.25 else 0.2)
    return {
        "range": [lowest - margin * (1 - lowest), 1 + 0.03 * (1 - lowest)],
        "tickformat": ".0%",
        "tickvals": ticks,
    }


def _errors(records: Sequence[Coverage], colour: str, thickness: float) -> dict[str, Any]:
    shares, low, high = np.transpose([(r.coverage, r.coverage_low, r.coverage_high) for r in records])
    return marks.error_bars(shares, low, high, colour, thickness)
