"""What could come next: a fan of paths from the end of the series."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.futures import accumulation_for, accumulation_of, default_length
from tsboot_core.types import Array
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.model.statistic_entries import ADDED_UP
from tsboot_ui.presentation import leads, marks, quantity, sentences, theme, thinning, wording
from tsboot_ui.questions import fitted
from tsboot_ui.questions.options import Choice, Number, Switch
from tsboot_ui.questions.question import Asked, Chart, Question, WayOut, stated

SOURCES = r"""
Each future is $X^*_t = c^* + \sum_j \phi^*_j X^*_{t-j} + \sigma^*_t e^*_t$, started from the last values of
the data (Thombs and Schucany, 1990). The $e^*$ are resampled residuals. If large ones come in bursts,
$\sigma^*$ starts from their latest size (Barone-Adesi, Giannopoulos and Vosper, 1999). Every path draws its
own coefficients, so the fan includes the doubt about the model's numbers.

$X$ is the series less its seasons, in logarithms if those fit better. The less clearly it comes back to its
mean, the more of the paths take $X$ to be its changes. Returns are modelled as log returns, and compounded.
"""
_LONGEST = 2000
_PATHS_DRAWN, _POINTS_DRAWN = 8, 150
_INNER_LEVEL = 0.5


def _cumulative(asked: Asked) -> bool | str | None:
    """None while the core's own choice stands."""
    if not asked["cumulative"]:
        return None if asked.chosen("cumulative") is None else False
    return None if asked["values"] == accumulation_of(asked.series) else asked["values"]


class WhatNext(Question):
    key, title, icon = "futures", "Forecast", "ssid_chart"
    saved_as = "futures"
    asks = "What could come next?"
    sketch = "M2 28l6-8 6 6 6-10 6 8 6-4", "M32 20C40 10 48 7 58 5M32 20h26M32 20C40 30 48 33 58 35"
    sources = SOURCES
    works = (
        (
            "Thombs and Schucany 1990",
            "Thombs, L. A. and Schucany, W. R. (1990). Bootstrap prediction intervals for autoregression. "
            "Journal of the American Statistical Association 85, 486–492.",
        ),
    )
    options = (
        Number(
            "ahead",
            "Steps ahead",
            default=lambda asked: cached(default_length, asked.series),
            low=1,
            high=_LONGEST,
            note=lambda asked: _in_time(asked.series, asked["ahead"]),
        ),
        Switch(
            "cumulative",
            "Show the running total",
            default=lambda asked: bool(accumulation_of(asked.series)),
            help="For returns, the gain or loss from now on. For anything else, the sum of what is to come.",
        ),
        Choice(
            "values",
            "The values are",
            choices=ADDED_UP,
            default=lambda asked: accumulation_for(asked.series),
            shown=lambda asked: asked["cumulative"],
        ),
    )

    def likelihood(self, analysis: Analysis) -> float:
        return 0.2

    def compute(self, asked: Asked) -> tb.Futures:
        return asked.call(tb.futures, asked.series, asked["ahead"], cumulative=_cumulative(asked))

    def lead(self, asked: Asked, result: tb.Futures) -> leads.Lead:
        shown = _Shown.of(asked, result)
        title = f"{_when(asked, result)}, {shown.name} should be near {{}}"
        style: dict[str, Any] = {"signed": shown.axis != shown.name, "kind": "prediction interval"}
        return leads.lead(shown.last(result), result.confidence_level, title, shown.unit, **style)

    def headline(self, asked: Asked, result: tb.Futures) -> str:
        shown = _Shown.of(asked, result)
        last = shown.last(result)
        middle, low, high = sentences.rounded(last.estimate, last.low, last.high)
        return (
            f"{_when(asked, result)}, {shown.name} could be anywhere from "
            f"{wording.between(low, high, shown.unit)}, with a middle value of "
            f"{wording.with_unit(middle, shown.unit)}."
        )

    def detail(self, asked: Asked, result: tb.Futures) -> str:
        if result.held_in_the_past is None:
            return ""
        held = sentences.percent(result.held_in_the_past, 0)
        return f"Tried on the series' own past, such intervals held {held} of what followed."

    def ways_out(
        self, asked: Asked, result: tb.Futures, caution: tb.Caution, usual: list[WayOut]
    ) -> list[WayOut]:
        if caution.kind != "far_ahead":
            return usual
        most = len(asked.series) // 2
        return [WayOut(f"Look {sentences.span(asked.series, most)} ahead", options={"ahead": most})]

    def chart(self, asked: Asked, result: tb.Futures) -> Chart:
        series, shown, length = asked.series, _Shown.of(asked, result), len(result.estimate)
        first = max(len(series) - max(3 * length, 60), 0)
        kept = first + thinning.peak_positions(result.past[first:], 800)
        steps = thinning.even_positions(length, _POINTS_DRAWN)
        past_times, times, x_title = _times(series, result, kept)
        x = np.r_[past_times[-1:], times[steps]]

        def from_now(values: Array) -> Array:
            return shown.scale * np.r_[result.past[-1], values[steps]]

        def band(level: float, opacity: float) -> marks.Part:
            name = f"{sentences.percent(level)} of futures"
            low, high = map(from_now, result.limits(level))
            return marks.area(x, low, high, name, theme.PRIMARY, opacity)

        paths = [from_now(path) for path in result.paths[:_PATHS_DRAWN]]
        traces = [
            marks.curve(past_times, shown.scale * result.past[kept], "So far", theme.INK, 1.5),
            band(result.confidence_level, 0.14),
            band(_INNER_LEVEL, 0.24),
            marks.bundle(x, paths, "Some futures", theme.translucent(theme.PRIMARY, 0.45), 1),
            marks.curve(x, from_now(result.estimate), "Middle", width=3),
        ]
        # One wild path must not flatten the rest.
        ends = shown.scale * np.r_[result.past[kept], result.low, result.high]
        margin = 0.06 * np.ptp(ends)
        y_axis = marks.value_axis(shown.axis, shown.unit) | {
            "range": [ends.min() - margin, ends.max() + margin]
        }
        now = marks.upright(pd.Index(x)[0], theme.MUTED, 1, "dot")
        figure = marks.figure(traces, x_title, "", height=340, yaxis=y_axis, shapes=[now])
        caption = f"Each thin line is one of {len(result.paths):,} futures that carry on from the data. "
        if fitted.warns_of(result, "too_many_misses"):
            caption += "Such bands missed too often in this series' past, so the wide one may be too narrow."
        else:
            odds = wording.odds(result.confidence_level)
            caption += f"At any one time the wide band should hold the value about {odds}."
        numbers = {"median": result.estimate, "low": result.low, "high": result.high}
        table = pd.DataFrame({"time": times} | {name: shown.scale * one for name, one in numbers.items()})
        return Chart(figure, caption, "futures", numbers=table)

    def reading(self, asked: Asked, result: tb.Futures) -> list[str]:
        inside = sentences.percent(result.inside_throughout, 0)
        return [
            "This is a range for the values themselves, so it is wider than an interval for their average. "
            f"It is for each time taken alone: {inside} of the futures stay inside it all the way.",
            "The futures take the series to go on behaving as it has. They know nothing of plans, events or "
            "anything else that is not in its past.",
        ]

    def method(self, asked: Asked, result: tb.Futures) -> str:
        return f"{result.explanation} The intervals are the paths' quantiles (Thombs and Schucany 1990)."

    def facts(self, asked: Asked, result: tb.Futures) -> dict[str, str]:
        rows, steps = result.estimates, thinning.even_positions(len(result.estimate), 5)
        return stated(
            replace(rows[step], name=_date(asked, result, step) or rows[step].name) for step in steps
        )

    def record(self, asked: Asked, result: tb.Futures) -> dict[str, Any]:
        return {"cumulative": result.cumulative, "held_in_the_past": result.held_in_the_past}


