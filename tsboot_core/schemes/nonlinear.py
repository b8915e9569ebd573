"""Schemes that simulate a recursion: a threshold autoregression, or a Markov chain of categories."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

from tsboot_core.batches import Batch
from tsboot_core.dependence.recursion import noise_length
from tsboot_core.dependence.residuals import ResidualCheck, check_residuals
from tsboot_core.dependence.threshold import MAX_ORDER, fit_threshold
from tsboot_core.dependence.vlmc import VLMC, checked_cutoff, grow_chain
from tsboot_core.schemes.base import Resampler, Scheme
from tsboot_core.schemes.models import MODEL_INTERVALS, ModelResampler, NumericModel
from tsboot_core.statistics import Mean, Proportion, Sample, Statistic
from tsboot_core.types import Array


class RecursionResampler(ModelResampler):
    """A recursion makes a few NumPy calls for each time step: wide batches help it, and threads do not."""

    threads = False

    def cells_for(self, n: int) -> int:
        return noise_length(n) // 8


@dataclass(frozen=True)
class NonlinearAR(NumericModel):
    """A threshold autoregression with two regimes, driven by its own residuals (Politis 1991; Tong 1983).

    BIC chooses its form.

    Parameters
    ----------
    order
        How many past values the model uses. By default it is chosen from the data.
    presample
        How many values at the start serve only as a past. By default the order. Orders are compared on the
        same values, so a result whose order was chosen may give more.
    """

    order: int | None = None
    _: KW_ONLY
    presample: int | None = field(default=None, compare=False)
    label = "Nonlinear autoregression"

    def __post_init__(self) -> None:
        self._check_whole("order", "The autoregressive order", 1, MAX_ORDER)
        self._check_whole("presample", "The presample", 1, MAX_ORDER)

    def describe(self) -> str:
        return "a threshold autoregression" + ("" if self.order is None else f" of order {self.order}")

    def _fit(self, sample: Sample) -> Resampler:
        fit = fit_threshold(sample.values, self.order, self.presample or 0)
        presample = fit.presample if fit.presample > fit.order else None
        return _ThresholdResampler(replace(self, order=fit.order, presample=presample), sample, fit)


class _ThresholdResampler(RecursionResampler):
    @cached_property
    def model_checks(self) -> tuple[ResidualCheck, ...]:
        return check_residuals(self.model.residuals, self.model.order, linear=False)

    def simulate(self, batch: Batch, n: int) -> Array:
        residuals = self.model.residuals
        return self.model.simulate(residuals.take(batch.integers(noise_length(n), len(residuals))), n)


@dataclass(frozen=True)
class VLMCSieve(Scheme):
    """A variable length Markov chain, for categories (Bühlmann 2002).

    Parameters
    ----------
    cutoff
        A longer past is kept only if it gains more than this in log-likelihood. By default half the 95% point
        of χ² with one degree of freedom fewer than there are categories; "aic" chooses it.
    """

    cutoff: float | str | None = None
    label = "Markov chain sieve"
    intervals = (*MODEL_INTERVALS, "calibrated")

    def __post_init__(self) -> None:
        self._set(cutoff=checked_cutoff(self.cutoff))

    def describe(self) -> str:
        return "a variable length Markov chain"

    def refusal(self, statistic: Statistic) -> str | None:
        if statistic.n_columns > 1:
            return f"{self.label} models one column, not several. Use a block scheme."
        return None

    def _fit(self, sample: Sample) -> Resampler:
        chain = grow_chain(sample.values, self.cutoff)
        return _ChainResampler(replace(self, cutoff=chain.cutoff), sample, chain)


class _ChainResampler(RecursionResampler):
    def __init__(self, scheme: Scheme, sample: Sample, chain: VLMC) -> None:
        super().__init__(scheme, sample, chain)
        self._by_code = isinstance(sample.statistic, Proportion)
        if isinstance(sample.statistic, Proportion):
            # Matching small numbers is much quicker than matching words.
            codes = {category: code for code, category in enumerate(chain.categories.tolist())}
            pattern = tuple(codes.get(category, -1) for category in sample.statistic.pattern)
            self._statistic = replace(sample.statistic, pattern=pattern)

    def _codes(self, batch: Batch, n: int) -> Array:
        return self.model.simulate_codes(batch.uniform(noise_length(n)), n)

    def simulate(self, batch: Batch, n: int) -> Array:
        return self._codes(batch, n) if self._by_code else self.model.categories[self._codes(batch, n)]

    def series(self, batch: Batch, length: int | None = None) -> Array:
        return self.model.categories[self._codes(batch, length or self.sample.n)]

    def exact_value(self) -> Any:
        statistic = self.sample.statistic
        if isinstance(statistic, Proportion):
            return self.model.probability(statistic.pattern)
        if isinstance(statistic, Mean):
            return sum(value * self.model.probability((value,)) for value in self.model.categories.tolist())
        return None
