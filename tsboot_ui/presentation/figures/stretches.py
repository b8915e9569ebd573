"""The interval from each stretch of a record, as a hit or a miss."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Series, StretchTest
from tsboot_ui.presentation import marks, sentences, theme, thinning, wording

_KINDS = (("Holds it", theme.PRIMARY, "circle"), ("Misses", theme.CONTRAST, "x"))


def hits_and_misses(test: StretchTest, series: Series, title: str) -> go.Figure:
    """A pale bar under each interval is its part that short memory alone would give."""
    times = np.asarray(thinning.times_at(series, test.starts + test.length // 2))
    ends = np.asarray(thinning.times_at(series, np.array([0, len(series) - 1])))
    traces = []
    if test.short_low is not None and test.short_high is not None:
        limits, pale = np.column_stack([test.short_low, test.short_high]), theme.translucent(theme.MUTED, 0.4)
        traces.append(marks.bundle(times[:, None], limits, "Without slow drift", pale, 11))
    traces.append(marks.reference(ends, test.whole, "The whole record"))
    for (name, colour, symbol), chosen in zip(_KINDS, (test.hits, ~test.hits), strict=True):
        estimate, low, high = test.estimate[chosen], test.low[chosen], test.high[chosen]
        hover: marks.Part = {"hovertext": list(map(wording.size, estimate, low, high)), "hoverinfo": "text"}
        bars = marks.error_bars(estimate, low, high, colour)
        traces.append(marks.points(times[chosen], estimate, name, colour, 9, symbol, error_y=bars, **hover))
    layout = {"yaxis": marks.value_axis(title, width=24), "legend": {"traceorder": "reversed"}}
    return marks.figure(traces, sentences.capital(sentences.time_title(series)), "", height=330, **layout)
