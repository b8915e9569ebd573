"""Any function of the data as a statistic."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.series.checks import usable_table
from tsboot_core.series.possible import ANYTHING, Range, possible_range
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Sample, Statistic
from tsboot_core.statistics.plain.calling import Call, with_batches
from tsboot_core.statistics.plain.choosing import chosen_call
from tsboot_core.statistics.plain.forms import forms_for
from tsboot_core.statistics.plain.jackknife import jackknife
from tsboot_core.statistics.plain.rows import PlainRows
from tsboot_core.statistics.plain.traits import Traits, traits_of
from tsboot_core.statistics.rows import Rows
from tsboot_core.types import Array

_NEGLIGIBLE = 1e-18


@dataclass(frozen=True)
class Function(Statistic):
    """Wraps a function of one column or of several, which returns one number or several.

    Bound to data, it knows how to ``call`` the function, and the ``traits`` of all its numbers. ``outputs``
    picks from them: a place for one number, or a list of places.
    """

    function: Callable[..., Any]
    call: Call = field(default=None, init=False, compare=False)  # type: ignore[assignment]
    traits: Traits | None = field(default=None, init=False, compare=False)
    outputs: int | list[int] = field(default=0, init=False, compare=False)
    warnings: tuple[Caution, ...] = field(default=(), init=False, compare=False)
    label = "Statistic"

    def describe(self) -> str:
        if self.call and self.call.size > 1 and isinstance(self.outputs, int):
            return f"number “{self.names[self.outputs]}”"
        return self._name

    @property
    def _name(self) -> str:
        name = getattr(self.function, "__name__", "")
        return name.replace("_", " ").strip() if name.isidentifier() else "statistic"

    @property
    def names(self) -> tuple[str, ...]:
        """Of all the numbers that it returns."""
        keys = tuple(map(str, self.call.keys or ()))
        if len(set(keys)) == self.call.size:
            return keys
        return tuple(f"{self._name}{list(place)}" for place in np.ndindex(self.call.shape))

    @property
    def n_columns(self) -> int:
        return len(self.call.form.labels) if self.call else 1

    @property
    def vectorised(self) -> bool:
        return False

    @property
    def depends_on_length(self) -> bool:  # type: ignore[override]
        return bool(self.traits and self.traits.by_length[self.outputs].any())

    @property
    def depends_on_order(self) -> bool:
        return bool(self.traits and self.traits.by_order[self.outputs].any())

    @property
    def place(self) -> int:
        return int(np.min(self.outputs))

    @property
    def quantile_level(self) -> float | None:
        level = self.traits.quantiles[self.place] if self.traits else np.nan
        return None if np.isnan(level) else float(level)

    def possible_on(self, series: Series) -> Range:
        low, high = self.traits.ranges[self.place] if self.traits else ANYTHING
        return float(low), float(high)

    def cautions(self, sample: Sample) -> list[Caution]:
        return list(self.warnings)

    def on(self, x: Any) -> Sample:
        sample = self.all_on(x)
        if (count := len(sample.statistic.parts())) > 1:
            raise InputError(
                f"The statistic returned {count:,} numbers, and only bootstrap takes several. "
                "Make it return one."
            )
        return sample

    def all_on(self, x: Any) -> Sample:
        """As ``on``, but the function may return several numbers."""
        series, bound = usable_table(x), Function(self.function)
        values = self.values_from(series)
        call, warnings = chosen_call(self.function, forms_for(x, series), values)
        call = with_batches(call, values)
        possible = [possible_range(series, column) for column in range(len(series.columns))]
        bound._set(call=call, traits=traits_of(call.attempts, values, possible), warnings=warnings)
        picked = self.call and self.call.size == call.size
        return Sample(series, bound._picking(self.outputs if picked else list(range(call.size))), values)

    def parts(self) -> list[Statistic]:
        return [self] if isinstance(self.outputs, int) else [self._picking(place) for place in self.outputs]

    def groups(self) -> list[Statistic]:
        assert self.traits is not None
        places = np.atleast_1d(self.outputs)
        kinds = np.where(self.traits.by_length, 2, self.traits.by_order)[places]
        if (kinds == kinds[0]).all():
            return [self]
        return [self._picking(places[kinds == kind].tolist()) for kind in np.unique(kinds)]

    def _picking(self, outputs: int | list[int]) -> Function:
        picked = copy(self)
        picked._set(outputs=outputs[0] if isinstance(outputs, list) and len(outputs) == 1 else outputs)
        return picked

    def values_from(self, series: Series) -> Array:
        if len(series.columns) == 1:
            return series.values
        mixed = len({column.dtype.kind in "OUS" for column in series.columns}) > 1
        return np.array(series.columns, dtype=object if mixed else None)

    def estimates(self, values: Array) -> Array:
        return self._numbers(values, strict=True)

    def attempt(self, values: Array) -> Array:
        return self._numbers(values, strict=False)

    def _numbers(self, values: Array, strict: bool) -> Array:
        if self._is_one(values):
            return self.call.many(values[..., None, :], strict=strict)[self.outputs, 0]
        return self.call.many(values, strict=strict)[self.outputs]

    def _is_one(self, values: Array) -> bool:
        return values.ndim == min(self.n_columns, 2)

    def _attempts(self, values: Array) -> Array:
        return self.call.attempts(values)[np.atleast_1d(self.outputs)]

    def influences(self, values: Array) -> Array:
        if not self._is_one(values):
            return np.stack([self.influences(one) for one in np.moveaxis(values, -2, 0)], axis=-2)
        by_value = values.ndim == 1 and values.dtype.kind == "f" and not self.depends_on_order
        pulls = jackknife(self._attempts, values, by_value=by_value)
        with np.errstate(invalid="ignore"):
            blind = ~(np.isfinite(pulls).all(axis=-1) & (np.ptp(pulls, axis=-1) > 0))
        if blind.any():
            # Leaving out values told nothing. The series stands in for the influence's memory, which is all
            # that selectors and studentising need, and is made too small to count for anything else.
            first = np.atleast_2d(values)[0]
            stand_in = centred(first if first.dtype.kind == "f" else (first == first[0]).astype(float))
            sizes = np.abs(self._attempts(values[..., None, :])[blind])
            sizes = np.where(sizes > 0, sizes, _NEGLIGIBLE)
            pulls[blind] = stand_in / (np.ptp(stand_in) or 1) * _NEGLIGIBLE * sizes
        return centred(pulls[0] if isinstance(self.outputs, int) else pulls)

    def rows(self, values: Array) -> Rows:
        return PlainRows(self, values)
