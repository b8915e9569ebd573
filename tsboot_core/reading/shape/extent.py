"""Where the rows of data begin and end, judged from a sample of the rows."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.parsing.numbers import parse_number
from tsboot_core.reading.shape.profile import Profile, find_profile, is_series, runs_on
from tsboot_core.reading.shape.rows import TextRow, judge
from tsboot_core.reading.shape.stacked import split_tables
from tsboot_core.reading.table import CellTable, edge_bytes
from tsboot_core.text.phrases import quoted
from tsboot_core.text.words import TOTAL, is_time_name
from tsboot_core.types import Array

_JUDGED_CELLS = 12_000
_CLOSER_LOOKS = 6


class Extent(NamedTuple):
    start: int
    end: int  # one past the last row
    remarks: tuple[int, ...] = ()  # rows between these that are no data
    has_others: bool = False  # whether the file holds another table


def locate(grid: CellTable, fills: Array, first: int, header_row: int | None) -> tuple[list[TextRow], Extent]:
    """Judge the rows at either end and some between, then more wherever an edge of the table fell unseen."""
    count = len(grid)
    budget = int(np.clip(_JUDGED_CELLS // len(grid.columns), 300, 600))
    filled = np.flatnonzero(fills)
    picks = [np.arange(max(first - 1, 0), min(count, first + budget)), filled[-budget // 3 :]]
    if count > budget:
        picks.append(np.linspace(first, count - 1, budget // 3).astype(int))
        changes = _changes(grid, fills)
        changes = changes[changes >= first + budget][: budget // 3]
        picks.append(np.clip(changes[:, None] + np.arange(-1, 3), 0, count - 1).ravel())
    judged: dict[int, TextRow] = {}
    for _ in range(_CLOSER_LOOKS):
        judged |= judge(grid, fills, np.setdiff1d(np.concatenate(picks), list(judged)))
        rows = [judged[index] for index in sorted(judged)]
        below = [row for row in rows if row.index >= first]
        profile = find_profile(below)
        if profile is None:
            return rows, Extent(*_extent_of_words(grid, below, header_row))
        start, end, *_ = extent = _extent(below, profile, header_row)
        before = max((row.index for row in below if row.index < start), default=start)
        after = min((row.index for row in rows if row.index >= end), default=end)
        if start - before < 2 and after == end:
            break
        picks = [
            np.linspace(*gap, 100).astype(int) for gap in ((before, start), (end - 1, min(after, count - 1)))
        ]
        picks.append(np.arange(max(start - 20, first), start))
    return rows, extent


def _changes(grid: CellTable, fills: Array) -> Array:
    """The rows that look unlike the one before at a glance: in their fields, or in starting with a digit."""
    looks = edge_bytes(grid.columns[0])
    looks = np.where(fills > 0, 1 + ((looks > ord("9")) | (looks < ord("+"))).astype(np.int8), np.int8(0))
    changed = looks[1:] != looks[:-1]
    if grid.widths is not None:
        changed |= grid.widths[1:] != grid.widths[:-1]
    return np.flatnonzero(changed) + 1


def _extent(rows: list[TextRow], profile: Profile, header_row: int | None) -> Extent:
    """The first table of any size."""
    tables, periods = split_tables(rows, profile, header_row is None)
    if not tables:
        raise InputError(
            "The file holds no table of numbers. Check the separator and the header row.", kind="no_data"
        )
    sizes = [table[-1].index - table[0].index + 1 for table in tables]
    least = 2 if header_row and max(sizes) > 2 else min(max(sizes) / 2, 50)
    headings = {row.index + 1: row.cells for row in rows if row.filled > 1}
    body = next(
        table
        for table, size in zip(tables, sizes, strict=True)
        if size > least or (is_series(table) and not _names_only_times(headings.get(table[0].index, ())))
    )
    # Of many labelled rows "Total" may be a series or a group; of a few at the end, it is a summary.
    while not periods and len(body) > 1 and _is_summary(body, profile):
        body.pop()
    is_headed = (
        bool(header_row)
        or periods
        or any(
            body[0].index - 3 <= row.index < body[0].index
            and row.width >= profile.width - 1
            and profile.is_heading(row)
            for row in rows
        )
    )
    while len(body) > 1 and (_is_rule(body[0]) or body[0].kinds[profile.key] == Kind.TEXT):
        body.pop(0)
    if not is_headed:
        del body[: _details_above(body, profile)]
    start, end = body[0].index - _starts_with_stray(rows, body[0]), body[-1].index + 1
    widths = {row.width for row in body if row.kinds[profile.key] != Kind.TEXT}
    remarks = [
        row.index
        for row in rows
        if start < row.index < end and row.width not in widths and row.filled and not periods
        if not row.is_comment and (len(profile.data) > 1 or row.filled > 1) and not profile.fits(row)
    ]
    others = any(len(table) > 1 and table[0].index >= end for table in tables)
    return Extent(start, end, tuple(remarks), others)


def _names_only_times(heading: tuple[str, ...]) -> bool:
    return bool(heading) and all(is_time_name(cell) for cell in heading if cell)


def _details_above(body: list[TextRow], profile: Profile) -> int:
    """How many first rows describe the site or the run: they have another shape, or are out of step."""
    for count, row in enumerate(body[:4]):
        rest = body[count + 1 : count + 13]
        is_narrow = len(rest) > 1 and all(2 * row.shape <= other.shape for other in rest[:2])
        if not is_narrow and (len(rest) < MIN_VALUES or len({other.shape for other in rest[-5:]}) > 1):
            return count
        is_ordered = runs_on(*rest, profile=profile)
        in_step = is_ordered and runs_on(row, *rest, profile=profile) and not _is_far(row, rest, profile.key)
        if is_narrow:  # an index begins with its first and last year
            is_detail = not in_step or row.cells[profile.key] == rest[0].cells[profile.key]
        elif row.shape == rest[-1].shape:
            others = [_is_far(row, rest, column) for column in profile.data if column != profile.key]
            is_detail = is_ordered and not in_step and 2 * sum(others) > len(others)
        else:
            is_detail = not in_step or row.shape > rest[-1].shape
        if not is_detail:
            return count
    return 0


def _is_far(row: TextRow, rest: list[TextRow], column: int) -> bool:
    """Whether a cell is a word, or a number far from those below it."""
    first, *others = (parse_number(other.cells[column]) for other in (row, *rest))
    numbers = np.array([number.point for number in others if number and number.point is not None])
    if first is None or first.point is None or not len(numbers):
        return row.kinds[column] == Kind.TEXT
    return bool(abs(first.point - np.median(numbers)) > 2 * np.ptp(numbers))


def _starts_with_stray(rows: list[TextRow], first: TextRow) -> bool:
    """In a lone column, "about 12" under a name is a spoilt value, and not the name."""
    above = [row for row in rows if first.index - 2 <= row.index < first.index and row.filled == 1]
    if first.filled > 1 or len(above) < 2 or above[0].is_comment:
        return False
    name, stray = ("".join(row.cells) for row in above)
    return re.search(r"(^|[ <>~])-?\d+([.,]\d+)?\W?$", stray) is not None and not re.search(r"\d| .* ", name)


def _is_rule(row: TextRow) -> bool:
    return all(re.fullmatch(r"[-_]{4,}|", cell) for cell in row.cells)


def _is_summary(body: list[TextRow], profile: Profile) -> bool:
    label = next(cell for cell in (*body[-1].cells, " ") if cell)
    if re.match(TOTAL, label, re.IGNORECASE):
        return sum(label in row.cells for row in body) == 1
    return _is_rule(body[-1]) or body[-1].kinds[profile.key] == Kind.TEXT


def _extent_of_words(grid: CellTable, rows: list[TextRow], header_row: int | None) -> tuple[int, int]:
    """In a table of words alone, the first row is a header if none of its cells comes again."""
    rows = [row for row in rows if row.filled and not row.is_comment]
    if not rows:
        raise InputError("The file holds comments and no data. Choose one that holds a series.")
    if len(rows) == 1 and len(set(rows[0].cells)) == len(rows[0].cells):
        line = quoted(" ".join(rows[0].cells))
        raise InputError(
            f"The file holds no numbers, only the one {grid.place} {line}. Export it again with its rows.",
            kind="no_data",
        )
    usual = np.median([row.filled for row in rows])

    def is_unique(row: TextRow) -> bool:
        pairs = zip(grid.columns, row.cells, strict=False)
        return all(pc.sum(pc.equal(column, cell)).as_py() == 1 for column, cell in pairs if cell)

    def stands_apart(row: TextRow, neighbour: TextRow) -> bool:
        return (row.filled < usual or abs(row.index - neighbour.index) > 1) and is_unique(row)

    while len(rows) > 2 and stands_apart(rows[0], rows[1]):
        rows.pop(0)
    while len(rows) > 2 and stands_apart(rows[-1], rows[-2]):
        rows.pop()
    if header_row is None and len(rows) > 1 and is_unique(rows[0]):
        rows.pop(0)
    return rows[0].index, rows[-1].index + 1
