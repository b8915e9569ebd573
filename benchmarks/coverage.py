"""How often the default 95% interval holds the truth: ``python -m benchmarks.coverage [part ...]``.

The parts are suite, peers, outside, drift, statistics, further, lynx and band. The output is Markdown.
"""

from __future__ import annotations

import argparse
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from itertools import product

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_drift import DRIFT_HEADS, limits, mean_rows, statistic_rows, warned
from benchmarks.coverage_further import FURTHER_HEADS, further_rows
from benchmarks.coverage_lynx import LYNX_HEADS, lynx_rows
from benchmarks.coverage_peers import PEERS, peer_limits
from benchmarks.coverage_processes import OUTSIDE, series
from tsboot_core.processes import AR1, SUITE, Process
from tsboot_core.studies.truth import true_value
from tsboot_core.types import Array

LENGTHS = (120, 480)
STATISTICS = (tb.Mean(), tb.Variance(), tb.Median(), tb.Autocorrelation(1))
INSIDE = {process.label: process for process in SUITE}
BAND_LAGS = 10
_RUNS_FOR_IDEAL = 10_000
_SUMMARY = ("Method", "n", "Runs a cell", "Miss, points", "Lowest cell", "Next lowest", "Width")


@dataclass(frozen=True)
class Cell:
    hits: Array
    width: float  # the median length over the ideal one

    @property
    def coverage(self) -> float:
        return 100 * float(self.hits.mean())


@cache
def ideal_widths(process: Process, n: int) -> dict[tb.Statistic, float]:
    """The central 95% range of each estimator's sampling distribution."""
    runs = process.simulate(n, rng=n, size=_RUNS_FOR_IDEAL)
    return {s: float(np.ptp(np.quantile(s.estimates(runs), [0.025, 0.975]))) for s in STATISTICS}


def scored(process: Process, statistic: tb.Statistic, n: int, found: Array) -> Cell:
    """Over the runs that gave limits; ``report_peers`` counts the others."""
    low, high = found[~np.isnan(found).any(axis=1)].T
    truth, ideal = true_value(process, statistic), ideal_widths(process, n)[statistic]
    width = float(np.median(high - low)) / ideal if ideal else np.nan
    return Cell((low <= truth) & (truth <= high), width)


def our_results(process: Process, statistic: tb.Statistic, n: int, runs: int) -> list[tb.BootstrapResult]:
    return [tb.bootstrap(x, statistic, rng=seed) for seed, x in enumerate(series(process, n, runs))]


def summary(method: str, n: int, cells: Sequence[Cell]) -> list[object]:
    coverages = np.sort([cell.coverage for cell in cells])
    miss, width = np.abs(coverages - 95).mean(), np.nanmedian([cell.width for cell in cells])
    return [
        method,
        n,
        max(len(cell.hits) for cell in cells),
        f"{miss:.2f}",
        *(f"{c:.1f}" for c in coverages[:2]),
        f"{width:.3f}",
    ]


def print_table(heads: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    print("| " + " | ".join(map(str, heads)) + " |\n" + "|---" * len(heads) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def report_ours(processes: Mapping[str, Process], runs: int) -> None:
    """Also on the first series alone, as many as each peer gets, since fewer runs make the miss larger."""
    counts = sorted({runs, *(min(runs, count) for _, count in PEERS.values())}, reverse=True)
    for n in LENGTHS:
        cells: dict[tuple[str, int], list[Cell]] = defaultdict(list)
        cautions: dict[str, list[Array]] = defaultdict(list)
        for process, statistic in product(processes.values(), STATISTICS):
            results = our_results(process, statistic, n, runs)
            for memory, count in product(("auto", "short"), counts):
                cells[memory, count].append(scored(process, statistic, n, limits(results[:count], memory)))
            for kind in ("too_short", "slow_drift"):
                cautions[kind].append(warned(results, kind))
        print_table(_SUMMARY, (summary(f"tsboot, {memory}", n, own) for (memory, _), own in cells.items()))
        texts = [f"{cell.coverage:.1f} ({cell.width:.2f})" for cell in cells["auto", runs]]
        print_table(
            [f"n = {n}: coverage (width)", *(statistic.describe() for statistic in STATISTICS)],
            np.column_stack([list(processes), np.reshape(texts, (len(processes), -1))]).tolist(),
        )
        hits = np.ravel([cell.hits for cell in cells["auto", runs]])
        fired = {kind: np.ravel(flags) for kind, flags in cautions.items()}
        print_table(
            ("Warning", "Fires in", "Coverage with it", "Coverage without it"),
            ([kind, _share(on), _share(hits[on]), _share(hits[~on])] for kind, on in fired.items()),
        )


def _share(flags: Array | Sequence[Array]) -> str:
    return f"{np.mean(flags):.1%}" if len(flags) else "undefined"


def report_peers() -> None:
    def row(peer: str, n: int) -> list[object]:
        theirs = {(p, s): peer_limits(peer, p, s.describe(), n) for p in SUITE for s in STATISTICS}
        cells = [scored(p, s, n, found) for (p, s), found in theirs.items()]
        return [*summary(f"{peer} {version(peer)}", n, cells), _share(np.isnan(list(theirs.values())))]

    print_table((*_SUMMARY, "No interval"), (row(peer, n) for n in LENGTHS for peer in PEERS))


def band_coverage(process: Process, n: int, runs: int) -> str:
    truth = process.autocorrelations(BAND_LAGS)[1:]
    bands = (tb.acf_band(x, BAND_LAGS, rng=seed) for seed, x in enumerate(series(process, n, runs)))
    return f"{100 * np.mean([np.all((band.low <= truth) & (truth <= band.high)) for band in bands]):.1f}"


def report_band(runs: int) -> None:
    cases = [
        ("AR(1), φ = 0.7", AR1(0.7), runs),
        *((name, p, max(1, runs // 5)) for name, p in INSIDE.items()),
    ]
    print_table(
        [f"Lags 1 to {BAND_LAGS} together", "Runs", *(f"n = {n}" for n in LENGTHS)],
        ([name, count, *(band_coverage(p, n, count) for n in LENGTHS)] for name, p, count in cases),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="all by default")
    parser.add_argument("--runs", type=int, default=1000, help="runs a cell; fewer outside the suite")
    arguments = parser.parse_args()
    reports = {
        "suite": lambda: report_ours(INSIDE, arguments.runs),
        "peers": report_peers,
        "outside": lambda: report_ours(OUTSIDE, max(1, arguments.runs // 2)),
        "drift": lambda: print_table(DRIFT_HEADS, mean_rows(max(1, arguments.runs // 2))),
        "statistics": lambda: print_table(DRIFT_HEADS, statistic_rows(max(1, arguments.runs // 5))),
        "further": lambda: print_table(FURTHER_HEADS, further_rows(max(2, arguments.runs * 2 // 5))),
        "lynx": lambda: print_table(LYNX_HEADS, lynx_rows(max(1, arguments.runs // 2))),
        "band": lambda: report_band(arguments.runs),
    }
    if unknown := set(arguments.parts) - set(reports):
        parser.error(f"there is no part called {', '.join(unknown)}; choose from {', '.join(reports)}")
    for part in arguments.parts or reports:
        print(f"## {part}\n")
        reports[part]()


if __name__ == "__main__":
    main()
