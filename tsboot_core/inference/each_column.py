"""A built-in statistic of one column, answered for each column of a table."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from tsboot_core.cautions import Caution, merged
from tsboot_core.dependence.screening import suspects
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import series_warnings, step_warnings
from tsboot_core.inference.finding import Find
from tsboot_core.inference.intervals import LIMITS, Replicates
from tsboot_core.inference.request import Request
from tsboot_core.inference.result import BootstrapResult, result_of
from tsboot_core.inference.several import SeveralNumbers, explanation_of, several_of
from tsboot_core.results import Estimate
from tsboot_core.schemes import Circular, Moving, NonOverlapping, Scheme, Stationary
from tsboot_core.series.checks import input_cautions, usable_table
from tsboot_core.series.series import Series
from tsboot_core.statistics import Function, Proportion, Sample, Statistic
from tsboot_core.statistics.base import SmoothStatistic
from tsboot_core.types import Array

_AT_ONCE = ("percentile", "basic", "normal")


def answers_for_each(series: Series, statistic: Statistic) -> bool:
    return series.is_table and statistic.n_columns == 1 and not isinstance(statistic, Function | Proportion)


def each_column(
    table: Series,
    statistic: Statistic,
    scheme: Scheme,
    interval: str | None,
    request: Request,
    find: Find,
    simultaneous: bool,
) -> SeveralNumbers:
    """What ``find`` gives for each column alone, with the warnings about that column."""
    for name, column in zip(table.names, usable_table(table).columns, strict=True):
        if column.dtype.kind not in "fiub":
            raise InputError(f"The column “{name}” holds categories. Leave it out, or use bootstrap_each.")
    if table.n_missing:
        text = (
            f"Rows with a missing cell in any column ({table.n_missing:,}) were left out of every column. "
            "Use bootstrap_each to give each column all its own values."
        )
        incomplete = Caution(text, "incomplete_rows", figures={"rows": table.n_missing})
        table = replace(table, notes=(*table.notes, incomplete))
    values, alone = np.array(table.columns, dtype=float), table.column(0)
    named = zip(table.names, values, table.units, strict=True)
    series = [replace(alone, values=row, name=name, unit=unit) for name, row, unit in named]
    columns = [Sample(one, statistic.resolved(one), one.values) for one in series]
    cautions = list(map(_cautions, columns, suspects(table, values)))
    whole = _Table(table, columns[0].statistic, values, columns, cautions)
    one_by_one = partial(_one_by_one, whole, statistic, scheme, find, simultaneous)
    if _shares_blocks(statistic, scheme) and interval in _AT_ONCE and not simultaneous:
        later = _Later(partial(one_by_one, replace(request, progress=None, executor=None)), len(columns))
        if result := _at_once(whole, scheme, interval, find, request, later):
            return result
    return one_by_one(request)


@dataclass(frozen=True, eq=False)
class _Table(Sample):
    """The columns as the numbers of one statistic, whose ``values`` have a row for each."""

    columns: list[Sample]
    cautions: list[list[Caution]]

    def parts(self) -> list[Sample]:
        return self.columns


def _cautions(column: Sample, suspect: bool) -> list[Caution]:
    if suspect:
        return [*series_warnings(column), *step_warnings(column)]
    return [*column.statistic.cautions(column), *input_cautions(column.series), *step_warnings(column)]


def _shares_blocks(statistic: Statistic, scheme: Scheme) -> bool:
    """Whether all columns would draw the same blocks, and need only their sums."""
    plain = isinstance(scheme, Circular | Moving | NonOverlapping | Stationary) and scheme.has_length
    # Single values get a warning of their own, which is for each column to earn.
    return isinstance(statistic, SmoothStatistic) and plain and getattr(scheme, "block_length", 1) > 1


def _one_by_one(
    table: _Table, statistic: Statistic, scheme: Scheme, find: Find, simultaneous: bool, request: Request
) -> SeveralNumbers:
    count = len(table.columns)
    if _shares_blocks(statistic, scheme):
        found = find(table, request)
    else:
        found = [find(column, request.part(done, count))[0] for done, column in enumerate(table.columns)]
    found = [
        replace(one, warnings=(*cautions, *one.warnings))
        for one, cautions in zip(found, table.cautions, strict=True)
    ]
    result = several_of(statistic, table.series.names, (count,), found, request, simultaneous)
    return result if all(one.scheme == result.scheme for one in found) else replace(result, scheme=scheme)


@dataclass(eq=False)
class _AllReplicates(Replicates):
    """Those of every column, as rows."""

    @cached_property
    def estimate(self) -> Any:
        return self.sample.statistic.estimates(self.sample.values)[:, None]

    @cached_property
    def deviations(self) -> Array:
        return self.draws.deviations()

    @cached_property
    def standard_error(self) -> Any:
        return self.deviations.std(axis=-1, ddof=1, keepdims=True)


def _at_once(
    table: _Table, scheme: Scheme, interval: str, find: Find, request: Request, parts: _Later
) -> SeveralNumbers | None:
    """The same result, but for its parts, which take most of the time. None if a column is in trouble."""
    resampler = scheme.fit(table)
    draws = resampler.draw(request.seed, request.n_resamples, progress=request.progress)
    every = _AllReplicates(resampler, table, draws, lambda: table.rows.influence, resampler.standard_error)
    estimate, bounds = every.estimate[:, 0], table.statistic.bounds
    low, high = np.clip(
        LIMITS[interval](every, request)(np.array([request.tail, 1 - request.tail])), *bounds
    ).T
    lowest, highest = np.transpose([column.possible for column in table.columns])
    low, high = np.maximum(low, lowest), np.minimum(high, highest)
    if not (np.isfinite(every.deviations).all() and ((low < estimate) & (estimate < high)).all()):
        return None
    names, first = (
        table.series.names,
        result_of(find(table.columns[0], replace(request, progress=None))[0], request),
    )
    numbers = {
        "estimate": estimate,
        "low": np.full_like(low, bounds[0]) if request.alternative == "less" else low,
        "high": np.full_like(low, bounds[1]) if request.alternative == "greater" else high,
        "standard_error": every.standard_error[:, 0],
        "bias": every.deviations.mean(axis=-1),
        "replicates": every.estimate + every.deviations,
        "explanation": explanation_of(names, [first], simultaneous=False),
        "warnings": merged(
            {name: (*own, *first.warnings) for name, own in zip(names, table.cautions, strict=True)}
        ),
    }
    return EachColumn(**(vars(first) | numbers), names=names, parts=parts)


@dataclass(frozen=True, eq=False)
class EachColumn(SeveralNumbers):
    """Several numbers whose ``parts`` are worked out when first asked for."""

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """One for each column, under its name."""
        numbers = np.array([self.estimate, self.low, self.high, self.standard_error]).tolist()
        rows = enumerate(zip(self.names, *numbers, strict=True))
        return tuple(Estimate(*row, _distribution=_Part(self.parts, place)) for place, row in rows)


class _Part(NamedTuple):
    parts: Sequence[BootstrapResult]
    place: int

    def p_value(self, null: float, alternative: str) -> float:
        return self.parts[self.place].p_value(null)


@dataclass(eq=False)
class _Later(Sequence[BootstrapResult]):
    work_out: Callable[[], SeveralNumbers]
    size: int

    @cached_property
    def _parts(self) -> Sequence[BootstrapResult]:
        return self.work_out().parts

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, place: Any) -> Any:
        return self._parts[place]
