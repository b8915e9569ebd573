"""Statistics that depend on the length of the series, such as a maximum or a worst drawdown.

They settle on no value as the series grows, so the truth is their expected value at this length. Resamples
have the data's length, and their own mean plays the truth's part.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tsboot_core import tuning
from tsboot_core.batches import Batch
from tsboot_core.inference.distribution import Limit, quantiles
from tsboot_core.inference.intervals import Replicates, basic, each_number
from tsboot_core.inference.request import Request
from tsboot_core.schemes.base import Resampler
from tsboot_core.statistics.fresh_tails import Tails
from tsboot_core.types import Array

_TAIL_STREAM = 1 << 22
_MOST_TIES = 0.1
_NEAR_ZERO = 0.15  # of the median


class WholeSeries(Resampler):
    """Another resampler's whole series, with a level and tails as uncertain as the data leave them."""

    def __init__(self, source: Resampler) -> None:
        super().__init__(source.scheme, source.sample)
        self._source, self._tails = source, Tails(source.sample.values)
        self.threads, self.selection, self.model = source.threads, source.selection, source.model
        self.warnings, self.model_checks = source.warnings, source.model_checks
        self.independent_residuals = source.independent_residuals
        values = source.sample.values
        free = [is_continuous(column) for column in np.atleast_2d(values)]
        self._shifts = tuning.FURTHER_FROM_THE_MEAN * np.reshape(free, (*values.shape[:-1], 1, 1))
        self._means = values.mean(axis=-1)[..., None, None] if any(free) else 0.0

    @property
    def cells(self) -> int:
        return self._source.cells

    def centre(self, seed: np.random.SeedSequence) -> Array:
        return np.asarray(np.nan)  # known only once all are drawn

    def series(self, batch: Batch, length: int | None = None) -> Array:
        series = self._source.series(batch, length)
        if self._shifts.any():
            series = series + self._shifts * (series.mean(axis=-1, keepdims=True) - self._means)
        return self._tails.redraw(series, batch.child(_TAIL_STREAM))

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        series = self.series(batch)
        with np.errstate(all="ignore"):
            return self.sample.statistic.estimates(series), None


def is_continuous(column: Array) -> bool:
    """Whether values between those that were seen make sense, as they do not for counts or dry days."""
    if column.dtype.kind != "f" or (column == np.rint(column)).all():
        return False
    return bool(np.unique(column, return_counts=True)[1].max() <= max(_MOST_TIES * len(column), 1))


def replicates_at_length(source: Resampler, request: Request) -> list[Replicates]:
    resampler = WholeSeries(source)
    draws = resampler.draw(request.seed, request.n_resamples, progress=request.progress)
    centre = np.ma.masked_invalid(draws.values).mean(axis=-1)
    return each_number(resampler, replace(draws, centre=np.ma.filled(centre, np.nan)))


def expected_value(replicates: Replicates, request: Request) -> Limit:
    """The basic interval; of the ratio to the truth if the number has an origin, as a drawdown has."""
    if (origin := origin_of(replicates)) is None:
        return basic(replicates, request)
    scale, centre = replicates.sample.statistic.scale, float(replicates.draws.centre) - origin
    product = scale.forward(replicates.estimate - origin) * scale.forward(centre)
    sizes = centre + replicates.ordered
    return lambda p: origin + scale.back(product / scale.forward(quantiles(sizes, 1 - p)))


def origin_of(replicates: Replicates) -> float | None:
    """What the number's size is measured from; None unless it always lies on one side of that.

    A number that moves with the series, as a maximum does, is measured from its value for a series that stays
    at the median. So a shift of the data shifts the limits, unless it is a minimum that presses on zero.
    """
    sample, estimate, origin = replicates.sample, replicates.estimate, 0.0
    if (values := sample.values).dtype.kind == "f":
        shift = 2 * np.ptp(values, axis=-1, keepdims=True)
        level = np.median(values, axis=-1, keepdims=True) + np.zeros(sample.n)
        up, down, usual = (
            float(sample.statistic.attempt(v)) for v in (values + shift, values - shift, level)
        )
        moves = not np.isclose(up, estimate, 1e-9, 0) and np.isclose(up - estimate, estimate - down, 1e-6, 0)
        if moves and not (sample.possible[0] == 0 < estimate < _NEAR_ZERO * usual):
            origin = usual
    ends = np.append(float(replicates.draws.centre) + replicates.ordered[[0, -1]], estimate)
    return origin if abs(np.sign(ends - origin).sum()) == len(ends) else None
