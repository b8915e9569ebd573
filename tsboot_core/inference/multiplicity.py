"""The price of having looked at several numbers: how much further each limit must lie for all to hold."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from tsboot_core import tuning
from tsboot_core.batches import Batch, child_seed, run_batches
from tsboot_core.inference.distribution import quantiles
from tsboot_core.inference.request import Request
from tsboot_core.types import Array

_DRAWS, _FEWEST_DRAWS, _MOST_NORMALS = 10_000, 2000, 200_000
_FEWEST_BEYOND = 10
_STREAM = 1 << 23
_DEVIATES = np.linspace(0.01, 8, 400)
_SMALLEST_TAIL = 1e-15


@dataclass(frozen=True, eq=False)
class Multiplicity:
    """Rising normal deviates: for a limit to hold ``overall[i]`` far among all, it needs ``each[i]``."""

    overall: Array
    each: Array

    @classmethod
    def symmetric(cls, overall_tails: Array, each_tails: Array) -> Multiplicity:
        """From falling tails below ½."""
        overall, each = (-ndtri(np.maximum(one, _SMALLEST_TAIL)) for one in (overall_tails, each_tails))
        return cls(np.append(-overall[::-1], overall), np.append(-each[::-1], each))

    def for_each(self, probabilities: Any) -> Any:
        return ndtr(np.interp(ndtri(probabilities), self.overall, self.each))


def of_a_search(path: float) -> Multiplicity:
    """For the largest of a normal process, along a ``path`` on which its correlation fades.

    Beyond z it lies with the chance 2 Φ(−z) + path × z φ(z) (Miller and Siegmund 1982).
    """
    z = np.maximum(_DEVIATES, 1)
    overall = ndtr(-_DEVIATES) + path * z * np.exp(-z * z / 2) / math.sqrt(8 * math.pi)
    return Multiplicity.symmetric(overall[overall < 0.5], ndtr(-_DEVIATES)[overall < 0.5])


def of_unrelated(count: int) -> Multiplicity:
    """Šidák's (1967), for two-sided limits. It is exact for independent errors, and enough for any."""
    return Multiplicity.symmetric(ndtr(-_DEVIATES), _sidak(2 * ndtr(-_DEVIATES), count) / 2)


def _sidak(chances: Array, count: int) -> Array:
    return -np.expm1(np.log1p(-np.minimum(chances, 1 - _SMALLEST_TAIL)) / count)


def of_several(deviations: Sequence[Array], request: Request) -> Multiplicity:
    """For the largest of normal errors that are correlated as the resamples' ``deviations`` are.

    It lies between no correction and Šidák's.
    """
    count, sides = len(deviations), 1 if request.one_sided else 2
    overall = ndtr(-np.append(-_DEVIATES[::-1], _DEVIATES) if request.one_sided else -_DEVIATES)
    each = _sidak(sides * overall, count) / sides
    if len({len(one) for one in deviations}) == 1 and count > 1:
        largest = _largest_errors(_root_of_correlations(np.array(deviations)), request)
        # Where few draws are left, the correction stays in proportion.
        seen = np.maximum(overall, _FEWEST_BEYOND / len(largest))
        drawn = ndtr(-quantiles(largest, 1 - sides * seen)) * overall / seen
        each = np.clip(drawn, overall / count if request.one_sided else each, overall)
    if not request.one_sided:
        return Multiplicity.symmetric(overall, each)
    deviates = -ndtri(np.clip([overall, each], _SMALLEST_TAIL, 1 - _SMALLEST_TAIL))
    return Multiplicity(*(deviates if request.alternative == "less" else -deviates[:, ::-1]))


def _largest_errors(root: Array, request: Request) -> Array:
    """Sorted. The largest of many varies less than that of few, so fewer draws show it."""

    def largest(batch: Batch) -> Array:
        errors = root @ batch.variates(root.shape[1], np.random.Generator.standard_normal).T
        return (errors if request.one_sided else np.abs(errors)).max(axis=0)

    seed, draws = (
        child_seed(request.seed, _STREAM),
        min(max(_MOST_NORMALS // len(root), _FEWEST_DRAWS), _DRAWS),
    )
    return np.sort(np.concatenate(run_batches(largest, seed, draws, len(root), threads=False)))


def _root_of_correlations(deviations: Array) -> Array:
    """Numbers that are always alike take no columns of their own."""
    defined = np.isfinite(deviations)
    z = np.where(defined, deviations, 0.0)
    z -= defined * (z.sum(axis=-1) / np.maximum(defined.sum(axis=-1), 1))[:, None]
    z /= np.maximum(np.linalg.norm(z, axis=-1, keepdims=True), 1e-300)
    sizes, directions = np.linalg.eigh((z @ z.T) ** tuning.POWER_OF_CORRELATIONS)
    kept = sizes >= 1e-9 * sizes.max()
    return directions[:, kept] * np.sqrt(sizes[kept])
