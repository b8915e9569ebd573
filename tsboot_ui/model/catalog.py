"""Every statistic, scheme, interval and selector, with its plain label and help text.

The keys go into saved analyses, page addresses and the command line, so they never change.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_core import InputError, Series
from tsboot_core.limits import MAX_CATEGORIES, MAX_RESAMPLES, MAX_VALUES
from tsboot_ui.model.cache import cached
from tsboot_ui.model.entries import Entry, NumberField, lookup
from tsboot_ui.model.statistic_entries import STATISTICS as STATISTICS
from tsboot_ui.model.statistic_entries import WINDOW as WINDOW


def _chosen(
    name: str, label: str, low: int, high: int, help: str = "Left empty, it is chosen."
) -> NumberField:
    """A whole number that the core chooses unless it is given."""
    return NumberField(name, label, None, low, high, 1, help)


_LENGTH_HELP = (
    "How many values in a row stay together. Too short breaks the dependence; too long leaves few blocks."
)
LENGTH = _chosen("length", "Block length", 1, MAX_VALUES, _LENGTH_HELP)
LEVEL = NumberField(
    "confidence_level",
    "Confidence level",
    0.95,
    0.5,
    0.9999,
    0.01,
    "How often intervals made this way should contain the true value.",
)
RESAMPLES = NumberField(
    "n_resamples",
    "Resamples",
    2000,
    10,
    MAX_RESAMPLES,
    500,
    "More resamples steady the limits. They do not make the interval narrower.",
)
SEED = NumberField(
    "seed", "Seed", 0, 0, 2**32 - 1, 1, "The same data, settings and seed give the same numbers."
)

_BLOCKS = _chosen(
    "n_blocks", "Blocks in a resample", 1, MAX_VALUES, "Left empty, enough to match the series' length."
)
_ORDER = _chosen("order", "Order", 0, 200, "How many past values the model uses. Left empty, it is chosen.")
_LOW_ORDER = replace(_ORDER, low=1, high=10)
_ARMA_ORDERS = _chosen("p", "Autoregressive order, p", 0, 10), _chosen("q", "Moving-average order, q", 0, 10)
_CUTOFF = NumberField(
    "cutoff", "Pruning cut-off", None, 0.0, 1000.0, 0.5, "Higher keeps fewer pasts. Left empty, it is chosen."
)

SCHEMES = {
    "auto": Entry("Chosen for you", "Picks the method and its settings from your data. Start here."),
    "moving": Entry(
        "Moving blocks",
        "The classic: stretches that may start anywhere. Assumes no model.",
        "Moving",
        (_BLOCKS,),
    ),
    "circular": Entry(
        "Circular blocks",
        "Moving blocks that wrap round, so that the ends count as much as the middle.",
        "Circular",
        (_BLOCKS,),
    ),
    "nonoverlapping": Entry(
        "Non-overlapping blocks",
        "Fixed pieces of the series: the easiest to explain, a little noisier.",
        "NonOverlapping",
        (_BLOCKS,),
    ),
    "stationary": Entry(
        "Stationary bootstrap",
        "Blocks of random length: forgiving when you are unsure of the length.",
        "Stationary",
        (_BLOCKS,),
    ),
    "tapered": Entry(
        "Tapered blocks",
        "Blocks that fade at their ends: less bias for means and other smooth statistics.",
        "Tapered",
    ),
    "correlated_weights": Entry(
        "Correlated weights",
        "Smooth random weights with no joins: for smooth statistics of a long series.",
        "CorrelatedWeights",
    ),
    "dependent_wild": Entry(
        "Dependent wild",
        "Leaves each value in its place: for a series with gaps, or a spread that changes.",
        "DependentWild",
    ),
    "matched_blocks": Entry(
        "Matched blocks",
        "Each block carries on from a value like the last one, so the joins break less.",
        "MatchedBlocks",
        (_BLOCKS,),
    ),
    "subsampling": Entry(
        "Subsampling",
        "The statistic on every short stretch: assumes least, and needs a long series.",
        "Subsampling",
    ),
    "jackknife": Entry(
        "Block jackknife",
        "Leaves out each block in turn: a standard error with no randomness.",
        "BlockJackknife",
    ),
    "ar_sieve": Entry(
        "Autoregressive sieve",
        "New series from a fitted autoregression: the most accurate for linear data.",
        "ARSieve",
        (_ORDER,),
    ),
    "post_blackened": Entry(
        "Post-blackened blocks",
        "An autoregression with its residuals in blocks: for nearly linear data.",
        "PostBlackened",
    ),
    "arma_residual": Entry(
        "ARMA model",
        "New series from a fitted ARMA model: when you trust that model.",
        "ARMAResidual",
        _ARMA_ORDERS,
    ),
    "nonlinear_ar": Entry(
        "Nonlinear autoregression",
        "One rule for high values and another for low: for short, nonlinear memory.",
        "NonlinearAR",
        (_LOW_ORDER,),
    ),
    "markov_local": Entry(
        "Markov local",
        "Each next value is one that followed a similar past: for short memory of any shape.",
        "MarkovLocal",
        (_LOW_ORDER,),
    ),
    "var_sieve": Entry(
        "Vector autoregressive sieve",
        "The sieve for several columns, each of which may follow the past of the others.",
        "VARSieve",
        (_ORDER,),
    ),
    "frequency_domain": Entry(
        "Frequency domain",
        "Resamples the strength of each cycle: for the spectrum and the autocorrelations.",
        "FrequencyDomain",
    ),
    "gaussian_process": Entry(
        "Gaussian process",
        "Normal series with your data's autocovariances: for bell-shaped data.",
        "GaussianProcess",
    ),
    "vlmc_sieve": Entry(
        "Markov chain sieve",
        "New sequences from a variable-length Markov chain: made for categories.",
        "VLMCSieve",
        (_CUTOFF,),
    ),
    "iid": Entry(
        "Ignoring dependence",
        "Single values drawn independently: right only when their order means nothing.",
        "IID",
    ),
}

INTERVALS = {
    "symmetric_t": Entry(
        "Symmetric bootstrap-t", "Scales each resample by its own error. Usually holds its level best."
    ),
    "studentized": Entry(
        "Bootstrap-t", "Scales each resample by its own error, with each tail set separately."
    ),
    "bca": Entry("BCa", "Percentiles corrected for bias and skew."),
    "percentile": Entry("Percentile", "The middle of the resampled values. Simple, and often too narrow."),
    "basic": Entry("Basic (hybrid)", "The resampled errors, reflected about the estimate."),
    "normal": Entry("Normal", "The estimate, give or take a multiple of its standard error."),
    "log_normal": Entry(
        "Log-normal", "The normal interval on a log scale, for a quantity that must be positive."
    ),
    "calibrated": Entry(
        "Calibrated (double bootstrap)", "Resamples the resamples to correct the level. Slow."
    ),
}

SELECTORS = {
    "buhlmann_kunsch": Entry("Bühlmann–Künsch", "Refines a first guess from the spectrum in a few rounds."),
    "politis_white": Entry("Politis–White", "Finds the lag where the correlations fade into noise."),
    "envelope": Entry("Envelope", "Fits the decay of the autocorrelations; made for series that oscillate."),
    "hall_horowitz_jing": Entry(
        "Hall–Horowitz–Jing", "Tries lengths on shorter stretches and scales up the best."
    ),
    "nppi": Entry(
        "Nonparametric plug-in", "Measures the bias and the noise of short blocks, and balances them."
    ),
    "politis": Entry("Politis", "Balances the bias and the variance of the block jackknife."),
    "cube_root": Entry("Cube root of n", "A rule of thumb that looks only at the number of values."),
}


def make_statistic(key: str, options: Mapping[str, Any] | None = None) -> Any:
    """The core's statistic, with the catalog's defaults for the options not given."""
    entry = lookup(STATISTICS, key, "statistic")
    if key == "proportion" and not (options or {}).get("pattern"):
        raise InputError("A proportion needs a pattern. Name the category, or run of categories, to count.")
    defaults = {parameter.name: parameter.default for parameter in entry.parameters}
    return getattr(tb, entry.class_name)(**{**defaults, **(options or {})})


def make_scheme(key: str, length: int | str | None = None, options: Mapping[str, Any] | None = None) -> Any:
    """The core's scheme, or None to let it choose. A length with ``"auto"`` means circular blocks."""
    if key == "auto":
        return None if length is None else make_scheme("circular", length)
    entry = lookup(SCHEMES, key, "scheme")
    lengths = [length] if entry.takes_length else []
    return getattr(tb, entry.class_name)(*lengths, **(options or {}))


