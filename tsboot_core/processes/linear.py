"""Processes that filter independent noise, so that their autocovariances are known exactly."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from tsboot_core.processes.base import Process, lagged_products, setting
from tsboot_core.types import Array

_FORGOTTEN = 1e-9  # what is left of the starting values after the burn-in


@dataclass(frozen=True)
class Linear(Process):
    """X[t] = Σ ar[j] X[t − 1 − j] + Σ ma[j] ε[t − j], with standard normal ε unless a subclass differs."""

    symmetric = True

    @abstractmethod
    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        """The autoregressive and the moving-average coefficients."""

    def _noise(self, shape: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.standard_normal(shape)

    def _noise_variance(self) -> float:
        return 1.0

    def _burn_in(self) -> int:
        ar, ma = self.coefficients()
        radius = max(np.abs(np.roots([1, *np.negative(ar)])), default=0.0)
        return len(ma) + len(ar) + (math.ceil(math.log(_FORGOTTEN) / math.log(radius)) if radius else 0)

    def _filter(self, noise: Array) -> Array:
        from scipy.signal import lfilter

        ar, ma = self.coefficients()
        # The trailing zero keeps a pure moving average on SciPy's vectorised path.
        return lfilter(ma, [1.0, *np.negative(ar), 0.0], noise)

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        return self._filter(self._noise((size, n + self._burn_in()), rng))[:, -n:]

    def _autocovariances(self) -> Array:
        response = self._filter(np.eye(1, 2 * self._burn_in())[0])
        return self._noise_variance() * lagged_products(response, self._burn_in())

    def _quantile(self, q: float) -> float:
        if type(self)._noise is not Linear._noise:
            return super()._quantile(q)
        return NormalDist(0, math.sqrt(self.variance())).inv_cdf(q)


@dataclass(frozen=True)
class WhiteNoise(Linear):
    key = "white_noise"
    label = "White noise"
    description = "Independent normal values: no memory at all."

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (), (1.0,)


@dataclass(frozen=True)
class AR1(Linear):
    key = "ar1"
    label = "AR(1)"
    description = "Each value is a share of the last one plus fresh noise."

    phi: float = setting(0.7, "Share carried over, φ", -0.99, 0.99, 0.01)

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (self.phi,), (1.0,)


@dataclass(frozen=True)
class DampedAR2(Linear):
    key = "damped_ar2"
    label = "Damped oscillator, AR(2)"
    description = "A cycle that dies away and is kept going by noise (Peifer and others, 2005)."

    tau: float = setting(10.0, "Relaxation time, τ", 1.0, 100.0, 1.0)
    period: float = setting(5.0, "Period, T", 2.0, 100.0, 0.5)

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        decay = math.exp(-1 / self.tau)
        return (2 * decay * math.cos(2 * math.pi / self.period), -(decay**2)), (1.0,)


@dataclass(frozen=True)
class MA2(Linear):
    key = "ma2"
    label = "Moving average, MA(2)"
    description = "A weighted sum of three successive noise values: the memory ends after two steps."

    theta1: float = setting(1.0, "Weight one step back", -2.0, 2.0, 0.1)
    theta2: float = setting(1.0, "Weight two steps back", -2.0, 2.0, 0.1)

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (), (1.0, self.theta1, self.theta2)


@dataclass(frozen=True)
class BuhlmannKunschM1(Linear):
    key = "bk_m1"
    label = "Persistent AR(1)"
    description = "An AR(1) with φ = 0.8: model M1 of Bühlmann and Künsch (1994)."

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (0.8,), (1.0,)


@dataclass(frozen=True)
class BuhlmannKunschM2(Linear):
    key = "bk_m2"
    label = "Cyclic AR(2)"
    description = "A damped cycle of about eleven steps: model M2 of Bühlmann and Künsch (1994)."

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (1.372, -0.677), (math.sqrt(0.4982),)


@dataclass(frozen=True)
class BuhlmannKunschM3(Linear):
    key = "bk_m3"
    label = "Cyclic AR(5)"
    description = "Two damped cycles at once: model M3 of Bühlmann and Künsch (1994)."

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (0.9, -0.4, 0.3, -0.5, 0.3), (1.0,)


@dataclass(frozen=True)
class ZigzagARMA(Linear):
    key = "zigzag_arma"
    label = "Zigzag ARMA(1, 1)"
    description = "High and low values alternate, with heavy-tailed noise: model (4.3) of Bühlmann (2002)."

    phi: float = setting(-0.8, "Share carried over, φ", -0.99, 0.99, 0.01)
    theta: float = setting(-0.5, "Weight of the last noise value, θ", -1.0, 1.0, 0.05)

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (self.phi,), (1.0, self.theta)

    def _noise(self, shape: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.standard_t(6, shape)

    def _noise_variance(self) -> float:
        return 6 / (6 - 2)


@dataclass(frozen=True)
class ChiSquareMA(Linear):
    key = "chi_square_ma"
    label = "Skewed moving average"
    description = "The scaled sum of two successive χ² values (Peifer and others, 2005, section 6)."
    symmetric = False

    theta: float = setting(0.0, "Shift, θ", -10.0, 10.0, 0.5)

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (), (math.sqrt(0.5), math.sqrt(0.5))

    def _noise(self, shape: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.standard_normal(shape) ** 2

    def _noise_variance(self) -> float:
        return 2.0

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        return self.theta + super()._draw(size, n, rng)

    def mean(self) -> float:
        return self.theta + math.sqrt(2)

    def _quantile(self, q: float) -> float:
        # The sum of two χ² values with one degree of freedom is exponential.
        return self.theta - math.sqrt(2) * math.log1p(-q)
