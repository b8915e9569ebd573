"""Quantiles and trimmed means: both are averages of the sorted values over a range of ranks."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.series.checks import is_number
from tsboot_core.statistics.base import Sample, Statistic
from tsboot_core.statistics.rank_rows import QuantileRows, TrimmedRows
from tsboot_core.statistics.rows import Rows
from tsboot_core.statistics.stabilising import StabilisingTransform, by_ranks
from tsboot_core.types import Array


class RankStatistic(Statistic):
    is_level = True

    @abstractmethod
    def rank_range(self, n: int) -> tuple[float, float]:
        """The stretch that is averaged, when the k-th smallest value fills k − 1 to k."""

    def rows(self, values: Array) -> Rows:
        return TrimmedRows(self, values)


class QuantileStatistic(RankStatistic):
    """A quantile at ``q``, interpolated linearly as NumPy does."""

    q: float

    @property
    def quantile_level(self) -> float:
        return self.q

    def rank_range(self, n: int) -> tuple[float, float]:
        return self.q * (n - 1), self.q * (n - 1) + 1

    def estimates(self, values: Array) -> Array:
        # One partition and a minimum are several times quicker than np.quantile's two partitions.
        rank, part = divmod(self.q * (values.shape[-1] - 1), 1)
        parted = np.partition(values, int(rank), axis=-1)
        below = parted[..., int(rank)]
        return below + part * (parted[..., int(rank) + 1 :].min(axis=-1) - below) if part else below

    def indicators(self, values: Array) -> Array:
        """1 above the quantile, 0 below it and ½ at it."""
        return (np.sign(values - self.estimates(values)[..., None]) + 1) / 2

    def influences(self, values: Array) -> Array:
        return centred(self.indicators(values)) * self._sparsity(values)[..., None]

    def _sparsity(self, values: Array) -> Array:
        """1 / density at the quantile, by Bofinger's (1975) difference quotient, or the range if tied."""
        z = ndtri(self.q)
        half_width = (4.5 * np.exp(-2 * z * z) / (2 * np.pi * (2 * z * z + 1)) ** 2 / values.shape[-1]) ** 0.2
        low, high = max(self.q - half_width, 0), min(self.q + half_width, 1)
        slope = np.diff(np.quantile(values, [low, high], axis=-1), axis=0)[0] / (high - low)
        return np.where(slope > 0, slope, np.ptp(values, axis=-1))

    def rows(self, values: Array) -> Rows:
        return QuantileRows(self, values)

    def stabiliser(self, sample: Sample, memory: AutocorrelationTime | None) -> StabilisingTransform:
        return by_ranks(self.q, sample.values, self.indicators(sample.values), memory)


@dataclass(frozen=True)
class Median(QuantileStatistic):
    """The middle value."""

    label = "Median"
    q = 0.5


@dataclass(frozen=True)
class Quantile(QuantileStatistic):
    """The value below which the share ``q`` of the series lies.

    Parameters
    ----------
    q
        Between 0 and 1: 0.9 is the value that is exceeded one time in ten.
    """

    q: float
    label = "Quantile"

    def __post_init__(self) -> None:
        if not is_number(self.q) or not 0 < self.q < 1:
            raise InputError(f"The quantile is {self.q!r}. Give a share between 0 and 1, such as 0.9.")
        self._set(q=float(self.q))

    def describe(self) -> str:
        return f"{100 * self.q:g}% quantile"


@dataclass(frozen=True)
class TrimmedMean(RankStatistic):
    """The mean without the lowest and the highest ``share`` of the values.

    Parameters
    ----------
    share
        How much is cut from each end, from 0 to below 0.5.
    """

    share: float = 0.1
    label = "Trimmed mean"
    is_linear = True

    def __post_init__(self) -> None:
        if not is_number(self.share) or not 0 <= self.share < 0.5:
            raise InputError(
                f"The share trimmed from each end is {self.share!r}. Give one from 0 to below 0.5."
            )
        self._set(share=float(self.share))

    def describe(self) -> str:
        return f"{100 * self.share:g}% trimmed mean"

    def rank_range(self, n: int) -> tuple[int, int]:
        return int(self.share * n), n - int(self.share * n)

    def _kept(self, values: Array) -> Array:
        low, high = self.rank_range(values.shape[-1])
        return np.sort(values, axis=-1)[..., low:high]

    def estimates(self, values: Array) -> Array:
        return self._kept(values).mean(axis=-1)

    def influences(self, values: Array) -> Array:
        kept = self._kept(values)
        return centred(np.clip(values, kept[..., :1], kept[..., -1:])) * (values.shape[-1] / kept.shape[-1])
