"""A series with what is known of its origin."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from tsboot_core.types import Array

if TYPE_CHECKING:
    import pandas as pd

    from tsboot_core.data.prepare import Step


@dataclass(frozen=True, eq=False)
class Series:
    """Observations in time order, with none missing.

    NumPy functions take it as its ``values``, and ``to_pandas()`` keeps the times.

    Parameters
    ----------
    values
        Floats, or strings for a categorical series.
    time
        The time of each value, if known.
    name
        What was measured.
    n_missing
        How many values were missing, and left out.
    notes
        What the reader decided, in sentences.
    second, second_name
        A companion column of the same length, and its name.
    steps, applied
        How the series was prepared: in words, and as the steps themselves.
    positions
        Each value's place before gaps were closed; None if there were none.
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
    applied: tuple[Step, ...] = ()

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        names = " and ".join(repr(name) for name in (self.name, self.second_name) if name is not None)
        ends = [] if self.time is None or not len(self) else [self.time[0], self.time[-1]]
        parts = [
            f"{len(self):,} {'categorical ' * self.is_categorical}values",
            " to ".join(str(end).removesuffix(" 00:00:00") for end in ends),
            f"{self.n_missing:,} missing" * bool(self.n_missing),
        ]
        lines = [
            f"Series {names}: {', '.join(filter(None, parts))}",
            np.array2string(self.values, 100, 6, threshold=6),
            *self.steps,
        ]
        return "\n  ".join(lines)

    def to_pandas(self) -> pd.Series | pd.DataFrame:
        """A copy as a pandas series indexed by time, or as a data frame if there is a second column."""
        import pandas as pd

        first = pd.Series(self.values, self.time, name=self.name, copy=True)
        if self.second is None:
            return first
        frame = first.to_frame()
        frame.insert(1, self.second_name or "second value", self.second, allow_duplicates=True)
        return frame

    @property
    def is_categorical(self) -> bool:
        return self.values.dtype.kind in "OUS"
