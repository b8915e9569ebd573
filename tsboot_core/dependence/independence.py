"""Whether values plainly depend on one another, for methods that assume that they do not."""

from __future__ import annotations

import numpy as np
from scipy.special import chdtrc

from tsboot_core.cautions import Caution
from tsboot_core.dependence.correlation import autocovariances_of, ranks
from tsboot_core.types import Array

_LAGS, _MOST_VALUES, _MOST_SERIES = 12, 20_000, 10
_CHANCE = 0.004
_NOTICEABLE = 0.05  # the least autocorrelation that is worth a warning, however sure


def dependence_cautions(values: Array, influence: Array) -> list[Caution]:
    """By Ljung and Box's (1978) test on ranks, of the columns and of the statistic's influence series."""
    series = [
        one[:_MOST_VALUES] for array in (values, influence) for one in np.atleast_2d(array)[:_MOST_SERIES]
    ]
    for place, one in enumerate(series):
        scores, n = ranks(one == one[0] if isinstance(one[0], str) else one.astype(float)), len(one)
        gamma = autocovariances_of(scores, max(min(_LAGS, n // 5), 1))
        if gamma[0] <= 0:
            continue
        rho, lags = gamma[1:] / gamma[0], np.arange(1, len(gamma))
        sums = n * (n + 2) * np.cumsum(rho**2 / (n - lags))
        # The first lag alone sees short memory best, and all together see a season.
        chance = min(chdtrc(1, sums[0]), chdtrc(len(sums), sums[-1]))
        if chance * len(series) < _CHANCE and np.abs(rho).max() >= _NOTICEABLE:
            return [_caution(rho, of_values=place < min(len(np.atleast_2d(values)), _MOST_SERIES))]
    return []


def _caution(rho: Array, *, of_values: bool) -> Caution:
    lag = int(np.abs(rho).argmax())
    whose = "their" if of_values else "for this statistic, their"
    size = f"{rho[lag]:.2f}".replace("-", "−")
    text = (
        f"The values are treated as independent, and plainly are not: {whose} autocorrelation at lag "
        f"{lag + 1} is {size}. The interval may be far too narrow or too wide. Use the automatic method."
    )
    return Caution(text, "dependence_ignored")
