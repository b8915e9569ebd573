"""Naming the columns from the lines above the data."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from tsboot_core.reading.formats.dialects import listed_names
from tsboot_core.reading.parsing import Kind, cell_kind, is_data, parse_number
from tsboot_core.reading.shape.rows import TextRow
from tsboot_core.reading.table import CellTable
from tsboot_core.text.phrases import counted
from tsboot_core.text.words import TIME_WORDS, is_time_name, names_a

_MOST_ROWS, _FARTHEST = 15, 150
_LONGEST_NAME, _LONGEST_LINE = 300, 50_000
# By quotes, tabs, wide gaps or marks; by words, each with any unit in brackets; by words alone.
_WAYS_TO_CUT = (
    r'"([^"]*)"',
    r"[^\t]+",
    r"\S+(?: \S+)*",
    r"[^,;|]+",
    r"\S+(?: [(\[][^()\[\]]*[)\]])?",
    r"\S+",
)
_MARK = re.compile(r"^\s*([#%!@*;]|//)+")
_PROSE = re.compile(r"(?i)\s(the|of|by|for|from|with|is|are|and|on|at|to)(\s|$)|\S[:=]\s|\s=\s")
_UNIT = re.compile(
    r"[(\[].*[)\]]|(?!%[a-z]{3}).*[°%/µ^].*|[a-zA-Z]|[cmkhMGµ]?(s|m|g|l|V|A|W|Wh|Hz|Pa|N|bar)"
    r"|deg ?[CF]?|pp[mb]|UTC|USD|EUR|(?i:sec|seconds?|days|hours|volts?|ft|feet|cfs|in|mph|knots|percent"
    r"|thousands?|millions?|index|number)"
)


@dataclass(eq=False)
class _Line:
    """A row above the data, with its cells ``over`` the columns that are in use."""

    row: TextRow
    over: list[str]
    could_name: bool
    is_recut: bool

    def __post_init__(self) -> None:
        cells = [cell for cell in self.over[:2] if len(cell) < 30 and not cell.endswith(":")]
        self.index, self.names_time = self.row.index, any(names_a(cell, TIME_WORDS) for cell in cells)
        self.units = sum(bool(_UNIT.fullmatch(cell)) for cell in self.over if len(cell) < 20)
        self.is_full = all(self.over) and not self.row.is_format
        self.holds_names = self.is_full and len(self.over) > max(2, 2 * self.units)

    def merit(self) -> float:
        first, *rest = self.over
        is_setting = first.endswith((":", "=", "Ticker")) or (len(rest) == 1 and is_data(rest[0]))
        flaws = 0.6 * self.units + is_setting + len(self.over) * self.row.is_format
        return len(set(self.over) - {""}) + 0.9 * (self.names_time or first.casefold() == "title") - flaws


class Header:
    """The names of the columns ``used`` by these ``records``, and the ``rows`` that they took."""

    def __init__(self, grid: CellTable, records: list[TextRow], used: list[int]) -> None:
        self.grid, self.used, self.spaced = grid, used, grid.used.separator == " "
        filled = [row for row in records if row.filled] or records
        usual = Counter(row.width for row in filled).most_common(1)[0][0]
        record = next(row for row in filled if row.width == usual)
        self.count = usual if self.spaced or usual > len(record.cells) else used[-1] + 1
        # A remark has no name, nor have R's row names, and one name may stand over a date and a time of day.
        self.fewest = min(max(record.shape, 1), self.count - 1) if self.spaced else self.count
        self.first_line, line = (int(grid.lines[row.index]) for row in (records[0], record))
        self.lines = [] if grid.text is None else grid.text.split(b"\n", line)[:line]
        self.middles = [sum(word.span()) for word in re.finditer(r"\S+", self._text(line))] * self.spaced
        self.rows: list[int] = []
        self.width = 0  # the fields of the line that holds the names

    def named(self, above: list[TextRow], given: bool) -> CellTable:
        """The grid with its names. ``given`` says that the caller named the row."""
        grid, lines = self.grid, [self._judged(row) for row in above[-_FARTHEST:] if row.filled]
        block = lines if given else self._block([line for line in lines if not line.row.is_comment])
        if not block and (names := self._listed(range(max(1, self.first_line - 2000), self.first_line))):
            note = "Took the columns' names from the list above the data."
            return replace(grid, names=names).noting(note, header_row=0)
        if not given and not any(line.names_time for line in block):
            # Failing a plain header: the comments next to the data, or a line further up that names the time.
            last_plain = max((line.index for line in lines if not line.row.is_comment), default=-1)
            commented = self._block([line for line in lines if line.index > last_plain])
            far = [one for one in lines if one.could_name and one.row.filled >= len(self.used) > 1]
            if not any(line.names_time for line in commented):
                commented = block or [line for line in far if line.names_time][-1:] or commented
            block = commented
        if not block:
            notes = ["Found no header row, so the columns are numbered."] * (len(self.used) > 1)
            return replace(grid, names=[""] * len(grid.columns)).noting(*notes, header_row=0)
        main, texts = _main_line(block), {line: self._names_in(line) for line in (*block, *lines[-2:])}
        stacked, number = _stacked(block, main), int(grid.lines[main.index])
        below = [line for line in block if line.index > stacked[-1].index and not line.row.is_format]
        names = _joined([texts[line] for line in stacked], texts[main], [texts[line] for line in below])
        if below and below[-1].row.filled == 1 and names_a(below[-1].row.cells[0], TIME_WORDS):
            names[0] = below[-1].row.cells[0]  # pandas writes the index's name on a row of its own
        names = self._listed(range(number, number + 1)) or names
        self.rows, self.width = [one.index for one in block if one.index >= stacked[0].index], main.row.width
        if len(stacked) > 1:
            grid = grid.noting(f"Joined the names that are stacked over {counted(len(stacked), grid.place)}.")
        if (count := len(self.rows)) > len(stacked):
            grid = grid.noting(f"The header has {count} rows; the names are from {grid.where(main.index)}.")
        aliases: dict[str, str] = {}  # a column answers to each part of its name, and to all of them
        for cells in (*texts.values(), _down([texts[line] for line in block]), texts[main]):
            counts = Counter(cells)
            aliases |= {c: name for c, name in zip(cells, names, strict=True) if counts[c] == 1 and name}
        units = dict(zip(names, texts[below[0]], strict=True)) if below else {}
        return replace(grid, names=names, aliases=aliases, units=units).noting(header_row=number)

    def _text(self, number: int) -> str:
        return b"".join(self.lines[number - 1 : number])[:_LONGEST_LINE].decode(errors="ignore")

    def _listed(self, numbers: range) -> list[str]:
        names = listed_names("\n".join(map(self._text, numbers)), self.count)
        return names and names + [""] * (len(self.grid.columns) - len(names))

    def _names_in(self, line: _Line) -> list[str]:
        columns = self.grid.columns
        cells = line.row.cells if line.is_recut else [column[line.index].as_py() for column in columns]
        padded = [*cells, *[""] * len(columns)][: len(columns)]
        names = [" ".join(cell[:_LONGEST_NAME].split()) for cell in padded]
        names[0] = names[0].lstrip("#%/! ") if line.row.is_comment and names[0] != "#" else names[0]
        return [name[1:-1] if re.fullmatch("'[^']+'|\"[^\"]+\"", name) else name for name in names]

    def _block(self, lines: list[_Line]) -> list[_Line]:
        """The last of these lines, as far up as they could name the columns."""
        block: list[_Line] = []
        for line in reversed(lines):
            if line.row.is_rule and not block:
                continue
            if block and len(self.used) == 1:  # a lone column has one name, and perhaps a unit under it
                is_named = block[0].units and line.index == block[0].index - 1 and line.row.filled == 1
                block[:0] = [line] * bool(is_named)
                break
            index_name = line.row.filled == 1 and line is lines[-1] and len(lines) > 1 and len(self.used) > 1
            is_whole = block and block[0].row.follows_blank and block[0].holds_names
            belongs = line.could_name or index_name or line.row.is_format
            if is_whole or not belongs or len(block) == _MOST_ROWS:
                break
            block.insert(0, line)
        return block if any(line.could_name for line in block) else []

    def _judged(self, row: TextRow) -> _Line:
        used, names = self.used, self._recut(row)
        if names:
            cells = (*names, *[""] * (len(row.cells) - len(names)))
            kinds, filled = list(map(cell_kind, cells)), sum(map(bool, names))
            row = replace(row, cells=cells, kinds=kinds, filled=filled, width=len(names))
        over = [row.cells[column] for column in used]
        covered = sum(map(bool, over))
        if len(used) == 1:
            is_prose = row.is_comment and len(row.text.lstrip("#%/! ").split()) > 2
            fits = covered == 1 and not is_prose and not (self.spaced and row.filled > 2)
        elif not names and self.lines and (self.spaced or (row.is_comment and covered < len(used))):
            fits = row.width == len(used) and is_time_name(row.cells[0])  # "time on off" is no sentence
        else:
            fits = covered > bool(over[0])
        # Numbers that name columns are in order or as many as the columns, unlike a site's or a run's.
        numbers = (parse_number(row.cells[c]) for c in used if row.kinds[c] == Kind.NUMBER)
        steps = np.diff([number.point or 0 for number in numbers if number])
        if not (np.all(steps > 0) or np.all(steps < 0)):
            fits &= abs(row.filled - len(used)) <= 1 and row.kinds[used[0]] != Kind.NUMBER
        fits &= not (row.is_comment and 2 * row.kinds.count(Kind.TEXT) < row.filled)
        return _Line(row, over, fits, bool(names))

    def _recut(self, row: TextRow) -> list[str]:
        """Names are often not cut as the data are. Any way will do that gives one for each column."""
        is_cut = not self.spaced and row.filled > 1 and (row.width >= self.count or not row.is_comment)
        if is_cut or row.is_rule or len(self.used) < 2:
            return []
        line = _MARK.sub(lambda mark: " " * len(mark[0]), self._text(self.grid.lines[row.index]))
        lined_up, line = self._lined_up(line.expandtabs()), line.rstrip("| ")
        ways = [[name.strip() for name in re.findall(way, line) if name.strip()] for way in _WAYS_TO_CUT]
        if ways[0]:
            ways[1:] = [[name.strip('",') for name in re.findall(r'"[^"]*",?|\S+', line)]]
        elif _PROSE.search(re.sub(r"\s\s+", "_", line.strip())):
            del ways[3:]  # any sentence has words enough
        names = max((w for w in ways if max(self.fewest, 2) <= len(w) <= self.count), key=len, default=[])
        return lined_up if not names or (lined_up[:1] == [""] and len(names) < self.count) else names

    def _lined_up(self, line: str) -> list[str]:
        """Words that stand over only some of the columns go to the nearest."""
        words = list(re.finditer(r"\S+(?: \S+)*", line))
        if not 0 < len(words) <= len(self.middles) or any(len(word[0]) > 20 for word in words):
            return []
        places = [int(np.abs(np.subtract(self.middles, sum(word.span()))).argmin()) for word in words]
        is_title = len(words) == 1 and (not places[0] or " " in words[0][0])
        if is_title or any(a >= b for a, b in pairwise(places)) or is_data(words[0][0]):
            return []
        return [words[places.index(c)][0] if c in places else "" for c in range(len(self.middles))]


def _main_line(block: list[_Line]) -> _Line:
    # Stacked names stand on the line that is full, and their taller words leave the first cell empty.
    full = next((line for line in block if line.is_full), None)
    if full and (full.names_time or full.holds_names):
        block = [line for line in block if line.index >= full.index or line.over[0]]
    timed = [line for line in block if line.names_time]
    return timed[0] if len(timed) == 1 and timed[0].holds_names else max(reversed(block), key=_Line.merit)


def _stacked(block: list[_Line], main: _Line) -> list[_Line]:
    """The main line, with those next to it that carry on its names and are neither units nor settings."""
    stacked, names = [main], list(filter(None, main.row.cells))
    for line in reversed(block[: block.index(main)]):
        groups = line.index == main.index - 1 and len(set(names)) < max(len(names), len(main.over))
        in_words = len(line.over) > 2 and all(re.fullmatch(r"[^\d:=]{1,20}", cell) for cell in line.over)
        carries_on = not line.over[0] or groups or (in_words and not (line.names_time or line.row.is_comment))
        if not carries_on or line.row.is_format or line.index != stacked[0].index - 1:
            break
        stacked.insert(0, line)
    for line in block[block.index(main) + 1 :]:
        is_units = line.row.is_format or 3 * line.units >= line.row.filled
        if line.over[0] or is_units or max(line.row.kinds) > Kind.TEXT:
            break
        stacked.append(line)
    return stacked


def _down(rows: list[list[str]]) -> list[str]:
    return [" ".join(filter(None, parts)) for parts in zip(*rows, strict=True)]


def _joined(rows: list[list[str]], main: list[str], below: list[list[str]]) -> list[str]:
    names, counts, spanning = _down(rows), Counter(main), ""
    if rows[0] is not main and any(name and count > 1 for name, count in Counter(names).items()):
        for position, heading in enumerate(rows[0]):
            spanning = heading or spanning  # a heading over several columns stands in the first of them
            if not heading and main[position] and counts[main[position]] > 1:
                names[position] = f"{spanning} {names[position]}".strip()
    leading = [is_time_name(name) and counts[name] == 1 for name in [*main[:8], ""]].index(False)
    names[:leading] = main[:leading]  # Year or Date must stay recognisable
    # The rows under the names, such as units, supply one that is missing or tell equal ones apart.
    counts, under = Counter(names), [next((row[c] for row in below if row[c]), "") for c in range(len(names))]
    return [n if n and counts[n] == 1 else f"{n} {u}".strip() for n, u in zip(names, under, strict=True)]
