"""The default for statistics that have no exact influence series, and are computed on real resamples."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.errors import InputError
from tsboot_core.inference.at_length import expected_value, is_continuous, origin_of, replicates_at_length
from tsboot_core.inference.default.critical_values import (
    between_runs,
    critical_values,
    memory_warnings,
    pivots_of,
    widening,
)
from tsboot_core.inference.default.pivots import student, sums_within
from tsboot_core.inference.distribution import Limit, student_t
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.intervals import Replicates, basic, each_number
from tsboot_core.inference.request import Request
from tsboot_core.schemes import ARSieve, Circular, VARSieve
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.runs import fit_to_runs
from tsboot_core.statistics import Function, Sample
from tsboot_core.statistics.error import Error, error_of
from tsboot_core.types import Array

_TRIAL_SERIES = 8


def from_resamples(
    sample: Sample, series: AutocorrelationTime | None, memory: str, request: Request
) -> list[Finding]:
    """For numbers that are alike in whether they depend on the length and on the order."""
    statistic = sample.statistic
    if statistic.depends_on_length:
        return _at_length(sample, series, memory, request)
    assert isinstance(statistic, Function)
    # Joins of blocks would break a function that depends on the order of the values. A sieve has none.
    if series and statistic.depends_on_order and (sieve := _sieve_for(sample)):
        return _from_sieve(sieve, series, memory, request)
    return _from_blocks(sample, series, memory, request)


def _sieve_for(sample: Sample) -> Resampler | None:
    """None if there are too many columns, or if the statistic needs the very values of the data."""
    try:
        sieve = (ARSieve() if sample.values.ndim == 1 else VARSieve()).fit(sample)
        series = sieve.series(Batch(np.random.SeedSequence(0), 0, _TRIAL_SERIES))
    except InputError:
        return None
    found = sample.statistic.attempt(series)
    usable = np.isfinite(found).any(axis=-1).all() and not (found == found[..., :1]).all()
    return sieve if usable else None


def _blocks_for(sample: Sample, errors: list[Error]) -> Circular:
    wanted = max(
        max(error.block_length * error.width, round(2 * error.autocorrelation_time)) for error in errors
    )
    room = sample.n if sample.row_edges is None else np.diff(sample.row_edges).min()
    return Circular(min(wanted, max(1, sample.n // 6), room))


def _from_blocks(
    sample: Sample, series: AutocorrelationTime | None, memory: str, request: Request
) -> list[Finding]:
    """A function's jackknife shows its memory well and its size badly, so real resamples give the size."""
    errors = [error_of(one, series, linear=False) for one in np.atleast_2d(sample.rows.influence)]
    blocks = _blocks_for(sample, errors)
    resampler = fit_to_runs(blocks, sample)
    draws = resampler.draw(request.seed, request.n_resamples, progress=request.progress)
    spreads = _measures_spread(sample) & (series is not None)
    return [
        _block_finding(replicates, error, int(blocks.length), series, memory, request, spread=bool(spread))
        for replicates, error, spread in zip(each_number(resampler, draws), errors, spreads, strict=True)
    ]


def _block_finding(
    replicates: Replicates,
    error: Error,
    length: int,
    series: AutocorrelationTime | None,
    memory: str,
    request: Request,
    *,
    spread: bool,
) -> Finding:
    estimate, n, draws = replicates.estimate, replicates.sample.n, replicates.draws
    error = between_runs(error, edges := replicates.sample.row_edges)
    by_blocks = float(sums_within(error.terms, length, edges).std()) / math.sqrt(length * n)
    if by_blocks > 1e-3 * error.standard_error:
        replicates.draws = replace(draws, factor=draws.factor * error.standard_error / by_blocks)
    replicates.warnings += memory_warnings(n, error.autocorrelation_time, series.value if series else 0)
    pivots = pivots_of(error, edges, replace(request, progress=None))
    critical, standard_error = (
        critical_values(error.degrees_of_freedom, pivots, request),
        replicates.standard_error,
    )

    def limit(probabilities: Array, factors: Array | float = 1.0) -> Array:
        margin = factors * critical(probabilities) * standard_error
        return estimate * np.exp(np.clip(margin / estimate, -50, 50)) if spread else estimate + margin

    explanation = (
        f"The function was computed on {replicates.resampler.scheme.describe()}, with their spread corrected "
        f"for the memory that blocks cut, for a {'' if request.one_sided else 'symmetric '}bootstrap-t "
        f"interval{' on the log scale' if spread else ''}{widening(critical, request)}."
    )
    allowance = error.allowance(memory, spread=spread)
    return replicates.finding(limit, request, "symmetric_t", explanation, allowance, bent=not spread)


