"""Checks that a model's residuals are as independent as resampling them one by one assumes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from tsboot_core.dependence.correlation import centred, ranks
from tsboot_core.types import Array

_LAGS = 5
_LEVEL = 0.01


@dataclass(frozen=True)
class ResidualCheck:
    name: str
    p_value: float
    passed: bool
    finding: str


def check_residuals(residuals: Array, n_fitted: int = 0, *, linear: bool = True) -> tuple[ResidualCheck, ...]:
    """Portmanteau tests at the 1% level. The last two use ranks, so that heavy tails alone fail neither."""
    lags = max(1, min(_LAGS, len(residuals) // 5))
    signs, sizes = ranks(residuals), ranks(np.abs(residuals))
    # Skewed residuals tie their size to their sign; only what is left of the size tells something new.
    bends = centred(sizes) - centred(signs) * _correlations(sizes, signs, 0)[0]
    crossed = _portmanteau(signs, bends, lags) + _portmanteau(bends, signs, lags)
    last_lag = min(n_fitted + 2 * lags, len(residuals) - 1)
    so = "so the series does not look linear" if linear else "which the model does not explain"
    return (
        _check(
            "No correlation left",
            chdtrc(max(last_lag - n_fitted, 1), _portmanteau(residuals, residuals, last_lag)),
            "The model leaves no correlation in its residuals.",
            "The residuals are still correlated, so the model misses part of the dependence.",
        ),
        _check(
            "Steady spread",
            chdtrc(lags, _portmanteau(sizes, sizes, lags)),
            "Large residuals do not come in clusters.",
            f"Large residuals come in clusters, {so}.",
        ),
        _check(
            "Rises and falls alike",
            chdtrc(2 * lags, crossed),
            "The size of one residual says nothing about the direction of another.",
            f"One residual's size is tied to another's direction, {so}.",
        ),
    )


def _check(name: str, p_value: float, if_passed: str, if_failed: str) -> ResidualCheck:
    passed = bool(p_value >= _LEVEL)
    return ResidualCheck(name, float(p_value), passed, if_passed if passed else if_failed)


def _correlations(later: Array, earlier: Array, max_lag: int) -> Array:
    a, b, n = centred(later), centred(earlier), len(later)
    sums = np.array([np.einsum("i,i", a[lag:], b[: n - lag]) for lag in range(max_lag + 1)])
    return sums / (np.sqrt(np.einsum("i,i", a, a)) * np.sqrt(np.einsum("i,i", b, b)) or 1)


def _portmanteau(later: Array, earlier: Array, lags: int) -> float:
    """Ljung and Box's (1978) sum of squared correlations."""
    n = len(later)
    return float(
        n * (n + 2) * np.sum(_correlations(later, earlier, lags)[1:] ** 2 / (n - np.arange(1, lags + 1)))
    )
