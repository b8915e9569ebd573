"""Where the rows of data begin and end, judged from a sample of the rows."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from tsboot_core.data.reading.columns.counting import is_time_name
from tsboot_core.data.reading.parsing.kinds import Kind
from tsboot_core.data.reading.parsing.numbers import parse_number
from tsboot_core.data.reading.parsing.words import TOTAL
from tsboot_core.data.reading.shape.rows import Row, judge
from tsboot_core.data.reading.table import Table, edge_bytes, quoted
from tsboot_core.errors import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.types import Array

_JUDGED_CELLS = 12_000
_CLOSER_LOOKS = 6


class Extent(NamedTuple):
    start: int
    end: int  # one past the last row
    remarks: tuple[int, ...] = ()  # rows between these that are no data
    has_others: bool = False  # whether the file holds another table


@dataclass(frozen=True)
class _Profile:
    """What a row of data looks like: which columns hold numbers or dates, and which of them leads."""

    data: list[int]
    key: int
    key_is_date: bool
    width: int

    def fits(self, row: Row) -> bool:
        if row.is_comment:
            return False
        kinds = [row.kinds[column] for column in self.data]
        numbers, texts = sum(kind >= Kind.NUMBER for kind in kinds), kinds.count(Kind.TEXT)
        key = row.kinds[self.key]
        if row.width != self.width and key != Kind.DATE and texts > (key != Kind.TEXT):
            return False  # a sentence with numbers in it
        if key >= Kind.NUMBER:
            return key == Kind.DATE or texts <= max(numbers, 1)
        if key == Kind.TEXT:
            return numbers > texts and not self.key_is_date
        return numbers > texts or (not texts and key == Kind.ABSENT)

    def is_heading(self, row: Row, over: Row | None = None) -> bool:
        """``over`` is a row of the table in question, which may be narrower than the profile's."""
        data = [column for column in self.data if over is None or column < (over.width or len(over.cells))]
        texts = sum(row.kinds[column] == Kind.TEXT for column in data)
        texts += texts > 0 and not row.cells[self.key]  # the times often go unnamed
        return not row.is_comment and row.filled > 1 and texts >= max(0.7 * len(data), 1)


def locate(grid: Table, fills: Array, first: int, header_row: int | None) -> tuple[list[Row], Extent]:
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
    judged: dict[int, Row] = {}
    for _ in range(_CLOSER_LOOKS):
        judged |= judge(grid, fills, np.setdiff1d(np.concatenate(picks), list(judged)))
        rows = [judged[index] for index in sorted(judged)]
        below = [row for row in rows if row.index >= first]
        profile = _profile(below)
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


def _changes(grid: Table, fills: Array) -> Array:
    """The rows that look unlike the one before at a glance: in their fields, or in starting with a digit."""
    looks = edge_bytes(grid.columns[0])
    looks = np.where(fills > 0, 1 + ((looks > ord("9")) | (looks < ord("+"))).astype(np.int8), np.int8(0))
    changed = looks[1:] != looks[:-1]
    if grid.widths is not None:
        changed |= grid.widths[1:] != grid.widths[:-1]
    return np.flatnonzero(changed) + 1


def _profile(rows: list[Row]) -> _Profile | None:
    def lead(row: Row) -> Kind | None:
        has_data = max(row.kinds) >= Kind.NUMBER and not row.is_comment
        return next(kind for kind in row.kinds if kind >= Kind.TEXT) if has_data else None

    filled = [row for row in rows if max(row.kinds) >= Kind.TEXT and not row.is_comment]
    runs = [(key, list(run)) for key, run in groupby(filled, lead) if key is not None]
    if not runs:
        return None
    kind, run = max(runs, key=lambda run: (len(run[1]), run[0]))
    if kind == Kind.TEXT:  # a longer table of labels may follow the series
        kind, run = next((run for run in runs if _is_series(run[1])), (kind, run))
    typical = [row for row in filled if lead(row) == kind]
    if len(typical) < len(filled) / 4 and len({row.cells for row in filled}) < len(filled) / 2:
        return None  # categories, a few of which look like numbers
    kinds = np.array([row.kinds for row in typical])
    dates, numbers, texts = ((kinds == kind).sum(axis=0) for kind in (Kind.DATE, Kind.NUMBER, Kind.TEXT))
    data = np.flatnonzero(dates + numbers > np.maximum(texts, 0.02 * len(typical) - 1))
    if not len(data):
        return None
    dated = [column for column in data if dates[column] > max(numbers[column], len(typical) / 2)]
    key = int(dated[0] if dated else data[0])
    return _Profile(data.tolist(), key, bool(dated), Counter(row.width for row in run).most_common(1)[0][0])


def _is_series(rows: list[Row]) -> bool:
    """Enough rows of one shape, each led by a number or a date, are more than details of the file."""
    head = rows[:MIN_VALUES]
    alike = len({(row.shape, row.kinds[0]) for row in head}) == 1
    return len(head) == MIN_VALUES and alike and head[0].kinds[0] >= Kind.NUMBER and head[0].filled > 1


