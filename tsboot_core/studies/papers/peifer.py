"""Peifer and others (2005): the envelope selector, and what studentising does for coverage."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

import tsboot_core as tb
from tsboot_core.processes.base import Process, lagged_products
from tsboot_core.studies.papers.checks import (
    Check,
    Claim,
    MonteCarlo,
    PaperNumber,
    mean_of,
    share_of,
    simulated,
    summary_of,
)
from tsboot_core.studies.papers.plots import PAPER, TRUTH, Line, PlotSet
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Array

PAPER_RUNS = 1000
_LAGS, _RESAMPLES = 100, 500
_BLOCKS = tb.NonOverlapping()


@dataclass(frozen=True)
class PaperModel:
    name: str
    process: Process
    oscillating: bool
    # By n: the mean and spread of the chosen length, "MSE", the best length, and "MSE" at that length.
    table: dict[int, str]

    @property
    def slow(self) -> bool:
        return isinstance(self.process, tb.processes.VanDerPol)

    def sizes(self, study: Study, wanted: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(n for n in wanted if study.full or not self.slow or n <= 1000)

    def length(self, x: Array) -> int:
        return tb.select_block_length(
            x, "envelope", statistic=tb.Variance(), scheme=_BLOCKS, oscillating=self.oscillating
        ).length


MODELS = (
    PaperModel(
        "AR(1)",
        tb.processes.AR1(math.exp(-1 / 5)),
        False,
        {
            1000: "18.02 2.71 0.079 18 0.078",
            3000: "26.33 2.26 0.028 26 0.028",
            5000: "31.19 2.20 0.017 31 0.017",
        },
    ),
    PaperModel(
        "AR(2)",
        tb.processes.DampedAR2(tau=10, period=5),
        True,
        {
            1000: "25.18 3.24 0.090 21 0.085",
            3000: "35.88 2.91 0.032 30 0.031",
            5000: "42.42 2.71 0.020 35 0.019",
        },
    ),
    PaperModel(
        "Van der Pol",
        tb.processes.VanDerPol(),
        True,
        {
            1000: "30.04 2.67 0.0017 73 0.0016",
            3000: "42.28 2.15 0.0006 104 0.0005",
            5000: "49.87 1.91 0.0004 124 0.0003",
        },
    ),
)
_SHORT_OSCILLATOR = "The van der Pol oscillator is slow to simulate, so the quick size stops at {:,} values."


def _lengths(model: PaperModel, x: Array, seed: np.random.SeedSequence) -> list[float]:
    """The chosen length, and the bootstrap variance there and at the paper's best length."""
    chosen, best = model.length(x), int(model.table[len(x)].split()[3])
    curve = tb.variance_curve(x, "nonoverlapping", [chosen, best], statistic=tb.Variance())
    return [chosen, *curve.variances / len(x)]


def _best_length(model: PaperModel, series: Array) -> MonteCarlo:
    """The minimum of equation (6), from the autocovariances of the squares."""
    n, lags = series.shape[1], np.arange(_LAGS + 1)

    def minimum(gammas: Array) -> float:
        gamma = gammas.mean(axis=0)
        return float((n * (2 * gamma @ lags / (2 * gamma.sum() - gamma[0])) ** 2) ** (1 / 3))

    if not model.slow:
        # The squares of a normal series have twice the square of its autocovariances.
        return MonteCarlo(minimum(2 * model.process.autocovariances(_LAGS)[None] ** 2))
    # Centring each series on its own mean would bias all lags alike, and the weights would magnify that.
    return summary_of(minimum, lagged_products(series**2 - np.mean(series**2), _LAGS) / (n - lags))


def length_checks(study: Study, model: PaperModel, series: Array) -> list[PaperNumber]:
    """One row of Table 1."""
    n, rows = series.shape[1], study.measure(partial(_lengths, model), series)
    mean, spread, at_chosen, best, at_best = model.table[n].split()
    name, mean_error = f"{model.name}, {n:,} values", float(spread) / math.sqrt(PAPER_RUNS)
    unstated = (
        "The paper does not say how it rounds, or how its Hilbert transform treats frequency zero. Its mean "
        "lengths come out if they are rounded up and that frequency is doubled, over 256 lags. We round to "
        "the nearest, and take the usual transform of lags 0 to 100."
    )
    averaged = (
        "The oscillator's autocovariances still swing at lag 100, where the sums are cut, so the best length "
        "depends heavily on how they are centred. Ours are about the mean of all the series."
        if model.slow
        else "Our best length is from the exact autocovariances; the paper's is from averaged estimates."
    )
    return [
        PaperNumber(f"{name}: mean chosen length", mean, mean_of(rows[:, 0]), mean_error, unstated),
        simulated(
            f"{name}: its standard deviation", spread, summary_of(np.std, rows[:, 0]), PAPER_RUNS, unstated
        ),
        simulated(f"{name}: best length", best, _best_length(model, series), 10_000, averaged),
        simulated(f"{name}: “MSE” at the chosen length", at_chosen, mean_of(rows[:, 1]), PAPER_RUNS),
        simulated(f"{name}: “MSE” at the paper's best length", at_best, mean_of(rows[:, 2]), PAPER_RUNS),
    ]


