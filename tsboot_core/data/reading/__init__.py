"""Reading a series from a file."""

from tsboot_core.data.reading.options import Options, Reading
from tsboot_core.data.reading.reader import read_each, read_file, read_series, read_table, try_each

__all__ = ["Options", "Reading", "read_each", "read_file", "read_series", "read_table", "try_each"]
