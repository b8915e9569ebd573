"""Naming the columns from the lines above the data."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tsboot_core.reading.formats.dialects import listed_names
from tsboot_core.reading.parsing.kinds import Kind, cell_kind, is_data
from tsboot_core.reading.parsing.numbers import parse_number
from tsboot_core.reading.shape.rows import TextRow
from tsboot_core.reading.table import CellTable
from tsboot_core.text.phrases import counted
from tsboot_core.text.words import TIME_WORDS, is_time_name, names_a

_MOST_ROWS = 15
_FARTHEST = 150
_LONGEST_NAME = 300
_LONGEST_LINE = 50_000
_MARK = re.compile(r"^\s*([#%!@*;]|//)+")
_WAYS_TO_CUT = (
    r'"([^"]*)"',
    r"[^\t]+",
    r"\S+(?: \S+)*",
    r"[^,;|]+",
    r"\S+(?: [(\[][^()\[\]]*[)\]])?",  # a unit in brackets goes with its name
    r"\S+",
)
_PROSE = re.compile(r"(?i)\s(the|of|by|for|from|with|is|are|and|on|at|to)(\s|$)|\S[:=]\s|\s=\s")
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?!%[a-z]{3}).*[°%/µ^].*|[a-zA-Z]|[cmkhMGµ]?(s|m|g|l|V|A|W|Wh|Hz|Pa|N|bar)"
    r"|deg ?[CF]?|pp[mb]|UTC|USD|EUR|(?i:sec|seconds?|days|hours|volts?|ft|feet|cfs|in|mph|knots|percent"
    r"|thousands?|millions?|index|number)"
)


class Header(NamedTuple):
    names: list[str]
    rows: list[int]
    line: int  # 0 if no one line holds the names
    width: int | None  # its fields, in a text file
    notes: list[str]
    aliases: dict[str, str]
    units: dict[str, str]


def choose_header(
    grid: CellTable, above: list[TextRow], inner: list[TextRow], used: list[int], given: bool
) -> Header:
    """``inner`` are rows of data, in the columns ``used``. ``given`` says that the caller named the row."""
    cutter = NameCutter(grid, inner, used)
    rows = [cutter.recut(row) for row in above[-_FARTHEST:] if row.filled]
    block = rows if given else _block([row for row in rows if not row.is_comment], used, cutter)
    names, notes = list[str](), ["Found no header row, so the columns are numbered."] * (len(used) > 1)
    if not block and (found := listed_names(cutter.text_above(), cutter.width))[0]:
        names, notes = found
    elif not given and not any(_names_time(row, used) for row in block):
        block = _elsewhere(rows, block, used, cutter)
    if not block:
        return Header(names + [""] * (len(grid.columns) - len(names)), [], 0, None, notes, {}, {})
    main = _main_row(block, used)
    texts = {row.index: _names_in(grid, row) for row in {*block, *rows[-2:]}}
    stacked = _stacked(block, main, used)
    names = _joined([texts[row.index] for row in stacked], texts[main.index])
    below = [row for row in block if row.index > stacked[-1].index and not row.is_format]
    _complete(names, [texts[row.index] for row in below])
    if below and below[-1].filled == 1 and names_a(below[-1].cells[0], TIME_WORDS):
        names[0] = below[-1].cells[0]  # pandas writes the index's name on a row of its own
    line, notes = int(grid.lines[main.index]), []
    taken = [row.index for row in block if row.index >= stacked[0].index]
    if listed := listed_names(cutter.line(line), cutter.width)[0]:
        names[: len(listed)] = listed
    if len(stacked) > 1:
        notes.append(f"Joined the names that are stacked over {counted(len(stacked), grid.place)}.")
    if len(taken) > len(stacked):
        notes.append(
            f"The header has {counted(len(taken), 'row')}; the names are from {grid.place} {line:,}."
        )
    # A column answers to each part of its name, and to all of them.
    whole = [
        " ".join(filter(None, parts)) for parts in zip(*(texts[row.index] for row in block), strict=True)
    ]
    aliases: dict[str, str] = {}
    for cells in (*texts.values(), whole, texts[main.index]):
        counts = Counter(cells)
        aliases |= {cell: name for cell, name in zip(cells, names, strict=True) if counts[cell] == 1 and name}
    units = {n: u.strip("()[]") for row in below[:1] for n, u in zip(names, texts[row.index], strict=True)}
    return Header(names, taken, line, None if grid.widths is None else main.width, notes, aliases, units)


def _block(rows: list[TextRow], used: list[int], cutter: NameCutter) -> list[TextRow]:
    """The last of these rows, as far up as they could name the columns."""
    block: list[TextRow] = []
    for row in reversed(rows):
        if row.is_rule and not block:
            continue
        index_name = row.filled == 1 and row is rows[-1] and len(rows) > 1 and len(used) > 1
        if not (cutter.could_name(row) or index_name or row.is_format) or len(block) == _MOST_ROWS:
            break
        if block and block[0].follows_blank and _holds_names(block[0], used):
            break
        block.insert(0, row)
        if len(used) == 1:
            break
    if len(used) == 1 and block and _UNIT.fullmatch(block[0].cells[used[0]]):
        block = [row for row in rows if row.index == block[0].index - 1 and row.filled == 1] + block
    return block if any(map(cutter.could_name, block)) else []


def _elsewhere(
    rows: list[TextRow], plain: list[TextRow], used: list[int], cutter: NameCutter
) -> list[TextRow]:
    """Names in the comments next to the data, or on a line further up that is evidently a list of them."""
    last_plain = max((row.index for row in rows if not row.is_comment), default=-1)
    commented = _block([row for row in rows if row.index > last_plain], used, cutter)
    if any(_names_time(row, used) for row in commented):
        return commented
    if plain:
        return plain
    full = [row for row in rows if cutter.could_name(row) and row.filled >= len(used) > 1]
    return [row for row in full if _names_time(row, used)][-1:] or commented


def _names_time(row: TextRow, used: list[int]) -> bool:
    cells = [row.cells[column] for column in used[:2]]
    return any(names_a(cell, TIME_WORDS) and not cell.endswith(":") for cell in cells if len(cell) < 30)


def _is_full(row: TextRow, used: list[int]) -> bool:
    return all(row.cells[column] for column in used) and not row.is_format


def _holds_names(row: TextRow, used: list[int]) -> bool:
    """Whether a row is full, and of more than units."""
    return _is_full(row, used) and len(used) > 2 and 2 * _units_in(row, used) < len(used)


def _units_in(row: TextRow, used: list[int]) -> int:
    return sum(
        _UNIT.fullmatch(row.cells[column]) is not None for column in used if len(row.cells[column]) < 20
    )


def _main_row(block: list[TextRow], used: list[int]) -> TextRow:
    def merit(row: TextRow) -> float:
        cells = [row.cells[column] for column in used]
        is_setting = cells[0].endswith((":", "=", "Ticker")) or (
            len(used) == 2 and row.kinds[used[1]] >= Kind.NUMBER
        )
        leads = _names_time(row, used) or cells[0].casefold() == "title"
        different = len(set(cells) - {""})
        return different + 0.9 * leads - 0.6 * _units_in(row, used) - is_setting - len(used) * row.is_format

    # Stacked names stand on the line that is full, and their taller words leave the first cell empty.
    full = [row for row in block if _is_full(row, used)]
    if full and (_names_time(full[0], used) or _holds_names(full[0], used)):
        block = [row for row in block if row.index >= full[0].index or row.cells[used[0]]]
    timed = [row for row in block if _names_time(row, used)]
    if len(timed) == 1 and _holds_names(timed[0], used):
        return timed[0]
    return max(reversed(block), key=merit)


def _stacked(block: list[TextRow], main: TextRow, used: list[int]) -> list[TextRow]:
    """The main row, with those next to it that carry on its names and are neither units nor settings."""
    names = [cell for cell in main.cells if cell]

    def carries_on(row: TextRow, is_above: bool) -> bool:
        if row.is_format or (not is_above and 3 * _units_in(row, used) >= row.filled):
            return False
        if not row.cells[used[0]]:
            return is_above or max(row.kinds) < Kind.NUMBER
        if is_above and row.index == main.index - 1 and len(set(names)) < max(len(names), len(used)):
            return True  # it groups the columns
        in_words = all(re.fullmatch(r"[^\d:=]{1,20}", row.cells[column]) for column in used)
        return len(used) > 2 and in_words and not _names_time(row, used) and not row.is_comment

    first = last = block.index(main)
    while first and block[first - 1].index == block[first].index - 1 and carries_on(block[first - 1], True):
        first -= 1
    while last + 1 < len(block) and not block[last + 1].cells[used[0]] and carries_on(block[last + 1], False):
        last += 1
    return block[first : last + 1]


def _joined(rows: list[list[str]], main: list[str]) -> list[str]:
    names = [" ".join(filter(None, parts)) for parts in zip(*rows, strict=True)]
    counts = Counter(main)
    if rows[0] is not main and any(name and count > 1 for name, count in Counter(names).items()):
        spanning = ""  # a heading over several columns stands in the first of them
        for position, heading in enumerate(rows[0]):
            spanning = heading or spanning
            if not heading and main[position] and counts[main[position]] > 1:
                names[position] = f"{spanning} {names[position]}".strip()
    for position, name in enumerate(main):  # the leading Year or Date must stay recognisable
        if not is_time_name(name) or counts[name] > 1:
            break
        names[position] = name
    return names


def _complete(names: list[str], below: list[list[str]]) -> None:
    """The rows under the names, such as units, supply a name that is missing or tell equal ones apart."""
    counts = Counter(names)
    for position, name in enumerate(names):
        if below and (not name or counts[name] > 1):
            names[position] = f"{name} {next(filter(None, (row[position] for row in below)), '')}".strip()


def _names_in(grid: CellTable, row: TextRow) -> list[str]:
    cells = row.cells if row.is_recut else [column[row.index].as_py() for column in grid.columns]
    names = [" ".join(cell[:_LONGEST_NAME].split()) for cell in cells[: len(grid.columns)]]
    if row.is_comment and names[0] != "#":
        names[0] = names[0].lstrip("#%/! ")
    names = [name[1:-1] if re.fullmatch("'[^']+'|\"[^\"]+\"", name) else name for name in names]
    return names + [""] * (len(grid.columns) - len(names))


class NameCutter:
    """Cuts a line into one name for each column of the data, in whichever way gives just that many."""

    def __init__(self, grid: CellTable, inner: list[TextRow], used: list[int]) -> None:
        self.grid, self.used = grid, used
        records = [row for row in inner if row.filled and not row.is_comment] or inner
        usual = Counter(row.width for row in records).most_common(1)[0][0]
        record = next(row for row in records if row.width == usual)
        self.spaced = grid.used.separator == " "
        self.width = usual if self.spaced or usual > len(record.cells) else used[-1] + 1 if used else 0
        self.fewest = max(record.shape, 1) if self.spaced else self.width  # a remark at the end has no name
        self.first_line, line = (int(grid.lines[row.index]) for row in (inner[0], record))
        self.lines = [] if grid.text is None else grid.text.split(b"\n", line)[:line]
        self.spans = [found.span() for found in re.finditer(r"\S+", self.line(line))] if self.spaced else []

    def line(self, number: int) -> str:
        line = self.lines[number - 1] if number <= len(self.lines) else b""
        return line[:_LONGEST_LINE].decode(errors="ignore")

    def text_above(self) -> str:
        return "\n".join(map(self.line, range(max(1, self.first_line - 2000), self.first_line)))

    def recut(self, row: TextRow) -> TextRow:
        cut_right = not self.spaced and row.filled > 1 and (row.width >= self.width or not row.is_comment)
        line = self.line(int(self.grid.lines[row.index]))
        if not line or row.is_rule or len(self.used) < 2 or cut_right:
            return row
        line = _MARK.sub(lambda mark: " " * len(mark[0]), line)
        names, lined_up = self._counted(line.rstrip("| ")), self._lined_up(line.expandtabs())
        if not names or (lined_up and not lined_up[0] and len(names) < self.width):
            names = lined_up
        if not names:
            return row
        cells = (*names, *[""] * (len(row.cells) - len(names)))
        kinds, filled = list(map(cell_kind, cells)), sum(map(bool, names))
        return replace(row, cells=cells, kinds=kinds, filled=filled, width=len(names), is_recut=True)

    def _counted(self, line: str) -> list[str]:
        ways = [[name.strip() for name in re.findall(way, line) if name.strip()] for way in _WAYS_TO_CUT]
        if ways[0]:
            ways[1:] = [[name.strip('",') for name in re.findall(r'"[^"]*",?|\S+', line)]]
        elif _PROSE.search(re.sub(r"\s\s+", "_", line.strip())):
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
