"""Cutting a series into windows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.errors import InputError
from tsboot_core.series.checks import whole_number
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Sample, SmoothStatistic
from tsboot_core.statistics.error import error_of
from tsboot_core.statistics.stabilising import StabilisingTransform, lost_by_centring, on_scale
from tsboot_core.types import Array

MIN_ROWS = 4


class WindowStatistic(SmoothStatistic):
    window: int | None
    step: int | None

    def _check_window(self, shortest: int) -> None:
        if self.window is not None:
            self._set(window=whole_number(self.window, "The window's length", shortest))
        if self.step is not None:
            self._set(step=whole_number(self.step, "The window's step", 1))

    def n_rows(self, n: int) -> int:
        return max(0, (n - (self.window or self.span)) // (self.step or 1) + 1)

    def values_from(self, series: Series) -> Array:
        if self.n_rows(len(series)) < MIN_ROWS:
            raise InputError(
                f"{len(series):,} values are too few for the {self.describe()}: they give fewer than "
                f"{MIN_ROWS} windows. Choose a smaller lag, window or step."
            )
        return super().values_from(series)

    def stabiliser(self, sample: Sample, memory: AutocorrelationTime | None) -> StabilisingTransform:
        # A row that averages a window of values is a step of another size than the series' own.
        error = error_of(sample.rows.influence, memory if (self.step or 1) == 1 else None, linear=False)
        # Unlike the estimate, the rows' value does not count the pairs that the series' end cuts off.
        centre, lost = float(sample.rows.value), lost_by_centring(self, sample.values, memory)
        return on_scale(self.scale, error, sample.estimate, centre, lost)

    def _shifted(self, z: Array, lag: int) -> Array:
        """The value ``lag`` places into each stretch of ``span`` values."""
        return z[..., lag : z.shape[-1] - self.span + 1 + lag]

    def _by_window(self, terms: Array) -> Array:
        """Average one term for each stretch of ``span`` values over each window."""
        per_window = (self.window or self.span) - self.span + 1
        windows = sliding_window_view(terms, per_window, axis=-1)[..., :: self.step or 1, :]
        return windows[..., 0] if per_window == 1 else windows.mean(axis=-1)

    def _lagged_products(self, z: Array, lags: Sequence[int]) -> Array:
        first = self._shifted(z, 0)
        return np.stack(
            [self._by_window(first), *(self._by_window(first * self._shifted(z, k)) for k in lags)]
        )
