"""A Gaussian process with the estimated autocovariances (Politis 1991, after Ramos 1988)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import fft

from tsboot_core.batches import Batch
from tsboot_core.dependence.correlation import autocovariances_of, first_quiet_lag, flat_top
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.models import ModelResampler, NumericModel
from tsboot_core.series.checks import whole_number
from tsboot_core.statistics import Sample
from tsboot_core.types import Array


@dataclass(frozen=True)
class GaussianProcess(NumericModel):
    """Normal series with the data's autocovariances, faded out by ``max_lag`` (McMurry and Politis 2010).

    Without the fading, the sample autocovariances sum to zero and the mean would hardly vary.

    Parameters
    ----------
    max_lag
        The lag by which the autocovariances have faded to zero. By default twice that at which they sink into
        the noise.
    """

    max_lag: int | None = None
    label = "Gaussian process"

    def __post_init__(self) -> None:
        self._check_whole("max_lag", "The largest lag", 1)

    def describe(self) -> str:
        return "a Gaussian process" + (
            "" if self.max_lag is None else f" with memory up to lag {self.max_lag:,}"
        )

    def _fit(self, sample: Sample) -> Resampler:
        gamma = autocovariances_of(sample.values, sample.n - 1)
        if self.max_lag is None:
            quiet = first_quiet_lag(gamma / gamma[0], sample.n) or sample.n
            max_lag = min(2 * quiet, sample.n // 3)
        else:
            max_lag = whole_number(self.max_lag, "The largest lag", 1, sample.n - 1)
        faded = gamma[:max_lag] * flat_top(np.arange(max_lag), max_lag)
        return _GaussianResampler(replace(self, max_lag=max_lag), sample, faded)


class _GaussianResampler(ModelResampler):
    """Colours white noise on a circle long enough that the series' two ends do not meet."""

    def _spectrum(self, n: int) -> tuple[int, Array]:
        gamma, values = self.model, self.sample.values
        size = 2 * fft.next_fast_len(n // 2 + len(gamma) + 1, real=True)
        # Fading can leave the estimate below zero, so it gets a small floor, and its variance back.
        power = np.maximum(2 * fft.rfft(gamma, size).real - gamma[0], gamma[0] / len(values))
        return size, power * gamma[0] / fft.irfft(power)[0]

    def simulate(self, batch: Batch, n: int) -> Array:
        size, power = self._spectrum(n)
        noise = batch.variates(size, lambda rng, shape: rng.standard_normal(shape))
        return self.sample.values.mean() + fft.irfft(fft.rfft(noise) * np.sqrt(power))[:, :n]

    def exact_value(self) -> Any:
        gamma = fft.irfft(self._spectrum(self.sample.n)[1])
        return self._statistic.from_moments(self.sample.values.mean(), lambda max_lag: gamma[: max_lag + 1])