def key_of(thing: object) -> str:
    """The key of one of the core's statistics or schemes; "auto" for None."""
    name = "" if thing is None else type(thing).__name__
    return next((key for key, entry in (SCHEMES | STATISTICS).items() if entry.class_name == name), "auto")


def statistics_for(series: Series) -> list[str]:
    if series.is_categorical:
        return ["proportion"]
    columns = 1 if series.second is None else 2
    return [key for key in STATISTICS if key != "proportion" and make_statistic(key).n_columns <= columns]


def refusal(key: str, statistic: Any, series: Series | None = None) -> str | None:
    """Why a scheme does not go with one of the core's statistics; by default, on continuous values."""
    if (
        key == "vlmc_sieve"
        and key_of(statistic) != "proportion"
        and not (series and cached(_is_coded, series))
    ):
        return "A Markov chain needs categories, or numbers with few different values."
    return None if key == "auto" else make_scheme(key).refusal(statistic)


def _is_coded(series: Series) -> bool:
    return len(np.unique(series.values)) <= min(MAX_CATEGORIES, len(series) // 4)


def schemes_for(statistic: Any, series: Series | None = None) -> list[str]:
    return [key for key in SCHEMES if refusal(key, statistic, series) is None]


def selectors_for(key: str) -> list[str]:
    """Most selectors are derived for plain blocks, and do not suit the schemes that weight smoothly."""
    return ["buhlmann_kunsch", "cube_root"] if key in ("tapered", "correlated_weights") else list(SELECTORS)


def intervals_for(scheme: Any) -> list[str]:
    """The intervals that one of the core's schemes allows; for None, those of circular blocks."""
    allowed = (make_scheme("circular") if scheme is None else scheme).intervals
    return [key for key in INTERVALS if key in allowed]
