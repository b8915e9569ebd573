"""The rows of a file by the kinds of their cells, and what a row of data looks like."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np

from tsboot_core.limits import MIN_VALUES
from tsboot_core.reading.formats.dialects import FIELD_FORMAT
from tsboot_core.reading.parsing import Kind, cell_kind, is_comment, parse_number
from tsboot_core.reading.table import CellTable
from tsboot_core.types import Array

_JUDGED_COLUMNS = 80
_RULE = re.compile(r"[-=_+:#%*]*")


@dataclass(frozen=True, eq=False)
class TextRow:
    index: int
    cells: tuple[str, ...]
    kinds: list[Kind]
    filled: int
    width: int  # its fields in a text file, else 0
    is_comment: bool
    follows_blank: bool

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @cached_property
    def lead(self) -> Kind | None:
        """In a row with a number or a date, the kind of the first cell that holds anything."""
        has_data = max(self.kinds) >= Kind.NUMBER and not self.is_comment
        return next(kind for kind in self.kinds if kind >= Kind.TEXT) if has_data else None

    @property
    def is_rule(self) -> bool:
        return all(map(_RULE.fullmatch, self.cells))

    @property
    def is_format(self) -> bool:
        return self.filled > 1 and all(FIELD_FORMAT.fullmatch(cell) for cell in self.cells if cell)

    @property
    def shape(self) -> int:
        """Its fields, without any remark at the end."""
        count = self.width
        while 0 < count <= len(self.kinds) and self.kinds[count - 1] == Kind.TEXT:
            count -= 1
        return count


def judge(grid: CellTable, fills: Array, indices: Array) -> dict[int, TextRow]:
    cells = zip(*(column.take(indices).to_pylist() for column in grid.columns[:_JUDGED_COLUMNS]), strict=True)
    rows = {}
    for index, row in zip(indices.tolist(), cells, strict=True):
        kinds, width = list(map(cell_kind, row)), 0 if grid.widths is None else int(grid.widths[index])
        filled, follows_blank = int(fills[index]), not fills[index - 1]
        rows[index] = TextRow(index, row, kinds, filled, width, is_comment(row[0]), follows_blank)
    return rows


@dataclass(frozen=True)
class Profile:
    """What a row of data looks like: which columns hold numbers or dates, and which of them leads."""

    data: list[int]
    key: int
    key_is_date: bool
    width: int
    labels: set[tuple[int, str]]  # the words that rows of data have, with their columns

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
        is_labelled = row.width == self.width and not self.labels.isdisjoint(enumerate(row.cells))
        return numbers > texts or (not texts and (key == Kind.ABSENT or is_labelled))

    def runs_on(self, *rows: TextRow) -> bool:
        """Whether the leading cells are of one kind and, if they are numbers, all move the same way."""
        if len({row.kinds[self.key] for row in rows}) > 1:
            return False
        keys = [number.point or 0 for row in rows if (number := parse_number(row.cells[self.key]))]
        return all(a <= b for a, b in pairwise(keys)) or all(a >= b for a, b in pairwise(keys))

    def is_heading(self, row: TextRow, over: TextRow | None = None) -> bool:
        """``over`` is a row of the table in question, which may be narrower than the profile's."""
        data = [column for column in self.data if over is None or column < (over.width or len(over.cells))]
        texts = sum(row.kinds[column] == Kind.TEXT for column in data)
        texts += texts > 0 and not row.cells[self.key]  # the times often go unnamed
        if row.is_comment or (row.kinds[self.key] == Kind.NUMBER and len(data) > 1):
            return False
        return row.filled > 1 and texts >= max(0.7 * len(data), 1)


def find_profile(rows: list[TextRow], is_headed: bool) -> Profile | None:
    """That of the series: rows led by dates before those led by numbers, and those before labels."""
    filled = [row for row in rows if max(row.kinds) >= Kind.TEXT and not row.is_comment]
    runs = [list(run) for lead, run in groupby(filled, lambda row: row.lead) if lead is not None]
    if not runs:
        return None
    run = max(runs, key=lambda run: (len(run), run[0].lead))
    series = [one for one in runs if is_series(one) and Kind.NUMBER in one[0].kinds]
    if is_headed:
        run = next(one for one in runs if len(one) >= min(len(run), MIN_VALUES))
    elif Kind.DATE not in run[len(run) // 2].kinds:
        timed = [one for one in series if one[0].lead == Kind.DATE and 5 * len(one) > len(run)]
        run = (timed + series * (run[0].lead == Kind.TEXT) + [run])[0]
    typical = [row for row in filled if row.lead == run[0].lead]
    if len(typical) < len(filled) / 4 and len({row.cells for row in filled}) < len(filled) / 2:
        return None  # categories, a few of which look like numbers
    kinds = np.array([row.kinds for row in typical])
    dates, numbers, texts = ((kinds == kind).sum(axis=0) for kind in (Kind.DATE, Kind.NUMBER, Kind.TEXT))
    data = np.flatnonzero(dates + numbers > np.maximum(texts, 0.02 * len(typical) - 1))
    if not len(data):
        return None
    dated = [column for column in data if dates[column] > max(numbers[column], len(typical) / 2)]
    key = int(dated[0] if dated else data[0])
    # A row with nothing but its label has lost its value. No title comes twice or begins with a gap.
    worded, copies = np.flatnonzero(texts > len(typical) / 2).tolist(), Counter(row.cells for row in filled)
    bare = [r for r in filled[1:] if r.filled <= len(worded) and (copies[r.cells] > 1 or not r.cells[0])]
    labels = {(c, row.cells[c]) for c in worded for row in typical + bare if row.cells[c]}
    width = Counter(row.width for row in run).most_common(1)[0][0]
    return Profile(data.tolist(), key, bool(dated), width, labels)


def is_series(rows: list[TextRow]) -> bool:
    """Enough rows of one shape, each led by a number or a date, are more than details of the file."""
    head = rows[:MIN_VALUES]
    alike = len({(row.shape, row.kinds[0]) for row in head}) == 1
    return len(head) == MIN_VALUES and alike and head[0].kinds[0] >= Kind.NUMBER and head[0].filled > 1
