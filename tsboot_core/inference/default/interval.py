"""The interval that is used when nothing is chosen.

Autoregressions of the influence series give the standard error. Blocks of their residuals give the shape of
the studentised error. Student's t allows for the standard error being itself an estimate, and the
allowance for slow drift lengthens its reach.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from tsboot_core.cautions import Caution
from tsboot_core.dependence.drift import Allowance
from tsboot_core.dependence.memory import FEWEST_TO_SHOW_MEMORY, Memory, memory_of
from tsboot_core.inference.default.pivots import draw_pivots, student
from tsboot_core.inference.intervals import Limits, Replicates, basic
from tsboot_core.inference.result import BootstrapResult, result_of
from tsboot_core.schemes import ARSieve, Circular, PostBlackened
from tsboot_core.statistics import Function, Sample
from tsboot_core.statistics.blocks import circular_sums
from tsboot_core.statistics.error import Error, error_of
from tsboot_core.statistics.ranks import QuantileStatistic
from tsboot_core.statistics.scales import LOG
from tsboot_core.types import Progress

_FEWEST_INDEPENDENT = 10
_NOTICEABLE_MEMORY = 2.0


def default_bootstrap(
    sample: Sample,
    memory: str,
    level: float,
    n_resamples: int,
    seed: np.random.SeedSequence,
    progress: Progress | None,
) -> BootstrapResult:
    series, statistic = _series_memory(sample), sample.statistic
    if not isinstance(statistic, Function):
        return _from_influence(sample, series, memory, level, n_resamples, seed, progress)
    if series is not None and not statistic.paired and statistic.depends_on_order(sample.values):
        return _from_sieve(sample, series, memory, level, n_resamples, seed, progress)
    return _from_blocks(sample, series, memory, level, n_resamples, seed, progress)


def _series_memory(sample: Sample) -> Memory | None:
    """Of the column with the longer memory; None for categories."""
    if sample.series.is_categorical or sample.values.dtype.kind not in "fiub":
        return None
    columns = np.atleast_2d(np.asarray(sample.values, dtype=float))
    return max(map(memory_of, columns), key=lambda memory: memory.length)


def memory_warnings(n: int, *memories: float) -> list[Caution]:
    if max(memories) < max(n / _FEWEST_INDEPENDENT, _NOTICEABLE_MEMORY):
        if n >= FEWEST_TO_SHOW_MEMORY:
            return []
        text = (
            f"{n} values are too few to show how long the series' memory is, so the interval is only a rough "
            "guide. Use a longer series."
        )
        return [Caution(text, "too_short")]
    text = (
        f"The series is too short for its memory: its {n:,} values are worth fewer than "
        f"{_FEWEST_INDEPENDENT} independent ones, so no interval can be trusted. Use a longer stretch of "
        "time, or study the changes from one value to the next."
    )
    return [Caution(text, "too_short")]


def _from_influence(
    sample: Sample,
    series: Memory | None,
    memory: str,
    level: float,
    n_resamples: int,
    seed: np.random.SeedSequence,
    progress: Progress | None,
) -> BootstrapResult:
    statistic, estimate = sample.statistic, sample.estimate
    ruler = statistic.ruler(sample, series)
    error, length = ruler.error, ruler.error.block_length
    pivots = draw_pivots(error.residuals, length, seed, n_resamples, progress)
    reach = student(error.degrees_of_freedom, level) * (pivots.shape(level) if ruler.skewed else 1)
    allowance = error.allowance(memory, spread=statistic.scale is LOG)
    further = reach * allowance.factor(level)
    limits = np.clip(ruler.limit(np.array([-further, further, -reach, reach])), *statistic.bounds)
    (low, short_low), (high, short_high) = (
        np.minimum(limits[::2], estimate),
        np.maximum(limits[1::2], estimate),
    )
    replicates = np.clip(ruler.replicate(pivots.z * allowance.error_factor), *statistic.bounds)

    length *= error.width
    one_numeric_column = series is not None and PostBlackened().refusal(statistic) is None
    explanation = (
        f"An autoregression took out the series' memory and what remained was resampled in circular blocks "
        f"of {length:,}, for a symmetric bootstrap-t interval{' ' if ruler.note else ''}{ruler.note}"
        f"{_widening(reach, level)}.{allowance.sentence(level)}"
    )
    warnings = _short_warnings(sample, series, error) + allowance.cautions()
    if isinstance(statistic, QuantileStatistic):
        warnings += _end_warnings(statistic, sample.n, error.memory, further)
    return BootstrapResult(
        estimate=estimate,
        low=float(low),
        high=float(high),
        standard_error=float((replicates - estimate).std(ddof=1)),
        bias=float((replicates - estimate).mean()),
        confidence_level=level,
        statistic=statistic,
        scheme=PostBlackened(length) if one_numeric_column else Circular(length),
        interval="symmetric_t",
        n=sample.n,
        explanation=explanation,
        warnings=tuple(warnings),
        steps=sample.series.steps,
        replicates=replicates,
        degrees_of_freedom=allowance.degrees_of_freedom,
        drift=allowance.record(level, short_low, short_high),
    )


def _from_blocks(
    sample: Sample,
    series: Memory | None,
    memory: str,
    level: float,
    n_resamples: int,
    seed: np.random.SeedSequence,
    progress: Progress | None,
) -> BootstrapResult:
    """A function's jackknife shows its memory well and its size badly, so real resamples give the size."""
    influence = sample.rows.influence
    error = error_of(influence, series, linear=False)
    length = min(max(error.block_length * error.width, round(2 * error.memory)), max(1, sample.n // 6))
    resampler = Circular(length).fit(sample)
    draws = resampler.draw(seed, n_resamples, progress=progress)
    by_blocks = float(circular_sums(influence, length).std()) / math.sqrt(length * len(influence))
    if by_blocks > 1e-3 * error.standard_error:
        draws = replace(draws, factor=draws.factor * error.standard_error / by_blocks)
    replicates = Replicates(resampler, draws, _short_warnings(sample, series, error))
    shape = draw_pivots(error.residuals, error.block_length, seed, n_resamples, None).shape(level)
    reach = student(error.degrees_of_freedom, level) * shape
    spread = series is not None and _measures_spread(sample)

    def limits(factor: float) -> Limits:
        margin = factor * reach * replicates.standard_error
        if not spread:
            return sample.estimate - margin, sample.estimate + margin
        ratio = math.exp(min(margin / sample.estimate, 50))
        return sample.estimate / ratio, sample.estimate * ratio

    note = " on the log scale" if spread else ""
    explanation = (
        f"The function was computed on {resampler.scheme.describe()}, with their spread corrected for the "
        f"memory that blocks cut, for a symmetric bootstrap-t interval{note}{_widening(reach, level)}."
    )
    result = result_of(replicates, limits(1), level, "symmetric_t", explanation)
    allowance = error.allowance(memory, spread=spread)
    return _allowed(result, allowance, limits(allowance.factor(level)))


def _allowed(short: BootstrapResult, allowance: Allowance, limits: Limits) -> BootstrapResult:
    level, extra = short.confidence_level, allowance.error_factor - 1
    return replace(
        short,
        low=float(limits[0]),
        high=float(limits[1]),
        standard_error=short.standard_error * allowance.error_factor,
        replicates=short.replicates + extra * (short.replicates - short.estimate - short.bias),
        degrees_of_freedom=allowance.degrees_of_freedom,
        explanation=short.explanation + allowance.sentence(level),
        warnings=(*short.warnings, *allowance.cautions()),
        drift=allowance.record(level, short.low, short.high),
    )


def _measures_spread(sample: Sample) -> bool:
    """Whether the function ignores a shift and grows with the scale, as a range or a variance does."""
    values = sample.values
    if values.ndim > 1 or sample.estimate <= 0:
        return False
    shifted, stretched = (float(sample.statistic.estimates(v)) for v in (values + np.ptp(values), 2 * values))
    return math.isclose(shifted, sample.estimate, rel_tol=1e-4) and stretched > 1.9 * sample.estimate


def _from_sieve(
    sample: Sample,
    series: Memory,
    memory: str,
    level: float,
    n_resamples: int,
    seed: np.random.SeedSequence,
    progress: Progress | None,
) -> BootstrapResult:
    """Joins of blocks would break a function that depends on the order of the values. A sieve has none."""
    resampler = ARSieve().fit(sample)
    draws = resampler.draw(seed, n_resamples, progress=progress)
    replicates = Replicates(resampler, draws, memory_warnings(sample.n, series.length))
    freedom = error_of(sample.values, None, linear=True).degrees_of_freedom
    reach = student(freedom, level)
    middle = sample.estimate - float(replicates.deviations.mean())
    low, high = middle + (np.array(basic(replicates, level)) - middle) * reach / ndtri((1 + level) / 2)
    explanation = (
        f"The function depends on the order of the values, so whole series were drawn from "
        f"{resampler.scheme.describe()}, for a basic interval{_widening(reach, level)}."
    )
    result = result_of(replicates, (low, high), level, "basic", explanation)
    allowance = Allowance(freedom)
    if memory != "short":
        error = error_of(sample.rows.influence, series, linear=False)
        allowance = replace(error, degrees_of_freedom=freedom).allowance(memory)
    extra = allowance.factor(level) - 1
    return _allowed(result, allowance, (low + extra * (low - middle), high + extra * (high - middle)))


def _widening(reach: float, level: float) -> str:
    extra = reach / ndtri((1 + level) / 2) - 1
    if extra < 0.03:
        return ""
    return f", made {extra:.0%} wider than a normal one because the standard error is itself uncertain"


def _short_warnings(sample: Sample, series: Memory | None, error: Error) -> list[Caution]:
    return memory_warnings(sample.n, error.memory, series.length if series else 0)


def _end_warnings(statistic: QuantileStatistic, n: int, memory: float, reach: float) -> list[Caution]:
    q = statistic.q
    if min(q, 1 - q) >= reach * math.sqrt(q * (1 - q) * memory / n):
        return []
    text = (
        f"Too few values lie beyond the {statistic.describe()} to bound it: the interval stops at the end of "
        "the data, and the truth may lie further out. Use a longer series, or a lower confidence level."
    )
    return [Caution(text, "few_beyond")]
