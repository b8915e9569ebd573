"""The answer of a bootstrap."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.block_length import Selection
from tsboot_core.cautions import Caution
from tsboot_core.dependence.drift import SlowDrift
from tsboot_core.dependence.residuals import ResidualCheck
from tsboot_core.inference.calibration import Calibration
from tsboot_core.inference.cautions import model_warnings
from tsboot_core.inference.intervals import Limits, Replicates
from tsboot_core.results import Estimate, Result
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import Statistic
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class BootstrapResult(Result):
    """An estimate with its interval, and how it was reached.

    Attributes
    ----------
    estimate, low, high
        The statistic of the data, and the limits of its interval.
    standard_error, bias
        The spread of the replicates, and their mean less the estimate.
    confidence_level
        How often such an interval should hold the truth.
    statistic, scheme, interval
        What ran, with every setting that came from the data filled in. Passing them back with the same
        seed repeats the result.
    n
        The number of values.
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

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """The one estimate, under the statistic's name."""
        numbers = self.estimate, self.low, self.high, self.standard_error, self.degrees_of_freedom
        return (Estimate(self.statistic.describe(), *numbers, self.drift),)


def result_of(
    replicates: Replicates,
    limits: Limits,
    level: float,
    interval: str,
    explanation: str,
    calibration: Calibration | None = None,
    degrees_of_freedom: float | None = None,
) -> BootstrapResult:
    """Limits are held within the statistic's range."""
    resampler, deviations = replicates.resampler, replicates.deviations
    sample = resampler.sample
    low, high = np.clip(limits, *sample.statistic.bounds)
    return BootstrapResult(
        estimate=sample.estimate,
        low=float(low),
        high=float(high),
        standard_error=replicates.standard_error,
        bias=float(deviations.mean()),
        confidence_level=level,
        statistic=sample.statistic,
        scheme=resampler.scheme,
        interval=replicates.fallback or interval,
        n=sample.n,
        explanation=explanation,
        warnings=(*resampler.warnings, *replicates.warnings, *model_warnings(resampler)),
        steps=sample.series.steps,
        replicates=sample.estimate + deviations,
        selection=resampler.selection,
        model=resampler.model,
        calibration=calibration,
        degrees_of_freedom=degrees_of_freedom,
        model_checks=resampler.model_checks,
    )
