"""What each column is for, time, group or values, and which to read when the caller names none."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np
import pyarrow as pa

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_CATEGORIES, MIN_VALUES
from tsboot_core.reading.columns.axis import Axis, find_axis
from tsboot_core.reading.columns.column import HEAD, Column, columns_of
from tsboot_core.reading.columns.groups import GroupFinder, Grouping
from tsboot_core.reading.options import Options
from tsboot_core.reading.parsing import Kind, is_data
from tsboot_core.reading.table import CellTable, sample
from tsboot_core.reading.values import EVENTS, holds_categories
from tsboot_core.text import words
from tsboot_core.text.cells import is_filled
from tsboot_core.text.phrases import listed, quoted
from tsboot_core.types import Array

_MOST_SETTINGS = 200
_MOST_CANDIDATES = 60


@dataclass(frozen=True, eq=False)
class Roles:
    columns: list[Column]
    axis: Axis | None
    groups: Grouping | None
    free: list[Column]  # neither times nor groups
    measures: list[Column]  # those worth offering as values
    notes: list[str]

    def find(self, name: str | int) -> Column:
        is_count = name == EVENTS and self.columns[-1].label == EVENTS
        return self.columns[-1 if is_count else self.columns[0].table.find(name)]


def assign_roles(table: CellTable, options: Options, wanted: Sequence[str | int] = ()) -> Roles:
    """``wanted`` are further columns that the caller asks for as values."""
    columns, notes = columns_of(table, options.decimal), []
    asked = [name for name in (options.column, options.second_column, *wanted) if name is not None]
    taken = {columns[table.find(name)] for name in asked if name != EVENTS or name in table.labels}
    if settings := [column for column in _settings_beside(columns) if column not in taken]:
        notes.append(f"Skipped the settings beside the data, in {listed([c.label for c in settings])}.")
        for column in settings:
            column.kind = Kind.EMPTY
    if not asked and all(column.is_clockwork for column in columns if column.kind == Kind.NUMBER):
        taken = {column for column in columns if column.holds_durations}  # nothing else was measured
    axis = find_axis(columns, options, taken)
    free = [column for column in columns if not axis or column not in axis.columns]
    finder = GroupFinder(table, [column for column in free if column not in taken], axis, options)
    groups = None if table.place == "letter" else finder.find(columns, bool(asked or taken))
    free = [column for column in free if not groups or column not in groups.columns]
    numbers = [column for column in free if column.kind == Kind.NUMBER]
    counters = [column for column in numbers if len(columns) > 1 and column.is_row_number]
    if set(counters) - taken:
        notes.append("Skipped the column of row numbers.")
    numbers = [column for column in numbers if column not in counters]
    measures = [c for c in numbers if not _tells_time(c, axis)] + [c for c in free if c.holds_durations]
    others = [column for column in free if column.kind == Kind.TEXT and holds_categories(column.cells)]
    may_count = EVENTS in asked or all(column.is_identifier for column in measures)
    if axis and may_count and EVENTS not in table.labels and not table.fault and _lists_events(axis):
        events, ones = replace(table, place="event"), pa.repeat("1", len(table))
        columns.append(Column(events, columns, len(columns), ones, EVENTS, EVENTS, "."))
        others.append(columns[-1])
    notes += [*finder.notes, *(groups.notes if groups else ())]
    return Roles(columns, axis, groups, free, measures + others or numbers, notes)


def _settings_beside(columns: list[Column]) -> list[Column]:
    """A short list of different labels, and the columns after it that are filled only where it is."""
    found: dict[Column, None] = {}
    for column in (c for c in columns[:-1] if c.kind == Kind.TEXT):
        head = column.cells[: 2 * _MOST_SETTINGS]
        rows = np.flatnonzero(is_filled(head))
        if not 1 < len(rows) < 0.9 * len(head) or rows[-1] > _MOST_SETTINGS or len(head.unique()) < len(rows):
            continue
        for other in columns[column.position + 1 : column.position + 4]:
            filled = np.flatnonzero(is_filled(other.cells))
            if not len(filled) or not np.isin(filled, rows).all():
                break
            found |= {column: None, other: None}
    return list(found) if any(c.kind == Kind.NUMBER and c not in found for c in columns) else []


def _tells_time(column: Column, axis: Axis | None) -> bool:
    """Whether a column that is not the axis is a time all the same, as a month or a decimal year is."""
    if column.holds_unix_times or (axis and column.holds_years and _repeats_the_years(column, axis.times)):
        return True
    if not column.name:
        return bool(axis and axis.times.dtype.kind == "M") and column.position < 12 and column.is_clockwork
    said, parts = words.name_words(column.name), set(words.part_named(column.name))
    # "min" and "mm" are more often a minimum and millimetres.
    is_part = parts - {"minute"} or said[-1:] in (["minute"], ["period"], ["weekday"])
    if said == ["decimal"] or (is_part and all(map(str.isdecimal, column.texts))):
        return True
    return bool(is_part or words.is_time_name(column.name)) and column.counts_time


def _repeats_the_years(column: Column, times: Array) -> bool:
    times = times[:HEAD]
    years = times.astype("M8[Y]").astype(float) + 1970 if times.dtype.kind == "M" else np.floor(times)
    return bool(np.mean(np.abs(column.read(slice(HEAD)) - years - 0.5) <= 0.5) > 0.95)


def _lists_events(axis: Axis) -> bool:
    """Times at an even pace, with nothing beside them, are a series whose values were lost."""
    if axis.times.dtype.kind != "M" or len(axis.times) < MIN_VALUES:
        return False
    steps = np.diff(np.sort(axis.times[:HEAD])).astype(float)
    return bool(np.mean(np.abs(steps - np.median(steps)) < 0.2 * np.median(steps)) < 0.7)


def choose_column(roles: Roles, rows: Array) -> tuple[Column, Column, list[str]]:
    """The likeliest column, the one that name and place alone would give, and a note of the choice.

    ``rows`` are those of one group, within which a detail such as a latitude is constant.
    """
    if not (measures := roles.measures):
        raise _no_values(roles)
    if len(measures) == 1:
        return measures[0], measures[0], []
    rows = rows[np.unique(np.linspace(0, len(rows) - 1, 2000).astype(int))]

    def is_unfit(column: Column) -> tuple[bool, bool]:
        different = islice(filter(is_data, set(sample(column.cells.take(rows)))), 2)
        is_constant = column.kind != Kind.TEXT and len(list(different)) < 2 <= len(rows)
        return is_constant and column.table.place != "event", column.is_named(words.DETAIL_WORDS)

    def is_the_value(column: Column) -> bool:
        return " ".join(words.name_words(column.label)) in words.VALUE_NAMES

    unfit = {column: is_unfit(column) for column in measures[:_MOST_CANDIDATES]}
    ranked = sorted(unfit, key=lambda c: (unfit[c], c.kind == Kind.TEXT, not is_the_value(c)))
    usable = [column for column in ranked if not any(unfit[column]) and not column.is_identifier]
    numbers = [c for c in usable if c.kind != Kind.TEXT and c.table.place != "event"]
    numbers.sort(key=_diagnostics(roles.columns).__contains__)
    measured = (c for c in numbers if is_the_value(c) or _measures(c, rows, bool(roles.axis)))
    # Beside a time axis, even a number that rises evenly is likelier the series than its labels are.
    steady = (c for c in numbers if roles.axis and not c.counts_rows)
    rest = (c for c in measures if c in usable and c not in numbers)
    best = next(chain(measured, steady, rest), ranked[0])
    others = listed([column.label for column in measures if column is not best])
    return best, ranked[0], [f"Chose the column {quoted(best.label)}; the file also has {others}."]


def _diagnostics(columns: list[Column]) -> set[Column]:
    """The columns in which a sampler or a logger describes itself."""
    said = {column: "".join(words.name_words(column.label)) for column in columns}
    own = {c for c in columns if c.label.endswith("__") or said[c] in words.DIAGNOSTICS}
    in_company = {c for c in columns if own and said[c] in words.DIAGNOSTICS_IN_COMPANY}
    return own | in_company | {c for c in columns if c.is_named(words.HOUSEKEEPING)}


def _measures(column: Column, rows: Array, has_axis: bool) -> bool:
    """A constant does not, nor a code that changes once or twice, a counter, or an all but empty column."""
    numbers = column.read(rows)
    steps = np.diff(numbers := numbers[np.abs(numbers) < 1e100])
    moves = np.count_nonzero(steps)
    if not moves or len(numbers) < 0.02 * len(rows):
        return len(rows) < 2
    is_code = moves <= min(2, len(numbers) / 10) and not np.any(numbers % 1)
    # Where no column tells the time, a first one that only rises stands in for it: a depth, an age.
    stands_in = not has_axis and not column.position and len(steps) >= 20 and bool(np.all(steps > 0))
    return not (is_code or stands_in or column.is_clockwork)


def _no_values(roles: Roles) -> InputError:
    table = roles.columns[0].table
    for column in roles.columns:
        count = len(column.cells.unique())
        if column.kind == Kind.TEXT and MAX_CATEGORIES < count <= len(table) / 2:
            return InputError(
                f"The file holds no numbers, and {quoted(column.label)} has {count:,} categories, "
                f"past the limit of {MAX_CATEGORIES}. Merge the rare ones.",
                kind="no_data",
            )
    return InputError(
        f"The file holds no numbers{' beside its times' if roles.axis else ''}, and no column of repeating "
        f"categories ({table.where(0)}: {quoted(table.line_text(0))}). "
        "Check the separator, or choose another file.",
        kind="no_data",
    )
