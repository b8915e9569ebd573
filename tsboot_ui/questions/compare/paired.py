"""Two series compared time by time: two measurements, or two forecasts of a third."""

from dataclasses import replace
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core.questions.comparing import Gap
from tsboot_ui.presentation import escaping, leads, marks, sentences, theme, wording
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.compare.design import Design, prepared_lines
from tsboot_ui.questions.compare.selection import Selection


class Paired(Design):
    @staticmethod
    def compute(asked: Asked, chosen: Selection) -> tb.PairedComparison:
        names = [name for name in (*chosen.pair, chosen.actual) if name]
        if chosen.by == "column":
            series = companions.columns(asked, names, chosen.applied[0].steps)
        else:
            each = chosen.source()[0]
            asked.lines += prepared_lines(chosen, names)
            series = [
                asked.variable(f"each[{name!r}]", tb.prepare(each[name], chosen.steps), []) for name in names
            ]
        actual = series[2] if chosen.actual else None
        return asked.call(
            tb.compare_paired, *series[:2], actual=actual, loss=chosen.loss, scheme=asked.scheme
        )

    def find_gap(self) -> Gap:
        first, second = map(str, self.chosen.pair)
        return Gap(first, second, self.result.estimate, self.result.low, self.result.high)

    @property
    def base(self) -> float:
        return self.result.means[1]

    @property
    def excess(self) -> tuple[Any, str]:
        """How much larger the first's error is, and the unit: per cent, where there is a ratio."""
        result = self.result
        if result.ratio is None:
            return result, ""
        return tb.Estimate(
            "", *100 * (np.array([result.ratio, result.ratio_low, result.ratio_high]) - 1)
        ), "%"

    @property
    def verdict(self) -> str:
        gap = self.find_gap()
        word = ("better" if gap.estimate < 0 else "worse") if gap.is_clear else "not clearly better or worse"
        return f"“{gap.first}” is {word} than “{gap.second}”"

    def lead(self) -> leads.Lead | None:
        if not self.result.loss:
            return super().lead()
        excess, unit = self.excess
        shown = leads.lead(excess, self.level, self.verdict, unit, signed=True)
        return replace(shown, unit=f"{self.result.loss} error")

    def headline(self) -> str:
        chosen, result, (excess, unit) = self.chosen, self.result, self.excess
        if not result.loss:
            return self.gap_in_words(2)
        size = f"could be {wording.either_way(excess, '{} lower', '{} higher', unit)}"
        if wording.is_clear(excess):
            size = wording.movement(excess, "is higher by", "is lower by", unit)
            size += f", or {wording.movement(result, 'by', 'by')}" * bool(unit and wording.is_clear(result))
        of = f" of {companions.title(chosen.applied[0], chosen.actual, chosen.by)}" if chosen.actual else ""
        of += wording.for_group(chosen.analysis) if chosen.by == "column" else ""
        return f"As a forecast{of}, {self.verdict}: its mean {result.loss} error {size}."

    def how(self) -> str:
        result, (first, second) = self.result, self.chosen.pair
        share, word = sentences.percent(result.share_lower, 0), "closer" if result.loss else "lower"
        text = [
            f"They are paired at the {result.n:,} times that they share, and “{first}” was the {word} at "
            f"{share} of them.",
        ]
        if not result.loss and {first, second} & set(self.chosen.roles.forecasts):
            text.append(
                "This compares levels, not accuracy, which takes two forecasts and the actual values."
            )
        return " ".join(filter(None, [*text, self.absence()]))

    def chart(self) -> Chart:
        result, series, (first, second) = self.result, self.result.series, self.chosen.pair
        gaps, x = series.columns[0] - series.columns[1], fitted.times(series, np.array([0, result.n - 1]))
        traces = [
            fitted.data_trace(series, gaps, "Difference"),
            marks.reference(x, 0, "No difference", 1.5, hoverinfo="skip"),
            marks.curve(x, [result.estimate] * 2, "Average", width=3),
            marks.area(
                x, result.low, result.high, f"{sentences.percent(self.level)} interval", theme.PRIMARY, 0.25
            ),
        ]
        y_axis = marks.value_axis(
            f"Difference in {result.loss} error" if result.loss else f"{first} − {second}"
        )
        figure = marks.figure(traces, sentences.time_title(series), "", height=340, yaxis=y_axis)
        above = f"“{second}” was the closer" if result.loss else f"“{first}” was the higher"
        columns = {"first": series.columns[0], "second": series.columns[1], "difference": gaps}
        caption = f"Above the dotted line, {above}. The band is for the average, not for single times."
        return Chart(figure, caption, "paired", numbers=lambda: fitted.over_time(series, columns))

    def more(self) -> list[Chart | Table]:
        result, series, names = self.result, self.result.series, list(map(str, self.chosen.pair))
        traces = [
            fitted.data_trace(series, values, escaping.plotly(name), colour)
            for values, name, colour in zip(series.columns, names, theme.PALETTE, strict=False)
        ]
        what = f"{result.loss} error" if result.loss else "value"
        means = (
            f"{sentences.number(x, 4)} for “{name}”" for x, name in zip(result.means, names, strict=True)
        )
        caption = f"The mean {what} is {sentences.listed(means)}."
        if result.ratio is not None:
            ratio = wording.size(result.ratio, result.ratio_low, result.ratio_high, beside=1.0)
            caption += f" The ratio is {ratio}."
        figure = marks.figure(traces, sentences.time_title(series), what.capitalize(), height=300)
        return [Chart(figure, caption, "both", "The two side by side")]

    def reading(self) -> list[str]:
        return [
            "The two are compared time by time, so the ups and downs that they share do not blur the answer. "
            f"The method is designed to capture the true gap about {wording.odds(self.level)}."
        ]

    def record(self) -> dict[str, Any]:
        result, (first, second) = self.result, self.chosen.pair
        own = {"loss": result.loss, "share_lower": result.share_lower, "p_value": result.p_value(0)}
        rows = {"n_used": result.n, "n_dropped": result.n_dropped, "season": result.season}
        return {**rows, "first": first, "second": second, **own}
