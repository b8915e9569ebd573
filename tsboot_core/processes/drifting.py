"""A process whose memory never dies out."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from scipy import fft

from tsboot_core.processes.base import Process, setting
from tsboot_core.types import Array


@dataclass(frozen=True)
class FractionalNoise(Process):
    """Normal values of variance 1, whose mean over n values has the standard error n^(hurst − 1).

    Parameters
    ----------
    hurst
        Hurst's exponent: ½ is white noise, and toward 1 the series drifts ever more.
    """

    hurst: float = setting(0.8, "Hurst exponent", 0.5, 0.95, 0.05)

    key = "fractional_noise"
    label = "Slow drift"
    description = "Fractional noise: it drifts on every time scale, as rivers and tree rings do."
    symmetric = True

    def autocovariances(self, max_lag: int) -> Array:
        power, lags = 2 * self.hurst, np.arange(2.0, max_lag + 1)
        # The second difference of lag^power, in a form that keeps its digits at long lags.
        bends = np.expm1(power * np.log1p(1 / lags)) + np.expm1(power * np.log1p(-1 / lags))
        return np.r_[1, 2 ** (power - 1) - 1, lags**power * bends / 2][: max_lag + 1]

    def variance_of_mean(self, n: int) -> float:
        return float(n ** (2 * self.hurst - 1))

    def _quantile(self, q: float) -> float:
        return NormalDist().inv_cdf(q)

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        """Exactly, as part of a circular series with the same autocovariances."""
        half = fft.next_fast_len(n, real=True)
        gains = np.sqrt(np.maximum(fft.dct(self.autocovariances(half), type=1), 0))
        return fft.irfft(fft.rfft(rng.standard_normal((size, 2 * half))) * gains)[:, :n]
