"""The one function behind every interval."""

from __future__ import annotations

from concurrent.futures import Executor
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from tsboot_core.batches import seed_sequence
from tsboot_core.cautions import Caution
from tsboot_core.data.checks import checked_level, checked_resamples, one_of
from tsboot_core.errors import InputError
from tsboot_core.inference.calibration import calibrate
from tsboot_core.inference.cautions import series_warnings, step_warnings, tail_warnings
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.intervals import INTERVALS, LIMITS, Replicates, basic
from tsboot_core.inference.result import BootstrapResult, result_of
from tsboot_core.schemes import ARSieve, BlockJackknife, Circular, Scheme, Subsampling, VLMCSieve
from tsboot_core.schemes.base import STUDENTISED_INTERVALS, Resampler, checked_scheme
from tsboot_core.statistics import Proportion, Sample, StatisticLike, sample_of
from tsboot_core.types import Progress, Seed

_SELECTOR_NAMES = {
    "envelope": "the decay of the autocorrelations (Peifer and others 2005)",
    "buhlmann_kunsch": "the plug-in rule of Bühlmann and Künsch (1994)",
    "politis_white": "the rule of Politis and White (2004)",
    "hall_horowitz_jing": "the subsample rule of Hall, Horowitz and Jing (1995)",
    "nppi": "the nonparametric plug-in rule of Lahiri, Furukawa and Lee (2007)",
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

    Parameters
    ----------
    x
        The values in time order: an array, a list, a pandas object or what ``read_series`` returned.
    statistic
        A built-in one, such as ``Median()``, or any function of an array. By default the mean, or for
        categories the share of the commonest.
    scheme
        How to resample, such as ``Circular(20)`` or ``ARSieve()``. By default ``Automatic()``, which chooses
        the scheme and the interval for their coverage, or circular blocks if an ``interval`` is named.
    interval
        How resamples become limits: "basic", "percentile", "normal", "log_normal", "studentized",
        "symmetric_t", "bca" or "calibrated". By default the first of ``scheme.intervals``.
    confidence_level
        How often such an interval should hold the truth.
    n_resamples
        How many resamples to draw. More make the limits depend less on the seed, and do not narrow them.
    rng
        A seed or a NumPy generator. The same seed gives the same result.
    progress
        Called now and then with the share of the work that is done.
    executor
        Spreads the double bootstrap of a "calibrated" interval over processes, with the same result.

    Returns
    -------
    BootstrapResult
        The ``estimate``, its limits ``low`` and ``high``, its ``standard_error``, an ``explanation`` of what
        ran, and ``warnings``, which are worth reading first.

    Raises
    ------
    InputError
        If the data or the settings cannot give an interval. It names the cause and a remedy.

    Notes
    -----
    Each resample keeps the dependence between neighbours, and gives the statistic T* and its standard error
    s*. For an estimate T with standard error s, the "symmetric_t" limits are T ± q s, where q is the
    ``confidence_level`` quantile of |T* − T| / s*. The "basic" ones are T less the two tail quantiles of
    T* − T. Some schemes centre T* on their own expectation in place of T.

    References
    ----------
    Künsch (1989); Politis and Romano (1991); Davison and Hinkley (1997); Bühlmann (2002).

    Examples
    --------
    >>> import tsboot_core as tb
    >>> lynx = tb.read_series(tb.sample_bytes("lynx"))
    >>> result = tb.bootstrap(lynx, tb.Median(), rng=0)
    >>> result.estimate, result.low < 771 < result.high
    (771.0, True)

    Choose the scheme and the interval yourself:

    >>> x = np.sin(np.arange(200.0))
    >>> result = bootstrap(x, scheme=Circular(20), interval="basic", rng=0)
    >>> result.low < result.estimate < result.high
    True
    """
    level, n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
    if interval is not None:
        one_of(interval, "interval", INTERVALS)
    sample, seed = sample_of(x, statistic), seed_sequence(rng)
    scheme = _scheme_for(interval, sample) if scheme is None else checked_scheme(scheme)
    if isinstance(scheme, Automatic):
        result = scheme.bootstrap(sample, interval, level, n_resamples, seed, progress)
    else:
        interval = _checked_pairing(scheme, interval)
        result = _as_asked(sample, scheme, interval, level, n_resamples, seed, progress, executor)
    warnings = (*series_warnings(sample), *result.warnings, *_result_warnings(result), *step_warnings(sample))
    return replace(result, warnings=warnings)


def _scheme_for(interval: str | None, sample: Sample) -> Scheme:
    if interval is None:
        return Automatic()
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
        # So that the result's scheme, whose settings are filled in, repeats this double bootstrap.
        asked, resampler.scheme = scheme._as_asked or scheme, copy(resampler.scheme)
        resampler.scheme._set(_as_asked=asked)
        calibration = calibrate(asked, replicates, level, seed, progress, executor)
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


def _result_warnings(result: BootstrapResult) -> list[Caution]:
    by_formula = result.interval in ("normal", "log_normal") and len(result.replicates) >= 30
    warnings = [] if by_formula else tail_warnings(len(result.replicates), result.confidence_level)
    if warnings and isinstance(result.scheme, Subsampling | BlockJackknife):
        text = (
            f"The series has only {len(result.replicates):,} stretches of this length, so the limits rest on "
            "very few. Use a longer series, or a scheme that draws."
        )
        warnings = [Caution(text, "few_blocks")]
    if result.low == result.high:
        text = (
            "The interval has no width, since nearly all resamples give the same value. That comes of "
            "tied or repeating values, not of certainty. Try another statistic or block length."
        )
        warnings.append(Caution(text, "no_width"))
    return warnings
