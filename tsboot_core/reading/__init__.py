"""Reading a series from a file."""

from tsboot_core.reading.columns.purposes import (
    ForecastRoles,
    companion_kind,
    forecast_roles,
    group_names,
    is_replicated,
    likely_drivers,
    looks_like_runs,
    named_as_runs,
    series_kinds,
)
from tsboot_core.reading.formats.source import load_bytes
from tsboot_core.reading.options import NONE, SEPARATORS, Options, Reading
from tsboot_core.reading.reader import preview, read_each, read_file, read_series, read_table
from tsboot_core.text.phrases import show_time
