"""Getting a series: reading, preparing, samples and simulated processes."""

from tsboot_core.data.checks import is_number, numeric_values, one_of
from tsboot_core.data.spacing import DAY, find_spacing

__all__ = ["DAY", "find_spacing", "is_number", "numeric_values", "one_of"]
