"""Naming the columns from the rows above the data."""

from __future__ import annotations

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from tsboot_core.data.reading.parsing.kinds import Kind
from tsboot_core.data.reading.parsing.words import TIME_WORDS, names_a
from tsboot_core.data.reading.table import Table, counted

_MOST_ROWS = 15
_LONGEST_NAME = 300
_UNIT = re.compile(
    r"[(\[].*[)\]]|.*[°%/µ].*|[a-zA-Z]|[mkMGµ]?(s|m|g|V|A|W|Wh|Hz|Pa|N)|sec|deg ?[CF]?|pp[mb]|UTC"
)
_RULE = re.compile(r"[-=_+:]*")


class Row(NamedTuple):
    index: int  # type: ignore[assignment]
    cells: tuple[str, ...]
    kinds: list[Kind]
    filled: int
    is_comment: bool
    follows_blank: bool


class Header(NamedTuple):
    names: list[str]
    rows: list[int]
    line: int  # 0 if there is no header
    width: int | None  # its fields, in a text file
    notes: list[str]


def is_period_header(row: Row, data_columns: list[int]) -> bool:
    """Whether the names are themselves numbers or dates: years, months 1 to 12, or hours."""
    if sum(row.kinds[column] == Kind.DATE for column in data_columns) >= max(3, 0.7 * len(data_columns)):
        return True
    numbers = [int(cell) for cell in row.cells if cell.isdecimal() and len(cell) < 5]
    if len(numbers) < max(3, 0.7 * row.kinds.count(Kind.NUMBER)):
        return False
    steps = {b - a for a, b in pairwise(numbers)}
    if min(numbers) > 1700 and max(numbers) < 2200:
        return steps in ({1}, {-1}) or (len(numbers) > 4 and (min(steps) > 0 or max(steps) < 0))
    first = data_columns[0]
    return (
        steps == {1}
        and numbers[0] in (0, 1)
        and (row.kinds[first] < Kind.NUMBER or first > 0)
        and len(numbers) > 3
    )


def choose_header(grid: Table, above: list[Row], used: list[int], given: bool) -> Header:
    """``used`` lists the columns that hold data; ``given`` says that the caller named the row."""
    block = above if given else _header_block(grid, above, used)
    if not block:
        note = "Found no header row, so the columns are numbered." if len(used) > 1 else None
        return Header([""] * len(grid.columns), [], 0, None, [note] if note else [])
    main = max(reversed(block), key=lambda row: _merit(row, used))
    # Above the names, only a row that groups the columns belongs to the header.
    block = [row for row in block if row.index >= main.index or _groups_columns(row, main)]
    texts = {row.index: _names_in(grid, row) for row in block}
    names = texts.pop(main.index)
    repeated = {name for name, count in Counter(names).items() if count > 1}
    for position, name in enumerate(names):
        others = {index: cells[position] for index, cells in texts.items()}
        if not name:
            names[position] = next((cell for cell in reversed(others.values()) if cell), "")
        elif name in repeated and texts:
            index = min(texts)
            spanning = next((cell for cell in texts[index][position::-1] if cell), "")
            names[position] = " ".join((spanning, name) if index < main.index else (name, spanning)).strip()
    for row in block[-1:]:
        if row.filled == 1 and row is not main and names_a(row.cells[0], TIME_WORDS):
            names[0] = row.cells[0]  # pandas writes the index's name on a row of its own
    line = int(grid.lines[main.index])
    notes = []
    if len(block) > 1:
        notes.append(
            f"The header has {counted(len(block), 'row')}; the names are from {grid.place} {line:,}."
        )
    width = None if grid.widths is None else int(grid.widths[main.index])
    return Header(names, [row.index for row in block], line, width, notes)


def _header_block(grid: Table, above: list[Row], used: list[int]) -> list[Row]:
    """The rows next above the data that could name its columns."""
    block: list[Row] = []
    for row in reversed(above):
        if all(_RULE.fullmatch(cell.lstrip("#%")) for cell in row.cells) and not block:
            continue
        index_name = row.filled == 1 and row is above[-1] and len(above) > 1 and len(used) > 1
        if not (_could_name(grid, row, used) or index_name) or len(block) == _MOST_ROWS:
            break
        block.insert(0, row)
        if row.is_comment or len(used) == 1:
            break
    if len(used) == 1 and block and _UNIT.fullmatch(block[0].cells[used[0]]):
        block = [row for row in above if row.index == block[0].index - 1 and row.filled == 1] + block
    return block if any(_could_name(grid, row, used) for row in block) else []


def _could_name(grid: Table, row: Row, used: list[int]) -> bool:
    covered = sum(bool(row.cells[column]) for column in used)
    if grid.separator == " " and grid.widths is not None:  # any sentence has words enough
        if not len(used) - 1 <= grid.widths[row.index] <= len(used) + 1 and len(used) < len(row.cells):
            return False
        if row.filled < min(len(used) - 1, len(row.cells)) or row.filled > len(used) >= 2:
            return False
        if row.is_comment and not any(
            names_a(cell, TIME_WORDS) or len(cell) < 3 for cell in row.cells if cell
        ):
            return False
    if len(used) == 1:
        return covered == 1 and not (row.is_comment and len(row.cells[0].split()) > 3)
    return covered > 1 or (covered == 1 and not row.cells[used[0]])


def _merit(row: Row, used: list[int]) -> float:
    cells = [row.cells[column] for column in used]
    names_time = any(
        names_a(cell, TIME_WORDS) and not cell.endswith(":") for cell in cells[:2] if len(cell) < 30
    )
    units = sum(_UNIT.fullmatch(cell) is not None for cell in cells if len(cell) < 20)
    is_setting = cells[0].endswith((":", "=", "Ticker")) or (
        len(used) == 2 and row.kinds[used[1]] >= Kind.NUMBER
    )
    is_title = cells[0].casefold() == "title"
    return len(set(cells) - {""}) + 0.9 * (names_time or is_title) - 0.6 * units - is_setting


def _groups_columns(row: Row, main: Row) -> bool:
    names = [cell for cell in main.cells if cell]
    return row.index == main.index - 1 and (len(set(names)) < len(names) or not main.cells[0])


def _names_in(grid: Table, row: Row) -> list[str]:
    names = [" ".join(column[row.index].as_py()[:_LONGEST_NAME].split()) for column in grid.columns]
    names = [name[1:-1] if re.fullmatch(r"'[^']+'", name) else name for name in names]
    if row.is_comment and names[0] != "#":
        names[0] = names[0].lstrip("#%/! ")
    return names
