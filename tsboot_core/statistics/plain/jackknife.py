"""The influence series of a function that can only be called: what leaving out each value does to it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from tsboot_core.batches import BATCH_CELLS
from tsboot_core.types import Array

# From ([column,] series, time) to (number, series), with NaN where the function fails.
Many = Callable[[Array], Array]

# Past this many values, groups of them are left out.
_MOST_CALLS = 2000
_WORTH_INTERPOLATING = 256
_DEGREE, _NODES = 10, 14
_EXACT = 1e-10


def jackknife(many: Many, values: Array, *, by_value: bool) -> Array:
    """Shape (number, time). ``by_value`` says that the function ignores the order of one numeric column."""
    n, whole = values.shape[-1], many(values[..., None, :])
    if by_value and _WORTH_INTERPOLATING < n <= _MOST_CALLS:
        pulls = _by_value(many, values, whole)
        if np.ptp(pulls, axis=-1).all():
            return pulls * (n - 1)
    edges = np.linspace(0, n, min(n, _MOST_CALLS) + 1).astype(int)
    sizes, without = np.diff(edges), np.empty((len(whole), len(edges) - 1))
    for size in np.unique(sizes):
        without[:, sizes == size] = _leaving_out(many, values, edges[:-1][sizes == size], size)
    return np.repeat((whole - without) * (n - sizes) / sizes, sizes, axis=-1)


def _leaving_out(many: Many, values: Array, starts: Array, size: int) -> Array:
    found, at_once = [], max(1, BATCH_CELLS // values.size)
    for first in range(0, len(starts), at_once):
        chosen = starts[first : first + at_once]
        rest = np.empty((*values.shape[:-1], len(chosen), values.shape[-1] - size), values.dtype)
        for row, start in enumerate(chosen):
            rest[..., row, :start], rest[..., row, start:] = values[..., :start], values[..., start + size :]
        found.append(many(rest))
    return np.concatenate(found, axis=-1)


def _by_value(many: Many, values: Array, whole: Array) -> Array:
    """A value's pull then depends on its size alone, and smoothly but for a few kinks.

    Where a polynomial meets more pulls than it has terms, to rounding error, it gives the others. Any other
    stretch of sizes is halved.
    """
    sizes, first_place, size_of = np.unique(values, return_index=True, return_inverse=True)
    pulls, known = np.zeros((len(whole), len(sizes))), np.zeros(len(sizes), bool)
    stretches = [np.arange(len(sizes))]
    while stretches:
        stretch = stretches.pop()
        short = len(stretch) <= 3 * _NODES
        x = np.interp(sizes[stretch], sizes[stretch[[0, -1]]], [-1, 1])
        by_size = x.searchsorted(np.cos(np.linspace(0, np.pi, _NODES)))
        by_rank = np.linspace(0, len(x) - 1, _NODES + 2).astype(int)
        asked = stretch if short else stretch[np.union1d(by_size, by_rank)]
        if len(asked := asked[~known[asked]]):
            pulls[:, asked], known[asked] = whole - _leaving_out(many, values, first_place[asked], 1), True
        if short:
            continue
        terms, met = chebvander(x, _DEGREE), known[stretch]
        if not np.isfinite(found := pulls[:, stretch[met]]).all():
            return np.zeros_like(whole)
        fitted = (terms @ np.linalg.lstsq(terms[met], found.T)[0]).T
        allowed = _EXACT * np.ptp(pulls[:, known], axis=-1, keepdims=True) + 1e-15 * np.abs(whole)
        if (np.abs(fitted[:, met] - found) <= allowed).all():
            pulls[:, stretch] = fitted
        else:
            stretches += np.array_split(stretch, 2)
    return pulls[:, size_of]
