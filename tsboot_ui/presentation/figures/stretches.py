"""The interval from each stretch of a record, as a hit or a miss."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Series, StretchTest
from tsboot_ui.presentation import marks, sentences, theme, thinning, wording

_KINDS = (("Holds it", theme.PRIMARY, "circle"), ("Misses", theme.CONTRAST, "x"))


def hits_and_misses(test: StretchTest, series: Series, title: str, *, height: int = 330) -> go.Figure:
    """A pale bar under each interval is its part that short memory alone would give."""
    times = np.asarray(thinning.times_at(series, test.starts + test.length // 2))
    ends = np.asarray(thinning.times_at(series, np.array([0, len(series) - 1])))
    traces = []
    if test.short_low is not None and test.short_high is not None:
        bars = np.column_stack([test.short_low, test.short_high, np.full(len(times), np.nan)]).ravel()
        line = {"color": theme.translucent(theme.MUTED, 0.4), "width": 11}
        traces.append(marks.curve(np.repeat(times, 3), bars, "Without slow drift", line, hoverinfo="skip"))
    traces.append(marks.curve(ends, [test.whole] * 2, "The whole record", theme.TRUTH.line(2)))
    for (name, colour, symbol), chosen in zip(_KINDS, (test.hits, ~test.hits), strict=True):
        estimate, low, high = test.estimate[chosen], test.low[chosen], test.high[chosen]
        reaches = {"array": high - estimate, "arrayminus": estimate - low}
        traces.append(
            marks.points(
                times[chosen],
                estimate,
                name,
                {"color": colour, "symbol": symbol, "size": 9},
                error_y={"type": "data", **reaches, "width": 0, "thickness": 2.5, "color": colour},
                hovertext=list(map(wording.size, estimate, low, high)),
                hoverinfo="text",
            )
        )
    layout = {"yaxis": marks.value_axis(title, width=24), "legend": {"traceorder": "reversed"}}
    return marks.figure(traces, sentences.capital(sentences.time_title(series)), "", height=height, **layout)
