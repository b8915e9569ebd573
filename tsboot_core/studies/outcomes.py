"""What a method gave on each simulated series, and how often that held the truth."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import nan

import numpy as np

from tsboot_core.schemes import Scheme

_Z = 1.959964
_RUNS_FOR_IDEAL_WIDTH = 40


@dataclass(frozen=True)
class Method:
    """The ``scheme`` and ``interval`` of ``bootstrap``. With neither, it is the default method."""

    scheme: Scheme | None = None
    interval: str | None = None

    @property
    def block_length(self) -> float | str | None:
        return getattr(self.scheme, "block_length", None)


@dataclass(frozen=True, slots=True)
class Outcome:
    """One interval, or the ``failure`` that prevented it."""

    estimate: float = nan
    low: float = nan
    high: float = nan
    block_length: float = nan
    warned: bool = False
    failure: str = ""


# One outcome for each method, all on the same series.
Run = tuple[Outcome, ...]


@dataclass(frozen=True)
class Coverage:
    """One method's record. A run that gave no interval counts as a miss.

    ``coverage_error`` is the Monte Carlo standard error, and ``coverage_low`` to ``coverage_high`` Wilson's
    95% range. ``too_low`` is the share of intervals wholly below the truth. ``relative_width`` divides the
    median width by the central range of the estimates, which an ideal interval would match.
    """

    method: Method
    runs: int
    coverage: float
    coverage_error: float
    coverage_low: float
    coverage_high: float
    too_low: float
    too_high: float
    median_width: float
    relative_width: float
    median_block_length: float
    warned: float
    failed: float
    failure: str


def coverage_of(method: Method, outcomes: Sequence[Outcome], truth: float, level: float) -> Coverage:
    runs = len(outcomes)
    estimate, low, high, length = np.array([(o.estimate, o.low, o.high, o.block_length) for o in outcomes]).T
    share = float(np.mean((low <= truth) & (truth <= high)))
    failures = Counter(outcome.failure for outcome in outcomes if outcome.failure)
    width, estimate = _median(high - low), estimate[np.isfinite(estimate)]
    ideal = 0.0
    if len(estimate) >= _RUNS_FOR_IDEAL_WIDTH:
        ideal = float(np.ptp(np.quantile(estimate, [(1 - level) / 2, (1 + level) / 2], method="hazen")))
    return Coverage(
        method,
        runs,
        share,
        float(np.sqrt(share * (1 - share) / runs)),
        *_wilson(share, runs),
        too_low=float(np.mean(high < truth)),
        too_high=float(np.mean(low > truth)),
        median_width=width,
        relative_width=width / ideal if ideal else nan,
        median_block_length=_median(length),
        warned=sum(outcome.warned for outcome in outcomes) / runs,
        failed=failures.total() / runs,
        failure=failures.most_common(1)[0][0] if failures else "",
    )


def _wilson(share: float, runs: int) -> tuple[float, float]:
    """Unlike the share ± 2 errors, it has a width when every run so far was a hit."""
    weight = _Z**2 / runs
    centre, half_width = share + weight / 2, (weight * share * (1 - share) + weight**2 / 4) ** 0.5
    return max(0.0, (centre - half_width) / (1 + weight)), min(1.0, (centre + half_width) / (1 + weight))


def _median(values: np.ndarray) -> float:
    known = values[~np.isnan(values)]
    return float(np.median(known)) if len(known) else nan
