"""The one choice of season, for every question.

The calendar's cycles are tried first, from the shortest: a day, a week, a year. If none shows, so are the
periods that the values suggest. Each is tried as a level for every step in the cycle, or as a few harmonics,
and AICc (Hurvich and Tsai 1989) picks the form. It is kept if an F test finds that it explains what a short
autoregression cannot, so that neither a random walk nor a noisy cycle passes for a season.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from tsboot_core import tuning
from tsboot_core.errors import InputError
from tsboot_core.least_squares import Fit, least_squares
from tsboot_core.series.checks import whole_number
from tsboot_core.series.season import Season, calendar_slots, likely_periods, seasonal_strength
from tsboot_core.series.series import Series
from tsboot_core.series.spacing import DAY, Spacing, find_spacing, whole_slots
from tsboot_core.types import Array

_SHORT = 31  # up to this period each place in the cycle gets its own level
_HARMONICS = (1, 2, 4, 8)
_SAMPLE = 30_000
_OPENING = 65_536
_YEAR = 365.2425 * DAY
_NAMES = {DAY: "daily", 7 * DAY: "weekly", _YEAR: "yearly"}


class Axis(NamedTuple):
    """Each value's place in time, in usual steps, and whether those are whole."""

    places: Array
    on_grid: bool
    spacing: Spacing | None
    time: pd.Index | None

    @classmethod
    def of(cls, series: Series) -> Axis:
        if (spacing := find_spacing(series.time)) is None:
            return cls(calendar_slots(series)[0].astype(float), True, None, None)
        slots = whole_slots(spacing)
        places = spacing.slots if slots is None else slots
        return cls(places.astype(float), slots is not None, spacing, series.time)


class _Cycle(NamedTuple):
    season: Season
    turns: Array  # cycles since the start, at each row
    period: float  # in slots, which for weekdays count the weekends too
    slots: Array | None  # if the period is a whole number of them


