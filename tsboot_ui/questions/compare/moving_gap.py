"""The gap between a pair when it is not steady: how fast it changes, or when it shifted."""

from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_ui.presentation import leads, marks, sentences, thinning, wording
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import fitted
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.compare.design import Design
from tsboot_ui.questions.compare.paired import Paired
from tsboot_ui.questions.compare.selection import Selection

_LINE_POINTS = 400


class MovingGap(Design):
    @staticmethod
    def compute(asked: Asked, chosen: Selection) -> Any:
        pair, name = Paired.compute(asked, chosen).series, f"{asked.question.key}.series"
        line = f"gaps = tb.Series({name}.columns[0] - {name}.columns[1], {name}.time)"
        gaps = asked.variable("gaps", tb.Series(pair.columns[0] - pair.columns[1], pair.time), [line])
        if chosen["of_gap"] == "slope":
            return asked.call(tb.slope, gaps, scheme=asked.scheme)
        return asked.call(tb.change, gaps, at="find", baseline="average", scheme=asked.scheme)

    def find_gap(self) -> None:
        return None

    @property
    def change(self) -> leads.Change:
        chosen, result = self.chosen, self.result
        name = "“{}” minus “{}”".format(*chosen.pair)
        name, unit = (f"the {chosen.loss} error of {name}", "") if chosen.loss else (name, self.measure.unit)
        unit = wording.spread_unit(unit) if self.measure.conversion.code == "" else ""
        if chosen["of_gap"] == "slope":
            return leads.Change(result, name, unit, per=result.per)
        return leads.Change(result, name, unit, when=f"from {wording.moment(result.series, result.n_before)}")

    def lead(self) -> leads.Lead:
        return self.change.lead(self.level)

    def headline(self) -> str:
        return self.change.sentence

    def how(self) -> str:
        searched = " The date was searched for, which the interval allows for." * (
            self.chosen["of_gap"] == "shift"
        )
        return f"They are paired at the {self.result.n:,} times that they share.{searched}"

    def chart(self) -> Chart:
        result, series = self.result, self.result.series
        fit = result.line if self.chosen["of_gap"] == "slope" else result.level
        rows = thinning.even_positions(result.n, _LINE_POINTS)
        traces = [
            fitted.data_trace(series, series.values, "Difference"),
            marks.reference(fitted.times(series, np.array([0, result.n - 1])), 0, "No difference", 1.5),
            marks.curve(fitted.times(series, rows), fit[rows], "Fitted", width=3),
        ]
        y_axis = marks.value_axis("{} − {}".format(*self.chosen.pair))
        figure = marks.figure(traces, sentences.time_title(series), "", height=340, yaxis=y_axis)
        numbers = fitted.over_time(series, {"difference": series.values, "fitted": fit})
        return Chart(
            figure, "The thick line is fitted to the difference between the two.", "gap", numbers=numbers
        )

    def more(self) -> list[Chart | Table]:
        return []

    def reading(self) -> list[str]:
        return [
            "The ups and downs that the two share cancel in their difference. The method is designed to "
            f"capture the true change in it about {wording.odds(self.level)}."
        ]

    def record(self) -> dict[str, Any]:
        return dict(zip(("first", "second"), self.chosen.pair, strict=True))
