"""Coverage for one's own functions, one-sided limits and pooled runs.

``python -m benchmarks.coverage_functions [length schemes one_sided several lags pooled] [--runs N]``
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_processes import OUTSIDE, Garch
from benchmarks.runner import (
    Cell,
    bootstraps,
    ideal_width,
    limits,
    percent,
    print_table,
    run,
    series,
    warned,
)
from tsboot_core.types import Array

Draw = Callable[[int, int, int], Array]  # from a length, a number of series and a seed
_RUNS_FOR_TRUTH = 10_000
_RESAMPLES = 400


def standardised(process: Any) -> Draw:
    def simulate(n: int, size: int, seed: int) -> Array:
        # GARCH draws all its runs a step at a time, so its first runs would change with their number.
        if isinstance(process, Garch):
            return series(process, n, size, seed)
        return process.simulate(n, rng=seed, size=size)

    mean, spread = cache(process.mean), cache(lambda: np.sqrt(process.variance()))
    return lambda n, size, seed: (simulate(n, size, seed) - mean()) / spread()


def filtered(noise: Callable[[np.random.Generator, tuple[int, int]], Array], phi: float) -> Draw:
    from scipy.signal import lfilter

    return lambda n, size, seed: lfilter([1], [1, -phi], noise(np.random.default_rng(seed), (size, n + 100)))[
        :, 100:
    ]


def log_normal(phi: float) -> Draw:
    return lambda n, size, seed: np.exp(standardised(tb.processes.AR1(phi))(n, size, seed)) - np.exp(0.5)


RETURNS = {
    "White noise": standardised(tb.processes.WhiteNoise()),
    "AR(1), φ = 0.5": standardised(tb.processes.AR1(0.5)),
    "AR(1), φ = 0.8": standardised(tb.processes.AR1(0.8)),
    **{
        name: standardised(OUTSIDE[name])
        for name in ("GARCH(1, 1)", "Heavy-tailed AR(1)", "Log-normal AR(1)")
    },
}
# Each has the mean 0.
SKEWED = {
    "Normal AR(1), φ = 0.5": standardised(tb.processes.AR1(0.5)),
    "Exponential": filtered(lambda rng, shape: rng.exponential(size=shape) - 1, 0),
    "AR(1) of exponentials, φ = 0.5": filtered(lambda rng, shape: rng.exponential(size=shape) - 1, 0.5),
    "AR(1) of χ²₁, φ = 0.7": filtered(lambda rng, shape: rng.chisquare(1, shape) - 1, 0.7),
    "Moving average of χ²": standardised(tb.processes.ChiSquareMA()),
    "Log-normal": log_normal(0),
    "Exponential of an AR(1), φ = 0.5": log_normal(0.5),
    "Exponential of an AR(1), φ = 0.7": log_normal(0.7),
    "Square of an AR(1), φ = 0.7": lambda n, size, seed: (
        standardised(tb.processes.AR1(0.7))(n, size, seed) ** 2 - 1
    ),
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


def at_length(function: Any, draw: Draw, n: int, runs: int, scheme: tb.Scheme | None = None) -> str:
    """Coverage, and the median width over that of the central 95% of the statistic itself."""
    many = function(0.0004 + 0.01 * draw(n, _RUNS_FOR_TRUTH, 0), axis=-1)
    results = bootstraps(0.0004 + 0.01 * draw(n, runs, 1), function, scheme=scheme, n_resamples=_RESAMPLES)
    unseen = sum(one.expected_at_length is None for one in results)
    cell = Cell.of(limits(results), many.mean(), ideal_width(many))
    return f"{cell}, {unseen} not recognised" if unseen else str(cell)


def length(runs: int) -> None:
    rows = (
        [name, *(at_length(function, draw, 300, runs) for draw in RETURNS.values())]
        for name, function in GROWING.items()
    )
    print_table(["Function of 300 values", *RETURNS], rows)


def schemes(runs: int) -> None:
    named = [tb.ARSieve(), tb.PostBlackened(), tb.GaussianProcess(), tb.Circular()]
    rows = (
        [name, *(at_length(function, RETURNS["AR(1), φ = 0.5"], 300, runs, scheme) for scheme in named)]
        for name, function in GROWING.items()
    )
    print_table(["AR(1), φ = 0.5", *(scheme.label for scheme in named)], rows)


def one_sided(runs: int) -> None:
    def cell(draw: Draw, alternative: str) -> str:
        results = bootstraps(draw(120, runs, 1), alternative=alternative, n_resamples=1000)
        return percent([one.low <= 0 <= one.high for one in results])

    rows = ([name, cell(draw, "greater"), cell(draw, "less")] for name, draw in SKEWED.items())
    print_table(["Series of 120", "Lower limit", "Upper limit"], rows)


def several(runs: int) -> None:
    shares = [0.1, 0.25, 0.5, 0.75, 0.9]

    def quantiles(values: Array, axis: int = -1) -> Array:
        return np.quantile(values, shares, axis=axis)

    def cell(draw: Draw, simultaneous: bool) -> str:
        truth = np.quantile(draw(300, 2000, 0), shares)
        results = bootstraps(draw(300, runs, 1), quantiles, simultaneous=simultaneous, n_resamples=_RESAMPLES)
        held = np.array([(one.low <= truth) & (truth <= one.high) for one in results])
        return percent(held.all(axis=-1) if simultaneous else held)

    rows = ([name, cell(RETURNS[name], False), cell(RETURNS[name], True)] for name in list(RETURNS)[:3])
    print_table(["Five quantiles of 300 values", "Pointwise, each", "Simultaneous, all"], rows)


def lags(runs: int) -> None:
    def lagged(table: Array) -> float:
        return np.corrcoef(table[:-1, 0], table[1:, 1])[0, 1]

    def cell(draw: Draw, scheme: tb.Scheme | None) -> str:
        pairs = zip(draw(301, runs, 1), draw(300, runs, 2), strict=True)
        tables = (np.column_stack([lead[1:], lead[:-1] + noise]) for lead, noise in pairs)
        results = (tb.bootstrap(one, lagged, scheme=scheme, n_resamples=200, rng=0) for one in tables)
        return percent([one.low <= 0.5**0.5 <= one.high for one in results])

    rows = (
        [name, cell(RETURNS[name], None), cell(RETURNS[name], tb.Circular(7))] for name in list(RETURNS)[:2]
    )
    print_table(["Correlation with a lag, 300 rows", "Default", "Circular blocks of 7"], rows)


def pooled(runs: int) -> None:
    def cell(phi: float, count: int, n: int, apart: float) -> str:
        results = []
        for seed in range(runs):
            levels = apart * np.random.default_rng([seed, 1]).normal(size=(count, 1))
            chains = tb.Runs(standardised(tb.processes.AR1(phi))(n, count, seed) + levels)
            results.append(tb.bootstrap(chains, n_resamples=_RESAMPLES, rng=seed))
        return f"{Cell.of(limits(results), 0)} ({percent(warned(results, 'runs_disagree'))})"

    shapes = [(2, 500), (4, 250), (30, 30)]
    cases = [("φ = 0.5", 0.5, 0), ("φ = 0.9", 0.9, 0), ("φ = 0.5, levels apart by 0.5", 0.5, 0.5)]
    rows = ([name, *(cell(phi, *shape, apart) for shape in shapes)] for name, phi, apart in cases)
    print_table(["Mean of AR(1) runs (warned)", *(f"{count} runs of {n}" for count, n in shapes)], rows)


def main() -> None:
    run(__doc__, (length, schemes, one_sided, several, lags, pooled), runs=500)


if __name__ == "__main__":
    main()
