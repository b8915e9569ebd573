"""The rows of the speed benchmark: our call, and each peer's nearest."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import trim_mean

import tsboot_core as tb

Call = Callable[[], Any]
Calls = dict[str, Call]
OURS = "tsboot"
PROCESS = tb.processes.AR1()


@dataclass(frozen=True)
class Case:
    """An interval. Peers get the ``function``, and tsboot gets the built-in ``statistic`` if there is one."""

    title: str
    function: Callable[..., Any]
    statistic: tb.Statistic | None
    scheme: tb.Scheme | None
    n: int
    n_resamples: int
    target: int | None
    interval: str | None = "percentile"
    columns: int = 1

    def data(self) -> np.ndarray:
        if self.columns == 1:
            return PROCESS.simulate(self.n, rng=0)
        return np.ascontiguousarray(PROCESS.simulate(self.n, rng=0, size=self.columns).T)

    def ours(self, x: np.ndarray) -> Call:
        options = {"scheme": self.scheme, "interval": self.interval, "n_resamples": self.n_resamples}
        return partial(tb.bootstrap, x, self.statistic or self.function, **options, rng=0)

    def peers(self, x: np.ndarray) -> Calls:
        return self._arch(x) | self._tsbootstrap(x)

    def _arch(self, x: np.ndarray) -> Calls:
        from arch.bootstrap import CircularBlockBootstrap, StationaryBootstrap

        if isinstance(self.scheme, tb.ARSieve):
            return {}
        kind = CircularBlockBootstrap if isinstance(self.scheme, tb.Circular) else StationaryBootstrap
        length = self.scheme.block_length if self.scheme else 20
        # Its default of 1,000 inner resamples for studentising would be twenty times slower still.
        options = {"reps": self.n_resamples, "method": self.interval or "percentile", "studentize_reps": 50}
        return {"arch": lambda: kind(length, x, seed=0).conf_int(self.function, **options)}

    def _tsbootstrap(self, x: np.ndarray) -> Calls:
        """For the statistics that it has built in."""
        statistic = {np.mean: "mean", np.var: "var", np.median: ("quantile", 0.5)}.get(self.function)
        if statistic is None:
            return {}
        import tsbootstrap as peer

        def call(method: Any, backend: str) -> Call:
            options = {"kind": self.interval, "n_bootstraps": self.n_resamples, "random_state": 0}
            return partial(peer.conf_int, x, statistic, method=method, backend=backend, **options)

        if isinstance(self.scheme, tb.ARSieve):
            if self.scheme.order is None:  # its compiled back end has no sieve
                return {"tsbootstrap": call(peer.SieveAR(), "numpy")}
            known_order = peer.ResidualBootstrap(model=peer.AR(order=self.scheme.order))
            return {"tsbootstrap, compiled": call(known_order, "compiled")}
        if isinstance(self.scheme, tb.Circular):
            method = peer.CircularBlock(block_length=self.scheme.block_length)
        else:
            method = peer.StationaryBlock(avg_block_length=self.scheme.block_length)
        if self.interval == "studentized":
            return {"tsbootstrap": call(method, "numpy")}
        return {"tsbootstrap": call(method, "numpy"), "tsbootstrap, compiled": call(method, "compiled")}


class WholeSeries(Case):
    """The resampled series themselves."""

    def ours(self, x: np.ndarray) -> Call:
        return partial(tb.resample, x, self.scheme, self.n_resamples, rng=0)

    def peers(self, x: np.ndarray) -> Calls:
        import tsbootstrap as peer

        method = peer.CircularBlock(block_length=self.scheme.block_length)
        options = {"n_bootstraps": self.n_resamples, "random_state": 0, "backend": "compiled"}
        return {"tsbootstrap, compiled": partial(peer.bootstrap, x, method=method, **options)}


def mean_over_spread(x: np.ndarray) -> float:
    return x.mean() / x.std()


def trimmed_mean(x: np.ndarray) -> float:
    return trim_mean(x, 0.1)


def column_means(table: np.ndarray) -> np.ndarray:
    return table.mean(axis=0)


_LONG, _SHORT = (tb.Circular(60), 30_000), (tb.Circular(20), 2000)
CASES = {
    "mean": Case("Mean", np.mean, tb.Mean(), *_LONG, 2000, 6),
    "variance": Case("Variance", np.var, tb.Variance(), *_LONG, 2000, 6),
    "stationary": Case("Mean", np.mean, tb.Mean(), tb.Stationary(60), 30_000, 2000, 4),
    "short": Case("Mean", np.mean, tb.Mean(), *_SHORT, 10_000, 2),
    "median": Case("Median", np.median, tb.Median(), *_LONG, 1000, 3),
    "studentised": Case("Variance, studentised", np.var, tb.Variance(), *_SHORT, 1000, 100, "studentized"),
    "sieve": Case("Mean", np.mean, tb.Mean(), tb.ARSieve(), 30_000, 1000, 4),
    "residuals": Case("Mean", np.mean, tb.Mean(), tb.ARSieve(1), 30_000, 1000, None),
    "function": Case(
        "Mean ÷ standard deviation, as a function", mean_over_spread, None, None, 2000, 1000, 1, None
    ),
    "sharpe": Case("Sharpe ratio", mean_over_spread, tb.SharpeRatio(), *_LONG, 1000, 15),
    "trimmed": Case("10% trimmed mean", trimmed_mean, tb.TrimmedMean(0.1), *_LONG, 1000, 8),
    "series": WholeSeries("None: whole series", np.asarray, None, *_LONG, 200, 1),
    "columns": Case("Means of 200 columns", column_means, tb.Mean(), *_SHORT, 1000, 10, columns=200),
}
