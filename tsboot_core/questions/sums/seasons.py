"""The seasons that are fitted along with a question's own columns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from tsboot_core.dependence.sieve import fit_sieve
from tsboot_core.errors import InputError
from tsboot_core.least_squares import Fit, least_squares
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.series.checks import whole_number
from tsboot_core.series.season import likely_periods
from tsboot_core.series.spacing import DAY
from tsboot_core.types import Array

# A period that the calendar does not suggest was searched for, and a noisy cycle can pass for one.
_CALENDAR_CHANCE, _SEARCHED_CHANCE = 0.01, 1e-7
_SHORT = 31  # up to this period each place in the cycle gets its own level
_HARMONICS = (1, 2, 4, 8)
_SAMPLE = 30_000
_YEAR = 365.2425 * DAY
_NAMES = {DAY: "daily", 7 * DAY: "weekly", _YEAR: "yearly"}


class _Cycle(NamedTuple):
    name: str
    turns: Array  # cycles since the start, at each row
    period: float  # in steps
    slots: Array | None  # if the period is a whole number of them


@dataclass(frozen=True, eq=False)
class Seasons:
    """A level for each ``phase``, and smooth ``waves`` for cycles too long for that."""

    names: tuple[str, ...] = ()
    phase: Array | None = None
    waves: tuple[Array, ...] = ()

    def fit(self, values: Array, places: Array, columns: Sequence[Array]) -> Fit:
        """The columns' weights come first."""
        return least_squares(values, places, [*columns, *self.waves], self.phase)

    def describe(self) -> str:
        """Such as "a weekly and a yearly season"; empty if there is none."""
        named = " and ".join(f"a {name}" for name in self.names)
        return named and f"{named} season"


def find_seasons(observations: Observations, residuals: Array, season: Any) -> Seasons:
    """The seasons in what a fit leaves. ``season`` is None to judge, False, True to insist, or a period."""
    if season is False or (season is None and not residuals.any()):
        return Seasons()
    if season is not None and season is not True:
        period = whole_number(season, "The season's period", 2)
        found = _best(observations, residuals, [_counted(observations, period)], math.inf)
        if not found.names:
            raise InputError(
                f"A season of {period:,} values needs at least two whole cycles, and there are "
                f"{observations.n:,} values. Give a shorter period, or none."
            )
        return found
    calendar = list(_calendar(observations))
    found = _best(observations, residuals, calendar, _CALENDAR_CHANCE)
    if not found.names:
        searched = [_counted(observations, period) for period in _searched(observations, residuals)]
        found = _best(observations, residuals, searched, _SEARCHED_CHANCE)
        if not found.names and season:
            found = _best(observations, residuals, (calendar or searched)[:1], math.inf)
    if season and not found.names:
        raise InputError("No season shows in this series. Give its period, or leave the season out.")
    return found


def _counted(observations: Observations, period: int, name: str = "") -> _Cycle:
    places = observations.places
    slots = None if observations.all_slots is None else places.astype(np.int64)
    return _Cycle(name or f"{period:,}-value", places / period, period, slots)


def _calendar(observations: Observations) -> Iterator[_Cycle]:
    spacing, time = observations.spacing, observations.time
    if spacing is None:
        return
    if spacing.unit in ("month", "number"):
        yield from (_counted(observations, period, "yearly") for period in spacing.seasons)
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
            yield _Cycle(
                name, seconds / length, period, np.rint(seconds / step).astype(np.int64) if whole else None
            )


def _searched(observations: Observations, residuals: Array) -> tuple[int, ...]:
    places, residuals = observations.places[:_SAMPLE], residuals[:_SAMPLE]
    if observations.all_slots is None or places[-1] - places[0] > 3 * len(places):
        return ()
    return likely_periods(np.interp(np.arange(places[0], places[-1] + 1), places, residuals))


def _best(observations: Observations, residuals: Array, cycles: Sequence[_Cycle], chance: float) -> Seasons:
    """Add each cycle, shortest first, in its best form if that explains more than ``chance`` would."""
    found, places = Seasons(), observations.places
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
        usable = [(score, chance_of, i) for i, (chance_of, score) in enumerate(scores) if score < math.inf]
        if usable and min(p for _, p, _ in usable) * len(usable) < chance:
            found = options[min(usable)[2]]
    return found


def _at(seasons: Seasons, rows: slice) -> Seasons:
    phase = None if seasons.phase is None else seasons.phase[rows]
    return Seasons(seasons.names, phase, tuple(wave[rows] for wave in seasons.waves))


def _forms(cycle: _Cycle, found: Seasons) -> Iterator[Seasons]:
    names, count = (*found.names, cycle.name), len(cycle.turns)
    repeats = cycle.turns[-1] - cycle.turns[0] + 1 / cycle.period
    nested = found.phase is None or round(cycle.period) % (int(found.phase.max()) + 1) == 0
    if cycle.slots is not None and nested:
        phase = cycle.slots % round(cycle.period)
        if (
            count >= (2 if cycle.period <= 12 else 3) * np.count_nonzero(np.bincount(phase))
            and repeats > 1.99
        ):
            yield Seasons(names, phase, found.waves)
            if cycle.period <= _SHORT:
                return
    waves: list[Array] = []
    # Each harmonic is two more columns to hold.
    for order in range(1, (_HARMONICS[-1] if count <= 200_000 else _HARMONICS[-2]) + 1):
        if repeats < 1.5 or 2 * order >= cycle.period or 8 * order > count:
            return
        waves += [np.cos(2 * np.pi * order * cycle.turns), np.sin(2 * np.pi * order * cycle.turns)]
        if order in _HARMONICS:
            yield Seasons(names, found.phase, (*found.waves, *waves))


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
    if fit.is_exact:
        return 0.0
    partial = fit_sieve(fit.residuals, min(3, max(fit.n // 15, 1))).coefficients.diagonal()
    return float(fit.residuals @ fit.residuals * np.prod(1 - partial**2))
