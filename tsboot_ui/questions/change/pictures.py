"""What happened against what was expected; the gap, its running total, and the trials at earlier dates."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.types import Array
from tsboot_ui.presentation import escaping, marks, sentences, theme, thinning, wording
from tsboot_ui.questions import fitted
from tsboot_ui.questions.change.finding import Finding
from tsboot_ui.questions.question import Chart, Table

_BAND_POINTS = 400
_FLAG_FITS = 0.2  # the share of the chart's width that the date's label needs to its right
_MOST_FLAGS = 3
_DENSE = 500
_SMALL = 260


class Pictures:
    def __init__(self, finding: Finding) -> None:
        self.finding, self.result, self.series = finding, finding.result, finding.series
        self.split, self.level = self.result.n_before, sentences.percent(self.result.confidence_level)
        self._later = slice(self.split, self.result.n)
        self._is_dense = len(self.result.actual) > _DENSE  # then the data would hide what lay under them

    @cached_property
    def _actual(self) -> tuple[Array, Array]:
        """The times and values, with those after the end."""
        times = fitted.times(self.series, self.finding.actual_rows)
        return times, self.finding.times * self.result.actual.to_numpy()

    def _line(self, x: Array, y: Array, name: str, colour: str, width: float, **more: Any) -> marks.Part:
        known = np.isfinite(y)
        trace = marks.curve(*thinning.thin(x[known], y[known]), name, colour, width, **more)
        return trace | ({"mode": "lines+markers", "marker": {"size": 5}} if known.sum() < 3 else {})

    def _band(self, low: Array, high: Array, name: str, colour: str) -> marks.Part:
        """Over the later rows. Around one value it is a bar."""
        x = self._actual[0][self._later]
        if len(x) == 1:
            return marks.curve(x.repeat(2), np.r_[low, high], name, theme.translucent(colour, 0.4), 10)
        starts = np.unique(thinning.even_positions(len(x), _BAND_POINTS))
        low, high = np.minimum.reduceat(low, starts), np.maximum.reduceat(high, starts)
        return marks.area(
            x[starts], low, high, name, colour, 0.5 if self._is_dense and colour == theme.ACCENT else 0.22
        )

    def main(self) -> Chart:
        result, times, (x, values) = self.result, self.finding.times, self._actual
        if self.finding.is_one_of_several and result.method == "average":
            traces = [self._line(x[: result.n], times * result.level, "Level", theme.ACCENT, 2.5)]
            caption = "The green line is the level between the steps."
        else:
            band = times * result.expected_low, times * result.expected_high
            expected = times * result.expected
            traces = [
                self._band(*band, f"{self.level} band", theme.ACCENT),
                self._line(x[: result.n], expected, "Expected with no change", theme.ACCENT, 1.3),
            ]
            caption = f"With no change, {self.level} of the later values would lie in the band."
        if self.finding.is_pooled:
            caption += f" Each point stands for about {len(self.series) / len(x):,.0f} values."
        data = self._line(x, values, "Actual", theme.PRIMARY, 1.2 if self._is_dense else 2.2, legendrank=1)
        traces.insert(0 if self._is_dense else len(traces), data)
        if result.method == "average" and not self.finding.is_one_of_several:
            # A small change leaves most values inside the band, so the level that they reached is drawn too.
            later = times * (result.expected + result.level - result.baseline)[self._later]
            traces.append(self._line(x[self._later], later, "With the change", theme.INK, 1.5))
        shapes, flags = self._dates()
        caption += " The shaded dates fit nearly as well." * any(
            first != last for first, last in (one.likely_dates for one in result.steps)
        )
        y_axis = marks.value_axis(self.finding.name, self.finding.unit)
        figure = fitted.series_figure(self.finding.asked, traces, y_axis, shapes=shapes, annotations=flags)
        return Chart(figure, caption, "change", numbers=self._numbers)

    def _dates(self) -> tuple[list[marks.Part], list[marks.Part]]:
        """A line and a label at each date, with shading to the end of the event or over a date's range."""
        finding, shapes, flags = self.finding, [], []
        dates = [one.at for one in finding.steps] or [self.result.at]
        spans = [(finding.rows(list(one.likely_dates))) for one in self.result.steps]
        if finding.has_end and not finding.steps:
            spans.append((finding.rows(self.result.at), finding.last_row))
        for first, last in spans:
            shade = {"fillcolor": theme.translucent(theme.CONTRAST, 0.1), "layer": "below", "type": "rect"}
            start = marks.upright(on_axis(self.series, first), theme.CONTRAST, 0)
            shapes.append(start | shade | {"x1": on_axis(self.series, last)})
        for number, date in enumerate(dates):
            place = on_axis(self.series, row := finding.rows(date))
            shapes.append(marks.upright(place, theme.CONTRAST, 1.5, "dash"))
            side = "left" if row < (1 - _FLAG_FITS) * len(self.series) else "right"
            look = {
                "xanchor": side,
                "yanchor": "top",
                "yshift": -18 * number,
                "font": {"color": theme.CONTRAST},
            }
            flags.append(marks.heading(place, escaping.plotly(finding.moment(date)), **look))
        return shapes, flags if len(flags) <= _MOST_FLAGS else []

    def _numbers(self) -> pd.DataFrame:
        result, (x, values) = self.result, self._actual
        whole = {"level": result.level, "with no change": result.baseline, "expected": result.expected}
        later = {"expected low": result.expected_low, "expected high": result.expected_high}
        columns = {name: pd.Series(column) for name, column in whole.items()} | {
            name: pd.Series(column, range(self.split, result.n)) for name, column in later.items()
        }
        return pd.DataFrame({"time": x, "value": values}).join(self.finding.times * pd.DataFrame(columns))

    def more(self) -> Iterator[Chart | Table]:
        if self.finding.steps:
            yield self._steps()
        else:
            yield self._gap()
            if self.finding.total and not self.finding.is_one_value:
                yield self._total()
            if self.result.placebo.at:
                yield self._placebo()
        if controls := self.result.controls:
            shares = {
                "Control": list(controls),
                "Movement explained (%)": [round(100 * abs(one)) for one in controls.values()],
            }
            ways = [
                "Alike" if one >= 0.005 else "The other way" if one <= -0.005 else "Unrelated"
                for one in controls.values()
            ]
            yield Table(pd.DataFrame(shares | {"Moves": ways}), "controls", "Which controls count")

    def _small(self, traces: list[marks.Part], title: str, unit: str, **layout: Any) -> Any:
        y_axis = marks.value_axis(title, unit, 22) | {"zeroline": True}
        x_title = sentences.time_title(self.series)
        return marks.figure(traces, x_title, "", height=_SMALL, yaxis=y_axis, showlegend=False, **layout)

    def _gap(self) -> Chart:
        result, times, (x, values) = self.result, self.finding.times, self._actual
        # Enough of the past to show the usual size of a gap.
        rows = slice(max(self.split - max(3 * (result.n - self.split), 24), 0), result.n)
        low, high = (
            times * (end - result.expected[self.split :])
            for end in (result.expected_low, result.expected_high)
        )
        traces = [
            self._band(low, high, f"{self.level} band", theme.ACCENT),
            self._line(x[rows], values[rows] - times * result.expected[rows], "Gap", theme.PRIMARY, 2),
        ]
        if self._is_dense:
            traces.reverse()
        date = marks.upright(on_axis(self.series, self.finding.rows(result.at)), theme.CONTRAST, 1.5, "dash")
        figure = self._small(traces, "Gap", wording.spread_unit(self.finding.unit), shapes=[date])
        return Chart(
            figure, "Actual less expected. With no change it would seldom leave the band.", "gap", "The gap"
        )

    def _total(self) -> Chart:
        result = self.result
        # The gaps of a rate add up to its total once they are weighted by the average of the second column.
        weight = (
            result.total / (result.estimate * result.n_after)
            if self.finding.is_rate and result.estimate
            else 1
        )
        traces = [
            self._band(
                weight * result.running_low,
                weight * result.running_high,
                f"{self.level} interval",
                theme.PRIMARY,
            ),
            self._line(
                self._actual[0][self._later],
                weight * result.running_total,
                "Running total",
                theme.PRIMARY,
                2.5,
            ),
        ]
        figure = self._small(traces, "Total so far", "" if self.finding.is_rate else self.finding.unit)
        caption = f"Added up, the gaps come to {self.finding.total}."
        return Chart(figure, caption, "running total", "The running total")

    def _placebo(self) -> Chart:
        result, trials = self.result, self.result.placebo
        kinds: dict[str, list[Any]] = {"Nothing found": [], "False alarm": []}
        for date, found in zip(trials.at, trials.estimates, strict=True):
            kinds["Nothing found" if fitted.is_unclear(found) else "False alarm"].append((date, found))
        kinds["The real date"] = [(result.at, result)]
        looks = (theme.MUTED, "circle"), (theme.CONTRAST, "x"), (theme.PRIMARY, "diamond")
        traces = []
        for (name, pairs), (colour, symbol) in zip(kinds.items(), looks, strict=True):
            if pairs:
                sizes = (
                    self.finding.times * np.array([(one.estimate, one.low, one.high) for _, one in pairs]).T
                )
                middle, low, high = np.where(np.isfinite(sizes), sizes, sizes[0])
                bars = marks.error_bars(middle, low, high, colour, 2)
                x = fitted.times(self.series, self.finding.rows([date for date, _ in pairs]))
                traces.append(marks.points(x, middle, name, colour, 9, symbol, error_y=bars))
        figure = self._small(traces, "Change", wording.spread_unit(self.finding.unit))
        caption = " ".join([self.finding.placebo(), *(one.split(". ", 1)[-1] for one in trials.warnings)])
        return Chart(figure.update_layout(showlegend=True), caption, "placebo check", "The placebo check")

    def _steps(self) -> Table:
        finding = self.finding
        rows = [
            (
                finding.moment(one.at),
                finding.likely(one.likely_dates),
                *sentences.rounded_numbers(
                    *(finding.times * x for x in (one.change.estimate, one.change.low, one.change.high))
                ),
            )
            for one in finding.steps
        ]
        cells = pd.DataFrame(rows, columns=["From", "Dates that fit nearly as well", "Change", "Low", "High"])
        return Table(cells, "steps", "The steps")


def on_axis(series: Any, row: int) -> Any:
    """A row's time as a shape and JSON take it."""
    time = fitted.times(series, np.array([row]))[0]
    return pd.Timestamp(time).isoformat() if isinstance(time, np.datetime64) else time.item()
