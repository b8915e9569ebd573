"""What the four results share: an estimate that can be tested, and their common warnings."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.dependence.flaws import dominant_places
from tsboot_core.dependence.stationarity import standardised
from tsboot_core.dependence.stray_times import stray_times
from tsboot_core.errors import InputError
from tsboot_core.inference.combining import Transformed
from tsboot_core.inference.default.critical_values import memory_warnings
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.questions.sums.dates import place_in_words
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons
from tsboot_core.results import Estimate, Result, SlowDrift
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import input_cautions
from tsboot_core.series.prepare import Aggregate, FillGaps, Log, RemoveSeason, Window
from tsboot_core.series.series import Series
from tsboot_core.types import Array

T = TypeVar("T")


class Coefficient(Estimate):
    """An ``Estimate`` that is a weighted sum of the data."""


def as_growth(name: str, of_logarithms: SamplingDistribution, method: LinearMethod) -> Estimate:
    """A difference of logarithms as a share: 0.08 is +8%."""
    return Transformed.of(of_logarithms, np.expm1).row(name, method.request)


class Part(Generic[T]):
    """One field of a result's first or second estimate, as the result's own. None if it has no second."""

    def __init__(self, place: int, field: str, doc: str) -> None:
        self._place, self._field, self.__doc__ = place, field, doc

    def __get__(self, result: Result | None, owner: type | None = None) -> T:
        if result is None:
            return cast(T, self)
        rows = result.estimates
        return cast(T, getattr(rows[self._place], self._field) if self._place < len(rows) else None)


def second_estimate(doc: str) -> tuple[Part[float | None], Part[float | None], Part[float | None]]:
    return Part(1, "estimate", doc), Part(1, "low", "Its lower limit."), Part(1, "high", "Its upper limit.")


@dataclass(frozen=True, eq=False, kw_only=True)
class FittedResult(Result):
    confidence_level: float
    alternative: str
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

    estimate = Part[float](0, "estimate", "The main number.")
    low = Part[float](0, "low", "Its lower limit.")
    high = Part[float](0, "high", "Its upper limit.")
    standard_error = Part[float | None](0, "standard_error", "Its standard error.")
    degrees_of_freedom = Part[float | None](
        0, "degrees_of_freedom", "Those of Student's t; None with a named scheme."
    )
    drift = Part[SlowDrift | None](
        0, "drift", "What allowing for slow drift did to it, with the short-memory limits."
    )


def shared_fields(
    observations: Observations,
    method: LinearMethod,
    seasons: Seasons,
    noise: Noise,
    cautions: Iterable[Caution],
    sentences: Iterable[str],
    warnings: Iterable[Caution],
    stationary: bool = True,
) -> dict[str, Any]:
    """The fields of a ``FittedResult``, with the warnings that do not depend on the question."""
    own, dropped = list(warnings), observations.n_dropped
    if strays := stray_times(observations.axis):  # which pass for a step, a bend or a random walk
        own = [*strays, *(caution for caution in own if caution.kind not in ("shift", "bend", "wander"))]
    found = [caution for column in observations.columns for caution in input_cautions(column)] + own
    if noise.fit.is_exact:
        text = (
            "The values follow the fit exactly, so the interval has no width. That usually means that they "
            "were computed from it, not measured. Check the columns."
        )
        found.append(Caution(text, "no_width"))
    elif stationary and not any(
        caution.kind in ("wander", "may_wander", "shift") for caution in own
    ):  # either would pass for memory
        found += memory_warnings(observations.n, autocorrelation_time_of(noise.residuals).value)
    wild = _wild_values(observations, noise)
    # A wild value tilts the fit, which then passes for drift in all the other residuals.
    found += wild + [one for one in cautions if not wild or one.kind != "slow_drift"]
    rows = "1 row with a missing cell was" if dropped == 1 else f"{dropped:,} rows with a missing cell were"
    left_out = f"{rows} left out, and the others keep their place in time." if dropped else ""
    method.request.report(1.0)
    return {
        "confidence_level": method.level,
        "alternative": method.request.alternative,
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
    rows = [row + observations.n - noise.fit.n for row in rows]  # a moving baseline spends the first
    subject, them = ("One value lies", "it") if len(rows) == 1 else (f"{len(rows)} values lie", "them")
    text = (
        f"{subject} very far from the fit ({', '.join(place_in_words(observations, row) for row in rows)}), "
        f"and the answer leans on {them}. Check {them} for a typing error or a missing-value code."
    )
    return [Caution(text, "outlier")]


def logarithms(observations: Observations, wanted: str, instead: str) -> Array:
    values = observations.values()
    if count := int(np.count_nonzero(values <= 0)):
        raise InputError(
            f"{wanted} needs positive values, and {count:,} of these {'is' if count == 1 else 'are'} "
            f"zero or negative. Ask for {instead} in the series' own units."
        )
    return np.log(values)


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
