"""Reading a series from a file."""

from tsboot_core.data.reading.formats.cells import preview
from tsboot_core.data.reading.formats.source import load_bytes
from tsboot_core.data.reading.options import NONE, SEPARATORS, Options, Reading
from tsboot_core.data.reading.ordering import show_time
from tsboot_core.data.reading.reader import (
    WRAPPED_OFFER,
    read_each,
    read_file,
    read_series,
    read_table,
)
from tsboot_core.data.reading.values import ZERO_OFFER

__all__ = [
    "NONE",
    "SEPARATORS",
    "WRAPPED_OFFER",
    "ZERO_OFFER",
    "Options",
    "Reading",
    "load_bytes",
    "preview",
    "read_each",
    "read_file",
    "read_series",
    "read_table",
    "show_time",
]
