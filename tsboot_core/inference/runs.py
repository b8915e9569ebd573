"""Intervals from independent runs of one process."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import bdtrc

from tsboot_core.batches import child_seed
from tsboot_core.cautions import Caution, merged
from tsboot_core.dependence.agreement import WELL_KNOWN, Agreement
from tsboot_core.dependence.cautions import flaw_cautions
from tsboot_core.dependence.correlation import ranks
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.dependence.stationarity import stationarity_warning
from tsboot_core.errors import InputError
from tsboot_core.inference.bounded import Bounded
from tsboot_core.inference.cautions import is_robust, step_warnings
from tsboot_core.inference.combining import IndependentSum
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.distribution import StudentT
from tsboot_core.inference.finding import Find, Finding
from tsboot_core.inference.request import Request
from tsboot_core.schemes import BlockJackknife, Scheme, Subsampling
from tsboot_core.schemes.runs import PLAIN_BLOCKS
from tsboot_core.series.checks import input_cautions
from tsboot_core.statistics import Sample
from tsboot_core.statistics.pooled import PooledSample
from tsboot_core.types import Array

_RUN_STREAM = 1 << 24
_DISAGREE = 0.01  # how often runs of one process are said to disagree
_MOST_CHECKED = 20
# About how often one sound run draws a warning of some kind, and one of a warm-up.
_FALSE_ALARMS, _FALSE_WARM_UPS = 0.02, 0.005


def from_runs(sample: PooledSample, scheme: Scheme, find: Find, request: Request) -> list[Finding]:
    """``find`` gives the findings of a sample with the ``scheme``. These also carry the data's warnings."""
    findings, count = [], len(sample.runs.names)
    for group in sample.groups():
        assert isinstance(group, PooledSample)
        if _can_pool(group, scheme):
            opening = f"{count:,} runs were pooled, with no block across the end of a run. "
            findings += [replace(one, explanation=opening + one.explanation) for one in find(group, request)]
        else:
            each = zip(*_run_by_run(group, find, request), strict=True)
            parts = replace(group, averaged=True).parts()
            findings += [_averaged(part, one, scheme, request) for part, one in zip(parts, each, strict=True)]
    disagreement = _disagreement(sample)
    before, after = [*disagreement, *_data_warnings(sample)], step_warnings(sample)
    explained = ("slow_drift",) if disagreement else ()  # runs that disagree look like a record that drifts
    return [
        replace(one, warnings=(*before, *(own for own in one.warnings if own.kind not in explained), *after))
        for one in findings
    ]


def _can_pool(sample: Sample, scheme: Scheme) -> bool:
    statistic = sample.statistic
    looks_across = statistic.depends_on_order or (statistic.span > 1 and not statistic.vectorised)
    return isinstance(scheme, (Automatic, *PLAIN_BLOCKS)) and not (
        looks_across or statistic.depends_on_length
    )


def _run_by_run(sample: PooledSample, find: Find, request: Request) -> Iterator[list[Finding]]:
    for number, (name, run) in enumerate(zip(sample.runs.names, sample.each_run(), strict=True)):
        try:
            if all(np.all(column == column[0]) for column in np.atleast_2d(run.values)):
                otherwise = ", or use the automatic method" if _can_pool(sample, Automatic()) else ""
                raise InputError(f"The run is constant. Choose only the other runs to pool{otherwise}.")
            seed = child_seed(request.seed, _RUN_STREAM, number)
            yield find(run, replace(request, seed=seed, progress=None))
        except InputError as error:
            raise InputError(f"In {_called(name)}: {error}") from error
        request.report((number + 1) / len(sample.runs.names))


