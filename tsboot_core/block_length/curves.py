"""The bootstrap variance against the block length, exact and without resampling (Politis 1991)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.dependence.correlation import autocovariances_of
from tsboot_core.errors import InputError
from tsboot_core.series.checks import is_number, one_of, whole_number
from tsboot_core.statistics import StatisticLike, sample_of
from tsboot_core.statistics.blocks import running_sums
from tsboot_core.types import Array

CURVES = ("jackknife", "moving", "circular", "nonoverlapping", "stationary")


@dataclass(frozen=True, eq=False)
class VarianceCurve:
    """The variance that each block length gives.

    Attributes
    ----------
    kind
        The scheme whose variance this is.
    block_lengths, variances
        The lengths, and the variance of √n × the statistic at each.
    {n}
    """

    kind: str
    block_lengths: Array
    variances: Array
    n: int

    def __repr__(self) -> str:
        lengths, errors = self.block_lengths, self.standard_errors
        return (
            f"VarianceCurve({self.kind}, lengths {lengths.min():g} to {lengths.max():g}: "
            f"standard errors {errors.min():.4g} to {errors.max():.4g})"
        )

    @property
    def standard_errors(self) -> Array:
        """Of the statistic itself, at each length."""
        return np.sqrt(self.variances / self.n)


def variance_curve(
    x: Any,
    kind: str = "jackknife",
    block_lengths: Iterable[float] | None = None,
    *,
    statistic: StatisticLike = None,
) -> VarianceCurve:
    """The variance of √n × the statistic that each block length would give.

    It is exact for the mean, and goes through the influence series for other statistics.

    Parameters
    ----------
    {x}
    kind
        "jackknife", "moving", "circular", "nonoverlapping" or "stationary".
    block_lengths
        By default a spread of short and long ones. For "stationary" they are mean lengths, and need not be
        whole.
    statistic
        As for ``bootstrap``. By default the mean.

    Returns
    -------
    VarianceCurve
        The ``variances`` and ``standard_errors`` at each length.

    Examples
    --------
    >>> variance_curve([1, 2, 3, 4, 5, 6, 7, 8], "nonoverlapping", [1, 4]).variances.tolist()
    [5.25, 16.0]
    """
    one_of(kind, "variance curve", CURVES)
    sample = sample_of(x, statistic)
    count = sample.rows.count
    if block_lengths is None:
        lengths = default_lengths(count)
    else:
        given = block_lengths if np.iterable(block_lengths) else [block_lengths]
        lengths = np.array([checked_length(b, count, whole=kind != "stationary") for b in given])
    variances = block_variances(sample.rows.influence, kind, lengths)
    return VarianceCurve(kind, lengths, variances * sample.n / count, sample.n)


def checked_length(length: Any, count: int | None = None, *, whole: bool = True) -> float:
    """A block length from 1 to one less than the number of rows, as an int if it is whole."""
    longest = None if count is None else count - 1
    if whole or (is_number(length) and length == int(length)):
        return whole_number(length, "The block length", 1, longest)
    if not is_number(length) or not 1 <= length <= (longest or np.inf):
        allowed = f"from 1 to {longest:,}" if longest else "of 1 or more"
        raise InputError(f"The block length is {length!r}. Choose a number {allowed}.")
    return float(length)


def default_lengths(count: int) -> Array:
    """Every length up to 60, then ever wider steps."""
    longest = min(count // 2, max(120, int(10 * np.sqrt(count))))
    sparse = np.geomspace(min(60, longest), longest, 100).round().astype(int)
    return np.union1d(np.arange(1, min(60, longest) + 1), sparse)


def block_variances(z: Array, kind: str, lengths: Array) -> Array:
    """The variance of √n × the mean of the centred series ``z``, or of each of its rows."""
    if len(lengths) == 0:
        return np.zeros(0)
    if kind == "stationary":
        return _stationary(z, lengths)
    n = z.shape[-1]
    running = running_sums(z, int(lengths.max()) if kind == "circular" else 0)
    variances = np.empty((*z.shape[:-1], len(lengths)))
    for i, b in enumerate(lengths.astype(int)):
        if kind == "nonoverlapping":
            sums = np.diff(running[..., ::b])
        else:
            count = n if kind == "circular" else n - b + 1
            sums = running[..., b : b + count] - running[..., :count]
        if kind in ("moving", "nonoverlapping"):
            sums -= sums.mean(axis=-1, keepdims=True)
        variances[..., i] = np.einsum("...i,...i", sums, sums) / (sums.shape[-1] * b)
    return variances


def _stationary(z: Array, lengths: Array) -> Array:
    n = z.shape[-1]
    gamma = autocovariances_of(z, n - 1)
    wrapped = (gamma[..., 1:] + gamma[..., :0:-1]) * (1 - np.arange(1, n) / n)
    variances = np.empty((*z.shape[:-1], len(lengths)))
    for i, b in enumerate(lengths):
        lags = np.arange(1, min(n, int(40 * b)))  # beyond these the weights are below rounding error
        weighted = np.einsum("i,...i", (1 - 1 / b) ** lags, wrapped[..., : len(lags)])
        variances[..., i] = gamma[..., 0] + 2 * weighted
    return np.maximum(variances, 0)
