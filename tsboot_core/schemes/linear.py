"""Schemes that pass resampled residuals through a fitted linear filter."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.cautions import Caution
from tsboot_core.dependence.arma import ARMAFit, fit_arma
from tsboot_core.dependence.autoregression import ARFit, checked_order, yule_walker
from tsboot_core.dependence.residuals import ResidualCheck, check_residuals
from tsboot_core.schemes.base import Resampler, Scheme
from tsboot_core.schemes.blocks import Circular
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.schemes.models import MODEL_INTERVALS, ModelResampler, NumericModel
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Sample
from tsboot_core.types import Array

_FORGOTTEN = 1e-8  # the share of the variance that the burn-in may leave out
_LONGEST_BURN_IN = 1 << 20


@dataclass(frozen=True)
class ARSieve(NumericModel):
    """An autoregression by Yule–Walker, its order by AIC, driven by its own residuals (Bühlmann 2002).

    Parameters
    ----------
    order
        How many past values the model uses. By default it is chosen from the data.
    """

    order: int | None = None
    label = "AR sieve"
    intervals = (*MODEL_INTERVALS, "calibrated")

    def __post_init__(self) -> None:
        self._check_whole("order", "The autoregressive order", 0)

    def describe(self) -> str:
        return "an AR sieve" + ("" if self.order is None else f" of order {self.order}")

    def _fit(self, sample: Sample) -> Resampler:
        fit = yule_walker(sample.values, checked_order(self.order, sample.n))
        return FilterResampler(replace(self, order=fit.order), sample, fit)


@dataclass(frozen=True)
class ARMAResidual(NumericModel):
    """An ARMA(p, q) model driven by its own residuals.

    Parameters
    ----------
    p, q
        The autoregressive and the moving-average order. One that is left open is chosen by AIC, up to 2.
    """

    p: int | None = None
    q: int | None = None
    label = "ARMA residuals"

    def __post_init__(self) -> None:
        self._check_whole("p", "The order p", 0, 12)
        self._check_whole("q", "The order q", 0, 12)

    def describe(self) -> str:
        return "the residuals of an ARMA" + (
            " model" if None in (self.p, self.q) else f"({self.p}, {self.q})"
        )

    def _fit(self, sample: Sample) -> Resampler:
        fit = fit_arma(sample.values, self.p, self.q)
        scheme = replace(self, p=len(fit.coefficients), q=len(fit.moving_average))
        resampler = FilterResampler(scheme, sample, fit, fit.moving_average)
        if not fit.converged:
            text = (
                f"The fit of the ARMA({scheme.p}, {scheme.q}) model did not converge, so the interval rests "
                "on a model that may be wrong. Choose lower orders, or the AR sieve."
            )
            resampler.warnings.append(Caution(text, "not_converged", figures={"p": scheme.p, "q": scheme.q}))
        return resampler


@dataclass(frozen=True)
class PostBlackened(NumericModel, LengthScheme):
    """Circular blocks of an autoregression's residuals, passed back through it (Davison and Hinkley 1997).

    Parameters
    ----------
    block_length
        How many residuals stay together: a number, or the name of a selector such as "politis_white" (see
        ``select_block_length``). By default Bühlmann and Künsch's rule chooses it.
    {oscillating}
    """

    label = "Post-blackened blocks"

    def _blocked(self, sample: Sample) -> Sample:
        residuals = yule_walker(sample.values).residuals
        # The blocks must keep whatever dependence of the statistic's influence the filter leaves behind.
        statistic = sample.statistic if sample.statistic.span == 1 and sample.statistic.vectorised else Mean()
        return Sample(Series(residuals), statistic, residuals)

    def _resampler(self, sample: Sample) -> Resampler:
        return _BlockFilterResampler(self, sample, yule_walker(sample.values))


class FilterResampler(ModelResampler):
    def __init__(
        self, scheme: Scheme, sample: Sample, fit: ARFit | ARMAFit, moving_average: Any = ()
    ) -> None:
        super().__init__(scheme, sample, fit)
        self._numerator, self._denominator = np.r_[1.0, moving_average], np.r_[1.0, -fit.coefficients]
        self._response = self._impulse_response()

    @cached_property
    def model_checks(self) -> tuple[ResidualCheck, ...]:
        return check_residuals(self.model.residuals, len(self._numerator) + len(self._denominator) - 2)

    def _filter(self, innovations: Array) -> Array:
        from scipy.signal import lfilter

        return lfilter(self._numerator, self._denominator, innovations)

    def _impulse_response(self) -> Array:
        """The effect of one innovation until it has died away, which is also how long to burn in."""
        length = 8 * (len(self._numerator) + len(self._denominator))
        while True:
            response = self._filter(np.eye(1, length)[0])
            remaining = np.cumsum(response[::-1] ** 2)[::-1]
            matters = int(np.count_nonzero(remaining > _FORGOTTEN * remaining[0]))
            if matters <= length // 2 or length >= _LONGEST_BURN_IN:
                return response[:matters]
            length *= 4

    def cells_for(self, n: int) -> int:
        return n + len(self._response)

    def _innovations(self, batch: Batch, length: int) -> Array:
        residuals = self.model.residuals
        return residuals.take(batch.integers(length, len(residuals)), mode="clip")

    def simulate(self, batch: Batch, n: int) -> Array:
        return self.model.mean + self._filter(self._innovations(batch, len(self._response) + n))[:, -n:]

    @cached_property
    def _weights_in_mean(self) -> tuple[float, Array, Array]:
        """The mean is linear in the innovations, so it needs no series to be built.

        Away from the ends all have one weight. Returns it, the places that differ, and by how much.
        """
        kept = np.r_[np.full(self.sample.n, 1 / self.sample.n), np.zeros(len(self._response))]
        weights = self._filter(kept)[::-1]
        usual = float(weights[len(weights) // 2])
        ends = np.flatnonzero(np.abs(weights - usual) > 1e-13 * abs(usual))
        return usual, ends, weights[ends] - usual

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        if studentise or not isinstance(self._statistic, Mean):
            return super().replicate(batch, studentise)
        usual, ends, extra = self._weights_in_mean
        innovations = self._innovations(batch, self.cells)
        at_ends = np.einsum("bt,t->b", innovations.take(ends, axis=-1), extra)
        return self.model.mean + (usual * np.einsum("bt->b", innovations) + at_ends), None

    def _autocovariances(self, max_lag: int) -> Array:
        response = np.pad(self._response, (0, max_lag))
        return self.model.residuals.var() * np.correlate(response, self._response, "valid")

    def exact_value(self) -> Any:
        return self._statistic.from_moments(self.model.mean, self._autocovariances)


class _BlockFilterResampler(FilterResampler):
    scheme: PostBlackened
    independent_residuals = False

    def _innovations(self, batch: Batch, length: int) -> Array:
        residuals = self.model.residuals
        blocks = Circular(self.scheme.length).draw_blocks(batch, len(residuals), length)
        return residuals.take(blocks.positions(len(residuals)))

    def exact_value(self) -> Any:
        # Blocks of residuals are not white, so only the mean is known exactly.
        return self.model.mean if isinstance(self._statistic, Mean) else None
