"""How often the intervals of many series all hold, and how often the set of the best holds all of the best.

python benchmarks/many.py [--runs 400] [--only intervals|best]
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import Any

import numpy as np

import tsboot_core as tb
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


def tables(process: Any, count: int, n: int, shared: float, runs: int) -> Iterator[Array]:
    for run in range(runs):
        common, *own = process.simulate(n, rng=run, size=count + 1)
        yield (np.sqrt(shared) * common + np.sqrt(1 - shared) * np.array(own)).T


def show(cell: tuple[Any, ...], runs: int, *figures: str) -> None:
    process, count, n, statistic, shared = cell
    words = [repr(process), count, n, statistic.describe(), shared, runs, *figures]
    print("|", " | ".join(map(str, words)), "|", flush=True)


def intervals(runs: int) -> None:
    print("| Process | Series | n | Statistic | Shared | Runs | All hold | Unadjusted | Width ÷ alone |")
    for cell in INTERVALS:
        process, count, n, statistic, shared = cell
        truth, rows = true_value(process, statistic), []
        for table in tables(process, count, n, shared, runs if count <= _SERIES_IN_A_CELL else runs // 4):
            found = tb.bootstrap_each(table, statistic, rng=len(rows)).to_frame()
            together = ((found.low <= truth) & (truth <= found.high)).all()
            alone = ((found.low_alone <= truth) & (truth <= found.high_alone)).all()
            rows.append(
                (together, alone, ((found.high - found.low) / (found.high_alone - found.low_alone)).median())
            )
        together, alone, width = np.mean(rows, axis=0)
        show(cell, len(rows), f"{together:.1%}", f"{alone:.1%}", f"{width:.2f}")


def best(runs: int) -> None:
    """All tie but one, which is worse by six standard errors of one estimate."""
    print("| Process | Series | n | Statistic | Shared | Runs | Holds all | Drops the worse | …√n blocks |")
    for cell in BEST:
        process, count, n, statistic, shared = cell
        error = np.std([statistic.value(x) for x in process.simulate(n, rng=runs, size=400)])
        step, rows = 6 * np.sqrt(1 - shared) * error, []
        for table in tables(process, count, n, shared, runs):
            if statistic.is_level:
                table[:, 0] += step
            else:
                table[:, 0] *= np.exp(step / process.variance() / 2)
            options = {"best": "lowest", "n_resamples": 1000, "rng": len(rows)}
            sets = [
                set(tb.bootstrap_each(table, statistic, **options, **method).best)
                for method in ({}, {"scheme": tb.Stationary(int(np.sqrt(n))), "interval": "normal"})
            ]
            rows.append([(len(kept - {"column 0"}) == count - 1, "column 0" not in kept) for kept in sets])
        (holds, drops), (plain_holds, plain_drops) = np.mean(rows, axis=0)
        show(cell, runs, f"{holds:.1%}", f"{drops:.1%}", f"{plain_holds:.1%}, {plain_drops:.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--runs", type=int, default=400)
    parser.add_argument("--only", choices=("intervals", "best"))
    arguments = parser.parse_args()
    for part in (intervals, best):
        if arguments.only in (None, part.__name__):
            part(arguments.runs)


if __name__ == "__main__":
    main()
