"""By how much two of several series differ: a pair that was named, or the pair that differs most."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtri

from tsboot_core.errors import InputError
from tsboot_core.inference.combining import IndependentSum, Simultaneous
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.multiplicity import of_unrelated
from tsboot_core.inference.request import Confidence
from tsboot_core.questions.comparing.design import share_times
from tsboot_core.questions.groups import GroupComparison
from tsboot_core.questions.many import ManySeries, can_be_ranked
from tsboot_core.questions.many.members import as_series, members_of, shared_places
from tsboot_core.questions.sums import compare_paired
from tsboot_core.results import Estimate
from tsboot_core.series.prepare import Step, keep_rows
from tsboot_core.series.series import Series
from tsboot_core.statistics import Statistic, sample_of
from tsboot_core.types import Array

_MOST_TRIED = 5  # pairs, after the widest; each may cost a bootstrap
_BATCHES = 10


@dataclass(frozen=True)
class Gap:
    """The "difference" or "ratio" of ``first`` to ``second``, picked from ``n_pairs``.

    It ``is_widest`` of them, unless the widest is not clear and this one is.
    """

    first: str
    second: str
    estimate: float
    low: float
    high: float
    kind: str = "difference"
    n_pairs: int = 1
    is_widest: bool = True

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

    def paired_errors() -> Array | float:
        every = list(
            map(as_series, members_of({name: data[name] for name in result.together}, steps).values())
        )
        if can_be_ranked(result.statistic) and share_times(every, one_table=one_table):
            return _batch_errors([_pseudo_values(x, result.statistic) for x in every])
        return np.nan

    return _widest(result.together, first, second, contrast, result.confidence_level, paired_errors)


def _batch_errors(every: Sequence[Series]) -> Array:
    """A rough standard error of each difference of means, by batch means. NaN for two that seldom meet."""
    places = shared_places(every)
    span = 1 + max(own.max() for own in places)
    sums = np.array(
        [
            np.bincount(own * _BATCHES // span, (x.values - x.values.mean()) / len(x), _BATCHES)
            for x, own in zip(every, places, strict=True)
        ]
    )
    present = (sums != 0).astype(int)
    errors = np.array([np.linalg.norm(sums - own, axis=1) for own in sums])
    return np.where(present @ present.T >= _BATCHES / 2, errors, np.nan)


def _pseudo_values(series: Series, statistic: Statistic) -> Series:
    """The estimate plus its influence series, whose mean errs as the statistic does (Tukey 1958)."""
    sample = sample_of(series, statistic)
    influence = sample.rows.influence
    rows = keep_rows(series.column(0), slice(len(influence)))
    return replace(rows, values=sample.estimate + influence - influence.mean())


def _widest(
    intervals: Mapping[str, Estimate],
    first: str | None,
    second: str | None,
    contrast: Contrast,
    level: float,
    paired_errors: Callable[[], Array | float] = lambda: np.nan,
) -> Gap:
    """Whichever of the two is not named is the one that gives the widest gap, or failing that a clear one."""
    names = list(intervals)
    for name in {first, second} - {None, *names}:
        raise InputError(f"“{name}” has no interval, so it cannot be compared. Choose another.")
    if len(names) < 2 or (first is not None and first == second):
        raise InputError("A gap needs two different series. Choose another.")
    estimates, errors = np.transpose([(one.estimate, one.standard_error) for one in intervals.values()])
    allowed = np.tri(len(names), k=-1, dtype=bool)  # a later one against an earlier one
    if first is not None or second is not None:
        rows, columns = ([wanted in (None, name) for name in names] for wanted in (first, second))
        allowed = np.outer(rows, columns) & ~np.eye(len(names), dtype=bool)
    gaps, n_pairs = estimates[:, None] - estimates, int(allowed.sum())
    sizes = np.where(allowed, np.abs(gaps), -1).ravel()

    def gap_at(place: int) -> Gap:
        row, column = divmod(place, len(names))
        if n_pairs > 1 and first is None and second is None and gaps[row, column] < 0:
            row, column = column, row
        found, kind = contrast(names[row], names[column])
        if n_pairs > 1:  # the widest of many gaps is partly luck
            found = Simultaneous.of(found, of_unrelated(n_pairs))
        return Gap(
            names[row], names[column], found.estimate, *found.interval(Confidence(level)), kind, n_pairs
        )

    top = int(sizes.argmax())
    widest = gap_at(top)
    if widest.is_clear or n_pairs == 1:
        return widest
    # An erratic series must not hide a clear gap between two others. Rough errors say where to look, and the
    # widening already allows for looking at every pair.
    paired = paired_errors()
    rough = np.where(np.isnan(paired), np.hypot(errors[:, None], errors), paired).ravel()
    with np.errstate(all="ignore"):
        scores = sizes / rough
    promising = [
        int(at)
        for at in np.argsort(-scores)[:_MOST_TRIED]
        if at != top and scores[at] > ndtri((1 + level) / 2)
    ]
    others = map(gap_at, sorted(promising, key=lambda at: -sizes[at]))
    return next((replace(gap, is_widest=False) for gap in others if gap.is_clear), widest)
