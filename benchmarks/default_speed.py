"""The default call's time against an earlier checkout: ``python -m benchmarks.default_speed FOLDER``.

Each version runs in a process of its own, and they take turns, so a busy machine slows both alike.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from contextlib import ExitStack
from itertools import product
from pathlib import Path

import numpy as np

from benchmarks.runner import print_table

_LENGTHS = (120, 480, 4000, 100_000)
_STATISTICS = ("Mean", "Variance", "Median", "Autocorrelation")
_SERIES = 15
# For each line that it reads, the time of the quickest of three calls. Processor time would count idle
# threads of the linear algebra library, which spin.
_WORKER = """
import sys, timeit, numpy as np, tsboot_core as tb
for line in sys.stdin:
    name, n, drifts, seed = line.split()
    n, rng = int(n), np.random.default_rng(int(seed))
    x = tb.processes.AR1(0.5).simulate(n, rng=rng) + int(drifts) * 3 * rng.normal(size=n).cumsum() / n**0.5
    call = lambda: tb.bootstrap(x, getattr(tb, name)(), rng=0)
    print(min(timeit.repeat(call, number=1, repeat=3)), flush=True)
"""


def _worker(folder: Path) -> subprocess.Popen[str]:
    command, environment = [sys.executable, "-c", _WORKER], {**os.environ, "PYTHONPATH": str(folder)}
    pipe = subprocess.PIPE
    return subprocess.Popen(command, cwd=folder, env=environment, stdin=pipe, stdout=pipe, text=True)


def _seconds(worker: subprocess.Popen[str], *case: object) -> float:
    assert worker.stdin and worker.stdout
    print(*case, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folders = Path(__file__).parents[1], parser.parse_args().folder.resolve()
    with ExitStack() as stack:
        ours, earlier = (stack.enter_context(_worker(folder)) for folder in folders)

        def ratio(*case: object) -> str:
            ratios = [_seconds(ours, *case, seed) / _seconds(earlier, *case, seed) for seed in range(_SERIES)]
            return f"{np.median(ratios):.2f}"

        print_table(
            ("n", "Series", *_STATISTICS),
            (
                [f"{n:,}", ("steady", "drifting")[drifts], *(ratio(name, n, drifts) for name in _STATISTICS)]
                for n, drifts in product(_LENGTHS, (0, 1))
            ),
        )


if __name__ == "__main__":
    main()
