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
_MOST_CELLS = 8_000_000


@dataclass(frozen=True)
class MarkovLocal(NumericModel):
    """Each next value is one that followed a similar past in the data (Paparoditis and Politis 2002).

    It assumes that the last few values are all that the series remembers, and nothing about how. The kernel
    is uniform over the nearest pasts, so its bandwidth widens where the data are sparse.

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
        return _LocalResampler(scheme, sample, _followers(sample.values, order, neighbours))


def _followers(values: Array, order: int, neighbours: int) -> Array:
    """For the past that ends at each place from ``order`` − 1 on, the pasts that came after its nearest."""
    from scipy.spatial import KDTree

    # Without the jitter, all tied pasts would have the same few neighbours.
    z = centred(values) / values.std()
    pasts = sliding_window_view(z, order)
    pasts = pasts + 1e-5 * np.random.default_rng(0).standard_normal(pasts.shape)
    return KDTree(pasts[:-1]).query(pasts, neighbours)[1] + 1


class _LocalResampler(RecursionResampler):
    """A Markov chain on the places of the data: a resample's past is that of its last value's own place."""

    def __init__(self, scheme: MarkovLocal, sample: Sample, followers: Array) -> None:
        super().__init__(scheme, sample, None)
        self._followers, self._ends = followers, sample.values[-len(followers) :]

    @cached_property
    def model_checks(self) -> tuple[ResidualCheck, ...]:
        """Whether what the similar pasts fail to predict is uncorrelated. Its spread may follow the past."""
        surprises = self._ends[1:] - self._ends[self._followers[:-1]].mean(axis=-1)
        return check_residuals(surprises, self.sample.n - len(surprises), linear=False)[:1]

    def simulate(self, batch: Batch, n: int) -> Array:
        count, neighbours = self._followers.shape
        followers = self._followers.ravel()

        def advance(uniform: Array) -> Array:
            places = (uniform * neighbours).astype(np.int64)
            places[0] = uniform[0] * count
            for t in range(1, len(places)):
                places[t] = followers[places[t - 1] * neighbours + places[t]]
            return places

        return self._ends[run_recursion(advance, batch.uniform(noise_length(n)), n)]
