"""Formats that name their own columns: JSON, FASTA, tables in HTML, and Parquet."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS, MAX_VALUES, MIN_VALUES
from tsboot_core.reading.formats.source import check_unpacked_size, damaged
from tsboot_core.reading.parsing import is_data
from tsboot_core.reading.table import (
    CellTable,
    cell_text,
    check_size,
    find_name,
    from_rows,
    named_table,
    too_long,
    trimmed,
)
from tsboot_core.series.spacing import period_starts
from tsboot_core.text.cells import Cells, strings
from tsboot_core.text.phrases import listed, quoted

Tables = dict[str, CellTable]  # one table, or several series of one shape, by their labels

_DEPTH = 8
_IN_A_SECOND = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}


def read_structured(text: bytes, group: str | None) -> CellTable | None:
    """None for plain text."""
    head = text[:2000].lstrip()
    if re.match(rb'\{\s*["}]|\[\s*([\[\]{"]|(-?[\d.eE+-]+|null|NaN)\s*[,\]])', head):
        return _read_json(text, group)
    if re.match(rb"<(\?xml|!doctype|!--|html|head|meta|body|table|div|svg)\b", head.lower()):
        return _read_markup(text)
    is_letters = re.fullmatch(rb"(?i)[A-Z]{20,}[A-Z\s]*", head) and len({*head.upper()} - {10, 32}) <= 6
    is_fasta = re.match(rb"(;.*\n)*>.*\n+(;.*\n)*[A-Za-z*-]+ *(\n|$)", head)
    return _read_fasta(text, group) if is_letters or is_fasta else None


def _read_json(text: bytes, group: str | None) -> CellTable:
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
    if not (tables := _tables(document, _DEPTH)):
        raise InputError("The JSON holds no list of records or numbers. Export the data as CSV.")
    names = list(tables)
    name = names[0 if group is None or len(names) == 1 else find_name(names, group, "group")]
    return _one_of(tables[name], name, names, "series")


def _one_of(table: CellTable, name: str, names: list[str], kind: str) -> CellTable:
    note = f"The file has {len(names):,} {kind}; read {quoted(name)} alone."
    return replace(table, records=tuple(names)).noting(note, group=name) if len(names) > 1 else table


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


def _tables(node: Any, depth: int) -> Tables:
    if _is_scalar(node) or not node or not depth:
        return {}
    items = list(node.values()) if isinstance(node, dict) else node
    keyed = isinstance(node, dict) and all(map(is_data, list(node)[:20]))  # by date, or by row number
    if all(map(_is_scalar, items)):
        columns = {"index": list(node), "value": items} if keyed else {"value": items}
        return {"": _of_lists(columns)} if keyed or isinstance(node, list) else {}
    if isinstance(node, list) and all(isinstance(row, list) and all(map(_is_scalar, row)) for row in node):
        return {"": from_rows([[cell_text(cell) for cell in row] for row in node], place="record")}
    if (keyed or isinstance(node, list)) and all(isinstance(item, dict) for item in items):
        own = [_of_records(items, index=list(node)) if keyed else _of_records(items)]
    else:
        own = list(_tables_of_columns(node)) if isinstance(node, dict) else []
    below = [_tables(item, depth - 1) for item in items[:MAX_COLUMNS]]
    found = [*({"": table} for table in own), _side_by_side(node, below), *below]
    return max(found, key=lambda tables: max(map(_worth, tables.values()), default=-1))


def _worth(table: CellTable) -> float:
    """Its length; far less for a list of labels."""
    has_data = any(is_data(cell) for column in table.columns for cell in column[1:20].to_pylist())
    return len(table) * (1 if has_data else 0.01) if len(table) > 1 else 0


def _side_by_side(node: Any, below: list[Tables]) -> Tables:
    """The tables of one shape that a node's items hold, named by their keys or by what tells them apart."""
    found = [(place, name, table) for place, tables in enumerate(below) for name, table in tables.items()]
    longest = max((table for *_, table in found), key=len, default=None)
    if longest is None or len(longest) < MIN_VALUES / 2:
        return {}
    shape = longest.names, len(longest.columns)
    found = [one for one in found if (one[2].names, len(one[2].columns)) == shape]
    places = sorted({place for place, *_ in found})
    labels = dict(enumerate(node)) if isinstance(node, dict) else _labels({p: node[p] for p in places})
    named = {f"{cell_text(labels[place])} / {name}".removesuffix(" / "): one for place, name, one in found}
    return named if len(places) > 1 and len(named) == len(found) else {}


