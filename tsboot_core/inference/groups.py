"""Compare a statistic across groups of independent recordings (Peifer and others 2005, section 7)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from scipy.special import stdtrit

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
    implied_freedom,
)
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import StandardDeviation, Statistic, StatisticLike
from tsboot_core.statistics.scales import LINEAR, LOG, Scale
from tsboot_core.types import Array, Progress, Seed

MAX_RECORDINGS = 60
_TEST_LEVEL = 0.95  # the interval at this level tells how well each standard error is known
# A spread's interval is also widened for skewness, which cancels between recordings. Set by simulation.
_FREEDOM_OF_A_SPREAD = 1.5


@dataclass(frozen=True, eq=False)
class Recording:
    """``error`` is the standard error on the tests' scale, with its ``degrees_of_freedom``.

    Only a spread has a ``fit``.
    """

    group: str
    name: str
    result: BootstrapResult
    error: float
    degrees_of_freedom: float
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
    correlations on Fisher's z. Welch's tests allow for the standard errors being estimated, by as much as
    the width of each 95% interval implies; ``as_published`` treats them as exact.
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


def _error_and_fit(result: BootstrapResult, as_published: bool) -> tuple[float, float, ChiSquareFit | None]:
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
    if as_published:
        return float(error), np.inf, fit
    freedom = implied_freedom(np.mean(_margins(result, scale)) / error, _TEST_LEVEL)
    return float(error), freedom * (_FREEDOM_OF_A_SPREAD if fit else 1), fit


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
    members: dict[str, list[Recording]] = {}
    for recording in recordings:
        members.setdefault(recording.group, []).append(recording)
    sets = [_numbers(own) for own in members.values()]
    means, intervals = zip(*(_group_mean(own, level) for own in members.values()), strict=True)
    repeats = all_equal(*sets) if len(recordings) > len(members) else None
    return GroupComparison(
        tuple(recordings),
        dict(zip(members, intervals, strict=True)),
        all_equal(_numbers(recordings)),
        all_equal(np.transpose(means)),
        repeats,
        against_repeats([estimates for estimates, _, _ in sets]),
        statistic,
        level,
        _warnings(recordings, repeats is not None and repeats.p_value <= 1 - level),
    )


def _numbers(recordings: list[Recording]) -> Array:
    """Rows of estimates, standard errors and degrees of freedom, on the tests' scale."""
    forward = recordings[0].result.statistic.scale.forward
    return np.transpose(
        [(forward(one.result.estimate), one.error, one.degrees_of_freedom) for one in recordings]
    )


def _group_mean(recordings: list[Recording], level: float) -> tuple[Array, Estimate]:
    """The mean of a group's repeats as the tests take it, and its interval."""
    statistic, (estimates, errors, freedoms) = recordings[0].result.statistic, _numbers(recordings)
    # Weights by length: weights by estimated precision would favour the recordings that err low.
    weights = np.array([one.result.n for one in recordings]) / sum(one.result.n for one in recordings)
    centre, error = weights @ estimates, np.linalg.norm(weights * errors)
    shares = (weights * errors / error) ** 2
    freedom = 1 / np.sum(shares**2 / freedoms) if np.isfinite(freedoms).all() else np.inf  # Satterthwaite
    margins = np.sqrt(
        weights**2 @ np.array([_margins(one.result, statistic.scale) for one in recordings]) ** 2
    )
    # The repeats together know their standard error better than each does alone.
    tail = (1 + level) / 2
    below, above = margins * stdtrit(freedom, tail) / np.sqrt(shares @ stdtrit(freedoms, tail) ** 2)
    limits = statistic.scale.back(np.array([centre, centre - below, centre + above]))
    return np.array([centre, error, freedom]), Estimate(*map(float, np.clip(limits, *statistic.bounds)))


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