def chosen_lengths(study: Study) -> Reproduction:
    sizes = {model.name: model.sizes(study, tuple(model.table)) for model in MODELS}
    study.stages = sum(map(len, sizes.values()))
    checks, panels, gaps = [], {}, []
    for model in MODELS:
        ns = sizes[model.name]
        names = np.array([f"{n:,}" for n in ns])
        series = study.simulate(model.process, ns[-1])
        rows = [length_checks(study, model, series[:, :n]) for n in ns]
        checks += [check for row in rows for check in row]
        ours = np.array([[check.ours.value for check in row] for row in rows]).T
        printed = np.array([[check.paper for check in row] for row in rows]).T
        gaps += list(np.abs(ours[0] / printed[0] - 1))
        panels[model.name] = (
            Line("Ours", names, ours[0], error=ours[1], joined=False),
            Line("The paper", names, printed[0], PAPER, error=printed[1], joined=False),
        )
    plot = PlotSet(
        "Table 1. The chosen block length, ± one standard deviation",
        f"Our mean lengths are within {max(gaps):.1%} of the paper's.",
        "Length of the series",
        "Chosen block length",
        panels,
    )
    notes = [
        "The paper's “MSE” columns fall about as 1/n, which the error of its equation (6) does not. They "
        "match the mean bootstrap variance of the sample variance, so that is what stands beside them.",
    ]
    notes += study.pick([_SHORT_OSCILLATOR.format(1000)], [])
    return Reproduction(tuple(checks), (plot,), f"{study.runs:,} series of each process", tuple(notes))


def _limits(model: PaperModel, x: Array, seed: np.random.SeedSequence) -> list[tuple[float, float]]:
    run = partial(
        tb.bootstrap, x, tb.Variance(), scheme=tb.NonOverlapping(model.length(x)), n_resamples=_RESAMPLES
    )
    return [(r.low, r.high) for r in (run(interval=name, rng=seed) for name in ("studentized", "basic"))]


def _excess(misses: Array, sign: int = 1) -> MonteCarlo:
    """The coverage error: the share of misses beyond the nominal 5%."""
    share = share_of(misses)
    return MonteCarlo(sign * (share.value - 0.05), share.error, share.runs)


def _coverage_checks(model: PaperModel, misses: dict[int, Array]) -> list[Check]:
    name, longest = model.name, max(misses)
    if model.slow:
        return [
            Claim(
                f"{name}: {kind} intervals cover too often",
                f"coverage above 95%, {longest:,} values",
                _excess(misses[longest][:, column], -1),
            )
            for column, kind in enumerate(("studentised", "plain"))
        ]
    gains = np.mean([rows[:, 1] - rows[:, 0] for rows in misses.values()], axis=0)
    paper_error = math.sqrt(0.05 * 0.95 / PAPER_RUNS)
    return [
        Claim(f"{name}: studentising improves the coverage", "mean gain", mean_of(gains)),
        PaperNumber(
            f"{name}: studentised coverage error, 1,500 values",
            "0.00",
            _excess(misses[1500][:, 0]),
            paper_error,
            "The paper says in words that the nominal coverage is reached here.",
        ),
        Claim(
            f"{name}: plain intervals still cover too seldom",
            f"coverage error, {longest:,} values",
            _excess(misses[longest][:, 1]),
        ),
    ]


def coverage_errors(study: Study) -> Reproduction:
    wanted = study.pick((250, 1500, 5000), (250, 500, 1500, 3000, 5000))
    sizes = {model.name: (250, 500) if model.slow and not study.full else wanted for model in MODELS}
    study.stages = sum(map(len, sizes.values()))
    checks, panels, shortest = [], {}, []
    for model in MODELS:
        ns = sizes[model.name]
        series = study.simulate(model.process, ns[-1])
        # As in the paper, the oscillator's variance is that of a great many simulated values.
        truth = np.mean(series**2) if model.slow else model.process.variance()
        limits = {n: study.measure(partial(_limits, model), series[:, :n]) for n in ns}
        misses = {n: 1.0 * ((truth < rows[..., 0]) | (rows[..., 1] < truth)) for n, rows in limits.items()}
        checks += _coverage_checks(model, misses)
        shortest.append(misses[ns[0]].mean(axis=0))
        lines = [Line("Nominal", np.array([0, ns[-1]]), np.zeros(2), TRUTH)]
        for column, kind in enumerate(("Studentised", "Plain")):
            points = [_excess(rows[:, column]) for rows in misses.values()]
            values, errors = np.array([(point.value, point.error) for point in points]).T
            lines.append(Line(kind, np.array(ns), values, column, error=errors))
        panels[model.name] = tuple(lines)
    studentised, plain = 1 - np.mean(shortest[:2], axis=0)
    plot = PlotSet(
        "Figure 1. Coverage error of 95% intervals for the variance, ± one standard error",
        f"Above zero an interval misses too often. On the two autoregressions, with {wanted[0]} values, "
        f"plain intervals cover {plain:.0%} of the time and studentised ones {studentised:.0%}.",
        "Length of the series",
        "Coverage error",
        panels,
    )
    notes = [
        "The paper prints no numbers for this figure, so its statements are checked. It does not name its "
        "plain interval; ours is the basic one, on non-overlapping blocks."
    ]
    notes += study.pick([_SHORT_OSCILLATOR.format(500)], [])
    size = f"{study.runs:,} series of each process, {_RESAMPLES} resamples each"
    return Reproduction(tuple(checks), (plot,), size, tuple(notes))
