"""The nonparametric plug-in selector of Lahiri, Furukawa and Lee (2007), for a variance.

The moving-block variance of a mean has a closed form, with or without some of the blocks. So the paper's
jackknife after the bootstrap is computed exactly, as if from endless resamples.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tsboot_core.block_length.curves import block_variances
from tsboot_core.statistics.blocks import running_sums
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class NPPIEvidence:
    """The variance's ``squared_bias`` and ``variance`` at the ``pilot`` length, relative to its square."""

    pilot: int
    squared_bias: float
    variance: float

    def errors_at(self, lengths: Array) -> tuple[Array, Array]:
        """The squared bias and the variance at other ``lengths``, as the rule takes them to change."""
        return self.squared_bias * (self.pilot / lengths) ** 2, self.variance * lengths / self.pilot


def nppi_length(z: Array) -> tuple[float, NPPIEvidence]:
    n = len(z)
    pilot = max(1, min(round(n ** (1 / 5)), n // 4))
    at_pilot, at_double = block_variances(z, "moving", np.array([pilot, 2 * pilot]))
    scale = max(at_pilot, 1e-12 * z.var())
    squared_bias = float(2 * (at_pilot - at_double) / scale) ** 2
    left_out = min(int(n ** (1 / 3) * pilot ** (2 / 3)), (n - pilot + 1) // 2)
    variance = max(_jackknife_variance(z / np.sqrt(scale), pilot, left_out), 1e-30)
    return pilot * (2 * squared_bias / variance) ** (1 / 3), NPPIEvidence(pilot, squared_bias, variance)


def _jackknife_variance(z: Array, length: int, left_out: int) -> float:
    """Of the moving-block variance, from leaving out each run of ``left_out`` neighbouring blocks."""
    running = running_sums(z)
    sums = running[length:] - running[:-length]
    kept = len(sums) - left_out
    first, second = (
        (r[-1] - r[left_out:] + r[:-left_out]) / kept for r in (running_sums(sums), running_sums(sums**2))
    )
    changes = (second - first**2 - sums.var()) / length
    return float(kept / left_out * np.mean(changes**2))
