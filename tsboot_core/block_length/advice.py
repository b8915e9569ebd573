"""One block length to use, and whether the curve of the variance bears it out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.block_length.curves import block_variances
from tsboot_core.block_length.selection import Selection, select_block_length
from tsboot_core.statistics import StatisticLike, sample_of
from tsboot_core.statistics.error import error_of
from tsboot_core.types import Array

# What "level" means: the largest standard error is at most this multiple of the smallest, over a doubling.
_LEVEL = 1.15
_FEWEST_LENGTHS = 5
# Blocks are measured from the series' own mean, so long ones flatten any curve, however much they miss.
_ENOUGH = 0.7  # of the standard error that the default finds
_FEWEST_INDEPENDENT = 10


@dataclass(frozen=True)
class LengthAdvice:
    """Bühlmann and Künsch's ``selection``, and the first and last length of the curve's ``plateau``.

    Without a plateau no length will do. Then either the ``memory_outlasts`` the blocks, which all give too
    small an error, or the curve merely never settles.
    """

    selection: Selection
    plateau: tuple[int, int] | None
    memory_outlasts: bool


def advise_length(x: Any, *, statistic: StatisticLike = None, scheme: Any = None) -> LengthAdvice:
    """The usual rule's length, and where from there on the block jackknife's standard error is level.

    ``x``, ``statistic`` and ``scheme`` are as for ``select_block_length``.
    """
    selection = select_block_length(x, statistic=statistic, scheme=scheme)
    z = sample_of(x, statistic).rows.influence
    if not np.ptp(z):
        return LengthAdvice(selection, None, False)
    z, n = z / np.ptp(z), len(z)
    error = error_of(z, None, linear=True)
    allowance = error.allowance("auto")
    if allowance.likely or error.autocorrelation_time > max(n / _FEWEST_INDEPENDENT, 2):
        return LengthAdvice(selection, None, True)
    longest = max(selection.length, min(n // 3, max(40, 4 * selection.length)))
    lengths = np.unique(np.geomspace(selection.length, longest, 60).round().astype(int))
    shares = np.sqrt(block_variances(z, "jackknife", lengths) / n) / (
        error.standard_error * allowance.error_factor
    )
    plateau = _plateau(lengths, shares)
    return LengthAdvice(selection, plateau, plateau is None and bool(shares.max() < _ENOUGH))


def _plateau(lengths: Array, shares: Array) -> tuple[int, int] | None:
    for place, first in enumerate(lengths.tolist()):
        highest, lowest = np.maximum.accumulate(shares[place:]), np.minimum.accumulate(shares[place:])
        level = lengths[place:][(highest <= _LEVEL * lowest) & (lowest >= _ENOUGH)]
        if len(level) >= _FEWEST_LENGTHS and level[-1] >= 2 * first:
            return first, int(level[-1])
    return None
