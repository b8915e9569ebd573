"""Limits that hold for several numbers together."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from tsboot_core.batches import Batch, child_seed, run_batches
from tsboot_core.inference.confidence import quantiles
from tsboot_core.inference.request import Request
from tsboot_core.types import Array

_DRAWS = 10_000
_STREAM = 1 << 23


def shares_for_all(deviations: Array, request: Request) -> Callable[[Array], Array]:
    """From the share of the time that all limits should hold to the share that each then needs.

    It is that of the largest of normal errors with the correlations of ``deviations``, one row a number. It
    lies between no correction and Bonferroni's.
    """
    root = _root_of_correlations(deviations)

    def largest(batch: Batch) -> Array:
        errors = batch.variates(root.shape[1], lambda rng, shape: rng.standard_normal(shape)) @ root.T
        return (errors if request.one_sided else np.abs(errors)).max(axis=-1)

    seed = child_seed(request.seed, _STREAM)
    ordered = np.sort(np.concatenate(run_batches(largest, seed, _DRAWS, len(root), threads=False)))

    def for_each(shares: Array) -> Array:
        upper = shares > 0.5 if not request.one_sided else request.alternative == "less"
        tails = np.where(upper, 1 - shares, shares)
        reach = quantiles(ordered, 1 - (tails if request.one_sided else 2 * tails))
        tails = np.clip(ndtr(-reach), tails / len(root), tails)
        return np.where(upper, 1 - tails, tails)

    return for_each


def _root_of_correlations(deviations: Array) -> Array:
    """Numbers that are always alike take no columns of their own."""
    defined = np.ma.masked_invalid(deviations)
    z = (defined - defined.mean(axis=-1, keepdims=True)).filled(0)
    z /= np.maximum(np.linalg.norm(z, axis=-1, keepdims=True), 1e-300)
    sizes, directions = np.linalg.eigh(z @ z.T)
    kept = sizes >= 1e-9 * sizes.max()
    return directions[:, kept] * np.sqrt(sizes[kept])
