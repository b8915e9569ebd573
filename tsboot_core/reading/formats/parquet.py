"""Parquet files, whose typed columns are brought to text like any other."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.reading.formats.source import check_unpacked_size, damaged
from tsboot_core.reading.table import CellTable, check_size, named_table, trimmed
from tsboot_core.series.spacing import period_starts
from tsboot_core.text.cells import Cells
from tsboot_core.text.phrases import listed

_IN_A_SECOND = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}


def read_parquet(data: bytes) -> CellTable:
    from pyarrow import parquet

    try:
        about = parquet.read_metadata(pa.BufferReader(data))
        check_size(about.num_rows, about.num_columns)
        check_unpacked_size(sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups)))
        schema = about.schema.to_arrow_schema()
        flat = [field.name for field in schema if not pa.types.is_nested(_stored(field.type))]
        file = parquet.ParquetFile(pa.BufferReader(data), read_dictionary=flat)
        stored = file.read(flat, use_threads=False)
        # A long text that is stored once may be repeated on every row.
        check_unpacked_size(
            sum(_unpacked_size(chunk) for column in stored.columns for chunk in column.chunks)
        )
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


def _stored(kind: Any) -> Any:
    return getattr(kind, "storage_type", kind)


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
        column = pc.divide(
            column.cast(pa.int64()).cast(pa.float64(), safe=False), _IN_A_SECOND[column.type.unit]
        )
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
    offsets = pa.array(
        [f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in minutes], pa.string()
    )
    return pa.chunked_array(
        [pc.binary_join_element_wise(pa.array(local).cast(pa.string()), offsets.take(codes), "")]
    )
