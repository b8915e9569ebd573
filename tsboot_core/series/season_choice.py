"""The one choice of season, for every question.

The calendar's cycles are tried first, from the shortest: a day, a week, a year. If none shows, so are the
periods that the values suggest. Each is tried as a level for every step in the cycle, as a few harmonics, or
for a week of short steps as a level a day, and AICc (Hurvich and Tsai 1989) picks the form. It is kept if an
F test finds that it explains what a short autoregression cannot, so that neither a random walk nor a noisy
cycle passes for a season.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from tsboot_core import tuning
from tsboot_core.errors import InputError
from tsboot_core.least_squares import Fit, Rows, least_squares, span, without_levels
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.checks import whole_number
from tsboot_core.series.season import (
    Season,
    days_of_week,
    harmonics_of,
    likely_periods,
    seasonal_strength,
)
from tsboot_core.series.series import Series
from tsboot_core.series.spacing import DAY
from tsboot_core.types import Array

_SHORT = 31  # up to this period each place in the cycle gets its own level
_HARMONICS = (1, 2, 4, 8)
_BY_STEP, _BY_DAY = 0, -1  # the forms that are no number of harmonics
_SAMPLE = 30_000
_LONG = 200_000  # beyond so many rows, each column of a fit is dear
_OPENING = 65_536
_YEAR = 365.2425 * DAY
_NAMES = {DAY: "daily", 7 * DAY: "weekly", _YEAR: "yearly"}


class _Cycle(NamedTuple):
    season: Season
    turns: Array  # cycles since the start, at each row
    period: float  # in slots, which for weekdays count the weekends too
    slots: Array | None  # if the period is a whole number of them
    since_monday: float | None = None  # the share of the week before the first row, if steps are under a day

    def waves(self, form: int, rows: slice = slice(None)) -> list[Array]:
        if form == _BY_STEP:
            return []
        turns = self.turns[rows] + (self.since_monday or 0) * (form == _BY_DAY)
        waves = days_of_week(turns) if form == _BY_DAY else harmonics_of(turns, form)
        return [*np.ascontiguousarray(waves.T, np.float32 if len(turns) > 5 * _LONG else float)]

    def weekend(self, rows: slice = slice(None)) -> Array:
        assert self.since_monday is not None
        return np.floor(7 * (self.turns[rows] + self.since_monday) + 1e-9) % 7 >= 5

    def as_season(self, form: int, first_place: float) -> Season:
        if form == _BY_DAY and self.since_monday is not None:
            return self.season._replace(monday=first_place - self.since_monday * self.period)
        return self.season._replace(harmonics=form)

    def phase(self, rows: slice = slice(None)) -> Array:
        assert self.slots is not None
        return self.slots[rows] % round(self.period)


@dataclass(frozen=True, eq=False)
class Seasons:
    """A level for each ``phase``, and smooth ``waves`` for cycles too long for that."""

    chosen: tuple[Season, ...] = ()
    phase: Array | None = None
    waves: tuple[Array, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(season.name for season in self.chosen)

    @cached_property
    def span(self) -> Rows:
        return span(self.waves, self.phase)

    def fit(self, values: Array, places: Array, columns: Sequence[Array]) -> Fit:
        return least_squares(values, places, columns, self.phase, self.span)

    def describe(self) -> str:
        """Such as "a weekly and a yearly season"; empty if there is none."""
        *first, last = [f"a {name}" for name in self.names] or [""]
        return last and f"{' and '.join(filter(None, [', '.join(first), last]))} season"


def seasons_of(series: Series) -> tuple[Season, ...]:
    """Those of the first column, the shortest first, as a question about its slope would find them."""
    head = opening(series)
    axis = head.axis
    return find_seasons(axis, least_squares(head.values, axis.places, [axis.places]).residuals, None).chosen


def strongest_period(values: Array, axis: TimeAxis, periods: Iterable[float]) -> tuple[int, float] | None:
    """Among the periods that are whole and fit twice, the one that explains most, and that share."""
    best = None
    for period in (round(one) for one in periods if abs(one / round(one) - 1) < 0.01):
        if 2 * period <= len(values):
            strength = seasonal_strength(values, axis.season_places(period), period)
            if best is None or strength > best[1] + 0.05:  # a longer period must earn its extra means
                best = period, strength
    return best


def likeliest_period(series: Series) -> tuple[int, float] | None:
    """The strongest of the chosen seasons; without any, of those that were tried."""
    series = opening(series)
    values, axis = series.values, series.axis
    return (
        strongest_period(values, axis, (season.period for season in seasons_of(series)))
        or strongest_period(values, axis, axis.seasons)
        or strongest_period(values, axis, suggested_periods(axis, values))
    )


def opening(series: Series) -> Series:
    """As much of the first column as it takes to name a season."""
    time, positions = (None if one is None else one[:_OPENING] for one in (series.time, series.positions))
    return Series(series.values[:_OPENING], time, positions=positions, calendar=series.calendar)


def find_seasons(axis: TimeAxis, residuals: Array, season: Any, finest: bool = False) -> Seasons:
    """The seasons in what a fit leaves. ``season`` is None to judge, False, True to insist, or a period.

    With ``finest``, a day or a week of short steps gets as many levels as the data can bear.
    """
    if season is False or (season is None and not residuals.any()):
        return Seasons()
    if season is not None and season is not True:
        period = whole_number(season, "The season's period", 2)
        found = _best(axis, residuals, [_counted(axis, period)], math.inf)
        if not found.names:
            raise InputError(
                f"A season of {period:,} values needs at least two whole cycles, and there are "
                f"{len(residuals):,} values. Give a shorter period, or none."
            )
        return found
    calendar = list(_calendar(axis))
    found = _best(axis, residuals, calendar, tuning.CALENDAR_SEASON_P, finest)
    if not found.names:
        searched = [_counted(axis, period) for period in suggested_periods(axis, residuals)]
        found = _best(axis, residuals, searched, tuning.SEARCHED_SEASON_P)
        if not found.names and season:
            found = _best(axis, residuals, (calendar or searched)[:1], math.inf)
    if season and not found.names:
        raise InputError("No season shows in this series. Give its period, or leave the season out.")
    return found


def _counted(axis: TimeAxis, period: int, name: str = "") -> _Cycle:
    places = axis.season_places(period)
    slots = np.rint(places).astype(np.int64) if axis.on_grid else None
    return _Cycle(Season(name or f"{period:,}-value", period), places / period, period, slots)


def _calendar(axis: TimeAxis) -> Iterator[_Cycle]:
    spacing = axis.spacing
    if spacing is None:
        return
    if spacing.unit in ("month", "number"):
        yield from (_counted(axis, period, "yearly") for period in spacing.seasons)
        return
    # By the clock on the wall, which people follow when it changes.
    clock = axis.local
    seconds = ((clock - clock[0]) / pd.Timedelta(seconds=1)).to_numpy()
    step = DAY if spacing.unit == "weekday" else spacing.step
    on_grid = bool(np.abs(seconds / step - np.rint(seconds / step)).max() < 0.25)
    for length, name in _NAMES.items():
        if (period := length / step) > 1.9:
            whole = on_grid and abs(period - round(period)) < 1e-6
            season = Season(name, period * 5 / 7 if spacing.unit == "weekday" else period)
            slots = np.rint(seconds / step).astype(np.int64) if whole else None
            has_days = name == "weekly" and step <= DAY / 2
            into_week = clock[0].weekday() + (clock[0] - clock[0].normalize()) / pd.Timedelta(days=1)
            yield _Cycle(season, seconds / length, period, slots, into_week / 7 if has_days else None)


def suggested_periods(axis: TimeAxis, residuals: Array, least_echo: float = -1.0) -> tuple[int, ...]:
    """Gaps are bridged, since closing them would make a period look shorter."""
    residuals = residuals[:_SAMPLE]
    places = (axis.steps if axis.hours else axis.places)[: len(residuals)]
    if not axis.on_grid or places[-1] - places[0] > 3 * len(places):
        return ()
    if places[-1] - places[0] >= len(places):
        residuals = np.interp(np.arange(places[0], places[-1] + 1), places, residuals)
    return likely_periods(residuals, least_echo)


def _best(
    axis: TimeAxis, residuals: Array, cycles: Sequence[_Cycle], level: float, finest: bool = False
) -> Seasons:
    """Add each cycle, shortest first, in its best form if that is significant at this ``level``."""
    found, places = Seasons(), axis.places
    for cycle in cycles:
        # The first cycles show a season as well as all would. A prime stride falls in step with none.
        end = max(_SAMPLE, int(np.searchsorted(cycle.turns, cycle.turns[0] + 8)))
        stride = next(p for p in (1, 11, 37, 101) if min(end, len(places)) <= 2 * _SAMPLE * p)
        rows = slice(0, end, stride)
        finer = finest and cycle.season.name in ("daily", "weekly") and cycle.period > _SHORT
        if not (forms := list(_forms(cycle, found, finer))):
            continue
        sample, harmonics = residuals[rows], cycle.waves(max(*forms, 0), rows)
        phase, earlier = (
            None if found.phase is None else found.phase[rows],
            [one[rows] for one in found.waves],
        )
        nested, usable = _misfits(sample, phase, [*earlier, *harmonics]), []
        before = nested(len(earlier))
        for form in forms:
            if form > 0:
                after = nested(len(earlier) + 2 * form)
            else:
                waves = [*earlier, *cycle.waves(form, rows)]
                after = _misfits(sample, phase if form else cycle.phase(rows), waves)(len(waves))
            p_value, score = _f_test(len(sample), before, after)
            usable += [(score, p_value, form)] if score < math.inf else []
        p_values = [p_value for _, p_value, _ in usable]
        if usable and finer and cycle.since_monday is not None and phase is not None:
            after = _misfits(sample, _apart(phase, cycle.weekend(rows)), earlier)(len(earlier))
            p_values.append(_f_test(len(sample), before, after)[0])
        if usable and min(p_values) * len(p_values) < level:
            # A level a step fits any shape, and holds no columns in memory.
            by_step = _BY_STEP in forms and (finer or len(places) > max(_LONG, 20 * cycle.period))
            found = _with_cycle(found, cycle, _BY_STEP if by_step else min(usable)[2], places, finer)
    return found


def _with_cycle(found: Seasons, cycle: _Cycle, form: int, places: Array, finer: bool) -> Seasons:
    chosen = (*found.chosen, cycle.as_season(form, places[0]))
    if form == _BY_STEP:  # which holds all that a shorter cycle's waves do
        whole = all(
            abs(cycle.period / one.period - round(cycle.period / one.period)) < 1e-6 for one in chosen
        )
        if not (whole and (finer or len(places) > _LONG)):
            return Seasons(chosen, cycle.phase(), found.waves)
        return Seasons(tuple(Season(one.name, one.period) for one in chosen), cycle.phase())
    phase, waves = found.phase, cycle.waves(form)
    if finer and cycle.since_monday is not None:
        # Too few weeks for a level a step: each day gets a level, and the weekend a daily shape of its own.
        days, weekend = waves if form == _BY_DAY else cycle.waves(_BY_DAY), cycle.weekend()
        phase = phase if phase is None else _apart(phase, weekend)
        # In one week or less, a level for each day and each time of day would leave no room for a trend.
        days = days if np.ptp(cycle.turns) > 8 / 7 else [weekend.astype(float)]
        waves = days if form == _BY_DAY else [*waves, *days]
    return Seasons(chosen, phase, (*found.waves, *waves))


def _apart(phase: Array, weekend: Array) -> Array:
    return phase + (int(phase.max()) + 1) * weekend


def _forms(cycle: _Cycle, found: Seasons, finer: bool) -> Iterator[int]:
    """Those that the data can bear: ``_BY_STEP``, ``_BY_DAY``, or a number of harmonics."""
    count, repeats = len(cycle.turns), cycle.turns[-1] - cycle.turns[0] + 1 / cycle.period
    nested = found.phase is None or round(cycle.period) % (int(found.phase.max()) + 1) == 0
    if cycle.slots is not None and nested and repeats > 1.99:
        levels = np.count_nonzero(np.bincount(cycle.phase()))
        if count >= (2 if cycle.period <= 12 else 3) * levels:
            yield _BY_STEP
            if cycle.period <= _SHORT:
                return
    # Elsewhere one odd weekend could be an event. In a regression, fitting it does no harm.
    if cycle.since_monday is not None and repeats > (0.4 if finer else 1.99) and count >= 56:
        yield _BY_DAY
    for order in _HARMONICS if count <= _LONG else _HARMONICS[:-1]:
        if repeats >= 1.5 and 2 * order < cycle.period and 8 * order <= count:
            yield order


def _misfits(
    values: Array, phase: Array | None, waves: Sequence[Array]
) -> Callable[[int], tuple[int, float]]:
    """The rank of a fit to so many of the first ``waves``, and what it leaves.

    Waves are nearly orthogonal, so the normal equations serve.
    """
    centred, rounding = without_levels(values, phase), 1e-11 * np.abs(values).max()
    levels = 1 if phase is None else np.count_nonzero(np.bincount(phase))
    columns = np.array([without_levels(wave, phase) for wave in waves])
    products = columns @ columns.T

    def misfit(count: int) -> tuple[int, float]:
        rest, rank, used = centred, int(levels), columns[:count]
        if count:
            powers, axes = np.linalg.eigh(products[:count, :count])
            kept = powers > 1e-10 * len(values)
            rest = rest - axes[:, kept] @ (used @ rest @ axes[:, kept] / powers[kept]) @ used
            rank += int(kept.sum())
        return rank, _unexplained(rest) if np.abs(rest).max() > rounding else 0.0

    return misfit


def _f_test(n: int, before: tuple[int, float], after: tuple[int, float]) -> tuple[float, float]:
    (old_rank, old), (rank, new) = before, after
    added, free = rank - old_rank, n - rank - 4
    if added < 1 or free < 2:
        return 1.0, math.inf
    new = max(new, 1e-24 * old, 1e-300)
    return float(fdtrc(added, free, max(old / new - 1, 0) * free / added)), n * math.log(
        new
    ) + 2 * rank * n / free


def season_chance(before: Fit, after: Fit) -> tuple[float, float]:
    """An F test's p-value on what a short autoregression leaves of each fit, and the later one's AICc."""
    return _f_test(after.n, *((fit.rank, _unexplained(fit.residuals)) for fit in (before, after)))


def _unexplained(residuals: Array) -> float:
    """The sum of squares that up to three lags leave, by Burg's recursion."""
    forward = backward = residuals
    left = float(forward @ forward)
    for _ in range(min(3, max(len(residuals) // 15, 1))):
        forward, backward = forward[1:], backward[:-1]
        partial = 2 * (forward @ backward) / (forward @ forward + backward @ backward + 1e-300)
        forward, backward = forward - partial * backward, backward - partial * forward
        left *= max(1 - partial**2, 1e-10)
    return left
