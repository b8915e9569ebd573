"""Formats that name their own columns: JSON and FASTA, and tables in HTML."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from html.parser import HTMLParser
from typing import Any

import numpy as np
import pyarrow as pa

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.reading.formats.source import damaged
from tsboot_core.reading.parsing.kinds import is_data
from tsboot_core.reading.table import (
    CellTable,
    cell_text,
    check_size,
    find_name,
    from_rows,
    named_table,
    too_long,
)
from tsboot_core.text.cells import strings
from tsboot_core.text.phrases import counted, quoted

_DEPTH = 8
_LETTER_LINES = re.compile(rb"[A-Z]{20,}(\s+[A-Z]+)*\s*")


def is_json(text: bytes) -> bool:
    return (
        re.match(rb'\s*(\{\s*["}]|\[\s*([\[\]{"]|(-?[\d.eE+-]+|null|NaN)\s*[,\]]))', text[:1000]) is not None
    )


def read_json(text: bytes) -> CellTable:
    """The largest table in a document, however deep an API has wrapped it, or one record on each line."""
    check_size(min(text.count(b",") + text.count(b"\n"), max(text.count(b"}"), text.count(b"]"))), 3)
    if text.count(b"[") + text.count(b"{") == 1 and text.count(b",") >= MAX_VALUES:
        raise too_long(text.count(b",") + 1)
    try:
        try:
            document = json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            document = json.loads(b"[" + re.sub(rb"(?<=[}\]])(?=[ \t]*\n\s*[{\[])", b",", text) + b"]")
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno:,}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The JSON is truncated or damaged{where}. Download or save it again.") from error
    table = max(_tables(document, _DEPTH), key=lambda table: len(table) * (len(table) > 1), default=None)
    if table is None:
        raise InputError("The JSON holds no list of records or numbers. Export the data as CSV.")
    return table


def _is_scalar(value: Any) -> bool:
    return not isinstance(value, list | dict)


def _flatten(record: dict[str, Any], depth: int = 3, prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, list) and len(value) == 1 and isinstance(value[0], dict):
            value = value[0]
        if isinstance(value, dict) and depth:
            yield from _flatten(value, depth - 1, f"{prefix}{key}.")
        elif not isinstance(value, dict):
            yield prefix + key, value


def _of_lists(lists: dict[str, Any]) -> CellTable:
    check_size(max(map(len, lists.values()), default=0), len(lists))
    return named_table({cell_text(name): strings(map(cell_text, cells)) for name, cells in lists.items()})


def _of_records(records: list[dict[str, Any]], **keys: list[str]) -> CellTable:
    flat = [dict(_flatten(record)) for record in records]
    names = dict.fromkeys(name for record in flat for name, value in record.items() if _is_scalar(value))
    check_size(len(flat), len(names))
    return _of_lists({**keys, **{name: [record.get(name) for record in flat] for name in names}})


def _tables(node: Any, depth: int) -> Iterator[CellTable]:
    if _is_scalar(node) or not node or not depth:
        return
    items = list(node.values()) if isinstance(node, dict) else node
    keyed = isinstance(node, dict) and all(map(is_data, list(node)[:20]))  # by date, or by row number
    if all(map(_is_scalar, items)):
        if isinstance(node, list) or keyed:
            yield _of_lists({"index": list(node), "value": items} if keyed else {"value": items})
        return
    if isinstance(node, list) and all(isinstance(row, list) and all(map(_is_scalar, row)) for row in node):
        yield from_rows([[cell_text(cell) for cell in row] for row in node], place="record")
        return
    if (keyed or isinstance(node, list)) and all(isinstance(item, dict) for item in items):
        yield _of_records(items, index=list(node)) if keyed else _of_records(items)
    elif isinstance(node, dict):
        yield from _tables_of_columns(node)
    for item in items[:50]:
        yield from _tables(item, depth - 1)


def _tables_of_columns(node: dict[str, Any]) -> Iterator[CellTable]:
    """The shapes that pandas and weather services write: a list or a mapping for each column."""
    rows, names = node.get("data"), node.get("columns")
    if isinstance(rows, list) and isinstance(names, list):
        if all(isinstance(row, list) and len(row) == len(names) for row in rows):
            index = node.get("index")
            keys = {"index": index} if isinstance(index, list) and len(index) == len(rows) else {}
            yield _of_lists({**keys, **{str(name): [row[i] for row in rows] for i, name in enumerate(names)}})
        return
    mappings = [item for item in node.values() if isinstance(item, dict)]
    if len(mappings) == len(node) and all(item.keys() == mappings[0].keys() for item in mappings):
        if all(map(_is_scalar, mappings[0].values())):
            columns = {name: [item[key] for key in mappings[0]] for name, item in node.items()}
            yield _of_lists({"index": list(mappings[0]), **columns})
        return
    lists = {
        name: item for name, item in _flatten(node) if isinstance(item, list) and all(map(_is_scalar, item))
    }
    longest = max(map(len, lists.values()), default=0)
    yield _of_lists({name: item for name, item in lists.items() if len(item) == longest})


def is_sequence(text: bytes) -> bool:
    head = text[:2000].lstrip()
    is_fasta = re.match(rb"(;.*\n)*>.*\n+(;.*\n)*[A-Za-z*-]+ *(\n|$)", head) is not None
    letters = head.upper()
    return is_fasta or (_LETTER_LINES.fullmatch(letters) is not None and len(set(letters) - {10, 32}) <= 6)


def read_fasta(text: bytes, group: str | None) -> tuple[CellTable, tuple[str, ...]]:
    """The letters of one record, and the names of all the records."""
    headers = list(re.finditer(rb"(?m)^>(.*)", text))
    names = [(header[1].split() or [b"sequence"])[0].decode(errors="replace") for header in headers]
    chosen = 0 if group is None else find_name(names or ["sequence"], group, "record")
    if headers:
        text = text[
            headers[chosen].end() : headers[chosen + 1].start() if chosen + 1 < len(headers) else None
        ]
    letters = re.sub(rb"(?m)^;.*", b"", text).translate(None, b" \t\n0123456789").upper()
    if len(letters) > MAX_VALUES:
        raise too_long(len(letters), "letters")
    if not letters.isascii():
        raise damaged("FASTA file")
    name = names[chosen] if names else "sequence"
    table = replace(
        named_table({name: pa.array(np.frombuffer(letters, "S1")).cast(pa.string())}), place="letter"
    )
    if len(names) > 1:
        table = table.noting(f"The file has {counted(len(names), 'record')}; read {quoted(name)} alone.")
    return table, tuple(names) if len(names) > 1 else ()


class _MarkupTables(HTMLParser):
    """Collects the cells of HTML tables, and of Excel's XML format, whose tags differ only in name."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = [[]]
        self.span = 0  # how many columns the open cell covers

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        rows, given = self.tables[-1], dict(attrs)
        if tag == "table":
            self.tables.append([])
        elif tag in ("tr", "row"):
            rows.append([])
        elif tag in ("td", "th", "cell") and rows:
            place, span = (given.get(name) or "" for name in ("ss:index", "colspan"))
            skipped = int(place[:4]) - 1 - len(rows[-1]) if place.isdecimal() else self.span - 1
            rows[-1] += [""] * (1 + max(skipped, 0) if rows[-1] or place else 1)
            self.span = int(span[:3]) if span.isdecimal() else 1

    def handle_endtag(self, tag: str) -> None:
        if tag in ("tr", "row", "table"):
            self.span = 0

    def handle_data(self, data: str) -> None:
        if self.span and self.tables[-1] and self.tables[-1][-1]:
            self.tables[-1][-1][-1] += data


def is_markup(text: bytes) -> bool:
    return (
        re.match(rb"\s*<(\?xml|!doctype|!--|html|head|meta|body|table|div|svg)\b", text[:200].lower())
        is not None
    )


def read_markup(text: bytes) -> CellTable:
    """Many sites' "Excel" downloads are web pages with a table."""
    parser = _MarkupTables()
    try:
        parser.feed(text.decode())
    except AssertionError as error:  # how the parser reports a malformed declaration
        raise damaged("web page") from error
    rows = max(parser.tables, key=len)
    if not any(rows):
        raise InputError("The file is a web page or XML with no table. Download the data itself, as CSV.")
    return from_rows([[" ".join(cell.split()) for cell in row] for row in rows], place="row")
