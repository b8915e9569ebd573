"""Honest error bars for time series. The names in ``__all__`` are the public interface."""

from tsboot_core.data.series import Series
from tsboot_core.errors import InputError

__version__ = "0.1.0"

__all__ = ["InputError", "Series"]
