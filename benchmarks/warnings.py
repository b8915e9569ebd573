"""Do warned answers miss more often? ``python -m benchmarks.warnings [parts] [--runs N] [--file FILE]``.

For each kind: the share of answers that carry it, and how often the 95% interval holds with it and without
it. "Alone" leaves out the answers that carry a warning of another kind, and so shows what this one adds.
"""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import tsboot_core as tb
from benchmarks.coverage import STATISTICS
from benchmarks.coverage_processes import INSIDE
from benchmarks.panels import panels, windows
from benchmarks.records import read_records, stretches
from benchmarks.runner import percent, print_table, run, series
from tsboot_core.studies import true_value

_COMMON = 0.005
_FEW = {"n_resamples": 500}


class Outcome(NamedTuple):
    """``held`` is a share, for a forecast's several steps."""

    held: float
    cautions: tuple[tb.Caution, ...]

    @classmethod
    def of(cls, result: Any, truth: Any) -> Outcome:
        return cls(float(np.mean((result.low <= truth) & (truth <= result.high))), result.warnings)


def report(title: str, outcomes: Iterable[Outcome]) -> None:
    held, cautions = zip(*outcomes, strict=True)
    hits, each = np.array(held), [{(one.kind, one.severity) for one in found} for found in cautions]
    warnings = np.array([sum(severity == "warning" for _, severity in found) for found in each])

    def row(name: str, severity: str, has: Any, alone: Any) -> list[str]:
        return [name, severity, percent(has), percent(hits[has]), percent(hits[~has]), percent(hits[alone])]

    rows = [row("Any warning", "", warnings > 0, warnings == 1)]
    for kind, severity in sorted(set().union(*each)):
        has = np.array([(kind, severity) in found for found in each])
        if has.mean() >= _COMMON:
            rows.append(row(f"`{kind}`", severity, has, has & (warnings == (severity == "warning"))))
    missed = np.average(warnings > 0, weights=1 - hits) if hits.min() < 1 else 0
    print(f"{title}: {len(hits):,} answers, {percent(hits)}% hold. Misses warned of: {missed:.0%}.\n")
    print_table(("Kind", "Severity", "Comes, %", "Holds with it, %", "Without it", "With it alone"), rows)


def suite(runs: int) -> None:
    for n in (20, 40, 120):
        truths = {(one, s): true_value(one, s, n) for one in INSIDE.values() for s in STATISTICS}
        report(
            f"The suite, n = {n}",
            (
                Outcome.of(tb.bootstrap(x, statistic, **_FEW, rng=seed), truth)
                for (process, statistic), truth in truths.items()
                if truth is not None
                for seed, x in enumerate(series(process, n, runs))
            ),
        )


def flaws(runs: int) -> None:
    """The mean of the first 60 values of 480, against that of all."""
    noise, time = series(tb.processes.AR1(0.7), 480, 10 * runs), np.arange(480)
    flawed = {
        "A trend": noise + time / 15,
        "A shift": noise + 6 * (time >= 30),
        "A warm-up": noise + 20 * np.exp(-time / 4),
        "A random walk": series(tb.processes.WhiteNoise(), 480, 10 * runs).cumsum(axis=1),
    }

    def outcomes(rows: Any) -> list[Outcome]:
        return [Outcome.of(tb.bootstrap(x[:60], **_FEW, rng=0), x.mean()) for x in rows]

    sound = outcomes(noise)
    report("AR(1), φ = 0.7", sound)
    report("The same, and as many with each of four flaws", sum(map(outcomes, flawed.values()), sound))
    report(
        "The slope of the random walks", (Outcome.of(tb.slope(x[:120]), 0) for x in flawed["A random walk"])
    )


def records(file: Path | None, every: int) -> None:
    table = read_records(file)
    for n, step in ((20, 5 * every), (120, every)):
        parts = list(stretches(table, n))[::step]
        report(
            f"Records, n = {n}",
            (
                Outcome.of(tb.bootstrap(one.values, s, **_FEW, rng=one.seed), float(s.estimates(one.record)))
                for one in parts
                if np.ptp(one.values)
                for s in STATISTICS
            ),
        )
    noises = ((one.values - one.record.mean()) / one.record.std() for one in parts)
    report("A slope planted in them", (Outcome.of(tb.slope(x + np.arange(len(x))), 1.0) for x in noises))


def forecasts(runs: int) -> None:
    def outcomes() -> Iterable[Outcome]:
        for name, (_, before, after) in panels().items():
            for seed, window in enumerate(windows(name, 2 * runs, 0)):
                x = window.iloc[:, 0]
                yield Outcome.of(tb.futures(x.iloc[:before], after, **_FEW, rng=seed), x.to_numpy()[before:])

    report("Forecasts on the panels", outcomes())


def changes(runs: int) -> None:
    """With no effect planted, so the truth is zero."""
    report(
        "Changes on the panels",
        (
            Outcome.of(tb.change(window.iloc[:, 0], window.index[panel.before]), 0)
            for name, panel in panels().items()
            for window in windows(name, 2 * runs, 0)
        ),
    )


def main() -> None:
    run(__doc__, [suite, flaws, records, forecasts, changes], runs=40, file=None, every=1)


if __name__ == "__main__":
    main()
