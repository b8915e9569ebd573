"""The interval's chart, in the reader's units."""

from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_core.types import Array
from tsboot_ui.model import catalog
from tsboot_ui.presentation import escaping, marks, sentences, theme, thinning
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.presentation.quantity import PER_CENT, series_title
from tsboot_ui.questions.interval.finding import IntervalFinding
from tsboot_ui.questions.interval.threshold import as_typed

HEIGHT = 320
_STRETCHES = 30
_SHORTEST_STRETCH = 20
_LABEL = {"showarrow": False, "bgcolor": theme.PAPER}


def leading_chart(found: IntervalFinding) -> Chart:
    key = catalog.key_of(found.result.statistic)
    if key == "proportion":
        return _shares(found)
    return _level(found) if found.result.statistic.is_level else _on_a_line(found)


def data_chart(found: IntervalFinding) -> Chart:
    """The series alone, for a finding whose own chart does not show it."""
    series = found.analysis.series
    name, unit = series_title(found.analysis)
    figure = intervals.series_with_interval(replace(series, name=name), height=220)
    figure.update_yaxes(marks.value_axis(name, unit, 20))
    if found.quantity.conversion is PER_CENT:
        figure.update_yaxes(tickformat="~%")
    return Chart(figure, f"The chart shows {name}: {sentences.extent(series)}.{_thinned(found)}", "series")


def row(
    found: IntervalFinding, label: str, result: Any = None, style: theme.Style | None = None
) -> intervals.Row:
    limits = found.quantity.limits(found.result if result is None else result)
    return intervals.Row(label, *limits, style or theme.scheme_style(None))


def side_by_side(found: IntervalFinding, rows: list[intervals.Row]) -> go.Figure:
    """Intervals with the threshold. Their limits are written on a backing, so that no line runs through."""
    quantity, threshold = found.quantity, found.threshold
    mark = "" if threshold is None else quantity.amount(as_typed(threshold))
    figure = intervals.forest(rows, quantity.titled(quantity.term), reference=threshold, reference_label=mark)
    figure.update_traces(mode="lines+markers")
    for position, shown in enumerate(rows):
        _, low, high = sentences.rounded(shown.estimate, shown.low, shown.high, threshold)
        for x, text, anchor, shift in ((shown.low, low, "right", -5), (shown.high, high, "left", 5)):
            if np.isfinite(x):
                figure.add_annotation(x=x, y=position, text=text, xanchor=anchor, xshift=shift, **_LABEL)
    return figure


def _pattern_hits(series: Series, statistic: Any) -> Array:
    """Whether a proportion's pattern starts at each place."""
    places = len(series) - statistic.span + 1
    matches = [series.values[at : at + places] == label for at, label in enumerate(statistic.pattern)]
    return np.logical_and.reduce(matches)


def _level(found: IntervalFinding) -> Chart:
    quantity, series = found.quantity, found.analysis.series
    shown = replace(series, values=quantity.conversion.apply(series.values), name=quantity.measured)
    figure = _with_band(found, shown)
    figure.update_yaxes(marks.value_axis(quantity.measured, quantity.unit))
    caption = (
        f"The thin line is the data. The thick line is the {quantity.term}, and the shaded band around it is "
        f"its confidence interval.{_thinned(found)}"
    )
    if np.isinf(found.result.high - found.result.low):
        caption += (
            f" The band has no {'upper' if np.isinf(found.result.high) else 'lower'} end, and is cut off."
        )
    if found.result.high - found.result.low < 0.015 * np.ptp(series.values):
        caption += " At this scale the band is too narrow to see."
    return Chart(figure, caption, "finding")


def _shares(found: IntervalFinding) -> Chart:
    """Categories make no line, so the chart shows the share in successive stretches."""
    series, statistic = found.analysis.series, found.result.statistic
    hits = _pattern_hits(series, statistic)
    places = len(hits)
    count = min(max(places // _SHORTEST_STRETCH, 2), _STRETCHES)
    edges = np.linspace(0, places, count + 1).round().astype(int)
    shares = 100 * np.add.reduceat(hits, edges[:-1], dtype=float) / np.diff(edges)
    times = thinning.times_at(series, (edges[:-1] + edges[1:]) // 2)
    figure = _with_band(found, replace(series, values=shares, time=None, name="Share in one stretch"))
    figure.data[0].update(x=times, mode="lines+markers")
    first, last = thinning.times_at(series, np.array([0, len(series) - 1]))
    for trace in figure.data[1:]:
        trace.x = [first, last, last, first][: len(trace.x)]
    figure.update_yaxes(title_text="Share", ticksuffix="%", rangemode="tozero")
    caption = (
        f"Each dot is the share in a stretch of about {sentences.count(round(places / count), 'value')}. "
        "The thick line is the long-run share, and the shaded band around it is its confidence interval."
    )
    return Chart(figure, caption, "finding")


def _with_band(found: IntervalFinding, series: Series) -> go.Figure:
    term = found.quantity.term if len(found.quantity.term) < 32 else "estimate"
    figure = intervals.series_with_interval(series, row(found, sentences.capital(term)), height=HEIGHT)
    level = sentences.percent(found.result.confidence_level)
    figure.update_xaxes(
        title_text=escaping.plotly(sentences.capital(sentences.time_title(found.analysis.series)))
    )
    figure.update_traces(name=f"{level} confidence interval", selector={"fill": "toself"})
    if (threshold := found.threshold) is not None:
        name = escaping.plotly(found.quantity.amount(as_typed(threshold)))
        figure.add_trace(marks.reference(figure.data[-1].x, threshold, name))
    return figure


def _on_a_line(found: IntervalFinding) -> Chart:
    """The interval on a scale that starts at zero, or runs from −1 to 1, so that its size means something."""
    shown = row(found, "")
    figure = side_by_side(found, [shown])
    estimate = found.rounded()[0]
    figure.add_annotation(x=shown.estimate, y=0, text=f"<b>{estimate}</b>", yshift=22, **_LABEL)
    anchors = [-1.0, 1.0] if found.result.statistic.bounds == (-1, 1) else [0.0]
    values = (*anchors, shown.estimate, shown.low, shown.high, found.threshold or 0.0)
    marked = [value for value in values if np.isfinite(value)]
    margin = 0.14 * (max(marked) - min(marked)) or 1.0
    start = 0.0 if min(marked) == 0 and shown.low > margin else min(marked) - margin
    figure.update_layout(height=170, xaxis={"range": [start, max(marked) + margin], "zeroline": True})
    level = sentences.percent(found.result.confidence_level)
    caption = f"The dot is the estimate, and the bar is its {level} confidence interval."
    return Chart(figure, caption, "finding")


def _thinned(found: IntervalFinding) -> str:
    if len(found.analysis.series) <= thinning.MAX_POINTS:
        return ""
    return " The series is long, so only the highest and lowest value of each short stretch is drawn."
