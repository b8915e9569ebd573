"""The answer of a bootstrap."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.block_length import Selection
from tsboot_core.cautions import Caution
from tsboot_core.dependence.residuals import ResidualCheck
from tsboot_core.inference.bounded import Bounded, values_to_bound
from tsboot_core.inference.calibration import Calibration
from tsboot_core.inference.cautions import tail_warnings
from tsboot_core.inference.combining import Simultaneous
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.multiplicity import Multiplicity
from tsboot_core.inference.planning import values_needed
from tsboot_core.inference.request import Request
from tsboot_core.results import Estimate, Result, SlowDrift
from tsboot_core.schemes import BlockJackknife, Scheme, Subsampling
from tsboot_core.statistics import Statistic
from tsboot_core.statistics.scales import LOG
from tsboot_core.types import Array

_CLEAR_SKEW = 0.4
_NEARLY_ALL = 0.85  # of what is possible
_WIDEST_RATIO = 1000


@dataclass(frozen=True, eq=False)
class BootstrapResult(Result):
    """An estimate with its interval, and how it was reached.

    Attributes
    ----------
    estimate, low, high
        The statistic of the data, and the limits of its interval.
    standard_error, bias
        The spread of the replicates, and their mean less the estimate.
    {confidence_level}
    statistic, scheme, interval
        What ran, with every setting that came from the data filled in. Passing them back with the same
        seed repeats the result.
    {n}
    explanation
        The method, in a sentence or two.
    warnings
        Reasons to doubt the result, each a ``Caution``.
    steps
        How the series was prepared.
    replicates
        Centred and scaled as the scheme prescribes, so that they spread round the estimate as the
        estimate does round the truth.
    selection
        The evidence for a block length that was chosen from the data.
    model, model_checks
        The fitted model of a scheme that simulates one, and the tests of its residuals.
    calibration
        What the double bootstrap found, for a "calibrated" interval.
    degrees_of_freedom
        How well the standard error is known, if the interval allows for that by Student's t.
    drift
        What allowing for slow drift did, with the short-memory limits; None if the method does not allow
        for it.
    alternative
        "two-sided"; or "less" or "greater", whose interval runs on to the end of the statistic's range.
    expected_at_length
        For a statistic that depends on the length of the series, such as a maximum, the length at which its
        expected value is the truth. Otherwise None.
    """

    estimate: float
    low: float
    high: float
    standard_error: float
    bias: float
    confidence_level: float
    statistic: Statistic
    scheme: Scheme
    interval: str
    n: int
    explanation: str
    warnings: tuple[Caution, ...]
    steps: tuple[str, ...]
    replicates: Array = field(repr=False)
    selection: Selection | None = field(default=None, repr=False)
    model: Any = field(default=None, repr=False)
    calibration: Calibration | None = field(default=None, repr=False)
    degrees_of_freedom: float | None = None
    model_checks: tuple[ResidualCheck, ...] = ()
    drift: SlowDrift | None = None
    alternative: str = "two-sided"
    expected_at_length: int | None = None
    _distribution: SamplingDistribution = field(kw_only=True, repr=False)

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """The one estimate, under the statistic's name."""
        name = self.statistic.describe()
        if self.expected_at_length:
            name += f" (expected in {self.expected_at_length:,} values)"
        numbers = self.estimate, self.low, self.high, self.standard_error, self.degrees_of_freedom
        return (
            Estimate(
                name, *numbers, self.drift, _distribution=self._distribution, _alternative=self.alternative
            ),
        )

    @property
    def longer_tail(self) -> str | None:
        """The side, "left" or "right", to which the replicates are clearly skewed; None if to neither."""
        centred = self.replicates - self.replicates.mean()
        skew = np.mean((centred / centred.std()) ** 3) if centred.any() else 0.0
        return ("right" if skew > 0 else "left") if abs(skew) > _CLEAR_SKEW else None

    def values_needed(self, margin: float) -> int:
        """How many values in all would give an interval of about ± ``margin``.

        Parameters
        ----------
        margin
            Half the width that is wanted, in the estimate's units; for one limit alone, its distance.

        Returns
        -------
        int
            The length of a series like this one whose margin is as likely to be narrower as wider.

        Raises
        ------
        InputError
            If no number can be given: the series drifts slowly or is unsteady, or the statistic depends on
            the length.
        """
        return values_needed(self, margin)

    def _heading(self) -> str:
        return super()._heading() + ("" if self.alternative == "two-sided" else ", one-sided")