def _labels(items: dict[int, Any]) -> dict[int, str]:
    about = [dict(_flatten(item)) if isinstance(item, dict) else {} for item in items.values()]
    keys = sorted((k for k in about[0] if _is_scalar(about[0][k])), key=lambda k: is_data(str(about[0][k])))
    varying = [values for key in keys if len(set(values := [cell_text(one.get(key)) for one in about])) > 1]
    for labels in (*varying, [" / ".join(parts) for parts in zip(*varying, strict=True)]):
        if len(set(labels)) == len(items):
            return dict(zip(items, labels, strict=True))
    return {place: f"series {place + 1}" for place in items}


def _tables_of_columns(node: dict[str, Any]) -> Iterator[CellTable]:
    """The shapes that pandas and weather services write: a list or a mapping for each column."""
    rows, names = node.get("data", node.get("values")), node.get("columns")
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
    lists = {k: item for k, item in _flatten(node) if isinstance(item, list) and all(map(_is_scalar, item))}
    longest = max(map(len, lists.values()), default=0)
    yield _of_lists({name: item for name, item in lists.items() if len(item) == longest})


def _read_fasta(text: bytes, group: str | None) -> CellTable:
    """The letters of one record."""
    _, *records = re.split(rb"(?m)^>(.*)", text)
    names = [(line.split() or [b"sequence"])[0].decode(errors="replace") for line in records[::2] or [b""]]
    chosen = 0 if group is None else find_name(names, group, "record")
    text, name = records[2 * chosen + 1] if records else text, names[chosen]
    letters = re.sub(rb"(?m)^;.*", b"", text).translate(None, b" \t\n0123456789").upper()
    if len(letters) > MAX_VALUES:
        raise too_long(len(letters), "letters")
    if not letters.isascii():
        raise damaged("FASTA file")
    table = named_table({name: pa.array(np.frombuffer(letters, "S1")).cast(pa.string())}, "letter")
    return _one_of(table, name, names, "records")


def _read_markup(text: bytes) -> CellTable:
    """Many sites' "Excel" downloads are web pages with a table."""
    from lxml import etree

    # The parser for HTML loads no entities. It reads Excel's XML format too, whose tags differ only in name.
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True)
    page = etree.fromstring(text, parser)
    if parser.error_log.filter_from_fatals():
        raise damaged("web page")
    tables: dict[Any, list[Any]] = {}
    for row in () if page is None else page.iter("tr", "row"):
        tables.setdefault(next(row.iterancestors("table"), None), []).append(row)
    rows: list[list[str]] = []
    covered: dict[int, int] = {}  # for each column, the last row that a cell above reaches
    longest: list[Any] = max(tables.values(), key=len, default=[])
    for number, row in enumerate(longest):
        rows.append(cells := list[str]())
        for cell in row.xpath("td|th|cell|*/td"):
            place, across, down = (_count(cell.get(name, "")) for name in ("ss:index", "colspan", "rowspan"))
            while len(cells) < place - 1 or covered.get(len(cells), -1) >= number:
                cells.append("")
            covered |= dict.fromkeys(range(len(cells), len(cells) + across), number + down - 1)
            cells += [" ".join("".join(cell.itertext()).split()), *[""] * (across - 1)]
        check_size(number * len(cells) // 3, 3)
    if not any(rows):
        raise InputError("The file is a web page or XML with no table. Download the data itself, as CSV.")
    return from_rows(rows, place="row")


def _count(text: str) -> int:
    return min(max(int(text[:5]), 1), MAX_COLUMNS) if text.isdecimal() else 1


def read_parquet(data: bytes) -> CellTable:
    from pyarrow import parquet

    try:
        about = parquet.read_metadata(pa.BufferReader(data))
        check_size(about.num_rows, about.num_columns)
        check_unpacked_size(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)))
        schema = about.schema.to_arrow_schema()
        flat = [f.name for f in schema if not pa.types.is_nested(getattr(f.type, "storage_type", f.type))]
        file = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=flat)
        stored = file.read(flat, use_threads=False)
        # A long text that is stored once may be repeated on every row.
        check_unpacked_size(sum(_unpacked_size(chunk) for one in stored.columns for chunk in one.chunks))
        columns = _unstored_index(stored)
        for field, column in zip(stored.schema, stored.columns, strict=True):
            if (cells := _as_text(field, column)) is not None:
                columns[field.name] = cells
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, TypeError, LookupError, OverflowError) as error:
        raise damaged("Parquet file") from error
    names = [re.sub(r"^__index_level_\d+__$", "", name) for name in columns]
    table = replace(named_table(columns), names=names).noting(decimal=".")
    if skipped := [name for name in schema.names if name not in columns]:
        return table.noting(f"Skipped {listed(skipped)}: bytes or lists, and neither numbers nor text.")
    return table


