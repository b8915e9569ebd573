"""Preparing steps that transform the values of a series."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import ClassVar

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.series.checks import is_number
from tsboot_core.series.missing import without_missing
from tsboot_core.series.prepare.base import Step
from tsboot_core.series.season import Season
from tsboot_core.series.season_choice import likeliest_period
from tsboot_core.series.series import Series, keep_rows, map_columns
from tsboot_core.series.units import unit_of_differences
from tsboot_core.text.phrases import counted, listed, quoted
from tsboot_core.types import Array

SEASON_METHODS = {"stl": "STL", "means": "seasonal means"}
_TRENDS = {1: "straight-line", 2: "quadratic", 3: "cubic"}


def _require_positive(series: Series, action: str) -> None:
    for name, column in zip(series.names, series.columns, strict=True):
        if count := int(np.count_nonzero(column <= 0)):
            raise InputError(
                f"{action} positive values, and {count:,} of the {len(column):,} values of “{name}” "
                f"{'is' if count == 1 else 'are'} zero or negative. Take differences instead, "
                "or declare zero a missing code."
            )


@dataclass(frozen=True)
class _Change(Step):
    """From an earlier value to each later one."""

    # It changes what is done at gaps, and not what kind of series results, which is what others compare.
    across_gaps: bool = field(default=False, kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.across_gaps not in (True, False):
            raise InputError(f"across_gaps cannot be {self.across_gaps!r}. Give True or False, or 1 or 0.")

    def __repr__(self) -> str:
        shown = [one.name for one in fields(self) if one.repr] + ["across_gaps"] * bool(self.across_gaps)
        return f"{type(self).__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    def _changes(
        self, series: Series, lag: int, change: Callable[[Array, Array], Array]
    ) -> tuple[Series, str]:
        """The ``change`` from each value ``lag`` steps earlier, and a clause on how gaps were treated."""
        axis = series.axis
        if (axis.is_unbroken or self.across_gaps) and len(series) > lag:
            later = keep_rows(series, slice(lag, None))
            clause = f", from row to row across {counted(gaps, 'gap')}" if (gaps := axis.n_gaps) else ""
            return later.with_columns([change(x[:-lag], x[lag:]) for x in series.columns]), clause
        earlier = axis.earlier(lag)
        if earlier.max() < 0:
            raise InputError(
                f"A lag of {lag:,} leaves none of the {len(series):,} values. Use a shorter lag."
            )
        rows = slice(int(np.argmax(earlier >= 0)), None)
        changed = keep_rows(map_columns(series, lambda x: change(x[earlier], x)), rows)
        changed = without_missing(changed, earlier[rows] < 0)
        if not axis.is_regular:
            return changed, ", from row to row, since the times follow no regular step"
        lost = np.count_nonzero((earlier < 0) & (axis.steps >= lag))
        return changed, f", leaving out {lost:,} whose earlier value is missing" * bool(lost)


@dataclass(frozen=True)
class Log(Step):
    """Natural logarithms, for a spread that grows with the level."""

    takes_missing: ClassVar[bool] = True
    keeps_unit: ClassVar[bool] = False

    def _change(self, series: Series) -> tuple[Series, str]:
        _require_positive(series, "Logarithms need")
        return map_columns(series, np.log), "Took logarithms"


@dataclass(frozen=True)
class BoxCox(Step):
    """(xᵖ − 1)/p, for positive values (Box and Cox 1964).

    Parameters
    ----------
    power
        The p, from −5 to 5. By default the likeliest from −2 to 2, to two decimals.
    """

    power: float | None = None
    keeps_unit: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if self.power is not None:
            if not is_number(self.power) or abs(self.power) > 5:
                raise InputError(f"BoxCox: power cannot be {self.power!r}. Use a number from -5 to 5.")
            object.__setattr__(self, "power", float(self.power))

    def _change(self, series: Series) -> tuple[Series, str]:
        from scipy.special import boxcox

        _require_positive(series, "The Box–Cox transform needs")
        power = _likeliest_power(series.values) if self.power is None else self.power
        return map_columns(series, lambda x: boxcox(x, power)), f"Applied Box–Cox with power {power:g}"


def _likeliest_power(values: Array) -> float:
    from scipy.optimize import minimize_scalar
    from scipy.special import boxcox

    # Divided by their geometric mean, the likeliest transformed values are those of least variance.
    scaled = values / np.exp(np.log(values).mean())
    best = minimize_scalar(lambda p: boxcox(scaled, p).var(), bounds=(-2, 2), options={"xatol": 1e-3})
    return round(float(best.x), 2) + 0.0


@dataclass(frozen=True, repr=False)
class Difference(_Change):
    """Each value less the one ``lag`` steps before it in time. Where that one is missing, so is the result.

    Parameters
    ----------
    lag
        1 for successive changes; the period, to take out a season.
    across_gaps
        True counts rows, as if there were no gaps, so that the changes add up to the whole.
    """

    lag: int = 1

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_whole("lag", 1, MAX_VALUES)

    def _change(self, series: Series) -> tuple[Series, str]:
        changed, rest = self._changes(series, self.lag, lambda before, after: after - before)
        return _as_differences(changed), "Took differences" + f" at lag {self.lag:,}" * (self.lag > 1) + rest


def _as_differences(series: Series) -> Series:
    return series.with_units([unit_of_differences(unit) for unit in series.units])


@dataclass(frozen=True, repr=False)
class Returns(_Change):
    """Relative changes, as shares: 0.01 is one per cent. None is taken across a gap, but for a holiday.

    Parameters
    ----------
    kind
        "simple", or "log" for log ratios.
    across_gaps
        True counts rows, as if there were no gaps, so that the returns compound to the whole.
    """

    kind: str = "simple"
    keeps_unit: ClassVar[bool] = False

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_choice("kind", ("simple", "log"))

    def _change(self, series: Series) -> tuple[Series, str]:
        _require_positive(series, "Returns need")
        if self.kind == "log":
            changed, rest = self._changes(series, 1, lambda before, after: np.log(after) - np.log(before))
        else:
            changed, rest = self._changes(series, 1, lambda before, after: (after - before) / before)
        return changed, ("Took log returns" if self.kind == "log" else "Took returns") + rest


@dataclass(frozen=True)
class Divide(Step):
    """One column over another, such as orders over visits. Where the divisor is zero, the result is missing.

    Parameters
    ----------
    by
        The name of the divisor; by default the second column. Every other column is divided by it.
    """

    by: str | None = None

    def _change(self, series: Series) -> tuple[Series, str]:
        names = series.names
        by = series.second_name if self.by is None else str(self.by)
        if len(names) < 2 or by is None or by not in names:
            wanted = "a second column" if self.by is None else f"the column {quoted(by)} beside another"
            raise InputError(
                f"Dividing needs {wanted}, and the data have {listed(names)}. "
                "Read the divisor as the second column."
            )
        divisor, others = series.column(by), [series.column(name) for name in names if name != by]
        if not divisor.values.any():
            raise InputError(f"{quoted(by)} is zero throughout. Divide by another column.")
        ratios = Series.of_columns(
            [one.values / divisor.values for one in others], [f"{one.name} ÷ {by}" for one in others]
        )
        shape = {key: getattr(ratios, key) for key in ("name", "second_name", "further_names", "is_table")}
        # Dollars over orders are still dollars; dollars over dollars have no unit.
        units = [None if divisor.unit else one.unit for one in others]
        changed = replace(series.with_columns(ratios.columns).with_units(units), **shape)
        zeros = np.count_nonzero(divisor.values == 0)
        rest = f", leaving out {counted(int(zeros), 'row')} where that is zero" * bool(zeros)
        return without_missing(changed, divisor.values == 0), f"Divided by {quoted(by)}{rest}"


@dataclass(frozen=True)
class Detrend(Step):
    """The residuals from a least-squares polynomial in time. Their mean is zero.

    Parameters
    ----------
    degree
        1 for a straight line, 2 or 3 for a curve.
    """

    degree: int = 1

    def __post_init__(self) -> None:
        self._check_whole("degree", 1, 3)

    def _change(self, series: Series) -> tuple[Series, str]:
        if len(series) <= self.degree + 1:
            raise InputError(f"A trend through {len(series)} values leaves nothing. Use a longer series.")
        slots = series.axis.places

        def residuals(column: Array) -> Array:
            centred = column - column.mean()
            rest = centred - np.polynomial.Legendre.fit(slots, centred, self.degree)(slots)
            # What an exact line leaves is rounding error, which must not pass for data.
            return rest if np.ptp(rest) > 1e-13 * np.abs(column).max() else np.zeros_like(rest)

        return _as_differences(map_columns(series, residuals)), f"Removed a {_TRENDS[self.degree]} trend"


@dataclass(frozen=True)
class RemoveSeason(Step):
    """Subtract a pattern that repeats, keeping the level and any trend.

    Parameters
    ----------
    period
        The values in one season. By default the strongest season that the questions would find.
    method
        "means" holds the pattern fixed; "stl" (Cleveland and others 1990) lets it change slowly.
    """

    period: int | None = None
    method: str = "means"

    def __post_init__(self) -> None:
        if self.period is not None:
            self._check_whole("period", 2, MAX_VALUES)
        self._check_choice("method", SEASON_METHODS)

    def _change(self, series: Series) -> tuple[Series, str]:
        period = self.period or (likeliest_period(series) or (0,))[0]
        if not period:
            raise InputError("The series is too short to show its season. Give the period.")
        if len(series) < 2 * period:
            raise InputError(
                f"A season of {period:,} values needs at least {2 * period:,} of them, and there are "
                f"{len(series):,}. Use a shorter period."
            )
        axis = series.axis
        by_time = axis.on_grid or axis.is_regular or period in axis.seasons
        slots = np.rint(axis.season_places(period)).astype(np.int64) if by_time else axis.steps
        if slots[-1] >= 2 * MAX_VALUES:
            raise InputError("The series is mostly gaps. Keep a shorter window or aggregate first.")
        pattern = _stl_pattern if self.method == "stl" else _mean_pattern
        changed = map_columns(series, lambda column: column - pattern(column, slots, period))
        return changed, f"Removed a season of {period:,} values by {SEASON_METHODS[self.method]}"


def _mean_pattern(column: Array, slots: Array, period: int) -> Array:
    return Season("", period).pattern(column, slots)(slots)


def _stl_pattern(column: Array, slots: Array, period: int) -> Array:
    from statsmodels.tsa.seasonal import STL

    # STL needs every slot. Gaps are bridged without the fixed pattern, so that a long one keeps its season.
    grid = np.arange(slots.max() + 1)
    fixed = Season("", period).pattern(column, slots)(grid)
    complete = np.interp(grid, slots, column - column.mean() - fixed[slots]) + fixed
    jump = -(-period // 10)  # the paper's advice; it makes the cost independent of the period
    fit = STL(complete, period=period, seasonal=13, seasonal_deg=0, trend_jump=jump, low_pass_jump=jump)
    return np.asarray(fit.fit(inner_iter=2).seasonal)[slots]