def _averaged(sample: Sample, found: tuple[Finding, ...], scheme: Scheme, request: Request) -> Finding:
    """The mean of the runs' own estimates, with an error of its own for what their differences add."""
    assert isinstance(sample, PooledSample)
    weights, first, parts = sample.weights, found[0], [one.distribution for one in found]
    biases = [one.bias for one in found]
    middles = np.array([one.sample.estimate for one in found]) - biases
    variance = float(weights**2 @ np.array([part.standard_error for part in parts]) ** 2)
    excess = Agreement(middles, weights, variance, WELL_KNOWN).excess
    between = StudentT.of(0.0, math.sqrt(excess * variance), Allowance(len(found) - 1))
    # A run's margin also covers its bias, which no average removes, so degrees of freedom are not pooled.
    within = IndependentSum.of(
        [replace(part, degrees_of_freedom=None) for part in parts], weights, centres=middles
    )
    total = IndependentSum.of(
        [within, between], [1, 1], estimate=sample.estimate, bounds=sample.statistic.bounds
    )
    factor, allowance = math.sqrt(1 + excess), within.allowance
    total = replace(
        total, allowance=allowance, degrees_of_freedom=allowance.degrees_of_freedom if allowance else None
    )
    errors = [one.deviations - bias for one, bias in zip(found, biases, strict=True)]
    if isinstance(
        scheme, Subsampling | BlockJackknife
    ):  # whose replicates come in order, and differ in number
        rng = np.random.default_rng(request.seed)
        errors = [rng.choice(one, request.n_resamples) for one in errors]
    return Finding(
        sample=sample,
        distribution=Bounded.of(total, sample.possible, bent=isinstance(scheme, Automatic)),
        deviations=weights @ biases + factor * weights @ np.array(errors),
        scheme=scheme,
        interval=first.interval,
        explanation=(
            f"This is the average over {len(found):,} runs, each of which was resampled by itself. "
            f"In {_called(sample.runs.names[0])}: {first.explanation}"
        ),
        warnings=tuple(_common([one.warnings for one in found], sample.runs.names)),
    )


def _common(warnings: list[tuple[Caution, ...]], names: tuple[str, ...]) -> list[Caution]:
    """One of each kind, unless so few of many runs have it that chance would do as much."""

    def beyond_chance(warning: Caution) -> bool:
        rate = _FALSE_WARM_UPS if warning.kind == "warm_up" else _FALSE_ALARMS
        return bool(bdtrc(len(warning.subjects) - 1, len(warnings), rate) < 0.05)

    return list(filter(beyond_chance, merged(dict(zip(names, warnings, strict=False)), repeats=True)))


def _data_warnings(sample: PooledSample) -> list[Caution]:
    """What is wrong with the data: each run must be steady by itself."""
    statistic, names = sample.statistic, sample.runs.names
    found = [
        *statistic.cautions(sample),
        *dict.fromkeys(c for run in sample.runs.series for c in input_cautions(run)),
    ]
    if sample.values.dtype.kind != "f":
        return found
    runs = sample.each_run()[:_MOST_CHECKED]
    unsteady = [stationarity_warning(run.values.T, run.series) for run in runs]
    found += _common([(one,) if one else () for one in unsteady], names)
    # A step that drops values at an end would be taken in every run.
    flaws = flaw_cautions(sample.series, sample.values, robust=is_robust(statistic))
    return found + [flaw.but(remedy=None) for flaw in flaws]


def _disagreement(sample: PooledSample) -> list[Caution]:
    """Like the rank-normalised and folded R̂ of Vehtari and others (2021), but allowing for the memory."""
    aspects = [
        (what, Agreement.of(values, edges)) for what, values, edges in _aspects(sample) if len(edges) > 2
    ]
    telling = [(what, found) for what, found in aspects if found.p_value * len(aspects) < _DISAGREE]
    if not telling:
        return []
    (what, found), names = telling[0], sample.runs.names
    furthest = (
        f", {_called(names[found.shares.argmax()])} most of all" if 2 < len(names) == len(found.means) else ""
    )
    text = (
        f"The runs disagree: they differ in {what} by more than their own ups and downs explain{furthest}. "
        "They may not have settled, or may not be runs of one process, and then no pooled interval can be "
        "trusted. Run them for longer, drop their warm-up, or compare them as groups."
    )
    return [Caution(text, "runs_disagree")]


def _aspects(sample: PooledSample) -> Iterator[tuple[str, Array, Array]]:
    """Series whose means should be the same in every run, with their names and the runs' edges."""
    columns, edges = np.atleast_2d(sample.values)[:_MOST_CHECKED], sample.runs.edges
    for name, column in zip(sample.series.names, columns, strict=False):
        of = f" of “{name}”" if len(columns) > 1 else ""
        if isinstance(column[0], str):
            labels, codes, counts = np.unique(column, return_inverse=True, return_counts=True)
            for code in np.argsort(-counts)[: min(len(labels) - 1, 5)]:
                yield f"the share of “{labels[code]}”", (codes == code).astype(float), edges
        else:
            numbers = column.astype(float)
            yield f"the level{of}", ranks(numbers), edges
            yield f"the spread{of}", ranks(np.abs(numbers - np.median(numbers))), edges
    statistic = sample.statistic
    if statistic.vectorised and not statistic.depends_on_length:
        yield f"the {statistic.describe()}", sample.rows.influence, sample.row_edges


def _called(name: str) -> str:
    number = name.removeprefix("run ")
    return f"run {number}" if number.isdigit() else f"“{name}”"
