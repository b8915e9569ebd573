"""A named scheme runs as published. This tells when its interval is much narrower than the default's."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.default.interval import default_findings
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.request import Confidence, Request
from tsboot_core.results import Estimate
from tsboot_core.types import Array

_MUCH_NARROWER, _NARROWER = 0.5, 0.7
# By the number of stretches: the standard error that they show, over the scheme's. Chance passes 2% of each.
_SUSPECT = {5: 1.7, 12: 1.43, 30: 1.27}
_SHARE_FOR_A_FUNCTION, _FEWEST_RESAMPLES = 0.1, 100


def is_suspect(terms: Array, standard_error: float) -> bool:
    """Whether the means of long stretches of the ``terms`` vary more than this error of their mean allows.

    It costs next to nothing, and spares most calls the work of the default.
    """
    return any(
        _error_from_stretches(terms, count) > most * standard_error for count, most in _SUSPECT.items()
    )


def _error_from_stretches(terms: Array, count: int) -> float:
    count = min(count, len(terms))
    means = terms[: len(terms) // count * count].reshape(count, -1).mean(axis=-1)
    return float(means.std(ddof=1) / np.sqrt(count))


def too_narrow(
    named: SamplingDistribution, default: SamplingDistribution, confidence: Confidence
) -> tuple[Caution, ...]:
    own, usual = (Estimate("", one.estimate, *one.interval(confidence)) for one in (named, default))
    if not _width(own, confidence) < _MUCH_NARROWER * _width(usual, confidence) < np.inf:
        return ()
    # Where the default is wide only for a drift that it merely suspects, the scheme misses no more often.
    short = Estimate("", default.estimate, *default.short.interval(confidence))
    drifts = default.allowance is not None and default.allowance.likely
    if not drifts and _width(own, confidence) > _NARROWER * _width(short, confidence):
        return ()
    text = (
        f"This method's interval, {_in_words(own)}, is much narrower than the automatic method's, "
        f"{_in_words(usual)}. It ran as published, but it sees only the memory within its blocks or its "
        "model, and takes that as known, while the series also moves over longer spans. Trust the wider one."
    )
    figures = {"low": own.low, "high": own.high, "default_low": usual.low, "default_high": usual.high}
    return (Caution(text, "too_narrow", figures=figures),)


def _in_words(one: Estimate) -> str:
    margin = min(filter(None, (one.estimate - one.low, one.high - one.estimate)), key=abs, default=1.0)
    decimals = max(1 - math.floor(math.log10(min(abs(margin), 1e300))), 0)
    low, high = (f"{limit:,.{decimals}f}".replace("-", "−") for limit in (one.low, one.high))
    if math.isinf(one.low) or math.isinf(one.high):
        return f"at most {high}" if math.isinf(one.low) else f"at least {low}"
    return f"{low} to {high}"


def _width(one: Estimate, confidence: Confidence) -> float:
    low = one.estimate if confidence.alternative == "less" else one.low
    return (one.estimate if confidence.alternative == "greater" else one.high) - low


def beside_the_default(finding: Finding, request: Request) -> Finding:
    """The ``finding`` of a named scheme, with a warning if it is too narrow."""
    sample, error = finding.sample, finding.distribution.standard_error or 0.0
    request = replace(request, progress=None, executor=None)
    if sample.statistic.vectorised and not sample.statistic.depends_on_length:
        terms = sample.rows.influence
    elif (terms := np.atleast_2d(sample.values)[0]).dtype.kind == "f":
        # A function's influence is dear, and so are its resamples. The series' own memory stands in.
        length = getattr(finding.scheme, "block_length", None) or 1
        error = _error_from_stretches(terms, max(round(len(terms) / length), 2))
        few = max(int(_SHARE_FOR_A_FUNCTION * request.n_resamples), _FEWEST_RESAMPLES)
        request = replace(request, n_resamples=min(few, request.n_resamples))
    if terms.dtype.kind != "f" or not is_suspect(terms, error):
        return finding
    try:
        (default,) = default_findings(sample, "auto", request)
    except InputError:  # it has no interval to compare with
        return finding
    found = too_narrow(finding.distribution, default.distribution, request)
    return replace(finding, warnings=(*finding.warnings, *found))
