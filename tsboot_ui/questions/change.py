"""Whether the level changed at a date, and by how much."""

import math
from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.changes import Change
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, marks, quantity, sentences, theme, thinning, wording
from tsboot_ui.questions import fitted
from tsboot_ui.questions.options import Choice, Switch, Time
from tsboot_ui.questions.question import Asked, Chart

SOURCES = r"""
The model is $y(t) = a + \delta\,[t \ge \text{date}] + \text{season}(t) + \text{noise}(t)$, with a line in
time if the data plainly show a trend. If the slope changes too, the earlier trend is carried on, and $\delta$
is the average gap from it. The per cent change has Fieller's (1954) limits. A date that was searched for gets
an interval that holds at every date tried (Miller and Siegmund, 1982).
"""
_LEVEL_POINTS = 100
_FLAG_FITS = 0.2  # the share of the chart's width that the date's label needs to its right


class DidItChange(fitted.Fitted):
    key, title, icon = "change", "Change", "stairs"
    asks = "Did it change, and did it work?"
    sketch = "M2 32l5-8 6 9 6-8 6 6 5-4M30 2v36M30 14l5-8 6 10 6-9 6 8 5-6", "M2 29h28M30 11h28"
    better_for = ("shift",)
    undoes = (tb.Difference, tb.Returns, tb.Detrend)
    sources = SOURCES + fitted.INFERENCE
    example = (("at", "2006-01-01"),)
    works = (
        (
            "Miller and Siegmund 1982",
            "Miller, R. and Siegmund, D. (1982). Maximally selected chi square statistics. Biometrics 38, "
            "1011–1016.",
        ),
    )
    options = (
        Time(
            "at",
            "Date of the change",
            help="The first time after it. With no times, the number of the first value after it.",
            prompt="There is no verdict without a date. Give the date of the change, or have it found.",
            shown=lambda asked: not asked["find"],
        ),
        Switch(
            "find", "Find the date", help="Tries every date, and widens the interval for having searched."
        ),
        Choice(
            "trend",
            "Allow for a trend",
            choices=fitted.JUDGED,
            help="So that a steady rise is not taken for a step. Judge: if the data plainly show one.",
        ),
        fitted.SEASON,
        fitted.PERIOD,
    )

    def likelihood(self, analysis: Analysis) -> float:
        return 0.7 if "shift" in fitted.unsteadiness(analysis) else 0.32

    def on_arrival(self, analysis: Analysis, caution: tb.Caution) -> dict[str, Any]:
        """The warning's date was found by looking, so the interval must allow for the search."""
        return {"find": True}

    def compute(self, asked: Asked) -> Change:
        return asked.call(
            tb.change,
            asked.series,
            at="find" if asked["find"] else _date(asked),
            baseline="average",
            trend=fitted.AS_ARGUMENT[asked["trend"]],
            season=fitted.season_argument(asked),
            scheme=asked.scheme,
        )

    def headline(self, asked: Asked, result: Change) -> str:
        name, unit = quantity.series_title(asked.analysis)
        unit, when = wording.spread_unit(unit), wording.moment(result.series, result.n_before)
        size = wording.movement(result, "rose by", "fell by", unit)
        if result.relative is not None and (result.logged or result.series.values.min() >= 0):
            share = wording.movement(result.estimates[1], "rose by", "fell by", "%", times=100)
            if result.logged:
                name, size = fitted.unlogged_name(asked.analysis), share
            else:
                size = f"{share}, or {wording.movement(result, 'by', 'by', unit)}"
        size += ", compared with its trend" if result.trend else ""
        if fitted.is_unclear(result):
            if asked["find"]:
                return f"There is no clear change in {name} at any date. At the likeliest, {when}, it {size}."
            return f"There is no clear change in {name} at {when}: it {size}."
        caveat = " A trend could explain that." if fitted.warns_of(result, "trend") else ""
        if asked["find"]:
            return f"The likeliest date of a change is {when}, when {name} {size}.{caveat}"
        return f"From {when} on, {name} {size}.{caveat}"

    def detail(self, asked: Asked, result: Change) -> str:
        allowed = [result.season, "the search" if asked["find"] else None]
        said = f" It allows for {' and for '.join(filter(None, allowed))}." if any(allowed) else ""
        return f"{super().detail(asked, result)}{said} A change is not proof of its cause."

    def chart(self, asked: Asked, result: Change) -> Chart:
        series, split = result.series, result.n_before
        before = thinning.even_positions(split, _LEVEL_POINTS)
        after = split + thinning.even_positions(result.n - split, _LEVEL_POINTS)
        x, level, otherwise = fitted.times(series, after), result.level[after], result.baseline[after]
        low, high = level + result.low - result.estimate, level + result.high - result.estimate
        interval = f"{sentences.percent(result.confidence_level)} interval of the change"
        traces = [
            *fitted.data_traces(result),
            marks.curve(fitted.times(series, before), result.level[before], "Before", theme.INK),
            marks.curve(x, otherwise, "With no change", line=theme.TRUTH.line(2)),
            marks.curve(x, level, "After", width=3),
            marks.area(x, low, high, interval, theme.PRIMARY, 0.25),
        ]
        date, label = _on_axis(series, split), escaping.plotly(wording.moment(series, split))
        shapes = [marks.upright(date, theme.CONTRAST, 1.5, "dash")]
        caption = "The gap between the level after the date and the dotted line is the change."
        if result.likely_rows and wording.is_clear(result):
            first, last = result.likely_rows
            shade = {"fillcolor": theme.translucent(theme.CONTRAST, 0.12), "layer": "below", "type": "rect"}
            shapes.append(marks.upright(_on_axis(series, first), theme.CONTRAST, 0) | shade)
            shapes[-1]["x1"] = _on_axis(series, last)
            if first < last:
                caption += (
                    f" The shaded dates, {wording.moment(series, first)} to {wording.moment(series, last)}, "
                    "fit nearly as well."
                )
        side = "left" if split < (1 - _FLAG_FITS) * result.n else "right"
        flag = marks.heading(date, label, xanchor=side, yanchor="top", font={"color": theme.CONTRAST})
        figure = fitted.series_figure(asked, traces, shapes=shapes, annotations=[flag])
        columns = {"value": series.values, "level": result.level, "with no change": result.baseline}
        return Chart(figure, caption, "change", numbers=lambda: fitted.over_time(series, columns))

    def reading(self, asked: Asked, result: Change) -> list[str]:
        picked = (
            "The date was found by trying them all, and the interval is wider for it."
            if asked["find"]
            else "The interval takes the date as known beforehand. If it was picked by looking at the chart, "
            "have it found instead, which allows for looking."
        )
        return [
            "A change at a date is not proof of its cause: something else may have changed then too.",
            picked,
            *super().reading(asked, result),
        ]

    def facts(self, asked: Asked, result: Change) -> dict[str, str]:
        return super().facts(asked, result) | {
            "Plain mean after less mean before": f"{result.raw:.6g}",
            "Values before and after": f"{result.n_before:,} and {result.n - result.n_before:,}",
        }

    def record(self, asked: Asked, result: Change) -> dict[str, Any]:
        at = _on_axis(result.series, result.n_before)
        own = {"at": at, "trend": result.trend, "raw": result.raw, "p_value": result.p_value(0)}
        return super().record(asked, result) | own


def _date(asked: Asked) -> Any:
    """Pages number a series with no times from 1, with its gaps closed. The core counts its places from 0."""
    series, at = asked.series, asked["at"]
    if series.time is not None:
        return at
    row = math.ceil(at) - 1
    if series.positions is None:
        return row
    inside = min(max(row, 0), len(series) - 1)
    return int(series.positions[inside]) + row - inside


def _on_axis(series: tb.Series, row: int) -> Any:
    """A row's time as a shape and JSON take it."""
    time = fitted.times(series, np.array([row]))[0]
    return pd.Timestamp(time).isoformat() if isinstance(time, np.datetime64) else time.item()


QUESTION = DidItChange()
