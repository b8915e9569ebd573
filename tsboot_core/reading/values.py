"""The values of one column, and which of them are missing."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_CATEGORIES
from tsboot_core.reading.columns.column import Column
from tsboot_core.reading.columns.groups import spelling_notes, usual_spellings
from tsboot_core.reading.options import Options
from tsboot_core.reading.parsing import Kind, parse_number, read_numbers
from tsboot_core.reading.table import CellTable, take
from tsboot_core.series.units import unit_in_name
from tsboot_core.text.cells import Cells, distinct, matches, strings
from tsboot_core.text.dates import read_clocks
from tsboot_core.text.phrases import counted, listed, quoted
from tsboot_core.text.words import ABSENT, is_absent
from tsboot_core.types import Array

EVENTS = "rows"  # the column of ones that a list of events is given
_BELOW_LIMIT = {
    "half": (0.5, "half the limit"),
    "zero": (0.0, "zero"),
    "limit": (1.0, "the limit itself"),
    "missing": (np.nan, "missing"),
}
_CODE = re.compile(r"-?9{2,}(\.9*)?|-9\.9+|-9|-(7{3,}|8{3,})(\.[78]*)?|-?3276[78]|65535|-?214748364[78]")
_LONGEST_CATEGORY = 100
_IN_HOURS = re.compile(r"(?i)hh?:mm|(?<![a-z])(h|hrs?|hours?)(?![a-z])|sleep|asleep|shift|worked")
_IN_MINUTES = re.compile(r"(?i)mm?:ss|(?<![a-z])(min|mins|minutes?|laps?|split)(?![a-z])|pace")


class Values(NamedTuple):
    values: Array
    absent: Array
    decimal: str | None  # None for categories
    notes: list[str]
    unit: str | None = None
    durations: str | None = None


def read_values(column: Column, rows: Array, options: Options) -> Values:
    cells = take(column.cells, rows)
    if column.table.place == "event":
        text = "Each row is an event with no number. Count them by day, week or month to make a series."
        return Values(np.ones(len(rows)), np.zeros(len(rows), bool), ".", [Caution(text, "events")])
    if column.kind == Kind.DATE:
        return _durations(column, cells, options.durations)
    if column.kind == Kind.TEXT:
        return _categories(column, cells, options)
    return _numbers(column, cells, rows, options)


def _numbers(column: Column, cells: Cells, rows: Array, options: Options) -> Values:
    """``options.missing`` adds to the codes that are recognised anyway; an empty list turns those off."""
    table, mark, missing = column.table, column.decimal[0], options.missing
    values, stray, below, above, unit, notes = read_numbers(cells, mark)
    notes[:0] = column.decimal[1]
    _check_signs(table, cells.take(stray[:1000]).to_pylist())
    signs = table.columns[column.position - 1]  # laboratories give the sign a column of its own
    if column.position and set(signs[:1000].unique().to_pylist()) <= {"<", ">", "=", "", "E"}:
        below = np.union1d(below, np.flatnonzero(np.asarray(pc.equal(take(signs, rows), "<"))))
    if missing:
        named = np.asarray(pc.is_in(cells, strings(str(code) for code in missing)))
        coded = (named | np.isin(values, _as_numbers(missing))) & ~np.isnan(values)
        values[coded] = np.nan
        stray = stray[~named[stray]]
        if coded.any():
            count = counted(coded.sum(), "value")
            notes.append(f"Took {listed(list(missing))} as missing, as asked ({count}).")
    notes += _apply_limits(values, below, above, options.below_limit or "half")
    if len(stray):
        examples = listed(distinct(cells.take(stray[:100]))[0][:3])
        where = table.where(rows[stray[0]])
        notes.append(f"Took as missing {counted(len(stray), 'cell')} with no number ({where}: {examples}).")
    if missing is None or len(missing):
        notes += _remove_codes(values)
    notes += _doubts(values[~np.isnan(values)], table)
    under = table.units.get(column.name, "").strip("()[]")
    said = unit_in_name(f"({under})") or unit_in_name(column.name)
    if said == "%" and not unit and table.shows_per_cent and not np.any(np.abs(values) > 2):
        said = None
        notes.append("The workbook stores percentages as shares, and so they were read: 4.2% is 0.042.")
    return Values(values, np.isnan(values), mark, notes, unit or said)


def _durations(column: Column, cells: Cells, given: str | None) -> Values:
    seconds = read_clocks(cells)
    known = np.flatnonzero(~np.isnan(seconds))
    if not column.is_clock or not len(known):
        raise InputError(f"{quoted(column.label)} holds dates or times. Choose a column of values.")
    first, way, is_guess = known[0], None, False
    if (short := matches(cells, r"^\d+:\d\d$")).any():  # 5:38 may be in hours or in minutes
        with_hours = (c for c in column.row if c.holds_durations and any(t.count(":") > 1 for t in c.texts))
        if given or _IN_HOURS.search(column.name):
            way = given or "hours"
        elif _IN_MINUTES.search(column.name) or any(with_hours):
            way = "minutes"
        else:
            way, is_guess = "minutes" if np.nanmedian(seconds[short]) > 24 * 3600 else "hours", True
        first, seconds = short.argmax(), np.where(short & (way == "minutes"), seconds / 60, seconds)
    note = f"Read lengths of time as seconds: {quoted(cells[first].as_py())} is {seconds[first]:.10g}."
    if is_guess:
        other, finer = ("minutes", "seconds") if way == "hours" else ("hours", "minutes")
        text = f"{note[:-1]}, unless it is {other} and {finer}. If so, set the durations to {other}."
        note = Caution(text, "ambiguous_numbers", figures={"instead": {"durations": other}})
    return Values(seconds, np.isnan(seconds), ".", [note], "s", way)


def _check_signs(table: CellTable, strays: list[str]) -> None:
    """In the wrong code page a minus sign is some letter, and every negative value would be lost."""
    spoilt = [text for text in strays if re.fullmatch(r"[^\x00-\x7f]{1,3} ?[\d.,]+", text)]
    if spoilt and table.used.encoding and not table.used.encoding.startswith("utf"):
        raise InputError(
            f"Read as {table.used.encoding}, numbers begin with a strange sign: {quoted(spoilt[0])}. "
            "The file is probably in another encoding: set it, or save the file as UTF-8."
        )


def _apply_limits(values: Array, below: Array, above: Array, choice: str) -> list[str]:
    """Dropping the values that lie below what could be measured would raise every average."""
    below, above = (rows[~np.isnan(values[rows])] for rows in (below, above))
    notes: list[str] = []
    if len(below):
        share, words = _BELOW_LIMIT[choice]
        example = f"“<{values[below[0]]:.10g}”"
        text = f"Took {counted(len(below), 'value')} below a limit, such as {example}, as {words}."
        notes.append(Caution(text, "below_limit", figures={"values": len(below), "taken_as": choice}))
        values[below] = np.where((values[below] < 0) & (choice == "half"), 1, share) * values[below]
    if len(above):
        example = f"“>{values[above[0]]:.10g}”"
        notes.append(f"Took {counted(len(above), 'value')} such as {example} as the limit itself.")
    return notes


def _as_numbers(codes: Sequence[float | str]) -> list[float]:
    numbers = [parse_number(str(code)) for code in codes]
    values = [number.comma if number.point is None else number.point for number in numbers if number]
    return [value for value in values if value is not None]


def _looks_like_code(value: float) -> bool:
    return abs(value) >= 1e20 or _CODE.fullmatch(f"{value:.10g}") is not None


def _remove_codes(values: Array) -> list[str]:
    """Take as missing an extreme such as −99.99 or 9999 that lies far outside all the other values."""
    known = values[~np.isnan(values)]
    suspects = []
    for extreme in (np.min, np.min, np.min, np.max, np.max):
        if len(known) and _looks_like_code(code := float(extreme(known))):
            suspects.append(code)
            known = known[known != code]
    if len(known) < 3 or (spread := np.ptp(known)) == 0:
        return []
    low, high = known.min(), known.max()
    notes = []
    for code in suspects:
        count = int(np.count_nonzero(values == code))
        distance = max(low - code, code - high)
        # A lone 99 may be a true peak, and −9 a true frost; a negative code among positive values is neither.
        short = code in (99, -9, -9.9)
        impossible = code < 0 <= low and len(known) >= 8 and (not short or count > 1)
        if abs(code) >= 1e20:
            far = abs(code) > 1e10 * max(abs(low), abs(high))
        else:
            far = impossible or distance > spread * (6 if short else 1 if code < 0 or count > 1 else 2)
        if far:
            values[values == code] = np.nan
            notes.append(
                f"Took {code:.10g} as a code for missing ({counted(count, 'value')}): "
                "it lies far outside the data."
            )
        elif count > 1 and distance > 0.2 * spread:
            notes.append(f"{code:.10g} comes {count:,} times and was kept. If it means missing, say so.")
    return notes


def _doubts(known: Array, table: CellTable) -> list[str]:
    is_unnamed = table.used.header_row == 0
    if is_unnamed and len(known) > 20 and abs(known[0] - known[-1]) > 10 * np.ptp(known[2:]) > 0:
        return [
            f"The first value, {known[0]:.10g}, lies far from all the rest. If it is a count or a setting, "
            "make its line the header row."
        ]
    zeros = known == 0
    rest = known[~zeros] if zeros.any() else known[:0]
    if len(rest) > 4 and np.ptp(rest) > 0 and np.abs(rest).min() > 3 * rest.std():
        text = (
            f"Kept {counted(zeros.sum(), 'zero')}, far from all other values, which may stand "
            "for missing ones. If so, declare 0 a missing code."
        )
        return [Caution(text, "zeros", figures={"zeros": int(zeros.sum()), "instead": {"missing": ["0"]}})]
    return []


def holds_categories(cells: Cells) -> bool:
    """Whether a column of words repeats a few of them, as prose and names do not."""
    counts = pc.value_counts(cells)
    kinds = len(counts)
    if kinds > MAX_CATEGORIES + len(ABSENT):
        return False
    return 1 < kinds <= 0.7 * len(cells) and pc.max(pc.utf8_length(cells)).as_py() <= _LONGEST_CATEGORY


def _categories(column: Column, cells: Cells, options: Options) -> Values:
    name, count = quoted(column.label), pc.count_distinct(cells).as_py()
    texts, codes = distinct(cells) if count < 10 * MAX_CATEGORIES else ([], np.array([]))
    named = {str(code) for code in options.missing or ()}
    signs = "+" in texts or column.table.place == "letter"
    absent = [text in named or (_is_blank(text) and not (signs and text)) for text in texts]
    respelled = []
    if texts and options.spellings != "keep":
        counts = np.bincount(codes) * ~np.array(absent)
        usual = np.where(absent, np.arange(len(texts)), usual_spellings(texts, counts))
        respelled, codes = spelling_notes(texts, counts, usual), usual[codes]
        absent = (absent | (usual != np.arange(len(texts)))).tolist()
    count -= sum(absent)
    if count > MAX_CATEGORIES:
        raise InputError(
            f"{name} holds no numbers, and its {count:,} different texts are past the limit of "
            f"{MAX_CATEGORIES} categories. Choose another column, or check the separator.",
            kind="no_data",
        )
    if max(map(len, texts)) > _LONGEST_CATEGORY:
        raise InputError(f"{name} holds long texts, and no numbers or categories. Choose another column.")
    kinds = [text for text, is_missing in zip(texts, absent, strict=True) if not is_missing]
    notes = [
        f"{name} holds words, and was read as {count:,} categories: {listed(sorted(kinds), 6)}.",
        *respelled,
    ]
    if len({kind.casefold() for kind in kinds}) < len(kinds):
        notes.append("Some categories differ only in capitals, and were kept apart.")
    labels = np.array(["" if is_missing else text for text, is_missing in zip(texts, absent, strict=True)])
    return Values(labels[codes], np.array(absent)[codes], None, notes)


def _is_blank(text: str) -> bool:
    """Among words, "none" and "x" are categories like any other."""
    return text.lower() in ABSENT or (not text[:1].isalpha() and is_absent(text))
