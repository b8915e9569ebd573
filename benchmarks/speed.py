"""Whole calls of tb.bootstrap against arch and tsbootstrap, and the default's growth with n: `make bench`."""

from __future__ import annotations

import resource
import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib.metadata import version
from multiprocessing import get_context
from typing import Any

import numpy as np

import tsboot_core as tb

ROUNDS = 7
ENOUGH_SECONDS = 5  # a slow peer gets fewer rounds
PROCESS = tb.processes.AR1()

Call = Callable[[], Any]


@dataclass(frozen=True)
class Case:
    name: str
    statistic: str
    scheme: tb.Scheme
    n: int
    n_resamples: int
    target: int | None
    interval: str = "percentile"


CASES = (
    Case("Mean, circular 60", "mean", tb.Circular(60), 30_000, 2000, 6),
    Case("Variance, circular 60", "var", tb.Circular(60), 30_000, 2000, 6),
    Case("Mean, stationary 60", "mean", tb.Stationary(60), 30_000, 2000, 4),
    Case("Mean, circular 20", "mean", tb.Circular(20), 2000, 10_000, 2),
    Case("Median, circular 60", "median", tb.Circular(60), 30_000, 1000, 3),
    Case("Studentised variance, circular 20", "var", tb.Circular(20), 2000, 1000, 100, "studentized"),
    Case("Mean, AR sieve", "mean", tb.ARSieve(), 30_000, 1000, 4),
    Case("Mean, AR(1) residuals", "mean", tb.ARSieve(1), 30_000, 1000, None),
)
STATISTICS = {"mean": tb.Mean(), "var": tb.Variance(), "median": tb.Median()}


def arch_calls(case: Case, x: np.ndarray) -> dict[str, Call]:
    from arch.bootstrap import CircularBlockBootstrap, StationaryBootstrap

    if isinstance(case.scheme, tb.ARSieve):
        return {}
    kind = CircularBlockBootstrap if isinstance(case.scheme, tb.Circular) else StationaryBootstrap
    function, length = getattr(np, case.statistic), case.scheme.block_length
    # Its default of 1,000 inner resamples for studentising would be twenty times slower still.
    options = {"reps": case.n_resamples, "method": case.interval, "studentize_reps": 50}
    return {"arch": lambda: kind(length, x, seed=0).conf_int(function, **options)}


def tsbootstrap_calls(case: Case, x: np.ndarray) -> dict[str, Call]:
    import tsbootstrap as peer

    def call(method: Any, backend: str) -> Call:
        statistic = ("quantile", 0.5) if case.statistic == "median" else case.statistic
        options = {"kind": case.interval, "n_bootstraps": case.n_resamples, "random_state": 0}
        return lambda: peer.conf_int(x, statistic, method=method, backend=backend, **options)

    if isinstance(case.scheme, tb.ARSieve):
        if case.scheme.order is None:  # its compiled back end has no sieve
            return {"tsbootstrap": call(peer.SieveAR(), "numpy")}
        known_order = peer.ResidualBootstrap(model=peer.AR(order=case.scheme.order))
        return {"tsbootstrap compiled": call(known_order, "compiled")}
    if isinstance(case.scheme, tb.Circular):
        method = peer.CircularBlock(block_length=case.scheme.block_length)
    else:
        method = peer.StationaryBlock(avg_block_length=case.scheme.block_length)
    if case.interval == "studentized":
        return {"tsbootstrap": call(method, "numpy")}
    return {"tsbootstrap": call(method, "numpy"), "tsbootstrap compiled": call(method, "compiled")}


def seconds(call: Call) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def median_seconds(calls: dict[str, Call]) -> dict[str, float]:
    """After one warm-up the calls take turns, so that a busy moment hits them all."""
    for call in calls.values():
        call()
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(ROUNDS):
        for name, call in calls.items():
            if sum(times[name]) < ENOUGH_SECONDS:
                time.sleep(0.05)  # lets the last caller's worker threads go to sleep
                times[name].append(seconds(call))
    return {name: float(np.median(taken)) for name, taken in times.items()}


def our_call(case: Case, x: np.ndarray) -> Call:
    options = {"scheme": case.scheme, "interval": case.interval, "n_resamples": case.n_resamples, "rng": 0}
    return lambda: tb.bootstrap(x, STATISTICS[case.statistic], **options)


def compare(case: Case) -> None:
    x = PROCESS.simulate(case.n, rng=0)
    times = median_seconds({"tsboot": our_call(case, x), **arch_calls(case, x), **tsbootstrap_calls(case, x)})
    ours = times.pop("tsboot")
    fastest = min(times, key=times.__getitem__)
    theirs = times[fastest]
    ratio = theirs / ours
    verdict = f"{case.target:>5}×  {'met' if ratio >= case.target else 'MISSED'}" if case.target else ""
    print(
        f"{case.name:34} {case.n:>7,} {case.n_resamples:>9,} {1000 * ours:>7.1f} {1000 * theirs:>8.1f}"
        f"  {fastest:21} {ratio:>6.1f}× {verdict}",
        flush=True,
    )


def default_growth(statistic: tb.Statistic) -> tuple[float, float]:
    """The ratio of the times at 2,000,000 and 200,000 values, and the process's peak memory in MB."""
    x = PROCESS.simulate(2_000_000, rng=0)
    short, long = (
        min(seconds(lambda n=n: tb.bootstrap(x[:n], statistic, rng=0)) for _ in range(3))
        for n in (200_000, 2_000_000)
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return long / short, peak / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> None:
    # Growth comes first: a child's peak memory starts from its parent's, and the peers are large.
    print("The default call, from 200,000 to 2,000,000 values (at most 12× the time, under 600 MB)")
    for statistic in (tb.Mean(), tb.Variance(), tb.Median(), tb.Autocorrelation(1)):
        with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as fresh:
            growth, peak = fresh.submit(default_growth, statistic).result()
        print(f"{statistic.describe():34} {growth:>5.1f}× {peak:>5.0f} MB", flush=True)

    print("\nAgainst", ", ".join(f"{name} {version(name)}" for name in ("arch", "tsbootstrap", "numba")))
    print(
        f"{'':34} {'n':>7} {'resamples':>9} {'our ms':>7} {'peer ms':>8}  {'fastest peer':21}   ahead target"
    )
    with warnings.catch_warnings(action="ignore"):
        for case in CASES:
            compare(case)


if __name__ == "__main__":
    main()
