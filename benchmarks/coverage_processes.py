"""The suite of processes, and some outside it, each awkward in its own way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

import tsboot_core as tb
from benchmarks.runner import Process
from tsboot_core.types import Array

_BURN_IN = 300


@dataclass(frozen=True)
class Seasonal(tb.processes.WhiteNoise):
    """White noise, filtered: (1 − 0.4 B)(1 − 0.5 B¹²) X = ε."""

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (0.4, *[0.0] * 10, 0.5, -0.2), (1.0,)


@dataclass(frozen=True)
class HiddenMemory(tb.processes.WhiteNoise):
    """An ARMA(1, 1) whose autocorrelations are small but fade slowly: a persistent signal under noise."""

    def coefficients(self) -> tuple[Sequence[float], Sequence[float]]:
        return (0.9,), (1.0, -0.6)


@dataclass(frozen=True)
class LogNormal(Process):
    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        return np.exp(0.5 * tb.processes.AR1(0.6).simulate(n, rng=rng, size=size))


@dataclass(frozen=True)
class Garch(Process):
    symmetric = True

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        x, variance = rng.standard_normal((_BURN_IN + n, size)), np.ones(size)
        for now in x:
            now *= np.sqrt(variance)
            variance = 0.1 + 0.15 * now**2 + 0.75 * variance
        return x[-n:].T


@dataclass(frozen=True)
class Switching(Process):
    """Noise about a level that jumps between −1 and 1, on average every ten steps."""

    symmetric = True

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        jumps = np.cumsum(rng.random((size, n)) < 0.1, axis=1) + rng.integers(2, size=(size, 1))
        return (-1.0) ** jumps + rng.standard_normal((size, n))


@dataclass(frozen=True)
class Threshold(Process):
    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        x = rng.standard_normal((_BURN_IN + n, size))
        for t in range(1, len(x)):
            x[t] += np.where(x[t - 1] > 0, 0.7, -0.4) * x[t - 1]
        return x[-n:].T


@dataclass(frozen=True)
class Counts(Process):
    """Poisson counts with mean 4, of which half survive each step: many ties."""

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        x = rng.poisson(2, (_BURN_IN + n, size))
        for t in range(1, len(x)):
            x[t] += rng.binomial(x[t - 1], 0.5)
        return x[-n:].T.astype(float)


INSIDE = {process.label: process for process in tb.processes.SUITE}
OUTSIDE: dict[str, Process] = {
    "AR(1), φ = 0.5": tb.processes.AR1(0.5),
    "AR(1), φ = 0.9": tb.processes.AR1(0.9),
    "Signal under noise": HiddenMemory(),
    "Seasonal, period 12": Seasonal(),
    "Damped oscillator": tb.processes.DampedAR2(),
    "Negative MA(1), θ = −0.7": tb.processes.MA2(-0.7, 0.0),
    "Heavy-tailed AR(1)": tb.processes.ZigzagARMA(0.5, 0.0),
    "Log-normal AR(1)": LogNormal(),
    "GARCH(1, 1)": Garch(),
    "Switching level": Switching(),
    "Threshold AR": Threshold(),
    "Poisson counts": Counts(),
}
