"""The answer of a comparison of groups."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.bounded import Bounded
from tsboot_core.inference.combining import IndependentSum
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.request import Confidence
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.questions.groups.hypotheses import ChiSquareFit, GroupTest
from tsboot_core.results import Estimate, Result, rejects
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import one_of
from tsboot_core.series.possible import of_difference
from tsboot_core.statistics import Statistic
from tsboot_core.statistics.scales import LINEAR, LOG, Scale


@dataclass(frozen=True, eq=False)
class Recording:
    """One series of a group.

    Attributes
    ----------
    group, name
        Its group's name, and its own.
    result
        Its own interval.
    error, degrees_of_freedom
        Its standard error on the tests' scale, and how well that is known.
    fit
        The χ² distribution nearest the replicates. Only a spread has one.
    """

    group: str
    name: str
    result: BootstrapResult
    error: float
    degrees_of_freedom: float
    fit: ChiSquareFit | None = field(repr=False)
    _distribution: SamplingDistribution = field(repr=False)


@dataclass(frozen=True, eq=False)
class GroupComparison(Result):
    """Each recording's interval, each group's, and tests of whether they differ.

    Attributes
    ----------
    recordings, groups
        The interval of each series, and of each group by its name.
    any_effect, between_groups
        The tests that all recordings share one true value, and that the groups do.
    repeats, against_repeats
        The tests that the recordings within each group share one, and that groups differ no more than their
        repeats do. None without repeats.
    statistic, confidence_level
        What was compared, and the level of the intervals and tests.
    alternative
        The side of the intervals. The tests are for any difference.
    scheme, interval
        With the same seed they repeat the result. Each recording's own result has its fitted scheme.
    {explanation, warnings}
    """

    recordings: tuple[Recording, ...]
    groups: Mapping[str, Estimate]
    any_effect: GroupTest
    between_groups: GroupTest
    repeats: GroupTest | None
    against_repeats: GroupTest | None
    statistic: Statistic
    confidence_level: float
    warnings: tuple[Caution, ...]
    scheme: Scheme | None
    interval: str | None
    explanation: str
    alternative: str = "two-sided"
    _means: Mapping[str, SamplingDistribution] = field(kw_only=True, repr=False)

    @property
    def repeats_disagree(self) -> bool:
        """Whether repeats differ by more than their own error bars allow."""
        return self.repeats is not None and rejects(self.repeats.p_value, self.confidence_level)

    @property
    def verdict(self) -> GroupTest:
        """The test of the groups to trust: against the repeats' scatter, if the repeats disagree."""
        return (self.against_repeats if self.repeats_disagree else None) or self.between_groups

    @cached_property
    def estimates(self) -> tuple[Estimate, ...]:
        """Each later group against the first, as a ratio for a spread, and then the groups themselves."""
        first, *others = self.groups
        contrast = (
            self.ratio if self.statistic.scale is LOG and self._above_zero(self.groups) else self.difference
        )
        return (*(contrast(other, first) for other in others), *self.groups.values())

    @property
    def drift_matters(self) -> bool:
        """Whether it does for any recording."""
        return any(recording.result.drift_matters for recording in self.recordings)

    def _tests(self) -> list[str]:
        return [
            f"groups alike: {self.verdict!r}",
            *([f"repeats alike: {self.repeats!r}"] if self.repeats else []),
        ]

    def difference(self, first: str, second: str) -> Estimate:
        """The value of the group named ``first`` less that of ``second``, with its interval."""
        return self._contrast(first, second, LINEAR)

    def ratio(self, first: str, second: str) -> Estimate:
        """The value of the group named ``first`` over that of ``second``, with its interval."""
        return self._contrast(first, second, LOG)

    def _above_zero(self, names: Iterable[str]) -> bool:
        both_sides = Confidence(self.confidence_level)
        return all(
            min(one.estimate, *one.interval(both_sides)) > 0 for one in map(self._means.__getitem__, names)
        )

    def _contrast(self, first: str, second: str, scale: Scale) -> Estimate:
        names = [one_of(str(name), "group", self.groups) for name in (first, second)]
        if names[0] == names[1]:
            raise InputError(f"Both groups are “{first}”. Choose two different ones.")
        if scale is LOG and not self._above_zero(names):
            raise InputError("A ratio needs both groups' intervals to lie above zero. Take the difference.")
        bounds = (0.0 if scale is LOG else -math.inf, math.inf)
        parts = [self._means[name] for name in names]
        plain = IndependentSum.of(parts, [1, -1], scale, bounds=bounds)
        possible = bounds if scale is LOG else of_difference(*(part.possible for part in parts))
        contrast = Bounded.of(plain, possible, bent=False)
        confidence = Confidence(self.confidence_level, alternative=self.alternative)
        return contrast.row(f" {'÷' if scale is LOG else '−'} ".join(names), confidence)
