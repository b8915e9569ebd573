"""From the columns that may explain a series to the terms of a fit: lags, categories and curves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.sums.categories import Levels, coded_columns
from tsboot_core.questions.sums.observations import (
    UNNAMED,
    Column,
    Observations,
    lined_up,
    one_column,
    with_shared_index,
)
from tsboot_core.questions.sums.splines import Spline
from tsboot_core.series.checks import check_column, whole_number
from tsboot_core.text.arms import leaning, off_and_on
from tsboot_core.types import Array

MOST_TERMS = 100
_MOST_CELLS = 50_000_000


@dataclass(frozen=True, eq=False)
class Regressor:
    """One column at the rows in use, for each lag. A column of words holds the ``codes`` of its labels."""

    name: str
    lagged: dict[int, Array]
    codes: dict[str, int] = field(default_factory=dict)  # the reference first
    spline: Spline | None = None

    @property
    def values(self) -> Array:
        return next(iter(self.lagged.values()))

    @property
    def parts(self) -> list[str]:
        """The name of each coefficient that it has at one lag."""
        if self.codes:
            return [f"{self.name}: {label}" for label in list(self.codes)[1:]]
        bends = range(1, len(self.spline.knots) - 1) if self.spline else ()
        return [self.name, *(f"{self.name} (bend {number})" for number in bends)]

    def terms(self) -> dict[str, Array]:
        """Part by part, and within each lag by lag."""
        columns = {lag: self._columns(values) for lag, values in self.lagged.items()}
        return {
            lag_name(part, lag): columns[lag][place]
            for place, part in enumerate(self.parts)
            for lag in columns
        }

    def _columns(self, values: Array) -> list[Array]:
        if self.codes:
            return [(values == code).astype(float) for code in list(self.codes.values())[1:]]
        return [values, *(self.spline.bends(values) if self.spline else ())]

    def as_curve(self) -> Regressor:
        """Unchanged if it holds words, or only two values."""
        return self if self.codes else replace(self, spline=Spline.through(self.values))


def regressors_of(y: Any, on: Any, lags: Any, spare: int) -> tuple[Observations, list[Regressor]]:
    """The complete rows, of which ``spare`` more are needed for other terms, and each column at those."""
    delays = _checked_lags(lags)
    y, on = with_shared_index(y, on)
    explained, coded = one_column(y, "The series to explain"), coded_columns(on)
    names = _names([column for column, _ in coded])
    everything = lined_up(
        [explained, *(one.called(name) for (one, _), name in zip(coded, names, strict=True))]
    )
    count = len(delays) * sum(max(len(levels) - 1, 1) for _, levels in coded)
    if count > (most := min(MOST_TERMS, _MOST_CELLS // len(everything.labels))):
        words = " Each label of a column of words counts as one." * any(levels for _, levels in coded)
        raise InputError(
            f"The columns and lags make {count:,} terms, and the limit is {most}.{words} Use fewer."
        )
    whole = [[_lagged(everything, one.values, lag) for lag in delays] for one in everything.columns[1:]]
    needed = [everything.columns[0].values, *(column for columns in whole for column in columns)]
    observations = everything.complete(needed, MIN_VALUES + count - 1 + spare)
    check_column(observations.values(), "The series to explain")
    regressors = []
    for name, columns, (_, levels) in zip(names, whole, coded, strict=True):
        lagged = {lag: column[observations.rows] for lag, column in zip(delays, columns, strict=True)}
        for lag, column in lagged.items():
            _check_regressor(lag_name(name, lag), column)
        regressors.append(Regressor(name, lagged, _codes(lagged[delays[0]], levels) if levels else {}))
    return observations, regressors


def lag_name(name: str, lag: int) -> str:
    return f"{name} (lag {lag})" if lag else name


def _codes(column: Array, levels: Levels) -> dict[str, int]:
    """The reference is the label that means off or none, or else the commonest of three or more."""
    counts = {levels[code]: count for code, count in enumerate(np.bincount(column.astype(int))) if count}
    reference = min(counts, key=lambda label: (leaning(label), -counts[label], label))
    reference = off_and_on(*counts)[0] if len(counts) == 2 else reference
    return {label: levels.index(label) for label in sorted(counts, key=lambda one: (one != reference, one))}


def _checked_lags(lags: Any) -> list[int]:
    if isinstance(lags, Iterable) and not isinstance(lags, str):
        if delays := sorted({whole_number(lag, "A lag", 0) for lag in lags}):
            return delays
        raise InputError("The list of lags is empty. Give at least one, such as 0.")
    return list(range(whole_number(lags, "The number of lags", 0, MOST_TERMS - 1) + 1))


def _names(columns: list[Column]) -> list[str]:
    names = [column.series.name for column in columns]
    if not names:
        raise InputError("There are no columns to explain the series with. Give at least one.")
    if all(name in (*UNNAMED, f"column {place}") for place, name in enumerate(names)) and all(
        column.labels is None or column.series.name == UNNAMED[0] for column in columns
    ):
        return ["x"] if len(names) == 1 else [f"x{place}" for place in range(1, len(names) + 1)]
    if (commonest := Counter(names).most_common(1)[0])[1] > 1:
        raise InputError(f"Two columns are called “{commonest[0]}”. Leave one out, or rename it.")
    return names


def _lagged(observations: Observations, column: Array, lag: int) -> Array:
    """The value ``lag`` steps earlier in time, which after a gap is missing."""
    if not lag:
        return column
    if not observations.whole_axis.is_regular:
        raise InputError(
            "Lags need times on an even grid, with none repeated. Aggregate to days or months first, or use "
            "no lags."
        )
    earlier = observations.whole_axis.earlier(lag)
    return np.where(earlier >= 0, column[earlier], np.nan)


def _check_regressor(name: str, column: Array) -> None:
    if np.ptp(column) <= 1e-12 * np.abs(column).max():
        raise InputError(
            f"“{name}” is constant in the {len(column):,} complete rows, so its effect cannot be measured. "
            "Leave it out: an intercept is always fitted."
        )
    check_column(column, f"“{name}”")
