"""A series' time axis: its clock, its opening hours and its gaps. Whatever moves through time asks it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.series import opening_hours
from tsboot_core.series.calendar import Calendar
from tsboot_core.series.opening_hours import OpeningHours, find_opening_hours
from tsboot_core.series.spacing import DAY, Spacing, find_spacing, on_one_clock, ticks_of, with_zone_of
from tsboot_core.text.phrases import show_time
from tsboot_core.types import Array

# Working days, days, weeks, fortnights, months, quarters, halves and years.
_CUSTOMARY_A_YEAR = np.array([252, 365, 52, 26, 12, 4, 2, 1])
_NEAR = 0.06
_REGULAR = 0.9  # the share of the times that must keep to a step
_DRIFT = 0.05  # of a step, on average; half months of 14 and 17 days are further off
_SAMPLE = 10_000
_LONGEST_HOLIDAY = 6


@dataclass(frozen=True, eq=False)
class TimeAxis:
    """Time is counted in three ways, which agree for a series that is always open and keeps one clock.

    ``places`` are the time that has passed, in usual steps, and are whole if the axis is ``on_grid``.
    ``steps`` count only the times that the series keeps, so that Monday follows Friday. ``local`` is the
    clock on the wall. Without times, each row is a step, and so is each row that was left out.
    """

    time: pd.Index | None
    places: Array
    on_grid: bool
    spacing: Spacing | None
    calendar: Calendar

    @classmethod
    def of(
        cls, time: pd.Index | None, n: int, positions: Array | None = None, calendar: Calendar | None = None
    ) -> TimeAxis:
        calendar = calendar or Calendar()
        if (spacing := find_spacing(time)) is None:
            rows = np.arange(n, dtype=float) if positions is None else (positions - positions[:1]) * 1.0
            return cls(time, rows, True, None, calendar)
        whole = np.rint(spacing.slots)
        on_grid = bool(np.abs(spacing.slots - whole).max() <= 0.25 and np.diff(whole).min() >= 1)
        return cls(time, whole if on_grid else spacing.slots, on_grid, spacing, calendar)

    def take(self, rows: slice | Array) -> TimeAxis:
        """Some of the rows, which keep their places."""
        return replace(self, time=None if self.time is None else self.time[rows], places=self.places[rows])

    @property
    def is_dated(self) -> bool:
        return isinstance(self.time, pd.DatetimeIndex)

    @property
    def counts_years(self) -> bool:
        """Whether the times are years, whole or decimal."""
        time = self.time
        return time is not None and time.dtype.kind in "iuf" and bool(time[0] > 1000 and time[-1] < 2300)

    @cached_property
    def shown(self) -> pd.Index | None:
        """The times as their source gave them: on the local clock, and with their zone if they have one."""
        return self.calendar.local(self.time) if self.is_dated else self.time

    @cached_property
    def local(self) -> pd.DatetimeIndex:
        assert self.shown is not None
        return self.shown.tz_localize(None)

    def from_local(self, local: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """Local times on the series' own clock. Of an hour that comes twice, the first."""
        if (zone := getattr(self.time, "tz", None)) is None:
            return self.calendar.steady(local)
        return local.tz_localize(zone, ambiguous=np.ones(len(local), bool), nonexistent="shift_forward")

    def name_of(self, row: int) -> Any:
        """What ``Window`` calls this row's time, and that time alone."""
        if self.shown is None:
            return row + 1
        if not self.is_dated:
            return self.shown[row]
        text = self.shown[row].isoformat()
        return text.removesuffix("T00:00:00") if self.local.is_normalized else text

    @property
    def extent(self) -> str:
        """As in "runs from 1821 to 1934"."""
        if self.shown is None:
            return f"has {len(self.places):,} values and no times"
        return f"runs from {show_time(self.shown[0])} to {show_time(self.shown[-1])}"

    @property
    def seasons(self) -> tuple[int, ...]:
        """The numbers of usual steps in a day, a week and a year, where these are whole."""
        return self.spacing.seasons if self.spacing else ()

    @property
    def is_unbroken(self) -> bool:
        return self.on_grid and self.places[-1] - self.places[0] == len(self.places) - 1

    @cached_property
    def hours(self) -> OpeningHours | None:
        """None if the series is always open, or keeps to no pattern."""
        if self.spacing is None or self.spacing.unit in ("month", "number"):
            return None
        if self.spacing.unit == "weekday":
            return OpeningHours.on_weekdays(ticks_of(self.local[:1])[0]) if self.on_grid else None
        if self.is_unbroken:
            return None
        return find_opening_hours(ticks_of(self.local), round(self.spacing.step * 1e6))

    @cached_property
    def _stepped(self) -> tuple[Array, Array] | None:
        """Each row's step, and whether it keeps to that; None if too few do."""
        places = self.places - self.places[0]
        if self.hours:
            steps, kept = self.hours.step_of(ticks_of(self.local))
            tries = [(steps - steps[0], kept)]
        elif self.on_grid:
            return places.astype(np.int64), np.ones(len(places), bool)
        elif np.mean(np.diff(places[:_SAMPLE]) < 0.5) > 2 * (1 - _REGULAR):  # as events are, in bunches
            return None
        else:  # a stray time leaves the others on the grid, and a logger that drifts leaves the gaps whole
            gaps = np.diff(places, prepend=0)
            tries = [(np.rint(places), np.abs(places - np.rint(places)) <= 0.25)]
            if np.mean(errors := np.abs(gaps - np.rint(gaps))) < _DRIFT:
                tries.append((np.rint(gaps).cumsum(), errors <= 0.25))
        for steps, kept in tries:
            kept[kept] = np.diff(steps[kept], prepend=-1) > 0
            if kept.mean() >= _REGULAR:
                return steps.astype(np.int64), kept
        return None

    @property
    def is_regular(self) -> bool:
        """Whether nearly every time keeps to a step of its own. Those of events do not."""
        return self._stepped is not None

    @property
    def steps(self) -> Array:
        """From 0. If the times are not regular, each row is a step."""
        return self._stepped[0] if self._stepped else np.arange(len(self.places))

    @property
    def in_step(self) -> Array:
        """False for a time that repeats, or falls between the steps of the others."""
        return self._stepped[1] if self._stepped else np.ones(len(self.places), bool)

    def times_at(self, steps: Array) -> pd.Index | None:
        """The times of any ``steps``, past or future; None if the times are not regular."""
        if self.time is None or self.spacing is None or not self.is_regular:
            return None
        if self.hours:
            first = self.hours.step_of(ticks_of(self.local[:1]))[0]
            return self.from_local(pd.DatetimeIndex(self.hours.time_of(first + steps).view("datetime64[us]")))
        rows = np.flatnonzero(self.in_step)
        drift = np.interp(steps, self.steps[rows], self.places[rows] - self.steps[rows])
        return with_zone_of(self.time, self.spacing.times_at(steps + drift))

    def steps_before(self, times: pd.DatetimeIndex) -> Array:
        """The first step at or after each of these times, which are on the series' own clock."""
        assert self.time is not None and self.spacing is not None
        if self.hours:
            local = ticks_of(self.calendar.local(times).tz_localize(None))
            return self.hours.before(local) - self.hours.step_of(ticks_of(self.local[:1]))[0]
        places = self.spacing.slots_at(on_one_clock(times, self.time))
        drift = np.interp(places, self.spacing.slots, self.spacing.slots - self.steps)
        return np.ceil(places - drift - 1e-9).astype(np.int64)

    def extended(self, length: int) -> TimeAxis:
        """With so many more steps, which keep to the opening hours. Irregular times cannot be carried on."""
        ahead = np.arange(1, length + 1)
        times = self.times_at(self.steps[self.in_step][-1] + ahead)
        if times is None or self.time is None or self.spacing is None:
            places = np.append(self.places, self.places[-1] + ahead)
            return TimeAxis(None, places, self.on_grid, None, Calendar())
        places = self.places[-1] + ahead
        if self.hours and self.spacing.unit == "second":
            places = self.spacing.slots_at(on_one_clock(times, self.time))
        return replace(self, time=self.time.append(times), places=np.append(self.places, places))

    def season_places(self, period: float) -> Array:
        """Each row's place in a cycle of this ``period``. A day and a week go by the clock on the wall."""
        if self.spacing is None or self.spacing.unit != "second":
            return self.places
        if (cycle := period * self.spacing.step / DAY) in (1, 7) or not (self.hours or cycle % 1):
            ticks = ticks_of(self.local)
            return (ticks - ticks[0]) / (self.spacing.step * 1e6) + self.places[0]
        return self.steps if self.hours and not period % 1 and period not in self.seasons else self.places

    def earlier(self, lag: int) -> Array:
        """For each row, the row ``lag`` steps before it, or −1. A lag of 1 reaches over a holiday."""
        steps, rows = self.steps, np.flatnonzero(self.in_step)
        if self.hours and self.spacing and self.spacing.unit == "second" and lag in self.seasons:
            steps = np.rint(self.season_places(lag)).astype(np.int64)
        elif self.hours and lag == 1:
            ticks = ticks_of(self.local)
            days = self.hours.holidays(ticks, _LONGEST_HOLIDAY)
            skipped = np.append(0, self.hours.a_day[days % 7].cumsum())
            steps = steps - skipped[days.searchsorted(ticks // opening_hours.DAY)]
        if lag == 1 and len(rows) == len(steps):
            return np.where(np.diff(steps, prepend=steps[0]) == 1, rows - 1, -1)
        found = rows[np.minimum(steps[rows].searchsorted(steps - lag), len(rows) - 1)]
        return np.where(self.in_step & (steps[found] == steps - lag), found, -1)

    @property
    def n_gaps(self) -> int:
        """In how many places open times are skipped, but for holidays."""
        return 0 if self.is_unbroken else int(np.count_nonzero((self.earlier(1) < 0) & self.in_step)) - 1

    @property
    def a_year(self) -> float | None:
        """How many values make a year, however many are missing; None without a calendar."""
        spacing = self.spacing
        if spacing is None or not self.is_dated:
            is_years = spacing is not None and self.counts_years and spacing.step <= 1
            return _customary(1 / spacing.step) if spacing and is_years else None
        if spacing.unit == "month":
            return _customary(12 / spacing.step)
        if self.hours:
            a_day = self.hours.a_day
            round_the_clock = spacing.unit == "second" and DAY > spacing.step > 0.9 * DAY / a_day.max()
            # Currencies trade through the holidays that close an exchange.
            return round(a_day.sum() * (365 / 7 if a_day.all() else 52 if round_the_clock else 252 / 5))
        if not self.is_regular:
            seconds = (self.local[-1] - self.local[0]).total_seconds()
            return _customary((len(self.places) - 1) * 365.25 * DAY / seconds)
        if spacing.step > 1.5 * DAY:
            return _customary(365.25 * DAY / spacing.step)
        weekend_off = len(self.places) > 5 and self.places[-1] * spacing.step > 7 * DAY
        weekend_off = weekend_off and self.local.day_of_week.max() < 5
        return _customary((252 if weekend_off else 365) * DAY / spacing.step)


def _customary(rate: float) -> float:
    nearest = int(_CUSTOMARY_A_YEAR[np.argmin(np.abs(_CUSTOMARY_A_YEAR / rate - 1))])
    return (
        nearest if abs(nearest / rate - 1) < _NEAR else round(rate) if rate > 1000 else float(f"{rate:.4g}")
    )
