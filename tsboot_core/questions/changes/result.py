"""The answer about a change, and its trial at dates when nothing happened."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import bdtrc

from tsboot_core.cautions import Caution
from tsboot_core.questions.sums.answers import SumResult
from tsboot_core.results import Estimate
from tsboot_core.statistics import Statistic
from tsboot_core.types import Array

_TOO_OFTEN = 0.02  # how rarely a sound method would raise so many false alarms


@dataclass(frozen=True)
class Placebo:
    """The same question asked at earlier dates, of the values before the real one.

    Attributes
    ----------
    at
        Each date that was tried. Empty if the past is too short.
    estimates
        The change that was found at each, with its interval.
    n_after
        How many values each trial looked ahead: as many as the real question, if the past has room.
    confidence_level
        That of the intervals.
    """

    at: tuple[Any, ...]
    estimates: tuple[Estimate, ...]
    n_after: int
    confidence_level: float

    @property
    def false_alarms(self) -> int:
        """How many of the intervals leave out zero."""
        return sum(not one.low <= 0 <= one.high for one in self.estimates)

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """One, if there are more false alarms than the confidence level allows."""
        alarms, trials = self.false_alarms, len(self.estimates)
        if not alarms or bdtrc(alarms - 1, trials, 1 - self.confidence_level) >= _TOO_OFTEN:
            return ()
        text = (
            f"Asked at {trials} earlier dates, the same question found a clear change at {alarms}. This "
            "series has shocks that the interval does not allow for. Add a control series that shares them."
        )
        return (Caution(text, "false_alarms", figures={"false_alarms": alarms, "trials": trials}),)


@dataclass(frozen=True)
class Shift:
    """One step that a search found.

    Attributes
    ----------
    at, likely_dates
        The first time after it; and the first and last that fit nearly as well.
    change, relative
        Its size against the level just before, with an interval that allows for the search; and the same as
        a share of that level, or None.
    """

    at: Any
    likely_dates: tuple[Any, Any]
    change: Estimate
    relative: Estimate | None

    @classmethod
    def of(cls, found: Change) -> Shift:
        return cls(found.at, found.likely_dates or (found.at,) * 2, found.estimates[0], found._relative)


def _part(row: str, name: str, doc: str) -> Any:
    return property(lambda self: getattr(getattr(self, row), name, None), doc=doc)


@dataclass(frozen=True, eq=False, kw_only=True)
class Change(SumResult):
    """A change at a date, as ``change`` returns it.

    Attributes
    ----------
    estimate, low, high, standard_error, degrees_of_freedom
        The average from the date on less what it would have been, with its interval.
    relative, relative_low, relative_high
        The same as a share of what it would have been: 0.08 is +8%. None unless that is clearly above zero.
    total, total_low, total_high
        The change added up over the later values. For a ratio of means it is in units of the first column,
        and any other statistic has none.
    method
        The baseline that was used: "expected" or "average".
    statistic
        What was compared; None for the level.
    at, until, n_before, n_after
        The first time after the change, and the last that was counted; how many values of ``series`` come
        before ``at``, and how many of the data were counted from it on.
    likely_dates, likely_rows
        If the date was searched for, the first and last that fit nearly as well, and their rows in
        ``series``. Otherwise None.
    steps
        If the date was searched for, each clear step in time order. Of several, ``estimate`` is the plainest,
        and lasts ``until`` the next.
    controls
        For each control, the share of the series' movement that it accounts for, the largest first. It is
        negative for one that moves the other way.
    logged
        Whether the series was prepared as logarithms, so that ``relative`` is that of the values behind them.
    trend
        Whether a trend was allowed for.
    raw
        The plain mean after less the plain mean before.
    series, n, n_dropped
        The values that were used, how many, and how many were missing. With a ``statistic`` they are its
        values in short stretches.
    actual
        The same by their times, or places, with any that come after ``until``. A ratio is as it was observed.
    relative_estimate, total_estimate
        Each of those two with its limits, as an ``Estimate``.
    expected
        At each time of ``series``, the value with no change. NaN in a past too distant to be used.
    expected_low, expected_high, running_total, running_low, running_high
        At each time from ``at`` on: the limits of one expected value; and the gaps so far, with their limits.
    season, adjusted
        The season that was fitted, in words, or None; and the values without it.
    level, baseline
        At each time of ``series``, the level without the season, and what it would have been with no change.
    {confidence_level, alternative, scheme.ran, explanation, warnings}
    """

    method: str
    at: Any
    until: Any
    n_before: int
    n_after: int
    logged: bool
    trend: bool
    raw: float
    adjusted: Array
    level: Array
    baseline: Array
    expected: Array
    expected_low: Array
    expected_high: Array
    running_low: Array
    running_high: Array
    likely_dates: tuple[Any, Any] | None = None
    likely_rows: tuple[int, int] | None = None
    steps: tuple[Shift, ...] = ()
    controls: Mapping[str, float] = field(default_factory=dict)
    statistic: Statistic | None = None
    _relative: Estimate | None
    _total: Estimate | None
    _placebo: Callable[[], Placebo] | None = None
    _actual: Callable[[], pd.Series] | None = None

    relative = _part(
        "_relative", "estimate", "The change as a share of what it would have been: 0.08 is +8%."
    )
    relative_low = _part("_relative", "low", "Its lower limit.")
    relative_high = _part("_relative", "high", "Its upper limit.")
    total = _part("_total", "estimate", "The change added up over the later values.")
    total_low = _part("_total", "low", "Its lower limit.")
    total_high = _part("_total", "high", "Its upper limit.")

    relative_estimate = property(lambda self: self._relative, doc="``relative`` with its limits, or None.")
    total_estimate = property(lambda self: self._total, doc="``total`` with its limits, or None.")

    @cached_property
    def actual(self) -> pd.Series:
        """What was measured at each time, up to the end of the data."""
        assert self._actual is not None
        return self._actual()

    @property
    def running_total(self) -> Array:
        """The gaps between the values and what was expected, added up from ``at`` on."""
        return np.cumsum((self.series.values - self.expected)[self.n_before :])

    @cached_property
    def placebo(self) -> Placebo:
        """The same question at up to a dozen earlier dates. It is worked out when first asked for."""
        assert self._placebo is not None
        return self._placebo()
