"""Tables whose series does not run down one column, rearranged so that it does."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.reading.columns.column import Column, columns_of
from tsboot_core.reading.formats.wide import ACROSS_NOTE
from tsboot_core.reading.options import Options
from tsboot_core.reading.parsing import Kind, cell_kind
from tsboot_core.reading.table import MAX_ROWS, CellTable, from_rows, too_long
from tsboot_core.text.cells import Cells, is_filled, matches, strings
from tsboot_core.text.phrases import listed
from tsboot_core.text.spellings import clock_seconds, parse_day, split_stamp
from tsboot_core.text.words import LOOSE_SEASONS, MONTHS, SEASONS, TIME_WORDS, month_named, plain

Across = dict[Column, str]  # the columns that are periods, and the name of each

_YEAR = r"^(1[0-9]|2[0-2])\d\d\*?$"


def arrange(table: CellTable, options: Options) -> CellTable:
    """The table with time running down."""
    layout, forced, columns = options.layout, bool(options.layout), columns_of(table)
    if table.used.layout:
        return table
    if layout == "wrapped":
        return _unwrap(table, columns[0]).noting(layout=layout)
    # Asking for "Jan" or "J-D" of a calendar asks for that column itself.
    is_asked = {options.column, options.time_column} & {*table.labels, *table.aliases} - {"value"}
    if layout != "columns" and (layout or not is_asked):
        if layout != "rows" and (len(columns) > 3 or layout):
            calendar = _years_down(table, columns, forced) or _hours_across(table, columns)
            if calendar := calendar or _months_down(table, columns):
                return calendar.noting(layout="calendar")
        if layout == "calendar":
            raise InputError("Found no years with months or quarters across. Choose another layout.")
        if across := _periods_across(table, columns, forced) or _on_its_side(table, columns, forced):
            return across.noting(layout="rows")
    if table.ends_mid_line and table.widths is not None and len(table) > 3 and table.used.separator != " ":
        usual, last = int(table.widths[:-1].min()), int(table.widths[-1])
        if any(column.kind >= Kind.NUMBER for column in columns[last:usual]):
            raise InputError(
                f"The file looks truncated: {table.where(-1)}, its last, has {last} of {usual} fields. "
                "Download it again, or remove that line."
            )
    return table.noting(layout="columns")


def _row_by_row(columns: list[Cells]) -> Cells:
    if (count := len(columns[0]) * len(columns)) > MAX_ROWS:
        raise too_long(count, "cells")
    return pa.concat_arrays(columns).take(np.arange(count).reshape(len(columns), -1).T.ravel())


def _melt(table: CellTable, across: Across, name: str, **down: Cells) -> CellTable:
    """One row for each cell ``across``, with its labels, the times that ran ``down`` and its own."""
    first = next(iter(across))
    times = list(map(id, down.values()))
    labels = [c for c in first.row[: first.position] if c.kind == Kind.TEXT and id(c.cells) not in times]
    kept = {column.label: column.cells for column in labels} | down
    rows, values = np.repeat(np.arange(len(table)), len(across)), _row_by_row([c.cells for c in across])
    headings = strings(across.values()).take(np.tile(np.arange(len(across)), len(table)))
    columns = [*(cells.take(rows) for cells in kept.values()), headings, values]
    names = [*kept, name, _title(table) if down and not labels else "value"]
    return replace(table, columns=columns, lines=table.lines[rows], names=names, widths=None)


def _title(table: CellTable) -> str:
    return table.title if table.title and len(table.title) <= 60 else "value"


def _holds_years(column: Column) -> bool:
    return bool(matches(column.cells[:1000], _YEAR).mean() > 0.7)


def _counts_years(column: Column) -> bool:
    years = [int(text) for text in column.cells[:50].to_pylist() if re.fullmatch(r"\d{1,4}", text)]
    return len(years) > 1 and np.mean(np.abs(np.diff(years)) == 1) > 0.8


def _numbered(columns: list[Column], prefix: str, count: int) -> Across:
    """The columns named 1 to ``count``, if there are just those."""
    pattern = re.compile(rf"(?:{prefix})(\d\d?)")
    found = {c: str(int(match[1])) for c in columns if (match := pattern.fullmatch(plain(c.name)))}
    return found if list(map(int, found.values())) == [*range(1, count + 1)] else {}


def _months_across(columns: list[Column], forced: bool) -> Across:
    words = {column: plain(column.name).rstrip(".") for column in columns}
    for known in (MONTHS.keys() - SEASONS, SEASONS, LOOSE_SEASONS):  # beside months, seasons are summaries
        found = {month_named(word): column for column, word in reversed(words.items()) if word in known}
        if len(found) >= (2 if forced else 10):
            return {c: str(month_named(words[c])) for c in columns if c in found.values()}
    if (start := "".join(w if len(w) == 1 else "?" for w in words.values()).find("jfmamjjasond")) >= 0:
        return {column: str(month) for month, column in enumerate(columns[start : start + 12], 1)}
    return _numbered(columns, "m|month ?|", 12)


def _years_down(table: CellTable, columns: list[Column], forced: bool) -> CellTable | None:
    across, part = _months_across(columns, forced), "month"
    if not across and (across := _numbered(columns, "q|qtr ?|quarter |t", 4)):
        part = "quarter"
    before = columns[: next(iter(across)).position if across else 3]
    year = next(filter(_holds_years, before), None)
    if year is None and across and before and not any(c.name for c in before) and _counts_years(before[-1]):
        year = before[-1]
    if year is None or (not across and (any(table.names or []) or year.position)):
        return None
    years = pc.utf8_rtrim(year.cells, "*")
    is_year = matches(years, r"^\d{1,4}$")
    if not across:  # twelve columns with no names, and perhaps a summary
        filled = sum(is_filled(column.cells)[is_year].mean() > 0.4 for column in columns)
        if filled not in (13, 14) or not (forced or _counts_years(year)):
            return None
        across = {column: str(column.position) for column in columns[1:13]}
    long, rows = _melt(table, across, part, year=years), np.flatnonzero(is_year)
    note = f"Years run down and {part}s across; read as one {part}ly series."
    if len(rows) > 1 and years[rows[0]].as_py() > years[rows[1]].as_py():
        rows = rows[::-1] if len(long.columns) == 3 else rows
        note += " The years ran from newest to oldest."
    rest = [c.label for c in columns if c not in across and c is not year and c.label not in long.labels]
    rest += years.filter(~is_year).to_pylist()
    long = long.take((rows[:, None] * len(across) + np.arange(len(across))).ravel())
    return long.noting(f"{note} Left out {listed(rest, 6)}." if rest else note)


def _months_down(table: CellTable, columns: list[Column]) -> CellTable | None:
    years = {column: column.name for column in columns if re.match(_YEAR, column.name)}
    months = np.flatnonzero([month_named(text, False) or 0 for text in columns[0].cells[:20].to_pylist()])
    if len(years) < 2 or len(table) > 20 or len(months) != 12:
        return None
    by_year = (months * len(years) + np.arange(len(years))[:, None]).ravel()
    long = _melt(table, years, "year", month=columns[0].cells).take(by_year)
    return long.noting("Months run down and years across; read as one monthly series.")


def _hours_across(table: CellTable, columns: list[Column]) -> CellTable | None:
    across = {column: column.name for column in columns if column.name and not split_stamp(column.name)[0]}
    if len({clock_seconds(split_stamp(name)[1]) for name in across.values()}) < 12:
        hours = _numbered(columns, "(?:h|he|hr|hour) ?_?", 24) or _numbered(columns, "", 24)
        across = {column: f"{int(hour) - 1}:00" for column, hour in hours.items()}
    for day in (c for c in columns[: next(iter(across), columns[0]).position] if c.kind == Kind.DATE):
        note = "Days run down and times of day across; read as one series."
        return _melt(table, across, "time", date=day.cells).noting(note)
    return None


def _periods_across(table: CellTable, columns: list[Column], forced: bool) -> CellTable | None:
    """The World Bank's and Eurostat's form: a row for each series, a column for each period."""
    names = {column: re.sub(r" \[YR\d+\]$|^[XYF](?=\d{4}$)", "", column.name) for column in columns}
    dated = {n for n in names.values() if cell_kind(n) == Kind.DATE and parse_day(split_stamp(n)[0])}
    across = {column: name for column, name in names.items() if name in dated or re.match(_YEAR, name)}
    if len(across) < max(3, len(columns) / 2 - 4):
        return None
    is_labelled = len(table) == 1 or any(c.kind == Kind.TEXT for c in columns[: next(iter(across)).position])
    return _melt(table, across, "time").noting(ACROSS_NOTE) if is_labelled or forced else None


def _on_its_side(table: CellTable, columns: list[Column], forced: bool) -> CellTable | None:
    is_headed = any(table.names or [])
    has_words = len(table) > 1 and any(column.kind == Kind.TEXT for column in columns[1:9])
    if not forced and (len(columns) < 8 or len(table) > 3 or is_headed or has_words):
        return None
    if len(table) > MAX_COLUMNS:
        raise InputError(
            f"Read by rows, this is more series than the limit of {MAX_COLUMNS:,}. Choose columns."
        )
    rows = [[column.name] * is_headed + column.cells.to_pylist() for column in columns]
    named = columns[0].kind == Kind.TEXT and rows[0] not in rows[1:]
    turned, names = from_rows(rows[named:]), rows[0] if named else [""] * len(rows[0])
    table = replace(table, columns=turned.columns, lines=turned.lines + named, names=names, place="column")
    return replace(table, widths=None).noting("Read each row as a series.")


def _unwrap(table: CellTable, first: Column) -> CellTable:
    columns, notes = table.columns, ["Read line after line as one series."]
    is_dated = first.kind == Kind.DATE or (_holds_years(first) and _counts_years(first))
    if len(columns) > 1 and (is_dated or first.is_named(TIME_WORDS)):
        columns, notes = columns[1:], [*notes, "Left out the first column, which labels the lines."]
    cells = _row_by_row(columns)
    filled = is_filled(cells).reshape(len(table), -1)  # what pads a short line is no missing value
    kept = np.flatnonzero(np.logical_or.accumulate(filled[:, ::-1], axis=1)[:, ::-1])
    lines = table.lines[kept // len(columns)]
    table = replace(table, columns=[cells.take(kept)], lines=lines, names=[_title(table)], widths=None)
    return table.noting(*notes)
