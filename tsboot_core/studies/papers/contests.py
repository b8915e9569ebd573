"""Bootstraps that compete to estimate one sampling distribution, as in Bühlmann (2002)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import ndtr

import tsboot_core as tb
from tsboot_core.studies.papers.checks import PaperNumber, simulated, summary_of
from tsboot_core.studies.papers.plots import TRUTH, Boxes, Group, Line, PlotSet
from tsboot_core.studies.papers.study import Study
from tsboot_core.types import Array

PAPER_RUNS = 100
_PROBABILITIES = ndtr(np.linspace(-2, 2, 17))


@dataclass(frozen=True, eq=False)
class Contestant:
    """One scheme's runs, in units of the estimator's true standard deviation."""

    name: str
    scheme: tb.Scheme
    variances: Array
    lengths: Array
    quantiles: Array
    true_quantiles: Array

    @property
    def variance_errors(self) -> Array:
        return (self.variances - 1) ** 2

    @property
    def quantile_errors(self) -> Array:
        return np.mean((self.quantiles - self.true_quantiles) ** 2, axis=1)

    @property
    def style(self) -> str:
        return type(self.scheme).__name__

    def quartile_checks(self, *printed: str) -> list[PaperNumber]:
        def quartile(share: float, lengths: Array) -> float:
            return float(np.quantile(lengths, share))

        return [
            simulated(
                f"Chosen block length: {name}",
                number,
                summary_of(partial(quartile, q), self.lengths),
                PAPER_RUNS,
            )
            for name, q, number in zip(
                ("lower quartile", "median", "upper quartile"), (0.25, 0.5, 0.75), printed, strict=True
            )
        ]


def _attempt(
    statistic: tb.Statistic, scheme: tb.Scheme, n_resamples: int, x: Array, seed: np.random.SeedSequence
) -> list[float]:
    result = tb.bootstrap(x, statistic, scheme=scheme, interval="normal", n_resamples=n_resamples, rng=seed)
    quantiles = np.quantile(result.replicates - result.replicates.mean(), _PROBABILITIES)
    return [result.standard_error, getattr(result.scheme, "block_length", np.nan), *quantiles]


def contest(
    study: Study,
    series: Array,
    statistic: tb.Statistic,
    estimates: Array,
    schemes: dict[str, tb.Scheme],
    n_resamples: int = 500,
) -> list[Contestant]:
    """Every scheme on the same series. ``estimates``, from other series, stand for the true distribution."""
    spread, entries = estimates.std(), []
    truth = np.quantile(estimates - estimates.mean(), _PROBABILITIES) / spread
    for name, scheme in schemes.items():
        rows = study.measure(partial(_attempt, statistic, scheme, n_resamples), series)
        entries.append(
            Contestant(name, scheme, (rows[:, 0] / spread) ** 2, rows[:, 1], rows[:, 2:] / spread, truth)
        )
    return entries


def variance_boxes(title: str, groups: list[Group]) -> Boxes:
    errors = [np.mean((group.values - 1) ** 2) for group in groups]
    best = groups[int(np.argmin(errors))]
    return Boxes(
        title,
        f"The smallest mean squared error, {min(errors):.2g}, is that of “{best.name}”; the largest "
        f"is {max(errors):.2g}.",
        "",
        "Variance found ÷ true variance",
        tuple(groups),
        1.0,
    )


def entry_boxes(figure: int, entries: list[Contestant]) -> Boxes:
    groups = [Group(entry.name, entry.variances, entry.style) for entry in entries]
    return variance_boxes(f"Figure {figure}. The variance that each scheme finds", groups)


def quantile_panels(figure: int, entries: list[Contestant]) -> PlotSet:
    panels = {}
    for entry in entries:
        low, middle, high = np.quantile(entry.quantiles, [0.1, 0.5, 0.9], axis=0)
        truth = entry.true_quantiles
        panels[entry.name] = (
            Line(entry.name, truth, middle, entry.style, low=low, high=high, in_legend=False),
            Line("Truth", truth[[0, -1]], truth[[0, -1]], TRUTH),
        )
    best = min(entries, key=lambda entry: entry.quantile_errors.mean())
    return PlotSet(
        f"Figure {figure}. Bootstrap quantiles against the true ones",
        f"Each line is the median run, and each band holds 80% of the runs. “{best.name}” keeps "
        "closest to the truth.",
        "True quantile, in standard deviations",
        "Bootstrap quantile",
        panels,
    )
