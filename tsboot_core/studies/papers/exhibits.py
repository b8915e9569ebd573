"""The papers, and the tables and figures of each that are recomputed. The keys never change."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from tsboot_core.studies.papers import (
    buhlmann_chain,
    buhlmann_kunsch,
    buhlmann_local,
    buhlmann_sieve,
    peifer,
    peifer_selectors,
    politis_band,
    politis_mean,
)
from tsboot_core.studies.papers.study import Reproduction, Study


@dataclass(frozen=True)
class Paper:
    name: str
    reference: str
    left_out: str = ""


PAPERS = {
    "politis": Paper(
        "Politis (1991)",
        "Applications of resampling schemes for stationary time series. Technical Report 91-13, "
        "Purdue University.",
    ),
    "peifer": Paper(
        "Peifer and others (2005)",
        "On studentising and blocklength selection for the bootstrap on time series.",
        "Figures 2 and 3 need the tremor recordings, which we lack. Compare runs the same analysis on "
        "simulated ones.",
    ),
    "kunsch": Paper(
        "Bühlmann and Künsch (1994)",
        "Block length selection in the bootstrap for time series. Research Report 72, ETH Zürich.",
    ),
    "buhlmann": Paper(
        "Bühlmann (2002)",
        "Bootstraps for time series.",
        "Figures 2 to 4 need the Arosa ozone series up to 1997, which we lack. Trend runs the same analysis "
        "on any series. Figure 1 is an illustration.",
    ),
}


@dataclass(frozen=True)
class Exhibit:
    """Tables and figures that come from one computation. ``place`` is where the paper has them."""

    key: str
    place: str
    topic: str
    question: str
    compute: Callable[[Study], Reproduction]
    quick_runs: int = 0
    full_runs: int = 0

    @property
    def paper(self) -> str:
        return self.key.partition("-")[0]

    @property
    def title(self) -> str:
        return f"{self.place}: {self.topic}"

    @property
    def simulated(self) -> bool:
        return self.full_runs > 0


def _variance_table(place: str, statistic: str, n: int) -> Exhibit:
    return Exhibit(
        f"kunsch-{statistic}-{n}",
        f"{place} table",
        f"the {statistic} of {n} values",
        "With a length chosen from the data, how well do blocks and correlated weights find the "
        f"variance of a {statistic}?",
        partial(buhlmann_kunsch.variance_table, statistic, n),
        40 if n == 480 else 100,
        200,
    )


_EXHIBITS = (
    Exhibit(
        "politis-lynx",
        "Figures 2–5 and 8",
        "the lynx series",
        "How uncertain is the mean number of lynx trapped in a year?",
        politis_mean.lynx_variance,
    ),
    Exhibit(
        "politis-moving-average",
        "Figure 1",
        "a moving average",
        "Do blocks recover the variance that resampling single values misses?",
        politis_mean.moving_average,
        500,
        5000,
    ),
    Exhibit(
        "politis-histograms",
        "Figures 6 and 7",
        "resampled lynx means",
        "What interval do moving blocks give for the lynx mean?",
        politis_mean.lynx_histograms,
        100,
        1000,
    ),
    Exhibit(
        "politis-band",
        "Figures 9–14",
        "the autocorrelation band",
        "Does one band hold ten autocorrelations at once?",
        politis_band.autocorrelation_band,
        200,
        2000,
    ),
    Exhibit(
        "peifer-coverage",
        "Figure 1",
        "studentising",
        "Does studentising bring an interval for the variance closer to its nominal coverage?",
        peifer.coverage_errors,
        100,
        1000,
    ),
    Exhibit(
        "peifer-lengths",
        "Table 1",
        "the envelope selector",
        "Which block length does the decay of the autocorrelations suggest, and is it the best one?",
        peifer.chosen_lengths,
        60,
        1000,
    ),
    Exhibit(
        "peifer-selectors",
        "Table 2",
        "three selectors",
        "Which lengths do three selectors choose for a short, skewed moving average?",
        peifer_selectors.selectors_compared,
        300,
        1000,
    ),
    _variance_table("First", "mean", 480),
    _variance_table("Second", "mean", 120),
    _variance_table("Third", "median", 480),
    _variance_table("Fourth", "median", 120),
    Exhibit(
        "buhlmann-linear",
        "Figure 5",
        "a linear series",
        "For the median of a linear series, model (4.3), does the AR sieve beat blocks?",
        buhlmann_sieve.linear_median,
        100,
        200,
    ),
    Exhibit(
        "buhlmann-nonlinear",
        "Figure 6",
        "a nonlinear series",
        "For the median of a nonlinear series, model (4.4), do blocks beat the AR sieve?",
        buhlmann_sieve.nonlinear_median,
        100,
        200,
    ),
    Exhibit(
        "buhlmann-subsampling",
        "Figure 7",
        "subsampling",
        "For the lag-1 autocorrelation, how does subsampling compare with the bootstraps?",
        buhlmann_sieve.subsampling,
        100,
        200,
    ),
    Exhibit(
        "buhlmann-binary",
        "Figure 8",
        "a binary series",
        "For the share of ones in a binary series, does the Markov chain sieve beat blocks?",
        buhlmann_chain.binary_mean,
        60,
        200,
    ),
    Exhibit(
        "buhlmann-pattern",
        "Figure 9",
        "five ones in a row",
        "For the fitted chance of five ones in a row, does the Markov chain sieve beat blocks?",
        buhlmann_chain.binary_pattern,
        12,
        50,
    ),
    Exhibit(
        "buhlmann-calibration",
        "Table 1 and Figure 10",
        "calibration",
        "Does the double bootstrap repair the coverage on a short binary series?",
        buhlmann_chain.calibration,
        10,
        100,
    ),
    Exhibit(
        "buhlmann-local",
        "Figure 11",
        "the local bootstrap",
        "For a kernel estimate of the next value's mean, do blocks beat the local bootstrap?",
        buhlmann_local.local_bootstrap,
        60,
        200,
    ),
)
EXHIBITS = {exhibit.key: exhibit for exhibit in _EXHIBITS}
