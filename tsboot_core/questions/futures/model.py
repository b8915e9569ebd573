"""What the futures are drawn from: a scale, seasons, and a series that comes back or one that does not."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from tsboot_core.batches import Batch
from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.sieve import highest_order
from tsboot_core.dependence.stationarity import (
    LEAST_RATIO_OF_A_WALK,
    level_drift,
    strong_season,
    variance_ratio,
)
from tsboot_core.questions.futures.recursion import Recursion, Shocks
from tsboot_core.schemes import Scheme
from tsboot_core.series.season import (
    calendar_slots,
    seasonal_means,
    seasonal_strength,
    without_slow_changes,
)
from tsboot_core.series.series import Series
from tsboot_core.types import Array

# A pull to the mean of 2.86 standard errors is Dickey and Fuller's 5% point.
_EVEN_ODDS, _DOUBT = 3.2, 0.5
_CLEAR_BEND = 1.5  # standard errors
_FOLLOWED = 0.7  # of the bend on average, and as much again or less from path to path
_OFTEN = 0.2
_LEAST_SEASON = 0.05  # of the variance about the trend
_SEASON_OF_A_WALK = 0.385  # the 0.1% point of Watson's U², the variance of a Brownian bridge
_LONGEST_SEASON_IN_LAGS = 60
_WORTH_LOGS = 1.5  # the highest value over the lowest


@dataclass(frozen=True, eq=False)
class Model:
    """Paths come from the ``changes`` with the chance ``wandering``, and otherwise from the ``level``.

    A season is its pattern, starting from the next value. ``bend`` is the latest slope less the average one.
    Shocks are multiplied by ``widening``, and no path leaves the ``bounds``.
    """

    in_logs: bool
    seasons: tuple[Array, ...]
    last: float
    level: tuple[Recursion, Shocks] | None
    changes: tuple[Recursion, Shocks] | None
    wandering: float
    bend: float
    widening: float
    bounds: tuple[float, float]

    def paths(self, batch: Batch, length: int, scheme: Scheme | None) -> Array:
        """One row a path."""

        def carried_on(recursion: Recursion, shocks: Shocks) -> Array:
            return recursion.carry_on(
                batch.child(0), self.widening * shocks.draw(batch.child(1), length, scheme)
            )

        paths = carried_on(*self.level) if self.level else np.empty((batch.count, length))
        if self.changes:
            chance, following = batch.uniform(2).T[..., None]
            changes = carried_on(*self.changes) + self.bend * _FOLLOWED * (1 + ndtri(following))
            paths = np.where(chance < self.wandering, self.last + np.cumsum(changes, axis=-1), paths)
        for pattern in self.seasons:
            paths += np.resize(pattern, length)
        return np.exp(np.minimum(paths, 600)) if self.in_logs else np.clip(paths, *self.bounds)

    def describe(self) -> str:
        """The method, as sentences."""
        what = "the logarithms" if self.in_logs else "the values"
        if self.seasons:
            what += f", less a season of {' and of '.join(f'{len(one):,}' for one in self.seasons)} values"
        parts = [part for part in (self.level, self.changes) if part]
        what = what if self.level else f"the changes in {what}"
        text = f"Paths carry on an autoregression of order {parts[0][0].order} of {what}."
        if self.level and self.changes:
            text += (
                f" The series may not come back to its mean, so {self.wandering:.0%} carry on its changes."
            )
        if self.bend:
            text += " The trend bends, so paths differ in how far they follow its latest slope."
        if any(shocks.reaction for _, shocks in parts):
            text += " The shocks' spread starts from its latest size, by a GARCH(1, 1)."
        return text


def fit_model(series: Series, *, allow_logs: bool) -> Model:
    values = series.values
    fits = [_Steady.of(series, values, in_logs=False)]
    if allow_logs and 0 < _WORTH_LOGS * values.min() < values.max():
        fits.append(_Steady.of(series, np.log(values), in_logs=True))
    steady = min(fits, key=lambda fit: fit.misfit)
    rest, level = steady.rest, steady.recursion
    wandering = _chance_of_wandering(rest, level)
    changes = Recursion.fit(np.diff(rest), steady.most_lags, rest.std()) if wandering else None
    # Seasonal means take some of the noise out of the residuals, and bring as much into the futures.
    fitted = min(sum(len(pattern) - 1 for pattern in steady.seasons) / len(values), 0.6)
    return Model(
        in_logs=steady.in_logs,
        seasons=steady.seasons,
        last=float(rest[-1]),
        level=(level, Shocks.of(level.residuals)) if wandering < 1 else None,
        changes=(changes, Shocks.of(changes.residuals)) if changes else None,
        wandering=wandering,
        bend=_bend(rest, changes) if changes else 0.0,
        widening=math.sqrt((1 + fitted) / (1 - fitted)),
        bounds=_bounds(values),
    )


def _bounds(values: Array) -> tuple[float, float]:
    """Counts, and amounts that stop at zero, go no lower. What is often at its top goes no higher."""
    lowest, highest = values.min(), values.max()
    stops_at_zero = lowest == 0 or (lowest > 0 and not (values % 1).any())
    is_capped = (values[: len(values) // 2] == highest).mean() > _OFTEN
    return 0.0 if stops_at_zero else -np.inf, float(highest) if is_capped else np.inf


def _chance_of_wandering(values: Array, level: Recursion) -> float:
    z = centred(values) / values.std()
    if variance_ratio(z) < LEAST_RATIO_OF_A_WALK:
        return 0.0
    if level_drift(z) in ("trend", "shift"):
        return 1.0
    return round(float(ndtr((_EVEN_ODDS - level.pull_to_mean) / _DOUBT)), 2)


def _bend(values: Array, changes: Recursion) -> float:
    """A parabola's slope at the end less that in the middle, shrunk by what a random walk would show."""
    n = len(values)
    bend = 4 * np.polyfit(np.linspace(-1, 1, n), centred(values), 2)[0] / (n - 1)
    noise = _CLEAR_BEND**2 * 30 / 7 * changes.long_run_variance / n
    return float(bend - noise / bend) if bend**2 > noise else 0.0


