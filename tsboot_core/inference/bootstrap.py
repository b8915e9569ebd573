"""The one function behind every interval."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from tsboot_core.batches import seed_sequence
from tsboot_core.data.checks import checked_level, checked_resamples, one_of
from tsboot_core.dependence.stationarity import stationarity_warning
from tsboot_core.errors import InputError
from tsboot_core.inference.calibration import calibrate
from tsboot_core.inference.default import default_bootstrap
from tsboot_core.inference.intervals import INTERVALS, LIMITS, Replicates, basic
from tsboot_core.inference.result import BootstrapResult, result_of
from tsboot_core.schemes import ARSieve, BlockJackknife, Circular, Scheme, Subsampling, VLMCSieve
from tsboot_core.schemes.base import STUDENTISED_INTERVALS, Resampler, checked_scheme
from tsboot_core.statistics import Proportion, Sample, StatisticLike, sample_of
from tsboot_core.types import Progress, Seed

_FEWEST_IN_A_TAIL = 5

_SELECTOR_NAMES = {
    "envelope": "the decay of the autocorrelations (Peifer and others 2005)",
    "buhlmann_kunsch": "the plug-in rule of Bühlmann and Künsch (1994)",
    "politis_white": "the rule of Politis and White (2004)",
    "hall_horowitz_jing": "the subsample rule of Hall, Horowitz and Jing (1995)",
    "politis": "the equation of Politis (1991)",
    "cube_root": "the cube root of the series' length",
}

_WHY_NOT = {
    "calibrated": "it resamples each resample from a refitted model, which only the two sieves do",
    "bca": "its acceleration comes from the sums over plain blocks",
    "studentized": "its resamples have no standard error of their own",
    "symmetric_t": "its resamples have no standard error of their own",
}


def bootstrap(
    x: Any,
    statistic: StatisticLike = None,
    *,
    scheme: Scheme | None = None,
    interval: str | None = None,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> BootstrapResult:
    """A confidence interval for a statistic of a stationary series.

    ``x`` is an array, a list, a pandas object or what ``read_series`` returned. ``statistic`` is a built-in
    one or any function of an array: by default the mean, or for categories the share of the commonest.
    With neither ``scheme`` nor ``interval``, both are chosen for coverage, and ``result.explanation`` says
    how. ``progress`` is called with the share of the work done. ``executor`` spreads the double bootstrap
    of a "calibrated" interval over processes or machines, with the same result.

    >>> x = np.sin(np.arange(200.0))
    >>> result = bootstrap(x, scheme=Circular(20), interval="basic", rng=0)
    >>> result.low < result.estimate < result.high
    True
    """
    level, n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
    if interval is not None:
        one_of(interval, "interval", INTERVALS)
    sample, seed = sample_of(x, statistic), seed_sequence(rng)
    if scheme is None and interval is None:
        result = default_bootstrap(sample, level, n_resamples, seed, progress)
    else:
        scheme = _scheme_for(interval, sample) if scheme is None else checked_scheme(scheme)
        interval = _checked_pairing(scheme, interval)
        result = _as_asked(sample, scheme, interval, level, n_resamples, seed, progress, executor)
    return replace(result, warnings=(*series_warnings(sample), *result.warnings, *_result_warnings(result)))


def _scheme_for(interval: str | None, sample: Sample) -> Scheme:
    if interval != "calibrated":
        return Circular()
    return (
        VLMCSieve() if sample.series.is_categorical or isinstance(sample.statistic, Proportion) else ARSieve()
    )


def _checked_pairing(scheme: Scheme, interval: str | None) -> str:
    if interval is None:
        return scheme.intervals[0]
    if interval not in scheme.intervals:
        reason = _WHY_NOT.get(interval, "the scheme gives only a standard error")
        raise InputError(
            f"The {interval!r} interval does not go with {type(scheme).__name__}: {reason}. "
            f"Choose another scheme, or one of: {', '.join(scheme.intervals)}."
        )
    return interval


def _as_asked(
    sample: Sample,
    scheme: Scheme,
    interval: str,
    level: float,
    n_resamples: int,
    seed: np.random.SeedSequence,
    progress: Progress | None,
    executor: Executor | None,
) -> BootstrapResult:
    resampler = scheme.fit(sample)
    if interval == "calibrated":
        replicates = Replicates(resampler, resampler.draw(seed, n_resamples))
        calibration = calibrate(scheme, replicates, level, seed, progress, executor)
        explanation = (
            f"{_explain(resampler)} The double bootstrap found that a nominal "
            f"{calibration.level:.1%} interval is needed to cover {100 * level:g}% of the time."
        )
        return result_of(
            replicates, basic(replicates, calibration.level), level, interval, explanation, calibration
        )
    draws = resampler.draw(seed, n_resamples, studentise=interval in STUDENTISED_INTERVALS, progress=progress)
    replicates = Replicates(resampler, draws)
    return result_of(replicates, LIMITS[interval](replicates, level), level, interval, _explain(resampler))


def _explain(resampler: Resampler) -> str:
    sentence = f"The series was resampled with {resampler.scheme.describe()}."
    if resampler.selection:
        sentence += f" The length comes from {_SELECTOR_NAMES[resampler.selection.selector]}."
    return sentence


def series_warnings(sample: Sample) -> list[str]:
    if sample.values.dtype.kind != "f":
        return []
    warning = stationarity_warning(sample.values.T, sample.series.time, sample.series.positions)
    return [warning] if warning else []


def tail_warnings(count: int, level: float) -> list[str]:
    in_a_tail = count * (1 - level) / 2
    if in_a_tail >= _FEWEST_IN_A_TAIL - 1e-9:
        return []
    return [
        f"With {count:,} resamples the tails beyond a {100 * level:g}% interval are "
        f"{'empty' if in_a_tail < 1 else 'nearly empty'}, so its limits are unsteady. "
        f"Use at least {round(2 * _FEWEST_IN_A_TAIL / (1 - level)):,} resamples, or a lower level."
    ]


def _result_warnings(result: BootstrapResult) -> list[str]:
    by_formula = result.interval in ("normal", "log_normal") and len(result.replicates) >= 30
    warnings = [] if by_formula else tail_warnings(len(result.replicates), result.confidence_level)
    if warnings and isinstance(result.scheme, Subsampling | BlockJackknife):
        warnings = [
            f"The series has only {len(result.replicates):,} stretches of this length, so the limits rest on "
            "very few. Use a longer series, or a scheme that draws."
        ]
    if result.low == result.high:
        warnings.append(
            "The interval has no width, since nearly all resamples give the same value. That comes of "
            "tied or repeating values, not of certainty. Try another statistic or block length."
        )
    return warnings
