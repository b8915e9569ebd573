"""What every result has in common: named estimates, the method that ran, warnings, and ways to show them."""

from __future__ import annotations

import math
import numbers
import textwrap
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

if TYPE_CHECKING:
    import pandas as pd

_WIDTH = 100
_COLUMNS = ("name", "estimate", "low", "high", "standard_error", "degrees_of_freedom")
_ROWS_IN_REPR, _ROWS_IN_SUMMARY = 4, 40
WORTH_SHOWING = 1.2  # the least widening that is worth a second interval or a warning


@dataclass(frozen=True)
class SlowDrift:
    """What allowing for slow drift did to an interval.

    Attributes
    ----------
    probability
        That the series drifts slowly, judged from the data.
    widening
        How many times as many standard errors the interval reaches as the short-memory one. At least 1.
    short_low, short_high
        The limits if memory is short, as ``Automatic(memory="short")`` gives them.
    matters
        Whether the two intervals differ enough to be worth showing both.
    """

    probability: float
    widening: float
    short_low: float
    short_high: float

    @property
    def matters(self) -> bool:
        return self.widening >= WORTH_SHOWING


@dataclass(frozen=True)
class Estimate:
    """One number with its interval.

    Parameters
    ----------
    name
        What was estimated.
    estimate, low, high
        The number and its limits.
    standard_error, degrees_of_freedom
        None where the method has none.
    drift
        What allowing for slow drift did, with the short-memory limits; None if the method does not.
    """

    name: str
    estimate: float
    low: float
    high: float
    standard_error: float | None = None
    degrees_of_freedom: float | None = None
    drift: SlowDrift | None = None
    # The engine's sampling distribution, from which the limits were read.
    _distribution: Any = field(default=None, kw_only=True, compare=False)
    _alternative: str = field(default="two-sided", kw_only=True, compare=False)

    def p_value(self, null: float = 0.0) -> float:
        """The p-value of the hypothesis that the true value is ``null``, against the result's alternative.

        It is 1 less the confidence level at which the interval just reaches ``null``. One that comes from
        resamples stops at about 1 / resamples, beyond which they tell nothing.
        """
        if isinstance(null, bool) or not isinstance(null, numbers.Real) or not math.isfinite(null):
            raise InputError(f"The null value is {null!r}. Give a number, such as 0.")
        if self._distribution is None:
            raise InputError(
                f"“{self.name}” has limits at one level only, and no p-value. See if they hold it."
            )
        return self._distribution.p_value(float(null), self._alternative)

    def __repr__(self) -> str:
        digits = _digits(self.estimate, self.low, self.high)
        text = (
            f"{self.name}: {self.estimate:.{digits}g}, from {self.low:.{digits}g} to {self.high:.{digits}g}"
        )
        if self.drift and self.drift.matters:
            low, high = self.drift.short_low, self.drift.short_high
            text += f" (without slow drift, {low:.{digits}g} to {high:.{digits}g})"
        return text


