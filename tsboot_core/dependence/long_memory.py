"""The allowance for long memory, or slow drift: how much further a short-memory interval must reach.

A stretch cannot prove that long memory is absent, so the error is a mixture of Student distributions,

    P(error ≤ x) = (1 − π) T_ν(x / s) + π Σ wₖ T_νₖ(x / sₖ),

with the short-memory standard error s, and one sₖ ≥ s for each model of ``long_memory_models``. The
probability π and the weights wₖ say how well those explain the series.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, stdtr, stdtridf, stdtrit

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.correlation import ranks
from tsboot_core.dependence.long_memory_models import DriftFit, fit_models, without_cycles
from tsboot_core.dependence.sieve import FEWEST_DEGREES, pool, sums_of
from tsboot_core.least_squares import Fit
from tsboot_core.results import WORTH_SHOWING
from tsboot_core.types import Array

MEMORIES = ("auto", "short", "long")

_LIKE_ITS_RANKS = 0.95  # a correlation; that of normal values is 0.98
_LIKELY = 0.85
_EM_STEPS, _PRIOR_SERIES = 30, 1.0
_FEWEST_VALUES = 8
_ONE_ERROR = 0.6827  # the level of an interval that reaches one standard error
_USUAL_LEVEL = 0.95


@dataclass(frozen=True, eq=False)
class Allowance:
    """For an error whose short-memory distribution is Student's, with these degrees of freedom.

    The short-memory ``critical_values`` are to be multiplied by the ``factors``.
    """

    short_freedom: float
    probability: float | None = None  # None if memory was taken to be short
    critical_values: Array = field(default_factory=lambda: np.ones(1))
    factors: Array = field(default_factory=lambda: np.ones(1))
    evidence: Evidence | None = None

    def factor(self, level: Any) -> Any:
        """What multiplies the half-width of a two-sided interval at this level, or at several."""
        if len(self.factors) == 1:
            return np.full(np.shape(level), self.factors[0])[()]
        return self.factor_at(stdtrit(self.short_freedom, (1 + level) / 2))

    def factor_at(self, critical_value: Any) -> Any:
        return np.interp(np.abs(critical_value), self.critical_values, self.factors)

    def short_critical_value(self, widened: float) -> float:
        """The number of short-memory standard errors that the allowance lengthens to this."""
        if not 0 < widened < math.inf or self.factors.max() == 1:
            return widened
        from scipy.optimize import brentq

        return float(brentq(lambda short: short * self.factor_at(short) - widened, 0, widened))

    @cached_property
    def error_factor(self) -> float:
        """What multiplies the standard error, and the replicates' deviations."""
        return float(self.factor(_ONE_ERROR))

    @property
    def degrees_of_freedom(self) -> float:
        """Those with which Student's t takes the widened standard error to the widened 95% limit."""
        extra, share = self.factor(_USUAL_LEVEL) / self.error_factor, (1 + _USUAL_LEVEL) / 2
        if extra <= 1:
            return self.short_freedom
        return min(float(stdtridf(share, extra * stdtrit(self.short_freedom, share))), self.short_freedom)

    @property
    def likely(self) -> bool:
        """Whether drift is likely, and large enough to matter."""
        return (self.probability or 0) >= _LIKELY and bool(self.factor(_USUAL_LEVEL) >= WORTH_SHOWING)

    def sentence(self, level: float) -> str:
        """For the end of an explanation, with its leading space; empty if little was added."""
        factor = self.factor(level)
        return f" To allow for slow drift, it reaches {factor:.1f} times as far." if factor >= 1.05 else ""

    def cautions(self) -> list[Caution]:
        text = (
            "The series seems to drift slowly, so another stretch of it could give another answer. "
            "The interval is widened to allow for that, but a drift slower than the whole series cannot be "
            "measured from it. A longer span of time helps more than closer readings."
        )
        return [Caution(text, "slow_drift")] if self.likely else []


@dataclass(frozen=True, eq=False)
class Linearization:
    """An estimate's error written as Σ weights × terms, where the terms are stationary and evenly spaced.

    For a statistic the terms are its influence series, and the ``weights`` are None: all are 1/n. For a slope
    or a coefficient they are the residuals of a ``fit``. The standard error, its degrees of freedom and the
    ``order`` of the autoregression behind them are those of short memory.
    """

    terms: Array
    standard_error: float
    degrees_of_freedom: float
    order: int
    weights: Array | None = field(default=None, kw_only=True)
    fit: Fit | None = field(default=None, kw_only=True)

    def allowance(self, memory: str, *, spread: bool = False, odds: float = 1.0) -> Allowance:
        """Under a setting of ``Automatic.memory``. ``spread`` is for a statistic such as a variance.

        ``odds`` multiplies the prior odds of drift.
        """
        if memory == "short" or len(self.terms) < _FEWEST_VALUES or not self.standard_error > 0:
            return Allowance(self.degrees_of_freedom)
        sums, width = pool(self.terms)
        sums = without_cycles(sums / self.standard_error)
        if not np.ptp(sums) > 0:
            return Allowance(self.degrees_of_freedom)
        basis = None if self.fit is None else slow_basis(self.fit, width)
        # Ranks weigh the evidence, where a few large values would hide a drift in all the others.
        ranked = ranks(sums)
        tame = sums @ ranked > _LIKE_ITS_RANKS * math.sqrt((sums @ sums) * (ranked @ ranked))
        fit = fit_models(sums if tame else ranked, self.order, basis)
        log_odds = fit.log_odds() + math.log(
            odds * tuning.LONG_MEMORY_ODDS * (tuning.ODDS_FOR_A_SPREAD if spread else 1)
        )
        probability, share = float(expit(log_odds)), _share(log_odds, memory)
        evidence = None
        if self.weights is None:
            evidence = Evidence(sums, len(self.terms), self.order, fit.log_evidence, fit.models.prior, memory)
        if not share:
            return Allowance(self.degrees_of_freedom, probability, evidence=evidence)
        of_sums = fit if tame else fit_models(sums, self.order, basis)
        if self.weights is None:
            variances = of_sums.variances() / len(self.terms) ** 2
        else:
            smooth = sums_of(self.weights, width) / width
            # What the weights do between neighbours is no drift, and keeps its share of the variance.
            rough = max(1 - width * (smooth @ smooth) / (self.weights @ self.weights), 0)
            variances = of_sums.variances(smooth) + rough
        if spread and not tame:  # most stretches lack the longest storms
            variances = variances * (1 + tuning.SPELLS_UNSEEN * max(probability - _LIKELY, 0) / (1 - _LIKELY))
        weights = np.append(1 - probability, probability * of_sums.weights())
        return replace(
            _mixture(of_sums, variances, self.degrees_of_freedom, weights, share), evidence=evidence
        )


