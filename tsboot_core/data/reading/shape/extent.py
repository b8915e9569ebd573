"""Where the rows of data begin and end, judged from a sample of the rows."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pyarrow.compute as pc

from tsboot_core.data.reading.columns.counting import is_time_name
from tsboot_core.data.reading.parsing.kinds import Kind, cell_kind, is_comment
from tsboot_core.data.reading.parsing.words import TOTAL
from tsboot_core.data.reading.shape.header import Row, is_period_header
from tsboot_core.data.reading.table import Table, quoted
from tsboot_core.errors import InputError
from tsboot_core.types import Array

_JUDGED_CELLS = 12_000
_JUDGED_COLUMNS = 80
_CLOSER_LOOKS = 6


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
        if key == Kind.NUMBER and self.key_is_date and row.cells[self.key][-1].isalpha():
            return False  # a format such as 20d
        if key >= Kind.NUMBER:
            return key == Kind.DATE or texts <= max(numbers, 1)
        if key == Kind.TEXT:
            return numbers > texts and not self.key_is_date
        return numbers > texts or (not texts and key == Kind.ABSENT)

    def is_heading(self, row: Row) -> bool:
        texts = sum(row.kinds[column] == Kind.TEXT for column in self.data)
        texts += texts > 0 and not row.cells[self.key]  # the times often go unnamed
        return not row.is_comment and row.filled > 1 and texts >= max(0.7 * len(self.data), 1)


def locate(grid: Table, fills: Array, first: int, header_row: int | None) -> tuple[list[Row], int, int]:
    """Judge the rows at either end and some between, then more wherever an edge of the table fell unseen."""
    count = len(grid)
    budget = int(np.clip(_JUDGED_CELLS // len(grid.columns), 300, 600))
    filled = np.flatnonzero(fills)
    picks = [np.arange(max(first - 1, 0), min(count, first + budget)), filled[-budget // 3 :]]
    if count > budget:
        picks.append(np.linspace(first, count - 1, budget // 3).astype(int))
        picks.append(np.flatnonzero((fills[:-1] == 0) & (fills[1:] > 0))[:100] + 1)
    judged: dict[int, Row] = {}
    for _ in range(_CLOSER_LOOKS):
        judged |= _judge(grid, fills, np.setdiff1d(np.concatenate(picks), list(judged)))
        rows = [judged[index] for index in sorted(judged)]
        below = [row for row in rows if row.index >= first]
        profile = _profile(below)
        if profile is None:
            return rows, *_extent_of_words(grid, below, header_row)
        start, end = _extent(below, profile, header_row is None)
        before = max((row.index for row in below if row.index < start), default=start)
        after = min((row.index for row in rows if row.index >= end), default=end)
        if start - before < 2 and after == end:
            break
        picks = [
            np.linspace(*gap, 100).astype(int) for gap in ((before, start), (end - 1, min(after, count - 1)))
        ]
        picks.append(np.arange(max(start - 20, first), start))
    return rows, start, end


def _judge(grid: Table, fills: Array, indices: Array) -> dict[int, Row]:
    cells = zip(*(column.take(indices).to_pylist() for column in grid.columns[:_JUDGED_COLUMNS]), strict=True)
    return {
        index: Row(
            index, row, list(map(cell_kind, row)), int(fills[index]), is_comment(row[0]), not fills[index - 1]
        )
        for index, row in zip(indices.tolist(), cells, strict=True)
    }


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


def _split_tables(rows: list[Row], profile: _Profile, find_header: bool) -> tuple[list[list[Row]], bool]:
    """The rows of data in each table of the file, and whether periods head the columns."""
    tables: list[list[Row]] = [[]]
    seen: set[str] = set()  # the other rows so far, without their digits, since pages are numbered
    periods = new_title = False
    filled = [row for row in rows if row.filled]
    for previous, row in zip([None, *filled], filled, strict=False):
        current = tables[-1]
        apart = previous is not None and (row.follows_blank or not profile.fits(previous))
        may_head = find_header and len(current) <= 5 and not (periods and current)
        if may_head and _heads_with_periods(row, previous, profile, bool(current) and not apart):
            periods = True
            tables.append([])
        elif may_head and not current and _is_unnamed_header(row, profile):
            continue
        elif profile.fits(row) or (
            periods and row.filled > 1 and not any(row.cells[c] for c in profile.data)
        ):
            current.append(row)
            new_title = False
        else:
            text = re.sub(r"\d", "", "|".join(row.cells))
            if text in seen:
                starts_another = new_title and profile.is_heading(row)
            else:
                starts_another = not row.is_comment and _starts_another(
                    row, current, profile, apart, bool(seen)
                )
                new_title |= row.follows_blank and not row.is_comment
            if starts_another:
                tables.append([])
            seen.add(text)
    return [table for table in tables if table], periods


def _heads_with_periods(row: Row, previous: Row | None, profile: _Profile, within_data: bool) -> bool:
    """Under a row of names, or of like data, 1, 2, 3 are data themselves."""
    as_wide = previous is not None and previous.filled >= row.filled - within_data
    if previous is not None and as_wide and (within_data or profile.is_heading(previous)):
        return False
    return is_period_header(row, profile.data)


def _starts_another(row: Row, current: list[Row], profile: _Profile, apart: bool, headed: bool) -> bool:
    """After a few rows, which were details, any heading does. Later it must not be a remark between rows."""
    if not profile.is_heading(row):
        return len(profile.data) == 1 and apart and len(current) == 1
    key = row.cells[profile.key]
    names_time = not key or is_time_name(key)
    return len(current) <= 2 or (names_time and (apart or not headed)) or (apart and not profile.key_is_date)


def _extent(rows: list[Row], profile: _Profile, find_header: bool) -> tuple[int, int]:
    """The first row of data and the one past the last, in the first table of any size."""
    tables, periods = _split_tables(rows, profile, find_header)
    if not tables:
        raise InputError("The file holds no table of numbers. Check the separator and the header row.")
    sizes = [table[-1].index - table[0].index + 1 for table in tables]
    body = next(table for table, size in zip(tables, sizes, strict=True) if size > min(max(sizes) / 2, 50))
    # Of many labelled rows "Total" may be a series or a group; of a few at the end, it is a summary.
    while not periods and len(body) > 1 and _is_summary(body, profile):
        body.pop()
    while len(body) > 1 and (_is_rule(body[0]) or body[0].kinds[profile.key] == Kind.TEXT):
        body.pop(0)
    return body[0].index - _starts_with_stray(rows, body[0]), body[-1].index + 1


def _starts_with_stray(rows: list[Row], first: Row) -> bool:
    """In a lone column, "about 12" under a name is a spoilt value, and not the name."""
    above = [row for row in rows if first.index - 2 <= row.index < first.index and row.filled == 1]
    if first.filled > 1 or len(above) < 2 or above[0].is_comment:
        return False
    name, stray = ("".join(row.cells) for row in above)
    return re.search(r"(^|[ <>~])-?\d+([.,]\d+)?\W?$", stray) is not None and not re.search(r"\d| .* ", name)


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
    if len(rows) == 1 and len(set(rows[0].cells)) == len(rows[0].cells):
        line = quoted(" ".join(rows[0].cells))
        raise InputError(
            f"The file holds no numbers, only the one {grid.place} {line}. Export it again with its rows."
        )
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
