"""The error of the bootstrap variance against the block length (Peifer and others 2005, equation 6)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.block_length.curves import checked_length, default_lengths
from tsboot_core.dependence.decay import envelope
from tsboot_core.statistics import StatisticLike, sample_of
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class ErrorCurve:
    """Squared bias and variance of the bootstrap variance, relative to the square of the true variance."""

    block_lengths: Array
    squared_bias: Array
    variance: Array

    @property
    def mean_squared_error(self) -> Array:
        return self.squared_bias + self.variance


def error_curve(
    x: Any,
    block_lengths: Iterable[float] | None = None,
    *,
    statistic: StatisticLike = None,
    overlapping: bool = True,
    oscillating: bool | None = None,
) -> ErrorCurve:
    """The curve that the "envelope" selector minimises: the memory is taken to fade as its fitted decay."""
    z = sample_of(x, statistic).rows.influence
    given = default_lengths(len(z)) if block_lengths is None else block_lengths
    lengths = np.array([checked_length(length, len(z), whole=False) for length in given])
    decay = envelope(z / (np.ptp(z) or 1), oscillating=oscillating).decay
    bias = 2 * decay / (1 - decay**2) / lengths
    return ErrorCurve(lengths, bias**2, (4 / 3 if overlapping else 2) * lengths / len(z))
