"""A change in the reader's words and units."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core.questions.changes import Change, Shift
from tsboot_core.types import Array
from tsboot_ui.presentation import leads, quantity, sentences, wording
from tsboot_ui.questions import fitted
from tsboot_ui.questions.change import asking
from tsboot_ui.questions.question import Asked

_COUNTS = 0.02  # the share of the series' movement from which a control is said to count
_TIMES = {2: "twice", 3: "three times"}


class Finding:
    """The measure is ``name``. Its values, multiplied by ``times``, are in ``unit``."""

    def __init__(self, asked: Asked, result: Change) -> None:
        self.asked, self.result, self.series = asked, result, asked.series
        self.is_rate = isinstance(result.statistic, tb.RatioOfMeans)
        self.is_pooled = result.statistic is not None and not self.is_rate
        self.name, self.unit, self.times = self._measure()

    def _measure(self) -> tuple[str, str, float]:
        asked, values = self.asked, self.result.series.values
        name, unit = quantity.series_title(asked.analysis)
        if self.is_rate:
            name = "the rate of {} to {}".format(*self._pair)
            return (name, "%", 100) if 0 <= values.mean() <= 1 else (name, "", 1)
        if not self.is_pooled:
            return (name, "%", 100) if np.isin(values, (0, 1)).all() else (name, unit, 1)
        if asked["measure"] in asking.MEASURES:
            return f"the {asking.MEASURES[asked['measure']][0]} of {name}", unit, 1
        found, name = quantity.quantity_of(asked.analysis), f"the {quantity.as_computed(asked.analysis)}"
        if found.conversion is quantity.PER_CENT:
            return name, "%", 100
        return name, found.unit if found.conversion is quantity.AS_IS else "", 1

    @property
    def _pair(self) -> tuple[str, str]:
        if self.asked["measure"] == "rate":
            return self.asked["of"], self.asked["per"]
        return self.series.name, self.series.second_name or "the second column"

    def rows(self, times: Any) -> Any:
        """Where the result's times, or with none its places, stand in the series that was asked about."""
        if np.ndim(times) == 0:
            return int(self.rows([times])[0])
        if self.series.axis.is_dated and pd.DatetimeIndex(times).tz is None:
            times = self.series.axis.from_local(pd.DatetimeIndex(times))
        return self._rows_of(times)

    def _rows_of(self, labels: Any) -> Array:
        known = self.series.positions if self.series.time is None else self.series.time
        return np.minimum(
            np.asarray(labels) if known is None else known.searchsorted(labels), len(self.series) - 1
        )

    @cached_property
    def actual_rows(self) -> Array:
        return self._rows_of(self.result.actual.index)

    def moment(self, time: Any) -> str:
        return wording.moment(self.series, self.rows(time))

    @cached_property
    def last_row(self) -> int:
        """The last that counts."""
        return self.rows(self.result.until)

    @property
    def steps(self) -> tuple[Shift, ...]:
        """If there are several."""
        return self.result.steps if len(self.result.steps) > 1 else ()

    @property
    def is_one_of_several(self) -> bool:
        """False if the estimate sets all the later values against all the earlier, across the steps."""
        return any(one.change.estimate == self.result.estimate for one in self.steps)

    @property
    def has_end(self) -> bool:
        return asking.has_end(self.asked) or self.last_row < self.actual_rows[-1]

    @property
    def is_one_value(self) -> bool:
        return self.result.n_after == 1

    @property
    def when(self) -> str:
        first = self.moment(self.result.at)
        if self.is_one_value:
            return f"at {first}"
        return (
            f"from {first} to {wording.moment(self.series, self.last_row)}"
            if self.has_end
            else f"from {first} on"
        )

    def _sizes(self, change: tb.Estimate, relative: tb.Estimate | None, when: str = "") -> list[leads.Change]:
        """The one that leads, then any other way to put it."""
        own = leads.Change(change, self.name, wording.spread_unit(self.unit), times=self.times, when=when)
        logged = self.result.logged
        if relative is None or self.unit == "%" or (logged and self.result.statistic):
            return [own]
        if logged:
            return [
                leads.Change(relative, fitted.unlogged_name(self.asked.analysis), "%", times=100, when=when)
            ]
        share = leads.Change(relative, self.name, "%", times=100, when=when)
        if self.result.series.values.min() < 0 or share.is_clear != own.is_clear:
            return [own]
        # In per cent, a rise and the fall that undoes it would differ.
        return [own, share] if self.result.statistic or self.steps else [share, own]

    @cached_property
    def sizes(self) -> list[leads.Change]:
        return self._sizes(self.result.estimates[0], self.result.relative_estimate, self.when)

    def headline(self) -> str:
        main, *others = self.sizes
        if self.is_one_of_several:
            count = _TIMES.get(len(self.steps), f"{len(self.steps)} times")
            return sentences.capital(f"{main.name} changed {count}: it {self._each_step()}.")
        if self.is_one_value:
            return self._one_value(main)
        if not main.is_clear:
            return self._unclear(main)
        size = main.size
        if self.unit == "%" and self.result.relative and not self.result.logged:
            size += ", from {}% to {}%".format(*self._before_and_after)
        elif others and not self.has_end:
            other = others[0]
            size += f", or {wording.movement(other.found, 'by', 'by', other.unit, times=other.times)}"
            size += " on average" * (other.unit != "%")  # or it reads as a total
        total = f" In all that is {self.total}." if self.has_end and self.total else ""
        caveat = " A trend could explain that." if fitted.warns_of(self.result, "trend") else ""
        if self.asked["find"]:
            date = self.moment(self.result.at)
            return f"The likeliest date of a change is {date}, when {main.name} {size}.{caveat}"
        return sentences.capital(f"{self.when}, {main.name} {size}.{total}{caveat}")

    @property
    def _before_and_after(self) -> list[str]:
        change = self.times * self.result.estimate
        before = change / self.result.relative
        places = max(0, 1 - int(np.floor(np.log10(abs(change)))))
        return [f"{value:.{places}f}" for value in (before, before + change)]

    def _one_value(self, main: leads.Change) -> str:
        start = f"The value of {main.name} for {self.moment(self.result.at)} is"
        if not main.is_clear:
            ends = wording.either_way(main.found, "{} below", "{} above", main.unit, times=main.times)
            return f"{start} not unusual: {ends} what was expected."
        size = wording.movement(main.found, "high:", "low:", main.unit, times=main.times)
        return (
            f"{start} unusually {size} {'above' if main.found.estimate > 0 else 'below'} what was expected."
        )

    def _unclear(self, main: leads.Change) -> str:
        text = main.sentence
        if self.asked["find"]:
            text = (
                f"There is no clear change in {main.name} at any date. At the likeliest, "
                f"{self.moment(self.result.at)}, {main.size} fits the data."
            )
        for figures in (one.figures for one in self.result.warnings if one.kind == "other_measure"):
            text += f" But its {figures['measure']} clearly {'rose' if figures['estimate'] > 0 else 'fell'}."
        return text

    def _each_step(self) -> str:
        sizes = (self._sizes(one.change, one.relative)[0].size for one in self.steps)
        return sentences.listed(
            f"{size} from {self.moment(one.at)}" for size, one in zip(sizes, self.steps, strict=True)
        )

    @cached_property
    def total(self) -> str:
        """As in "about 4,700 more views (2,000 to 7,400)"; empty where values do not add up."""
        found = self.result.total_estimate
        if found is None or self.result.logged or (self.unit == "%" and not self.is_rate):
            return ""
        noun, unit = (self._pair[0], "") if self.is_rate else (self.name.removeprefix("the "), self.unit)
        if fitted.is_unclear(found):
            return f"{wording.either_way(found, '{} less', '{} more', unit)} {'' if unit else noun}".strip()
        way = "more" if found.estimate > 0 else "less" if unit else "fewer"
        amount, _, limits = wording.movement(found, "", "", unit).strip().partition(" (")
        return f"about {amount} {way}{'' if unit else f' {noun}'}" + (f" ({limits}" if limits else "")

    def likely(self, dates: tuple[Any, Any]) -> str:
        first, last = map(self.moment, dates)
        return first if first == last else f"{first} to {last}"

    def detail(self) -> str:
        result, said = self.result, []
        if self.steps and not self.is_one_of_several:
            said.append(f"Step by step, it {self._each_step()}.")
        if result.steps:
            ranges = sentences.listed(self.likely(one.likely_dates) for one in result.steps)
            if any(first != last for first, last in (one.likely_dates for one in result.steps)):
                said.append(f"Dates that fit nearly as well: {ranges}.")
            else:
                said.append("No other date fits nearly as well.")
        counting = [name for name, share in result.controls.items() if abs(share) >= _COUNTS]
        if result.method == "expected":
            sources = ["its own past", result.season, wording.some(counting) if counting else None]
            said.append(f"Measured against what was expected from {sentences.listed(filter(None, sources))}.")
            if result.controls and not counting:
                said.append("No control follows it closely enough to count.")
        else:
            before = "its trend" if result.trend else "the average before"
            said.append(
                f"Measured against {before}{f', allowing for {result.season}' * bool(result.season)}."
            )
        return " ".join([*said, "A change is not proof of its cause."])

    def placebo(self) -> str:
        trials = self.result.placebo
        if not trials.at:
            return "The past is too short to try the same question at earlier dates."
        often = {0: "never cried wolf", 1: "cried wolf once", 2: "cried wolf twice"}
        cried = often.get(trials.false_alarms, f"cried wolf {trials.false_alarms} times")
        chance = f"{1 - trials.confidence_level:.0%}"
        return (
            f"Asked at {sentences.count(len(trials.at), 'earlier date')}, the same question {cried}. By "
            f"chance alone, {chance} of such trials find a change."
        )
