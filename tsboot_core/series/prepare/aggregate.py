"""One value for each longer period."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution, as_notes
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.series import opening_hours
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.missing import without_missing
from tsboot_core.series.prepare.base import Step
from tsboot_core.series.prepare.times import FillGaps
from tsboot_core.series.series import Series, keep_rows, map_columns
from tsboot_core.series.spacing import on_one_clock, period_starts, ticks_of, with_zone_of
from tsboot_core.text.phrases import counted
from tsboot_core.types import Array

PERIODS = {"minute": "min", "hour": "h", "day": "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}
SUMMARIES = {
    "mean": "mean",
    "sum": "sum",
    "count": "number of rows",
    "last": "last value",
    "min": "minimum",
    "max": "maximum",
}
_ABOUT_ROWS = ("events", "repeated_rows", "repeated_times", "uneven_times")  # notes that no longer hold
_ENOUGH_INSIDE, _ENOUGH_AT_AN_END = (
    0.8,
    0.97,
)  # a year of prices that starts on 2 January lacks only a holiday
_LONGEST_HOLIDAY = 2
_FEWEST_EVENTS, _FEWEST_PERIODS = 60, 20


class _Periods(NamedTuple):
    """Every period from the first row's to the last's. ``edges`` are the rows at which each starts, and the
    last ends. ``expected`` is how many values each should hold, if the times are regular."""

    time: pd.Index | None
    edges: Array
    expected: Array | None
    is_cut: Array  # whether it is at an end, and the series covers only part of it
    holidays: int = 0


@dataclass(frozen=True)
class Aggregate(Step):
    """One value for each longer period, by the local clock.

    Incomplete periods are left out, and counted: one that the series' start or end cuts, a sum that lacks any
    value, and another summary that has under four fifths of the usual number. Where each row is an event,
    such as an order, a period without any has a count and a sum of zero.

    Parameters
    ----------
    period
        "minute", "hour", "day", "week", "month", "quarter" or "year", or a number of values.
    how
        "mean", "sum", "last", "min" or "max"; or "count", for the number of rows.
    """

    period: str | int
    how: str = "mean"

    def __post_init__(self) -> None:
        if isinstance(self.period, str):
            self._check_choice("period", PERIODS)
        else:
            self._check_whole("period", 2, MAX_VALUES)
        self._check_choice("how", SUMMARIES)
        if self.how == "count" and not isinstance(self.period, str):
            raise InputError('Rows are counted by the calendar. Give a period such as "day" or "week".')

    def apply(self, series: Series) -> Series:
        if self.how == "count":  # a row counts whatever it holds
            series = replace(series.column(0), values=np.ones(len(series)), name="rows", unit=None)
        return super().apply(series)

    def _change(self, series: Series) -> tuple[Series, str]:
        if isinstance(self.period, str):
            periods, each = _calendar_periods(series, self.period), self.period
        else:
            periods, each = _counted_periods(series.axis, self.period), f"{self.period:,} values"
        counts = np.diff(periods.edges)
        if periods.expected is not None and counts.max() == 1 and self.how != "count":
            raise InputError(f"No {each} holds more than one value. Use a longer period.")
        wanted, complete = self._usable(periods, counts)
        if complete.sum() < 2:
            self._refuse(each, has_gaps=bool(np.count_nonzero(wanted & ~periods.is_cut) > 1))
        summarised = replace(
            map_columns(series, lambda column: self._summarise(column, periods.edges)),
            time=periods.time,
            positions=None,
            notes=tuple(note for note in as_notes(series.notes) if note.kind not in _ABOUT_ROWS),
            calendar=series.calendar._replace(clock_changes=()) if _is_days(each) else series.calendar,
        )
        inside = wanted & (complete | ~periods.is_cut)
        kept = without_missing(keep_rows(summarised, inside), ~complete[inside])
        description = f"Took the {SUMMARIES[self.how]} of each {each}"
        if self.how == "count":
            description = f"Counted the rows in each {each}"
        if empty := np.count_nonzero(complete & (counts == 0)):
            description += f", with zero for {empty:,} that had none"
        if periods.holidays and self.how == "sum":
            description += f", taking {counted(periods.holidays, 'day')} without a value as holidays"
        if partial := np.count_nonzero(wanted & ~complete):
            ends = f" at the end{'s' * int(partial > 1)}" * bool(complete[inside].all())
            description += f", leaving out {partial:,} incomplete{ends}"
            if not ends:  # in place of a note that would count periods as missing values
                text = f"Left out {counted(int(partial), 'incomplete period')}, of {int(wanted.sum()):,}."
                notes = (*summarised.notes, Caution(text, "missing", figures={"periods": int(partial)}))
                kept = replace(kept, notes=notes, n_missing=series.n_missing)
        return kept, description

    def _usable(self, periods: _Periods, counts: Array) -> tuple[Array, Array]:
        """Which periods should have a value, and which of those can."""
        if periods.expected is None or self.how == "count":
            return np.ones(len(counts), bool), ~periods.is_cut & (
                counts >= (self.how not in ("sum", "count"))
            )
        wanted = (periods.expected > 0) | (counts > 0)
        covered = counts / np.maximum(periods.expected, 1)
        if self.how == "sum":
            return wanted, covered >= np.where(periods.is_cut & (periods.holidays > 0), _ENOUGH_AT_AN_END, 1)
        needed = np.where(periods.is_cut, _ENOUGH_AT_AN_END, _ENOUGH_INSIDE)
        return wanted, covered >= needed * min(np.median(covered[counts > 0]), 1)

    def _refuse(self, each: str, has_gaps: bool) -> None:
        if not has_gaps:
            raise InputError(
                f"Aggregating to each {each} leaves fewer than two values. Use a shorter period."
            )
        raise InputError(
            f"Nearly every {each} lacks values, so its {SUMMARIES[self.how]} would mislead. Fill the gaps "
            "first, with zeros if nothing happened then.",
            remedy=FillGaps(),
        )

    def _summarise(self, column: Array, edges: Array) -> Array:
        counts = np.diff(edges)
        starts, found = edges[:-1][counts > 0], np.zeros(len(counts))
        if self.how == "last":
            found[counts > 0] = column[edges[1:][counts > 0] - 1]
        else:
            found[counts > 0] = {"min": np.minimum, "max": np.maximum}.get(self.how, np.add).reduceat(
                column, starts
            )
        return found / np.maximum(counts, 1) if self.how == "mean" else found


def _is_days(period: str) -> bool:
    return period in PERIODS and period not in ("minute", "hour")


def _counted_periods(axis: TimeAxis, size: int) -> _Periods:
    bounds = _checked_range(axis.steps[-1] // size + 1) * size
    edges = axis.steps.searchsorted(bounds)
    time = None if axis.is_unbroken else axis.times_at(bounds[:-1])
    if time is None and axis.time is not None:
        time = axis.time[edges[:-1]]
    return _Periods(time, edges, np.diff(bounds), bounds[1:] > axis.steps[-1] + 1)


def _checked_range(count: int) -> Array:
    if count > MAX_VALUES:
        raise InputError(
            f"That would give {count:,} periods, past the limit of {MAX_VALUES:,}. Use a longer period, or "
            "keep a shorter window."
        )
    return np.arange(count + 1)


def _calendar_periods(series: Series, period: str) -> _Periods:
    axis = series.axis
    if series.time is None or not axis.is_dated:
        raise InputError(
            f"Aggregating to each {period} needs dates, and this series has none. "
            "Aggregate a number of values at a time instead."
        )
    # The hour that comes twice in autumn is two hours, and one day.
    clock = axis.local if _is_days(period) else on_one_clock(series.time)
    ticks = np.maximum.accumulate(ticks_of(clock))
    first, last = pd.DatetimeIndex(ticks[[0, -1]].view("datetime64[us]")).to_period(PERIODS[period]).asi8
    every = first + _checked_range(last - first + 1)
    bounds = period_starts(pd.PeriodIndex.from_ordinals(every, freq=PERIODS[period]))
    time = bounds if _is_days(period) else with_zone_of(series.time, bounds)
    edges, is_cut = ticks.searchsorted(ticks_of(bounds)), np.zeros(len(every) - 1, bool)
    name = series.time.name
    if axis.spacing is None or not axis.is_regular or series.noted("events"):
        is_cut[0], last_is_cut = _cut_among_events(ticks, ticks_of(bounds), edges)
        is_cut[-1] |= last_is_cut
        return _Periods(time[:-1].rename(name), edges, None, is_cut)
    steps = axis.steps_before(axis.from_local(bounds) if _is_days(period) else time)
    is_cut[0] = steps[0] < 0
    is_cut[-1] |= steps[-1] > axis.steps[-1] + 1
    expected, days = np.diff(steps), np.zeros(0, int)
    if axis.hours and _is_days(period):
        days = axis.hours.holidays(ticks, _LONGEST_HOLIDAY)
        within = ticks_of(bounds).searchsorted(days * opening_hours.DAY, side="right") - 1
        np.subtract.at(expected, within, axis.hours.a_day[days % 7])
    # A row that repeats another's time must not stand in for one that is missing.
    expected += np.diff(np.append(0, np.cumsum(~axis.in_step))[edges])
    return _Periods(time[:-1].rename(name), edges, expected, is_cut, len(days))


def _cut_among_events(ticks: Array, bounds: Array, edges: Array) -> tuple[bool, bool]:
    """Whether the first period starts, and the last one ends, with a longer lull than the others do."""
    held = np.diff(edges) > 0
    opening, closing = (
        ticks[edges[:-1][held]] - bounds[:-1][held],
        bounds[1:][held] - ticks[edges[1:][held] - 1],
    )
    if held.sum() < 2:
        return False, False
    chance = 3 * (ticks[-1] - ticks[0]) / len(ticks)  # a lull of three usual gaps comes one time in twenty
    return opening[0] > np.quantile(opening[1:], 0.9) + chance, closing[-1] > np.quantile(
        closing[:-1], 0.9
    ) + chance


def event_steps(series: Series) -> tuple[Aggregate, ...]:
    """If each row of the ``series`` may be an event, the steps that would make it regular, best first."""
    axis, only_times = series.axis, series.noted("events")
    if (
        not axis.is_dated
        or series.applied
        or not (only_times or (len(series) >= _FEWEST_EVENTS and not axis.is_regular))
    ):
        return ()
    days = (axis.local[-1] - axis.local[0]) / pd.Timedelta(days=1)
    counts = {"minute": days * 1440, "hour": days * 24, "day": days, "week": days / 7, "month": days / 30.4}
    enough = [period for period, count in counts.items() if count >= _FEWEST_PERIODS] or ["minute"]
    # Days, unless they are too few to analyse or mostly empty.
    filled = [period for period in enough if _is_days(period) and counts[period] <= len(series)]
    best = filled[0] if filled else enough[-1]
    if not (only_times or series.is_categorical):
        return tuple(Aggregate(best, how) for how in ("sum", "count", "mean"))
    others = [period for period in ("day", "week", "month") if period != best and counts[period] >= 3]
    return tuple(Aggregate(period, "count") for period in (best, *others))