@dataclass(frozen=True)
class _Shown:
    """What the paths are, in a sentence and on an axis. ``scale`` turns them into the ``unit``."""

    name: str
    axis: str
    unit: str
    scale: float = 1.0

    def last(self, result: tb.Futures) -> tb.Estimate:
        return tb.Estimate("", *(self.scale * one[-1] for one in (result.estimate, result.low, result.high)))

    @classmethod
    def of(cls, asked: Asked, result: tb.Futures) -> "_Shown":
        analysis = asked.analysis
        name, unit = quantity.series_title(analysis)
        if result.cumulative is None:
            return cls(name, name, unit)
        if changed := any(isinstance(step, tb.Returns | tb.Difference) for step in analysis.steps):
            undone = [
                step for step in analysis.steps if not isinstance(step, tb.Returns | tb.Difference | tb.Log)
            ]
            name = quantity.series_title(replace(analysis, steps=tuple(undone)))[0]
        if result.cumulative != "changes":
            subject = f"the change in {name}" if changed else f"the compounded total of {name}"
            return cls(subject, "Gain or loss from now", "%", 100.0)
        if changed and result.cumulative == accumulation_of(asked.series):
            return cls(f"the change in {name}", "Change from now", unit)
        return cls(f"the total of {quantity.series_title(analysis)[0]}", "Total from now", unit)


def _date(asked: Asked, result: tb.Futures, step: int) -> str:
    """Empty if the steps ahead have none."""
    unit = sentences.time_unit(asked.series)[1]
    if result.times is None or not (isinstance(result.times, pd.DatetimeIndex) or unit == "year"):
        return ""
    return wording.time_in_words(result.times[step], unit)


def _when(asked: Asked, result: tb.Futures) -> str:
    ahead = sentences.span(asked.series, len(result.estimate))
    if not (date := _date(asked, result, -1)):
        return f"Over the next {ahead.removeprefix('1 ')}" if result.cumulative else f"In {ahead}"
    unit = sentences.time_unit(asked.series)[1]
    word = "In" if unit in ("year", "quarter", "month") else "On"
    return f"{'By' if result.cumulative else word} {date}"


def _in_time(series: tb.Series, steps: int) -> str:
    return "" if sentences.time_unit(series)[1] == "step" else f"That is {sentences.span(series, steps)}."


def _times(series: tb.Series, result: tb.Futures, kept: Array) -> tuple[Array, Array, str]:
    """Of the values that are drawn and of the futures, and the axis' title."""
    if result.times is None:
        return kept + 1, len(series) + np.arange(1, len(result.estimate) + 1), "Observation"
    ahead = result.times.tz_localize(None) if isinstance(result.times, pd.DatetimeIndex) else result.times
    return thinning.times_between(series, kept), ahead.to_numpy(), sentences.time_title(series)


QUESTION = WhatNext()
