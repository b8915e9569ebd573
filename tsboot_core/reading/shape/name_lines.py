"""Lines that name the columns of a text file, which are often not cut as its data are."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tsboot_core.reading.parsing.kinds import Kind, cell_kind, is_data
from tsboot_core.reading.parsing.numbers import parse_number
from tsboot_core.reading.shape.rows import TextRow
from tsboot_core.reading.table import CellTable
from tsboot_core.text.words import is_time_name

_LONGEST_LINE = 50_000
_MARK = re.compile(r"^\s*([#%!@*;]|//)+")
_KEYWORD = re.compile(
    r"^\s*(FIELDS\b|(?i:fields|data|columns?|cols|variables|names|headers?|format|labels) ?[:=])"
)
_WAYS_TO_CUT = (
    r'"([^"]*)"',
    r"[^\t]+",
    r"\S+(?: \S+)*",
    r"[^,;|]+",
    r"\S+(?: [(\[][^()\[\]]*[)\]])?",  # a unit in brackets goes with its name
    r"\S+",
)
_PROSE = re.compile(r"(?i)\s(the|of|by|for|from|with|is|are|and|on|at|to)(\s|$)|\S[:=]\s|\s=\s")
_NUMBERED = re.compile(
    r"(?i)\W*(?:(?:col(?:umn)?|name|field)\.? ?#? *)?(\d{1,4})(?:\s*(?:-+>|[-:=.)\]]+)|\s)\s*"
    r'(?:"([^"]*)"|([^\W\d].*?) ?(?::\s.*|\s\s.*)?$)'
)
_NUMBERED_IN_LINE = re.compile(r"(?:^|\s)\W?(\d{1,4})[\]):=]{1,2} ?([^\W\d]\S*|\d-\S+)")
_LEGEND = re.compile(r'(?m)^@\s*(?:s(?=\d+\s+legend)|legend string )(\d{1,4})[^"\n]*"([^"]*)"')


class NameCutter:
    """Cuts a line into one name for each column of the data, in whichever way gives just that many."""

    def __init__(self, grid: CellTable, inner: list[TextRow], used: list[int]) -> None:
        self.grid, self.used = grid, used
        records = [row for row in inner if row.filled and not row.is_comment] or inner
        usual = Counter(row.width for row in records).most_common(1)[0][0]
        record = next(row for row in records if row.width == usual)
        self.spaced = grid.separator == " "
        self.width = usual if self.spaced or usual > len(record.cells) else used[-1] + 1 if used else 0
        self.fewest = max(record.shape, 1) if self.spaced else self.width  # a remark at the end has no name
        self.first_line, line = (int(grid.lines[row.index]) for row in (inner[0], record))
        self.lines = [] if grid.text is None else grid.text.split(b"\n", line)[:line]
        self.spans = [found.span() for found in re.finditer(r"\S+", self._line(line))] if self.spaced else []

    def _line(self, number: int) -> str:
        line = self.lines[number - 1] if number <= len(self.lines) else b""
        return line[:_LONGEST_LINE].decode(errors="ignore")

    def lines_above(self) -> list[str]:
        return [self._line(number) for number in range(max(1, self.first_line - 2000), self.first_line)]

    def recut(self, row: TextRow) -> TextRow:
        cut_right = not self.spaced and row.filled > 1 and (row.width >= self.width or not row.is_comment)
        line = self._line(int(self.grid.lines[row.index]))
        if (
            not line
            or row.is_rule
            or len(self.used) < 2
            or (cut_right and not _KEYWORD.match(line.lstrip("#%! ")))
        ):
            return row
        line = _MARK.sub(lambda mark: " " * len(mark[0]), line)
        line, lists_names = _KEYWORD.subn("", line)
        lined_up = self._lined_up(line.expandtabs())
        names = self._counted(line.rstrip("| "), bool(lists_names))
        if not names or (lined_up and not lined_up[0] and len(names) < self.width):
            names = lined_up
        if not names:
            return row
        cells = (*names, *[""] * (len(row.cells) - len(names)))
        return replace(
            row,
            cells=cells,
            kinds=list(map(cell_kind, cells)),
            filled=sum(map(bool, names)),
            width=len(names),
            is_recut=True,
            lists_names=bool(lists_names),
        )

    def _counted(self, line: str, lists_names: bool) -> list[str]:
        ways = [[name.strip() for name in re.findall(way, line) if name.strip()] for way in _WAYS_TO_CUT]
        if ways[0]:
            ways[1:] = [[name.strip('",') for name in re.findall(r'"[^"]*",?|\S+', line)]]
        elif _PROSE.search(re.sub(r"\s\s+", "_", line.strip())) and not lists_names:
            del ways[3:]  # any sentence has words enough
        # R leaves its row names unnamed, and one name may stand over a date and a time of day.
        fewest = min(self.fewest, self.width - 1) if self.spaced else self.fewest
        counts = range(self.width, fewest - 1, -1)
        return next((names for count in counts for names in ways if len(names) == count > 1), [])

    def _lined_up(self, line: str) -> list[str]:
        """Words that stand over only some of the columns go to the nearest."""
        words = list(re.finditer(r"\S+(?: \S+)*", line))
        if not self.spans or not words or max(len(word[0]) for word in words) > 20:
            return []
        places = [
            min(range(len(self.spans)), key=lambda c: abs(sum(self.spans[c]) - sum(word.span())))
            for word in words[: len(self.spans) + 1]
        ]
        is_title = len(words) == 1 and (not places[0] or " " in words[0][0])
        if is_title or any(a >= b for a, b in pairwise(places)) or is_data(words[0][0]):
            return []
        names = [""] * len(self.spans)
        for place, word in zip(places, words, strict=True):
            names[place] = word[0]
        return names

    def _holds_details(self, row: TextRow) -> bool:
        """Numbers that name columns are in order or as many as the columns, unlike a site's or a run's."""
        numbers = [parse_number(row.cells[c]) for c in self.used if row.kinds[c] == Kind.NUMBER]
        steps = np.diff([number.point or 0 for number in numbers if number])
        if np.all(steps > 0) or np.all(steps < 0):
            return False
        return abs(row.filled - len(self.used)) > 1 or row.kinds[self.used[0]] == Kind.NUMBER

    def could_name(self, row: TextRow) -> bool:
        covered = sum(bool(row.cells[column]) for column in self.used)
        if row.is_comment and 2 * row.kinds.count(Kind.TEXT) < row.filled:
            return False
        if self._holds_details(row):
            return False
        if len(self.used) == 1:
            words = " ".join(row.cells).lstrip("#%/! ").split()
            return (
                covered == 1
                and not (row.is_comment and len(words) > 2)
                and not (self.spaced and row.filled > 2)
            )
        if not row.is_recut and self.lines and (self.spaced or (row.is_comment and covered < len(self.used))):
            return row.width == len(self.used) and is_time_name(row.cells[0])  # "time on off" is no sentence
        return covered > 1 or (covered == 1 and not row.cells[self.used[0]])


def listed_names(lines: list[str], width: int) -> list[str]:
    """Names from a plot's legend, which leaves out its x axis, or from a list."""
    text = "\n".join(lines)
    labels = dict(re.findall(r'(?m)^@\s*([xy])axis\s+label\s+"([^"]*)"', text))
    legends = {int(number): name for number, name in _LEGEND.findall(text)}
    if labels or legends or re.search(r"(?im)^@\s*type", text):
        legends = legends or {0: labels.get("y", "")}
        return [labels.get("x", "time"), *(legends.get(place, "") for place in range(width - 1))]
    numbered: dict[int, str] = {}
    for line in lines:
        if len(several := _NUMBERED_IN_LINE.findall(line)) > 1:
            numbered |= {int(number): name for number, name in several}
        elif found := _NUMBERED.match(line[:300]):
            numbered.setdefault(int(found[1]), found[2] or found[3] or "")
    if sorted(numbered) in (list(range(width)), list(range(1, width + 1))):
        return [numbered[number] for number in sorted(numbered)]
    attributes = [name.strip("'\"") for name in re.findall(r"(?im)^@attribute\s+('[^']*'|\S+)", text)]
    return attributes if len(attributes) == width else []
