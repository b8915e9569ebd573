"""Tables one under another: each ends where a new heading comes or the shape changes."""

from __future__ import annotations

import re
from itertools import pairwise

from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.shape.profile import Profile, runs_on
from tsboot_core.reading.shape.rows import TextRow
from tsboot_core.text.words import is_time_name


def split_tables(
    rows: list[TextRow], profile: Profile, find_header: bool
) -> tuple[list[list[TextRow]], bool]:
    """The rows of data in each table of the file, and whether periods head the columns."""
    tables: list[list[TextRow]] = [[]]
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
            text = re.sub(r"\d", "", "|".join(row.cells)).casefold()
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


def _is_formats(rows: list[TextRow], place: int) -> bool:
    return rows[place].is_format and not all(row.is_format for row in rows[place : place + 4])


def _is_unnamed_header(row: TextRow, profile: Profile) -> bool:
    """pandas heads an unnamed series with an empty cell and a 0."""
    return row.cells == ("", "0") and profile.key == 0


def _changes_shape(before: list[TextRow], after: list[TextRow], apart: bool, profile: Profile) -> bool:
    """Rows of one width, then of another, are two tables if a gap parts them or the times do not run on."""
    if not before or before[-1].width == after[0].width or len(after) < 2:
        return False
    old, new = ({row.shape for row in rows} for rows in (before, after))
    if len(old) > 1 or len(new) > 1 or old == new:
        return False
    return apart or (
        len(before) == 3
        and runs_on(*before, profile=profile)
        and not runs_on(*before, after[0], profile=profile)
    )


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
