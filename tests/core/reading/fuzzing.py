"""Seeded mutations of the project's own files. A few run as a test, and many in benchmarks/fuzzing.py."""

import gzip
import io
import re
import zipfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from tests.core.reading.tool_layouts import LAYOUTS, VALUES
from tsboot_core import InputError, read_series, read_table

PIECES = [
    *b"0 1 12 -1 2020 1999 9999 20200131 2001.13 24:00 1e999 1e308 -1e308 1e-320 9999999999999999999".split(),
    *b'. , ; : - / " # % @ & = < ( ) [ { > | e NA nan inf Jan DJF Q1 W53 year month date time run'.split(),
    *[b" ", b"\t", b"\r", b"\0", b"\xff", b"\xd0", "−²٣".encode(), b""],
    *[b"\n"] * 5,
]
OPTIONS = {
    "column": [0, 1, 2, 99],
    "second_column": [0, 2],
    "time_column": [0, 1, "none"],
    "group_column": [0, 1, "none"],
    "group": ["2", "A"],
    "header_row": [0, 1, 2, 5],
    "separator": [",", " ", "none"],
    "decimal": [","],
    "date_order": ["dmy", "mdy"],
    "layout": ["columns", "rows", "calendar", "wrapped"],
    "gaps": ["interpolate"],
    "missing": [[], [0]],
    "encoding": ["utf-16", "gb18030"],
}


@cache
def fixtures():
    frame = pd.DataFrame({"kind": list("abc") * 10, "x": VALUES}, pd.date_range("2020", periods=30))
    calendar = pd.DataFrame(VALUES[:24].reshape(2, 12), [2001, 2002], range(1, 13)).rename_axis("Year")
    made = [frame.to_html(), calendar.to_csv(), frame.T.to_csv(), ">one\nACGTTGCAAC\n>two\nGGCATTACAT\n"]
    made += [frame.to_json(orient=way, date_format="iso") for way in ("columns", "table", "split")]
    stored = [path.read_bytes() for path in sorted((Path(__file__).parent / "forms").iterdir())]
    stored += [frame.to_parquet(), frame.to_period().to_parquet(), gzip.compress(stored[0], mtime=0)]
    return stored, [text.encode() for text in made], [layout.text.encode() for layout in LAYOUTS.values()]


def _pick(rng, choices):
    return choices[rng.integers(len(choices))]


def _mutated(rng, data):
    """Bytes, fields or lines are dropped, repeated, shuffled or replaced."""
    parts = re.findall(_pick(rng, [rb"(?s).", rb"[\w.]+|\W", rb"[^\n]*\n?"]), data) or [b""]
    start = int(rng.integers(min(len(parts), _pick(rng, [3, 30, len(parts)]))))
    span = slice(start, start + _pick(rng, [1, 1, 3, 20]))
    match rng.integers(7):
        case 0:
            del parts[span]
        case 1:
            del parts[start:]
        case 2:
            parts[span] = parts[span] * _pick(rng, [2, 2, 30, 1500] if len(data) < 20_000 else [2])
        case 3:
            parts[span] = parts[span][::-1]
        case 4:
            parts[span] = [_pick(rng, PIECES)]
        case 5:
            parts[span] = [_pick(rng, _pick(rng, fixtures()))[: rng.integers(300)]]
        case _:
            return data.replace(parts[start] or b"\n", _pick(rng, PIECES))
    return b"".join(parts)


def _mutated_within(rng, data):
    """A workbook's checksums would refuse it unread, so one of its parts is changed and packed again."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
        chosen = _pick(rng, [name for name in old.namelist() if re.search("sheet|workbook|Strings", name)])
        for name in old.namelist():
            new.writestr(name, _mutated(rng, old.read(name)) if name == chosen else old.read(name))
    return packed.getvalue()


def mutant(seed):
    """A damaged file, and the options to read it with."""
    rng = np.random.default_rng(seed)
    stored, made, layouts = fixtures()
    data = _pick(rng, _pick(rng, [stored, made, layouts, layouts]))
    if data.startswith(b"PK") and rng.random() < 0.8:
        data = _mutated_within(rng, data)
    else:
        for _ in range(rng.integers(1, 5)):
            data = _mutated(rng, data)
    names = rng.choice(list(OPTIONS), _pick(rng, [0, 0, 1, 2])).tolist()
    return data, {name: _pick(rng, OPTIONS[name]) for name in names}


def outcome(data, options):
    """Whether the file was "read" or "refused". Any other ending raises."""
    try:
        series = read_series(data, **options)
        assert len(series) and (series.is_categorical or np.isfinite(series.values).all())
        assert series.time is None or (
            len(series.time) == len(series) and series.time.is_monotonic_increasing
        )
        if len(data) % 4 == 0:
            assert len(read_table(data, **options))
    except InputError:
        return "refused"
    return "read"
