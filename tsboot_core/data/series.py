"""A series with what is known of its origin."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from tsboot_core.types import Array

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Series:
    """Observations in time order, with none missing.

    ``values`` holds floats, or strings for a categorical series. ``second`` is a companion column of the
    same length. ``notes`` says what the reader decided and ``steps`` how the series was prepared.
    ``positions`` gives each value's place before gaps were closed, or is None if there were none.
    """

    values: Array
    time: pd.Index | None = None
    name: str = "value"
    n_missing: int = 0
    notes: tuple[str, ...] = ()
    second: Array | None = None
    second_name: str | None = None
    steps: tuple[str, ...] = ()
    positions: Array | None = None

    def __len__(self) -> int:
        return len(self.values)

    @property
    def is_categorical(self) -> bool:
        return self.values.dtype.kind in "OUS"
