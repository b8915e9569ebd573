"""What a statistic estimates in a simulated process, and how much its estimate varies."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES, MIN_VALUES
from tsboot_core.processes import Process
from tsboot_core.series.checks import whole_number
from tsboot_core.statistics import Mean, SpectralDensity, Statistic, TrimmedMean
from tsboot_core.statistics.ranks import QuantileStatistic

_LONGEST_PIECE = 2048
_MOST_PIECES = 20_000
_MOST_PIECES_ONE_BY_ONE = 2000
_MOST_SIMULATED = 4_000_000
_SPECTRUM_LAGS = 8192


@lru_cache(maxsize=256)
def true_value(process: Process, statistic: Statistic, n: int | None = None) -> float:
    """The process's own value of the statistic: exact where a formula is known, else from a long run.

    A spectral density with a set window is the density as that window smooths it. A statistic that depends
    on the length, as the worst drawdown does, has its expected value for ``n`` values.

    >>> from tsboot_core import Autocorrelation, processes
    >>> round(true_value(processes.AR1(0.5), Autocorrelation(2)), 6)
    0.25
    """
    _check_one_column(statistic)
    if statistic.depends_on_length:
        return _expected_value(process, statistic, whole_number(n, "The series' length", MIN_VALUES))
    if isinstance(statistic, QuantileStatistic):
        return process.quantile(statistic.q)
    if isinstance(statistic, TrimmedMean) and process.symmetric:
        return 0.0
    if isinstance(statistic, SpectralDensity) and statistic.window is None:
        gamma = process.autocovariances(_SPECTRUM_LAGS)
        waves = np.cos(2 * np.pi * statistic.frequency * np.arange(len(gamma)))
        return float(2 * gamma @ waves - gamma[0]) / (2 * np.pi)
    exact = statistic.from_moments(process.mean(), process.autocovariances)
    if exact is not None:
        return float(exact)
    runs = process.long_run()
    return float(np.nanmean(statistic.on(runs[0]).statistic.estimates(runs)))


def _expected_value(process: Process, statistic: Statistic, n: int) -> float:
    runs = process.simulate(n, rng=0, size=min(max(_MOST_SIMULATED // n, 1), _MOST_PIECES))
    return float(np.nanmean(statistic.on(runs[0]).statistic.estimates(runs)))


@lru_cache(maxsize=256)
def true_variance(process: Process, statistic: Statistic, n: int) -> float:
    """The variance of √n × the statistic of ``n`` values.

    It is exact for the mean. Otherwise it comes from pieces of the process's long run, and is good to a
    few per cent; past 2,048 values it is taken to have settled.
    """
    _check_one_column(statistic)
    n = whole_number(n, "The series' length", MIN_VALUES, MAX_VALUES)
    if isinstance(statistic, Mean):
        return process.variance_of_mean(n)
    runs = process.long_run()
    # Settings that follow the length, such as a spectrum's window, are those for n values.
    statistic = statistic.on(np.resize(runs, n)).statistic
    length = min(n, runs.shape[1], max(_LONGEST_PIECE, 4 * statistic.span))
    pieces = runs[:, : runs.shape[1] // length * length].reshape(-1, length)
    most = _MOST_PIECES if statistic.vectorised else _MOST_PIECES_ONE_BY_ONE
    return length * float(np.nanvar(statistic.estimates(pieces[:most]), ddof=1))


def _check_one_column(statistic: Statistic) -> None:
    if statistic.n_columns > 1:
        raise InputError(
            f"A simulated process has one column, and the {statistic.describe()} needs two. "
            "Choose another statistic."
        )
