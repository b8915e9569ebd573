"""Tests on independent estimates whose standard errors come from the bootstrap (Peifer and others 2005)."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from tsboot_core.types import Array


@dataclass(frozen=True)
class GroupTest:
    """A χ² statistic with one number of degrees of freedom, or an F statistic with two."""

    statistic: float
    degrees_of_freedom: tuple[int, ...]
    p_value: float


@dataclass(frozen=True, eq=False)
class ChiSquareFit:
    """The χ² distribution nearest a variance's replicates in Kolmogorov distance (the paper's Figure 3).

    ``ratios`` are the sorted replicates as multiples of their mean.
    """

    degrees_of_freedom: float
    distance: float
    ratios: Array = field(repr=False)

    def cdf(self, ratios: Array) -> Array:
        return special.chdtr(self.degrees_of_freedom, self.degrees_of_freedom * ratios)

    @property
    def log_error(self) -> float:
        """The standard deviation of the logarithm."""
        return float(np.sqrt(special.polygamma(1, self.degrees_of_freedom / 2)))


def fit_chi_square(replicates: Array) -> ChiSquareFit:
    from scipy.optimize import minimize_scalar

    ratios = np.sort(np.maximum(replicates, 0))
    ratios /= ratios.mean()
    middles = (np.arange(len(ratios)) + 0.5) / len(ratios)

    def distance(log_freedom: float) -> float:
        freedom = np.exp(log_freedom)
        return float(np.abs(special.chdtr(freedom, freedom * ratios) - middles).max() + 0.5 / len(ratios))

    by_moments = np.log(2 / max(ratios.var(), 1e-12))
    best = minimize_scalar(distance, bounds=(by_moments - 1.5, by_moments + 1.5), options={"xatol": 1e-3})
    return ChiSquareFit(float(np.exp(best.x)), float(best.fun), ratios)


def all_equal(*sets: tuple[Array, Array]) -> GroupTest:
    """Whether, within each set of estimates and their standard errors, all have the same true value."""
    statistic = 0.0
    for estimates, errors in sets:
        common = np.average(estimates, weights=(errors.min() / errors) ** 2)
        statistic += float(np.sum(((estimates - common) / errors) ** 2))
    freedom = sum(len(estimates) - 1 for estimates, _ in sets)
    return GroupTest(statistic, (freedom,), float(special.chdtrc(freedom, statistic)))


def against_repeats(groups: list[Array]) -> GroupTest | None:
    """The ordinary analysis of variance, which takes its error from the scatter of the repeats."""
    from scipy.stats import f_oneway

    if all(np.ptp(group) == 0 for group in groups):
        return None
    centre = np.concatenate(groups).mean()
    statistic, p_value = f_oneway(*(group - centre for group in groups))
    return GroupTest(float(statistic), (len(groups) - 1, sum(map(len, groups)) - len(groups)), float(p_value))
