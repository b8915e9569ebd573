"""What memory costs: the worth of a series in independent values, and the error of a mean at each length."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import chdtri

from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.long_memory import MEMORIES
from tsboot_core.series.checks import numeric_values, one_of
from tsboot_core.statistics import StatisticLike, sample_of
from tsboot_core.statistics.blocks import running_sums
from tsboot_core.statistics.error import error_of
from tsboot_core.statistics.scales import LOG
from tsboot_core.types import Array

_LENGTHS = 24
_FEWEST_STRETCHES = 4


def effective_sample_size(x: Any, statistic: StatisticLike = None, *, memory: str = "auto") -> float:
    """How many independent values would fix the mean, or another statistic, as well as this series does.

    Parameters
    ----------
    {x}
    statistic
        As for ``bootstrap``. By default the mean, or for categories the share of the commonest.
    memory
        How slow drift is allowed for, as in ``Automatic``.

    Returns
    -------
    float
        More than the series' length if its ups and downs cancel.

    Notes
    -----
    For the mean it is s² / SE², where s² is the series' variance and SE the default interval's standard
    error. For another statistic the influence series takes the series' place. The figure is only as good as
    that interval, so read its warnings: one wild value makes a series look independent.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> x = tb.processes.AR1(0.5).simulate(30_000, rng=0)  # the truth is n (1 − φ) / (1 + φ)
    >>> round(tb.effective_sample_size(x, memory="short"), -3)
    10000.0
    """
    one_of(memory, "memory setting", MEMORIES)
    sample = sample_of(x, statistic)
    columns = np.atleast_2d(sample.values) if sample.values.dtype.kind == "f" else ()
    longest = max(map(autocorrelation_time_of, columns), key=lambda found: found.value, default=None)
    error = sample.statistic.stabiliser(sample, longest).error
    allowance = error.allowance(memory, spread=sample.statistic.scale is LOG)
    return max(float(sample.rows.count / (error.autocorrelation_time * allowance.error_factor**2)), 1.0)


@dataclass(frozen=True, eq=False)
class ErrorByLength:
    """How far the mean of a stretch strays, against its length.

    Attributes
    ----------
    lengths, errors
        Lengths up to a quarter of the series, and the standard deviation of the means of such stretches.
    low, high
        Rough 95% limits for each of those.
    independent
        What independent values would give: the series' standard deviation over √length.
    n
        The length of the whole series.
    standard_error, short_error
        The default's standard error for the mean of it all, and the one that assumes short memory.
    drifts
        Whether slow drift is likely, and large enough to matter.
    """

    lengths: Array = field(repr=False)
    errors: Array = field(repr=False)
    low: Array = field(repr=False)
    high: Array = field(repr=False)
    independent: Array = field(repr=False)
    n: int
    standard_error: float
    short_error: float
    drifts: bool

    @property
    def independent_error(self) -> float:
        """The standard error of the mean of as many independent values."""
        return float(self.independent[0] / np.sqrt(self.n))

    @property
    def effective_sample_size(self) -> float:
        """How many independent values would give that standard error."""
        return max(float(self.independent[0] / self.standard_error) ** 2, 1.0)


def error_by_length(x: Any, *, memory: str = "auto") -> ErrorByLength:
    """The error of a mean against the length of the stretch, as the series itself shows it.

    Under short memory the curve ends parallel to 1 / √length on log axes. Slow drift keeps it flatter.

    Parameters
    ----------
    {x}
    memory
        How slow drift is allowed for in the standard error of the whole, as in ``Automatic``.

    Returns
    -------
    ErrorByLength
        The curve, with the default's standard error to end it.

    Notes
    -----
    The squared error at length m is the variance of the means of all stretches of m, times n / (n − m) since
    they are measured from their own overall mean: overlapping batch means (Meketon and Schmeiser 1984).

    Examples
    --------
    >>> import tsboot_core as tb
    >>> curve = tb.error_by_length(tb.processes.AR1(0.6).simulate(50_000, rng=0))
    >>> round(float(curve.errors[12] / curve.independent[12]))  # √((1 + φ) / (1 − φ))
    2
    """
    one_of(memory, "memory setting", MEMORIES)
    z = centred(numeric_values(x))
    n, sums = len(z), running_sums(z)
    lengths = np.unique(np.geomspace(1, n // _FEWEST_STRETCHES, _LENGTHS).round().astype(int))
    errors = np.array([np.sqrt(np.mean((sums[m:] - sums[:-m]) ** 2) * n / (n - m)) / m for m in lengths])
    error = error_of(z, autocorrelation_time_of(z), linear=True)
    allowance = error.allowance(memory)
    freedoms = np.maximum(1.5 * (n / np.maximum(lengths, error.autocorrelation_time) - 1), 2)
    low, high = (errors * np.sqrt(freedoms / chdtri(freedoms, tail)) for tail in (0.025, 0.975))
    return ErrorByLength(
        lengths=lengths,
        errors=errors,
        low=low,
        high=high,
        independent=errors[0] / np.sqrt(lengths),
        n=n,
        standard_error=error.standard_error * allowance.error_factor,
        short_error=error.standard_error,
        drifts=allowance.likely,
    )
