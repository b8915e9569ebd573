"""The local bootstrap for Markov processes (Paparoditis and Politis 2002)."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.batches import Batch
from tsboot_core.dependence.autoregression import yule_walker
from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.recursion import noise_length, run_recursion
from tsboot_core.dependence.residuals import ResidualCheck, check_residuals
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.models import NumericModel
from tsboot_core.schemes.nonlinear import RecursionResampler
from tsboot_core.series.checks import whole_number
from tsboot_core.statistics import Sample
from tsboot_core.types import Array

_MOST_CHOSEN_ORDER, _MOST_ORDER = 3, 10
_MOST_CELLS, _CELLS_A_VALUE = 8_000_000, 16


@dataclass(frozen=True)
class MarkovLocal(NumericModel):
    """Each next value is one that followed a similar past in the data (Paparoditis and Politis 2002).

    It assumes that the last few values are all that the series remembers, and nothing about how. The kernel
    is uniform over the nearest pasts, so its bandwidth widens where the data are sparse. An order above 3
    searches for them at every step, which is slow.

    Parameters
    ----------
    order
        How many values make a past: by default the order of an autoregression by BIC, from 1 to 3.
    neighbours
        How many of the most similar pasts are drawn from: by default √n, and fewer past 40,000 values.
    """

    order: int | None = None
    _: KW_ONLY
    neighbours: int | None = None
    label = "Markov local bootstrap"

    def __post_init__(self) -> None:
        self._check_whole("order", "The Markov order", 1, _MOST_ORDER)
        self._check_whole("neighbours", "The number of neighbours", 2)

    def describe(self) -> str:
        return "a Markov local bootstrap" + ("" if self.order is None else f" of order {self.order}")

    def _fit(self, sample: Sample) -> Resampler:
        n = sample.n
        order = self.order or min(
            max(yule_walker(sample.values, penalty=np.log(n)).order, 1), _MOST_CHOSEN_ORDER, n // 4
        )
        whole_number(order, "The Markov order", 1, n // 4)
        most = min(n - order, _MOST_CELLS // n)
        neighbours = whole_number(
            self.neighbours or min(round(n**0.5), most), "The number of neighbours", 2, most
        )
        scheme = replace(self, order=order, neighbours=neighbours)
        return _LocalResampler(scheme, sample, _Pasts(sample.values, order, neighbours))


class _Pasts:
    """The data's pasts, and the places of the values that followed those most like any other past."""

    def __init__(self, values: Array, order: int, neighbours: int) -> None:
        from scipy.spatial import KDTree

        self.order, self.neighbours, self._z = order, neighbours, centred(values) / values.std()
        # Without the jitter, all tied pasts would have the same few neighbours.
        pasts = sliding_window_view(self._z, order)
        self._pasts = pasts + 1e-5 * np.random.default_rng(0).standard_normal(pasts.shape)
        self._tree = KDTree(self._pasts[:-1])
        self._jittered = np.append(self._pasts[:, 0], self._pasts[-1, 1:])

    def _after(self, pasts: Array) -> Array:
        return self._tree.query(pasts, self.neighbours)[1] + self.order

    @cached_property
    def after_own(self) -> Array:
        """A row for each of the data's own pasts."""
        return self._after(self._pasts)

    def next_places(self, places: Array, picks: Array) -> Array:
        """For pasts that are made of the values at these ``places``, shape (order, series)."""
        if self.order == 1:
            return self.after_own.ravel()[places[0] * self.neighbours + picks]
        if self.order > _MOST_CHOSEN_ORDER:
            return self._after(self._jittered[places].T)[np.arange(len(picks)), picks]
        levels, strides, table = self._grid
        return table[strides @ levels[places] + picks]

    @cached_property
    def _grid(self) -> tuple[Array, Array, Array]:
        """A search at every step is slow, so values are rounded to levels and each past is searched once.

        The levels are far closer than neighbours are. Half are evenly spaced, and half hold equal numbers.
        """
        z, n = self._jittered, len(self._z)
        cells = min(_CELLS_A_VALUE * max(n, 500), _MOST_CELLS // self.neighbours)
        half = max(int(cells ** (1 / self.order)) // 2, 2)
        steps = z.argsort().argsort() * half // n + np.rint((z - z.min()) / np.ptp(z) * half)
        levels = np.unique(steps, return_inverse=True)[1]
        centres = np.bincount(levels, z) / np.bincount(levels)
        pasts = np.stack(np.meshgrid(*[centres] * self.order, indexing="ij"), axis=-1)
        strides = self.neighbours * len(centres) ** np.arange(self.order)[::-1]
        return levels, strides, self._after(pasts.reshape(-1, self.order)).ravel()


class _LocalResampler(RecursionResampler):
    """Each step matches the resample's own last values, which need never have met in the data."""

    def __init__(self, scheme: MarkovLocal, sample: Sample, pasts: _Pasts) -> None:
        super().__init__(scheme, sample, None)
        self._pasts = pasts

    @cached_property
    def model_checks(self) -> tuple[ResidualCheck, ...]:
        """Whether what the similar pasts fail to predict is uncorrelated. Its spread may follow the past."""
        values, order = self.sample.values, self._pasts.order
        surprises = values[order:] - values[self._pasts.after_own[:-1]].mean(axis=-1)
        return check_residuals(surprises, order, linear=False)[:1]

    def simulate(self, batch: Batch, n: int) -> Array:
        pasts, order = self._pasts, self._pasts.order

        def advance(uniform: Array) -> Array:
            places = (uniform * pasts.neighbours).astype(np.int64)
            first = (uniform[0] * (self.sample.n - order + 1)).astype(np.int64)
            places[:order] = first + np.arange(order)[:, None]
            for t in range(order, len(places)):
                places[t] = pasts.next_places(places[t - order : t], places[t])
            return places

        return self.sample.values[run_recursion(advance, batch.uniform(noise_length(n)), n)]
