"""Compare a statistic across groups of independent recordings (Peifer and others 2005, section 7)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtri

from tsboot_core.batches import child_seed, seed_sequence
from tsboot_core.data.checks import checked_level, checked_resamples, one_of
from tsboot_core.data.series import Series
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import bootstrap
from tsboot_core.inference.group_tests import (
    ChiSquareFit,
    GroupTest,
    against_repeats,
    all_equal,
    fit_chi_square,
)
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import StandardDeviation, Statistic, StatisticLike
from tsboot_core.statistics.scales import LINEAR, LOG, Scale
from tsboot_core.types import Array, Progress, Seed

MAX_RECORDINGS = 60
_TEST_LEVEL = 0.95  # the tests read each standard error from the interval at this level


@dataclass(frozen=True, eq=False)
class Recording:
    """``error`` is the standard error that the tests use, on their scale. Only a spread has a ``fit``."""

    group: str
    name: str
    result: BootstrapResult
    error: float
    fit: ChiSquareFit | None = field(repr=False)


@dataclass(frozen=True)
class Estimate:
    estimate: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class GroupComparison:
    """Each recording's interval, each group's, and the tests, whose hypotheses are:

    ``any_effect``, that all recordings share one true value; ``between_groups``, that the groups do;
    ``repeats``, that the recordings within each group do; and ``against_repeats``, that groups differ no
    more than their repeats do. The last two are None without repeats.
    """

    recordings: tuple[Recording, ...]
    groups: Mapping[str, Estimate]
    any_effect: GroupTest
    between_groups: GroupTest
    repeats: GroupTest | None
    against_repeats: GroupTest | None
    statistic: Statistic
    confidence_level: float
    warnings: tuple[str, ...]

    def difference(self, first: str, second: str) -> Estimate:
        """The first group's value less the second's."""
        return _contrast(*self._pair(first, second), LINEAR)

    def ratio(self, first: str, second: str) -> Estimate:
        """The first group's value over the second's."""
        pair = self._pair(first, second)
        if min(min(group.low, group.estimate) for group in pair) <= 0:
            raise InputError("A ratio needs both groups' intervals to lie above zero. Take the difference.")
        return _contrast(*pair, LOG)

    def _pair(self, first: str, second: str) -> tuple[Estimate, Estimate]:
        names = [one_of(str(name), "group", self.groups) for name in (first, second)]
        if names[0] == names[1]:
            raise InputError(f"Both groups are “{first}”. Choose two different ones.")
        return self.groups[names[0]], self.groups[names[1]]


def compare_groups(
    groups: Mapping[str, Any],
    statistic: StatisticLike = None,
    *,
    scheme: Scheme | None = None,
    interval: str | None = None,
    as_published: bool = False,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> GroupComparison:
    """Bootstrap each recording as ``bootstrap`` would, and test whether the groups differ.

    ``groups`` maps each group's name to a series, a list of series (its repeats), or a mapping of named
    ones. All recordings must be independent of one another. Spreads are compared on the log scale and
    correlations on Fisher's z. The tests take each standard error from the width of the 95% interval, which
    allows for its being estimated; ``as_published`` takes it from the replicates, through the χ² fit.
    """
    level, n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
    listed, seed = _listed(groups), seed_sequence(rng)
    recordings: list[Recording] = []
    for number, (group, name, data) in enumerate(listed):
        report = progress and partial(_report, progress, number, len(listed))
        options = {"scheme": scheme, "interval": interval, "n_resamples": n_resamples, "progress": report}
        run = partial(bootstrap, data, statistic, rng=child_seed(seed, number), **options)  # type: ignore[arg-type]
        try:
            result = run(confidence_level=level)
            for_tests = result if as_published or level == _TEST_LEVEL else run(confidence_level=_TEST_LEVEL)
            recordings.append(Recording(group, name, result, *_error_and_fit(for_tests, as_published)))
        except InputError as error:
            raise InputError(f"In “{name}”: {error}") from error
        statistic = result.statistic  # settings that came from the data must be the same for all
    return _compared(recordings, level)


def _report(progress: Progress, number: int, count: int, share: float) -> None:
    progress((number + share) / count)


def _listed(groups: Any) -> list[tuple[str, str, Any]]:
    if not isinstance(groups, Mapping) or len({str(name) for name in groups}) < 2:
        raise InputError("A comparison needs at least two groups. Give each a name and one or more series.")
    listed = []
    for group, members in groups.items():
        if isinstance(members, list | tuple | Mapping) and not members:
            raise InputError(f"The group “{group}” is empty. Give it a series, or leave it out.")
        if isinstance(members, list | tuple) and (
            isinstance(members[0], Series | list) or np.ndim(members[0])
        ):
            members = {f"{group}, repeat {number}": data for number, data in enumerate(members, 1)}
        elif not isinstance(members, Mapping):
            members = {group: members}
        listed += [(str(group), str(name), data) for name, data in members.items()]
    if len(listed) > MAX_RECORDINGS:
        raise InputError(
            f"There are {len(listed):,} recordings, and the limit is {MAX_RECORDINGS}. Choose fewer."
        )
    return listed


def _error_and_fit(result: BootstrapResult, as_published: bool) -> tuple[float, ChiSquareFit | None]:
    scale, fit = result.statistic.scale, None
    if not (result.high > result.low and result.standard_error > 0) or (
        scale is LOG and result.estimate <= 0
    ):
        raise InputError(
            f"The {result.statistic.describe()} has no measurable uncertainty, since its resamples are all "
            "alike. Choose another statistic, or a longer recording."
        )
    error = result.standard_error * scale.slope(result.estimate)
    if scale is LOG:
        power = 2 if isinstance(result.statistic, StandardDeviation) else 1
        fit = fit_chi_square(result.replicates**power)
        error = fit.log_error / power
    if not as_published:
        error = np.mean(_margins(result, scale)) / ndtri((1 + _TEST_LEVEL) / 2)
    return float(error), fit


def _margins(interval: BootstrapResult | Estimate, scale: Scale) -> Array:
    """How far an interval reaches below and above its estimate, on a scale."""
    with np.errstate(divide="ignore"):
        margins = np.abs(np.diff(scale.forward(np.array([interval.low, interval.estimate, interval.high]))))
    # A limit cut off at zero is infinitely far on the log scale; the other side stands in for it.
    return np.where(np.isfinite(margins), margins, margins.min())


def _contrast(first: Estimate, second: Estimate, scale: Scale) -> Estimate:
    """Margins add in quadrature, each on its own side, which keeps any skew."""
    centre = scale.forward(first.estimate) - scale.forward(second.estimate)
    below, above = np.hypot(_margins(first, scale), _margins(second, scale)[::-1])
    return Estimate(*(float(scale.back(value)) for value in (centre, centre - below, centre + above)))


def _compared(recordings: list[Recording], level: float) -> GroupComparison:
    statistic = recordings[0].result.statistic
    scale = statistic.scale
    estimates = scale.forward(np.array([recording.result.estimate for recording in recordings]))
    errors = np.array([recording.error for recording in recordings])
    margins = np.array([_margins(recording.result, scale) for recording in recordings])
    lengths = np.array([recording.result.n for recording in recordings])
    labels = [recording.group for recording in recordings]
    members = {group: np.array([label == group for label in labels]) for group in labels}
    # Weights by length: weights by estimated precision would favour the recordings that err low.
    weights = np.array([chosen * lengths / lengths[chosen].sum() for chosen in members.values()])
    centres, (below, above) = weights @ estimates, np.sqrt(weights**2 @ margins**2).T
    limits = np.clip(scale.back(np.array([centres, centres - below, centres + above])), *statistic.bounds)
    has_repeats = len(recordings) > len(members)
    repeats = all_equal(*((estimates[own], errors[own]) for own in members.values())) if has_repeats else None
    return GroupComparison(
        tuple(recordings),
        {group: Estimate(*map(float, column)) for group, column in zip(members, limits.T, strict=True)},
        all_equal((estimates, errors)),
        all_equal((centres, np.sqrt(weights**2 @ errors**2))),
        repeats,
        against_repeats([estimates[own] for own in members.values()]),
        statistic,
        level,
        _warnings(recordings, repeats is not None and repeats.p_value <= 1 - level),
    )


def _warnings(recordings: list[Recording], repeats_differ: bool) -> tuple[str, ...]:
    names: dict[str, list[str]] = {}
    for recording in recordings:
        for warning in recording.result.warnings:
            names.setdefault(warning, []).append(f"“{recording.name}”")
    warnings = [
        f"In {'every recording' if len(where) == len(recordings) else ', '.join(where)}: {warning}"
        for warning, where in names.items()
    ]
    if repeats_differ:
        warnings.append(
            "Repeats within a group differ by more than their own error bars allow. The groups' intervals "
            "then describe only these recordings: judge the groups by the test against the repeats' scatter."
        )
    return tuple(warnings)
