"""Statistics of a series of returns: the Sharpe ratio and the worst drawdown."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.stationarity import level_drift, standardised
from tsboot_core.errors import InputError
from tsboot_core.series.accumulation import (
    ACCUMULATIONS,
    accumulation_for,
    accumulation_of,
    from_total,
    increments,
)
from tsboot_core.series.checks import is_number, one_of
from tsboot_core.series.prepare import Returns
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Sample, Statistic, ratio
from tsboot_core.statistics.plain.rows import PlainRows
from tsboot_core.statistics.ratios import UncentredStatistic
from tsboot_core.statistics.rows import Rows
from tsboot_core.statistics.scales import GROWTH
from tsboot_core.types import Array

_LARGEST_RATE, _LARGEST_RATE_IN_PER_CENT = 0.5, 25
_SHARES = (0.0025, 0.25)  # risk-free returns that are likelier to be shares than per cent
_USUAL_PRICE_MOVE = 0.05
_NAMED_RATE = re.compile(
    r"%|bill|yield|interest|(?<![a-z])((?<!exchange.)(?<!fx.)rates?|ret(urns?)?|rf|pct|per ?cent)(?![a-z])",
    re.IGNORECASE,
)


def _refuse_prices(series: Series, values: Array) -> None:
    """Prices stay above zero and wander. So do interest rates, which their size and name tell apart."""
    low, high = values.min(), values.max()
    if low <= 0 or high < _LARGEST_RATE or series.unit == "%" or accumulation_of(series):
        return
    could_be_per_cent = high < _LARGEST_RATE_IN_PER_CENT
    # Rates come near zero sooner or later.
    if could_be_per_cent and (_NAMED_RATE.search(series.name) or low < min(1, high / 10)):
        return
    if (scaled := standardised(values)) is None:
        return
    # A few weeks of prices are too few for the test of drift, but each lies close to the one before.
    steps = np.diff(values)
    creeps = steps.std() < values.std() and np.median(np.abs(steps) / values[1:]) < _USUAL_PRICE_MOVE
    if creeps or level_drift(scaled):
        otherwise = " If they are rates in per cent, divide them by 100." if could_be_per_cent else ""
        raise InputError(
            "These values look like prices: all are above zero, and they wander. This statistic is of "
            f"returns, so take returns first.{otherwise}",
            remedy=Returns(),
        )


@dataclass(frozen=True)
class SharpeRatio(UncentredStatistic):
    """The mean return over its standard deviation, for a year (Sharpe 1994).

    √periods × (mean − risk_free / periods) / standard deviation, the variance divided by n. The factor is
    the custom; it gives the ratio of yearly returns only if returns are uncorrelated (Lo 2002).

    Parameters
    ----------
    risk_free
        The safe return over a year, in the units of the series. For returns in per cent, a number from 0.0025
        up to 0.25 is taken for a share, with a warning: 0.03 and 3 both mean 3%.
    periods_per_year
        By default from the times: 252 for working days, 365 for days, 52 for weeks, 12 for months, and
        otherwise as many as the data have in a year. Without dates the ratio is for one period, and a
        ``risk_free`` return needs this number.
    """

    risk_free: float = 0.0
    _: KW_ONLY
    periods_per_year: float | None = None
    label = "Sharpe ratio"
    _was_a_share = False

    def __post_init__(self) -> None:
        if not is_number(self.risk_free):
            raise InputError(f"The risk-free return is {self.risk_free!r}. Give a number, such as 0.03.")
        self._set(risk_free=float(self.risk_free))
        if (periods := self.periods_per_year) is not None:
            if not is_number(periods) or periods <= 0:
                raise InputError(
                    f"The periods in a year are {periods!r}. Give a number above 0, such as 252."
                )
            self._set(periods_per_year=int(periods) if periods == int(periods) else float(periods))

    def describe(self) -> str:
        return "annualised Sharpe ratio" if self.periods_per_year else "Sharpe ratio"

    def resolved(self, series: Series) -> Statistic:
        _refuse_prices(series, self.values_from(series))
        periods, rate = self.periods_per_year or series.axis.a_year, self.risk_free
        if rate and not periods:
            raise InputError(
                f"The risk-free return, {rate:g}, is for a year, and without dates the length of a period is "
                "unknown. Give the periods per year, such as 252 for working days or 12 for months."
            )
        if abs(rate) >= 1 and accumulation_of(series) in ("returns", "log_returns"):
            raise InputError(
                f"The returns are shares, so a risk-free return of {rate:g} would be {rate:.0%} a year. "
                f"For {rate:g}%, give {rate / 100:g}."
            )
        if series.unit == "%" and _SHARES[0] <= rate < _SHARES[1]:
            in_per_cent = replace(self, risk_free=round(100 * rate, 12), periods_per_year=periods)
            in_per_cent._set(_was_a_share=True)
            return in_per_cent
        return self if self.periods_per_year else replace(self, periods_per_year=periods)

    def cautions(self, sample: Sample) -> list[Caution]:
        if self._was_a_share:
            text = (
                f"The returns are in per cent, and the risk-free return was taken as {self.risk_free:g}% a "
                f"year. Give {self.risk_free:g} to confirm that."
            )
            return [Caution(text, "risk_free_share")]
        if sample.values.min() <= 0 or sample.series.unit == "%" or accumulation_of(sample.series):
            return []
        text = (
            "Every value is above zero, as prices are, but a Sharpe ratio is of returns. Take returns first."
        )
        return [Caution(text, "not_returns", Returns())]

    @property
    def _periods(self) -> float:
        return self.periods_per_year or 1

    def columns(self, z: Array) -> Array:
        excess = z - self.risk_free / self._periods
        return np.stack([excess, excess * excess])

    def from_means(self, means: Array) -> Array:
        return means[0] * np.sqrt(ratio(np.array(self._periods), means[1] - means[0] ** 2, means[1]))

    def linearise(self, means: Array, changes: Array) -> Array:
        mean, square = means[..., None]
        precision = ratio(np.ones_like(mean), square - mean**2, square)
        slope = np.sqrt(self._periods * precision)
        return slope * (precision * square) * changes[0] - slope * (precision * mean / 2) * changes[1]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        return (mean - self.risk_free / self._periods) * math.sqrt(self._periods / autocovariances(0)[0])


@dataclass(frozen=True)
class MaxDrawdown(Statistic):
    """The deepest fall from an earlier peak, the start included: −0.2 is a loss of 20%.

    It grows with the length of the series, so its interval is for the expected worst drawdown of a series of
    this length.

    Parameters
    ----------
    of
        What the values are: ``"returns"``, ``"percent_returns"`` or ``"log_returns"``, which are compounded,
        or ``"changes"``, which are added up and give a fall in their own units. By default the preparing
        steps, the unit or the name tell; failing that they are returns, unless too large for that.
    """

    of: str | None = None
    label = "Worst drawdown"
    bounds = (-np.inf, 0.0)
    depends_on_length = True

    def __post_init__(self) -> None:
        if self.of is not None:
            one_of(self.of, "kind of series", ACCUMULATIONS)
        if self.of not in (None, "changes"):
            self._set(bounds=(-1.0, 0.0), scale=GROWTH)

    def describe(self) -> str:
        return "worst fall in the running total" if self.of == "changes" else "worst drawdown"

    def resolved(self, series: Series) -> Statistic:
        values = self.values_from(series)
        _refuse_prices(series, values)
        if values.min() >= 0:
            raise InputError(
                "No value is below zero, so there is no drawdown. If these are prices, take returns first.",
                remedy=Returns() if values.min() > 0 else None,
            )
        return replace(self, of=accumulation_for(series, self.of))

    def estimates(self, values: Array) -> Array:
        of = self.of or "returns"
        total = np.cumsum(increments(values, of), axis=-1)
        peak = np.maximum.accumulate(total, axis=-1)
        total -= np.maximum(peak, 0, out=peak)
        return from_total(total.min(axis=-1), of)

    def influences(self, values: Array) -> Array:
        """Only the part that goes with the mean, which has the memory that matters."""
        step = values.std(axis=-1, keepdims=True) / math.sqrt(values.shape[-1])
        rise = self.estimates(values + step) - self.estimates(values - step)
        return centred(values) * rise[..., None] / np.maximum(2 * step, 1e-300)

    def rows(self, values: Array) -> Rows:
        return PlainRows(self, values)
