"""Each question's default call, timed against another checkout: ``python -m benchmarks.default_speed``.

``--against FOLDER`` names the checkout. Each runs in a process of its own, on one thread, and they take
turns, so a busy machine slows both alike. A figure is the median, over ``--runs`` series, of this checkout's
processor time over the other's. Against itself, the default, it shows the noise.
"""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

import tsboot_core as tb
from benchmarks.runner import print_table, run
from tsboot_core.types import Array

ROOT = Path(__file__).parents[1]
_LONG_ENOUGH = 0.02  # seconds; a quicker call is repeated
# The benchmarks are this checkout's, and the core is that of the one named.
_WORKER = """
import sys, benchmarks
sys.path.insert(0, sys.argv[1])
from benchmarks.default_speed import serve
serve()
"""

Call = Callable[[Array, Array, Array], object]
STATISTICS: dict[str, Call] = {
    statistic.describe(): lambda x, y, z, statistic=statistic: tb.bootstrap(x, statistic, rng=0)
    for statistic in (tb.Mean(), tb.Variance(), tb.Median(), tb.Autocorrelation())
}
QUESTIONS: dict[str, Call] = {
    "several columns": lambda x, y, z: tb.bootstrap((x, y, z), simultaneous=True, rng=0),
    "runs": lambda x, y, z: tb.bootstrap(tb.Runs([x, y, z]), rng=0),
    "slope": lambda x, y, z: tb.slope(x, rng=0),
    "slope, Theil–Sen": lambda x, y, z: tb.slope(x, robust=True, rng=0),
    "change": lambda x, y, z: tb.change(x, len(x) // 2, rng=0),
    "change, find the date": lambda x, y, z: tb.change(x, "find", rng=0),
    "regression": lambda x, y, z: tb.regression(x, y, rng=0),
    "paired": lambda x, y, z: tb.compare_paired(x, y, rng=0),
    "paired forecasts": lambda x, y, z: tb.compare_paired(x, y, actual=z, rng=0),
    "groups": lambda x, y, z: tb.compare_groups({"x": x, "y": y, "z": z}, rng=0),
    "many series": lambda x, y, z: tb.bootstrap_each({"x": x, "y": y, "z": z}, rng=0),
    "the best of many": lambda x, y, z: tb.bootstrap_each({"x": x, "y": y, "z": z}, best="lowest", rng=0),
    "futures": lambda x, y, z: tb.futures(x, rng=0),
    "trend test": lambda x, y, z: tb.trend_test(x, rng=0),
    "ACF band": lambda x, y, z: tb.acf_band(x, rng=0),
    "spectrum band": lambda x, y, z: tb.spectrum_band(x, rng=0),
    "lag band": lambda x, y, z: tb.lag_band(x, rng=0),
}


def serve() -> None:
    """For each case that it reads, print the processor time of one call."""
    for line in sys.stdin:
        name, n, drifts, seed = line.split("|")
        rng = np.random.default_rng(int(seed))
        data = tb.processes.AR1(0.5).simulate(int(n), rng=rng, size=3)
        data += int(drifts) * 3 * rng.normal(size=data.shape).cumsum(axis=1) / int(n) ** 0.5
        times: list[float] = []
        while sum(times) < _LONG_ENOUGH:
            start = time.process_time()
            (STATISTICS | QUESTIONS)[name](*data)
            times.append(time.process_time() - start)
        print(min(times), flush=True)


def _worker(checkout: Path) -> subprocess.Popen[str]:
    command = [sys.executable, "-P", "-X", "utf8", "-c", _WORKER, checkout.resolve()]
    # Idle threads of the linear algebra library spin, and would count.
    environment = os.environ | {"PYTHONPATH": str(ROOT), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    pipe = subprocess.PIPE
    return subprocess.Popen(command, env=environment, stdin=pipe, stdout=pipe, encoding="utf-8")


def _seconds(worker: subprocess.Popen[str], *case: object) -> float:
    assert worker.stdin and worker.stdout
    print(*case, sep="|", file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def compare(calls: Iterable[str], against: Path | None, runs: int, lengths: Iterable[int]) -> None:
    if against and not (against / "tsboot_core").is_dir():
        sys.exit(f"{against} has no tsboot_core. Name the folder of a checkout.")
    columns = list(product(lengths, (0, 1)))
    with _worker(ROOT) as ours, _worker(against or ROOT) as theirs:

        def ratio(*case: object) -> float:
            return float(
                np.median([_seconds(ours, *case, k) / _seconds(theirs, *case, k) for k in range(runs)])
            )

        def row(name: str) -> list[str]:
            for worker in (ours, theirs):
                _seconds(worker, name, 120, 0, 0)  # the imports
            return [name, *(f"{ratio(name, *column):.2f}" for column in columns)]

        heads = (f"{n:,}, {('steady', 'drifting')[drifts]}" for n, drifts in columns)
        print_table(["Time ÷ the other's", *heads], map(row, calls))


def main() -> None:
    parts = {"statistics": partial(compare, STATISTICS), "questions": partial(compare, QUESTIONS)}
    run(__doc__, parts, against=None, runs=15, lengths=(120, 480, 4000, 100_000))


if __name__ == "__main__":
    main()
