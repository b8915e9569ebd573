"""Whether a series of ``values_needed`` values has the margin that was asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_processes import INSIDE
from benchmarks.runner import LENGTHS, Process, bootstraps, percent, series

PLANNING_HEADS = ("Statistic", "n", "Runs a process", "Got ÷ asked", "Lowest", "Highest", "No answer, %")
_RESAMPLES = 500


def ratios(process: Process, statistic: tb.Statistic, n: int, runs: int) -> Iterator[float]:
    """Each pilot asks for half its margin, and a fresh series of the length that it names is tried."""
    for seed, pilot in enumerate(bootstraps(series(process, n, runs), statistic, n_resamples=_RESAMPLES)):
        margin = (pilot.high - pilot.low) / 4
        try:
            x = process.simulate(pilot.values_needed(margin), rng=np.random.default_rng([n, seed]))
        except tb.InputError:
            yield np.nan
            continue
        full = tb.bootstrap(x, statistic, n_resamples=_RESAMPLES, rng=seed)
        yield (full.high - full.low) / 2 / margin


def planning_rows(statistics: Sequence[tb.Statistic], runs: int) -> Iterator[list[object]]:
    """The median of all runs, then the lowest and the highest of the processes' own medians."""
    for statistic in statistics:
        for n in LENGTHS:
            found = np.array([list(ratios(process, statistic, n, runs)) for process in INSIDE.values()])
            each = [np.nanmedian(row) for row in found if np.isfinite(row).any()]
            figures = (f"{one:.2f}" for one in (np.nanmedian(found), min(each), max(each)))
            yield [statistic.describe(), n, runs, *figures, percent(np.isnan(found))]
