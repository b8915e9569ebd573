"""What all preparing steps share."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.series.checks import one_of, whole_number
from tsboot_core.series.missing import without_missing
from tsboot_core.series.series import Series
from tsboot_core.types import Array


@dataclass(frozen=True)
class Step:
    """One change to a series. Its ``repr`` is the Python that makes it."""

    takes_categories: ClassVar[bool] = False
    keeps_unit: ClassVar[bool] = True
    takes_missing: ClassVar[bool] = False  # whether NaN may stay in place, on its way to FillGaps

    def apply(self, series: Series) -> Series:
        for name, column in zip(series.names, series.columns, strict=True):
            if column.dtype.kind in "OUS" and not self.takes_categories:
                holder = f"the column “{name}”" if series.is_table else "this series"
                raise InputError(
                    f"{type(self).__name__} needs numbers, and {holder} holds categories. Remove it."
                )
        if not self.takes_missing:
            series = without_missing(series)
        with np.errstate(all="ignore"):
            changed, description = self._change(series)
        if cells_where(changed, np.isinf if self.takes_missing else lambda x: ~np.isfinite(x)).any():
            raise InputError(f"{self!r} gives values too large to hold. Rescale the series or remove it.")
        changed = changed if self.keeps_unit else changed.with_units([None])
        return replace(changed, steps=(*series.steps, description), applied=(*series.applied, self))

    def _change(self, series: Series) -> tuple[Series, str]:
        raise NotImplementedError

    def _check_choice(self, name: str, choices: Collection[str]) -> None:
        one_of(getattr(self, name), f"{name} of {type(self).__name__}", choices)

    def _check_whole(self, name: str, lowest: int, highest: int) -> None:
        value = whole_number(getattr(self, name), f"The {name} of {type(self).__name__}", lowest, highest)
        object.__setattr__(self, name, value)


def cells_where(series: Series, test: Callable[[Array], Array]) -> Array:
    """For each row, in how many of its columns of numbers the test holds."""
    numeric = (column for column in series.columns if column.dtype.kind == "f")
    return sum(map(test, numeric), np.zeros(len(series), int))