def _measures_spread(sample: Sample) -> Array:
    """Whether each number ignores a shift and grows with the scale, as a range or a variance does."""
    values, estimates = sample.values, np.atleast_1d(sample.rows.value)
    if values.ndim > 1 or values.dtype.kind != "f":
        return np.zeros(len(estimates), bool)
    shifted, stretched = (sample.statistic.attempt(v) for v in (values + np.ptp(values), 2 * values))
    return (estimates > 0) & np.isclose(shifted, estimates, rtol=1e-4, atol=0) & (stretched > 1.9 * estimates)


def _from_sieve(
    sieve: Resampler, series: AutocorrelationTime, memory: str, request: Request
) -> list[Finding]:
    draws = sieve.draw(request.seed, request.n_resamples, progress=request.progress)
    freedom = min(error.degrees_of_freedom for error in _column_errors(sieve.sample))
    opening = "The function depends on the order of the values, so whole series were drawn from"
    findings = []
    for replicates in each_number(sieve, draws):
        allowance = Allowance(freedom)
        if memory != "short":
            error = error_of(replicates.influence(), series, linear=False)
            allowance = replace(error, degrees_of_freedom=freedom).allowance(memory)
        replicates.warnings += memory_warnings(sieve.sample.n, series.value)
        middle = replicates.estimate - float(replicates.deviations.mean())
        limit = basic(replicates, request)
        findings.append(_stretched(replicates, limit, middle, allowance, opening, request))
    return findings


def _at_length(
    sample: Sample, series: AutocorrelationTime | None, memory: str, request: Request
) -> list[Finding]:
    """The influence of such a statistic rests on a few values, so the columns' own memory stands in."""
    errors = _column_errors(sample)
    # A sieve would blur the ties on which a run of dry days, say, depends.
    sieve = _sieve_for(sample) if series and all(map(is_continuous, np.atleast_2d(sample.values))) else None
    source = sieve or _blocks_for(sample, errors).fit(sample)
    longest = min(errors, key=lambda error: error.degrees_of_freedom)
    allowance, findings = longest.allowance(memory), []
    for replicates in replicates_at_length(source, request):
        replicates.warnings += memory_warnings(sample.n, longest.autocorrelation_time)
        limit, opening = expected_value(replicates, request), "Whole series were drawn from"
        findings.append(_stretched(replicates, limit, replicates.estimate, allowance, opening, request))
    return findings


def _column_errors(sample: Sample) -> list[Error]:
    """Of the mean of each column, or of the share of one category."""
    columns = [one == one[0] if isinstance(one[0], str) else one for one in np.atleast_2d(sample.values)]
    return [error_of(np.asarray(one, dtype=float), None, linear=True) for one in columns]


def _stretched(
    replicates: Replicates, plain: Limit, middle: float, allowance: Allowance, opening: str, request: Request
) -> Finding:
    """The ``plain`` limits moved away from the middle, as far as Student's t lies beyond the normal."""
    origin = origin_of(replicates) if replicates.sample.statistic.depends_on_length else None

    def critical(probabilities: Array) -> Array:
        return student(allowance.short_freedom, 2 * probabilities - 1)

    def limit(probabilities: Array, factors: Array | float = 1.0) -> Array:
        further = (
            factors * student_t(allowance.short_freedom, probabilities) / student_t(np.inf, probabilities)
        )
        if origin is not None:
            logs = np.log((plain(probabilities) - origin) / (middle - origin))
            return origin + (middle - origin) * np.exp(np.clip(further * logs, -50, 50))
        return middle + (plain(probabilities) - middle) * further

    scheme = replicates.resampler.scheme.describe()
    explanation = f"{opening} {scheme}, for a basic interval{widening(critical, request)}."
    return replicates.finding(limit, request, "basic", explanation, allowance)
