"""What each column is for: time, group or values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tsboot_core.data.reading.columns.axis import Axis, find_axis, holds_durations
from tsboot_core.data.reading.columns.counting import (
    counts_on,
    counts_rows,
    counts_time,
    head_numbers,
    is_row_number,
    is_time_name,
)
from tsboot_core.data.reading.columns.groups import GroupFinder, Groups
from tsboot_core.data.reading.options import Options
from tsboot_core.data.reading.parsing.kinds import Kind, column_kind
from tsboot_core.data.reading.parsing.words import (
    DETAIL_WORDS,
    DIAGNOSTICS,
    DIAGNOSTICS_IN_COMPANY,
    VALUE_NAMES,
    name_words,
    names_a,
    part_named,
)
from tsboot_core.data.reading.table import Table, is_filled, listed, quoted, sample
from tsboot_core.data.reading.values import holds_categories
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_CATEGORIES

_MOST_SETTINGS = 200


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
    notes = []
    if settings := sorted(_settings_beside(table, kinds) - taken):
        notes.append(
            f"Skipped the settings beside the data, in {listed([table.labels[c] for c in settings])}."
        )
        kinds = [Kind.EMPTY if position in settings else kind for position, kind in enumerate(kinds)]
    durations = []
    if not taken and not any(
        kind == Kind.NUMBER and not counts_rows(table, c) for c, kind in enumerate(kinds)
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
    notes += ["Skipped the column of row numbers."] * bool(set(counters) - taken)
    return Roles(kinds, axis, groups, measures + categories, notes + finder.notes)


def _settings_beside(table: Table, kinds: list[Kind]) -> set[int]:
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


def _tells_time(table: Table, position: int, kinds: list[Kind], axis: Axis | None) -> bool:
    """Whether a column that is not the axis is a time all the same, as a month or a decimal year is."""
    name = (table.names or [])[position]
    if set(part_named(name)) - {"minute"} or name_words(name)[-1:] in (["period"], ["weekday"]):
        return all(text.isdecimal() for text in sample(table.columns[position])) or counts_time(
            table, position, kinds
        )
    if is_time_name(name) or name_words(name) == ["decimal"]:
        return name_words(name) == ["decimal"] or counts_time(table, position, kinds)
    dated = axis is not None and axis.times.dtype.kind == "M"
    return dated and not name and position < 12 and counts_on(head_numbers(table, position))


def choose_column(table: Table, roles: Roles, wanted: str | int | None) -> tuple[int, list[str]]:
    """``table`` holds the rows of one group, within which a detail such as a latitude is constant."""
    if wanted is not None:
        return table.find(wanted), []
    labels = table.labels
    if not roles.measures:
        raise _no_values(table, roles)
    words = ["".join(name_words(label)) for label in labels]
    sampled = any(label.endswith("__") for label in labels) or not DIAGNOSTICS.isdisjoint(words)
    diagnostics = DIAGNOSTICS | DIAGNOSTICS_IN_COMPANY if sampled else DIAGNOSTICS

    def drawbacks(position: int) -> tuple[bool, ...]:
        is_text = roles.kinds[position] == Kind.TEXT
        return (
            roles.kinds[position] == Kind.NUMBER and not _measures_anything(table, position),
            names_a(labels[position], DETAIL_WORDS),
            is_text,
            labels[position].endswith("__") or words[position] in diagnostics,
            " ".join(name_words(labels[position])) not in VALUE_NAMES,
        )

    best = min(roles.measures[:60], key=drawbacks) if len(roles.measures) > 1 else roles.measures[0]
    others = [labels[position] for position in roles.measures if position != best]
    return best, [f"Chose the column {quoted(labels[best])}; the file also has {listed(others)}."] * bool(
        others
    )


def _measures_anything(table: Table, position: int) -> bool:
    """A constant does not, nor a code that changes once or twice, nor a counter."""
    rows = np.unique(np.linspace(0, len(table) - 1, 2000).astype(int))
    numbers = head_numbers(table.only(position).take(rows), 0)
    moves = np.count_nonzero(np.diff(numbers))
    if not moves:
        return len(table) < 2
    is_code = moves <= min(2, len(numbers) / 10) and bool(np.all(numbers == np.round(numbers)))
    is_unnamed_clock = not (table.names or [])[position] and counts_on(head_numbers(table, position))
    return not (is_code or is_unnamed_clock or counts_rows(table, position))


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