@dataclass(frozen=True, eq=False)
class _Steady:
    """The series on one scale: its seasons, the ``rest``, and the autoregression of that."""

    in_logs: bool
    seasons: tuple[Array, ...]
    rest: Array
    most_lags: int
    recursion: Recursion
    # −2 × the log likelihood of the original values, for one of them and but for a constant.
    misfit: float

    @classmethod
    def of(cls, series: Series, values: Array, *, in_logs: bool) -> _Steady:
        seasons, rest = _without_seasons(series, values)
        # A season seldom stays fixed, and lags that reach over it let the futures follow its latest form.
        reach = [len(one) + 1 for one in seasons if len(one) <= min(_LONGEST_SEASON_IN_LAGS, len(rest) // 6)]
        most_lags = max([highest_order(len(rest)), *reach])
        recursion = Recursion.fit(rest, most_lags, float(values.std()))
        misfit = 2 * math.log(recursion.shock_size * recursion.spread)
        if in_logs:
            misfit += 2 * float(values.mean())
        return cls(in_logs, seasons, rest, most_lags, recursion, misfit)


def _without_seasons(series: Series, values: Array) -> tuple[tuple[Array, ...], Array]:
    """Those of the calendar that are clear, the shortest first; without any, one that is strong."""
    n, (slots, periods), seasons = len(values), calendar_slots(series), []
    periods = tuple(period for period in periods if 2 * period <= n)
    if not periods and (found := strong_season(values, None, slots)):
        periods = (found.period,)
    for period in periods:
        if seasonal_strength(values, slots, period) > _LEAST_SEASON + 3 * math.sqrt(2 * period) / n:
            pattern = seasonal_means(without_slow_changes(values, period), slots % period, period)
            rest = values - pattern[slots % period]
            if _is_more_than_wandering(pattern, rest):
                values = rest
                seasons.append(np.roll(pattern, -(slots[-1] + 1)))
    return tuple(seasons), values


def _is_more_than_wandering(pattern: Array, rest: Array) -> bool:
    """A few cycles of a random walk average to a pattern too, which the next cycle does not follow."""
    n, period = len(rest), len(pattern)
    changes = Recursion.fit(np.diff(rest), highest_order(n), float(pattern.std()))
    return bool(pattern.var() > _SEASON_OF_A_WALK * changes.long_run_variance * period**2 / (n - period))
