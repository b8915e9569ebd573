"""Coverage for one's own functions, one-sided limits and pooled runs.

``python -m benchmarks.coverage_functions [length schemes one_sided several lags runs] [--runs N]``
"""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any

import numpy as np

import tsboot_core as tb
from benchmarks.coverage import print_table
from benchmarks.coverage_processes import OUTSIDE
from tsboot_core.data.processes import AR1, ChiSquareMA, WhiteNoise
from tsboot_core.types import Array

Draw = Callable[[int, int, int], Array]  # from a length, a number of series and a seed
_SERIES_FOR_TRUTH = 10_000
_RESAMPLES = 400


def standardised(process: Any) -> Draw:
    return lambda n, size, seed: (
        (process.simulate(n, rng=seed, size=size) - process.mean()) / np.sqrt(process.variance())
    )


def filtered(noise: Callable[[np.random.Generator, tuple[int, int]], Array], phi: float) -> Draw:
    from scipy.signal import lfilter

    return lambda n, size, seed: lfilter([1], [1, -phi], noise(np.random.default_rng(seed), (size, n + 100)))[
        :, 100:
    ]


def log_normal(phi: float) -> Draw:
    return lambda n, size, seed: np.exp(standardised(AR1(phi))(n, size, seed)) - np.exp(0.5)


RETURNS = {
    "White noise": standardised(WhiteNoise()),
    "AR(1), φ = 0.5": standardised(AR1(0.5)),
    "AR(1), φ = 0.8": standardised(AR1(0.8)),
    **{
        name: standardised(OUTSIDE[name])
        for name in ("GARCH(1, 1)", "Heavy-tailed AR(1)", "Log-normal AR(1)")
    },
}
# Each has the mean 0.
SKEWED = {
    "Normal AR(1), φ = 0.5": standardised(AR1(0.5)),
    "Exponential": filtered(lambda rng, shape: rng.exponential(size=shape) - 1, 0),
    "AR(1) of exponentials, φ = 0.5": filtered(lambda rng, shape: rng.exponential(size=shape) - 1, 0.5),
    "AR(1) of χ²₁, φ = 0.7": filtered(lambda rng, shape: rng.chisquare(1, shape) - 1, 0.7),
    "Moving average of χ²": standardised(ChiSquareMA()),
    "Log-normal": log_normal(0),
    "Exponential of an AR(1), φ = 0.5": log_normal(0.5),
    "Exponential of an AR(1), φ = 0.7": log_normal(0.7),
    "Square of an AR(1), φ = 0.7": lambda n, size, seed: standardised(AR1(0.7))(n, size, seed) ** 2 - 1,
}


def drawdown(returns: Array, axis: int = -1) -> Array:
    wealth = np.cumprod(1 + returns, axis=axis)
    return (wealth / np.maximum.accumulate(wealth, axis=axis) - 1).min(axis=axis)


def longest_run(returns: Array, axis: int = -1) -> Array:
    """Below zero."""
    count = np.cumsum(returns < 0, axis=axis)
    return (count - np.maximum.accumulate(count * (returns >= 0), axis=axis)).max(axis=axis)


GROWING: dict[str, Any] = {
    "Drawdown": drawdown,
    "Longest run": longest_run,
    "Maximum": np.max,
    "Range": np.ptp,
}


def share(held: Any) -> str:
    return f"{100 * np.mean(held):.1f}"


def at_length(function: Any, draw: Draw, n: int, runs: int, scheme: tb.Scheme | None = None) -> str:
    """Coverage, and the median width over that of the central 95% of the statistic itself."""
    many = function(0.0004 + 0.01 * draw(n, _SERIES_FOR_TRUTH, 0), axis=-1)
    results = [
        tb.bootstrap(0.0004 + 0.01 * x, function, scheme=scheme, n_resamples=_RESAMPLES, rng=seed)
        for seed, x in enumerate(draw(n, runs, 1))
    ]
    width = np.median([one.high - one.low for one in results]) / np.ptp(np.quantile(many, [0.025, 0.975]))
    unseen = sum(one.expected_at_length is None for one in results)
    held = share([one.low <= many.mean() <= one.high for one in results])
    return f"{held} ({width:.2f})" + (f", {unseen} not recognised" if unseen else "")


def length(runs: int) -> None:
    rows = (
        [name, n, *(at_length(function, draw, n, runs) for draw in RETURNS.values())]
        for name, function in GROWING.items()
        for n in (100, 300)
    )
    print_table(["Function", "n", *RETURNS], rows)


def schemes(runs: int) -> None:
    named = [tb.ARSieve(), tb.PostBlackened(), tb.GaussianProcess(), tb.Circular(), tb.Stationary()]
    rows = (
        [name, process, *(at_length(function, RETURNS[process], 300, runs, scheme) for scheme in named)]
        for name, function in GROWING.items()
        for process in list(RETURNS)[:2]
    )
    print_table(["Function", "Process", *(scheme.label for scheme in named)], rows)


def one_sided(runs: int) -> None:
    def cell(draw: Draw, alternative: str) -> str:
        results = (
            tb.bootstrap(x, alternative=alternative, n_resamples=1000, rng=seed)
            for seed, x in enumerate(draw(120, runs, 1))
        )
        return share([one.low <= 0 <= one.high for one in results])

    rows = ([name, cell(draw, "greater"), cell(draw, "less")] for name, draw in SKEWED.items())
    print_table(["Series of 120", "Lower limit", "Upper limit"], rows)


def main() -> None:
    tables = {table.__name__: table for table in (length, schemes, one_sided)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=list(tables), help=", ".join(tables))
    parser.add_argument("--runs", type=int, default=500)
    arguments = parser.parse_args()
    for name in arguments.tables:
        tables[name](arguments.runs)


if __name__ == "__main__":
    main()
