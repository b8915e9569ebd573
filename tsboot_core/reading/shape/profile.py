"""What the rows of data in a file look like."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from tsboot_core.limits import MIN_VALUES
from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.parsing.numbers import parse_number
from tsboot_core.reading.shape.rows import TextRow


@dataclass(frozen=True)
class Profile:
    """What a row of data looks like: which columns hold numbers or dates, and which of them leads."""

    data: list[int]
    key: int
    key_is_date: bool
    width: int

    def fits(self, row: TextRow) -> bool:
        if row.is_comment:
            return False
        kinds = [row.kinds[column] for column in self.data]
        numbers, texts = sum(kind >= Kind.NUMBER for kind in kinds), kinds.count(Kind.TEXT)
        key = row.kinds[self.key]
        if row.width != self.width and key != Kind.DATE and texts > (key != Kind.TEXT):
            return False  # a sentence with numbers in it
        if key == Kind.DATE:  # a monitor stamps its header too
            return numbers > 1 or texts < 3 or len({row.cells[c] for c in self.data}) < len(self.data)
        if key == Kind.NUMBER:
            return texts <= max(numbers, 1)
        if key == Kind.TEXT:
            return numbers > texts and not self.key_is_date
        return numbers > texts or (not texts and key == Kind.ABSENT)

    def is_heading(self, row: TextRow, over: TextRow | None = None) -> bool:
        """``over`` is a row of the table in question, which may be narrower than the profile's."""
        data = [column for column in self.data if over is None or column < (over.width or len(over.cells))]
        texts = sum(row.kinds[column] == Kind.TEXT for column in data)
        texts += texts > 0 and not row.cells[self.key]  # the times often go unnamed
        if row.is_comment or (row.kinds[self.key] == Kind.NUMBER and len(data) > 1):
            return False
        return row.filled > 1 and texts >= max(0.7 * len(data), 1)


def find_profile(rows: list[TextRow]) -> Profile | None:
    def lead(row: TextRow) -> Kind | None:
        has_data = max(row.kinds) >= Kind.NUMBER and not row.is_comment
        return next(kind for kind in row.kinds if kind >= Kind.TEXT) if has_data else None

    filled = [row for row in rows if max(row.kinds) >= Kind.TEXT and not row.is_comment]
    runs = [(key, list(run)) for key, run in groupby(filled, lead) if key is not None]
    if not runs:
        return None
    kind, run = max(runs, key=lambda run: (len(run[1]), run[0]))
    if kind == Kind.TEXT:  # a longer table of labels may follow the series
        kind, run = next((run for run in runs if is_series(run[1])), (kind, run))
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
    return Profile(data.tolist(), key, bool(dated), Counter(row.width for row in run).most_common(1)[0][0])


def is_series(rows: list[TextRow]) -> bool:
    """Enough rows of one shape, each led by a number or a date, are more than details of the file."""
    head = rows[:MIN_VALUES]
    alike = len({(row.shape, row.kinds[0]) for row in head}) == 1
    return len(head) == MIN_VALUES and alike and head[0].kinds[0] >= Kind.NUMBER and head[0].filled > 1


def runs_on(*rows: TextRow, profile: Profile) -> bool:
    """Whether the leading cells are of one kind and, if they are numbers, all move the same way."""
    if len({row.kinds[profile.key] for row in rows}) > 1:
        return False
    keys = [number.point or 0 for row in rows if (number := parse_number(row.cells[profile.key]))]
    return all(a <= b for a, b in pairwise(keys)) or all(a >= b for a, b in pairwise(keys))
