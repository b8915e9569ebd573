"""How often the default 95% interval holds the truth: ``python -m benchmarks.coverage [part ...]``.

The parts are suite, peers, outside, further, lynx and band. The output is Markdown.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_further import FURTHER_HEADS, further_rows
from benchmarks.coverage_lynx import LYNX_HEADS, lynx_rows
from benchmarks.coverage_peers import PEERS, peer_limits
from benchmarks.coverage_processes import OUTSIDE, series
from tsboot_core.data.processes import AR1, SUITE, Process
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
    warned: Array

    @property
    def coverage(self) -> float:
        return 100 * float(self.hits.mean())


@cache
def ideal_widths(process: Process, n: int) -> dict[tb.Statistic, float]:
    """The central 95% range of each estimator's sampling distribution."""
    runs = process.simulate(n, rng=n, size=_RUNS_FOR_IDEAL)
    return {s: float(np.ptp(np.quantile(s.estimates(runs), [0.025, 0.975]))) for s in STATISTICS}


def scored(process: Process, statistic: tb.Statistic, n: int, limits: Array, warned: Sequence[bool]) -> Cell:
    """Over the runs that gave an interval; ``report_peers`` counts the others."""
    low, high = limits[~np.isnan(limits).any(axis=1)].T
    truth, ideal = true_value(process, statistic), ideal_widths(process, n)[statistic]
    width = float(np.median(high - low)) / ideal if ideal else np.nan
    return Cell((low <= truth) & (truth <= high), width, np.array(warned, dtype=bool))


def our_cell(process: Process, statistic: tb.Statistic, n: int, runs: int) -> Cell:
    results = [tb.bootstrap(x, statistic, rng=seed) for seed, x in enumerate(series(process, n, runs))]
    warned = ["too short for its memory" in " ".join(result.warnings) for result in results]
    return scored(process, statistic, n, np.array([(r.low, r.high) for r in results]), warned)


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
    for n in LENGTHS:
        rows = {name: [our_cell(p, s, n, runs) for s in STATISTICS] for name, p in processes.items()}
        cells = [cell for row in rows.values() for cell in row]
        print_table(_SUMMARY, [summary("tsboot", n, cells)])
        print_table(
            [f"n = {n}: coverage (width)", *(statistic.describe() for statistic in STATISTICS), "warned"],
            (
                [name, *(f"{c.coverage:.1f} ({c.width:.2f})" for c in row), _share([c.warned for c in row])]
                for name, row in rows.items()
            ),
        )
        hits, warned = np.ravel([c.hits for c in cells]), np.ravel([c.warned for c in cells])
        if not warned.any():
            print("The warning never fired.\n")
            continue
        print(
            f"The warning fired in {_share(warned)} of runs. Coverage was {_share(hits[warned])} with it "
            f"and {_share(hits[~warned])} without.\n",
            flush=True,
        )


def _share(flags: Array | Sequence[Array]) -> str:
    return f"{np.mean(flags):.1%}" if len(flags) else "undefined"


def report_peers() -> None:
    def row(peer: str, n: int) -> list[object]:
        limits = {(p, s): peer_limits(peer, p, s.describe(), n) for p in SUITE for s in STATISTICS}
        cells = [scored(p, s, n, found, ()) for (p, s), found in limits.items()]
        return [*summary(f"{peer} {version(peer)}", n, cells), _share(np.isnan(list(limits.values())))]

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
    parser.add_argument(
        "parts", nargs="*", help="suite, peers, outside, further, lynx or band; all by default"
    )
    parser.add_argument("--runs", type=int, default=1000, help="runs a cell; fewer outside the suite")
    arguments = parser.parse_args()
    reports = {
        "suite": lambda: report_ours(INSIDE, arguments.runs),
        "peers": report_peers,
        "outside": lambda: report_ours(OUTSIDE, max(1, arguments.runs // 2)),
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
