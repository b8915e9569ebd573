"""What each column is for: time, group or values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.reading.columns.axis import Axis, find_axis, holds_durations
from tsboot_core.reading.columns.counting import counts_time, is_clockwork, is_row_number
from tsboot_core.reading.columns.groups import GroupFinder, Grouping
from tsboot_core.reading.options import Options
from tsboot_core.reading.parsing.kinds import Kind, column_kind
from tsboot_core.reading.table import CellTable, sample
from tsboot_core.reading.values import holds_categories
from tsboot_core.text.cells import is_filled
from tsboot_core.text.phrases import listed
from tsboot_core.text.words import (
    is_time_name,
    name_words,
    part_named,
)

_MOST_SETTINGS = 200


@dataclass(frozen=True, eq=False)
class Roles:
    kinds: list[Kind]
    axis: Axis | None
    groups: Grouping | None
    measures: list[int]  # the columns worth offering as values
    notes: list[str]


def assign_roles(table: CellTable, options: Options, wanted: Sequence[str | int] = ()) -> Roles:
    """``wanted`` are further columns that the caller asks for as values."""
    if not len(table) or not table.columns:
        raise InputError("The file holds no rows of data. Choose one that holds a series.", kind="no_data")
    kinds = [Kind.TEXT if table.place == "letter" else column_kind(column) for column in table.columns]
    taken = {
        table.find(name) for name in (options.column, options.second_column, *wanted) if name is not None
    }
    notes = []
    if settings := sorted(_settings_beside(table, kinds) - taken):
        notes.append(
            f"Skipped the settings beside the data, in {listed([table.labels[c] for c in settings])}."
        )
        kinds = [Kind.EMPTY if position in settings else kind for position, kind in enumerate(kinds)]
    durations = []
    if not taken and not any(
        kind == Kind.NUMBER and not is_clockwork(table, c) for c, kind in enumerate(kinds)
    ):
        durations = [c for c, kind in enumerate(kinds) if kind == Kind.DATE and holds_durations(table, c)]
    axis = find_axis(table, kinds, options, {*taken, *durations})
    finder = GroupFinder(table, kinds, axis, options, {*taken, *durations})
    groups = None if table.place == "letter" else finder.find()
    spoken_for = {*(axis.columns if axis else ()), *(groups.columns if groups else ())}
    free = [position for position in range(len(kinds)) if position not in spoken_for]
    numbers = [position for position in free if kinds[position] == Kind.NUMBER]
    counters = [position for position in numbers if len(kinds) > 1 and is_row_number(table, position)]
    categories = [c for c in free if kinds[c] == Kind.TEXT and holds_categories(table.columns[c])]
    numbers = [position for position in numbers if position not in counters]
    measures = durations + [position for position in numbers if not _tells_time(table, position, kinds, axis)]
    measures = measures or ([] if categories else numbers)
    if set(counters) - taken:
        notes.append("Skipped the column of row numbers.")
    return Roles(kinds, axis, groups, measures + categories, notes + finder.notes)


def _settings_beside(table: CellTable, kinds: list[Kind]) -> set[int]:
    """A short list of different labels, and the columns after it that are filled only where it is."""
    found: set[int] = set()
    for position in (c for c, kind in enumerate(kinds[:-1]) if kind == Kind.TEXT):
        head = table.columns[position][: 2 * _MOST_SETTINGS]
        rows = np.flatnonzero(is_filled(head))
        if not 1 < len(rows) < 0.9 * len(head) or rows[-1] > _MOST_SETTINGS or len(head.unique()) < len(rows):
            continue
        beside = []
        for column in range(position + 1, min(position + 4, len(kinds))):
            filled = np.flatnonzero(is_filled(table.columns[column]))
            if not len(filled) or not np.isin(filled, rows).all():
                break
            beside.append(column)
        found |= {position, *beside} if beside else set()
    return found if any(kind == Kind.NUMBER and c not in found for c, kind in enumerate(kinds)) else set()


def _tells_time(table: CellTable, position: int, kinds: list[Kind], axis: Axis | None) -> bool:
    """Whether a column that is not the axis is a time all the same, as a month or a decimal year is."""
    name = (table.names or [])[position]
    words = name_words(name)
    if not name:
        return bool(axis and axis.times.dtype.kind == "M") and position < 12 and is_clockwork(table, position)
    # "min" and "mm" are more often a minimum and millimetres.
    is_part = set(part_named(name)) - {"minute"} or words[-1:] in (["minute"], ["period"], ["weekday"])
    if words == ["decimal"] or (is_part and all(map(str.isdecimal, sample(table.columns[position])))):
        return True
    return bool(is_part or is_time_name(name)) and counts_time(table, position, kinds)
