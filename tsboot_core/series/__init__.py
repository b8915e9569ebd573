"""A series with its time axis: how arrays and frames become one, and the steps that prepare it."""

from tsboot_core.series.checks import is_number, numeric_values, one_of, usable_table
from tsboot_core.series.spacing import DAY
from tsboot_core.series.typed_times import typed_time

__all__ = ["DAY", "is_number", "numeric_values", "one_of", "typed_time", "usable_table"]
