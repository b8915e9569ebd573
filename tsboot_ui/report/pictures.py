"""The report's leading chart, in the reader's units."""

import textwrap
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_core.types import Array
from tsboot_ui.model import catalog
from tsboot_ui.presentation import escaping, sentences, theme, thinning
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.report import finding
from tsboot_ui.report.choices import as_typed
from tsboot_ui.report.parts import Chart, Subject
from tsboot_ui.report.quantity import PER_CENT, series_title

HEIGHT = 320
_STRETCHES = 30
_SHORTEST_STRETCH = 20
_LABEL = {"showarrow": False, "bgcolor": theme.PAPER}


def leading_chart(subject: Subject) -> Chart:
    key = catalog.key_of(subject.result.statistic)
    if key == "proportion":
        return _shares(subject)
    return _level(subject) if catalog.is_level(subject.result.statistic) else _on_a_line(subject)


def data_chart(subject: Subject) -> Chart:
    """The series alone, for a finding whose own chart does not show it."""
    series = subject.analysis.series
    name, unit = series_title(subject.analysis, subject.choices)
    figure = intervals.series_with_interval(replace(series, name=name), height=220)
    figure.update_yaxes(title_text=y_title(name, unit, 20))
    if subject.quantity.conversion is PER_CENT:
        figure.update_yaxes(tickformat="~%")
    return Chart(figure, f"The chart shows {name}: {sentences.extent(series)}.{_thinned(subject)}", "series")


def row(subject: Subject, label: str, result: Any = None, style: theme.Style | None = None) -> intervals.Row:
    limits = subject.quantity.limits(subject.result if result is None else result)
    return intervals.Row(label, *limits, style or theme.scheme_style(None))


def side_by_side(subject: Subject, rows: list[intervals.Row]) -> go.Figure:
    """Intervals with the threshold. Their limits are written on a backing, so that no line runs through."""
    quantity, threshold = subject.quantity, subject.choices.threshold
    mark = "" if threshold is None else quantity.amount(as_typed(threshold))
    figure = intervals.forest(rows, quantity.titled(quantity.term), reference=threshold, reference_label=mark)
    figure.update_traces(mode="lines+markers")
    for position, shown in enumerate(rows):
        _, low, high = finding.rounded((shown.estimate, shown.low, shown.high), threshold)
        for x, text, anchor, shift in ((shown.low, low, "right", -5), (shown.high, high, "left", 5)):
            if np.isfinite(x):
                figure.add_annotation(x=x, y=position, text=text, xanchor=anchor, xshift=shift, **_LABEL)
    return figure


def _pattern_hits(series: Series, statistic: Any) -> Array:
    """Whether a proportion's pattern starts at each place."""
    places = len(series) - statistic.span + 1
    matches = [series.values[at : at + places] == label for at, label in enumerate(statistic.pattern)]
    return np.logical_and.reduce(matches)


def _level(subject: Subject) -> Chart:
    quantity, series = subject.quantity, subject.analysis.series
    shown = replace(series, values=quantity.conversion.apply(series.values), name=quantity.measured)
    figure = _with_band(subject, shown)
    figure.update_yaxes(title_text=y_title(quantity.measured, quantity.unit))
    caption = (
        f"The thin line is the data. The thick line is the {quantity.term}, and the shaded band around it is "
        f"its confidence interval.{_thinned(subject)}"
    )
    if subject.result.high - subject.result.low < 0.015 * np.ptp(series.values):
        caption += " At this scale the band is too narrow to see."
    return Chart(figure, caption, "finding")


def _shares(subject: Subject) -> Chart:
    """Categories make no line, so the chart shows the share in successive stretches."""
    series, statistic = subject.analysis.series, subject.result.statistic
    hits = _pattern_hits(series, statistic)
    places = len(hits)
    count = min(max(places // _SHORTEST_STRETCH, 2), _STRETCHES)
    edges = np.linspace(0, places, count + 1).round().astype(int)
    shares = 100 * np.add.reduceat(hits, edges[:-1], dtype=float) / np.diff(edges)
    times = thinning.times_at(series, (edges[:-1] + edges[1:]) // 2)
    figure = _with_band(subject, replace(series, values=shares, time=None, name="Share in one stretch"))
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


def _with_band(subject: Subject, series: Series) -> go.Figure:
    term = subject.quantity.term if len(subject.quantity.term) < 32 else "estimate"
    figure = intervals.series_with_interval(series, row(subject, sentences.capital(term)), height=HEIGHT)
    level = sentences.percent(subject.result.confidence_level)
    figure.update_xaxes(
        title_text=escaping.plotly(sentences.capital(sentences.time_title(subject.analysis.series)))
    )
    figure.update_traces(name=f"{level} confidence interval", selector={"fill": "toself"})
    if (threshold := subject.choices.threshold) is not None:
        figure.add_scatter(
            x=figure.data[-1].x,
            y=[threshold] * 2,
            name=escaping.plotly(subject.quantity.amount(as_typed(threshold))),
            mode="lines",
            line=theme.TRUTH.line(2),
        )
    return figure


def _on_a_line(subject: Subject) -> Chart:
    """The interval on a scale that starts at zero, or runs from −1 to 1, so that its size means something."""
    shown = row(subject, "")
    figure = side_by_side(subject, [shown])
    estimate = finding.rounded_limits(subject)[0]
    figure.add_annotation(x=shown.estimate, y=0, text=f"<b>{estimate}</b>", yshift=22, **_LABEL)
    anchors = [-1.0, 1.0] if subject.result.statistic.bounds == (-1, 1) else [0.0]
    values = (*anchors, shown.estimate, shown.low, shown.high, subject.choices.threshold or 0.0)
    marked = [value for value in values if np.isfinite(value)]
    margin = 0.14 * (max(marked) - min(marked)) or 1.0
    start = 0.0 if min(marked) == 0 and shown.low > margin else min(marked) - margin
    figure.update_layout(height=170, xaxis={"range": [start, max(marked) + margin], "zeroline": True})
    level = sentences.percent(subject.result.confidence_level)
    caption = f"The dot is the estimate, and the bar is its {level} confidence interval."
    return Chart(figure, caption, "finding")


def y_title(name: str, unit: str, width: int = 30) -> str:
    """On two lines at most. A longer name would run off the axis, and the text beside the chart gives it."""
    name = sentences.capital(name.partition(" ")[2]) if name.startswith(("the ", "this ")) else name
    lines = textwrap.wrap(name + f" ({unit})" * bool(unit), width)
    if len(lines) > 2:
        lines = ["Value" + f" ({unit})" * (0 < len(unit) < width - 8)]
    return "<br>".join(map(escaping.plotly, lines))


def _thinned(subject: Subject) -> str:
    long = len(subject.analysis.series) > thinning.MAX_POINTS
    return " The series is long, so only the highest and lowest value of each short stretch is drawn." * long
