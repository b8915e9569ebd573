"""What each column is for: time, group or values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tsboot_core.data.reading.columns.axis import Axis, find_axis
from tsboot_core.data.reading.columns.counting import counts_time, is_row_number, is_time_name
from tsboot_core.data.reading.columns.groups import Groups, find_groups
from tsboot_core.data.reading.options import Options
from tsboot_core.data.reading.parsing.kinds import Kind, column_kind, is_data
from tsboot_core.data.reading.parsing.words import DETAIL_WORDS, VALUE_NAMES, name_words, names_a, part_named
from tsboot_core.data.reading.table import Table, listed, quoted, sample
from tsboot_core.data.reading.values import holds_categories
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_CATEGORIES


@dataclass(frozen=True, eq=False)
class Roles:
    kinds: list[Kind]
    axis: Axis | None
    groups: Groups | None
    measures: list[int]  # the columns worth offering as values
    notes: list[str]


def assign_roles(table: Table, options: Options, wanted: Sequence[str | int] = ()) -> Roles:
    """``wanted`` are further columns that the caller asks for as values."""
    if not len(table) or not table.columns:
        raise InputError("The file holds no rows of data. Choose one that holds a series.")
    kinds = [Kind.TEXT if table.place == "letter" else column_kind(column) for column in table.columns]
    taken = {
        table.find(name) for name in (options.column, options.second_column, *wanted) if name is not None
    }
    axis = find_axis(table, kinds, options, taken)
    groups = None if table.place == "letter" else find_groups(table, kinds, axis, options, taken)
    spoken_for = {*(axis.columns if axis else ()), *(groups.columns if groups else ())}
    free = [position for position in range(len(kinds)) if position not in spoken_for]
    numbers = [position for position in free if kinds[position] == Kind.NUMBER]
    counters = [position for position in numbers if len(kinds) > 1 and is_row_number(table, position)]
    categories = [c for c in free if kinds[c] == Kind.TEXT and holds_categories(table.columns[c])]
    numbers = [position for position in numbers if position not in counters]
    measures = [position for position in numbers if not _tells_time(table, position, kinds, axis)]
    measures = measures or ([] if categories else numbers)
    notes = ["Skipped the column of row numbers."] if set(counters) - taken else []
    return Roles(kinds, axis, groups, measures + categories, notes)


def _tells_time(table: Table, position: int, kinds: list[Kind], axis: Axis | None) -> bool:
    """Whether a column that is not the axis is a time all the same, as a month or a decimal year is."""
    name = (table.names or [])[position]
    if set(part_named(name)) - {"minute"} or name_words(name)[-1:] in (["period"], ["weekday"]):
        return all(text.isdecimal() for text in sample(table.columns[position])) or counts_time(
            table, position, kinds
        )
    if is_time_name(name) or name_words(name) == ["decimal"]:
        return name_words(name) == ["decimal"] or counts_time(table, position, kinds)
    if axis is None or axis.times.dtype.kind != "M" or name:
        return False
    years = np.datetime_as_string(axis.times[:20], "Y")
    return all(
        text.startswith(year + ".")
        for text, year in zip(table.columns[position][:20].to_pylist(), years, strict=True)
    )


def choose_column(table: Table, roles: Roles, wanted: str | int | None) -> tuple[int, list[str]]:
    """``table`` holds the rows of one group, within which a detail such as a latitude is constant."""
    if wanted is not None:
        return table.find(wanted), []
    labels = table.labels
    if not roles.measures:
        raise _no_values(table, roles)

    def drawbacks(position: int) -> tuple[bool, ...]:
        different = {text for text in sample(table.columns[position]) if is_data(text)}
        is_text = roles.kinds[position] == Kind.TEXT
        return (
            not is_text and len(different) < 2 <= len(table),
            names_a(labels[position], DETAIL_WORDS),
            is_text,
            " ".join(name_words(labels[position])) not in VALUE_NAMES,
        )

    best = min(roles.measures[:60], key=drawbacks)
    others = [labels[position] for position in roles.measures if position != best]
    return best, [f"Chose the column {quoted(labels[best])}; the file also has {listed(others)}."] * bool(
        others
    )


def _no_values(table: Table, roles: Roles) -> InputError:
    for position, kind in enumerate(roles.kinds):
        count = len(table.columns[position].unique())
        if kind == Kind.TEXT and MAX_CATEGORIES < count <= len(table) / 2:
            return InputError(
                f"The file holds no numbers, and {quoted(table.labels[position])} has {count:,} categories, "
                f"past the limit of {MAX_CATEGORIES}. Merge the rare ones."
            )
    example = quoted(" ".join(column[0].as_py() for column in table.columns[:6]))
    return InputError(
        f"The file holds no numbers{' beside its times' * bool(roles.axis)}, and no column of repeating "
        f"categories ({table.place} {table.lines[0]:,}: {example}). "
        "Check the separator, or choose another file."
    )
