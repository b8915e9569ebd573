"""Where the rows of data begin and end, judged from a sample of the rows."""

import re
from itertools import pairwise

import numpy as np
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.reading.formats.dialects import PANDAS_HEADER
from tsboot_core.reading.parsing import Kind, parse_number
from tsboot_core.reading.shape.rows import Profile, TextRow, find_profile, is_series, judge
from tsboot_core.reading.table import CellTable, edge_bytes
from tsboot_core.text.phrases import quoted
from tsboot_core.text.words import TOTAL, is_time_name
from tsboot_core.types import Array

Extent = tuple[int, int, list[int]]  # the first row, one past the last, and those between that are no data

_JUDGED_CELLS = 12_000
_CLOSER_LOOKS = 6
_WORDS_IN_A_NAME = 4
_PAGE = re.compile(r"(?i)\b(page|seite|sheet|p[aá]gina|blad|side)\b|\d[-:/.]\d")  # or when it was printed


def locate(grid: CellTable, fills: Array, first: int, header_row: int | None) -> tuple[list[TextRow], Extent]:
    """Judge the rows at either end and some between, then more wherever an edge of the table fell unseen."""
    count = len(grid)
    budget = int(np.clip(_JUDGED_CELLS // len(grid.columns), 300, 600))
    filled = np.flatnonzero(fills)
    picks = [np.arange(max(first - 1, 0), min(count, first + budget)), filled[:budget]]
    picks.append(filled[-budget // 3 :])
    if count > budget:
        picks.append(np.linspace(first, count - 1, budget // 3).astype(int))
        changes = _changes(grid, fills)
        changes = changes[changes >= budget][: budget // 3]
        picks.append(np.clip(changes[:, None] + np.arange(-1, 4), 0, count - 1).ravel())
    judged: dict[int, TextRow] = {}
    for _ in range(_CLOSER_LOOKS):
        judged |= judge(grid, fills, np.setdiff1d(np.concatenate(picks), list(judged)))
        rows = [judged[index] for index in sorted(judged)]
        below = [row for row in rows if row.index >= first]
        profile = find_profile(below, bool(header_row))
        if profile is None:
            return rows, (*_extent_of_words(grid, below, header_row), [])
        passed = [row for row in rows if row.index < first and row.filled]
        start, end, *_ = extent = _extent(below, passed, profile, header_row)
        before = max((row.index for row in below if row.index < start), default=start)
        after = min((row.index for row in rows if row.index >= end), default=end)
        if start - before < 2 and after == end:
            break
        gaps = (before, start), (end - 1, min(after, count - 1))
        picks = [np.linspace(*gap, 100).astype(int) for gap in gaps]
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


def _extent(rows: list[TextRow], passed: list[TextRow], profile: Profile, header_row: int | None) -> Extent:
    """``passed`` has the rows as far as a given header."""
    tables, periods = _split_tables(rows, passed, profile, header_row is None)
    if not tables:
        raise InputError(
            "The file holds no table of numbers. Check the separator and the header row.", kind="no_data"
        )
    body = _holding_the_series(tables, rows, bool(header_row))
    # Of many labelled rows "Total" may be a series or a group; of a few at the end, it is a summary.
    while not periods and len(body) > 1 and _is_summary(body, profile):
        body.pop()
    above = (row for row in rows if body[0].index - 3 <= row.index < body[0].index)
    is_headed = any(row.width >= profile.width - 1 and profile.is_heading(row) for row in above)
    while len(body) > 1 and _is_no_record(body[0], profile):
        body.pop(0)
    if not (is_headed or header_row or periods):
        del body[: _details_above(body, profile)]
    start, end = body[0].index - _starts_with_stray(rows, body[0]), body[-1].index + 1
    widths = {row.width for row in body if row.kinds[profile.key] != Kind.TEXT}
    remarks = [
        row.index
        for row in rows
        if start < row.index < end and row.width not in widths and row.filled and not periods
        if not row.is_comment and (len(profile.data) > 1 or row.filled > 1) and not profile.fits(row)
    ]
    return start, end, remarks


def _holding_the_series(tables: list[list[TextRow]], rows: list[TextRow], is_given: bool) -> list[TextRow]:
    """The first table of any size, unless that lists labels or a few laps and another runs through time."""
    headings = {row.index + 1: row.cells for row in rows if row.filled > 1}
    sizes = [table[-1].index - table[0].index + 1 for table in tables]
    least = 2 if is_given and max(sizes) > 2 else min(max(sizes) / 2, 50)
    found = []
    for table, size in zip(tables, sizes, strict=True):
        names_time = [is_time_name(cell) for cell in headings.get(table[0].index, ()) if cell] or [False]
        middle = table[len(table) // 2]
        if size > least or (is_series(table) and not all(names_time)):
            is_timed = names_time[0] or {Kind.DATE, Kind.NUMBER} <= {*middle.kinds}
            found.append((table, is_timed, size * (is_timed or middle.lead == Kind.NUMBER)))
    longest = max(size for *_, size in found)
    sizeable = sorted((one for one in found if 5 * one[2] >= longest), key=lambda one: not one[1])
    return (found if is_given or found[0][1] else sizeable)[0][0]


def _details_above(body: list[TextRow], profile: Profile) -> int:
    """How many first rows describe the site or the run: they have another shape, or are out of step."""
    for count, row in enumerate(body[:4]):
        rest = body[count + 1 : count + 13]
        is_narrow = len(rest) > 1 and all(2 * row.shape <= other.shape for other in rest[:2])
        if not is_narrow and (len(rest) < MIN_VALUES or len({other.shape for other in rest[-5:]}) > 1):
            return count
        is_ordered = profile.runs_on(*rest)
        in_step = is_ordered and profile.runs_on(row, *rest) and not _is_far(row, rest, profile.key)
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


def _is_no_record(row: TextRow, profile: Profile) -> bool:
    return row.kinds[profile.key] == Kind.TEXT or all(re.fullmatch(r"[-_]{4,}|", cell) for cell in row.cells)


def _is_summary(body: list[TextRow], profile: Profile) -> bool:
    label = next(cell for cell in (*body[-1].cells, " ") if cell)
    if re.match(TOTAL, label, re.IGNORECASE):
        return sum(label in row.cells for row in body) == 1
    return _is_no_record(body[-1], profile)


def _extent_of_words(grid: CellTable, rows: list[TextRow], header_row: int | None) -> tuple[int, int]:
    """In a table of words alone, the first row is a header if none of its cells comes again."""
    rows = [row for row in rows if row.filled and not row.is_comment]
    if not rows:
        return 0, 0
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


def _split_tables(
    rows: list[TextRow], passed: list[TextRow], profile: Profile, find_header: bool
) -> tuple[list[list[TextRow]], bool]:
    """The rows of data in each table of the file, and whether periods head the columns."""
    tables: list[list[TextRow]] = [[]]
    seen: dict[str, TextRow] = {}  # the other rows so far
    titles: list[TextRow] = []  # those of the first table
    periods = new_title = False
    data = profile.data
    filled = [row for row in rows if row.filled]
    for place, (previous, row) in enumerate(zip([None, *filled], filled, strict=False)):
        current = tables[-1]
        apart = previous is not None and (row.follows_blank or not profile.fits(previous))
        may_head = find_header and len(current) <= 5 and not (periods and current)
        is_formats = (
            not current and row.is_format and not all(one.is_format for one in filled[place : place + 4])
        )
        if may_head and _heads_with_periods(row, previous, profile, bool(current) and not apart):
            periods = True
            tables.append([])
        elif not current and (is_formats or (may_head and row.cells == PANDAS_HEADER and not profile.key)):
            continue
        elif profile.fits(row) or (periods and row.filled > 1 and not any(row.cells[c] for c in data)):
            if _changes_shape(current[-3:], filled[place : place + 3], apart, profile):
                tables.append([])
            if not current:
                over = [*passed, *filled[:place]][-4:]
                titles = [one for one in over if one.lead in (None, Kind.TEXT) and not profile.fits(one)]
            tables[-1].append(row)
            new_title = False
        else:
            text = re.sub(r"\d", "", row.text).casefold()  # since pages are numbered
            if _is_next_title(filled[place : place + 4], titles, current, profile):
                tables.append([])
            elif text in seen:
                tables += [[]] * (new_title and profile.is_heading(row))
            elif not row.is_comment:
                tables += [[]] * _starts_another(row, current, profile, apart, bool(seen))
                new_title |= row.follows_blank
            seen[text] = row
    return [table for table in tables if table], periods


def _is_next_title(
    rows: list[TextRow], titles: list[TextRow], current: list[TextRow], profile: Profile
) -> bool:
    """Whether the first row is as "Site B" after "Site A", or stands over the same names or a lone column.

    Pages are no sections, and where the times start again the sections are read as runs.
    """
    row, *under = rows
    keys = [one.cells[profile.key] for one in under if profile.fits(one)]
    known = [title.text for title in titles]
    if len(current) < 3 or not keys or row.is_rule or _PAGE.search(row.text) or row.text in known:
        return False
    is_apart = row.follows_blank and not current[-1].follows_blank
    is_bare = len(profile.data) == 1 or (len(titles) == 1 and titles[0].filled == 1)  # no names, or one
    if is_bare and row.filled == 1 and is_apart and not row.is_comment:
        return max(row.kinds) == Kind.TEXT
    if not 0 < len(titles) < 4 or (current[0].filled > 1 and keys[0] == current[0].cells[profile.key]):
        return False
    if is_apart and _is_name(row) and profile.fits(under[0]):
        # It is a remark, unless the first rows have a title too or the numbers do not run on.
        return any(map(_is_name, titles)) or not profile.runs_on(*current[-3:], under[0])
    opening, *others = (re.findall(r"^[\[=<*]|[^\W\d]+|$", one.text)[0] for one in (row, *titles))
    return bool(opening and opening in others) or (under[0].text in known[1:] and not row.is_comment)


def _is_name(row: TextRow) -> bool:
    is_brief = len(row.text.split()) <= _WORDS_IN_A_NAME and not row.text.endswith(".")
    return (
        is_brief and row.filled == 1 and max(row.kinds) == Kind.TEXT and not (row.is_comment or row.is_rule)
    )


def other_tables(rows: list[TextRow], start: int, end: int) -> list[tuple[TextRow, str]]:
    """The rows outside the table that head others, each with its title or else its names."""
    filled, found = [row for row in rows if row.filled], []
    for place, row in enumerate(filled[:-4]):
        under, over = filled[place + 1 : place + 5], filled[max(place - 1, 0)]
        if start <= under[0].index < end:
            continue
        is_alike = under[0].lead and len({(one.lead, one.shape) for one in under}) == 1
        is_apart = under[0].lead != Kind.TEXT or row.index >= end or row.follows_blank or over.filled < 2
        is_words = row.kinds[0] < Kind.NUMBER and row.lead != under[0].lead and not row.is_rule
        is_heading = is_words and (row.filled > 1 or under[0].lead != Kind.TEXT)
        if is_alike and is_apart and is_heading:
            found.append((row, title_of(row, over)))
    return found


def title_of(heading: TextRow, over: TextRow) -> str:
    stands_out = over.filled < max(heading.filled, 2) or over.follows_blank or not over.index
    is_title = over.index == heading.index - 1 and stands_out and not over.lead
    title = over.text.strip("#%[]=- ") if is_title and ":" not in over.text else ""
    return title or ", ".join(filter(None, heading.cells))


def _changes_shape(before: list[TextRow], after: list[TextRow], apart: bool, profile: Profile) -> bool:
    """Rows of one width, then of another, are two tables if a gap parts them or the times do not run on."""
    if not before or before[-1].width == after[0].width or len(after) < 2:
        return False
    old, new = ({row.shape for row in rows} for rows in (before, after))
    if len(old) > 1 or len(new) > 1 or old == new:
        return False
    return apart or (len(before) == 3 and profile.runs_on(*before) and not profile.runs_on(*before, after[0]))


def _heads_with_periods(row: TextRow, previous: TextRow | None, profile: Profile, within_data: bool) -> bool:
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


def _starts_another(
    row: TextRow, current: list[TextRow], profile: Profile, apart: bool, headed: bool
) -> bool:
    """After a few rows, which were details, any heading does. Later it must not be a remark between rows."""
    if not profile.is_heading(row, current[-1] if current else None):
        return len(profile.data) == 1 and apart and len(current) == 1
    key = row.cells[profile.key]
    names_time = not key or is_time_name(key)
    if len(current) <= 2 or (apart and not profile.key_is_date):
        return True
    return names_time and (apart or not headed or bool(key))
