"""The interval that is used when nothing is chosen.

    limit(p) = g⁻¹(g(estimate) + s t_ν(p) c(p) a(p))

Autoregressions of the influence series give the standard error s, on the scale g that steadies it. Student's
t allows for s being itself an estimate. Blocks of the autoregression's residuals give the shape c of the
studentised error (Götze and Künsch 1996), and a is the allowance for long memory.
"""

from __future__ import annotations

import math

import numpy as np

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime, autocorrelation_time_of
from tsboot_core.inference.bounded import respecting_data, values_to_bound
from tsboot_core.inference.default.critical_values import (
    between_runs,
    critical_values,
    memory_warnings,
    pivots_of,
    widening,
)
from tsboot_core.inference.default.functions import from_resamples
from tsboot_core.inference.default.unseen import beyond, unseen
from tsboot_core.inference.distribution import Tabulated
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.request import Request
from tsboot_core.schemes import Circular, PostBlackened
from tsboot_core.statistics import Autocorrelation, Function, Sample
from tsboot_core.statistics.ranks import QuantileStatistic
from tsboot_core.statistics.scales import LOG
from tsboot_core.types import Array


def default_findings(sample: Sample, memory: str, request: Request) -> list[Finding]:
    """A finding for each number of the statistic."""
    series, statistic = series_memory(sample), sample.statistic
    if isinstance(statistic, Function) or statistic.depends_on_length:
        return [one for group in sample.groups() for one in from_resamples(group, series, memory, request)]
    return [_from_influence(sample, series, memory, request)]


def series_memory(sample: Sample) -> AutocorrelationTime | None:
    """Of the column with the longer memory; None for categories."""
    if sample.series.is_categorical or sample.values.dtype.kind not in "fiub":
        return None
    columns = np.atleast_2d(np.asarray(sample.values, dtype=float))
    return max(map(autocorrelation_time_of, columns), key=lambda memory: memory.value)


def _from_influence(
    sample: Sample, series: AutocorrelationTime | None, memory: str, request: Request
) -> Finding:
    statistic, estimate = sample.statistic, sample.estimate
    transform = statistic.stabiliser(sample, series)
    error, length = between_runs(transform.error, sample.row_edges), transform.error.block_length
    added = error.standard_error / transform.error.standard_error if error is not transform.error else 1.0
    pivots = pivots_of(error, sample.row_edges, request)
    critical = critical_values(error.degrees_of_freedom, pivots if transform.skewed else None, request)
    odds = tuning.ODDS_FOR_AN_AUTOCORRELATION if isinstance(statistic, Autocorrelation) else 1.0
    allowance = error.allowance(memory, spread=statistic.scale is LOG, odds=odds)

    shift = unseen(sample, series, memory)

    def further(probabilities: Array) -> Array:
        return critical(probabilities) * allowance.factor(2 * probabilities - 1)

    def limits(errors: Array) -> Array:
        found = transform.limit(added * errors)
        return np.where(errors < 0, np.minimum(found, estimate), np.maximum(found, estimate))

    deviations = (
        np.clip(transform.replicate(pivots.z * added * allowance.error_factor), *statistic.bounds) - estimate
    )
    length *= error.width
    one_numeric_column = series is not None and PostBlackened().refusal(statistic) is None
    explanation = (
        f"An autoregression took out the series' memory and what remained was resampled in circular blocks "
        f"of {length:,}, for a {'' if request.one_sided else 'symmetric '}bootstrap-t interval"
        f"{' ' if transform.note else ''}{transform.note}{widening(critical, request)}."
        f"{allowance.sentence(request.two_sided_level)}"
        f"{' One limit lies further out, for the drift or the storms that a stretch hides.' if shift else ''}"
    )
    warnings = (
        memory_warnings(sample.n, error.autocorrelation_time, series.value if series else 0)
        + allowance.cautions()
    )
    is_quantile = isinstance(statistic, QuantileStatistic)
    if isinstance(statistic, QuantileStatistic) and not values_to_bound(sample, request):
        warnings += _end_warnings(
            statistic, sample.n, error.autocorrelation_time, further(np.array([1 - request.tail]))[0]
        )
    distribution = Tabulated.of(
        lambda probabilities: beyond(
            limits(errors := further(probabilities)), errors, shift, estimate, statistic.bounds[1]
        ),
        request,
        len(deviations),
        (lambda probabilities: limits(critical(probabilities)))
        if shift or allowance.factors.max() > 1
        else None,
        estimate=estimate,
        standard_error=float(deviations.std(ddof=1)),
        degrees_of_freedom=allowance.degrees_of_freedom,
        allowance=allowance,
        bounds=statistic.bounds,
        scale=statistic.scale,
    )
    return Finding(
        sample=sample,
        distribution=respecting_data(distribution, sample, request, bent=not is_quantile),
        deviations=deviations.clip(*np.subtract(sample.possible, estimate)),
        scheme=PostBlackened(length) if one_numeric_column else Circular(length),
        interval="symmetric_t",
        explanation=explanation,
        warnings=tuple(warnings),
    )


def _end_warnings(statistic: QuantileStatistic, n: int, memory: float, critical: float) -> list[Caution]:
    """There are values enough to bound the quantile if they were independent, but not with this memory."""
    q = statistic.q
    if min(q, 1 - q) >= critical * math.sqrt(q * (1 - q) * memory / n):
        return []
    text = (
        f"Too few values lie beyond the {statistic.describe()} to bound it: the interval stops at the end of "
        "the data, and the truth may lie further out. Use a longer series, or a lower confidence level."
    )
    # A middling quantile reaches the end only through a margin so long that it seldom misses.
    return [Caution(text, "few_beyond", severity="note" if 0.25 <= q <= 0.75 else "warning")]
