"""A series with what is known of its origin."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution, as_notes
from tsboot_core.errors import InputError
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.calendar import Calendar
from tsboot_core.text.phrases import listed, show_time
from tsboot_core.types import Array, PreparingStep


@dataclass(frozen=True, eq=False)
class Series:
    """Observations in time order, with none missing, in one column or in several.

    NumPy functions take it as its ``values``, or a table as an (n, columns) array, and
    ``to_pandas()`` keeps the times.

    Parameters
    ----------
    values
        The first column: floats, or strings for a categorical series.
    time
        The time of each value, if known.
    name
        What was measured.
    n_missing
        How many values were missing, and left out.
    notes
        What the reader decided: sentences, each a ``Caution`` with a ``kind``.
    second, second_name
        The second column, of the same length, and its name.
    steps, applied
        How the series was prepared: in words, and as the steps themselves.
    positions
        Each value's place before gaps were closed; None if there were none.
    further, further_names
        The third and later columns, and their names. ``columns`` and ``names`` list them all.
    is_table
        True if the columns are equals, as those of a data frame are. Otherwise a second column is only a
        companion, which serves the statistics of two columns.
    unit, other_units
        The unit of the first column, such as "%", "$" or "kWh", and those of the others; None if unknown.
        The values are as written: 4.2% is 4.2. ``units`` lists them all.
    calendar
        How the file spelled its dates, and when its clocks changed.
    """

    values: Array
    time: pd.Index | None = None
    name: str = "value"
    n_missing: int = 0
    notes: tuple[Caution, ...] = ()
    second: Array | None = None
    second_name: str | None = None
    steps: tuple[str, ...] = ()
    positions: Array | None = None
    applied: tuple[PreparingStep, ...] = ()
    further: tuple[Array, ...] = ()
    further_names: tuple[str, ...] = ()
    is_table: bool = False
    unit: str | None = None
    other_units: tuple[str | None, ...] = ()
    calendar: Calendar = field(default_factory=Calendar)

    @classmethod
    def of_columns(
        cls, columns: Sequence[Array], names: Sequence[str], time: pd.Index | None = None
    ) -> Series:
        """A series of these ``columns``, with their ``names`` and ``time``. Two or more make a table."""
        second_name, further_names = names[1] if len(names) > 1 else None, tuple(names[2:])
        named = cls(columns[0], time, names[0], second_name=second_name, further_names=further_names)
        return replace(named.with_columns(columns), is_table=len(columns) > 1)

    @property
    def columns(self) -> tuple[Array, ...]:
        """Every column, starting with ``values``."""
        return (self.values,) if self.second is None else (self.values, self.second, *self.further)

    @property
    def names(self) -> tuple[str, ...]:
        """The name of each column."""
        if self.second is None:
            return (self.name,)
        return (self.name, self.second_name or "second value", *self.further_names)

    @property
    def units(self) -> tuple[str | None, ...]:
        """The unit of each column."""
        return (self.unit, *self.other_units, *[None] * len(self.columns))[: len(self.columns)]

    @cached_property
    def axis(self) -> TimeAxis:
        """The clock, the opening hours and the gaps of the times."""
        return TimeAxis.of(self.time, len(self), self.positions, self.calendar)

    def column(self, which: str | int) -> Series:
        """One column, by its name or its place from 0, as a series with the same times and history."""
        names = self.names
        place = names.index(which) if which in names else which
        if isinstance(place, str) or not -len(names) <= place < len(names):
            raise InputError(f"There is no column {which!r}. Choose one of: {listed(names, 12)}.")
        alone = self.with_columns([self.columns[place]]).with_units([self.units[place]])
        return replace(alone, name=names[place], second_name=None, further_names=(), is_table=False)

    def noted(self, kind: str) -> bool:
        """Whether one of the ``notes`` is of this ``kind``."""
        return any(note.kind == kind for note in as_notes(self.notes))

    def with_columns(self, columns: Sequence[Array]) -> Series:
        """The same series with other numbers in its ``columns``."""
        second = columns[1] if len(columns) > 1 else None
        return replace(self, values=columns[0], second=second, further=tuple(columns[2:]))

    def with_units(self, units: Sequence[str | None]) -> Series:
        """The same series with these ``units``, one for each column."""
        return replace(self, unit=units[0], other_units=tuple(units[1:]))

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(np.column_stack(self.columns) if self.is_table else self.values, dtype, copy=copy)

    def __repr__(self) -> str:
        ends = [] if self.time is None or not len(self) else [self.time[0], self.time[-1]]
        parts = [
            f"{len(self):,} {'categorical ' * self.is_categorical}values",
            " to ".join(map(show_time, ends)),
            f"{self.n_missing:,} missing" * bool(self.n_missing),
        ]
        lines = [
            f"Series {listed(self.names)}: {', '.join(filter(None, parts))}",
            np.array2string(self.values, 100, 6, threshold=6),
            *self.steps,
        ]
        return "\n  ".join(lines)

    def to_pandas(self) -> pd.Series | pd.DataFrame:
        """A copy as a pandas series indexed by time, or as a data frame if there are several columns."""
        frame = pd.DataFrame(dict(enumerate(self.columns)), self.time).set_axis(self.names, axis="columns")
        label_frame(frame, self.units, self.calendar)
        return frame.iloc[:, 0] if len(self.columns) == 1 else frame

    @property
    def is_categorical(self) -> bool:
        return self.values.dtype.kind in "OUS"


def keep_rows(series: Series, rows: slice | Array) -> Series:
    return replace(
        map_columns(series, lambda column: column[rows]),
        time=None if series.time is None else series.time[rows],
        positions=None if series.positions is None else series.positions[rows],
    )


def map_columns(series: Series, change: Callable[[Array], Array]) -> Series:
    """Change every column in the same way."""
    return series.with_columns([change(column) for column in series.columns])


def label_frame(frame: pd.DataFrame, units: Sequence[str | None], calendar: Calendar) -> None:
    """Leave the columns' units and the calendar in a frame's ``attrs``, for when it comes back as data.

    Arithmetic keeps ``attrs``, so each unit has its column's largest size beside it, to show a rescaling.
    """
    sized = {
        str(name): (unit, float(column.abs().max()))
        for (name, column), unit in zip(frame.items(), units, strict=True)
        if unit and column.dtype.kind == "f"
    }
    frame.attrs |= {key: label for key, label in (("units", sized), ("calendar", calendar)) if any(label)}
