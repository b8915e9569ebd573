"""Coverage of slope, change, regression and paired comparison: ``python -m benchmarks.sums``."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

import tsboot_core as tb
from benchmarks.coverage_processes import INSIDE, OUTSIDE
from benchmarks.runner import (
    SUMMARY_HEADS,
    Cell,
    Process,
    ideal_width,
    limits,
    percent,
    print_table,
    run,
    series,
    summary,
)
from benchmarks.sums_cases import AWKWARD, NOISES, WARNINGS, Case
from tsboot_core.studies.truth import true_value
from tsboot_core.types import Array

QUESTIONS = ("slope", "change", "regression", "paired")
METHODS = ("tsboot", "tsboot, short memory", "Newey–West")
_RUNS_FOR_TRUTH = 10_000
_LENGTHS_TIMED = (20_000, 200_000, 2_000_000)


def regressors(question: str, n: int, runs: int, seed: int) -> Array:
    """What each run's effect, which is 1, multiplies."""
    if question == "regression":
        return tb.processes.AR1(0.8).simulate(n, rng=seed, size=runs)
    fixed = {"slope": np.arange(n), "change": np.arange(n) >= 2 * n // 3, "paired": np.ones(n)}
    return np.tile(fixed[question].astype(float), (runs, 1))


def ours(question: str, x: Array, y: Array, seed: int) -> list[Array]:
    """The default's limits, then those of short memory, which every result also carries."""
    found: Any
    if question == "slope":
        found = tb.slope(y)
    elif question == "change":
        found = tb.change(y, at=int(x.argmax()))
    elif question == "regression":
        found = tb.regression(y, on=x)["x"]
    else:
        found = tb.compare_paired(y, np.zeros(len(y)), rng=seed)
    return [limits([found], memory)[0] for memory in ("auto", "short")]


def newey_west(question: str, x: Array, y: Array) -> Array:
    """With the usual 4 (n/100)^(2/9) lags."""
    from statsmodels.regression.linear_model import OLS

    design = x[:, None] if question == "paired" else np.column_stack([x, np.ones(len(x))])
    fit = OLS(y, design).fit(cov_type="HAC", cov_kwds={"maxlags": int(4 * (len(y) / 100) ** (2 / 9))})
    return fit.conf_int()[0]


def least_squares_errors(process: Process, question: str, n: int) -> Array:
    x = regressors(question, n, _RUNS_FOR_TRUTH, 2)
    if question != "paired":
        x -= x.mean(axis=1, keepdims=True)
    return (x * process.simulate(n, rng=n, size=_RUNS_FOR_TRUTH)).sum(axis=1) / (x * x).sum(axis=1)


def cells(process: Process, question: str, n: int, runs: int) -> list[Cell]:
    """One for each of the METHODS, on the same data."""
    x = regressors(question, n, runs, 1)
    y = x + series(process, n, runs) - true_value(process, tb.Mean())
    found = [[*ours(question, x[k], y[k], k), newey_west(question, x[k], y[k])] for k in range(runs)]
    ideal = ideal_width(least_squares_errors(process, question, n))
    return [Cell.of(own, 1, ideal) for own in np.swapaxes(found, 0, 1)]


def report_processes(processes: Mapping[str, Process], n: int, runs: int) -> None:
    found = np.array([[cells(process, q, n, runs) for q in QUESTIONS] for process in processes.values()])
    tables = dict(zip(METHODS, np.moveaxis(found, 2, 0), strict=True))
    print_table(SUMMARY_HEADS, (summary(method, n, list(table.flat)) for method, table in tables.items()))
    for method, table in tables.items():
        rows = ([name, *row] for name, row in zip(processes, table, strict=True))
        print_table([f"{method}: coverage (width)", *QUESTIONS], rows)


def report_cases(cases: Mapping[str, Case], what: str, n: int, runs: int) -> None:
    """Each case says yes or no of one run."""

    def share(case: Case, noise: Process) -> str:
        rng = np.random.default_rng(0)
        return percent([case(e, rng) for e in series(noise, n, runs)])

    rows = ([name, *(share(case, noise) for noise in NOISES.values())] for name, case in cases.items())
    print_table([f"{what}, % of {runs} runs", *NOISES], rows)


def report_search(n: int, runs: int) -> None:
    """With no step, and with one of five standard errors two thirds along."""
    step, half = regressors("change", n, 1, 0)[0], -(-runs // 2)
    weights = step / step.sum() - (1 - step) / (1 - step).sum()

    def row(name: str, process: Process) -> list[str]:
        noise = series(process, n, runs)
        size = 5 * float((series(process, n, _RUNS_FOR_TRUTH) @ weights).std())
        none = [tb.change(e, at="find") for e in noise]
        some = [tb.change(e + size * step, at="find") for e in noise[:half]]
        shares = (
            [r.p_value(0) < 0.05 for r in none],
            [r.low > 0 for r in some],
            [r.low <= size <= r.high for r in some],
            [r.likely_dates[0] <= step.argmax() <= r.likely_dates[1] for r in some],
        )
        return [name, *map(percent, shares)]

    heads = [
        f"Find the date, % of {runs} and {half} runs",
        "False alarm",
        "Found",
        "Size held",
        "Date held",
    ]
    print_table(heads, (row(name, process) for name, process in NOISES.items()))


def report_steps(n: int, runs: int) -> None:
    """Steps of three standard deviations: one five values from the end, and one that is later undone."""
    rows = np.arange(n)
    shapes = {(n - 5,): rows >= n - 5, (n // 3, 2 * n // 3): (rows >= n // 3) & (rows < 2 * n // 3)}

    def all_found(y: Array, dates: tuple[int, ...]) -> bool:
        found = [one.likely_dates for one in tb.change(y, at="find").steps]
        return len(found) == len(dates) and all(a <= at <= b for (a, b), at in zip(found, dates, strict=True))

    def row(name: str, process: Process) -> list[str]:
        noise = series(process, n, runs)
        found = ([all_found(e + 3 * noise.std() * y, dates) for e in noise] for dates, y in shapes.items())
        return [name, *map(percent, found)]

    heads = [f"Each step within its range, % of {runs} runs", "Near the end", "Up and back"]
    print_table(heads, (row(name, process) for name, process in NOISES.items()))


def report_speed() -> None:
    calls: dict[str, Callable[[Array, Array], Any]] = {
        "slope": lambda x, y: tb.slope(y),
        "slope, Theil–Sen": lambda x, y: tb.slope(y, robust=True),
        "change": lambda x, y: tb.change(y, at=len(y) // 2),
        "change, find the date": lambda x, y: tb.change(y, at="find"),
        "regression": lambda x, y: tb.regression(y, on=x),
        "paired": lambda x, y: tb.compare_paired(y, x),
    }

    def seconds(call: Callable[[Array, Array], Any], n: int) -> float:
        x, y = 10 + tb.processes.AR1(0.5).simulate(n, rng=0, size=2)
        call(x[:3000], y[:3000])  # the imports
        start = time.process_time()
        call(x, y)
        return time.process_time() - start

    times = {name: [seconds(call, n) for n in _LENGTHS_TIMED] for name, call in calls.items()}
    rows = ([name, *(f"{t:.2f}" for t in row), f"{row[2] / row[1]:.1f}"] for name, row in times.items())
    print_table(["Processor seconds", *(f"{n:,}" for n in _LENGTHS_TIMED), "Last ratio"], rows)


def main() -> None:
    parts = {
        "suite": partial(report_processes, INSIDE),
        "outside": partial(report_processes, OUTSIDE),
        "awkward": partial(report_cases, AWKWARD, "Held"),
        "warnings": partial(report_cases, WARNINGS, "Warned"),
        "search": report_search,
        "steps": report_steps,
        "speed": report_speed,
    }
    run(__doc__, parts, runs=600, n=120)


if __name__ == "__main__":
    main()
