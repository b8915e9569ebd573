"""The answer of a bootstrap."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.block_length import Selection
from tsboot_core.inference.calibration import Calibration
from tsboot_core.inference.intervals import Limits, Replicates
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import Statistic
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class BootstrapResult:
    """An estimate with its interval, and how it was reached.

    ``replicates`` are centred and scaled as the scheme prescribes, so that they spread round the estimate
    as the estimate does round the truth. ``scheme`` holds the block length or order that was used,
    ``selection`` the evidence for a chosen length, and ``model`` a fitted model.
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
    warnings: tuple[str, ...]
    steps: tuple[str, ...]
    replicates: Array = field(repr=False)
    selection: Selection | None = field(default=None, repr=False)
    model: Any = field(default=None, repr=False)
    calibration: Calibration | None = field(default=None, repr=False)


def result_of(
    replicates: Replicates,
    limits: Limits,
    level: float,
    interval: str,
    explanation: str,
    calibration: Calibration | None = None,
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
        warnings=(*resampler.warnings, *replicates.warnings),
        steps=sample.series.steps,
        replicates=sample.estimate + deviations,
        selection=resampler.selection,
        model=resampler.model,
        calibration=calibration,
    )
