"""Bühlmann (2002), Figure 11: the local bootstrap against blocks, for a kernel estimate of the next value."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core.studies.papers.checks import Check, MonteCarlo, more_accurate, simulated, summary_of
from tsboot_core.studies.papers.contests import PAPER_RUNS, variance_boxes
from tsboot_core.studies.papers.plots import Group
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Array

_N, _BANDWIDTH, _RESAMPLES = 512, 0.25, 500
_LOCAL = {f"Local, {pilot}": {"method": "local", "pilot_bandwidth": pilot} for pilot in (0.25, 0.5)}
_BLOCKS = {
    f"Blocks of {length}": {"method": "blocks", "scheme": tb.Moving(length)} for length in (1, 3, 5, 8)
}
_METHODS: dict[str, dict[str, Any]] = {**_LOCAL, **_BLOCKS}

# The process, the point x, the paper's best blocks, and the per cent of MSE that they save.
_MODELS = {
    "M1": (tb.processes.CoinBilinear(), 1.60, "Blocks of 5", "40"),
    "M2": (tb.processes.Bilinear(), 0.76, "Blocks of 1", "9"),
}


def _kernel_estimates(point: float, series: Array) -> Array:
    weights = np.exp(-0.5 * ((point - series[:, :-1]) / _BANDWIDTH) ** 2)
    return np.sum(weights * series[:, 1:], axis=1) / weights.sum(axis=1)


def _variances(point: float, x: Array, seed: np.random.SeedSequence) -> list[float]:
    band = partial(tb.lag_band, x, 1, bandwidth=_BANDWIDTH, points=[point], n_resamples=_RESAMPLES, rng=seed)
    return [band(**method).standard_error[0] ** 2 for method in _METHODS.values()]


def _saving(winner: Array, loser: Array) -> MonteCarlo:
    return summary_of(
        lambda rows: 100 * (1 - rows[:, 0].mean() / rows[:, 1].mean()), np.column_stack([winner, loser])
    )


def local_bootstrap(study: Study) -> Reproduction:
    study.stages = len(_MODELS)
    checks: list[Check] = []
    plots, errors = [], {}
    for model, (process, point, best, printed) in _MODELS.items():
        truth = study.sampling_distribution(process, _N, partial(_kernel_estimates, point)).var()
        ratios = study.measure(partial(_variances, point), study.simulate(process, _N)).T / truth
        errors = dict(zip(_METHODS, (ratios - 1) ** 2, strict=True))
        saving = _saving(errors[best], errors["Local, 0.5"])
        checks.append(
            simulated(f"{model}: MSE of “{best}” below that of “Local, 0.5”, %", printed, saving, PAPER_RUNS)
        )
        checks.append(
            more_accurate(
                f"{model}: “Local, 0.5” beats “Local, 0.25”", errors["Local, 0.5"], errors["Local, 0.25"]
            )
        )
        groups = [
            Group(name, values, "moving" if name in _BLOCKS else 0)
            for name, values in zip(_METHODS, ratios, strict=True)
        ]
        plots.append(variance_boxes(f"Figure 11. Model {model}, at x = {point:.2f}", groups))
    checks.append(
        more_accurate("M2: “Local, 0.5” beats “Blocks of 8”", errors["Local, 0.5"], errors["Blocks of 8"])
    )
    notes = (
        "M1 is the bilinear model (6.1) with noise of ±1, and M2 has uniform noise. The number after "
        "“Local” is the pilot bandwidth.",
        "The paper does not give its number of runs here. We take it to be 100, as elsewhere.",
    )
    size = f"{study.runs:,} series of {_N} values from each model, {_RESAMPLES} resamples each"
    return Reproduction(tuple(checks), tuple(plots), size, notes)
