"""Cutting a text file into cells."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.reading.formats.separators import find_separator, sample_lines, split_line, usual_width
from tsboot_core.reading.formats.wide import from_wide_rows
from tsboot_core.reading.parsing.kinds import is_comment, is_data
from tsboot_core.reading.table import MAX_CELLS, CellTable, check_size, from_rows, trimmed
from tsboot_core.text.cells import matches, strings

_CHUNK = 1 << 18
_LONGEST_LINE = 100_000
_LONE_FLAG = r"(?<=\d) ([A-Za-z*#]{1,2})(?=[ \t]+[-+.]?\d)"
_ALIGNED_BYTES = 20_000_000


def split_text(data: bytes, separator: str | None, notes: list[str]) -> CellTable:
    """Every line of UTF-8 text as a row, titles and footers included."""
    lines = sample_lines(data)
    if separator is None:
        separator, notes = find_separator(lines)
    if separator == " " and (joined := _with_flags_joined(data, lines)) is not data:
        data, lines = joined, sample_lines(joined)
    width = usual_width(lines, separator)
    if width > MAX_COLUMNS:
        check_size(_count_lines(data) * width // 3, 3)
        rows = (split_line(line, separator) for line in data.decode().split("\n"))
        return from_wide_rows(rows, width).noting(*notes, separator=separator)
    check_size(_count_lines(data), width)
    ends_mid_line = not data.endswith(b"\n")
    last_line = data[data.rfind(b"\n") + 1 :].decode()
    if re.search(rf'(^|{re.escape(separator)})"[^"]*$', last_line) and data.count(b'"') % 2:
        line = data.count(b"\n") + 1
        raise InputError(
            f"The file is truncated: line {line:,} ends inside quotes. Download or save it again."
        )
    if ends_mid_line:
        data += b"\n"
    table = _split_spaced(data, width) if separator == " " else _split(data, separator, width)
    return replace(table, ends_mid_line=ends_mid_line, text=data).noting(*notes, separator=separator)


def _count_lines(data: bytes) -> int:
    codes = np.frombuffer(data, np.uint8)
    return sum(int(np.count_nonzero(codes[at : at + _CHUNK] == 10)) for at in range(0, len(codes), _CHUNK))


def _split(data: bytes, separator: str, width: int) -> CellTable:
    mark = separator.encode()
    if b'"' in data and separator != " " and mark + b' "' in data:
        data = data.replace(mark + b' "', mark + b'"')
    table, odd_rows = _parse(data, separator, width, quotes=True)
    if b'"' not in data or len(table) == (count := _count_lines(data)):
        return table
    broken = [cell for column in table.columns for cell in column.filter(matches(column, "\n")).to_pylist()]
    is_stray = separator == " " or data.count(b'"') % 2
    if is_stray or any(_holds_rows(cell, separator, width) for cell in broken + odd_rows):
        # A stray quote has swallowed lines. Without quoting, none is lost.
        data = re.sub(rb'(?m)^[^"\n]*("[^"\n]*"[^"\n]*)*"[^"\n]*$', lambda m: m[0].replace(b'"', b""), data)
        table = _parse(data, separator, width, quotes=True)[0]
        if len(table) != count:
            table = _parse(data, separator, width, quotes=False)[0]
        return table.noting("Ignored quotation marks that are never closed.")
    extra = sum(np.asarray(pc.count_substring(column, "\n")) for column in table.columns)
    columns = [pc.replace_substring(column, "\n", " ") for column in table.columns]
    return replace(table, columns=columns, lines=table.lines + np.cumsum(extra) - extra)


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    rows = [line.split(separator) for line in cell.split("\n", 4)[1:4]]
    return any(len(row) >= width and is_data(row[0]) for row in rows)


def _parse(data: bytes, separator: str, width: int, quotes: bool) -> tuple[CellTable, list[str]]:
    """Arrow reads the rows of the usual width; the few others are split here and put back in their places."""
    odd: dict[int, str] = {}

    def keep(row: Any) -> str:
        odd[row.number - 1] = row.text
        return "skip"

    names = [str(position) for position in range(width)]
    try:
        parsed = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
            arrow_csv.ParseOptions(
                delimiter=separator,
                quote_char='"' if quotes else False,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=keep,
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowException as error:
        raise InputError(
            "The file cannot be cut into columns. Set the separator, or save it as CSV."
        ) from error
    columns = [
        trimmed(column.chunk(0) if column.num_chunks == 1 else column.combine_chunks())
        for column in parsed.columns
    ]
    count = parsed.num_rows + len(odd)
    widths = np.full(count, width, np.int32)
    if odd:
        cut = split_line if quotes else lambda text, mark: [cell.strip() for cell in text.split(mark)]
        rows = [cut(text[:_LONGEST_LINE], separator) for text in odd.values()]
        places = np.fromiter(odd, int)
        widths[places] = [len(row) for row in rows]
        # One long line of prose must not widen a million rows.
        most = max(width, min(MAX_COLUMNS, MAX_CELLS // 10 // count), min(width + 3, MAX_COLUMNS))
        extra = from_rows([row[:most] for row in rows]).columns
        order = np.empty(count, dtype=int)
        order[np.delete(np.arange(count), places)] = np.arange(parsed.num_rows)
        order[places] = np.arange(parsed.num_rows, count)
        columns += [pa.repeat("", parsed.num_rows)] * (len(extra) - width)
        extra += [pa.repeat("", len(rows))] * (width - len(extra))
        columns = [pa.concat_arrays(pair).take(order) for pair in zip(columns, extra, strict=True)]
    return CellTable(columns, np.arange(1, count + 1, dtype=np.int32), widths=widths), list(odd.values())


def _with_flags_joined(data: bytes, lines: list[str]) -> bytes:
    """Between spaces, a flag after only some values would shift the rest of their rows."""
    rows = [line for line in lines if is_data(line.split()[0])]

    def widths(lines: Iterable[str]) -> set[int]:
        return {len(line.split()) for line in lines}

    is_named = max(widths(rows), default=0) in widths(set(lines) - set(rows))  # then it is a column
    if len(widths(rows)) > 1 == len(widths(re.sub(_LONE_FLAG, r"\1", row) for row in rows)) and not is_named:
        return re.sub(_LONE_FLAG.encode(), rb"\1", data)
    return data


def _split_spaced(data: bytes, width: int) -> CellTable:
    tidy = data.replace(b"\t", b" ")
    if b"< " in tidy:
        tidy = re.sub(rb"< (?=[\d.])", b"<", tidy)
    while b"  " in tidy:
        tidy = tidy.replace(b"  ", b" ")
    table = _split(tidy.replace(b"\n ", b"\n").replace(b" \n", b"\n").lstrip(b" "), " ", width)
    assert table.widths is not None
    ragged = np.flatnonzero((table.widths != width) & matches(table.columns[0], r"^[-+.]?\d"))
    if len(ragged) and len(data) < _ALIGNED_BYTES:
        return _realign(table, data.decode().expandtabs().split("\n"))
    return table


def _realign(table: CellTable, lines: list[str]) -> CellTable:
    """Where columns are lined up with spaces, a blank cell shifts the rest of its row: cut by position."""
    assert table.widths is not None
    texts = [lines[line - 1] for line in table.lines]
    rows = [row for row, text in enumerate(texts) if text.split() and is_data(text.split()[0])]
    rows = [row for row in rows if not is_comment(texts[row].strip()) and len(texts[row]) < 10_000]
    width = int(np.percentile(table.widths[rows], 90, method="higher")) if rows else 0
    full = [texts[row] for row in rows if table.widths[row] == width][:2000]
    inked = np.zeros(max(map(len, full), default=0) + 1, dtype=int)
    for text in full:
        inked[: len(text)] |= np.array([letter != " " for letter in text])
    ends = np.flatnonzero(np.diff(inked) == -1) + 1
    if len(ends) != width or not 1 < width <= len(table.columns):
        return table
    spans = list(zip([0, *ends[:-1]], [*ends[:-1], None], strict=True))
    columns = [column.to_pylist() for column in table.columns[:width]]
    for row in rows:
        cells = [texts[row][start:end].strip() for start, end in spans]
        if table.widths[row] < width and [cell for cell in cells if cell] == texts[row].split():
            for column, cell in zip(columns, cells, strict=True):
                column[row] = cell
    return replace(table, columns=[*map(strings, columns), *table.columns[width:]])
