"""Tests on independent estimates whose standard errors come from the bootstrap (Peifer and others 2005)."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
from scipy import special

from tsboot_core.types import Array


@dataclass(frozen=True)
class GroupTest:
    """A test that some estimates have the same true value.

    Attributes
    ----------
    statistic, p_value
        The test's own number, and how often chance alone would make it as large.
    degrees_of_freedom
        One number for a χ² statistic, two for an F statistic.
    name
        Which test ran: "Welch's F", "χ²", or "F" for the ordinary analysis of variance.
    """

    statistic: float
    degrees_of_freedom: tuple[float, ...]
    p_value: float
    name: str

    def __repr__(self) -> str:
        freedoms = ", ".join(f"{freedom:.0f}" for freedom in self.degrees_of_freedom)
        return f"{self.name}({freedoms}) = {self.statistic:.3g}, p = {self.p_value:.3g}"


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


def all_equal(*sets: Array) -> GroupTest:
    """Whether the estimates within each set have the same true value.

    A set's three rows hold estimates, standard errors and their degrees of freedom. This is Welch's test in
    Johansen's general form, and the plain χ² test if the errors are exact.
    """
    statistic = noise = 0.0
    for estimates, errors, freedoms in sets:
        shares = (errors.min() / errors) ** 2
        shares /= shares.sum()
        statistic += float(np.sum(((estimates - shares @ estimates) / errors) ** 2))
        noise += float(np.sum((1 - shares) ** 2 / freedoms))
    q = sum(members.shape[1] - 1 for members in sets)
    if noise == 0:
        return GroupTest(statistic, (q,), float(special.chdtrc(q, statistic)), "χ²")
    statistic, freedom = statistic / (q + 2 * noise - 6 * noise / (q + 2)), q * (q + 2) / (3 * noise)
    return GroupTest(statistic, (q, freedom), float(special.fdtrc(q, freedom, statistic)), "Welch's F")


def against_repeats(groups: list[Array]) -> GroupTest | None:
    """The ordinary analysis of variance, which takes its error from the scatter of the repeats."""
    from scipy.stats import f_oneway

    if all(np.ptp(group) == 0 for group in groups):
        return None
    centre = np.concatenate(groups).mean()
    statistic, p_value = f_oneway(*(group - centre for group in groups))
    return GroupTest(
        float(statistic), (len(groups) - 1, sum(map(len, groups)) - len(groups)), float(p_value), "F"
    )
