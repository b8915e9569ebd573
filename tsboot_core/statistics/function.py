"""Any function of an array as a statistic."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from tsboot_core.data.checks import usable_table
from tsboot_core.data.series import Series
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.statistics.base import Sample, Statistic
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.statistics.rows import Rows
from tsboot_core.types import Array

# The jackknife calls the function once a value. Past this many values, it leaves out groups.
_JACKKNIFE_CALLS = 2000
_NEGLIGIBLE = 1e-18


@dataclass(frozen=True)
class Function(Statistic):
    """Wraps a function that takes one series, or an (n, 2) array if ``paired``, and returns a number."""

    function: Callable[[Array], Any]
    paired: bool = False
    label = "Statistic"

    def describe(self) -> str:
        name = getattr(self.function, "__name__", "")
        return name.replace("_", " ").strip() if name.isidentifier() else "statistic"

    @property
    def n_columns(self) -> int:
        return 2 if self.paired else 1

    @property
    def vectorised(self) -> bool:
        return False

    def on(self, x: Any) -> Sample:
        series = usable_table(x)
        statistic = replace(self, paired=series.second is not None)
        sample = Sample(series, statistic, statistic.values_from(series))
        try:
            returned = np.asarray(self.function(sample.values.T.copy()), dtype=float)
        except Exception as error:
            raise InputError(
                f"The statistic failed on the data ({type(error).__name__}: {error}). "
                "Pass a function that takes an array and returns one number."
            ) from error
        if returned.size != 1:
            raise InputError(f"The statistic returned {returned.size} numbers. Make it return one.")
        return sample

    def values_from(self, series: Series) -> Array:
        return series.values if series.second is None else np.stack(series.columns)

    def _call(self, values: Array) -> float:
        """NaN where the function is undefined. It gets a copy, which it may change."""
        try:
            with np.errstate(all="ignore"):
                return np.asarray(self.function(values.T.copy()), dtype=float).item()
        except Exception:  # it worked on the data, so any failure means that it cannot take this series
            return np.nan

    def estimates(self, values: Array) -> Array:
        if values.ndim == self.n_columns:
            return np.asarray(self._call(values))
        return np.array([self._call(one) for one in np.moveaxis(values, -2, 0)])

    def influences(self, values: Array) -> Array:
        if values.ndim > self.n_columns:
            return np.stack([self.influences(one) for one in np.moveaxis(values, -2, 0)])
        pulls = self._jackknife(values)
        if np.isfinite(pulls).all() and np.ptp(pulls) > 0:
            return centred(pulls)
        # Leaving out values told nothing. The series stands in for the influence's memory, which is all that
        # selectors and studentising need, and is made too small to count for anything else.
        first = values[0] if self.paired else values
        stand_in = centred(first if first.dtype.kind == "f" else (first == first[0]).astype(float))
        return stand_in / (np.ptp(stand_in) or 1) * _NEGLIGIBLE * (abs(self._call(values)) or _NEGLIGIBLE)

    def _jackknife(self, values: Array) -> Array:
        n = values.shape[-1]
        edges = np.linspace(0, n, min(n, _JACKKNIFE_CALLS) + 1).astype(int)
        sizes = np.diff(edges)
        without = [
            self._call(np.delete(values, slice(*edges[i : i + 2]), axis=-1)) for i in range(len(sizes))
        ]
        return np.repeat((self._call(values) - np.array(without)) * (n - sizes) / sizes, sizes)

    def rows(self, values: Array) -> Rows:
        return PlainRows(self, values)

    def depends_on_order(self, values: Array) -> bool:
        shuffled = values[..., np.random.default_rng(0).permutation(values.shape[-1])]
        rounding = 1e-12 * np.abs(values).max() if values.dtype.kind == "f" else 0
        return not np.isclose(self._call(shuffled), self._call(values), rtol=1e-6, atol=rounding)


class PlainRows(Rows):
    """The series itself, for a statistic that has to be computed afresh on every resample."""

    def __init__(self, statistic: Statistic, values: Array) -> None:
        super().__init__(values.shape[-1])
        self._statistic, self._values = statistic, values
        doubled = statistic.estimates(np.concatenate([values, values], axis=-1))
        self.needs_same_length = not abs(doubled - self.value) <= 0.25 * abs(self.value)

    @cached_property
    def value(self) -> Array:
        return self._statistic.estimates(self._values)

    @cached_property
    def influence(self) -> Array:
        influence = self._statistic.influences(self._values)
        return np.pad(influence, (0, self.count - len(influence)))

    def of_weights(self, weights: Array) -> Array:
        """To first order."""
        return self.value + np.einsum("bm,m->b", weights, self.influence) / self.count

    def of_blocks(self, blocks: Blocks) -> Array:
        return self._statistic.estimates(self._values.take(blocks.positions(self.count), axis=-1))
