"""Reading a series from a file."""

from tsboot_core.reading.formats.cells import preview
from tsboot_core.reading.formats.source import load_bytes
from tsboot_core.reading.options import NONE, SEPARATORS, Options, Reading
from tsboot_core.reading.reader import read_each, read_file, read_series, read_table
from tsboot_core.text.phrases import show_time

__all__ = [
    "NONE",
    "SEPARATORS",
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
