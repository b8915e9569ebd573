"""A hundred intervals, hits and misses."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core.teaching import HitsAndMisses
from tsboot_ui.presentation.panels import Panels
from tsboot_ui.presentation.theme import CONTRAST, INK, MUTED, PRIMARY


def hits_and_misses(intervals: HitsAndMisses, reach: float) -> go.Figure:
    """``reach`` is how far the axis runs from the truth, so that it can stand still while a slider moves."""
    truth, hits, count = intervals.truth, intervals.hits, len(intervals.hits)
    legend = {"x": 1, "xanchor": "right", "y": 0.66, "yanchor": "bottom"}
    panels = Panels(430, showlegend=True, legend=legend)
    top = panels.add(
        f"One series of {len(intervals.example):,} values",
        up=(0.8, 1),
        x={"visible": False},
        y={"visible": False},
    )
    steps = np.arange(1, len(intervals.example) + 1)
    top.draw("First series", steps, intervals.example, line={"color": MUTED, "width": 1.8}, showlegend=False)
    top.rule(y=truth, colour=INK, dash="dot", width=1)

    reach = max(reach, 1.05 * float(np.abs(intervals.estimates - truth).max()))
    main = panels.add(
        f"The 95% intervals of {count} such series",
        up=(0, 0.66),
        x={"title": "Series", "range": [0, count + 1]},
        y={"title": "Mean", "range": [truth - reach, truth + reach], "showgrid": False, "nticks": 6},
    )
    for name, chosen, colour, symbol in (("Hits", hits, PRIMARY, "circle"), ("Misses", ~hits, CONTRAST, "x")):
        centre = intervals.estimates[chosen]
        bars = {"array": intervals.high[chosen] - centre, "arrayminus": centre - intervals.low[chosen]}
        main.draw(
            f"<b>{name}: {chosen.sum()}</b>",
            np.flatnonzero(chosen) + 1,
            centre,
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 6 if name == "Hits" else 9},
            error_y={"type": "data", **bars, "width": 0, "thickness": 2.5, "color": colour},
            hovertemplate="Series %{x}: mean %{y:.3~r}<extra></extra>",
        )
    main.draw("True mean", [0, count + 1], [truth, truth], line={"color": INK, "width": 2})
    return panels.figure()
