"""How often the checks for a warm-up, wild values, a stuck series and a cycle fire, rightly and wrongly.

python -m benchmarks.flaws [checks cycles] [--runs 1000]
"""

from __future__ import annotations

from itertools import chain

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_processes import INSIDE
from benchmarks.runner import (
    bootstraps,
    percent,
    print_table,
    run,
    warned,
)
from tsboot_core.types import Array

KINDS = ("warm_up", "outlier", "stuck")
TIME = np.arange(3000)
TRANSIENTS = {
    "20 exp(−t/50)": 20 * np.exp(-TIME / 50),
    "5 exp(−t/200)": 5 * np.exp(-TIME / 200),
    "30 exp(−t/60) sin(t/4)": 30 * np.exp(-TIME / 60) * np.sin(TIME / 4),
}


def row(name: str, runs: Array) -> list[object]:
    # The checks look at the series alone, so the cheapest scheme will do.
    results = bootstraps(runs, scheme=tb.BlockJackknife(5))
    return [name, f"{runs.shape[1]:,}", *(percent(warned(results, kind)) for kind in KINDS)]


def checks(runs: int) -> None:
    steady = (
        row(name, process.simulate(n, rng=n, size=runs))
        for n in (40, 120, 480)
        for name, process in INSIDE.items()
    )
    noise = tb.processes.AR1(0.8).simulate(len(TIME), rng=1, size=runs)
    settling = (row(f"AR(1), φ = 0.8, plus {name}", noise + added) for name, added in TRANSIENTS.items())
    print_table([f"Warned, % of {runs:,} runs", "n", *KINDS], chain(steady, settling))


def cycles(runs: int) -> None:
    def found(n: int) -> str:
        noise = tb.processes.WhiteNoise().simulate(n, rng=n, size=runs)
        return percent([tb.oscillation_period(x) is not None for x in noise])

    print_table(["White noise of n values", "Called oscillating, %"], ([n, found(n)] for n in (15, 40, 200)))


def main() -> None:
    run(__doc__, (checks, cycles), runs=1000)


if __name__ == "__main__":
    main()
