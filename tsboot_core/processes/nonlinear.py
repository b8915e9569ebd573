"""Processes that no linear filter of independent noise can produce."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from tsboot_core.processes.base import Process, setting
from tsboot_core.processes.linear import Linear, ZigzagARMA
from tsboot_core.types import Array

_FEW_RUNS = 24  # below this, plain floats beat NumPy's cost per call


@dataclass(frozen=True)
class _PolitisARMA(Linear):
    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (1.352, -1.338, 0.662, -0.240), (1.0, -0.2, 0.04)


@dataclass(frozen=True)
class SignedSquareARMA(Process):
    key = "signed_square_arma"
    label = "Signed-square ARMA"
    description = "A normal ARMA(4, 2) times its own size, so cyclic with heavy tails (Politis, 1991)."
    symmetric = True

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        x = _PolitisARMA()._draw(size, n, rng)
        return x * np.abs(x)

    def _quantile(self, q: float) -> float:
        x = _PolitisARMA().quantile(q)
        return x * abs(x)

    def _autocovariances(self) -> Array:
        gamma = _PolitisARMA()._autocovariances()
        rho = gamma / gamma[0]
        moment = (1 + 2 * rho**2) * np.arcsin(rho) + 3 * rho * np.sqrt(1 - rho**2)
        return gamma[0] ** 2 * 2 / np.pi * moment


@dataclass(frozen=True)
class BinaryAR(Process):
    key = "binary_ar"
    label = "Binary series"
    description = "1 when a hidden AR(1) is above zero, else 0 (Bühlmann, 2002, section 5.3)."

    phi: float = setting(0.8, "Share carried over, φ", -0.95, 0.95, 0.01)

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        return (ZigzagARMA(self.phi, 0.0)._draw(size, n, rng) > 0).astype(float)

    def mean(self) -> float:
        return 0.5

    def _quantile(self, q: float) -> float:
        return (1 + float(np.sign(q - 0.5))) / 2


@dataclass(frozen=True)
class Bilinear(Process):
    """X[t] = b ε[t − 1] X[t − 1] + ε[t], with ε uniform on [−1, 1]."""

    key = "bilinear"
    label = "Bilinear"
    description = "The last value and the last noise multiply: model (6.1, M2) of Bühlmann (2002)."

    strength: float = setting(0.5, "Strength of the product", -0.9, 0.9, 0.05)

    def _noise(self, shape: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.uniform(-1, 1, shape)

    def _noise_moments(self) -> tuple[float, float]:
        """The second and the fourth."""
        return 1 / 3, 1 / 5

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        doublings = 8
        x = self._noise((size, n + 2**doublings), rng)
        carried = self.strength * np.roll(x, 1, axis=1)
        # Each pass doubles how far back the recursion has been unrolled.
        for lag in 2 ** np.arange(doublings):
            x[:, lag:] += carried[:, lag:] * x[:, :-lag]
            carried[:, lag:] = carried[:, lag:] * carried[:, :-lag]
        return x[:, -n:]

    def mean(self) -> float:
        return self.strength * self._noise_moments()[0]

    def _autocovariances(self) -> Array:
        second, fourth = self._noise_moments()
        b2 = self.strength**2
        return np.array([second + b2 * (fourth / (1 - b2 * second) - second**2), b2 * second**2])


@dataclass(frozen=True)
class CoinBilinear(Bilinear):
    key = "coin_bilinear"
    label = "Bilinear, coin-toss noise"
    description = "The bilinear series with noise of +1 or −1: model (6.1, M1) of Bühlmann (2002)."

    def _noise(self, shape: tuple[int, int], rng: np.random.Generator) -> Array:
        return rng.choice([-1.0, 1.0], shape)

    def _noise_moments(self) -> tuple[float, float]:
        return 1.0, 1.0


@dataclass(frozen=True)
class ExponentialAR(Process):
    key = "exponential_ar"
    label = "Exponential AR(2)"
    description = "A nonlinear cycle whose noise varies in size: model (4.4) of Bühlmann (2002)."
    long_run_shape = (512, 8192)

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        noise = rng.standard_t(6, (size, n + 300)) / math.sqrt(1.5)
        if size < _FEW_RUNS:
            return np.array([np.fromiter(self._path(row.data, math), float)[-n:] for row in noise])
        return np.array(list(self._path(noise.T, np))[-n:]).T

    @staticmethod
    def _path(noise: Iterable[Any], maths: Any) -> Iterator[Any]:
        """Steps floats with ``math``, or one value of every run at a time with NumPy."""
        exp, sqrt = maths.exp, maths.sqrt
        x, before, variance = 0.0, 0.0, 0.5
        for shock in noise:
            variance = 0.5 + 0.1 * x * x + 0.05 * variance * (x <= 0) + 0.5 * exp(-variance) * (x > 0)
            bump = exp(-x * x)
            x, before = (0.5 + 0.9 * bump) * x - (0.8 - 1.8 * bump) * before + sqrt(variance) * shock, x
            yield x


@dataclass(frozen=True)
class VanDerPol(Process):
    """dX = V dt, dV = (μ (1 − X²) V − X) dt + σ dB, by Euler steps of 0.001, read every 0.5."""

    key = "van_der_pol"
    label = "Stochastic van der Pol"
    description = "A self-sustaining oscillator shaken by noise (Peifer and others, 2005)."
    symmetric = True
    max_length = 30_000  # every value costs 500 steps that must follow one another
    long_run_shape = (256, 600)
    memory = 200

    mu: float = setting(3.0, "Nonlinearity, μ", 0.5, 5.0, 0.5)
    sigma: float = setting(1.0, "Noise, σ", 0.5, 2.0, 0.1)

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        if size < _FEW_RUNS:
            return np.array([self._path(n, (), rng) for _ in range(size)])
        return self._path(n, (size,), rng).T

    def _path(self, n: int, runs: tuple[int, ...], rng: np.random.Generator) -> Array:
        dt, steps, burn_in = 0.001, 500, 100
        # Starting at a random phase leaves the burn-in little to forget.
        phase = rng.uniform(0, 2 * np.pi, runs)
        x: Any = 2 * np.cos(phase)
        move: Any = 2 * dt * np.sin(phase)  # V dt
        if not runs:
            x, move = float(x), float(move)
        drag, pull, keep = self.mu * dt, dt * dt, 1 + self.mu * dt
        path = np.empty((n, *runs))
        for t in chain([0] * burn_in, range(n)):
            kicks = rng.normal(0, self.sigma * dt**1.5, (steps, *runs))
            for kick in kicks if runs else kicks.tolist():
                x, move = x + move, keep * move - x * (drag * x * move + pull) + kick
            path[t] = x
        return path
