"""A built-in statistic of one column, answered for each column of a table."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.data.checks import input_cautions, usable_table
from tsboot_core.data.series import Series
from tsboot_core.dependence.screening import suspects
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import series_warnings, step_warnings
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.request import Request
from tsboot_core.inference.several import SeveralNumbers, several_of
from tsboot_core.schemes import IID, Circular, Moving, NonOverlapping, Scheme, Stationary
from tsboot_core.statistics import Function, Proportion, Sample, Statistic
from tsboot_core.statistics.base import SmoothStatistic

Find = Callable[[Sample, Request], list[Finding]]


@dataclass(frozen=True, eq=False)
class _Table(Sample):
    """The columns as the numbers of one statistic, whose ``values`` have a row for each."""

    columns: list[Sample]

    def parts(self) -> list[Sample]:
        return self.columns


def answers_for_each(series: Series, statistic: Statistic) -> bool:
    return series.is_table and statistic.n_columns == 1 and not isinstance(statistic, Function | Proportion)


def each_column(
    table: Series, statistic: Statistic, scheme: Scheme, request: Request, find: Find, *, simultaneous: bool
) -> SeveralNumbers:
    """What ``find`` gives for each column alone, with the warnings about that column."""
    usable_table(table)
    for name, column in zip(table.names, table.columns, strict=True):
        if column.dtype.kind not in "fiub":
            raise InputError(f"The column “{name}” holds categories. Leave it out, or use bootstrap_each.")
    values = np.array(table.columns, dtype=float)
    alone = replace(table.column(0), values=values[0])
    series = [replace(alone, values=row, name=name) for name, row in zip(table.names, values, strict=True)]
    columns = [Sample(one, statistic.resolved(one), one.values) for one in series]
    if isinstance(statistic, SmoothStatistic) and _draws_the_same_blocks(scheme):
        found = find(_Table(table, columns[0].statistic, values, columns), request)
    else:
        found = [find(one, _share_of(request, done, len(columns)))[0] for done, one in enumerate(columns)]
    found = [
        replace(finding, warnings=(*_warnings(finding.sample, suspect), *finding.warnings))
        for finding, suspect in zip(found, suspects(table, values), strict=True)
    ]
    result = several_of(statistic, table.names, (len(found),), found, request, simultaneous)
    alike = all(finding.scheme == result.scheme for finding in found)
    return result if alike else replace(result, scheme=scheme)


def _draws_the_same_blocks(scheme: Scheme) -> bool:
    """For every column, so that they need be drawn only once."""
    plain = isinstance(scheme, Circular | Moving | NonOverlapping | Stationary) and scheme.has_length
    return plain or isinstance(scheme, IID)


def _share_of(request: Request, done: int, count: int) -> Request:
    report = request.progress
    return replace(request, progress=report and (lambda share: report((done + share) / count)))


def _warnings(column: Sample, suspect: bool) -> list[Caution]:
    if suspect:
        return [*series_warnings(column), *step_warnings(column)]
    return [*column.statistic.cautions(column), *input_cautions(column.series), *step_warnings(column)]
