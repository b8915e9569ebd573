"""Bühlmann (2002), Figures 5 to 7: the AR sieve against blocks and subsampling."""

from __future__ import annotations

import tsboot_core as tb
from tsboot_core.processes import Process
from tsboot_core.studies.papers.checks import Check, Claim, MonteCarlo, mean_of, more_accurate
from tsboot_core.studies.papers.contests import Contestant, contest, entry_boxes, quantile_panels
from tsboot_core.studies.papers.study import Reproduction, Study

_N = 512
_FOR_THE_MEDIAN = {
    "AR sieve": tb.ARSieve(),
    "Blocks of 8": tb.Moving(8),
    "Chosen blocks": tb.Moving("buhlmann_kunsch"),
}
_FOR_THE_CORRELATION = {
    "AR sieve": tb.ARSieve(),
    "Blocks of 8": tb.Moving(8),
    "Subsamples of 8": tb.Subsampling(8),
}


def _entries(
    study: Study, process: Process, statistic: tb.Statistic, schemes: dict[str, tb.Scheme]
) -> list[Contestant]:
    study.stages = len(schemes)
    estimates = study.sampling_distribution(process, _N, statistic.estimates)
    return contest(study, study.simulate(process, _N), statistic, estimates, schemes)


def _beats(winner: Contestant, loser: Contestant) -> Claim:
    return more_accurate(
        f"“{winner.name}” beats “{loser.name}”", winner.variance_errors, loser.variance_errors
    )


def _size(study: Study) -> str:
    return f"{study.runs:,} series of {_N} values, 500 resamples each"


def linear_median(study: Study) -> Reproduction:
    entries = sieve, fixed, chosen = _entries(study, tb.processes.ZigzagARMA(), tb.Median(), _FOR_THE_MEDIAN)
    checks: tuple[Check, ...] = (
        _beats(sieve, fixed),
        _beats(sieve, chosen),
        _beats(chosen, fixed),
        *chosen.quartile_checks("16", "22", "30"),
    )
    return Reproduction(checks, (entry_boxes(5, entries), quantile_panels(5, entries)), _size(study))


def nonlinear_median(study: Study) -> Reproduction:
    entries = sieve, fixed, chosen = _entries(
        study, tb.processes.ExponentialAR(), tb.Median(), _FOR_THE_MEDIAN
    )
    ratio = mean_of(sieve.variances)
    checks: tuple[Check, ...] = (
        _beats(fixed, sieve),
        _beats(chosen, sieve),
        _beats(chosen, fixed),
        Claim(
            "The sieve is biased",
            "distance of its mean ratio from 1",
            MonteCarlo(abs(ratio.value - 1), ratio.error),
        ),
        *chosen.quartile_checks("7", "11", "14"),
    )
    return Reproduction(checks, (entry_boxes(6, entries), quantile_panels(6, entries)), _size(study))


def subsampling(study: Study) -> Reproduction:
    entries = sieve, blocks, subsamples = _entries(
        study, tb.processes.ZigzagARMA(), tb.Autocorrelation(1), _FOR_THE_CORRELATION
    )
    note = "The paper draws the variances themselves; here each is divided by the true one."
    return Reproduction(
        (_beats(sieve, blocks), _beats(blocks, subsamples)), (entry_boxes(7, entries),), _size(study), (note,)
    )