class Evidence(NamedTuple):
    """What one series says of each model, the first of which has no drift; and what it takes to say more."""

    sums: Array
    length: int
    order: int
    log_evidence: Array
    prior: Array
    memory: str


def pooled(allowances: Sequence[Allowance | None]) -> list[Allowance | None]:
    """For series of one kind: what each would allow if it knew how the others drift (Robbins 1956).

    One series seldom shows how slow its drift is, and of many some always look steady by chance. The
    models' shares among them are estimated by EM, and serve each as its prior. None if there is no evidence.
    """
    found: list[Allowance | None] = [None] * len(allowances)
    known = {place: (one, one.evidence) for place, one in enumerate(allowances) if one and one.evidence}
    # Short series have fewer models.
    for size in {len(evidence.prior) for _, evidence in known.values()}:
        alike = {place: both for place, both in known.items() if len(both[1].prior) == size}
        logs = np.array([evidence.log_evidence for _, evidence in alike.values()])
        odds = tuning.LONG_MEMORY_ODDS
        prior = shares = np.append(1, odds * next(iter(alike.values()))[1].prior) / (1 + odds)
        likelihoods = np.exp(logs - logs.max(axis=1, keepdims=True))
        for _ in range(_EM_STEPS):
            weights = likelihoods * shares / (likelihoods @ shares)[:, None]
            shares = (weights.sum(axis=0) + _PRIOR_SERIES * prior) / (len(logs) + _PRIOR_SERIES)
        # Faint evidence adds up too, from a misfit of the short memory or from what the series share.
        gain = np.log(likelihoods @ shares / np.maximum(likelihoods[:, 0], 1e-300)).mean()
        common = min(max(gain / tuning.EVIDENCE_A_SERIES - 1, 0), 1)
        for (place, (own, evidence)), row in zip(alike.items(), weights, strict=True):
            share = 1.0 if evidence.memory == "long" else max(common, float(1 - row[0] >= _LIKELY))
            found[place] = Allowance(own.short_freedom, 1 - row[0])
            if share:
                fit = fit_models(evidence.sums, evidence.order)
                found[place] = _mixture(
                    fit, fit.variances() / evidence.length**2, own.short_freedom, row, share
                )
    return found


def slow_basis(fit: Fit, width: int) -> Array:
    """What a fit took out of sums of ``width`` neighbours. A long series' season takes only the mean."""
    if width == 1:
        return fit.whole_basis()
    return np.array([sums_of(row, width) for row in (np.full(fit.n, fit.n**-0.5), *fit.basis)]) / math.sqrt(
        width
    )


def _share(log_odds: float, memory: str) -> float:
    """How much of the allowance is made."""
    if memory == "long":
        return 1.0
    return min(
        max(
            (log_odds - math.log(tuning.ODDS_FOR_NO_ALLOWANCE))
            / math.log(tuning.ODDS_FOR_ALL_ALLOWANCE / tuning.ODDS_FOR_NO_ALLOWANCE),
            0.0,
        ),
        1.0,
    )


def _mixture(fit: DriftFit, variances: Array, freedom: float, weights: Array, share: float) -> Allowance:
    """``variances`` are in units of the short-memory one, below which no model may go."""
    probability = float(1 - weights[0])
    scales = np.sqrt(np.append(1, np.maximum(variances, 1)))
    # Only the part of a variance that a model adds is as uncertain as that model.
    extra_noise = np.append(
        0, np.maximum(1 / np.maximum(fit.degrees_of_freedom(), FEWEST_DEGREES) - 1 / freedom, 0)
    )
    degrees = 1 / (1 / freedom + (1 - scales**-2) * extra_noise)
    kept = weights > 1e-4
    weights, scales, degrees = weights[kept] / weights[kept].sum(), scales[kept], degrees[kept]
    # The mixture's tail at a few critical values, and the short-memory one that has the same tail.
    critical_values = scales.min() / 4 * (32 * scales.max() / scales.min()) ** np.linspace(0, 1, 24)
    short = -stdtrit(freedom, stdtr(degrees, -critical_values[:, None] / scales) @ weights)
    return Allowance(freedom, probability, short, 1 + share * np.maximum(critical_values / short - 1, 0))
