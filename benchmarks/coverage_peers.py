"""The peers' 95% intervals for the coverage benchmark. Both get lagged pairs for the autocorrelation."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import numpy as np

from benchmarks.runner import Process, series
from tsboot_core.types import Array

KEPT = Path(__file__).parents[1] / "build" / "coverage"


def _pair_correlation(pairs: Array) -> float:
    first, second = pairs[:, 0] - pairs[:, 0].mean(), pairs[:, 1] - pairs[:, 1].mean()
    return float(first @ second / np.sqrt((first @ first) * (second @ second)))


def _task(x: Array, statistic: str) -> tuple[Array, Callable[[Array], float]]:
    if statistic == "lag-1 autocorrelation":
        return np.column_stack([x[:-1], x[1:]]), _pair_correlation
    functions: dict[str, Callable[[Array], float]] = {
        "mean": np.mean,
        "variance": np.var,
        "median": np.median,
    }
    return x, functions[statistic]


def arch_limits(x: Array, statistic: str, seed: int) -> tuple[float, float]:
    """Stationary blocks of the Politis–White length, with arch's default interval and 1,000 resamples."""
    from arch.bootstrap import StationaryBootstrap, optimal_block_length

    data, function = _task(x, statistic)
    length = max(1.0, float(optimal_block_length(x)["stationary"].iloc[0]))
    # arch takes a fractional mean length and a scalar statistic, though its annotations say otherwise.
    low, high = StationaryBootstrap(length, data, seed=seed).conf_int(function).ravel()  # type: ignore[arg-type]
    return float(low), float(high)


def tsbootstrap_limits(x: Array, statistic: str, seed: int) -> tuple[float, float]:
    """Stationary blocks of the automatic length, with the studentised interval and 199 resamples."""
    import tsbootstrap

    data, function = _task(x, statistic)
    try:
        with warnings.catch_warnings(action="ignore"):
            low, high, _ = tsbootstrap.conf_int(
                data,
                lambda values, _: function(values),
                method=tsbootstrap.StationaryBlock(),
                kind="studentized",
                n_bootstraps=199,
                random_state=seed,
            )
    except ValueError:  # it refuses when a replicate's standard error is zero
        return np.nan, np.nan
    return float(low), float(high)


PEERS = {"arch": (arch_limits, 200), "tsbootstrap": (tsbootstrap_limits, 100)}  # and their most runs


def peer_limits(peer: str, process: Process, statistic: str, n: int, runs: int) -> Array:
    """One row of limits a run. They are slow to make, so they are kept for each version of the peer."""
    method, runs = PEERS[peer][0], min(runs, PEERS[peer][1])
    path = KEPT / f"{peer}-{version(peer)}-{process.key}-{statistic}-{n}-{runs}.npy"
    if not path.exists():
        limits = [method(x, statistic, seed) for seed, x in enumerate(series(process, n, runs))]
        path.parent.mkdir(parents=True, exist_ok=True)
        np.save(path, limits)
    return np.load(path)
