"""Statistics of the tails: expected shortfall, skewness, and the share of time above a threshold."""

from __future__ import annotations

import math
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.series.checks import is_number, one_of
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Sample, SmoothStatistic, Statistic, ratio
from tsboot_core.statistics.moments import Mean
from tsboot_core.statistics.ranks import RankStatistic
from tsboot_core.statistics.rows import MeanRows, Rows
from tsboot_core.statistics.stabilising import StabilisingTransform, by_counts
from tsboot_core.types import Array

_FEWEST_IN_THE_TAIL = 5


@dataclass(frozen=True)
class ExpectedShortfall(RankStatistic):
    """The mean of the worst ``share`` of the values (Acerbi and Tasche 2002). For returns it is negative.

    Where the share is not a whole number of values, the last of them counts in part.

    Parameters
    ----------
    share
        How much of the series is averaged: above 0, and at most a half.
    tail
        ``"lower"``, or ``"upper"`` if high values are the bad ones, as with losses or delays.
    """

    share: float = 0.05
    _: KW_ONLY
    tail: str = "lower"
    label = "Expected shortfall"

    def __post_init__(self) -> None:
        if not is_number(self.share) or not 0 < self.share <= 0.5:
            raise InputError(
                f"The tail's share is {self.share!r}. Give one above 0 and up to 0.5: the worst 5% is 0.05."
            )
        one_of(self.tail, "tail", ("lower", "upper"))
        self._set(share=float(self.share))

    def describe(self) -> str:
        return f"{'upper ' if self.tail == 'upper' else ''}{100 * self.share:g}% expected shortfall"

    def resolved(self, series: Series) -> Statistic:
        if self.share * len(series) <= 1:
            raise InputError(
                f"The worst {100 * self.share:g}% of {len(series):,} values is one value at most. Choose a "
                "larger share, or use a longer series."
            )
        return self

    def cautions(self, sample: Sample) -> list[Caution]:
        if self.share * sample.n >= _FEWEST_IN_THE_TAIL:
            return []
        text = (
            f"The {self.describe()} rests on only {math.ceil(self.share * sample.n)} values, so the truth "
            "may lie further out than the interval. Choose a larger share, or use a longer series."
        )
        return [Caution(text, "few_beyond")]

    def rank_range(self, n: int) -> tuple[float, float]:
        return (n - self.share * n, n) if self.tail == "upper" else (0, self.share * n)

    def _edge_and_excesses(self, values: Array) -> tuple[Array, Array]:
        """Where the tail starts, and how far beyond it each value lies."""
        n = values.shape[-1]
        rank = int(self.share * n) if self.tail == "lower" else n - 1 - int(self.share * n)
        edge = np.partition(values, rank, axis=-1)[..., rank]
        return edge, (np.maximum if self.tail == "upper" else np.minimum)(values - edge[..., None], 0)

    def estimates(self, values: Array) -> Array:
        edge, excesses = self._edge_and_excesses(values)
        return edge + excesses.mean(axis=-1) / self.share

    def influences(self, values: Array) -> Array:
        return centred(self._edge_and_excesses(values)[1]) / self.share


@dataclass(frozen=True)
class Skewness(SmoothStatistic):
    """The third central moment over the cube of the standard deviation, both divided by n."""

    label = "Skewness"

    def columns(self, z: Array) -> Array:
        squares = z * z
        return np.stack([z, squares, squares * z])

    def _parts(self, means: Array) -> tuple[Array, Array]:
        """The skewness, and the reciprocal of the variance."""
        m1, m2, m3 = means
        precision = ratio(np.ones_like(m1), m2 - m1 * m1, m2)
        return (m3 - 3 * m1 * m2 + 2 * m1**3) * precision**1.5, precision

    def from_means(self, means: Array) -> Array:
        return self._parts(means)[0]

    def linearise(self, means: Array, changes: Array) -> Array:
        m1, m2, _ = means[..., None]
        skewness, precision = (part[..., None] for part in self._parts(means))
        third = changes[2] - 3 * m1 * changes[1] + (6 * m1 * m1 - 3 * m2) * changes[0]
        return third * precision**1.5 - 1.5 * skewness * precision * (changes[1] - 2 * m1 * changes[0])

    def stabiliser(self, sample: Sample, memory: AutocorrelationTime | None) -> StabilisingTransform:
        """A series that lacks its rarest values shows too little skewness and too small an error together.

        So each limit reaches at least as far as one more value, beyond that end of the data, would take it.
        """
        plain = super().stabiliser(sample, memory)
        ordered = np.sort(centred(sample.values)) / sample.values.std()

        def limit(z: Array) -> Array:
            up = np.maximum(plain.limit(z), _with_unseen_value(ordered, sample.estimate, np.abs(z)))
            down = np.minimum(
                plain.limit(z), -_with_unseen_value(-ordered[::-1], -sample.estimate, np.abs(z))
            )
            return np.where(z > 0, up, down)

        return replace(plain, limit=limit, note="that allows for one value beyond the data")


def _with_unseen_value(ordered: Array, skewness: float, z: Array) -> Array:
    """The skewness of standardised values and one more, ``z`` standard errors' worth above them.

    An exponential tail's next record is higher by its mean excess, and by three of them one time in twenty.
    A tail that is already long is given twice that.
    """
    count = round(len(ordered) ** 0.5)
    excess = ordered[-count:].mean() - ordered[-count - 1]
    value = ordered[-1] + 1.5 * z * (1 + np.clip(skewness, 0, 1)) * excess
    weight = np.minimum(z / 2, 1) / (len(ordered) + 1)
    means = [weight * value, 1 - weight + weight * value**2, (1 - weight) * skewness + weight * value**3]
    return Skewness().from_means(np.array(means))


@dataclass(frozen=True)
class ShareAbove(Statistic):
    """The share of the values that are strictly above a threshold.

    Parameters
    ----------
    threshold
        In the units of the series.
    """

    threshold: float = 0.0
    label = "Share above a threshold"
    bounds = (0.0, 1.0)

    def __post_init__(self) -> None:
        if not is_number(self.threshold):
            raise InputError(f"The threshold is {self.threshold!r}. Give a number.")
        self._set(threshold=float(self.threshold))

    def describe(self) -> str:
        return f"share of time above {self.threshold:,.12g}".replace("-", "−")

    def cautions(self, sample: Sample) -> list[Caution]:
        if 0 < sample.estimate < 1:
            return []
        text = (
            f"{'Every' if sample.estimate else 'No'} value is above the threshold, so the data say little "
            f"about the share. They run from {sample.values.min():.6g} to {sample.values.max():.6g}: choose "
            "a threshold in between."
        )
        return [Caution(text, "few_beyond")]

    def estimates(self, values: Array) -> Array:
        return (values > self.threshold).mean(axis=-1)

    def influences(self, values: Array) -> Array:
        return centred((values > self.threshold).astype(float))

    def rows(self, values: Array) -> Rows:
        return MeanRows(Mean(), (values > self.threshold).astype(float)[None])

    def stabiliser(self, sample: Sample, memory: AutocorrelationTime | None) -> StabilisingTransform:
        influence = self.influences(sample.values)
        # Where the threshold is never crossed, the series itself tells how many trials it is worth.
        return by_counts(influence if influence.any() else centred(sample.values), sample.estimate)
