"""How often prediction intervals hold what comes: ``python -m benchmarks.coverage_futures``.

``--records FILE`` takes real records, as benchmarks.records does, in place of simulated series.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import tsboot_core as tb
from benchmarks.coverage_processes import OUTSIDE
from benchmarks.records import read_records, stretches
from benchmarks.runner import (
    LENGTHS,
    print_table,
    run,
    series,
)
from tsboot_core.types import Array

AHEAD = 24
STEPS = (1, 6, AHEAD)
_NOISE = partial(series, tb.processes.WhiteNoise())


def _time(n: int) -> Array:
    return np.arange(n) / n


def _shifted(n: int, runs: int) -> Array:
    return _NOISE(n, runs) + 3 * (_time(n) > np.random.default_rng(0).uniform(0.1, 0.7, (runs, 1)))


def _returns(process: tb.processes.Process, n: int, runs: int) -> Array:
    return 0.0004 + 0.01 * series(process, n, runs)


_STEADY = ("AR(1), φ = 0.9", "Signal under noise", "Damped oscillator", "Log-normal AR(1)", "Poisson counts")
# What makes the series, and what is added up.
CASES: dict[str, tuple[Callable[[int, int], Array], str | bool]] = {
    "White noise": (_NOISE, False),
    **{name: (partial(series, OUTSIDE[name]), False) for name in _STEADY},
    "Returns, compounded": (partial(_returns, tb.processes.WhiteNoise()), "returns"),
    "GARCH returns, compounded": (partial(_returns, OUTSIDE["GARCH(1, 1)"]), "returns"),
    "Random walk": (lambda n, runs: _NOISE(n, runs).cumsum(axis=1), False),
    "Prices": (lambda n, runs: np.exp((0.005 + 0.04 * _NOISE(n, runs)).cumsum(axis=1)), False),
    "Trend under noise": (lambda n, runs: 6 * _time(n) + _NOISE(n, runs), False),
    "Trend that speeds up": (lambda n, runs: 30 * (_time(n) - 0.2) ** 2 + _NOISE(n, runs), False),
    "Level that has shifted": (_shifted, False),
    "Trend and season": (
        lambda n, runs: 6 * _time(n) + 4 * np.sin(np.arange(n) * np.pi / 6) + _NOISE(n, runs),
        False,
    ),
}


def row(whole_series: Iterable[Array], cumulative: str | bool) -> list[str]:
    held, widths, ends = [], [], []
    for seed, x in enumerate(whole_series):
        fan = tb.futures(x[:-AHEAD], AHEAD, cumulative=cumulative, n_resamples=400, rng=seed)
        came = np.cumprod(1 + x[-AHEAD:]) - 1 if cumulative else x[-AHEAD:]
        held.append((fan.low <= came) & (came <= fan.high))
        widths.append(fan.high[-1] - fan.low[-1])
        ends.append(came[-1] - fan.estimate[-1])
    shares = 100 * np.mean(held, axis=0)
    needed = np.quantile(np.abs(ends) * 2 / np.maximum(widths, 1e-300), 0.95)
    figures = [f"{shares[step - 1]:.0f}" for step in STEPS]
    return [
        str(len(held)),
        *figures,
        f"{shares.mean():.1f}",
        f"{1 / needed:.2f}",
    ]


def record_rows(path: Path, lengths: Iterable[int]) -> Iterable[list[object]]:
    for n in lengths:
        found = pd.DataFrame(map(vars, stretches(read_records(path), n + AHEAD)))[::2]
        for family, rows in found.groupby("family"):
            yield [family, n, *row(rows["values"], False)]


def intervals(runs: int, lengths: Iterable[int], records: Path | None) -> None:
    simulated = (
        [name, n, *row(make(n + AHEAD, runs), cumulative)]
        for name, (make, cumulative) in CASES.items()
        for n in lengths
    )
    heads = ["Series", "n", "Runs", *(f"Step {step}" for step in STEPS), "All steps", "Width ÷ needed"]
    print_table(heads, record_rows(records, lengths) if records else simulated)


def main() -> None:
    run(__doc__, [intervals], runs=200, lengths=LENGTHS, records=None)


if __name__ == "__main__":
    main()
