"""The default for returns, tails and ratios: ``python -m benchmarks.coverage_statistics``."""

from __future__ import annotations

import argparse
from collections.abc import Callable

import numpy as np

import tsboot_core as tb
from benchmarks.coverage import LENGTHS, print_table
from benchmarks.coverage_processes import OUTSIDE, series
from tsboot_core.processes import Process, WhiteNoise
from tsboot_core.types import Array

PROCESSES = {"White noise": WhiteNoise()} | {
    name: OUTSIDE[name]
    for name in ("AR(1), φ = 0.5", "GARCH(1, 1)", "Heavy-tailed AR(1)", "Log-normal AR(1)")
}
_RUNS_FOR_TRUTH = 5000


def as_returns(x: Array, process: Process) -> Array:
    return 0.0004 + 0.01 * (x - process.mean()) / np.sqrt(process.variance())


def as_two_columns(x: Array, process: Process) -> Array:
    """Both are positive on average, and each half of the runs is the other's noise."""
    z = (as_returns(x, process) - 0.0004) * 100
    return np.stack([3 + z + 0.5 * z[::-1], 2 + z[::-1]])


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


def cell(name: str, process: Process, n: int, runs: int) -> str:
    statistic, shaped = CASES[name]
    at_this_length = statistic.estimates(shaped(process.simulate(n, rng=n, size=_RUNS_FOR_TRUTH), process))
    if statistic.depends_on_length:
        truth = at_this_length.mean()
    else:
        endless = shaped(process.long_run(), process)
        truth = statistic.estimates(endless.reshape(*endless.shape[:-2], -1))
    drawn = np.moveaxis(shaped(series(process, n, 2 * -(-runs // 2)), process), -2, 0)
    results = [tb.bootstrap(x.T, statistic, n_resamples=500, rng=seed) for seed, x in enumerate(drawn)]
    held = np.array([result.low <= truth <= result.high for result in results])
    ideal = np.ptp(np.quantile(at_this_length, [0.025, 0.975]))
    width = np.median([result.high - result.low for result in results]) / ideal
    return f"{100 * held.mean():.1f} ({width:.2f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("statistics", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--runs", type=int, default=200)
    arguments = parser.parse_args()
    print("Coverage in per cent (median width over the ideal)\n")
    print_table(
        ["Statistic", "n", *PROCESSES],
        (
            [CASES[name][0].describe(), n, *(cell(name, p, n, arguments.runs) for p in PROCESSES.values())]
            for name in arguments.statistics
            for n in LENGTHS
        ),
    )


if __name__ == "__main__":
    main()
