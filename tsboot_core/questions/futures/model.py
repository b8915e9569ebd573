"""What the futures are drawn from: a scale, seasons, and a series that comes back or one that does not."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from tsboot_core import tuning
from tsboot_core.batches import Batch
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.sieve import highest_order
from tsboot_core.dependence.stationarity import Drift, level_drift, standardised
from tsboot_core.dependence.unit_root import LEAST_RATIO_OF_A_WALK, variance_ratio
from tsboot_core.questions.futures.recursion import Recursion, Shocks
from tsboot_core.schemes import Scheme
from tsboot_core.series.possible import Range
from tsboot_core.series.season import Season, without_seasons
from tsboot_core.types import Array

_CLEAR_BEND = 1.5  # standard errors
_FEWEST_TO_TRUST_THE_VERDICT = 60  # a shorter series gets the benefit of the doubt, and its futures must not
_OFTEN = 0.2
_LONGEST_SEASON_IN_LAGS = 60
_WORTH_LOGS = 1.5  # the highest value over the lowest


@dataclass(frozen=True, eq=False)
class Model:
    """Paths come from the ``changes`` with the ``unit_root_probability``, and otherwise from the ``level``.

    Each season has what it adds at the steps ahead. ``bend`` is the latest slope less the average
    one. Shocks are multiplied by ``widening``, and no path leaves the ``bounds``.
    """

    in_logs: bool
    seasons: dict[Season, Array]
    last: float
    level: tuple[Recursion, Shocks] | None
    changes: tuple[Recursion, Shocks] | None
    is_stationary: bool
    unit_root_probability: float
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
            uniform, following = batch.uniform(2).T[..., None]
            changes = carried_on(*self.changes) + self.bend * tuning.FOLLOWED_BEND * (1 + ndtri(following))
            paths = np.where(uniform < self.unit_root_probability, self.last + changes.cumsum(axis=-1), paths)
        for pattern in self.seasons.values():
            paths += pattern[:length]
        return np.clip(np.exp(np.minimum(paths, 600)) if self.in_logs else paths, *self.bounds)

    @property
    def shocks(self) -> Shocks:
        """Those that most paths draw."""
        part = self.changes if self.unit_root_probability > 0.5 else self.level
        assert part
        return part[1]

    def describe(self) -> str:
        """The method, as sentences."""
        what = "the logarithms" if self.in_logs else "the values"
        if self.seasons:
            what += f", less the {' and the '.join(season.name for season in self.seasons)} season"
        parts = [part for part in (self.level, self.changes) if part]
        what = what if self.level else f"the changes in {what}"
        text = f"Paths carry on an autoregression of order {parts[0][0].order} of {what}."
        if self.level and self.changes:
            share = self.unit_root_probability
            text += f" The series may not come back to its mean, so {share:.0%} carry on its changes."
        if self.bend:
            text += " The trend bends, so paths differ in how far they follow its latest slope."
        if np.isfinite(self.bounds).all():
            text += " Paths stay between {:,g} and {:,g}, as the values plainly do.".format(*self.bounds)
        if any(shocks.reaction for _, shocks in parts):
            text += " The shocks' spread starts from its latest size, by a GARCH(1, 1)."
        return text


def fit_model(values: Array, seasons: dict[Season, Array], possible: Range, *, allow_logs: bool) -> Model:
    """``seasons`` have their places at the values, and at the steps ahead."""
    fits = [_Steady.of(values, seasons, in_logs=False)]
    if allow_logs and 0 < _WORTH_LOGS * values.min() < values.max():
        fits.append(_Steady.of(np.log(values), seasons, in_logs=True))
    steady = min(fits, key=lambda fit: fit.misfit)
    rest, level = steady.rest, steady.recursion
    # Without a season the verdict is on the values as given, as it is in every other question.
    scaled = standardised(rest if seasons else values)
    drift = None if scaled is None else level_drift(scaled)
    probability = _unit_root_probability(drift, rest, level)
    changes = Recursion.fit(np.diff(rest), steady.most_lags, rest.std()) if probability else None
    # Seasonal means take some of the noise out of the residuals, and bring as much into the futures.
    fitted = min(sum(season.parameters for season in seasons) / len(values), 0.6)
    return Model(
        in_logs=steady.in_logs,
        seasons={season: pattern[len(values) :] for season, pattern in steady.seasons.items()},
        last=float(rest[-1]),
        level=(level, Shocks.of(level.residuals)) if probability < 1 else None,
        changes=(changes, Shocks.of(changes.residuals)) if changes else None,
        is_stationary=not drift,
        unit_root_probability=probability,
        bend=_bend(rest) if changes else 0.0,
        widening=math.sqrt((1 + fitted) / (1 - fitted)),
        bounds=_bounds(values, possible),
    )


def _bounds(values: Array, possible: Range) -> Range:
    """What is often at its top goes no higher, though more may be possible."""
    highest = values.max()
    is_capped = (values[: len(values) // 2] == highest).mean() > _OFTEN
    return possible[0], float(highest) if is_capped else possible[1]


def _unit_root_probability(drift: Drift | None, values: Array, level: Recursion) -> float:
    """The verdict on the series says which side of a half it is, and the fitted ``level`` how far."""
    if drift in ("trend", "shift"):
        return 1.0
    if not drift and variance_ratio(centred(values) / values.std()) < LEAST_RATIO_OF_A_WALK:
        return 0.0
    probability = round(float(ndtr((tuning.EVEN_ODDS_TAU - level.tau) / tuning.TAU_SPREAD)), 2)
    if drift:
        return max(probability, 0.51)
    return probability if len(values) < _FEWEST_TO_TRUST_THE_VERDICT else min(probability, 0.49)


def _bend(values: Array) -> float:
    """A parabola's slope at the end less that in the middle, shrunk by what a random walk would show."""
    n, changes = len(values), np.diff(values)
    bend = 4 * np.polyfit(np.linspace(-1, 1, n), centred(values), 2)[0] / (n - 1)
    noise = _CLEAR_BEND**2 * 30 / 7 * changes.var() * autocorrelation_time_of(changes).value / n
    return float(bend - noise / bend) if bend**2 > noise else 0.0


@dataclass(frozen=True, eq=False)
class _Steady:
    """The series on one scale: its seasons, the ``rest``, and the autoregression of that."""

    in_logs: bool
    seasons: dict[Season, Array]
    rest: Array
    most_lags: int
    recursion: Recursion
    # −2 × the log likelihood of the original values, for one of them and but for a constant.
    misfit: float

    @classmethod
    def of(cls, values: Array, seasons: dict[Season, Array], *, in_logs: bool) -> _Steady:
        patterns, rest = without_seasons(values, seasons)
        # A season seldom stays fixed, and lags that reach over it let the futures follow its latest form.
        longest = min(_LONGEST_SEASON_IN_LAGS, len(rest) // 6)
        seasonal_lags = [round(one.period) + 1 for one in seasons if one.period <= longest]
        most_lags = max([highest_order(len(rest)), *seasonal_lags])
        recursion = Recursion.fit(rest, most_lags, float(values.std()))
        misfit = 2 * math.log(recursion.shock_size * recursion.spread)
        if in_logs:
            misfit += 2 * float(values.mean())
        return cls(in_logs, patterns, rest, most_lags, recursion, misfit)
