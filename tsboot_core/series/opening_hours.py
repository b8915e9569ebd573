"""The times of the week that a series keeps: a shop's hours, a market's days, three readings a day."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import bdtr

from tsboot_core.types import Array

DAY, WEEK = 86_400_000_000, 7 * 86_400_000_000  # all times here are microseconds since 1970, a Thursday
_WEEKEND = [2, 3]
_CHANCE = 0.05  # that values missing at random pass for a closing time
_LEAST_FILLED = 0.75  # of the times of a pattern that follows no even step
_SAMPLE = 10_000
_MOST_HOLIDAYS = 0.1


@dataclass(frozen=True, eq=False)
class OpeningHours:
    """The ``times`` of each week that have a value, on the local clock, and how far one may be off."""

    times: Array
    slack: int

    @classmethod
    def on_weekdays(cls, first: int) -> OpeningHours:
        return cls(np.delete(np.arange(7), _WEEKEND) * DAY + first % DAY, DAY // 4)

    def before(self, ticks: Array) -> Array:
        """How many open times come before each, since 1970."""
        weeks, rest = np.divmod(ticks, WEEK)
        return weeks * len(self.times) + np.searchsorted(self.times, rest)

    def step_of(self, ticks: Array) -> tuple[Array, Array]:
        """The number of the open time at each, or else of the next; and whether it is open."""
        steps = self.before(ticks - self.slack)
        return steps, self.time_of(steps) - ticks <= self.slack

    def time_of(self, steps: Array) -> Array:
        weeks, rest = np.divmod(steps, len(self.times))
        return weeks * WEEK + self.times[rest]

    @property
    def a_day(self) -> Array:
        """How many times each day of the week has."""
        return np.bincount(self.times // DAY, minlength=7)

    def holidays(self, ticks: Array, longest: int) -> Array:
        """The open days without a value, if they are few, in runs of up to ``longest``.

        A series that takes no day of the week off has none: its empty days are gaps.
        """
        days = _distinct(self.time_of(self.step_of(ticks)[0]) // DAY)
        span = np.arange(days[0], days[-1] + 1)
        span = span[self.a_day[span % 7] > 0]
        absent = ~np.isin(span, days)
        if self.a_day.all() or absent.sum() > max(_MOST_HOLIDAYS * len(span), 1):
            return span[:0]
        run = np.cumsum(~absent)
        return span[absent & (np.bincount(run, absent)[run] <= longest)]


def find_opening_hours(ticks: Array, step: int) -> OpeningHours | None:
    """From local times and their usual step. None if nothing is closed, or the times follow no pattern."""
    if not 1_000_000 <= step < WEEK:
        return None
    counts = (ticks[:: len(ticks) // _SAMPLE + 1] - ticks[0]) / step
    on_grid = DAY % step == 0 and np.mean(np.abs(counts - np.rint(counts)) < 0.25) > 0.99
    if not (_has_recurring_gap(ticks, step) if on_grid else _has_recurring_times(ticks[:_SAMPLE])):
        return None
    if on_grid:
        ticks = ticks[0] + (ticks - ticks[0] + step // 2) // step * step
    day, clock = np.divmod(ticks := _distinct(ticks), DAY)
    clocks = np.arange(clock[0] % step, DAY, step) if on_grid else _distinct(clock)
    days, cells = _distinct(day), (7, len(clocks))
    seen = np.bincount(day % 7 * len(clocks) + clocks.searchsorted(clock), minlength=7 * len(clocks))
    seen = seen.reshape(cells)
    chances = np.repeat(np.bincount(days % 7, minlength=7), len(clocks)).reshape(cells)
    chances[day[0] % 7, clocks < clock[0]] -= 1
    chances[day[-1] % 7, clocks > clock[-1]] -= 1
    is_open = _open_days(days)[:, None] & ~_closed(seen.sum(axis=0), chances.sum(axis=0))
    is_open[is_open] = ~_closed(seen[is_open], chances[is_open])
    times = (np.arange(7)[:, None] * DAY + clocks)[is_open]
    if is_open.all() and on_grid:
        return None
    hours = OpeningHours(times, step // 4 if on_grid else 0)
    expected = np.diff(hours.before(ticks[[0, -1]]))[0] + 1
    fits = seen[is_open].sum() >= 0.9 * len(ticks) and (on_grid or len(ticks) >= _LEAST_FILLED * expected)
    return hours if fits else None


def _has_recurring_gap(ticks: Array, step: int) -> bool:
    """Closing leaves one at the same time every week. Most series have none, which is quick to see."""
    starts = (ticks[:-1][np.diff(ticks) > 1.5 * step] - ticks[0] + step // 2) % DAY // step
    return bool(np.bincount(starts, minlength=1).max() > len(ticks) * step / WEEK / 4)


def _has_recurring_times(ticks: Array) -> bool:
    return len(_distinct(ticks % DAY)) <= len(_distinct(ticks)) / 3


def _distinct(ticks: Array) -> Array:
    """As ``np.unique``, which is many times slower on values that are nearly sorted."""
    ticks = np.sort(ticks, kind="stable")
    return ticks[np.append(True, ticks[1:] != ticks[:-1])]


def _open_days(days: Array) -> Array:
    span = np.arange(days[0], days[-1] + 1)
    span = span[np.isin(span // 7, days // 7)]  # a long gap says nothing of the days of the week
    seen, chances = np.bincount(days % 7, minlength=7), np.bincount(span % 7, minlength=7)
    closed = _closed(seen, chances)
    closed[_WEEKEND] |= chances[_WEEKEND].all() and not seen[_WEEKEND].any()  # one weekend is enough
    return ~closed


def _closed(seen: Array, chances: Array) -> Array:
    """Which were seen in under half of their chances, and too seldom for values that go missing at random."""
    usual = 2 * seen * chances[seen.argmax()] >= seen.max() * chances
    rate = (seen[usual].sum() + 1) / (chances[usual].sum() + 2)
    return ~usual & (chances > 1) & (bdtr(seen, chances, rate) < _CHANCE / len(seen))
