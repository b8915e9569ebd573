"""Simulating a recursion that cannot be written as a linear filter."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.types import Array

BURN_IN = 300
_STRETCH = 1000


def noise_length(n: int) -> int:
    """How many random numbers ``run_recursion`` needs for a series of n values."""
    return BURN_IN + (n if n <= _STRETCH else -(-n // _STRETCH) * _STRETCH)


def run_recursion(advance: Callable[[Array], Array], noise: Array, n: int) -> Array:
    """One series for each row of noise. ``advance`` turns noise into values, both as (time, series).

    A long series is cut into stretches that run side by side. Each warms up on the last noise of the one
    before, by which time a stable recursion has forgotten its start and the two agree.
    """
    length = min(n, _STRETCH)
    stretches = sliding_window_view(noise, BURN_IN + length, axis=-1)[:, ::length]
    values = advance(np.ascontiguousarray(stretches.reshape(-1, BURN_IN + length).T))
    return values[BURN_IN:].T.reshape(len(noise), -1)[:, :n]
