"""The iterative plug-in selector of Bühlmann and Künsch (1994, section 5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tsboot_core.dependence.correlation import autocovariances_of
from tsboot_core.types import Array


@dataclass(frozen=True)
class LagWindow:
    """Near zero it is 1 − ``flatness`` |x| ^ ``exponent``; ``energy`` is the integral of its square."""

    exponent: int
    flatness: float
    energy: float

    @property
    def inflation(self) -> float:
        return 4 / 21 if self.exponent == 1 else 4 / 45


BARTLETT = LagWindow(1, 1.0, 2 / 3)
# Non-overlapping and stationary blocks have Bartlett's bias and half as much variance again.
WIDE_BARTLETT = LagWindow(1, 1.0, 1.0)
PARZEN = LagWindow(2, 3 / 2, 151 / 140)
# The self-convolution of the 43% trapezoid (Paparoditis and Politis 2001).
TRAPEZOID = LagWindow(2, 5.45, 0.55)


@dataclass(frozen=True, eq=False)
class PlugInEvidence:
    """The starting length, the four global iterations, and last the length for frequency zero."""

    iterations: Array


def plug_in_length(z: Array, window: LagWindow = BARTLETT) -> tuple[float, PlugInEvidence]:
    n, j = len(z), window.exponent
    gamma = autocovariances_of(z, n - 1)
    rho = gamma[1:] / gamma[0]

    def near(length: float) -> tuple[Array, Array, Array]:
        """The lags inside the pilot window, their places in it from 0 to 1, and their autocorrelations."""
        pilot = length / n**window.inflation
        lags = np.arange(1.0, min(n, np.ceil(pilot)))
        return lags, lags / max(pilot, 1), rho[: len(lags)]

    def best_length(squared_derivative: float, squared_density: float) -> float:
        noise = window.energy * max(squared_density, 1e-30)
        return float((2 * j * window.flatness**2 * n * squared_derivative / noise) ** (1 / (2 * j + 1)))

    # By Parseval, the integrals over frequency are sums over lags.
    total_power = (1 + 2 * np.einsum("i,i", rho, rho)) / 2
    lengths = [n ** (1 / j)]
    for _ in range(4):
        lags, places, r = near(lengths[-1])
        lengths.append(best_length(2 * np.sum((lags**j * r * _split_cosine(places)) ** 2), total_power))
    lags, places, r = near(lengths[-1])
    derivative = 2 * np.sum(lags**j * r * _split_cosine(places))
    density = 1 + np.sum(r * (1 + np.cos(np.pi * places)))
    lengths.append(best_length(derivative**2, 2 * density**2))
    return lengths[-1], PlugInEvidence(np.array(lengths))


def _split_cosine(places: Array) -> Array:
    return (1 + np.cos(5 * np.pi * np.maximum(places - 0.8, 0))) / 2
