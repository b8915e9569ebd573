"""The error of a mean against the length of the stretch, on log axes."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core import ErrorByLength
from tsboot_ui.presentation import marks, sentences, theme


def error_by_length(curve: ErrorByLength, x_title: str, *, height: int = theme.HEIGHT) -> go.Figure:
    hover: marks.Part = {"hovertemplate": "%{x:,} values: %{y:.3g}<extra></extra>"}
    whole = [curve.standard_error, curve.short_error, curve.independent_error]
    ends, independent = [curve.independent[0], curve.independent_error], theme.scheme_style("iid").line(2)
    traces = [
        marks.area(curve.lengths, curve.low, curve.high, "", theme.PRIMARY, 0.15, showlegend=False),
        marks.curve(curve.lengths, curve.errors, "Your series", mode="lines+markers", **hover),
        marks.curve([1, curve.n], ends, "If values were independent", line=independent, **hover),
        marks.points([curve.n], whole[:1], "Error in use", theme.INK, 12, "diamond", **hover),
    ]
    if curve.standard_error > 1.1 * curve.short_error:
        ring = {"color": theme.INK, "symbol": "circle-open", "size": 11, "line": {"width": 2}}
        traces.append(marks.points([curve.n], whole[1:2], "Without slow drift", marker=ring, **hover))
    # An exact cycle has no error at its own length, which a log axis cannot show.
    lowest = max(min(curve.low.min(), *whole), min(whole) / 10)
    y_axis = _log_axis(lowest / 1.3, 1.3 * max(curve.high.max(), *whole))
    x_axis = _log_axis(0.85, 1.3 * curve.n)
    return marks.figure(traces, x_title, "Error of the mean", height=height, xaxis=x_axis, yaxis=y_axis)


def _log_axis(low: float, high: float) -> marks.Part:
    """With whole numbers for labels: Plotly's own are bare digits between the powers of ten."""
    ends = np.log10([low, high])
    steps = (1, 2, 5) if ends[1] - ends[0] < 3.5 else (1,)
    ticks = [step * 10.0**power for power in range(int(ends[0]) - 1, int(ends[1]) + 1) for step in steps]
    labels = [sentences.number(tick) for tick in ticks]
    return {"type": "log", "range": ends.tolist(), "tickvals": ticks, "ticktext": labels}
