"""The input of a question about one column."""

from typing import Any

from tsboot_core.data.checks import usable_series
from tsboot_core.data.series import Series
from tsboot_core.errors import InputError


def one_column(x: Any) -> Series:
    """A series may carry a second column that is not used, but a bare array with two is a mistake."""
    series = usable_series(x)
    if series.second is not None and not isinstance(x, Series):
        raise InputError("This takes one column, and the data have two. Pass only one.")
    return series
