"""How often the default 95% interval holds the truth: ``python -m benchmarks.coverage [part ...]``.

A cell of the suite gets ``--runs`` runs, and the other parts a share of them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from itertools import product

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_drift import DRIFT_HEADS, hard_rows, mean_rows, statistic_rows
from benchmarks.coverage_further import FURTHER_HEADS, further_rows
from benchmarks.coverage_lynx import LYNX_HEADS, lynx_rows
from benchmarks.coverage_peers import PEERS, peer_limits
from benchmarks.coverage_planning import PLANNING_HEADS, planning_rows
from benchmarks.coverage_processes import INSIDE, OUTSIDE
from benchmarks.runner import (
    LENGTHS,
    SUMMARY_HEADS,
    Cell,
    Process,
    bootstraps,
    ideal_width,
    limits,
    percent,
    print_table,
    run,
    series,
    summary,
    warned,
)
from tsboot_core.studies.truth import true_value
from tsboot_core.types import Array

STATISTICS = (tb.Mean(), tb.Variance(), tb.Median(), tb.Autocorrelation(1))
BAND_LAGS = 10
_RUNS_FOR_TRUTH = 10_000


@cache
def ideal_widths(process: Process, n: int) -> dict[tb.Statistic, float]:
    runs = process.simulate(n, rng=n, size=_RUNS_FOR_TRUTH)
    return {s: ideal_width(s.estimates(runs)) for s in STATISTICS}


def scored(process: Process, statistic: tb.Statistic, n: int, found: Array) -> Cell:
    return Cell.of(found, true_value(process, statistic), ideal_widths(process, n)[statistic])


def report_ours(processes: Mapping[str, Process], runs: int) -> None:
    """Also on the first series alone, as many as each peer gets, since fewer runs make the miss larger."""
    counts = sorted({runs, *(min(runs, count) for _, count in PEERS.values())}, reverse=True)
    for n in LENGTHS:
        cells: dict[tuple[str, int], list[Cell]] = defaultdict(list)
        cautions: dict[str, list[Array]] = defaultdict(list)
        for process, statistic in product(processes.values(), STATISTICS):
            results = bootstraps(series(process, n, runs), statistic)
            for memory, count in product(("auto", "short"), counts):
                cells[memory, count].append(scored(process, statistic, n, limits(results[:count], memory)))
            for kind in ("too_short", "slow_drift"):
                cautions[kind].append(warned(results, kind))
        print_table(
            SUMMARY_HEADS, (summary(f"tsboot, {memory}", n, own) for (memory, _), own in cells.items())
        )
        texts = [str(cell) for cell in cells["auto", runs]]
        print_table(
            [f"n = {n}: coverage (width)", *(statistic.describe() for statistic in STATISTICS)],
            np.column_stack([list(processes), np.reshape(texts, (len(processes), -1))]).tolist(),
        )
        hits = np.ravel([cell.hits for cell in cells["auto", runs]])
        fired = {kind: np.ravel(flags) for kind, flags in cautions.items()}
        print_table(
            ("Warning", "Fires in, %", "Coverage with it", "Coverage without it"),
            ([kind, percent(on), percent(hits[on]), percent(hits[~on])] for kind, on in fired.items()),
        )


def report_peers(runs: int) -> None:
    def row(peer: str, n: int) -> list[object]:
        theirs = {
            (p, s): peer_limits(peer, p, s.describe(), n, runs) for p in INSIDE.values() for s in STATISTICS
        }
        cells = [scored(p, s, n, found) for (p, s), found in theirs.items()]
        return [*summary(f"{peer} {version(peer)}", n, cells), percent(np.isnan(list(theirs.values())))]

    print_table((*SUMMARY_HEADS, "No interval, %"), (row(peer, n) for n in LENGTHS for peer in PEERS))


def band_coverage(process: Process, n: int, runs: int) -> str:
    truth = process.autocorrelations(BAND_LAGS)[1:]
    bands = (tb.acf_band(x, BAND_LAGS, rng=seed) for seed, x in enumerate(series(process, n, runs)))
    return percent([np.all((band.low <= truth) & (truth <= band.high)) for band in bands])


def report_band(runs: int) -> None:
    cases = [
        ("AR(1), φ = 0.7", tb.processes.AR1(0.7), runs),
        *((name, p, max(1, runs // 5)) for name, p in INSIDE.items()),
    ]
    print_table(
        [f"Lags 1 to {BAND_LAGS} together", "Runs", *(f"n = {n}" for n in LENGTHS)],
        ([name, count, *(band_coverage(p, n, count) for n in LENGTHS)] for name, p, count in cases),
    )


def main() -> None:
    parts = {
        "suite": lambda runs: report_ours(INSIDE, runs),
        "peers": report_peers,
        "outside": lambda runs: report_ours(OUTSIDE, max(1, runs // 2)),
        "hidden": lambda runs: print_table(DRIFT_HEADS, hard_rows(runs)),
        "drift": lambda runs: print_table(DRIFT_HEADS, mean_rows(max(1, runs // 2))),
        "statistics": lambda runs: print_table(DRIFT_HEADS, statistic_rows(max(1, runs // 5))),
        "further": lambda runs: print_table(FURTHER_HEADS, further_rows(max(2, runs * 2 // 5))),
        "lynx": lambda runs: print_table(LYNX_HEADS, lynx_rows(max(1, runs // 2))),
        "band": report_band,
        "planning": lambda runs: print_table(PLANNING_HEADS, planning_rows(STATISTICS, max(1, runs // 5))),
    }
    run(__doc__, parts, runs=1000)


if __name__ == "__main__":
    main()
