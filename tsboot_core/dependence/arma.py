"""ARMA fits, by statsmodels."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from itertools import product

import numpy as np

from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.series.prepare import Difference
from tsboot_core.types import Array

_OPEN_ORDERS = (0, 1, 2)
_LONGEST_FOR_LIKELIHOOD = 3000  # past this, the Hannan–Rissanen estimates are as good and far quicker
_LONGEST_FITTED = 100_000
_LARGEST_ROOT = 0.9995


@dataclass(frozen=True, eq=False)
class ARMAFit:
    """Autoregressive ``coefficients`` and ``moving_average`` weights from lag 1 on; centred residuals.

    ``converged`` is False if the search for the likeliest weights gave up before it had found them.
    """

    mean: float
    coefficients: Array
    moving_average: Array
    residuals: Array
    converged: bool = True


def fit_arma(values: Array, p: int | None, q: int | None) -> ARMAFit:
    # Importing statsmodels switches its warnings on, so that must come before they are switched off.
    import statsmodels.tsa.arima.model  # noqa: F401

    z, converged = centred(values), True
    standard = z[:_LONGEST_FITTED] / z.std()
    orders = list(product(_OPEN_ORDERS if p is None else [p], _OPEN_ORDERS if q is None else [q]))
    orders = [order for order in orders if 4 * sum(order) < len(z)]
    if not orders:
        raise InputError(
            f"{len(z):,} values are too few for an ARMA model of this order. Choose a lower one."
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        quick = [fit for order in orders if (fit := _hannan_rissanen(standard, *order))]
        best = min(quick, key=lambda fit: _aic(standard, *fit), default=None)
        if best is None or (len(z) <= _LONGEST_FOR_LIKELIHOOD and len(best[0]) + len(best[1]) > 0):
            order = (len(best[0]), len(best[1])) if best else orders[0]
            if likeliest := _maximum_likelihood(standard[:_LONGEST_FOR_LIKELIHOOD], *order):
                best, converged = likeliest
    # A trend makes every fit with an autoregressive part fail; white noise is no answer then.
    if best is None or _largest_root(-best[0]) > _LARGEST_ROOT or _misses_a_trend(standard, best, p):
        raise InputError(
            "No stationary ARMA model could be fitted. Remove the trend or take differences, "
            "try other orders, or use the AR sieve.",
            remedy=Difference(),
        )
    residuals = _residuals(z, *best)[len(best[0]) :]
    return ARMAFit(float(values.mean()), *best, centred(residuals), converged)


def _hannan_rissanen(z: Array, p: int, q: int) -> tuple[Array, Array] | None:
    from statsmodels.tsa.arima.estimators.hannan_rissanen import hannan_rissanen

    if p + q == 0:
        return np.zeros(0), np.zeros(0)
    try:
        fit, _ = hannan_rissanen(z, p, q, demean=False, unbiased=False)
    except (ValueError, IndexError, np.linalg.LinAlgError):
        return None
    return _if_stable(fit.ar_params, fit.ma_params)


def _maximum_likelihood(z: Array, p: int, q: int) -> tuple[tuple[Array, Array], bool] | None:
    from statsmodels.tsa.arima.model import ARIMA

    try:
        fit = ARIMA(z, order=(p, 0, q), trend="n", concentrate_scale=True).fit(cov_type="none")
    except (ValueError, IndexError, np.linalg.LinAlgError):
        return None
    weights = _if_stable(fit.params[:p], fit.params[p : p + q])
    return None if weights is None else (weights, bool(fit.mle_retvals["converged"]))


def _if_stable(ar: Array, ma: Array) -> tuple[Array, Array] | None:
    usable = np.isfinite(np.r_[ar, ma]).all() and max(_largest_root(-ar), _largest_root(ma)) < 1
    return (np.array(ar), np.array(ma)) if usable else None


def _largest_root(tail: Array) -> float:
    return float(np.abs(np.roots(np.r_[1, tail])).max(initial=0))


def _misses_a_trend(z: Array, fit: tuple[Array, Array], p: int | None) -> bool:
    return p is None and len(fit[0]) == 0 and _hannan_rissanen(z, 1, 0) is None


def _residuals(z: Array, ar: Array, ma: Array) -> Array:
    from scipy.signal import lfilter

    return lfilter(np.r_[1, -ar], np.r_[1, ma], z)


def _aic(z: Array, ar: Array, ma: Array) -> float:
    residuals = _residuals(z, ar, ma)[max(_OPEN_ORDERS) :]
    return float(len(residuals) * np.log(np.mean(residuals**2) + 1e-300) + 2 * (len(ar) + len(ma)))
