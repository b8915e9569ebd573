"""The one verdict on whether a series has a unit root, as a random walk does.

With e the residuals about a fit, the statistic is Dickey and Fuller's (1979) n(1 − ρ), in the form of Sargan
and Bhargava (1983):

    n Σ (e[t] − e[t − 1])² ÷ 2 Σ e[t]²

A smooth cycle makes that small too, so two more tests can rule a unit root out: the augmented form
n φ(1) ÷ (φ(1) − φ′(1)) of an autoregression φ (Said and Dickey 1984), and Breitung's (2002) variance ratio.

A series is always judged about a straight line, whether or not the question fits one. Adding a trend then
changes nothing, and a question about the mean hears the same verdict as one about the slope.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.sieve import fit_sieve, highest_order, pool
from tsboot_core.types import Array, PreparingStep

_FAR_FROM_A_WALK = 3.0  # critical values; no caller needs the statistic more exactly beyond it
_RATIO_OF_A_BEND = 1 / (3 * math.pi) ** 2  # the variance ratio of a cycle and a half
MEAN_ALONE = np.empty((0, 0))  # the basis of a fit that has nothing but a constant
_WALK_ABOUT_A_MEAN, _WALK_ABOUT_A_LINE = 1 / 6, 1 / 15  # its expected Σ e² ÷ n², with steps of variance 1
# Over 99% of random walks have a higher variance ratio about their mean (Breitung 2002, table 5).
LEAST_RATIO_OF_A_WALK = 0.004
MAY_WANDER = Caution(
    "The series is too short to prove that it always comes back. The interval allows for the memory that it "
    "shows, and a longer series would narrow it.",
    "may_wander",
)


class UnitRoot(NamedTuple):
    """The Dickey–Fuller statistic, and the value that 95% of random walks keep it below.

    ``plain`` is the statistic with no allowance for a cycle, and ``n`` the number of values.
    """

    statistic: float
    plain: float
    critical_value: float
    n: int

    @property
    def ratio(self) -> float:
        return self.statistic / self.critical_value

    @property
    def found(self) -> bool:
        """Whether the series has a unit root, or is too short to rule one out."""
        return self.ratio < 1

    @property
    def wanders(self) -> bool:
        """Whether it is found, and each value keeps so much of the last that shortness is not the cause."""
        return self.found and self.statistic < tuning.WANDERING_LIMIT_PER_VALUE * self.n

    def caution(self, text: str, remedy: PreparingStep | None = None) -> Caution:
        """For one that is found: a question's own warning if it wanders, and else a note."""
        return Caution(text, "wander", remedy) if self.wanders else MAY_WANDER


def unit_root(values: Array, basis: Sequence[Array] | Array | None = None) -> UnitRoot:
    """Judge a series about a straight line; or, given the orthonormal ``basis`` of a fit, its residuals."""
    n = len(values)
    if basis is None:
        residuals, left = about_a_line(values), _WALK_ABOUT_A_LINE
    else:
        taken = sum(float(np.square(np.cumsum(row)).sum()) for row in basis) / n**2
        residuals, left = values, _WALK_ABOUT_A_MEAN - taken
    limit, total = _critical_value(n, left), float(residuals @ residuals)
    if total <= 1e-24 * float(values @ values):
        return UnitRoot(math.inf, math.inf, limit, n)
    changes = residuals[1:] - residuals[:-1]
    plain = n * float(changes @ changes) / (2 * total)
    if plain > _FAR_FROM_A_WALK * limit:
        return UnitRoot(plain, plain, limit, n)
    # A random walk's ratio falls as the square of what the fit leaves: 99% keep above 0.0023 about a line.
    if (ratio := float(variance_ratio(residuals))) < min(0.36 * left**2, LEAST_RATIO_OF_A_WALK):
        return UnitRoot(_FAR_FROM_A_WALK * limit, plain, limit, n)
    if ratio > _RATIO_OF_A_BEND:  # the augmented form would take one smooth bend for a cycle
        return UnitRoot(plain, plain, limit, n)
    return UnitRoot(max(plain, _augmented(residuals) / tuning.AUGMENTED_DISCOUNT), plain, limit, n)


def may_have_unit_root(rows: Array) -> Array:
    """For each centred row, False only if it has none: taking out a line can only raise the statistic."""
    n, changes = rows.shape[-1], np.diff(rows)
    rough, total = (np.einsum("ct,ct->c", one, one) for one in (changes, rows))
    return n * rough < 2.2 * total * _critical_value(n, _WALK_ABOUT_A_LINE)  # 2, and a tenth for the ends


def survives(of_series: UnitRoot, about_fit: UnitRoot) -> bool:
    """Whether a series' unit root stands, beside a fit with a step or a curve.

    Those can pass for a random walk, but they also take much out of a real one. So the verdict on the series
    stands unless the fit leaves no doubt. What a curve leaves of a walk looks like a cycle, so none counts.
    """
    return of_series.found and about_fit.plain < tuning.OVERRULING_RATIO * about_fit.critical_value


def _critical_value(n: int, left: float) -> float:
    """For a fit that leaves so much of a random walk.

    It runs through the 5% points: 13.7 about a mean, 21.4 about a line and 28.9 about a parabola.
    """
    return min(8.4 + 0.875 / max(left, 0.02), tuning.UNIT_ROOT_LIMIT_PER_VALUE * n)


def about_a_line(values: Array) -> Array:
    """The least-squares residuals."""
    n = len(values)
    line = np.arange(n) - (n - 1) / 2
    centred = values - values.mean()
    # Not `@`: waking the linear algebra library's threads costs ten times this sum.
    line *= np.einsum("t,t", line, centred) * 12 / (n * (n * n - 1.0))
    centred -= line
    return centred


def variance_ratio(centred: Array) -> Array:
    """Breitung's, of each row: 0.1 for a ramp, above 0.005 for 99% of random walks, else near 1/n."""
    sums = np.cumsum(centred, axis=-1)
    of_sums, of_values = (np.einsum("...t,...t->...", one, one) for one in (sums, centred))
    return of_sums / (centred.shape[-1] ** 2 * of_values)


def _augmented(residuals: Array) -> float:
    """Sums of neighbours keep a unit root, and this statistic, so a long series is read through them."""
    sums = pool(residuals)[0]
    sieve = fit_sieve(sums, highest_order(len(sums)))
    # Schwarz's penalty in place of Akaike's: one needless lag can make a random walk look like a cycle.
    penalty = (math.log(len(sums)) / 2 - 1) * np.arange(len(sieve.weights))
    coefficients = sieve.coefficients[np.argmax(sieve.weights * np.exp(-penalty))]
    at_one = 1 - coefficients.sum()
    return float(len(sums) * at_one / max(at_one + np.arange(1, len(coefficients) + 1) @ coefficients, 1e-9))
