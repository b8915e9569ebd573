"""Finding the table among titles, header rows, comments, empty rows and footers."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import pyarrow.compute as pc

from tsboot_core.data.reading.header import Row, choose_header, is_period_header
from tsboot_core.data.reading.kinds import Kind, cell_kind, is_comment
from tsboot_core.data.reading.ragged import mend_widths
from tsboot_core.data.reading.table import Table, counted, is_filled, matches, quoted
from tsboot_core.data.reading.words import TOTAL
from tsboot_core.errors import InputError
from tsboot_core.types import Array

_JUDGED_CELLS = 12_000
_JUDGED_COLUMNS = 80


@dataclass(frozen=True)
class _Profile:
    """What a row of data looks like: which columns hold numbers or dates, and which of them leads."""

    data: list[int]
    key: int
    key_is_date: bool

    def fits(self, row: Row) -> bool:
        if row.is_comment:
            return False
        kinds = [row.kinds[column] for column in self.data]
        numbers, texts = sum(kind >= Kind.NUMBER for kind in kinds), kinds.count(Kind.TEXT)
        key = row.kinds[self.key]
        if key >= Kind.NUMBER:
            return key == Kind.DATE or texts <= max(numbers, 1)
        if key == Kind.TEXT:
            return numbers > texts and not self.key_is_date
        return numbers > texts or (not texts and key == Kind.ABSENT)

    def is_heading(self, row: Row) -> bool:
        texts = sum(row.kinds[column] == Kind.TEXT for column in self.data)
        return not row.is_comment and row.filled > 1 and texts >= max(0.7 * len(self.data), 1)


def find_table(grid: Table, header_row: int | None) -> Table:
    """The rows of data under their names. Every line that is left out is noted."""
    fills = sum(
        (is_filled(column).astype(np.int16) for column in grid.columns), np.zeros(len(grid), np.int16)
    )
    if not fills.any():
        raise InputError("The file is empty. Choose one that holds a series.")
    first = int(np.searchsorted(grid.lines, header_row, side="right")) if header_row else 0
    if not fills[first:].any():
        raise InputError(f"Nothing follows {grid.place} {header_row:,}. Choose an earlier header row.")
    rows = _judged_rows(grid, fills, first)
    below = [row for row in rows if row.index >= first]
    profile = _profile(below)
    start, end = (
        _extent(below, profile, header_row is None) if profile else _extent_of_words(grid, below, header_row)
    )
    if header_row:
        above = [row for row in rows if row.index == first - 1]
    else:
        above = [row for row in rows if row.index < start] if header_row is None else []
    inner = [row for row in rows if start <= row.index < end]
    used = [
        c for c in range(len(inner[0].cells)) if sum(bool(row.cells[c]) for row in inner) > len(inner) / 10
    ]
    header = choose_header(grid, above, used, bool(header_row))
    keep = np.zeros(len(grid), bool)
    keep[start:end] = True
    repeats = keep & _repeats_of(grid, header.rows)
    keep &= ~repeats
    comments = keep & _comment_rows(grid, keep)
    empty = keep & (fills == 0)
    notes = []
    # In a lone column an empty line is an empty cell, unless the whole file is double-spaced.
    if empty.any() and (len(used) > 1 or empty.sum() > 0.4 * keep.sum()):
        keep &= ~empty
        notes.append(f"Skipped {counted(empty.sum(), 'empty ' + grid.place)} among the data.")
    if (inside := repeats | comments).any():
        notes.append(_skipped(grid, np.flatnonzero(inside), "of comments or repeated headers"))
    titles = np.setdiff1d(np.flatnonzero(fills[:start]), header.rows)
    if len(titles):
        notes.insert(0, _skipped(grid, titles, "above the table"))
    if len(footers := end + np.flatnonzero(fills[end:])):
        notes.append(_skipped(grid, footers, "below the table"))
        if len(footers) > 20:
            notes[-1] += " To read a table there, set the header row."
    if not (keep & ~comments).any():
        raise InputError("The file holds comments and no data. Choose one that holds a series.")
    title = _line_text(grid, titles[0]).lstrip("#% ") if len(titles) else None
    table = replace(grid.take(np.flatnonzero(keep & ~comments)), names=header.names, title=title)
    table = replace(table, header_row=header.line, ends_mid_line=grid.ends_mid_line and bool(keep[-1]))
    return _without_empty_columns(mend_widths(table.noting(*header.notes, *notes), header.width))


def _judged_rows(grid: Table, fills: Array, first: int) -> list[Row]:
    """The rows at either end, some between, and those that follow a blank or start without a digit."""
    count = len(grid)
    columns = grid.columns[:_JUDGED_COLUMNS]
    budget = int(np.clip(_JUDGED_CELLS // len(columns), 300, 1500))
    picks = [np.arange(max(first - 1, 0), min(count, first + budget)), np.flatnonzero(fills)[-budget // 3 :]]
    if count > budget:
        picks.append(np.linspace(first, count - 1, budget // 3).astype(int))
        picks.append(np.flatnonzero((fills[:-1] == 0) & (fills[1:] > 0))[:100] + 1)
    indices = np.unique(np.concatenate(picks))
    cells = zip(*(column.take(indices).to_pylist() for column in columns), strict=True)
    return [
        Row(int(index), row, [cell_kind(cell) for cell in row], int(fills[index]), is_comment(row[0]))
        for index, row in zip(indices, cells, strict=True)
    ]


def _profile(rows: list[Row]) -> _Profile | None:
    def shape(row: Row) -> Kind | None:
        has_data = max(row.kinds) >= Kind.NUMBER and not row.is_comment
        return next(kind for kind in row.kinds if kind >= Kind.TEXT) if has_data else None

    filled = [row for row in rows if max(row.kinds) >= Kind.TEXT and not row.is_comment]
    runs = [(len(list(run)), key) for key, run in groupby(filled, shape) if key is not None]
    if not runs:
        return None
    typical = [row for row in filled if shape(row) == max(runs)[1]]
    if len(typical) < len(filled) / 4 and len({row.cells for row in filled}) < len(filled) / 2:
        return None  # categories, a few of which look like numbers
    kinds = np.array([row.kinds for row in typical])
    dates, numbers, texts = ((kinds == kind).sum(axis=0) for kind in (Kind.DATE, Kind.NUMBER, Kind.TEXT))
    data = np.flatnonzero(dates + numbers > np.maximum(texts, 0.02 * len(typical) - 1))
    if not len(data):
        return None
    dated = [column for column in data if dates[column] > max(numbers[column], len(typical) / 2)]
    key = int(dated[0] if dated else data[0])
    return _Profile(data.tolist(), key, bool(dated))


def _extent(rows: list[Row], profile: _Profile, find_header: bool) -> tuple[int, int]:
    """The first row of data and the one past the last. A heading after some rows starts another table."""
    tables: list[list[Row]] = [[]]
    headings: set[tuple[str, ...]] = set()
    periods = False
    previous = None
    for row in rows:
        if not row.filled:
            continue
        apart = previous is not None and (row.index > previous.index + 1 or not profile.fits(previous))
        under_names = previous is not None and not apart and previous.filled >= row.filled - 1
        current = tables[-1]
        may_head = find_header and len(current) <= 5 and not (periods and current)
        if may_head and is_period_header(row, profile.data) and not (current and under_names):
            named = previous is not None and profile.is_heading(previous) and previous.filled >= row.filled
            if not named:
                periods = True
                tables.append([])
                previous = row
                continue
        without_values = periods and row.filled > 1 and not any(row.cells[column] for column in profile.data)
        if (profile.fits(row) or without_values) and not (
            find_header and not current and _is_unnamed_header(row, profile)
        ):
            current.append(row)
        elif row.cells not in headings:
            lone_title = len(profile.data) == 1 and apart and len(current) == 1 and not row.is_comment
            if lone_title or (profile.is_heading(row) and (apart or not headings or _are_details(current))):
                tables.append([])
            if not tables[-1] and profile.is_heading(row):
                headings.add(row.cells)
        previous = row
    tables = [table for table in tables if table]
    if not tables:
        raise InputError("The file holds no table of numbers. Check the separator and the header row.")
    sizes = [table[-1].index - table[0].index + 1 for table in tables]
    body = next(table for table, size in zip(tables, sizes, strict=True) if size > min(max(sizes) / 2, 50))
    # Of many labelled rows "Total" may be a series or a group; of a few at the end, it is a summary.
    while not periods and len(body) > 1 and _is_summary(body, profile):
        body.pop()
    while len(body) > 1 and (_is_rule(body[0]) or body[0].kinds[profile.key] == Kind.TEXT):
        body.pop(0)
    return body[0].index, body[-1].index + 1


def _are_details(rows: list[Row]) -> bool:
    return len(rows) <= 2


def _is_unnamed_header(row: Row, profile: _Profile) -> bool:
    """pandas heads an unnamed series with an empty cell and a 0."""
    return row.cells == ("", "0") and profile.key == 0


def _is_rule(row: Row) -> bool:
    return all(re.fullmatch(r"[-_]{4,}|", cell) for cell in row.cells)


def _is_summary(body: list[Row], profile: _Profile) -> bool:
    label = next(cell for cell in (*body[-1].cells, " ") if cell)
    if re.match(TOTAL, label, re.IGNORECASE):
        return sum(label in row.cells for row in body) == 1
    return _is_rule(body[-1]) or body[-1].kinds[profile.key] == Kind.TEXT


def _extent_of_words(grid: Table, rows: list[Row], header_row: int | None) -> tuple[int, int]:
    """In a table of words alone, the first row is a header if none of its cells comes again."""
    rows = [row for row in rows if row.filled and not row.is_comment]
    if not rows:
        raise InputError("The file holds comments and no data. Choose one that holds a series.")
    usual = np.median([row.filled for row in rows])

    def is_unique(row: Row) -> bool:
        pairs = zip(grid.columns, row.cells, strict=False)
        return all(pc.sum(pc.equal(column, cell)).as_py() == 1 for column, cell in pairs if cell)

    def stands_apart(row: Row, neighbour: Row) -> bool:
        return (row.filled < usual or abs(row.index - neighbour.index) > 1) and is_unique(row)

    while len(rows) > 2 and stands_apart(rows[0], rows[1]):
        rows.pop(0)
    while len(rows) > 2 and stands_apart(rows[-1], rows[-2]):
        rows.pop()
    if header_row is None and len(rows) > 1 and is_unique(rows[0]):
        rows.pop(0)
    return rows[0].index, rows[-1].index + 1


def _repeats_of(grid: Table, header_rows: list[int]) -> Array:
    repeats = np.zeros(len(grid), bool)
    for row in header_rows:
        same = [np.asarray(pc.equal(column, column[row])) for column in grid.columns[:3]]
        repeats |= np.logical_and.reduce(same)
    return repeats


def _comment_rows(grid: Table, among: Array) -> Array:
    comments = among & matches(grid.columns[0], r"^(#|%|//)")
    rows = np.flatnonzero(comments)
    comments[rows] = [is_comment(cell) for cell in grid.columns[0].take(rows).to_pylist()]
    return comments


def _line_text(grid: Table, row: int) -> str:
    return " ".join(text for column in grid.columns[:20] if (text := column[int(row)].as_py()))


def _skipped(grid: Table, rows: Array, where: str) -> str:
    example = f"{grid.place} {grid.lines[rows[0]]:,}: {quoted(_line_text(grid, rows[0]))}"
    return f"Skipped {counted(len(rows), grid.place)} {where} ({'from ' * (len(rows) > 1)}{example})."


def _without_empty_columns(table: Table) -> Table:
    names = table.names or []
    kept = [c for c, name in enumerate(names) if name or is_filled(table.columns[c]).any()]
    return replace(table, columns=[table.columns[c] for c in kept], names=[names[c] for c in kept])
