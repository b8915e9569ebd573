"""Naming the columns from the lines above the data."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.shape.name_lines import NameCutter, listed_names
from tsboot_core.reading.shape.rows import TextRow
from tsboot_core.reading.table import CellTable
from tsboot_core.text.phrases import counted
from tsboot_core.text.words import TIME_WORDS, is_time_name, names_a

_MOST_ROWS = 15
_FARTHEST = 150
_LONGEST_NAME = 300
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


def choose_header(
    grid: CellTable, above: list[TextRow], inner: list[TextRow], used: list[int], given: bool
) -> Header:
    """``inner`` are rows of data, in the columns ``used``. ``given`` says that the caller named the row."""
    cutter = NameCutter(grid, inner, used)
    rows = [cutter.recut(row) for row in above[-_FARTHEST:] if row.filled]
    block = rows if given else _block([row for row in rows if not row.is_comment], used, cutter)
    if not given and not any(_names_time(row, used) for row in block):
        if not block and (legend := listed_names(cutter.lines_above(), cutter.width)):
            note = "Took the columns' names from the list above the data."
            return Header(legend + [""] * (len(grid.columns) - len(legend)), [], 0, None, [note], {})
        block = _elsewhere(rows, block, used, cutter)
    if not block:
        notes = ["Found no header row, so the columns are numbered."] if len(used) > 1 else []
        return Header([""] * len(grid.columns), [], 0, None, notes, {})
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
    return Header(names, taken, line, None if grid.widths is None else main.width, notes, aliases)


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
    evident = [row for row in rows if cutter.could_name(row) and row.filled >= len(used) > 1]
    evident = [row for row in evident if row.lists_names or _names_time(row, used)]
    return [max(reversed(evident), key=lambda row: row.lists_names)] if evident else commented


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
