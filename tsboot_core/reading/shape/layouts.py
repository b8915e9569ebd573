"""Tables whose series does not run down one column, rearranged so that it does."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.reading.formats.wide import ACROSS_NOTE
from tsboot_core.reading.options import Options
from tsboot_core.reading.parsing.kinds import Kind, cell_kind, column_kind
from tsboot_core.reading.shape.finder import check_complete
from tsboot_core.reading.table import MAX_ROWS, CellTable, from_rows, too_long
from tsboot_core.text.cells import Cells, is_filled, matches, strings
from tsboot_core.text.phrases import listed
from tsboot_core.text.spellings import clock_seconds, parse_day, split_stamp
from tsboot_core.text.words import LOOSE_SEASONS, MONTHS, SEASONS, TIME_WORDS, names_a, plain

_YEAR = r"^(1[0-9]|2[0-2])\d\d\*?$"


def arrange(table: CellTable, options: Options) -> CellTable:
    """The table with time running down."""
    layout = options.layout
    if table.used.layout:
        return table
    if layout == "wrapped":
        return _unwrap(table).noting(layout=layout)
    if layout != "columns" and (layout or not _names_a_column(table, options)):
        if layout != "rows" and (calendar := _calendar(table, forced=layout == "calendar")):
            return calendar.noting(layout="calendar")
        if layout == "calendar":
            raise InputError("Found no years with months or quarters across. Choose another layout.")
        if across := _periods_across(table, forced=layout == "rows"):
            return across.noting(layout="rows")
        if layout == "rows" or _is_on_its_side(table):
            return _transpose(table).noting(layout="rows")
    check_complete(table)
    return table.noting(layout="columns")


def _names_a_column(table: CellTable, options: Options) -> bool:
    """Asking for "Jan" or "J-D" of a calendar asks for that column itself."""
    return any(
        name in (*table.labels, *table.aliases) and name != "value"
        for name in (options.column, options.time_column)
    )


def _row_by_row(columns: list[Cells]) -> Cells:
    count = len(columns[0]) * len(columns)
    if count > MAX_ROWS:
        raise too_long(count, "cells")
    return pa.concat_arrays(columns).take(np.arange(count).reshape(len(columns), -1).T.ravel())


def _melt(table: CellTable, kept: dict[str, int], across: dict[int, str], name: str) -> CellTable:
    """One row for each cell in the columns ``across``, whose headings go into a column called ``name``."""
    values = _row_by_row([table.columns[position] for position in across])
    rows = np.repeat(np.arange(len(table)), len(across))
    headings = strings(across.values()).take(np.tile(np.arange(len(across)), len(table)))
    columns = [*(table.columns[position].take(rows) for position in kept.values()), headings, values]
    value_name = table.title if table.title and len(table.title) <= 60 and len(kept) == 1 else "value"
    names = [*kept, name, value_name]
    return replace(table, columns=columns, lines=table.lines[rows], names=names, widths=None)


def _text_columns(table: CellTable, before: int) -> dict[str, int]:
    return {
        label: c
        for c, label in enumerate(table.labels[:before])
        if column_kind(table.columns[c]) == Kind.TEXT
    }


def _holds_years(cells: Cells) -> bool:
    return bool(matches(cells[:1000], _YEAR).mean() > 0.7)


def _numbered(names: list[str], pattern: str, count: int) -> dict[int, str]:
    """The columns named 1 to ``count``, if there are just those."""
    found = {
        c: int(match[1]) for c, name in enumerate(names) if (match := re.fullmatch(pattern, plain(name)))
    }
    is_whole = list(found.values()) == [*range(1, count + 1)]
    return {c: str(number) for c, number in found.items()} if is_whole else {}


def _months_across(names: list[str], forced: bool) -> dict[int, str]:
    words = [plain(name).rstrip(".") for name in names]
    months = {word: month for word, month in MONTHS.items() if word not in SEASONS}
    for known in (months, SEASONS, LOOSE_SEASONS):  # beside months, seasons are summaries
        found = {known[word]: c for c, word in reversed(list(enumerate(words))) if word in known}
        if len(found) >= (2 if forced else 10):
            return {found[month]: str(month) for month in sorted(found, key=found.__getitem__)}
    if "jfmamjjasond" in (initials := "".join(plain(name) if len(name) == 1 else "?" for name in names)):
        return {initials.index("jfmamjjasond") + month: str(month + 1) for month in range(12)}
    return _numbered(names, r"(?:m|month ?)?(\d\d?)", 12)


def _calendar(table: CellTable, forced: bool) -> CellTable | None:
    names = table.names or []
    if len(names) < 4 and not forced:
        return None
    across, part = _months_across(names, forced), "month"
    if not across:
        across, part = _numbered(names, r"(?:q|qtr ?|quarter |t)(\d)", 4), "quarter"
    first = min(across, default=min(3, len(names)))
    year = next((c for c in range(first) if _holds_years(table.columns[c])), None)
    if year is None and across and first and not any(names[:first]) and _counts_years(table, first - 1):
        year = first - 1
    if year is None:
        return _hours_across(table) or _months_down(table)
    if not across and not any(names):
        table = _only_years(table, year)
        if sum(is_filled(column).mean() > 0.4 for column in table.columns) in (13, 14) and year == 0:
            across, part = {month: str(month) for month in range(1, 13)}, "month"
        if not forced and not _counts_years(table, 0):
            return None
    if not across:
        return None
    table = _only_years(table, year)
    kept = {**_text_columns(table, min(across)), "year": year}
    rest = [label for c, label in enumerate(table.labels) if c not in across and c not in kept.values()]
    note = f"Years run down and {part}s across; read as one {part}ly series."
    long = _melt(table, kept, across, part)
    if len(across) > 1 and len(table) > 1 and table.columns[year][0].as_py() > table.columns[year][1].as_py():
        if len(kept) == 1:
            long = long.take(np.arange(len(long)).reshape(len(table), -1)[::-1].ravel())
        note += " The years ran from newest to oldest."
    return long.noting(f"{note} Left out {listed(rest, 6)}." if rest else note)


def _counts_years(table: CellTable, position: int) -> bool:
    years = [int(text) for text in table.columns[position][:50].to_pylist() if re.fullmatch(r"\d{1,4}", text)]
    return len(years) > 1 and np.mean(np.abs(np.diff(years)) == 1) > 0.8


def _only_years(table: CellTable, year: int) -> CellTable:
    years = pc.utf8_rtrim(table.columns[year], "*")
    table = replace(table, columns=[years if c == year else cells for c, cells in enumerate(table.columns)])
    others = ~matches(years, r"^\d{1,4}$")
    if not others.any():
        return table
    note = f"Left out the rows that are not years: {listed(years.filter(others).to_pylist())}."
    return table.take(np.flatnonzero(~others)).noting(note)


def _months_down(table: CellTable) -> CellTable | None:
    years = {c: name for c, name in enumerate(table.names or []) if re.match(_YEAR, name)}
    months = np.array([plain(text).rstrip(".") in MONTHS for text in table.columns[0][:20].to_pylist()])
    if len(years) < 2 or len(table) > 20 or months.sum() != 12:
        return None
    long = _melt(table.take(np.flatnonzero(months)), {"month": 0}, years, "year")
    by_year = np.arange(len(long)).reshape(12, -1).T.ravel()
    return long.take(by_year).noting("Months run down and years across; read as one monthly series.")


def _hours_across(table: CellTable) -> CellTable | None:
    names = table.names or []
    across = {c: name for c, name in enumerate(names) if not split_stamp(name)[0] and name}
    if len(across) < 12 or len({clock_seconds(split_stamp(name)[1]) for name in across.values()}) < 12:
        hours = _numbered(names, r"(?:h|he|hr|hour) ?_?(\d\d?)", 24) or _numbered(names, r"(\d\d?)", 24)
        across = {c: f"{int(hour) - 1}:00" for c, hour in hours.items()}
    day = next((c for c in range(min(across, default=0)) if column_kind(table.columns[c]) == Kind.DATE), None)
    if day is None:
        return None
    long = _melt(table, {**_text_columns(table, min(across)), "date": day}, across, "time")
    return long.noting("Days run down and times of day across; read as one series.")


def _periods_across(table: CellTable, forced: bool) -> CellTable | None:
    """The World Bank's and Eurostat's form: a row for each series, a column for each period."""
    across = {}
    for position, name in enumerate(table.names or []):
        name = re.sub(r" \[YR\d+\]$|^[XYF](?=\d{4}$)", "", name)
        if re.match(_YEAR, name) or (cell_kind(name) == Kind.DATE and parse_day(split_stamp(name)[0])):
            across[position] = name
    if len(across) < max(3, len(table.columns) / 2 - 4):
        return None
    labels = _text_columns(table, min(across))
    if not (labels or forced or len(table) == 1):
        return None
    long = _melt(table, labels, across, "time")
    return replace(long, names=[*labels, "time", "value"]).noting(ACROSS_NOTE)


def _is_on_its_side(table: CellTable) -> bool:
    if len(table.columns) < 8 or len(table) > 3 or any(table.names or []):
        return False
    return len(table) == 1 or all(column_kind(column) != Kind.TEXT for column in table.columns[1:9])


def _transpose(table: CellTable) -> CellTable:
    if len(table) > MAX_COLUMNS:
        raise InputError(
            f"Read by rows, this is more series than the limit of {MAX_COLUMNS:,}. Choose columns."
        )
    header = [table.names] if table.names and any(table.names) else []
    columns = [column.to_pylist() for column in table.columns]
    rows = [[*(names[c] for names in header), *cells] for c, cells in enumerate(columns)]
    named = column_kind(table.columns[0]) == Kind.TEXT and rows[0] not in rows[1:]
    turned, names = from_rows(rows[named:]), rows[0] if named else [""] * len(rows[0])
    table = replace(table, columns=turned.columns, lines=turned.lines + named, names=names, place="column")
    return replace(table, widths=None).noting("Read each row as a series.")


def _unwrap(table: CellTable) -> CellTable:
    columns, notes = table.columns, ["Read line after line as one series."]
    labelled = column_kind(columns[0]) == Kind.DATE or (_holds_years(columns[0]) and _counts_years(table, 0))
    if len(columns) > 1 and (labelled or names_a(table.labels[0], TIME_WORDS)):
        columns = columns[1:]
        notes.append("Left out the first column, which labels the lines.")
    cells = _row_by_row(columns)
    # What pads a short line is no missing value.
    filled = is_filled(cells).reshape(len(table), -1)
    kept = np.flatnonzero(np.logical_or.accumulate(filled[:, ::-1], axis=1)[:, ::-1])
    name = table.title if table.title and len(table.title) <= 60 else "value"
    lines = table.lines[kept // len(columns)]
    return replace(table, columns=[cells.take(kept)], lines=lines, names=[name], widths=None).noting(*notes)
