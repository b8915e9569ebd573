"""Intervals from the scheme and the kind of interval that were named."""

from __future__ import annotations

from copy import copy

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.at_length import expected_value, replicates_at_length
from tsboot_core.inference.calibration import calibrate
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.intervals import LIMITS, Replicates, each_number
from tsboot_core.inference.request import Request
from tsboot_core.schemes import Scheme
from tsboot_core.schemes.base import PLAIN_INTERVALS, STUDENTISED_INTERVALS, Resampler
from tsboot_core.schemes.runs import fit_to_runs
from tsboot_core.statistics import Sample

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


def as_asked(sample: Sample, scheme: Scheme, interval: str | None, request: Request) -> list[Finding]:
    """A finding for each number of the statistic."""
    if interval not in (None, *scheme.intervals):
        reason = _WHY_NOT.get(str(interval), "the scheme gives only a standard error")
        raise InputError(
            f"The {interval!r} interval does not go with {type(scheme).__name__}: {reason}. "
            f"Choose another scheme, or one of: {', '.join(scheme.intervals)}."
        )
    if interval == "calibrated":
        return [_alike(part, scheme, interval, request)[0] for part in sample.parts()]
    if len(groups := sample.groups()) > 1:
        scheme = scheme.fit(sample).scheme  # so that all are resampled with the same settings
    return [finding for group in groups for finding in _alike(group, scheme, interval, request)]


def _alike(sample: Sample, scheme: Scheme, interval: str | None, request: Request) -> list[Finding]:
    resampler = fit_to_runs(scheme, sample)
    explanation = _explain(resampler)
    if sample.statistic.depends_on_length:
        each = replicates_at_length(resampler, request)
        return [_at_length(one, interval, request, explanation) for one in each]
    if interval == "calibrated":
        return [_calibrated(scheme, resampler, request)]
    interval = interval or scheme.intervals[0]
    studentise = interval in STUDENTISED_INTERVALS
    draws = resampler.draw(
        request.seed, request.n_resamples, studentise=studentise, progress=request.progress
    )
    return [
        one.finding(LIMITS[interval](one, request), request, interval, explanation)
        for one in each_number(resampler, draws)
    ]


def _at_length(replicates: Replicates, interval: str | None, request: Request, explanation: str) -> Finding:
    if interval in PLAIN_INTERVALS and interval != "basic":
        return replicates.finding(LIMITS[interval](replicates, request), request, interval, explanation)
    if interval not in (None, "basic"):
        text = (
            f"The {interval!r} interval is for a statistic that settles as the series grows, so this is the "
            "basic one."
        )
        replicates.warnings.append(Caution(text, "fallback"))
    return replicates.finding(expected_value(replicates, request), request, "basic", explanation)


def _calibrated(scheme: Scheme, resampler: Resampler, request: Request) -> Finding:
    (replicates,) = each_number(resampler, resampler.draw(request.seed, request.n_resamples))
    # So that the result's scheme, whose settings are filled in, repeats this double bootstrap.
    asked, resampler.scheme = scheme._as_asked or scheme, copy(resampler.scheme)
    resampler.scheme._set(_as_asked=asked)
    calibration, limit = calibrate(asked, replicates, request)
    explanation = (
        f"{_explain(resampler)} The double bootstrap found that a nominal "
        f"{calibration.level:.1%} interval is needed to cover {100 * request.level:g}% of the time."
    )
    return replicates.finding(limit, request, "calibrated", explanation, calibration=calibration)


def _explain(resampler: Resampler) -> str:
    sentence = f"The series was resampled with {resampler.scheme.describe()}."
    if resampler.selection:
        sentence += f" The length comes from {_SELECTOR_NAMES[resampler.selection.selector]}."
    return sentence
