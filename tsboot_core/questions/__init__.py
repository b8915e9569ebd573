"""The questions beyond the interval of one statistic, one module or folder each."""

from tsboot_core.results import rejects
