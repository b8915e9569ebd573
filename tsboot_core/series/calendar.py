"""What a file says about its dates that an index of times cannot hold."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tsboot_core.types import Array


class Calendar(NamedTuple):
    """``date_order`` is "dmy", "mdy" or "ymd" if the dates were spelled so; typed dates are read likewise.

    A file whose clocks change has its times on the clock of its first row, which runs evenly. Each of the
    ``clock_changes`` is a time on that clock, in seconds since 1970, and by how many seconds the local clock
    is ahead from then on.
    """

    date_order: str | None = None
    clock_changes: tuple[tuple[int, int], ...] = ()

    @classmethod
    def of(cls, times: Array, local: Array, date_order: str | None = None) -> Calendar:
        """From sorted ``times`` on one clock, and the same rows' times as the ``local`` clock gave them."""
        ahead = (local - times).astype("timedelta64[s]").astype(np.int64)
        rows = np.flatnonzero(np.diff(ahead, prepend=0))
        since = times[rows].astype("datetime64[s]").astype(np.int64)
        return cls(date_order, tuple(zip(since.tolist(), ahead[rows].tolist(), strict=True)))
