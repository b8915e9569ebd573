"""What a statistic must offer, and a statistic together with checked data."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.series.checks import numeric_columns, usable_table
from tsboot_core.series.possible import Range, possible_range
from tsboot_core.series.series import Series
from tsboot_core.specification import Specification
from tsboot_core.statistics.error import error_of
from tsboot_core.statistics.rows import MeanRows, Rows, SmoothFunction
from tsboot_core.statistics.scales import LINEAR, Scale
from tsboot_core.statistics.stabilising import StabilisingTransform, lost_by_centring, on_scale
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array


class Statistic(Specification, ABC):
    """A number computed from a series.

    Methods that take ``values`` are unchecked, and work on many series at once, with time as the last
    axis. Several columns are stacked on a first axis.
    """

    label: ClassVar[str]
    bounds: ClassVar[tuple[float, float]] = (-np.inf, np.inf)
    scale: ClassVar[Scale] = LINEAR
    # In the series' own units, and moved by a shift: it can be drawn as a line across the series.
    is_level: ClassVar[bool] = False
    # A mean of fixed terms, whose influence series is known rather than estimated.
    is_linear: ClassVar[bool] = False
    # Has no limit as the series grows, as a maximum has none: the truth is its expected value at this length.
    depends_on_length: ClassVar[bool] = False

    def describe(self) -> str:
        """The name as it stands in a sentence."""
        return self.label.lower()

    def value(self, x: Any) -> float:
        """The statistic of a series."""
        return self.on(x).estimate

    def influence(self, x: Any) -> Array:
        """How much each row of the series pulls on the statistic: its error is about this series' mean."""
        return self.on(x).rows.influence

    def on(self, x: Any) -> Sample:
        series = usable_table(x)
        if series.is_table and self.n_columns == 1:
            raise InputError(
                f"The {self.describe()} takes one column, and the data have {len(series.names):,}: "
                f"{listed(series.names)}. Pass only one."
            )
        statistic = self.resolved(series)
        return Sample(series, statistic, statistic.values_from(series))

    @property
    def n_columns(self) -> int:
        return 1

    @property
    def vectorised(self) -> bool:
        """False if resamples are evaluated one by one in Python, which threads would not help."""
        return True

    @property
    def span(self) -> int:
        """The fewest neighbouring values that the statistic looks at together."""
        return 1

    @property
    def depends_on_order(self) -> bool:
        """Whether the joins of blocks break it. A statistic of windows keeps neighbours together itself."""
        return False

    @property
    def place(self) -> int:
        """Which it is of the numbers that one function returns."""
        return 0

    @property
    def quantile_level(self) -> float | None:
        """The share of the values that lie below it, if it is a quantile."""
        return None

    def possible_on(self, series: Series) -> Range:
        """The values that it can take for such data: a level lies where the series' values can."""
        return possible_range(series) if self.is_level else self.bounds

    def parts(self) -> list[Statistic]:
        """Each of its numbers as a statistic."""
        return [self]

    def groups(self) -> list[Statistic]:
        """Its numbers, gathered by whether they depend on the length and on the order."""
        return [self]

    def resolved(self, series: Series) -> Statistic:
        """The same statistic, with the settings that depend on the data filled in."""
        return self

    def cautions(self, sample: Sample) -> list[Caution]:
        """Reasons to doubt that the statistic suits these data."""
        return []

    def values_from(self, series: Series) -> Array:
        if self.n_columns > 1:
            return numeric_columns(series, self.n_columns, f"The {self.describe()}")
        if series.is_categorical:
            raise InputError(
                f"The series holds categories, which have no {self.describe()}. Choose a proportion."
            )
        return np.asarray(series.values, dtype=float)

    @abstractmethod
    def estimates(self, values: Array) -> Array: ...

    def attempt(self, values: Array) -> Array:
        """The same, for series that we made up to try it on: a failure is NaN, and nobody's fault."""
        with np.errstate(all="ignore"):
            return self.estimates(values)

    @abstractmethod
    def influences(self, values: Array) -> Array: ...

    @abstractmethod
    def rows(self, values: Array) -> Rows: ...

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float | Array | None:
        """A model's own value of the statistic, if its mean and autocovariances settle it."""
        return None

    def stabiliser(self, sample: Sample, memory: AutocorrelationTime | None) -> StabilisingTransform:
        """How the default turns standard errors into limits. ``memory`` is the series' own."""
        error = error_of(sample.rows.influence, memory, linear=self.is_linear)
        lost = 0.0 if self.is_linear else lost_by_centring(self, sample.values, memory)
        return on_scale(self.scale, error, sample.estimate, sample.estimate, lost)


class SmoothStatistic(Statistic, SmoothFunction):
    """A smooth function of the means of some columns that are made from the centred series."""

    @abstractmethod
    def columns(self, z: Array) -> Array:
        """Shape (column, …, row)."""

    def _columns_of(self, values: Array) -> Array:
        return self.columns(centred(values))

    def estimates(self, values: Array) -> Array:
        return self.from_means(self._columns_of(values).mean(axis=-1))

    def influences(self, values: Array) -> Array:
        return self.influence_of_columns(self._columns_of(values))

    def rows(self, values: Array) -> Rows:
        return MeanRows(self, self._columns_of(values))


@dataclass(frozen=True, eq=False)
class Sample:
    """Checked data with the statistic to be computed from them."""

    series: Series
    statistic: Statistic
    values: Array

    @property
    def n(self) -> int:
        return self.values.shape[-1]

    @property
    def length(self) -> int:
        """Of the series that the statistic is computed on. For several runs, that of a typical one."""
        return self.n

    @property
    def row_edges(self) -> Array | None:
        """For several runs, where each starts among the rows, and where the last ends."""
        return None

    @cached_property
    def possible(self) -> Range:
        return self.statistic.possible_on(self.series)

    def parts(self) -> list[Sample]:
        return [self._of(part) for part in self.statistic.parts()]

    def groups(self) -> list[Sample]:
        return [self._of(group) for group in self.statistic.groups()]

    def _of(self, statistic: Statistic) -> Sample:
        return self if statistic is self.statistic else replace(self, statistic=statistic)

    @cached_property
    def rows(self) -> Rows:
        rows = self.statistic.rows(self.values)
        if not np.isfinite(rows.value).all():
            raise InputError(
                f"The {self.statistic.describe()} is undefined for this series, which is nearly constant or "
                "follows an exact rule. Choose another statistic."
            )
        return rows

    @cached_property
    def estimate(self) -> float:
        estimate = float(self.statistic.estimates(self.values))
        if not np.isfinite(estimate):
            raise InputError(
                f"The {self.statistic.describe()} of this series is undefined. Choose another statistic."
            )
        return estimate


def ratio(numerator: Array, variance: Array, mean_square: Array) -> Array:
    """``numerator / variance``, or NaN where the variance is only rounding error."""
    return numerator / np.where(variance > 1e-10 * mean_square, variance, np.nan)
