"""The dependent wild bootstrap (Shao 2010)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.schemes.base import PLAIN_INTERVALS, STUDENTISED_INTERVALS, Resampler
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.schemes.weights import influence_refusal
from tsboot_core.statistics import Sample, Statistic
from tsboot_core.statistics.blocks import running_sums
from tsboot_core.types import Array


@dataclass(frozen=True)
class DependentWild(LengthScheme):
    """Leaves every value in its place, and multiplies its deviation by smooth noise (Shao 2010).

    X*[t] = mean + (X[t] − mean) W[t], where W is normal and its correlation at lag k is 1 − |k| / length.
    The variance of the mean is then that of Newey and West (1987). Gaps in the series count as time that has
    passed, and a spread that changes is kept. Other statistics go through their influence series.

    Parameters
    ----------
    block_length
        The lag at which the noise is no longer correlated: a number, or the name of a selector.
    {oscillating}
    """

    label = "Dependent wild bootstrap"
    intervals = (*STUDENTISED_INTERVALS, *PLAIN_INTERVALS)

    def describe(self) -> str:
        return "dependent wild weights" + (f" of length {self.length:,}" if self.has_length else "")

    def refusal(self, statistic: Statistic) -> str | None:
        return influence_refusal("Dependent wild weights", statistic)

    def _resampler(self, sample: Sample) -> Resampler:
        return _WildResampler(self, sample)


class _WildResampler(Resampler):
    linearised = True

    def __init__(self, scheme: DependentWild, sample: Sample) -> None:
        super().__init__(scheme, sample)
        self._length, self._places = int(scheme.length), _places(sample, int(scheme.length))
        self._width = int(self._places[-1]) + 1
        self._shares = self._on_the_clock(sample.rows.influence / sample.rows.count)
        self._observed = self._on_the_clock(np.full(sample.rows.count, 1 / sample.rows.count))

    def _on_the_clock(self, rows: Array) -> Array:
        """With zeros in the gaps."""
        spread_out = np.zeros((*rows.shape[:-1], self._width))
        spread_out[..., self._places] = rows
        return spread_out

    def _window_sums(self, values: Array) -> Array:
        running = running_sums(values)
        return (running[..., self._length :] - running[..., : -self._length]) / np.sqrt(self._length)

    def _noise(self, batch: Batch) -> Array:
        width = self._width + self._length - 1
        return self._window_sums(batch.variates(width, lambda rng, shape: rng.standard_normal(shape)))

    def _error(self, shares: Array) -> Array:
        """Newey and West's, of the total of centred ``shares``."""
        ends = [(0, 0)] * (shares.ndim - 1) + [(self._length - 1, self._length - 1)]
        sums = self._window_sums(np.pad(shares, ends))
        return np.sqrt(np.einsum("...t,...t->...", sums, sums))

    @property
    def cells(self) -> int:
        return 2 * self._shares.size

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        shares = self._shares[..., None, :] * self._noise(batch)
        totals = shares.sum(axis=-1)
        errors = self._error(shares - totals[..., None] * self._observed) if studentise else None
        return np.asarray(self.sample.rows.value)[..., None] + totals, errors

    def standard_error(self) -> Any:
        return self._error(self._shares)

    def series(self, batch: Batch, length: int | None = None) -> Array:
        self.keep_length(length)
        values = self.sample.values
        if values.dtype.kind != "f" or len(self._places) != self.sample.n:
            raise InputError(f"{self.scheme.label} draws series of numbers only. Use a block scheme.")
        deviations = centred(values)[..., None, :] * self._noise(batch)[:, self._places]
        return values.mean(axis=-1)[..., None, None] + deviations


def _places(sample: Sample, length: int) -> Array:
    """When each row was observed. A gap need be no longer than the noise's memory."""
    positions, count = sample.series.positions, sample.rows.count
    if positions is None or len(positions) != count:
        return np.arange(count)
    places = np.r_[0, np.cumsum(np.clip(np.diff(positions), 1, length))].astype(np.int64)
    if places[-1] > 4 * MAX_VALUES:
        raise InputError(f"With its gaps the series spans {places[-1]:,} steps, too many. Aggregate it.")
    return places
