"""Whether independent runs agree, and how much their differences add to an error."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from tsboot_core.dependence.sieve import degrees_of_freedom, fit_sieve, satterthwaite, sums_of
from tsboot_core.types import Array

# Between these p-values, the runs' differences go from counting for nothing to counting in full.
_CHANCE, _TELLING = 0.25, 0.05
_LONGEST_RUN, _MOST_VALUES, _VALUES_AN_ORDER = 500, 50_000, 20
WELL_KNOWN = 1e6  # the degrees of freedom of a variance whose uncertainty is allowed for elsewhere


@dataclass(frozen=True, eq=False)
class Agreement:
    """The runs' ``means``, and the ``variance`` of their weighted mean as each run shows it from within."""

    means: Array
    weights: Array
    variance: float
    freedom: float

    @classmethod
    def of(cls, values: Array, edges: Array) -> Agreement:
        """Of runs that lie end to end."""
        lengths, n = np.diff(edges), len(values)
        means, within = _centred(values, edges)
        if within.std() <= 1e-9 * values.std():
            return cls(means, lengths / n, 1e-18 * values.var(), WELL_KNOWN)
        typical, halves = round(lengths @ lengths / n), np.union1d(edges, edges[:-1] + lengths // 2)
        variance, noise = _long_run_variance(within, typical)
        # Taking out each run's mean hides part of the memory, and taking out each half's hides twice as much.
        hidden = max(variance / (_long_run_variance(_centred(values, halves)[1], typical)[0] or variance), 1)
        return cls(means, lengths / n, variance * hidden / n, degrees_of_freedom(noise * hidden))

    @property
    def shares(self) -> Array:
        """What each run adds to the variance that their differences show."""
        return self.weights * (self.means - self.weights @ self.means) ** 2 / (len(self.means) - 1)

    @property
    def ratio(self) -> float:
        return float(self.shares.sum() / self.variance) if self.variance else 0.0

    @property
    def p_value(self) -> float:
        return float(fdtrc(len(self.means) - 1, self.freedom, self.ratio))

    @property
    def excess(self) -> float:
        """What the runs' differences add, as a share of the ``variance``."""
        trust = min(max((_CHANCE - self.p_value) / (_CHANCE - _TELLING), 0), 1)
        return trust * max(self.ratio - 1, 0)

    @property
    def total_freedom(self) -> float:
        """What they add is known only as well as so few runs allow."""
        return float(satterthwaite([1, self.excess], [self.freedom, len(self.means) - 1]))


def _centred(values: Array, edges: Array) -> tuple[Array, Array]:
    """The mean of each stretch, and the values less their stretch's mean."""
    means = np.add.reduceat(values, edges[:-1]) / np.diff(edges)
    return means, values - np.repeat(means, np.diff(edges))


def _long_run_variance(within: Array, run_length: int) -> tuple[float, float]:
    """With the variance of its logarithm. High orders would find that each run sums to zero."""
    width = math.ceil(run_length / _LONGEST_RUN)
    sums = sums_of(within, width)[:_MOST_VALUES]
    if not sums.any():
        return 0.0, 1.0
    sieve = fit_sieve(sums / np.abs(sums).max(), max(run_length // width // _VALUES_AN_ORDER, 1))
    return float(sums.var()) * sieve.ratio() / width, float(sieve.weights @ sieve.noises) / len(sums)
