"""Schemes that reweight the series smoothly, so that the variance's bias falls faster than with blocks."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import fft

from tsboot_core.batches import Batch
from tsboot_core.block_length import Selection
from tsboot_core.block_length.plug_in import PARZEN, TRAPEZOID
from tsboot_core.errors import InputError
from tsboot_core.schemes.base import PLAIN_INTERVALS, STUDENTISED_INTERVALS, Resampler
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.statistics import Function, Sample, Statistic
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.types import Array

_TAPER_RISE = 0.43
# The paper's correction grows without bound as the length nears n/6.
MAX_CORRECTION = 2.0


def _moving_sums(values: Array, weights: Array) -> Array:
    """Weighted sums over every full window along the last axis, for symmetric weights."""
    n = values.shape[-1]
    size = fft.next_fast_len(n, real=True)
    return fft.irfft(fft.rfft(values, size) * fft.rfft(weights, size), size)[..., len(weights) - 1 : n]


def influence_refusal(subject: str, statistic: Statistic) -> str | None:
    """Why a scheme that works on the influence series cannot take the statistic."""
    if _takes_weights(statistic):
        return None
    return (
        f"{subject} need the statistic's exact influence series, and this one has only an estimate. "
        "Use circular blocks."
    )


def _takes_weights(statistic: Statistic) -> bool:
    return statistic.vectorised and not (statistic.depends_on_length or isinstance(statistic, Function))


@dataclass(frozen=True)
class Tapered(LengthScheme):
    """Moving blocks of the influence series, faded in and out (Paparoditis and Politis 2001, 2002).

    Parameters
    ----------
    {block_length, oscillating}
    """

    label = "Tapered blocks"
    intervals = (*STUDENTISED_INTERVALS, *PLAIN_INTERVALS)
    lag_window = TRAPEZOID

    def refusal(self, statistic: Statistic) -> str | None:
        return influence_refusal(self.label, statistic)

    def taper(self) -> Array:
        """A trapezoid with a mean square of 1."""
        places = (np.arange(self.length) + 0.5) / self.length
        trapezoid = np.minimum(np.minimum(places, 1 - places) / _TAPER_RISE, 1)
        return trapezoid / np.sqrt(np.mean(trapezoid**2))

    def _resampler(self, sample: Sample) -> Resampler:
        return _TaperedResampler(self, sample)


class _TaperedResampler(Resampler):
    linearised = True

    def __init__(self, scheme: Tapered, sample: Sample) -> None:
        super().__init__(scheme, sample)
        self._length = int(scheme.length)
        self._n_blocks = -(-sample.rows.count // self._length)
        total = self._n_blocks * scheme.length
        sums = _moving_sums(sample.rows.influence, scheme.taper())
        self._shares = (sums - sums.mean(axis=-1, keepdims=True)) / total
        self.factor = float(np.sqrt(total / sample.rows.count))

    @property
    def cells(self) -> int:
        return self._n_blocks * self._shares[..., 0].size

    def row_blocks(self, batch: Batch) -> Blocks:
        starts = batch.integers(self._n_blocks, self._shares.shape[-1])
        return Blocks(starts, self._length, self._n_blocks * self._length, self._length)

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        shares = self._shares.take(self.row_blocks(batch).starts, axis=-1)
        values = np.asarray(self.sample.rows.value)[..., None] + shares.sum(axis=-1)
        return values, shares.std(axis=-1) * np.sqrt(self._n_blocks) if studentise else None

    def standard_error(self) -> Any:
        return self.factor * self._shares.std(axis=-1) * np.sqrt(self._n_blocks)


@dataclass(frozen=True)
class CorrelatedWeights(LengthScheme):
    """Weights that are a triangular moving average of gamma variables (Bühlmann and Künsch 1994, section 3).

    Parameters
    ----------
    block_length
        The half-width of the triangle, which need not be whole: a number, or the name of a selector such as
        "politis_white" (see ``select_block_length``). By default Bühlmann and Künsch's rule chooses it.
    {oscillating}
    """

    label = "Correlated weights"
    lag_window = PARZEN
    whole_length = False

    def describe(self) -> str:
        return "correlated weights" + (f" of length {self.length:,g}" if self.has_length else "")

    def refusal(self, statistic: Statistic) -> str | None:
        if _takes_weights(statistic):
            return None
        return (
            "Correlated weights need a statistic that can take weights, and this one cannot. "
            "Use circular blocks."
        )

    def _length_from(self, selection: Selection, sample: Sample) -> float:
        return round(min(max(selection.raw, 1), selection.cap), 2)

    def _resampler(self, sample: Sample) -> Resampler:
        if 4 * self.length > sample.rows.count:
            raise InputError(
                f"Correlated weights of length {self.length:,g} reach over too much of the series. "
                f"Choose a length up to {sample.rows.count // 4:,}."
            )
        return WeightResampler(self, sample)


class WeightResampler(Resampler):
    spread_about_estimate = True

    def __init__(self, scheme: CorrelatedWeights, sample: Sample) -> None:
        super().__init__(scheme, sample)
        half_width = int(np.ceil(scheme.length)) - 1
        triangle = 1 - np.abs(np.arange(-half_width, half_width + 1)) / scheme.length
        self._triangle = triangle / triangle.sum()
        self._shape = float(np.sum(self._triangle**2))
        shrinkage = 1 - 4 / (sample.rows.count * self._shape)
        self.factor = float(max(shrinkage, 1 / MAX_CORRECTION) ** -0.5)

    @property
    def cells(self) -> int:
        return self.sample.rows.count

    def weights(self, batch: Batch) -> Array:
        width = self.sample.rows.count + len(self._triangle) - 1
        gammas = batch.variates(width, lambda rng, shape: rng.standard_gamma(self._shape, shape))
        weights = np.maximum(_moving_sums(gammas, self._triangle), 0)
        return weights / weights.mean(axis=-1, keepdims=True)

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        return self.sample.rows.of_weights(self.weights(batch)), None
