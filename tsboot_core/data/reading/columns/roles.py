"""What each column is for: time, group or values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tsboot_core.data.reading.columns.axis import Axis, find_axis, holds_durations
from tsboot_core.data.reading.columns.counting import (
    counts_time,
    head_numbers,
    is_clockwork,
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
    words = name_words(name)
    if not name:
        return bool(axis and axis.times.dtype.kind == "M") and position < 12 and is_clockwork(table, position)
    # "min" and "mm" are more often a minimum and millimetres.
    is_part = set(part_named(name)) - {"minute"} or words[-1:] in (["minute"], ["period"], ["weekday"])
    if words == ["decimal"] or (is_part and all(map(str.isdecimal, sample(table.columns[position])))):
        return True
    return bool(is_part or is_time_name(name)) and counts_time(table, position, kinds)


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
        kind = roles.kinds[position]
        return (
            kind == Kind.NUMBER and not _measures_anything(table, position, bool(roles.axis)),
            names_a(labels[position], DETAIL_WORDS),
            kind == Kind.TEXT,
            labels[position].endswith("__") or words[position] in diagnostics,
            " ".join(name_words(labels[position])) not in VALUE_NAMES,
        )

    best = min(roles.measures[:60], key=drawbacks) if len(roles.measures) > 1 else roles.measures[0]
    others = [labels[position] for position in roles.measures if position != best]
    note = f"Chose the column {quoted(labels[best])}; the file also has {listed(others)}."
    return best, [note] if others else []


def _measures_anything(table: Table, position: int, has_axis: bool) -> bool:
    """A constant does not, nor a code that changes once or twice, a counter, or an all but empty column."""
    rows = np.unique(np.linspace(0, len(table) - 1, 2000).astype(int))
    numbers = head_numbers(table.only(position).take(rows), 0)
    steps = np.diff(numbers)
    moves = np.count_nonzero(steps)
    if not moves or len(numbers) < 0.02 * len(rows):
        return len(table) < 2
    is_code = moves <= min(2, len(numbers) / 10) and bool(np.all(numbers == np.round(numbers)))
    # Where no column tells the time, a first one that only rises stands in for it: a depth, an age.
    stands_in = not has_axis and not position and len(steps) >= 20 and bool(np.all(steps > 0))
    return not (is_code or stands_in or is_clockwork(table, position))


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
        f"The file holds no numbers{' beside its times' if roles.axis else ''}, and no column of repeating "
        f"categories ({table.place} {table.lines[0]:,}: {example}). "
        "Check the separator, or choose another file."
    )
