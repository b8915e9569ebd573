"""Whole calls against arch and tsbootstrap, and growth in time and memory: `make bench`."""

from __future__ import annotations

import argparse
import resource
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib.metadata import version
from multiprocessing import get_context

import numpy as np

import tsboot_core as tb
from benchmarks.speed_cases import CASES, OURS, PROCESS, Call, Calls, Case

ROUNDS = 7
LONGEST = 2_000_000
ENOUGH_SECONDS = 5  # a slow peer gets fewer rounds

Clock = Callable[[], float]


def seconds(call: Call, clock: Clock) -> float:
    start = clock()
    call()
    return clock() - start


def median_seconds(calls: Calls, clock: Clock) -> dict[str, float]:
    """After one warm-up the calls take turns, so that a busy moment hits them all."""
    for call in calls.values():
        call()
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(ROUNDS):
        for name, call in calls.items():
            if sum(times[name]) < ENOUGH_SECONDS:
                time.sleep(0.05)  # lets the last caller's worker threads go to sleep
                times[name].append(seconds(call, clock))
    return {name: float(np.median(taken)) for name, taken in times.items()}


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def compare(case: Case, clock: Clock) -> str:
    """Prints the case's row, and returns its times and verdict."""
    x = case.data()
    times = median_seconds({OURS: case.ours(x), **case.peers(x)}, clock)
    ours = times.pop(OURS)
    fastest = min(times, key=times.__getitem__)
    ratio = times[fastest] / ours
    scheme = f"`{case.scheme!r}`" if case.scheme else "The default"
    ahead = f"{ratio:.1f}×" if ratio < 10 else f"{ratio:.0f}×"
    print_row(case.title, scheme, f"{case.n:,}", f"{case.n_resamples:,}", fastest, ahead)
    verdict = f"target {case.target}× {'met' if ratio >= case.target else 'MISSED'}" if case.target else ""
    return f"{1000 * ours:8.1f} ms against {1000 * times[fastest]:8.1f}  {verdict}"


def against_peers(names: list[str], clock: Clock) -> None:
    print("\nAgainst", ", ".join(f"{name} {version(name)}" for name in ("arch", "tsbootstrap", "numba")))
    print("\n| Statistic | Scheme | n | Resamples | Faster peer | Ahead by |\n|---|---|--:|--:|---|--:|")
    with warnings.catch_warnings(action="ignore"):
        verdicts = [f"{name:12}{compare(CASES[name], clock)}" for name in names]
    print("", *verdicts, sep="\n")


def default_growth(statistic: tb.Statistic, n: int, clock: Clock) -> tuple[float, float]:
    """The ratio of the times at ``n`` values and a tenth of them, and the process's peak memory in MB."""
    x = PROCESS.simulate(n, rng=0)
    short, long = (
        min(
            seconds(lambda length=length: tb.bootstrap(x[:length], statistic, rng=0), clock) for _ in range(3)
        )
        for length in (n // 10, n)
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return long / short, peak / (1e6 if sys.platform == "darwin" else 1e3)


def long_series(clock: Clock) -> None:
    print(f"\nThe default, from {LONGEST // 10:,} to {LONGEST:,} values (at most 12× the time, under 600 MB)")
    print("\n| Statistic | Ten times the values take | Peak memory of the process |\n|---|--:|--:|")
    for statistic in (tb.Mean(), tb.Variance(), tb.Median(), tb.Autocorrelation(1)):
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as fresh:
            growth, peak = fresh.submit(default_growth, statistic, LONGEST, clock).result()
        print_row(statistic.describe().capitalize(), f"{growth:.1f}×", f"{peak:.0f} MB")


def peak_megabytes(call: Call) -> float:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def many_resamples() -> None:
    print("\n| Statistic | Memory taken, 1,000 resamples | 10,000 resamples |\n|---|--:|--:|")
    for case in (CASES[name] for name in ("function", "sharpe", "trimmed", "columns")):
        x = case.data()
        case.ours(x)()  # so that imports do not count
        calls = (replace(case, n_resamples=count).ours(x) for count in (1000, 10_000))
        print_row(case.title, *(f"{peak_megabytes(call):.0f} MB" for call in calls))


def main() -> None:
    parts = ["growth", "memory", *CASES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=parts, help=f"by default all of: {', '.join(parts)}")
    parser.add_argument("--cpu", action="store_true", help="count processor time, for a busy machine")
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(parts):
        parser.error(f"there is no row called {unknown.pop()!r}")
    clock = time.process_time if arguments.cpu else time.perf_counter
    # Growth comes first: a child's peak memory starts from its parent's, and the peers are large.
    if "growth" in arguments.rows:
        long_series(clock)
    if "memory" in arguments.rows:
        many_resamples()
    if names := [name for name in arguments.rows if name in CASES]:
        against_peers(names, clock)


if __name__ == "__main__":
    main()
