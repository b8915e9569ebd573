"""A series with its time axis: how arrays and frames become one, and the steps that prepare it."""

from tsboot_core.series.checks import is_number, numeric_values, one_of
from tsboot_core.series.spacing import DAY, find_spacing

__all__ = ["DAY", "find_spacing", "is_number", "numeric_values", "one_of"]