@dataclass(frozen=True, eq=False)
class Seasons:
    """A level for each ``phase``, and smooth ``waves`` for cycles too long for that."""

    chosen: tuple[Season, ...] = ()
    phase: Array | None = None
    waves: tuple[Array, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(season.name for season in self.chosen)

    def fit(self, values: Array, places: Array, columns: Sequence[Array]) -> Fit:
        """The columns' weights come first."""
        return least_squares(values, places, [*columns, *self.waves], self.phase)

    def describe(self) -> str:
        """Such as "a weekly and a yearly season"; empty if there is none."""
        named = " and ".join(f"a {name}" for name in self.names)
        return named and f"{named} season"


def seasons_of(series: Series) -> tuple[Season, ...]:
    """Those of the first column, the shortest first, as a question about its slope would find them."""
    head = opening(series)
    axis = Axis.of(head)
    return find_seasons(axis, least_squares(head.values, axis.places, [axis.places]).residuals, None).chosen


def strongest_period(values: Array, axis: Axis, periods: Iterable[float]) -> tuple[int, float] | None:
    """Among the periods that are whole and fit twice, the one that explains most, and that share."""
    best = None
    for period in (round(one) for one in periods if abs(one / round(one) - 1) < 0.01):
        if 2 * period <= len(values):
            strength = seasonal_strength(values, axis.places, period)
            if best is None or strength > best[1] + 0.05:  # a longer period must earn its extra means
                best = period, strength
    return best


def likeliest_period(series: Series) -> tuple[int, float] | None:
    """The strongest of the chosen seasons; without any, of those that were tried."""
    series = opening(series)
    values, axis = series.values, Axis.of(series)
    return (
        strongest_period(values, axis, (season.period for season in seasons_of(series)))
        or strongest_period(values, axis, axis.spacing.seasons if axis.spacing else ())
        or strongest_period(values, axis, suggested_periods(axis, values))
    )


def opening(series: Series) -> Series:
    """As much of the first column as it takes to name a season."""
    time, positions = (None if one is None else one[:_OPENING] for one in (series.time, series.positions))
    return Series(series.values[:_OPENING], time, positions=positions)


def find_seasons(axis: Axis, residuals: Array, season: Any) -> Seasons:
    """The seasons in what a fit leaves. ``season`` is None to judge, False, True to insist, or a period."""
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
    found = _best(axis, residuals, calendar, tuning.CALENDAR_SEASON_P)
    if not found.names:
        searched = [_counted(axis, period) for period in suggested_periods(axis, residuals)]
        found = _best(axis, residuals, searched, tuning.SEARCHED_SEASON_P)
        if not found.names and season:
            found = _best(axis, residuals, (calendar or searched)[:1], math.inf)
    if season and not found.names:
        raise InputError("No season shows in this series. Give its period, or leave the season out.")
    return found


def _counted(axis: Axis, period: int, name: str = "") -> _Cycle:
    places = axis.places
    slots = places.astype(np.int64) if axis.on_grid else None
    return _Cycle(Season(name or f"{period:,}-value", period), places / period, period, slots)


def _calendar(axis: Axis) -> Iterator[_Cycle]:
    spacing, time = axis.spacing, axis.time
    if spacing is None:
        return
    if spacing.unit in ("month", "number"):
        yield from (_counted(axis, period, "yearly") for period in spacing.seasons)
        return
    assert isinstance(time, pd.DatetimeIndex)
    # By the clock on the wall, which people follow when it changes.
    clock = time.tz_localize(None)
    seconds = ((clock - clock[0]) / pd.Timedelta(seconds=1)).to_numpy()
    step = DAY if spacing.unit == "weekday" else spacing.step
    on_grid = bool(np.abs(seconds / step - np.rint(seconds / step)).max() < 0.25)
    for length, name in _NAMES.items():
        if (period := length / step) > 1.9:
            whole = on_grid and abs(period - round(period)) < 1e-6
            season = Season(name, period * 5 / 7 if spacing.unit == "weekday" else period)
            slots = np.rint(seconds / step).astype(np.int64) if whole else None
            yield _Cycle(season, seconds / length, period, slots)


def suggested_periods(axis: Axis, residuals: Array, least_echo: float = -1.0) -> tuple[int, ...]:
    """Gaps are bridged, since closing them would make a period look shorter."""
    places, residuals = axis.places[:_SAMPLE], residuals[:_SAMPLE]
    if not axis.on_grid or places[-1] - places[0] > 3 * len(places):
        return ()
    if places[-1] - places[0] >= len(places):
        residuals = np.interp(np.arange(places[0], places[-1] + 1), places, residuals)
    return likely_periods(residuals, least_echo)


def _best(axis: Axis, residuals: Array, cycles: Sequence[_Cycle], level: float) -> Seasons:
    """Add each cycle, shortest first, in its best form if that is significant at this ``level``."""
    found, places = Seasons(), axis.places
    for cycle in cycles:
        # The first cycles show a season as well as all would. A prime stride falls in step with none.
        end = max(_SAMPLE, int(np.searchsorted(cycle.turns, cycle.turns[0] + 8)))
        stride = next(p for p in (1, 11, 37, 101) if min(end, len(places)) <= 2 * _SAMPLE * p)
        rows = slice(0, end, stride)
        before = _at(found, rows).fit(residuals[rows], places[rows], [])
        options = list(_forms(cycle, found))
        scores = [
            season_chance(before, _at(form, rows).fit(residuals[rows], places[rows], [])) for form in options
        ]
        usable = [(score, p_value, i) for i, (p_value, score) in enumerate(scores) if score < math.inf]
        if usable and min(p for _, p, _ in usable) * len(usable) < level:
            found = options[min(usable)[2]]
    return found


def _at(seasons: Seasons, rows: slice) -> Seasons:
    phase = None if seasons.phase is None else seasons.phase[rows]
    return Seasons(seasons.chosen, phase, tuple(wave[rows] for wave in seasons.waves))


def _forms(cycle: _Cycle, found: Seasons) -> Iterator[Seasons]:
    count = len(cycle.turns)
    repeats = cycle.turns[-1] - cycle.turns[0] + 1 / cycle.period
    nested = found.phase is None or round(cycle.period) % (int(found.phase.max()) + 1) == 0
    if cycle.slots is not None and nested:
        phase = cycle.slots % round(cycle.period)
        if (
            count >= (2 if cycle.period <= 12 else 3) * np.count_nonzero(np.bincount(phase))
            and repeats > 1.99
        ):
            yield Seasons((*found.chosen, cycle.season), phase, found.waves)
            if cycle.period <= _SHORT:
                return
    waves: list[Array] = []
    # Each harmonic is two more columns to hold.
    for order in range(1, (_HARMONICS[-1] if count <= 200_000 else _HARMONICS[-2]) + 1):
        if repeats < 1.5 or 2 * order >= cycle.period or 8 * order > count:
            return
        waves += [np.cos(2 * np.pi * order * cycle.turns), np.sin(2 * np.pi * order * cycle.turns)]
        if order in _HARMONICS:
            chosen = (*found.chosen, cycle.season._replace(harmonics=order))
            yield Seasons(chosen, found.phase, (*found.waves, *waves))


def season_chance(before: Fit, after: Fit) -> tuple[float, float]:
    """An F test's p-value on what a short autoregression leaves of each fit, and the later one's AICc."""
    added, free = after.rank - before.rank, after.n - after.rank - 4
    if added < 1 or free < 2:
        return 1.0, math.inf
    old, new = _unexplained(before), _unexplained(after)
    new = max(new, 1e-24 * old, 1e-300)
    score = after.n * math.log(new) + 2 * after.rank * after.n / free
    return float(fdtrc(added, free, max(old / new - 1, 0) * free / added)), score


def _unexplained(fit: Fit) -> float:
    """The sum of squares that up to three lags leave, by Burg's recursion."""
    forward = backward = fit.residuals
    left = float(forward @ forward)
    for _ in range(min(3, max(fit.n // 15, 1))):
        forward, backward = forward[1:], backward[:-1]
        partial = 2 * (forward @ backward) / (forward @ forward + backward @ backward + 1e-300)
        forward, backward = forward - partial * backward, backward - partial * forward
        left *= max(1 - partial**2, 1e-10)
    return left
