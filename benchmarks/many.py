"""How often the intervals of many series all hold, and how often the set of the best holds all of the best.

python -m benchmarks.many [intervals best] [--runs 400]
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

import tsboot_core as tb
from benchmarks.runner import (
    percent,
    print_table,
    run,
    series,
)
from tsboot_core.studies.truth import true_value
from tsboot_core.types import Array

AR1, SKEWED = tb.processes.AR1, tb.processes.ChiSquareMA
# The process, the number of series, their length, the statistic, and the share of variance that all have.
INTERVALS = [
    (AR1(0.5), 3, 120, tb.Mean(), 0.0),
    (AR1(0.3), 8, 60, tb.Mean(), 0.0),
    (AR1(0.5), 20, 120, tb.Mean(), 0.0),
    (AR1(0.5), 20, 120, tb.Mean(), 0.8),
    (AR1(0.8), 20, 120, tb.Mean(), 0.0),
    (SKEWED(), 20, 120, tb.Mean(), 0.0),
    (AR1(0.5), 20, 120, tb.Median(), 0.0),
    (AR1(0.5), 20, 120, tb.Variance(), 0.0),
    (tb.processes.FractionalNoise(0.8), 20, 480, tb.Mean(), 0.0),
    (AR1(0.5), 200, 480, tb.Mean(), 0.0),
]
BEST = [
    (AR1(0.0), 10, 120, tb.Mean(), 0.5),
    (AR1(0.5), 10, 120, tb.Mean(), 0.5),
    (AR1(0.8), 10, 120, tb.Mean(), 0.5),
    (AR1(0.8), 10, 480, tb.Mean(), 0.5),
    (SKEWED(), 10, 120, tb.Mean(), 0.0),
    (AR1(0.5), 10, 120, tb.Median(), 0.5),
    (AR1(0.5), 10, 120, tb.Variance(), 0.5),
]
_SERIES_IN_A_CELL = 20  # cells with more series get fewer runs
_RUNS_FOR_TRUTH = 400
_HEADS = ("Process", "Series", "n", "Statistic", "Shared", "Runs")


def tables(process: Any, count: int, n: int, shared: float, runs: int) -> Iterator[Array]:
    for seed in range(runs):
        common, *own = process.simulate(n, rng=seed, size=count + 1)
        yield (np.sqrt(shared) * common + np.sqrt(1 - shared) * np.array(own)).T


def described(process: Any, count: int, n: int, statistic: tb.Statistic, shared: float) -> list[object]:
    return [repr(process), count, n, statistic.describe(), shared]


def all_hold(
    process: Any, count: int, n: int, statistic: tb.Statistic, shared: float, runs: int
) -> list[object]:
    truth, together, alone, widths = true_value(process, statistic), [], [], []
    runs = runs if count <= _SERIES_IN_A_CELL else max(1, runs // 4)
    for seed, table in enumerate(tables(process, count, n, shared, runs)):
        found = tb.bootstrap_each(table, statistic, rng=seed).to_frame()
        together.append(((found.low <= truth) & (truth <= found.high)).all())
        alone.append(((found.low_alone <= truth) & (truth <= found.high_alone)).all())
        widths.append(((found.high - found.low) / (found.high_alone - found.low_alone)).median())
    return [runs, percent(together), percent(alone), f"{np.mean(widths):.2f}"]


def set_holds(
    process: Any, count: int, n: int, statistic: tb.Statistic, shared: float, runs: int
) -> list[object]:
    """All tie but one, which is worse by six standard errors of one estimate."""
    error = np.std([statistic.value(x) for x in series(process, n, _RUNS_FOR_TRUTH)])
    step, rows = 6 * np.sqrt(1 - shared) * error, []
    for seed, table in enumerate(tables(process, count, n, shared, runs)):
        if isinstance(statistic, tb.Variance):
            table[:, 0] *= np.exp(step / process.variance() / 2)
        else:
            table[:, 0] += step
        sets = [
            set(tb.bootstrap_each(table, statistic, best="lowest", n_resamples=1000, rng=seed, **method).best)
            for method in ({}, {"scheme": tb.Stationary(int(np.sqrt(n))), "interval": "normal"})
        ]
        rows.append([(len(kept - {"column 0"}) == count - 1, "column 0" not in kept) for kept in sets])
    return [runs, *map(percent, np.reshape(rows, (runs, -1)).T)]


def intervals(runs: int) -> None:
    rows = (described(*cell) + all_hold(*cell, runs) for cell in INTERVALS)
    print_table([*_HEADS, "All hold, %", "Unadjusted", "Width ÷ alone"], rows)


def best(runs: int) -> None:
    rows = (described(*cell) + set_holds(*cell, runs) for cell in BEST)
    print_table([*_HEADS, "Holds all, %", "Drops the worse", "√n blocks: holds", "√n blocks: drops"], rows)


def main() -> None:
    run(__doc__, (intervals, best), runs=400)


if __name__ == "__main__":
    main()