def result_of(
    finding: Finding, request: Request, multiplicity: Multiplicity | None = None
) -> BootstrapResult:
    """With a ``multiplicity``, the limits hold together with those of other numbers."""
    sample, distribution = finding.sample, finding.distribution
    deviations = finding.deviations[np.isfinite(finding.deviations)]
    warnings = _limit_warnings(finding, len(deviations), request.tail) + values_to_bound(sample, request)
    if multiplicity:
        distribution = Simultaneous.of(distribution, multiplicity)
    row = distribution.row("", request)
    warnings += _says_nothing(finding, row, request)
    explanation, at_length = finding.explanation, None
    if isinstance(finding.distribution, Bounded):
        explanation += finding.distribution.sentence(request)
    if sample.statistic.depends_on_length:
        at_length = sample.length
        explanation = (
            f"The {sample.statistic.describe()} depends on the length of the series, so the interval is for "
            f"its expected value in a series of this length, {at_length:,} values, and not for what the next "
            f"one will show. {explanation}"
        )
    return BootstrapResult(
        estimate=sample.estimate,
        low=row.low,
        high=row.high,
        standard_error=row.standard_error,
        bias=float(deviations.mean()),
        confidence_level=request.level,
        statistic=sample.statistic,
        scheme=finding.scheme,
        interval=finding.interval,
        n=sample.n,
        explanation=explanation,
        warnings=(*finding.warnings, *warnings),
        steps=sample.series.steps,
        replicates=sample.estimate + deviations,
        degrees_of_freedom=row.degrees_of_freedom if distribution.allowance else None,
        drift=row.drift,
        alternative=request.alternative,
        expected_at_length=at_length,
        _distribution=distribution,
        **finding.evidence,
    )


def _limit_warnings(finding: Finding, count: int, tail: float) -> list[Caution]:
    by_formula = finding.interval in ("normal", "log_normal") and count >= 30
    warnings = [] if by_formula else tail_warnings(count, round(abs(1 - 2 * tail), 6))
    if warnings and isinstance(finding.scheme, Subsampling | BlockJackknife):
        text = (
            f"The series has only {count:,} stretches of this length, so the limits rest on very few. "
            "Use a longer series, or a scheme that draws."
        )
        warnings = [Caution(text, "few_blocks")]
    if tail != 0.5 and not finding.distribution.half_width(1 - 2 * tail):
        text = (
            "The interval has no width, since nearly all resamples give the same value. That comes of "
            "tied or repeating values, not of certainty. Try another statistic or block length."
        )
        warnings.append(Caution(text, "no_width"))
    return warnings


def _says_nothing(finding: Finding, row: Estimate, request: Request) -> list[Caution]:
    """Whether the interval takes in nearly all that is possible, or for a spread, sizes of any order."""
    statistic, (lowest, highest) = finding.sample.statistic, finding.sample.possible
    low, high = max(row.low, lowest), min(row.high, highest)
    of_any_size = statistic.scale is LOG and not request.one_sided and high > _WIDEST_RATIO * low > 0
    if not (of_any_size or high - low >= _NEARLY_ALL * (highest - lowest) < np.inf):
        return []
    text = (
        f"The data say almost nothing about the {statistic.describe()}: nearly any value fits them. The "
        "series holds too few separate ups and downs. Use a span of time several times as long, or study the "
        "changes from one value to the next, of which it holds many."
    )
    return [Caution(text, "uninformative", figures={"low": row.low, "high": row.high})]
