"""Coverage on real records: ``python -m benchmarks.records [ours peers planted] [--file FILE] [--every K]``.

The records are those of benchmarks.records_public, or of a CSV with the columns family, record and value,
each in time order. A record that gives at least 8 stretches of n values lends at most 24, evenly spread, of
which every K-th is used. An interval from a stretch holds if it contains the whole record's value.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from benchmarks.coverage import STATISTICS
from benchmarks.coverage_peers import KEPT, PEERS
from benchmarks.records_public import public_records
from benchmarks.runner import LENGTHS, print_table, run
from tsboot_core.types import Array

MEMORIES = ("auto", "short", "long")
_FEWEST_STRETCHES, _MOST_STRETCHES = 8, 24
_HEADS = (
    "Method",
    "n",
    "Intervals",
    "Holds, %",
    "± by records",
    "Median width ÷ short",
    "Mean log width, as a ratio",
)


@dataclass(frozen=True)
class Stretch:
    family: str
    name: str
    record: Array
    values: Array

    @property
    def seed(self) -> int:
        return zlib.crc32(self.values.tobytes())


def read_records(path: Path | None) -> pd.DataFrame:
    return pd.read_csv(path) if path else public_records()


def stretches(records: pd.DataFrame, n: int) -> Iterator[Stretch]:
    for (family, name), rows in records.groupby(["family", "record"], sort=False):
        record = rows["value"].to_numpy(float)
        count = len(record) // n
        if count >= _FEWEST_STRETCHES:
            for place in np.rint(np.linspace(0, count - 1, min(count, _MOST_STRETCHES))).astype(int):
                yield Stretch(str(family), str(name), record, record[place * n : (place + 1) * n])


def row(
    stretch: Stretch, question: str, truth: float, low: float, high: float, **more: Any
) -> dict[str, Any]:
    held = np.nan if np.isnan(high - low) else 100.0 * (low <= truth <= high)
    names = {"family": stretch.family, "record": stretch.name, "question": question}
    return {**names, "held": held, "width": high - low, **more}


def ours(parts: list[Stretch], memory: str, named: bool = False) -> pd.DataFrame:
    """If they are ``named`` after their family, returns are known to be returns."""
    rows = []
    for stretch in parts:
        given = tb.Series(stretch.values, name=stretch.family if named else "value")
        for statistic in STATISTICS:
            result = tb.bootstrap(given, statistic, scheme=tb.Automatic(memory), rng=stretch.seed)
            numbers = float(statistic.estimates(stretch.record)), result.low, result.high
            rows.append(row(stretch, statistic.describe(), *numbers, warned=bool(result.warnings)))
    return pd.DataFrame(rows)


def theirs(parts: list[Stretch], peer: str) -> pd.DataFrame:
    """Their limits are slow to make, so they are kept for each version of the peer."""
    rows, method = [], PEERS[peer][0]
    for stretch in parts:
        path = KEPT / f"{peer}-{version(peer)}-stretch-{len(stretch.values)}-{stretch.seed}.npy"
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            np.save(path, [method(stretch.values, s.describe(), stretch.seed) for s in STATISTICS])
        for statistic, limits in zip(STATISTICS, np.load(path), strict=True):
            rows.append(
                row(stretch, statistic.describe(), float(statistic.estimates(stretch.record)), *limits)
            )
    return pd.DataFrame(rows)


def planted(parts: list[Stretch], memory: str) -> pd.DataFrame:
    """Each stretch, in its record's standard units, is the noise under an effect of size 1."""
    rows = []
    for stretch in parts:
        noise = (stretch.values - stretch.record.mean()) / stretch.record.std()
        n, times = len(noise), np.arange(len(noise))
        driver = tb.processes.AR1(0.8).simulate(n, rng=stretch.seed)
        calls: dict[str, Callable[..., Any]] = {
            "slope": partial(tb.slope, noise + times),
            "change": partial(tb.change, noise + (times >= 2 * n // 3), at=2 * n // 3),
            "regression": partial(tb.regression, noise + driver, on=driver),
            "paired": partial(tb.compare_paired, driver + noise + 1, driver),
        }
        for question, call in calls.items():
            main = call(scheme=tb.Automatic(memory), rng=stretch.seed).estimates[0]
            rows.append(row(stretch, question, 1.0, main.low, main.high))
    return pd.DataFrame(rows)


def summary(method: str, n: int, found: pd.DataFrame, short: pd.DataFrame) -> list[object]:
    """Over the stretches that gave an interval. The error is a jackknife's that leaves out whole records."""
    by_record = found.groupby("record")["held"].agg(["sum", "count"])
    without = (by_record["sum"].sum() - by_record["sum"]) / (by_record["count"].sum() - by_record["count"])
    error = np.sqrt((len(without) - 1) * without.var(ddof=0))
    ratios = (found["width"] / short["width"])[(short["width"] > 0) & (found["width"] > 0)]
    widths = f"{ratios.median():.2f}", f"{np.exp(np.log(ratios).mean()):.2f}"
    return [method, n, found["held"].count(), f"{found['held'].mean():.1f}", f"{error:.1f}", *widths]


def report(parts: list[Stretch], n: int, methods: dict[str, pd.DataFrame]) -> None:
    print(f"{len(parts):,} stretches of {n}, from {len({stretch.name for stretch in parts})} records.\n")
    print_table(_HEADS, (summary(name, n, found, methods["short"]) for name, found in methods.items()))
    cells = pd.concat(methods, names=["method"]).groupby(["family", "question", "method"], sort=False)["held"]
    table = cells.mean().unstack("method").round(1)
    print_table(["Family", "Question", *table.columns], ([*key, *cell] for key, cell in table.iterrows()))
    for name, found in methods.items():
        if "warned" in found:
            print(
                f"{name}: {found['warned'][found['held'] == 0].mean():.0%} of the misses carry a warning.\n"
            )


def measure(part: str, file: Path | None, every: int, peers: Iterable[str]) -> None:
    records = read_records(file)
    for n in LENGTHS:
        parts = list(stretches(records, n))[::every]
        if part == "peers":  # widths are shown against those of short memory
            methods = {f"{peer} {version(peer)}": theirs(parts, peer) for peer in peers}
            methods["short"] = ours(parts, "short")
        else:
            methods = {memory: (planted if part == "planted" else ours)(parts, memory) for memory in MEMORIES}
        if part == "ours":
            methods["auto, returns named"] = ours(parts, "auto", named=True)
        report(parts, n, methods)


def main() -> None:
    parts = {part: partial(measure, part) for part in ("ours", "peers", "planted")}
    run(__doc__, parts, file=None, every=1, peers=tuple(PEERS))


if __name__ == "__main__":
    main()