def _split_tables(rows: list[Row], profile: _Profile, find_header: bool) -> tuple[list[list[Row]], bool]:
    """The rows of data in each table of the file, and whether periods head the columns."""
    tables: list[list[Row]] = [[]]
    seen: set[str] = set()  # the other rows so far, without their digits, since pages are numbered
    periods = new_title = False
    filled = [row for row in rows if row.filled]
    for place, (previous, row) in enumerate(zip([None, *filled], filled, strict=False)):
        current = tables[-1]
        apart = previous is not None and (row.follows_blank or not profile.fits(previous))
        may_head = find_header and len(current) <= 5 and not (periods and current)
        if may_head and _heads_with_periods(row, previous, profile, bool(current) and not apart):
            periods = True
            tables.append([])
        elif not current and ((_is_unnamed_header(row, profile) and may_head) or _is_formats(filled, place)):
            continue
        elif profile.fits(row) or (
            periods and row.filled > 1 and not any(row.cells[c] for c in profile.data)
        ):
            if _changes_shape(current[-3:], filled[place : place + 3], apart, profile):
                tables.append([])
            tables[-1].append(row)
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


def _is_formats(rows: list[Row], place: int) -> bool:
    return rows[place].is_format and not all(row.is_format for row in rows[place : place + 4])


def _changes_shape(before: list[Row], after: list[Row], apart: bool, profile: _Profile) -> bool:
    """Rows of one width, then of another, are two tables if a gap parts them or the times do not run on."""
    if not before or before[-1].width == after[0].width or len(after) < 2:
        return False
    old, new = ({row.shape for row in rows} for rows in (before, after))
    if len(old) > 1 or len(new) > 1 or old == new:
        return False
    return apart or (
        len(before) == 3
        and _runs_on(*before, profile=profile)
        and not _runs_on(*before, after[0], profile=profile)
    )


def _runs_on(*rows: Row, profile: _Profile) -> bool:
    """Whether the leading cells are of one kind and, if they are numbers, all move the same way."""
    if len({row.kinds[profile.key] for row in rows}) > 1:
        return False
    keys = [number.point or 0 for row in rows if (number := parse_number(row.cells[profile.key]))]
    return all(a <= b for a, b in pairwise(keys)) or all(a >= b for a, b in pairwise(keys))


def _heads_with_periods(row: Row, previous: Row | None, profile: _Profile, within_data: bool) -> bool:
    """Whether the names are years, months 1 to 12 or hours. Under names or like data, 1, 2, 3 are data."""
    as_wide = previous is not None and previous.filled >= row.filled - within_data
    if previous is not None and as_wide and (within_data or profile.is_heading(previous)):
        return False
    if sum(row.kinds[column] == Kind.DATE for column in profile.data) >= max(3, 0.7 * len(profile.data)):
        return True
    numbers = [int(cell) for cell in row.cells if cell.isdecimal() and len(cell) < 5]
    if len(numbers) < max(3, 0.7 * row.kinds.count(Kind.NUMBER)):
        return False
    steps = {b - a for a, b in pairwise(numbers)}
    if min(numbers) > 1700 and max(numbers) < 2200:
        return steps in ({1}, {-1}) or (len(numbers) > 4 and (min(steps) > 0 or max(steps) < 0))
    labelled = row.kinds[profile.data[0]] < Kind.NUMBER or profile.data[0] > 0
    return steps == {1} and numbers[0] in (0, 1) and labelled and len(numbers) > 3


def _starts_another(row: Row, current: list[Row], profile: _Profile, apart: bool, headed: bool) -> bool:
    """After a few rows, which were details, any heading does. Later it must not be a remark between rows."""
    if not profile.is_heading(row, current[-1] if current else None):
        return len(profile.data) == 1 and apart and len(current) == 1
    key = row.cells[profile.key]
    names_time = not key or is_time_name(key)
    if len(current) <= 2 or (apart and not profile.key_is_date):
        return True
    return names_time and (apart or not headed or bool(key))


def _extent(rows: list[Row], profile: _Profile, header_row: int | None) -> Extent:
    """The first table of any size."""
    tables, periods = _split_tables(rows, profile, header_row is None)
    if not tables:
        raise InputError("The file holds no table of numbers. Check the separator and the header row.")
    sizes = [table[-1].index - table[0].index + 1 for table in tables]
    least = 2 if header_row and max(sizes) > 2 else min(max(sizes) / 2, 50)
    body = next(table for table, size in zip(tables, sizes, strict=True) if size > least or _is_series(table))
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


def _details_above(body: list[Row], profile: _Profile) -> int:
    """How many first rows describe the site or the run: they have another shape, or are out of step."""
    for count, row in enumerate(body[:4]):
        rest = body[count + 1 : count + 13]
        if len(rest) < MIN_VALUES or len({other.shape for other in rest[-5:]}) > 1:
            return count
        is_ordered, shape = _runs_on(*rest, profile=profile), rest[-1].shape
        in_step = is_ordered and _runs_on(row, *rest, profile=profile)
        if row.shape == shape:
            is_detail = is_ordered and not in_step and _lies_outside(row, rest, profile)
        else:
            is_detail = not in_step or not shape / 2 < row.shape < shape
        if not is_detail:
            return count
    return 0


def _lies_outside(row: Row, rest: list[Row], profile: _Profile) -> bool:
    """Whether every number after the first is far from those below it."""

    def is_far(column: int) -> bool:
        first, *others = (parse_number(other.cells[column]) for other in (row, *rest))
        numbers = np.array([number.point for number in others if number and number.point is not None])
        if first is None or first.point is None or not len(numbers):
            return False
        return bool(abs(first.point - np.median(numbers)) > 2 * np.ptp(numbers))

    return len(profile.data) > 1 and all(is_far(column) for column in profile.data if column != profile.key)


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
