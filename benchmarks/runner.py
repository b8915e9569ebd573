"""What the benchmarks share: the command line, seeded series, the scoring of intervals, and the tables.

A benchmark's seeds never depend on ``--runs``, so a short run is the start of a long one.
"""

from __future__ import annotations

import argparse
import inspect
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core.types import Array

LENGTHS = (120, 480)
SUMMARY_HEADS = ("Method", "n", "Runs a cell", "Miss, points", "Lowest cell", "Next lowest", "Width")
_SEED = 2002
_CHUNK = 100

Process = tb.processes.Process
Parts = Mapping[str, Callable[..., object]]


def run(description: str | None, parts: Parts | Iterable[Callable[..., object]], **defaults: Any) -> None:
    """Run the parts that the command line names, or all of them.

    Each of the ``defaults`` becomes an option, and goes to the parts that have a parameter of its name.
    """
    if not isinstance(parts, Mapping):
        parts = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"by default all of: {', '.join(parts)}")
    for name, default in defaults.items():
        parser.add_argument(f"--{name}", default=default, help="default: %(default)s", **_kind(default))
    options = vars(parser.parse_args())
    chosen = options.pop("parts") or list(parts)
    if unknown := [name for name in chosen if name not in parts]:
        parser.error(f"there is no part called {', '.join(unknown)}; choose from {', '.join(parts)}")
    if options.get("runs", 1) < 1:
        parser.error("--runs must be at least 1")
    for name in chosen:
        print(f"## {name}\n")
        taken = inspect.signature(parts[name]).parameters
        parts[name](**{key: value for key, value in options.items() if key in taken})


def _kind(default: Any) -> dict[str, Any]:
    if default is False:
        return {"action": "store_true"}
    if isinstance(default, tuple):
        return {"nargs": "+", "type": type(default[0])}
    return {"type": Path if default is None else type(default)}


def series(process: Process, n: int, runs: int, *stream: int) -> Array:
    """Seeded series as rows. Every method sees the same ones; each ``stream`` is independent of the rest."""
    name = zlib.crc32(repr(process).encode())
    seeds = (np.random.default_rng([_SEED, name, n, start, *stream]) for start in range(0, runs, _CHUNK))
    return np.concatenate([process.simulate(n, rng=rng, size=_CHUNK) for rng in seeds])[:runs]


def bootstraps(runs: Iterable[Any], statistic: Any = None, **options: Any) -> list[tb.BootstrapResult]:
    return [tb.bootstrap(x, statistic, **options, rng=seed) for seed, x in enumerate(runs)]


def limits(results: Iterable[Any], memory: str = "auto") -> Array:
    """A row for each result: its own limits, or for "short" those that it keeps for short memory."""
    return np.array(
        [
            (one.drift.short_low, one.drift.short_high)
            if memory == "short" and one.drift
            else (one.low, one.high)
            for one in results
        ]
    )


def warned(results: Iterable[Any], kind: str) -> Array:
    return np.array([any(warning.kind == kind for warning in one.warnings) for one in results])


def ideal_width(estimates: Array) -> float:
    """The central 95% range of an estimator's sampling distribution."""
    return float(np.ptp(np.quantile(estimates, [0.025, 0.975])))


@dataclass(frozen=True)
class Cell:
    """How one method did on one process."""

    hits: Array
    width: float  # the median length over the ideal one

    @classmethod
    def of(cls, found: Array, truth: float, ideal: float = 0.0) -> Cell:
        """From a row of limits for each run. A run that gave none is left out."""
        low, high = found[~np.isnan(found).any(axis=1)].T
        return cls(
            (low <= truth) & (truth <= high), float(np.median(high - low)) / ideal if ideal else np.nan
        )

    @property
    def coverage(self) -> float:
        return 100 * float(self.hits.mean())

    def __str__(self) -> str:
        return percent(self.hits) + ("" if np.isnan(self.width) else f" ({self.width:.2f})")


def summary(method: str, n: int, cells: Sequence[Cell]) -> list[object]:
    coverages = np.sort([cell.coverage for cell in cells])
    miss, width = np.abs(coverages - 95).mean(), np.nanmedian([cell.width for cell in cells])
    runs = max(len(cell.hits) for cell in cells)
    return [method, n, runs, f"{miss:.2f}", *(f"{c:.1f}" for c in coverages[:2]), f"{width:.3f}"]


def percent(flags: Any) -> str:
    return f"{100 * np.mean(flags):.1f}" if len(flags) else "undefined"


def print_table(heads: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row as soon as it is known."""
    print("| " + " | ".join(map(str, heads)) + " |\n" + "|---" * len(heads) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