class Result(ABC):
    """The answer to one question.

    A subclass is a frozen dataclass that lists its ``estimates``. It has a ``confidence_level``, an
    ``explanation`` of the method that really ran, and its ``warnings``.
    """

    confidence_level: float
    explanation: str
    warnings: tuple[Caution, ...]

    def __init_subclass__(cls) -> None:
        # The dataclass decorator keeps a repr only if the class itself defines it.
        if "__repr__" not in vars(cls):
            cls.__repr__ = Result.__repr__  # type: ignore[method-assign]

    def __post_init__(self) -> None:
        outside = [one.name for one in self.estimates if _is_outside(one)]
        if outside and not any(warning.kind == "excludes_estimate" for warning in self.warnings):
            which = f" ({listed(outside)})" if len(self.estimates) > 1 else ""
            text = (
                f"The interval leaves out its own estimate{which}: the resamples say that the estimate is "
                "biased by more than it varies. Often the method does not suit the statistic, so compare "
                "another."
            )
            object.__setattr__(self, "warnings", (*self.warnings, Caution(text, "excludes_estimate")))

    @property
    @abstractmethod
    def estimates(self) -> tuple[Estimate, ...]:
        """Every number that has an interval, the main one first."""

    def p_value(self, null: float = 0.0) -> Any:
        """The p-value of the hypothesis that the main number is truly ``null``.

        It is below 1 − ``confidence_level`` just when ``null`` lies outside the interval. Each of the
        ``estimates`` has the same method.
        """
        return self.estimates[0].p_value(null)

    @property
    def drift_matters(self) -> bool:
        """Whether allowing for slow drift widened an interval enough to be worth showing it without, too."""
        return any(row.drift.matters for row in self.estimates if row.drift)

    def to_frame(self) -> pd.DataFrame:
        """A pandas table with a row for each estimate, indexed by its name."""
        import pandas as pd

        rows = [[getattr(row, column) for column in _COLUMNS] for row in self.estimates]
        return pd.DataFrame(rows, columns=_COLUMNS).set_index("name").astype(float)

    def summary(self) -> str:
        """The estimates, the method and every warning, as text to print."""
        sentences = [self.explanation, *(f"Warning: {warning}" for warning in self.warnings)]
        wrapped = (textwrap.fill(sentence, _WIDTH) for sentence in sentences)
        return "\n".join([self._heading(), *self._lines(_ROWS_IN_SUMMARY), *wrapped])

    def __repr__(self) -> str:
        lines = [self._heading(), *self._lines(_ROWS_IN_REPR)]
        if self.warnings:
            kinds = ", ".join(dict.fromkeys(warning.kind for warning in self.warnings))
            lines.append(f"  warnings: {kinds} (see .summary())")
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        table = self.to_frame().dropna(axis="columns", how="all").to_html(max_rows=_ROWS_IN_SUMMARY)
        notes = "".join(f"<p>{escape(note)}</p>" for note in (*self._tests(), self.explanation))
        warnings = "".join(f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in self.warnings)
        return f"<p><b>{escape(self._heading())}</b></p>{table}{notes}{warnings}"

    def _heading(self) -> str:
        return f"{type(self).__name__}, {100 * self.confidence_level:g}% confidence"

    def _lines(self, most: int) -> list[str]:
        rows = self.estimates
        more = [f"  and {len(rows) - most:,} more (see .to_frame())"] if len(rows) > most else []
        return [*(f"  {line}" for line in (*self._tests(), *map(repr, rows[:most]))), *more]

    def _tests(self) -> list[str]:
        """A line for each test of a hypothesis."""
        return []


def along(name: str, places: Array, estimate: Array, low: Array, high: Array) -> tuple[Estimate, ...]:
    """A band's estimates, each called ``name`` with its place filled in."""
    rows = zip(places.tolist(), estimate.tolist(), low.tolist(), high.tolist(), strict=True)
    return tuple(Estimate(name.format(place), *numbers) for place, *numbers in rows)


def rejects(p_value: float, confidence_level: float) -> bool:
    """Whether a test with this ``p_value`` rejects its hypothesis at the ``confidence_level``."""
    return bool(p_value <= 1 - confidence_level + 1e-12)


def _is_outside(one: Estimate) -> bool:
    rounding = 1e-12 * abs(one.estimate)
    return one.estimate < one.low - rounding or one.estimate > one.high + rounding


def _digits(estimate: float, low: float, high: float) -> int:
    """Enough significant digits to tell the limits apart, however far from zero they lie."""
    gaps = [gap for gap in (abs(estimate - low), abs(high - estimate)) if 0 < gap < math.inf]
    if not gaps or not 0 < abs(estimate) < math.inf:
        return 6
    return min(max(math.ceil(math.log10(abs(estimate) / max(gaps))) + 3, 5), 17)
