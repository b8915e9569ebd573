"""How often the checks for a warm-up, wild values, a stuck series and a cycle fire, rightly and wrongly.

python benchmarks/flaws.py [--runs 1000]
"""

from __future__ import annotations

import argparse

import numpy as np

import tsboot_core as tb
from tsboot_core.dependence import series_cautions
from tsboot_core.types import Array

KINDS = ("warm_up", "outlier", "stuck")
TIME = np.arange(3000)
TRANSIENTS = {
    "20 exp(−t/50)": 20 * np.exp(-TIME / 50),
    "5 exp(−t/200)": 5 * np.exp(-TIME / 200),
    "30 exp(−t/60) sin(t/4)": 30 * np.exp(-TIME / 60) * np.sin(TIME / 4),
}


def row(name: str, runs: Array) -> None:
    found = [{caution.kind for caution in series_cautions(tb.Series(x))} for x in runs]
    shares = (100 * np.mean([kind in kinds for kinds in found]) for kind in KINDS)
    print(f"| {name} | {runs.shape[1]:,} |", " | ".join(f"{share:.1f}" for share in shares), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--runs", type=int, default=1000)
    runs = parser.parse_args().runs
    print(f"Per cent of {runs:,} runs\n\n| Series | n |", " | ".join(KINDS), "|\n|---|--:|--:|--:|--:|")
    for n in (40, 120, 480):
        for process in tb.processes.SUITE:
            row(process.label, process.simulate(n, rng=n, size=runs))
    for name, transient in TRANSIENTS.items():
        row(
            f"AR(1), φ = 0.8, plus {name}", tb.processes.AR1(0.8).simulate(3000, rng=1, size=runs) + transient
        )
    for n in (15, 40, 200):
        noise = tb.processes.WhiteNoise().simulate(n, rng=n, size=runs)
        share = np.mean([tb.oscillation_period(x) is not None for x in noise])
        print(f"White noise of {n} values is called oscillating: {100 * share:.1f}")


if __name__ == "__main__":
    main()
