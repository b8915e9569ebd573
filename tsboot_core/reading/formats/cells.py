"""Any supported file as cells of text, and a glimpse of it as it was written."""

from __future__ import annotations

from dataclasses import replace

from tsboot_core.reading.formats import dialects, structured
from tsboot_core.reading.formats.decoding import to_utf8
from tsboot_core.reading.formats.delimited import split_text
from tsboot_core.reading.formats.parquet import read_parquet
from tsboot_core.reading.formats.source import kind_of, unpack
from tsboot_core.reading.formats.workbook import read_workbook
from tsboot_core.reading.options import Options
from tsboot_core.reading.table import CellTable

_PREVIEW_WIDTH = 300
_PREVIEW_COLUMNS = 20


def open_cells(data: bytes, options: Options) -> CellTable:
    data, notes = unpack(data)
    kind = kind_of(data)
    if kind == "text":
        text, encoding, guessed = to_utf8(data, options.encoding)
        table, notes = _open_text(text, options).noting(encoding=encoding), notes + guessed
    else:
        table = read_workbook(data, options.sheet) if kind == "workbook" else read_parquet(data)
    return replace(table, notes=(*notes, *table.notes))


def _open_text(text: bytes, options: Options) -> CellTable:
    kind_of(text)  # a byte-order mark alone is an empty file too
    if options.separator is None:
        if structured.is_json(text):
            return structured.read_json(text, options.group)
        if structured.is_markup(text):
            return structured.read_markup(text)
        if structured.is_sequence(text):
            return structured.read_fasta(text, options.group)
        if options.header_row is None and (log := dialects.read_log(text)):
            return log
    return split_text(*dialects.made_plain(text, options.separator))


def preview(
    data: bytes, count: int, sheet: str | int | None = None, encoding: str | None = None
) -> dict[int, str]:
    """The first lines of a file by their numbers, as written; a sheet's cells are joined by bars."""
    data = unpack(data)[0]
    if kind_of(data) == "text":
        lines = to_utf8(data, encoding)[0][: 1 << 20].removesuffix(b"\n").split(b"\n", count)[:count]
        return {number: line.decode(errors="ignore")[:_PREVIEW_WIDTH] for number, line in enumerate(lines, 1)}
    table = open_cells(data, Options(sheet=sheet))
    columns = [column[:count].to_pylist() for column in table.columns[:_PREVIEW_COLUMNS]]
    rows = {0: table.names} if table.names else {}
    rows |= {int(line): list(cells) for line, *cells in zip(table.lines[:count], *columns, strict=True)}
    return {number: " | ".join(cells).rstrip(" |")[:_PREVIEW_WIDTH] for number, cells in rows.items()}
