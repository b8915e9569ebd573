"""By how much two of several series differ: a pair that was named, or the pair that differs most."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import stdtrit

from tsboot_core.errors import InputError
from tsboot_core.questions.comparing.design import share_times
from tsboot_core.questions.groups import GroupComparison
from tsboot_core.questions.many import ManySeries, can_be_ranked
from tsboot_core.questions.many.members import as_series, members_of
from tsboot_core.questions.sums import compare_paired
from tsboot_core.results import Estimate
from tsboot_core.series.prepare import Step, keep_rows
from tsboot_core.series.series import Series
from tsboot_core.statistics import Statistic, sample_of
from tsboot_core.statistics.scales import LINEAR, LOG

_FEWEST_DEGREES = 6.0  # fewer give absurd widths far out in the tails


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


# A pair's own gap, and the degrees of freedom of its error if they are known.
Contrast = Callable[[str, str], tuple[Gap, float | None]]


def group_gap(
    result: GroupComparison, first: str | None = None, second: str | None = None, *, ratio: bool = False
) -> Gap:
    """Between two independent groups. It is the difference where there can be no ``ratio``."""

    def contrast(one: str, other: str) -> tuple[Gap, float | None]:
        kind, found = "difference", result.difference(one, other)
        if ratio:
            with suppress(InputError):
                kind, found = "ratio", result.ratio(one, other)
        gap = Gap(one, other, found.estimate, found.low, found.high, kind)
        return gap, _fewest(result.groups[one], result.groups[other])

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

    Two that share their times are compared time by time. Any others' margins add in quadrature.
    """

    def contrast(one: str, other: str) -> tuple[Gap, float | None]:
        pair = list(map(as_series, members_of({name: data[name] for name in (one, other)}, steps).values()))
        if can_be_ranked(result.statistic) and share_times(pair, one_table=one_table):
            with suppress(InputError):  # as when the two are the same
                found = compare_paired(*(_pseudo_values(x, result.statistic) for x in pair), **settings)
                return Gap(one, other, found.estimate, found.low, found.high), found.degrees_of_freedom
        a, b = result.alone[one], result.alone[other]
        centre = a.estimate - b.estimate
        below = np.hypot(a.estimate - a.low, b.high - b.estimate)
        above = np.hypot(a.high - a.estimate, b.estimate - b.low)
        return Gap(one, other, centre, float(centre - below), float(centre + above)), _fewest(a, b)

    return _widest(result.together, first, second, contrast, result.confidence_level)


def _pseudo_values(series: Series, statistic: Statistic) -> Series:
    """The estimate plus its influence series, whose mean errs as the statistic does (Tukey 1958)."""
    sample = sample_of(series, statistic)
    influence = sample.rows.influence
    rows = keep_rows(series.column(0), slice(len(influence)))
    return replace(rows, values=sample.estimate + influence - influence.mean())


def _fewest(*found: Any) -> float | None:
    return min((one.degrees_of_freedom for one in found if one.degrees_of_freedom), default=None)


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
        return _among(*contrast(names[row], names[column]), n_pairs, level)

    widest = widest_of(allowed)
    # One erratic series at either end must not hide a clear gap between two others.
    apart = allowed & ((lows[:, None] > highs) | (highs[:, None] < lows))
    if not widest.is_clear and apart.any() and (other := widest_of(apart)).is_clear:
        return other
    return widest


def _among(gap: Gap, degrees_of_freedom: float | None, n_pairs: int, level: float) -> Gap:
    """The widest of many gaps is partly luck, so its margins grow as Student's t does to Šidák's level."""
    if n_pairs == 1:
        return gap
    freedom = max(degrees_of_freedom or np.inf, _FEWEST_DEGREES)
    far, near = stdtrit(freedom, (1 + level ** np.array([1 / n_pairs, 1])) / 2)
    scale = LOG if gap.kind == "ratio" else LINEAR
    centre, ends = scale.forward(gap.estimate), scale.forward(np.array([gap.low, gap.high]))
    low, high = map(float, scale.back(centre + far / near * (ends - centre)))
    return replace(gap, low=low, high=high, n_pairs=n_pairs)
