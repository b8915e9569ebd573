"""How fast the series rises or falls."""

from dataclasses import replace
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core.questions.sums import TIME_UNITS, Slope
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import leads, marks, quantity, sentences, theme, thinning, wording
from tsboot_ui.questions import fitted
from tsboot_ui.questions.options import Choice, Switch
from tsboot_ui.questions.question import Asked, Chart, Lead, WayOut

SOURCES = r"""
The model is $y(t) = a + b\,t + \text{season}(t) + \text{noise}(t)$, with $t$ the real time, so gaps and
uneven spacing keep their meaning. Per cent growth is $e^b - 1$ for a line through the logarithms. The line
that resists wild values is the median of the slopes between all pairs of points (Sen, 1968).
"""
_LINE_POINTS = 200


def _can_be_logged(asked: Asked) -> bool:
    """After a step to logarithms the answer is in per cent already."""
    return not any(isinstance(step, tb.Log) for step in asked.analysis.steps)


def _as_growth(asked: Asked) -> bool:
    return asked["log"] and _can_be_logged(asked)


class HowFast(fitted.Fitted):
    key, title, icon = "slope", "Trend", "trending_up"
    saved_as = "slope"
    asks = "How fast is it rising or falling?"
    sketch = "M2 34l7-9 7 7 7-15 7 9 7-14 7 7 7-15 7 6", "M2 33L58 7"
    better_for = ("trend", "wander", "differenced", "detrended")
    undoes = (tb.Difference, tb.Returns, tb.Detrend)
    sources = SOURCES + fitted.INFERENCE
    example = (("per", "decade"),)
    options = (
        Choice(
            "per",
            "Rate per",
            choices={"auto": "Chosen for you"} | {unit: unit.capitalize() for unit in TIME_UNITS},
            shown=lambda asked: asked.series.time is not None,
        ),
        Switch(
            "log",
            "As per cent growth",
            help="Fits the line to the logarithms. It needs positive values.",
            shown=_can_be_logged,
        ),
        Switch("robust", "Resist wild values", help="Theil–Sen: the median slope of all pairs.", more=True),
        fitted.SEASON,
        fitted.PERIOD,
    )

    def likelihood(self, analysis: Analysis) -> float:
        kinds = fitted.unsteadiness(analysis)
        return 0.8 if "trend" in kinds else 0.6 if "wander" in kinds else 0.35

    def compute(self, asked: Asked) -> Slope:
        return asked.call(
            tb.slope,
            asked.series,
            per=None if asked["per"] == "auto" else asked["per"],
            log=_as_growth(asked) or None,
            robust=asked["robust"] or None,
            season=fitted.season_argument(asked),
            scheme=asked.scheme,
        )

    def lead(self, asked: Asked, result: Slope) -> Lead:
        return _rate(asked, result).lead(result.confidence_level)

    def headline(self, asked: Asked, result: Slope) -> str:
        rate, span = _rate(asked, result), _span(result.series)
        line = f"{rate.size}{'' if rate.is_clear else ' fits the data'}"
        if fitted.warns_of(result, "shift"):
            start = "The fitted line" if rate.is_clear else "For a line,"
            return f"{span}, {rate.name} moved in a step more than at a steady rate. {start} {line}."
        if not rate.is_clear:
            whole = " overall" * bool(result.pace)
            return f"{span}, there is no clear rise or fall in {rate.name}{whole}: {line}.{_pace(result)}"
        uneven = " on average" if result.pace or fitted.warns_of(result, "wander") else ""
        return f"{span}, {rate.name} {line}{uneven}.{_pace(result)}"

    def detail(self, asked: Asked, result: Slope) -> str:
        season = f" The line allows for {result.season}." if result.season else ""
        if not result.halves:
            return season
        unit, halves = _rate(asked, result).unit, np.array(result.halves)
        early, late = (
            wording.with_unit(sentences.number(one, 2), unit)
            for one in (halves if result.growth is None else 100 * np.expm1(halves))
        )
        return (
            f"About {early} {wording.each(result.per)} in the first half, and {late} in the second.{season}"
        )

    def ways_out(self, asked: Asked, result: Any, caution: tb.Caution, usual: list[WayOut]) -> list[WayOut]:
        if isinstance(caution.remedy, tb.Log):
            return [WayOut("Ask for per cent growth", options={"log": True})] * _can_be_logged(asked)
        if "row" in caution.figures:
            label = f"Change: did it step at about {wording.moment(result.series, caution.figures['row'])}?"
            return [replace(one, label=label) if one.to == "change" else one for one in usual]
        return usual

    def chart(self, asked: Asked, result: Slope) -> Chart:
        series, level = result.series, sentences.percent(result.confidence_level)
        rows = thinning.even_positions(result.n, _LINE_POINTS)
        x = fitted.times(series, rows)
        traces = [
            *fitted.data_traces(result),
            marks.area(
                x, result.line_low[rows], result.line_high[rows], f"{level} band", theme.PRIMARY, 0.25
            ),
            marks.curve(x, result.line[rows], "Fitted line", width=3),
        ]
        scale = " On this logarithmic scale, steady growth is a straight line." if _as_growth(asked) else ""
        caption = f"The band shows where the line could lie. It is no range for single values.{scale}"
        columns = {
            "value": series.values,
            "line": result.line,
            "low": result.line_low,
            "high": result.line_high,
        }
        figure = fitted.series_figure(asked, traces, {"type": "log"} if _as_growth(asked) else None)
        return Chart(figure, caption, "slope", numbers=lambda: fitted.over_time(series, columns))

    def reading(self, asked: Asked, result: Slope) -> list[str]:
        return [
            "The rate is that of one straight line through the whole span. It describes the past, and is no "
            "forecast.",
            *super().reading(asked, result),
        ]

    def record(self, asked: Asked, result: Slope) -> dict[str, Any]:
        return super().record(asked, result) | {
            "per": result.per,
            "pace": result.pace,
            "p_value": result.p_value(0),
        }


def _rate(asked: Asked, result: Slope) -> leads.Change:
    name, unit = quantity.series_title(fitted.unlogged(asked.analysis))
    rate = leads.Change(
        result, name, wording.spread_unit(unit), result.per, nothing="no clear rise or fall in"
    )
    if result.growth is None:
        return rate
    return replace(rate, found=result.estimates[1], unit="%", times=100, up="grew by")


def _pace(result: Slope) -> str:
    if not result.halves:
        return ""
    early, late = result.halves
    if result.pace == "turning":
        return " It rose, and then fell." if early > 0 else " It fell, and then rose."
    return f" The {'rise' if early + late > 0 else 'fall'} is {result.pace}."


def _span(series: tb.Series) -> str:
    if series.time is None or sentences.time_unit(series)[1] == "step":
        return f"Over {sentences.count(len(series), 'value')}"
    return f"From {wording.moment(series, 0)} to {wording.moment(series, len(series) - 1)}"


QUESTION = HowFast()
