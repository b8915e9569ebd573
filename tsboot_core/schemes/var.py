"""A vector autoregressive sieve, for several columns (Paparoditis 1996; Meyer and Kreiss 2015)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import fft

from tsboot_core.batches import Batch
from tsboot_core.dependence.residuals import ResidualCheck, check_residuals
from tsboot_core.dependence.vector_autoregression import VARFit, fit_var
from tsboot_core.errors import InputError
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.models import ModelResampler, NumericModel
from tsboot_core.statistics import Proportion, Sample, Statistic
from tsboot_core.types import Array

_MOST_CELLS = 40_000_000
_MOST_CHECKED = 10


@dataclass(frozen=True)
class VARSieve(NumericModel):
    """Several columns from one autoregression, in which each may follow the past of all (Paparoditis 1996).

    It is fitted by Yule–Walker and driven by whole rows of its own residuals. There are no joins, so it suits
    a function that pairs one column with a lag of another.

    Parameters
    ----------
    order
        How many past rows the model uses: by default the number with the least AIC.
    """

    order: int | None = None
    label = "VAR sieve"

    def __post_init__(self) -> None:
        self._check_whole("order", "The autoregressive order", 0)

    def describe(self) -> str:
        return "a VAR sieve" + ("" if self.order is None else f" of order {self.order}")

    def refusal(self, statistic: Statistic) -> str | None:
        return super().refusal(statistic) if isinstance(statistic, Proportion) else None

    def _fit(self, sample: Sample) -> Resampler:
        if sample.values.dtype.kind != "f":
            raise InputError("The VAR sieve needs numbers in every column. Use a block scheme.")
        fit = fit_var(np.atleast_2d(sample.values), self.order)
        return _VARResampler(replace(self, order=fit.order), sample, fit)


class _VARResampler(ModelResampler):
    """Filters residuals on a circle long enough that the series' end is forgotten before its start."""

    model: VARFit

    def __init__(self, scheme: VARSieve, sample: Sample, fit: VARFit) -> None:
        super().__init__(scheme, sample, fit)
        self._responses: dict[int, Array] = {}

    @cached_property
    def model_checks(self) -> tuple[ResidualCheck, ...]:
        """Those of the column that fits worst."""
        checks = [check_residuals(one, self.model.order) for one in self.model.residuals[:_MOST_CHECKED]]
        return min(checks, key=lambda found: min((check.p_value for check in found), default=1))

    def cells_for(self, n: int) -> int:
        return (n + self.model.memory) * len(self.model.mean)

    def _response(self, size: int) -> Array:
        if size not in self._responses:
            if size * len(self.model.mean) ** 2 > _MOST_CELLS:
                raise InputError(
                    f"{len(self.model.mean):,} columns this long are too many for the VAR sieve. "
                    "Use fewer columns, or a block scheme."
                )
            self._responses[size] = self.model.response(fft.rfftfreq(size))
        return self._responses[size]

    def simulate(self, batch: Batch, n: int) -> Array:
        size, residuals = fft.next_fast_len(n + self.model.memory, real=True), self.model.residuals
        series = residuals.take(batch.integers(size, residuals.shape[-1]), axis=-1, mode="clip")
        if self.model.order:
            response = self._response(size)
            series = fft.irfft(np.einsum("ijf,jbf->ibf", response, fft.rfft(series)), size)
        series = series[..., :n] + self.model.mean[:, None, None]
        return series if self.sample.values.ndim > 1 else series[0]
