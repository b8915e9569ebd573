"""The expected baseline: what the past, and any controls, say the series would have done from a date on.

The seasons are taken out, and neighbours are pooled into blocks of a fraction of the time to be forecast.
That makes the work of the structural models the same for any length, and fits them at the scale that matters.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.inference import structural
from tsboot_core.least_squares import least_squares
from tsboot_core.questions.changes.controls import changes, mixtures, peers
from tsboot_core.series.season_choice import Seasons
from tsboot_core.types import Array

FEWEST_BEFORE = 8
_BLOCKS_AHEAD, _MOST_AHEAD = 8, 48
_ENOUGH_BEHIND, _MOST_BEHIND = 24, 120
_MOST_LOG_NOISE = 0.5  # beyond which the logarithms of amounts near zero would swamp the rest
_MOST_CHECKED = 24


class TooShortError(InputError):
    """The past cannot support a forecast of this length."""


@dataclass(frozen=True, eq=False)
class Blocks:
    """Neighbouring rows, from the row ``first`` on. One block starts at the date, after ``past`` others."""

    first: int
    starts: Array
    counts: Array
    times: Array
    past: int
    width: float

    @classmethod
    def of(cls, places: Array, split: int, period: int) -> Blocks:
        step = (places[-1] - places[0]) / (len(places) - 1)
        ahead, behind = places[-1] - places[split] + step, places[split] - places[0]
        width = max(min(ahead // _BLOCKS_AHEAD, behind // _ENOUGH_BEHIND), math.ceil(ahead / _MOST_AHEAD), 1)
        # Whole cycles are free of their season, however it varies.
        if 2 * period <= ahead and behind >= max(width, period) * _ENOUGH_BEHIND and 3 * width >= period:
            width = max(width // period, 1) * period
        numbers = np.floor((places - places[split]) / width + 1e-9)
        starts = np.flatnonzero(np.diff(numbers, prepend=-np.inf))
        starts = np.union1d(starts, split)
        starts = starts[max(int(starts.searchsorted(split)) - _MOST_BEHIND, 0) :]
        counts, past = np.diff(starts, append=len(places)), int(starts.searchsorted(split))
        if past < FEWEST_BEFORE:
            raise TooShortError(
                f"The {split:,} values before the date are too short a past to expect "
                f"{len(places) - split:,} more from. Use a longer past, or give an earlier end."
            )
        times = np.add.reduceat(places, starts) / counts / width
        return cls(int(starts[0]), starts - starts[0], counts, times, past, width)

    def means(self, values: Array) -> Array:
        """Of rows, or of each column of them."""
        return (np.add.reduceat(values[self.first :], self.starts).T / self.counts).T


@dataclass(frozen=True, eq=False)
class _Adjusted:
    """One series on the scale on which it is modelled: its ``season`` by row, and the rest by block."""

    logged: bool
    season: Array
    rows: Array
    pooled: Array

    @classmethod
    def of(
        cls, values: Array, log: bool, places: Array, split: int, seasons: Seasons, blocks: Blocks
    ) -> _Adjusted:
        # What happened after the date may be zero; it is compared on the scale of the data.
        floor = values[:split].min() / 2
        scaled = np.log(np.where(values > 0, values, floor)) if log else values
        season = _season(scaled, places, split, seasons)
        if log:
            pooled = np.log(blocks.means(np.where(values > 0, values, floor)) / blocks.means(np.exp(season)))
        else:
            pooled = blocks.means(values - season)
        return cls(log, season, scaled - season, pooled)


def _season(values: Array, places: Array, split: int, seasons: Seasons) -> Array:
    """At every row, as the rows before the split show it."""
    if not seasons.names:
        return np.zeros(len(values))
    phase = None if seasons.phase is None else seasons.phase[:split]
    fit = least_squares(
        values[:split], places[:split], [one[:split] for one in (places, *seasons.waves)], phase
    )
    slope, *sizes = fit.coefficients
    season = sum(
        (size * wave for size, wave in zip(sizes, seasons.waves, strict=True)), np.zeros(len(values))
    )
    if seasons.phase is not None and phase is not None:
        rest = (values - slope * places - season)[:split]
        counts = np.bincount(phase, minlength=seasons.phase.max() + 1)
        season += (np.bincount(phase, rest - rest.mean(), len(counts)) / np.maximum(counts, 1))[seasons.phase]
    return season


def _design(seasons: Seasons, blocks: Blocks) -> Array:
    """A constant and, if few cycles were seen, what pooling leaves of the season, whose error then counts."""
    columns = [np.ones(len(blocks.times))]
    if not blocks.first:
        columns += map(blocks.means, seasons.waves)
    period = 1 if seasons.phase is None else int(seasons.phase.max()) + 1
    if (
        seasons.phase is not None
        and period <= blocks.past * min(blocks.width / 2, 1)
        and blocks.width % period
    ):
        columns += [blocks.means(np.equal(seasons.phase, one) * 1.0) for one in range(1, period)]
    design = np.column_stack(columns)
    centred = design[:, 1:] - design[: blocks.past, 1:].mean(axis=0)
    _, sizes, directions = np.linalg.svd(centred[: blocks.past], full_matrices=False)
    kept = directions[sizes > 0.1 * sizes.max(initial=0) + 1e-9][: blocks.past // 2]
    return np.column_stack([design[:, 0], centred @ kept.T])


class Expectation:
    """For the rows from ``split`` on. ``trend`` and ``moving`` demand or bar a slope and a moving level."""

    def __init__(
        self,
        values: Array,
        controls: Array,
        places: Array,
        split: int,
        seasons: Seasons,
        may_log: bool,
        trend: bool | None,
        moving: bool | None,
    ) -> None:
        period = 1 if seasons.phase is None else int(seasons.phase.max()) + 1
        self.values, self.places, self.split, self.seasons = values, places, split, seasons
        self.blocks = blocks = Blocks.of(places, split, period)
        past = blocks.past

        def adjusted(column: Array, log: bool) -> _Adjusted:
            found = _Adjusted.of(column, log, places, split, seasons, blocks)
            too_wild = log and np.diff(found.pooled[:past]).std() > _MOST_LOG_NOISE * math.sqrt(2)
            return adjusted(column, False) if too_wild else found

        self._own = own = adjusted(values, may_log)
        self.logged = own.logged
        self._controls = [adjusted(column, own.logged and column.min() > 0) for column in controls.T]
        pooled = np.reshape([one.pooled for one in self._controls], (-1, len(blocks.times))).T
        # Logarithms move alike as they stand. Anything else is brought to the size of the series' changes.
        spreads = changes(pooled[:past]).std(axis=0)
        sizes = changes(own.pooled[:past]).std() / np.where(spreads > 0, spreads, np.inf)
        self._sizes = np.where([one.logged for one in self._controls], 1.0, sizes)
        self._pooled = pooled = pooled * self._sizes

        mixed = mixtures(own.pooled[:past], pooled[:past])
        self._checked = np.argsort(-np.abs(mixed.weights).sum(axis=0))[:_MOST_CHECKED]
        checked = pooled[:, self._checked]
        if len(self._checked) > 2:
            checked = np.column_stack([checked, checked - checked @ peers(checked[:past]).T])
        columns = np.column_stack([own.pooled, pooled @ mixed.weights.T, checked])
        self._first_checked, self._unit = 1 + len(mixed.weights), own.pooled[:past].std() or 1.0
        sizes = blocks.counts / blocks.counts.max()
        self._fits = structural.Fits.of(
            blocks.times, sizes, past, _design(seasons, blocks), columns / self._unit
        )
        allowed = ((trend is False) != structural.HAS_SLOPE) | (trend is None)
        allowed &= ((moving is False) != structural.IS_MOVING) | (moving is None)
        steady = ~structural.IS_MOVING & (~structural.HAS_SLOPE | bool(trend))
        found = self._fits.forecast(mixed.log_odds, mixed.spreads, allowed, steady)
        self.degrees_of_freedom, self.steady, self.has_trend = (
            found.degrees_of_freedom,
            found.steady,
            found.sloped > 0.5,
        )
        self._errors, self._covariance = found.errors * self._unit, found.covariance * self._unit**2
        self._weights = found.uses @ mixed.weights

    @cached_property
    def _block_totals(self) -> Array:
        """What was expected, on the scale of the data."""
        blocks, own = self.blocks, self._own
        level = own.pooled - self._errors
        if not self.logged:
            return (level + blocks.means(own.season)) * blocks.counts
        # The mean of noisy amounts lies above their median (Duan 1983).
        smearing = np.exp(min(np.diff(self._errors[: blocks.past]).var(), _MOST_LOG_NOISE**2) / 4)
        return np.exp(level) * blocks.means(np.exp(own.season)) * blocks.counts * smearing

    @property
    def mean(self) -> float:
        """Expected over the later rows."""
        return float(self._block_totals[self.blocks.past :].sum()) / (len(self.values) - self.split)

    @cached_property
    def _total_errors(self) -> Array:
        """The standard error of the running total, at the end of each later block."""
        weights = (self._block_totals if self.logged else self.blocks.counts)[self.blocks.past :]
        return np.sqrt(
            (self._covariance * np.outer(weights, weights)).cumsum(axis=0).cumsum(axis=1).diagonal()
        )

    @property
    def standard_error(self) -> float:
        """Of the ``mean`` or, if ``logged``, of its logarithm."""
        error = float(self._total_errors[-1]) / (len(self.values) - self.split)
        return error / self.mean if self.logged else error

    @cached_property
    def curve(self) -> Array:
        """What was expected at each row; NaN before the rows that the models saw."""
        blocks, own, first = self.blocks, self._own, self.blocks.first
        shape = own.season + self._from_controls
        level = own.pooled - self._errors - self._pooled @ self._weights
        shape = shape + np.interp(self.places / blocks.width, blocks.times, level)
        if self.logged:
            shape = np.exp(shape - shape[first:].max())
        means = blocks.means(shape)
        wanted = self._block_totals / blocks.counts
        curve = np.full(len(shape), np.nan)
        if self.logged:
            curve[first:] = shape[first:] * np.repeat(wanted / means, blocks.counts)
        else:
            curve[first:] = shape[first:] + np.repeat(wanted - means, blocks.counts)
        return curve

    def without_season(self, values: Array) -> Array:
        season = self._own.season
        return (
            values * (np.exp(season).mean() / np.exp(season))
            if self.logged
            else values - season + season.mean()
        )

    @cached_property
    def _from_controls(self) -> Array | float:
        return sum(w * one.rows for w, one in zip(self._weights * self._sizes, self._controls, strict=True))

    @property
    def unexplained(self) -> Array:
        """The rows without the season and the controls, on the scale of the models."""
        return self._own.rows - self._from_controls

    def bands(self, critical_value: float) -> tuple[Array, Array, Array]:
        """For the later rows: the limits of one value, and the margin of the running total."""
        blocks, past, curve = self.blocks, self.blocks.past, self.curve
        gaps = np.log(np.maximum(self.values, 1e-300) / curve) if self.logged else self.values - curve
        within = gaps[blocks.first :] - np.repeat(blocks.means(gaps), blocks.counts)
        later = self.places[self.split :] / blocks.width
        variances = np.interp(later, blocks.times[past:], self._covariance.diagonal())
        margins = critical_value * np.sqrt(variances + within[: self.split - blocks.first].var())
        curve, ends = curve[self.split :], np.append(0, blocks.counts[past:].cumsum())
        totals = np.sqrt(np.interp(np.arange(len(later)) + 1, ends, np.append(0, self._total_errors**2)))
        if self.logged:
            return curve * np.exp(-margins), curve * np.exp(margins), critical_value * totals
        return curve - margins, curve + margins, critical_value * totals

    @property
    def control_shares(self) -> Array:
        """How much of the series' own movement each control accounts for, signed as it acts."""
        past = self.blocks.past
        own, each = changes(self._own.pooled[:past]), changes(self._pooled[:past])
        sizes = np.abs(self._weights) * each.std(axis=0)
        explained = max(1 - (own - each @ self._weights).var() / (own.var() or np.inf), 0) * bool(own.var())
        return np.sign(self._weights) * explained * sizes / (sizes.sum() or 1)

    def control_jumps(self) -> dict[int, float]:
        """How far each control left its own past, or the other controls, in standard errors."""
        counts = self.blocks.counts[self.blocks.past :]
        tried = counts / counts.sum(), np.eye(len(counts))[0]
        deviates = np.array([self._fits.deviates(slice(self._first_checked, None), one) for one in tried])
        # A jump is there at once, and stays.
        least = np.where(deviates[0] * deviates[1] > 0, np.abs(deviates).min(axis=0), 0)
        alone, *among_peers = least.reshape(-1, len(self._checked))
        for deviate in among_peers:  # one that jumps makes its peers seem to fall
            alone[deviate.argmax()] = max(alone[deviate.argmax()], deviate.max())
        return dict(zip(self._checked.tolist(), alone, strict=True))