def _unpacked_size(chunk: Any) -> int:
    if not pa.types.is_dictionary(chunk.type):
        return int(chunk.nbytes)
    return pc.sum(pc.binary_length(chunk.dictionary.cast(pa.binary())).take(chunk.indices)).as_py() or 0


def _unstored_index(stored: Any) -> dict[str, Cells]:
    """pandas writes an evenly spaced index, such as years, as its start and step alone."""
    described = json.loads((stored.schema.metadata or {}).get(b"pandas", b"{}"))
    for index in described.get("index_columns", ()):
        if isinstance(index, dict) and index["name"]:
            counts = index["start"] + index["step"] * np.arange(stored.num_rows)
            return {str(index["name"]): pa.array(counts).cast(pa.string())}
    return {}


def _as_text(field: Any, column: Any) -> Cells | None:
    """None for bytes that are not text."""
    about = field.metadata or {}
    is_period = about.get(b"ARROW:extension:name") == b"pandas.period"
    if hasattr(field.type, "storage_type"):
        is_period = field.type.extension_name == "pandas.period"
        column = pa.chunked_array([chunk.storage for chunk in column.chunks], field.type.storage_type)
    if is_period:  # stored as a count of periods since 1970
        step = getattr(field.type, "freq", None) or json.loads(about[b"ARROW:extension:metadata"])["freq"]
        counts = np.asarray(column.fill_null(np.iinfo(np.int64).min))
        column = pa.chunked_array([period_starts(pd.PeriodIndex.from_ordinals(counts, freq=step))])
    elif pa.types.is_duration(column.type):
        ticks = column.cast(pa.int64()).cast(pa.float64(), safe=False)
        column = pc.divide(ticks, _IN_A_SECOND[column.type.unit])
    elif pa.types.is_timestamp(column.type) and column.type.tz:
        column = _with_offsets(column)
    try:
        cells = column.cast(pa.string()).fill_null("").combine_chunks()
        cells.validate(full=True)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return None
    return trimmed(cells)


def _with_offsets(column: Any) -> Any:
    """Local times with their offsets from UTC. Arrow may find no list of the zones; pandas has one."""
    utc = pd.DatetimeIndex(column.cast(pa.timestamp(column.type.unit)).to_numpy())
    local = utc.tz_localize("UTC").tz_convert(column.type.tz).tz_localize(None)
    codes, minutes = pd.factorize(((local - utc).total_seconds() // 60).fillna(0).astype(int))
    offsets = strings(f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in minutes)
    stamps = pa.array(local).cast(pa.string())
    return pa.chunked_array([pc.binary_join_element_wise(stamps, offsets.take(codes), "")])
