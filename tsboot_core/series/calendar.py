"""What a file says about its dates that an index of times cannot hold."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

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

    def local(self, times: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """Times of the first row's clock on the local one."""
        return self._moved(times, 1)

    def steady(self, local: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """The reverse of ``local``."""
        return self._moved(local, -1)

    def _moved(self, times: pd.DatetimeIndex, sign: int) -> pd.DatetimeIndex:
        if not self.clock_changes or times.tz is not None:
            return times
        since, ahead = np.array(self.clock_changes).T
        ahead = np.append(0, ahead)
        since = since if sign > 0 else since + np.maximum(ahead[1:], ahead[:-1])
        passed = since.searchsorted(times.as_unit("s").asi8, side="right")
        return times + sign * ahead[passed].astype("timedelta64[s]")
