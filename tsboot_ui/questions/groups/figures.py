"""Recordings side by side, one contrast, and the χ² fit (Peifer and others 2005, Figures 2 and 3)."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Estimate
from tsboot_core.questions.groups import ChiSquareFit, GroupComparison
from tsboot_ui.presentation import marks, theme, thinning
from tsboot_ui.presentation.figures import intervals

_LONGEST_LABEL = 32


def _short(label: str) -> str:
    half = _LONGEST_LABEL // 2
    return label if len(label) <= _LONGEST_LABEL else f"{label[: half - 1]}…{label[-half:]}"


def forest(result: GroupComparison, title: str) -> go.Figure:
    """A group has its own colour and symbol, and every other one a shaded stripe."""
    styles = {group: theme.nth_style(place) for place, group in enumerate(result.groups)}
    rows = [
        intervals.Row.of(
            _short(one.name if one.group in one.name else f"{one.group}: {one.name}"),
            one.result,
            styles[one.group],
        )
        for one in result.recordings
    ]
    figure = intervals.forest(rows, title)
    if result.repeats:
        groups = [one.group for one in result.recordings]
        for group in list(result.groups)[::2]:
            top, shade = groups.index(group) - 0.5, theme.translucent(theme.MUTED, 0.1)
            figure.add_hrect(top, top + groups.count(group), fillcolor=shade, line_width=0, layer="below")
    return figure.update_layout(height=90 + 26 * len(rows)) if len(rows) > 8 else figure


def contrast(estimate: Estimate, title: str, neutral: float) -> go.Figure:
    row = intervals.Row("", estimate.estimate, estimate.low, estimate.high, theme.nth_style(0))
    return intervals.forest([row], title, reference=neutral, reference_label="No difference")


def chi_square(fit: ChiSquareFit, *, height: int = 300) -> go.Figure:
    kept = thinning.even_positions(len(fit.ratios), 500)
    ratios, shares = fit.ratios[kept], (kept + 1) / len(fit.ratios)
    grid = np.linspace(ratios[0], ratios[-1], 200)
    traces = [
        marks.curve(ratios, shares, "Resamples", {"color": theme.PRIMARY, "width": 3, "shape": "hv"}),
        marks.curve(
            grid, fit.cdf(grid), "Fitted χ²", {"color": theme.CONTRAST, "width": 2.5, "dash": "dash"}
        ),
    ]
    return marks.figure(
        traces,
        "Resampled variance ÷ its mean",
        "Share at or below",
        height=height,
        yaxis={"tickformat": ".0%"},
    )
