"""Whether independent runs agree, and how much their differences add to an error."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc

from tsboot_core.dependence.memory import memory_of
from tsboot_core.types import Array

# Between these p-values, the runs' differences go from counting for nothing to counting in full.
_CHANCE, _TELLING = 0.25, 0.05
WELL_KNOWN = 1e6  # the degrees of freedom of a variance whose doubt is allowed for elsewhere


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
        means = np.add.reduceat(values, edges[:-1]) / lengths
        within = values - np.repeat(means, lengths)
        if within.std() <= 1e-9 * values.std():
            return cls(means, lengths / n, 1e-18 * values.var(), WELL_KNOWN)
        memory = memory_of(within)
        # Taking out each run's mean hides part of the memory, and more of it in short runs.
        hidden = 1 + 3 * max(memory.length, 1) * len(means) / n
        freedom = 2 * len(memory.sieve.values) / float(memory.sieve.weights @ memory.sieve.noises)
        return cls(means, lengths / n, within.var() * memory.length * hidden / n, max(freedom, 2))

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

    def widening(self) -> tuple[float, float]:
        """What the runs' differences multiply the standard error by, and its degrees of freedom.

        The added part of the variance is known only as well as so few runs allow (Satterthwaite 1946).
        """
        trust = min(max((_CHANCE - self.p_value) / (_CHANCE - _TELLING), 0), 1)
        growth = 1 + trust * max(self.ratio - 1, 0)
        added = 1 - 1 / growth
        return math.sqrt(growth), 1 / ((1 - added) ** 2 / self.freedom + added**2 / (len(self.means) - 1))
