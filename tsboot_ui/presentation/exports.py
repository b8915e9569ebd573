"""Tables and pictures as downloads."""

import re
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsboot_ui.presentation import escaping


def csv_bytes(table: pd.DataFrame) -> bytes:
    """The table without its index, with formulas kept as text, in UTF-8 that Excel recognises."""
    safe = table.rename(columns=escaping.cell)
    for position, dtype in enumerate(table.dtypes):
        if dtype.kind == "O":
            safe.isetitem(position, safe.iloc[:, position].map(escaping.cell))
    return safe.to_csv(index=False).encode("utf-8-sig")


@cache
def picture_script() -> str:
    """For any page with charts: JavaScript that defines ``tsbootPicture``, and lets a finger scroll."""
    assets = files(__package__).joinpath("assets")
    return "".join(assets.joinpath(name).read_text("utf-8") for name in ("picture.js", "touch.js"))


def file_name(*parts: str, extension: str) -> str:
    """A name that every file system accepts, such as ``lynx-replicates.csv``."""
    stem = re.sub(r"\W+", "-", "-".join(parts).lower()).strip("-")[:80]
    return f"{stem or 'tsboot'}.{extension}"


def figure_table(figure: go.Figure) -> pd.DataFrame:
    """The numbers that a figure draws, one row a point."""
    tables = [_trace_table(trace, number) for number, trace in enumerate(figure.data, start=1)]
    tables = [table for table in tables if len(table)]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=["series", "x", "y"])


def _trace_table(trace: Any, number: int) -> pd.DataFrame:
    name = _plain(trace.name or f"series {number}")
    columns = {}
    for axis in ("x", "y"):
        if axis not in trace or trace[axis] is None:
            continue
        values = pd.Series(trace[axis])
        columns[axis] = values.map(_plain) if values.dtype.kind == "O" else values
        bars = trace[f"error_{axis}"] if f"error_{axis}" in trace else None  # noqa: SIM401 (not a dict)
        if bars is not None and bars.array is not None:
            below = bars.array if bars.arrayminus is None else bars.arrayminus
            columns[f"{axis}_low"] = values - np.asarray(below)
            columns[f"{axis}_high"] = values + np.asarray(bars.array)
    table = pd.DataFrame(columns).dropna(how="all")
    table.insert(0, "series", name)
    return table


def _plain(value: object) -> object:
    return escaping.from_plotly(value) if isinstance(value, str) else value
