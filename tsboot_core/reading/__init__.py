"""Reading a series from a file."""

from tsboot_core.reading.formats.cells import preview
from tsboot_core.reading.formats.source import load_bytes
from tsboot_core.reading.options import NONE, SEPARATORS, Options, Reading
from tsboot_core.reading.reader import (
    WRAPPED_OFFER,
    read_each,
    read_file,
    read_series,
    read_table,
)
from tsboot_core.reading.values import ZERO_OFFER
from tsboot_core.text.phrases import show_time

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
