"""What the four results share: an estimate that can be tested, and their common warnings."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.drift import SlowDrift
from tsboot_core.dependence.flaws import dominant_places
from tsboot_core.dependence.memory import memory_of
from tsboot_core.dependence.stationarity import standardised
from tsboot_core.errors import InputError
from tsboot_core.inference.default.reach import memory_warnings
from tsboot_core.questions.sums.dates import place_in_words
from tsboot_core.questions.sums.margins import Margin, SumMethod
from tsboot_core.questions.sums.noise import Noise
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons
from tsboot_core.results import Estimate, Result
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import input_cautions, is_number
from tsboot_core.series.prepare import Aggregate, FillGaps, Log, RemoveSeason, Window
from tsboot_core.series.series import Series
from tsboot_core.types import Array


@dataclass(frozen=True, repr=False)
class Coefficient(Estimate):
    """An ``Estimate`` that is a weighted sum of the data, and so has a ``p_value``."""

    _margin: Margin = field(kw_only=True, compare=False)

    def p_value(self, null: float = 0.0) -> float:
        """The two-sided p-value for the true value being ``null``.

        It is below 1 − level just when the interval at that level leaves ``null`` out.
        """
        if not is_number(null):
            raise InputError(f"The value to test is {null!r}. Give a number, such as 0.")
        return self._margin.p_value(self.estimate - null)


def coefficient(name: str, estimate: float, margin: Margin, level: float) -> Coefficient:
    estimate, reach = float(estimate), margin.reach(level)
    error, freedom = margin.standard_error, margin.degrees_of_freedom
    drift = margin.drift(estimate, level)
    return Coefficient(
        name, estimate, estimate - reach, estimate + reach, error, freedom, drift, _margin=margin
    )


def derived(name: str, estimate: float, main: Estimate, limits: Array, short: Array) -> Estimate:
    """A number that follows from ``main``, with its limits, and those that it has if memory is ``short``."""
    drift = main.drift and replace(main.drift, short_low=float(short[0]), short_high=float(short[1]))
    return Estimate(name, float(estimate), float(limits[0]), float(limits[1]), drift=drift)


def as_growth(name: str, main: Estimate) -> Estimate:
    """A difference of logarithms as a share: 0.08 is +8%."""
    short = (main.drift.short_low, main.drift.short_high) if main.drift else (main.low, main.high)
    with np.errstate(over="ignore"):
        return derived(name, np.expm1(main.estimate), main, np.expm1([main.low, main.high]), np.expm1(short))


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedResult(Result):
    confidence_level: float
    scheme: Scheme
    n: int
    n_dropped: int
    season: str | None
    series: Series
    explanation: str
    warnings: tuple[Caution, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class SumResult(FittedResult):
    """A result with one main estimate, whose numbers it shows as its own."""

    _estimates: tuple[Estimate, ...]

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """Every number that has an interval, the main one first."""
        return self._estimates

    @property
    def estimate(self) -> float:
        """The main number."""
        return self._estimates[0].estimate

    @property
    def low(self) -> float:
        """Its lower limit."""
        return self._estimates[0].low

    @property
    def high(self) -> float:
        """Its upper limit."""
        return self._estimates[0].high

    @property
    def standard_error(self) -> float | None:
        """Its standard error."""
        return self._estimates[0].standard_error

    @property
    def degrees_of_freedom(self) -> float | None:
        """Those of Student's t; None with a named scheme."""
        return self._estimates[0].degrees_of_freedom

    @property
    def drift(self) -> SlowDrift | None:
        """What allowing for slow drift did to it, with the short-memory limits."""
        return self._estimates[0].drift

    def p_value(self, null: float = 0.0) -> float:
        """The two-sided p-value for the true value being ``null``.

        It is below 1 − level just when the interval at that level leaves ``null`` out.
        """
        assert isinstance(self._estimates[0], Coefficient)
        return self._estimates[0].p_value(null)

    def _second(self, part: str) -> float | None:
        return getattr(self._estimates[1], part) if len(self._estimates) > 1 else None


def shared_fields(
    observations: Observations,
    method: SumMethod,
    seasons: Seasons,
    noise: Noise,
    margins: Iterable[Margin],
    sentences: Iterable[str],
    warnings: Iterable[Caution],
) -> dict[str, Any]:
    """The fields of a ``FittedResult``, with the warnings that do not depend on the question."""
    own, dropped = list(warnings), observations.n_dropped
    found = [caution for column in observations.columns for caution in input_cautions(column)] + own
    if noise.fit.is_exact:
        text = (
            "The values follow the fit exactly, so the interval has no width. That usually means that they "
            "were computed from it, not measured. Check the columns."
        )
        found.append(Caution(text, "no_width"))
    elif not any(caution.kind in ("wander", "shift") for caution in own):  # either would pass for memory
        found += memory_warnings(observations.n, memory_of(noise.residuals).length)
    wild = _wild_values(observations, noise)
    # A wild value tilts the fit, which then passes for drift in all the other residuals.
    found += wild + [
        one for margin in margins for one in margin.cautions if not wild or one.kind != "slow_drift"
    ]
    rows = "1 row with a missing cell was" if dropped == 1 else f"{dropped:,} rows with a missing cell were"
    left_out = f"{rows} left out, and the others keep their place in time." if dropped else ""
    method.finish()
    return {
        "confidence_level": method.level,
        "scheme": method.scheme,
        "n": observations.n,
        "n_dropped": dropped,
        "season": seasons.describe() or None,
        "series": observations.series(),
        "explanation": " ".join(filter(None, [*sentences, left_out])),
        "warnings": tuple(dict.fromkeys(found)),
    }


def _wild_values(observations: Observations, noise: Noise) -> list[Caution]:
    scaled = standardised(noise.fit.residuals)
    if scaled is None or not (rows := dominant_places(scaled)):
        return []
    subject, them = ("One value lies", "it") if len(rows) == 1 else (f"{len(rows)} values lie", "them")
    text = (
        f"{subject} very far from the fit ({', '.join(place_in_words(observations, row) for row in rows)}), "
        f"and the answer leans on {them}. Check {them} for a typing error or a missing-value code."
    )
    return [Caution(text, "outlier")]


def is_logged(series: Series) -> bool:
    """Whether the values are still logarithms after the steps that prepared them."""
    keep = (Window, FillGaps, RemoveSeason)
    steps = [
        step
        for step in series.applied
        if not (isinstance(step, keep) or (isinstance(step, Aggregate) and step.how != "sum"))
    ]
    return bool(steps) and isinstance(steps[-1], Log)


def checked_switch(value: Any, name: str, *, may_judge: bool = False) -> Any:
    if value is True or value is False or (may_judge and value is None):
        return value
    if isinstance(value, np.bool_):
        return bool(value)
    judge = ", or None to judge from the data" if may_judge else ""
    raise InputError(f"{name} is {value!r}. Give True or False{judge}.")
