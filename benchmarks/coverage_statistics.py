"""The default for returns, tails and ratios: ``python -m benchmarks.coverage_statistics``."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_processes import OUTSIDE
from benchmarks.runner import (
    LENGTHS,
    Cell,
    Process,
    bootstraps,
    ideal_width,
    limits,
    print_table,
    run,
    series,
)
from tsboot_core.types import Array

PROCESSES = {"White noise": tb.processes.WhiteNoise()} | {
    name: OUTSIDE[name]
    for name in ("AR(1), φ = 0.5", "GARCH(1, 1)", "Heavy-tailed AR(1)", "Log-normal AR(1)")
}
_RUNS_FOR_TRUTH = 5000


def as_returns(x: Array, process: Process) -> Array:
    return 0.0004 + 0.01 * (x - process.mean()) / np.sqrt(process.variance())


def as_two_columns(x: Array, process: Process) -> Array:
    """Both are positive on average, and the runs come in pairs, each the other's noise."""
    z = (as_returns(x, process) - 0.0004) * 100
    other = z[np.arange(len(z)) ^ 1]
    return np.stack([3 + z + 0.5 * other, 2 + other])


CASES: dict[str, tuple[tb.Statistic, Callable[[Array, Process], Array]]] = {
    "sharpe_ratio": (tb.SharpeRatio(periods_per_year=252), as_returns),
    "max_drawdown": (tb.MaxDrawdown("returns"), as_returns),
    "shortfall": (tb.ExpectedShortfall(0.05), as_returns),
    "upper_shortfall": (tb.ExpectedShortfall(0.05, tail="upper"), as_returns),
    "skewness": (tb.Skewness(), as_returns),
    "ratio_of_means": (tb.RatioOfMeans(), as_two_columns),
    "share_above": (tb.ShareAbove(0.01), as_returns),
    "rare_share_above": (tb.ShareAbove(0.022), as_returns),
}


def cell(name: str, process: Process, n: int, runs: int) -> Cell:
    statistic, shaped = CASES[name]
    at_this_length = statistic.estimates(shaped(process.simulate(n, rng=n, size=_RUNS_FOR_TRUTH), process))
    if statistic.depends_on_length:
        truth = at_this_length.mean()
    else:
        endless = shaped(process.long_run(), process)
        truth = statistic.estimates(endless.reshape(*endless.shape[:-2], -1))
    drawn = np.moveaxis(shaped(series(process, n, 2 * -(-runs // 2)), process), -2, 0)
    results = bootstraps((x.T for x in drawn[:runs]), statistic, n_resamples=500)
    return Cell.of(limits(results), truth, ideal_width(at_this_length))


def report(name: str, runs: int) -> None:
    rows = ([n, *(cell(name, process, n, runs) for process in PROCESSES.values())] for n in LENGTHS)
    print_table([f"{CASES[name][0].describe()}: coverage (width), by n", *PROCESSES], rows)


def main() -> None:
    run(__doc__, {name: partial(report, name) for name in CASES}, runs=200)


if __name__ == "__main__":
    main()
