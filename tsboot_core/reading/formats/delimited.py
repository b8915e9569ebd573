"""Finding what separates the fields of a text file, and cutting it into cells."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.reading.formats.wide import from_wide_rows
from tsboot_core.reading.options import ONE_COLUMN
from tsboot_core.reading.parsing import Kind, cell_kind, is_comment, is_data
from tsboot_core.reading.table import MAX_CELLS, CellTable, check_size, from_rows, trimmed
from tsboot_core.text.cells import matches, strings
from tsboot_core.text.phrases import quoted

_CHUNK = 1 << 18
_LONGEST_LINE = 100_000
_LONE_FLAG = r"(?<=\d) ([A-Za-z*#]{1,2})(?=[ \t]+[-+.]?\d)"
_ALIGNED_BYTES = 20_000_000
_CANDIDATES = "\t;|, "
_PADDED = re.compile(r"\d {2,}[-.]?\d[\d.]*(\s|$)")  # numbers that no tab parts
_WINDOW = 1 << 16
_LINES = 80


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
    columns = [trimmed(c.chunk(0) if c.num_chunks == 1 else c.combine_chunks()) for c in parsed.columns]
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


def sample_lines(data: bytes) -> list[str]:
    """Whole lines from the start and, in a longer file, from further on; no comments and no empty ones."""
    line = len(max(data[: 16 * _WINDOW].split(b"\n", 10)[:10], key=len))
    window = max(_WINDOW, min(8 * line, 64 * _WINDOW))
    pieces = data[:window].split(b"\n")
    if len(data) > window and len(pieces) > 1:
        if len(pieces[-1]) <= _WINDOW:
            pieces.pop()  # it was cut short
        pieces += data[len(data) // 2 : len(data) // 2 + window].split(b"\n")[1:-1]
    pieces = [piece[:_WINDOW] for piece in pieces if piece.strip()[:1] not in (b"", b"#")] or pieces[:1]
    pieces = pieces[:_LINES] + pieces[_LINES :: max(1, len(pieces) // _LINES)]
    lines = [piece.decode(errors="ignore") for piece in pieces]
    return [line for line in lines if line.strip() and not is_comment(line.strip())]


def split_line(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = " ".join(line.split())
    if '"' in line:
        try:
            return list(map(str.strip, next(csv.reader([line], delimiter=separator, skipinitialspace=True))))
        except csv.Error:
            pass
    return [cell.strip() for cell in line.split(separator)]


def usual_width(lines: list[str], separator: str) -> int:
    rows = [split_line(line, separator) for line in lines]
    rows = [row for row in rows if any(map(is_data, row[:20]))] or rows
    return Counter(map(len, rows)).most_common(1)[0][0] if rows else 1


def find_separator(lines: list[str]) -> tuple[str, list[str]]:
    """The separator that cuts most lines into the same number of fields, some of them numbers or dates."""
    marks = set("".join(lines).replace("\t", "\t "))
    rows = {mark: [split_line(line, mark) for line in lines if mark in marks] for mark in _CANDIDATES}
    rows[ONE_COLUMN] = [split_line(line, ONE_COLUMN) for line in lines]
    scores = {mark: _score(rows[mark], mark) for mark in rows}
    best = max(scores.values())
    if best < max(1, len(lines) / 10):  # words alone
        for mark in _CANDIDATES.strip(" "):
            if sum(len(row) > 1 for row in rows[mark]) > 0.7 * len(lines):
                return mark, []
        words = [word for row in rows[" "] for word in row]
        is_sequence = len(words) >= 4 * len(lines) and 0 < len(set(words)) <= min(len(words) / 3, 20)
        return " " if is_sequence and max(map(len, words)) < 6 else ONE_COLUMN, []
    mark = next(mark for mark in rows if scores[mark] >= 0.7 * best)
    if mark in ",\t" and scores[" "] >= 0.7 * best:
        is_padded = mark == "\t" and 2 * len(list(filter(_PADDED.search, lines))) > len(lines)
        if is_padded or _wholly_data(rows[" "]) > _wholly_data(rows[mark]):
            mark = " "
    if mark in ", " and scores[ONE_COLUMN] >= 0.95 * scores[mark]:
        return _one_column_or_several(lines, rows[mark], mark)
    return mark, []


def _score(rows: list[list[str]], mark: str) -> int:
    widths = Counter(min(len(r), MAX_COLUMNS + 1) for r in rows if any(map(is_data, r[:12] + r[12:][-12:])))
    return max((count for width, count in widths.items() if width > 1 or mark == ONE_COLUMN), default=0)


def _wholly_data(rows: list[list[str]]) -> int:
    return sum(len(row) > 1 and all(cell_kind(cell) != Kind.TEXT for cell in row[:20]) for row in rows)


def _one_column_or_several(lines: list[str], rows: list[list[str]], mark: str) -> tuple[str, list[str]]:
    """Each line is one number (12,5 or 1 234) and also several. The header or a counting column decides."""
    whole = [is_data(line.strip()) for line in lines]
    if not any(whole) or cell_kind(lines[whole.index(True)].strip()) == Kind.DATE:  # Jan,35 is no date
        return mark, []
    first = whole.index(True)
    body = [row for row, is_whole in zip(rows, whole, strict=True) if is_whole]
    named_apart = first > 0 and mark == "," and re.fullmatch(r"[^,]+(,[^ ,][^,]*)+", lines[first - 1])
    if len({len(row) for row in body}) > 1 and len(body[0]) < 4 and not named_apart:
        return ONE_COLUMN, []
    if len(body[0]) > 3 or not all(cell_kind(row[0]) >= Kind.NUMBER for row in body):
        return mark if len(body[0]) > 3 else ONE_COLUMN, []
    starts = [int(row[0]) for row in body[: _LINES // 2] if re.fullmatch(r"\d{1,18}", row[0])]
    steps = Counter(b - a for a, b in pairwise(starts) if b != a)
    counts_up = len(starts) > 2 and max(steps.values(), default=0) >= 0.8 * (len(starts) - 1)
    words_after = all(cell_kind(row[-1]) == Kind.TEXT for row in body) and len({r[-1] for r in body}) > 1
    if first:
        header = lines[first - 1]
        has_unit = re.search(r", " if mark == "," else r" [(\[]", header) is not None
        is_several = counts_up or words_after or (mark == "," and not has_unit)
        if len(rows[first - 1]) == len(body[0]) and is_several:
            return mark, []
        if len(rows[first - 1]) == 1 and " " not in header.strip():
            return ONE_COLUMN, []
    if counts_up or words_after or all(len(cell) == 3 for row in body for cell in row):
        return mark, []
    text = f"Read each line, such as {quoted(lines[first].strip())}, as one number."
    text += " If it is several, set the separator."
    instead = {"separator": "comma" if mark == "," else "space"}
    return ONE_COLUMN, [Caution(text, "ambiguous_numbers", figures={"instead": instead})]
