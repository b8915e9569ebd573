"""Politis (1991), Figures 9 to 14: a band for all the autocorrelations at once."""

from __future__ import annotations

from functools import partial

import numpy as np

import tsboot_core as tb
from tsboot_core.processes import Process
from tsboot_core.studies.papers.checks import Claim, PaperNumber, share_of, summary_of
from tsboot_core.studies.papers.plots import TRUTH, Curves, Histogram, Line, Plot
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Array

_LAGS, _N, _RESAMPLES = 10, 200, 500
_PAPERS_BLOCKS = tb.Moving(15, n_blocks=20)


def _band(x: Array, scheme: tb.Scheme, kind: str, seed: np.random.SeedSequence) -> tb.ACFBand:
    return tb.acf_band(x, _LAGS, scheme=scheme, kind=kind, n_resamples=_RESAMPLES, rng=seed)


def _hits(
    truth: Array, scheme: tb.Scheme, kinds: tuple[str, ...], x: Array, seed: np.random.SeedSequence
) -> list[float]:
    """Whether each kind of band covers; then the largest error, and the bootstrap's 95% point for it."""
    bands = [_band(x, scheme, kind, seed) for kind in kinds]
    largest = np.sqrt(len(x)) * np.abs(np.arctanh(bands[0].estimate) - np.arctanh(truth)).max()
    hits = [float(np.all((band.low <= truth) & (truth <= band.high))) for band in bands]
    return [*hits, largest, np.quantile(bands[0].max_modulus, 0.95)]


def _measure(study: Study, process: Process, n: int, scheme: tb.Scheme, *kinds: str) -> Array:
    truth = process.autocorrelations(_LAGS)[1:]
    return study.measure(partial(_hits, truth, scheme, kinds), study.simulate(process, n)).T


def autocorrelation_band(study: Study) -> Reproduction:
    process, persistent = tb.processes.SignedSquareARMA(), tb.processes.AR1(0.8)
    study.stages = 3
    equal, symmetric, largest, points = _measure(
        study, process, _N, _PAPERS_BLOCKS, "equal_tailed", "symmetric"
    )
    short = _measure(study, persistent, _N, tb.Moving(15), "equal_tailed")[0]
    long = _measure(study, persistent, 1000, tb.Moving(20), "equal_tailed")[0]
    surplus = summary_of(
        lambda rows: rows[:, 0].mean() - np.quantile(rows[:, 1], 0.95), np.column_stack([points, largest])
    )
    checks = (
        PaperNumber("Coverage of the equal-tailed band", "0.95", share_of(equal)),
        PaperNumber("Coverage of the symmetric band", "0.95", share_of(symmetric)),
        Claim(
            "The bootstrap's largest error has a longer tail than the real one",
            "gap between the 95% points",
            surplus,
            "The paper saw this with one bootstrap and 100 series, and thought that it might be chance.",
        ),
        PaperNumber("Coverage for an AR(1) with φ = 0.8, 200 values", None, share_of(short)),
        PaperNumber("Coverage for an AR(1) with φ = 0.8, 1,000 values", None, share_of(long)),
    )
    plots = _plots(study, process, largest)
    notes = (
        "The paper's series is not published, so the figures show a new one from the same model. The true "
        "autocorrelations are exact; the paper estimates them from 20,000 values.",
        "The paper does not measure the coverage: its 0.95 is the nominal level.",
        "Each of our resamples removes its own mean, where the paper takes the mean as known. That carries "
        "the estimates' downward bias into the bootstrap, which helps on a persistent series.",
    )
    return Reproduction(checks, plots, f"{study.runs:,} series, {_RESAMPLES} resamples each", notes)


def _resample(band: tb.ACFBand, number: int) -> Curves:
    return Curves(
        "One resample",
        f"Its largest error, scaled as in the histogram, is {band.max_modulus[number]:.2f}.",
        "Lag",
        "Autocorrelation",
        (Line("Data", band.lags, band.estimate, TRUTH), Line("Resample", band.lags, band.replicates[number])),
    )


def _plots(study: Study, process: Process, largest: Array) -> tuple[Plot, ...]:
    x, truth = study.simulate(process, _N, 1)[0], process.autocorrelations(_LAGS)[1:]
    band = _band(x, _PAPERS_BLOCKS, "equal_tailed", study.seed())
    inside = int(np.sum((band.low <= truth) & (truth <= band.high)))
    curves = np.array([band.estimate, band.low, band.high, truth])

    def lines(estimate: Array, low: Array, high: Array, true: Array) -> tuple[Line, ...]:
        return Line("Estimate and band", band.lags, estimate, low=low, high=high), Line(
            "Truth", band.lags, true, TRUTH
        )

    edges = np.linspace(0, np.ceil(max(largest.max(), band.max_modulus.max())), 25)
    error_title = "Largest error over the ten lags, scaled as in the paper"
    return (
        Curves(
            "Figure 12. The 95% band for the autocorrelations",
            f"The band holds the truth at {inside} of the {_LAGS} lags.",
            "Lag",
            "Autocorrelation",
            lines(*curves),
        ),
        Curves(
            "Figure 9. The series",
            f"Bursts reach {np.abs(x).max():.0f}, though half the values lie within "
            f"{np.median(np.abs(x)):.1f} of zero.",
            "Time",
            "Value",
            (Line("Series", np.arange(1, _N + 1), x),),
        ),
        Histogram(
            "Figure 10. The values are far from normal",
            f"Their kurtosis is {np.mean((x - x.mean()) ** 4) / x.var() ** 2:.1f}; a normal "
            "distribution has 3.",
            "Value",
            "Count",
            x,
            np.histogram_bin_edges(x, 25),
        ),
        Histogram(
            "Figure 13. The largest error, by the bootstrap",
            f"In 95% of this series' resamples it is below {np.quantile(band.max_modulus, 0.95):.1f}.",
            error_title,
            "Resamples",
            band.max_modulus,
            edges,
            resample=partial(_resample, band),
        ),
        Histogram(
            "Figure 14. The largest error, in truth",
            f"In 95% of {len(largest):,} independent series it is below {np.quantile(largest, 0.95):.1f}.",
            error_title,
            "Series",
            largest,
            edges,
            TRUTH,
        ),
        Curves(
            "Figure 11. The band on Fisher's z scale",
            f"On this scale the band is {np.mean(np.arctanh(band.high) - np.arctanh(band.low)):.2f} "
            "wide at every lag.",
            "Lag",
            "Fisher's z",
            lines(*np.arctanh(curves)),
        ),
    )
