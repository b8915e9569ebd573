"""By how much two of several series differ: a pair that was named, or the pair that differs most."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.inference.combining import IndependentSum, Simultaneous
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.multiplicity import of_unrelated
from tsboot_core.inference.request import Confidence
from tsboot_core.questions.comparing.design import share_times
from tsboot_core.questions.groups import GroupComparison
from tsboot_core.questions.many import ManySeries, can_be_ranked
from tsboot_core.questions.many.members import as_series, members_of
from tsboot_core.questions.sums import compare_paired
from tsboot_core.results import Estimate
from tsboot_core.series.prepare import Step, keep_rows
from tsboot_core.series.series import Series
from tsboot_core.statistics import Statistic, sample_of


@dataclass(frozen=True)
class Gap:
    """The "difference" or "ratio" of ``first`` to ``second``, picked as the widest of ``n_pairs``."""

    first: str
    second: str
    estimate: float
    low: float
    high: float
    kind: str = "difference"
    n_pairs: int = 1

    @property
    def is_clear(self) -> bool:
        """Whether the interval leaves out no difference."""
        return not self.low <= (self.kind == "ratio") <= self.high


# A pair's own gap: its distribution, and its kind.
Contrast = Callable[[str, str], tuple[SamplingDistribution, str]]


def group_gap(
    result: GroupComparison, first: str | None = None, second: str | None = None, *, ratio: bool = False
) -> Gap:
    """Between two independent groups. It is the difference where there can be no ``ratio``."""

    def contrast(one: str, other: str) -> tuple[SamplingDistribution, str]:
        if ratio:
            with suppress(InputError):
                return result.ratio(one, other)._distribution, "ratio"
        return result.difference(one, other)._distribution, "difference"

    return _widest(result.groups, first, second, contrast, result.confidence_level)


def ranked_gap(
    result: ManySeries,
    data: Mapping[str, Any],
    first: str | None = None,
    second: str | None = None,
    *,
    one_table: bool = False,
    steps: Sequence[Step] = (),
    **settings: Any,
) -> Gap:
    """Between two series of a ranking of ``data`` and ``steps``. ``settings`` are for ``compare_paired``.

    Two that share their times are compared time by time. Any others are taken as independent.
    """

    def contrast(one: str, other: str) -> tuple[SamplingDistribution, str]:
        pair = list(map(as_series, members_of({name: data[name] for name in (one, other)}, steps).values()))
        if can_be_ranked(result.statistic) and share_times(pair, one_table=one_table):
            with suppress(InputError):  # as when the two are the same
                found = compare_paired(*(_pseudo_values(x, result.statistic) for x in pair), **settings)
                return found.estimates[0]._distribution, "difference"
        return IndependentSum.of(
            [result.alone[name]._distribution for name in (one, other)], [1, -1]
        ), "difference"

    return _widest(result.together, first, second, contrast, result.confidence_level)


def _pseudo_values(series: Series, statistic: Statistic) -> Series:
    """The estimate plus its influence series, whose mean errs as the statistic does (Tukey 1958)."""
    sample = sample_of(series, statistic)
    influence = sample.rows.influence
    rows = keep_rows(series.column(0), slice(len(influence)))
    return replace(rows, values=sample.estimate + influence - influence.mean())


def _widest(
    intervals: Mapping[str, Estimate], first: str | None, second: str | None, contrast: Contrast, level: float
) -> Gap:
    """Whichever of the two is not named is the one that gives the widest gap."""
    names = list(intervals)
    for name in {first, second} - {None, *names}:
        raise InputError(f"“{name}” has no interval, so it cannot be compared. Choose another.")
    if len(names) < 2 or (first is not None and first == second):
        raise InputError("A gap needs two different series. Choose another.")
    estimates, lows, highs = np.transpose([(one.estimate, one.low, one.high) for one in intervals.values()])
    allowed = np.tri(len(names), k=-1, dtype=bool)  # a later one against an earlier one
    if first is not None or second is not None:
        rows, columns = ([wanted in (None, name) for name in names] for wanted in (first, second))
        allowed = np.outer(rows, columns) & ~np.eye(len(names), dtype=bool)
    gaps, n_pairs = estimates[:, None] - estimates, int(allowed.sum())

    def widest_of(pairs: Any) -> Gap:
        row, column = divmod(int(np.argmax(np.where(pairs, np.abs(gaps), -1))), len(names))
        if n_pairs > 1 and first is None and second is None and gaps[row, column] < 0:
            row, column = column, row
        found, kind = contrast(names[row], names[column])
        if n_pairs > 1:  # the widest of many gaps is partly luck
            found = Simultaneous.of(found, of_unrelated(n_pairs))
        return Gap(
            names[row], names[column], found.estimate, *found.interval(Confidence(level)), kind, n_pairs
        )

    widest = widest_of(allowed)
    # One erratic series at either end must not hide a clear gap between two others.
    apart = allowed & ((lows[:, None] > highs) | (highs[:, None] < lows))
    if not widest.is_clear and apart.any() and (other := widest_of(apart)).is_clear:
        return other
    return widest
