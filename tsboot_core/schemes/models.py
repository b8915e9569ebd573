"""What the schemes that simulate a fitted model share."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np

from tsboot_core.batches import Batch, child_seed, run_batches
from tsboot_core.dependence.autoregression import long_run_variance
from tsboot_core.errors import InputError
from tsboot_core.schemes.base import PLAIN_INTERVALS, STUDENTISED_INTERVALS, Resampler, Scheme
from tsboot_core.statistics import Proportion, Sample, Statistic
from tsboot_core.types import Array

MODEL_INTERVALS = (*PLAIN_INTERVALS, *STUDENTISED_INTERVALS)

# A model's own value is simulated from this many series' worth of values: its error is 7% of the estimate's.
_LONG_RUN = 200
_LONGEST_PIECE = 200_000
_CENTRE_STREAM = 1 << 20


class NumericModel(Scheme):
    """A scheme that models one column of numbers. A subclass's ``_fit`` returns a ``ModelResampler``."""

    intervals: ClassVar[tuple[str, ...]] = MODEL_INTERVALS

    def refusal(self, statistic: Statistic) -> str | None:
        if statistic.n_columns > 1:
            return f"{self.label} models one column, not several. Use the VAR sieve, or a block scheme."
        if isinstance(statistic, Proportion):
            return (
                f"{self.label} makes numbers, not categories. Use the Markov chain sieve, or a block scheme."
            )
        return None

    def fit(self, sample: Sample) -> Resampler:
        if sample.series.is_categorical:
            raise InputError(str(self.refusal(Proportion())))
        return super().fit(sample)


class ModelResampler(Resampler):
    """Applies the statistic to whole simulated series, and centres it on the model's own value.

    A subclass writes ``simulate``.

    Parameters
    ----------
    scheme, sample
        The scheme with its settings filled in, and the checked data with their statistic.
    model
        Whatever was fitted. It is kept as ``self.model``, and on the result.
    """

    def __init__(self, scheme: Scheme, sample: Sample, model: Any) -> None:
        super().__init__(scheme, sample)
        self.model = model
        self._statistic = sample.statistic

    @abstractmethod
    def simulate(self, batch: Batch, n: int) -> Array:
        """One series of n values for each replicate."""

    def exact_value(self) -> Any:
        """The model's value of the statistic, or None if only a simulation can tell."""
        return None

    def cells_for(self, n: int) -> int:
        return n

    @property
    def cells(self) -> int:
        return self.cells_for(self.sample.n)

    def series(self, batch: Batch, length: int | None = None) -> Array:
        return self.simulate(batch, length or self.sample.n)

    def centre(self, seed: np.random.SeedSequence) -> Any:
        if (exact := self.exact_value()) is not None:
            return exact
        n = self.sample.n
        fixed_length = self._statistic.depends_on_length or (
            not self._statistic.vectorised and self.sample.rows.needs_same_length
        )
        length = n if fixed_length else max(n, min(_LONG_RUN * n, _LONGEST_PIECE))
        pieces = run_batches(
            lambda batch: self._statistic.estimates(self.simulate(batch, length)),
            child_seed(seed, _CENTRE_STREAM),
            -(-_LONG_RUN * n // length),
            self.cells_for(length),
            threads=self.threads and self._statistic.vectorised,
        )
        return np.nanmean(np.concatenate(pieces, axis=-1), axis=-1)

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        series = self.simulate(batch, self.sample.n)
        return self._statistic.estimates(series), _errors(self._statistic, series) if studentise else None

    def standard_error(self) -> Any:
        return _errors(self.sample.statistic, self.sample.values)


def _errors(statistic: Statistic, series: Array) -> Array:
    """Standard errors from an autoregression fitted to each series' influence."""
    influence = statistic.influences(series)
    return np.sqrt(long_run_variance(influence) / influence.shape[-1])
