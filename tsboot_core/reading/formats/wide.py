"""Tables past the limit on columns. They are read if time runs across, since their cells are then values."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice, pairwise

import numpy as np
import pyarrow as pa

from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.reading.parsing import Kind, cell_kind, is_data, parse_number
from tsboot_core.reading.table import MAX_ROWS, CellTable, too_long, too_wide
from tsboot_core.text.cells import strings
from tsboot_core.text.phrases import counted

ACROSS_NOTE = "Time runs across, so each row is a series."
_LABELS = 30


def from_wide_rows(rows: Iterable[Sequence[str]], width: int) -> CellTable:
    """A long table with the rows' labels, the time and the value."""
    filled = ((line, row) for line, row in enumerate(rows, 1) if any(row))
    top = list(islice(filled, 100))
    wide = [place for place, (_, row) in enumerate(top) if sum(map(bool, row)) > MAX_COLUMNS / 2]
    if len(wide) == 1 and len(top) < 100:
        return _one_line(*top[wide[0]], width, len(top) - 1)
    head = next((place for place in wide[:5] if _holds_periods(top[place][1][_LABELS : 2 * _LABELS])), None)
    if head is None:
        raise too_wide(width)
    header_line, header = top[head]
    first = next(c for c, name in enumerate(header) if is_data(name))
    across = [c for c in range(first, len(header)) if any(map(str.isdigit, header[c]))]
    kept, skipped = [], head
    for line, row in chain(top[head + 1 :], filled):
        if not any(row[first:]):
            skipped += 1
            continue
        row = [*row, *[""] * (len(header) - len(row))]
        kept.append((line, row[:first], strings(row[c] for c in across)))
        if len(kept) * len(across) > MAX_ROWS:
            raise too_long(len(kept) * len(across), "cells or more")
    if not kept:
        raise too_wide(width)
    lines, labels, values = zip(*kept, strict=True)
    each = np.repeat(np.arange(len(kept)), len(across))
    named = {
        header[c] or f"column {c + 1}": strings(cells).take(each)
        for c, cells in enumerate(zip(*labels, strict=True))
        if Kind.TEXT in map(cell_kind, cells[:100])
    }
    if not named and len(kept) > 1:
        named = {"series": strings(f"row {line}" for line in lines).take(each)}
    times = strings(header[c] for c in across).take(np.tile(np.arange(len(across)), len(kept)))
    columns, names = [*named.values(), times, pa.concat_arrays(values)], [*named, "time", "value"]
    table = CellTable(columns, np.array(lines)[each], names)
    return table.noting(*_skipped(skipped), ACROSS_NOTE, header_row=header_line, layout="rows")


def _holds_periods(cells: Sequence[str]) -> bool:
    if all(cell_kind(cell) == Kind.DATE for cell in cells):
        return True
    numbers = [number.point or 0 for number in map(parse_number, cells) if number]
    steps = np.array([b - a for a, b in pairwise(numbers)])
    return len(numbers) == len(cells) and bool((steps > 0).all() or (steps < 0).all())


def _one_line(line: int, row: Sequence[str], width: int, skipped: int) -> CellTable:
    named = cell_kind(row[0]) == Kind.TEXT and is_data(row[1])
    if not any(map(is_data, row[:_LABELS])) and len(set(row)) > len(row) / 2:
        raise too_wide(width)
    cells = strings(row[named:])
    table = CellTable([cells], np.full(len(cells), line), [row[0] if named else ""])
    return table.noting(*_skipped(skipped), "Read the row as a series.", layout="rows")


def _skipped(count: int) -> list[str]:
    return [f"Skipped {counted(count, 'line')} above or below the table."] if count else []
