"""Mixtures of control series that may follow the series, chosen on their changes before the date.

Changes are used because levels that wander all seem related. The likelihood then decides among the mixtures.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from tsboot_core import tuning
from tsboot_core.types import Array

_LAGS = (1, 3)
_FEW = 8
_MOST_IN_A_RIDGE = 40
_VALUES_A_TERM = 8


class Mixtures(NamedTuple):
    """A row of ``weights`` for each, its log prior odds, and how far from 1 its coefficient may be.

    The first uses no control, and the last all that help.
    """

    weights: Array
    log_odds: Array
    spreads: Array


def mixtures(series: Array, controls: Array) -> Mixtures:
    """``controls`` has a column for each. All are without their seasons."""
    count = controls.shape[1]
    if not count:
        return Mixtures(np.zeros((1, 0)), np.zeros(1), np.ones(1))
    y, x = changes(series), changes(controls)
    alike = _by_likeness(y, x)
    near = tuning.SPREAD_OF_A_CONTROLS_COEFFICIENT
    found = [
        (np.zeros(count), 0.0, near),
        (alike, 0.0, near),
        (alike, -1.0, 1.0),
        (*_stepwise(y, x), 0.5),
        (*_ridge(y, x, alike), near),
    ]
    return Mixtures(*map(np.array, zip(*found, strict=True)))


def peers(controls: Array) -> Array:
    """For each control, a row of weights for the others that move most as it does."""
    x, count = changes(controls), controls.shape[1]
    return np.array([np.insert(_by_likeness(x[:, j], np.delete(x, j, axis=1)), j, 0) for j in range(count)])


def changes(values: Array) -> Array:
    parts = [(values[lag:] - values[:-lag]) / math.sqrt(lag) for lag in _LAGS]
    return np.concatenate([part - part.mean(axis=0) for part in parts])


def _by_likeness(y: Array, x: Array) -> Array:
    """Weights that add to 1, and fall with the square of the variance that each control leaves."""
    left = np.maximum((x - y[:, None]).var(axis=0), 1e-12 * y.var() + 1e-140)
    weights = (left.min() / left) ** 2 * _is_related(y, x)
    return weights / weights.sum()


def _is_related(y: Array, x: Array) -> Array:
    """A crowd of useless controls would dilute the few that plainly follow the series, if there are any."""
    values, count = len(y) / len(_LAGS), x.shape[1]
    correlations = (y @ x) / np.maximum(np.linalg.norm(y) * np.linalg.norm(x, axis=0), 1e-280)
    deviates = np.arctanh(np.clip(correlations, -0.999, 0.999)) * math.sqrt(values)
    if count <= _FEW or deviates.max() < math.sqrt(2 * math.log(count)) + 1:
        return np.ones(count, bool)
    return deviates > math.sqrt(2 * math.log(count / _FEW))


def _ridge(y: Array, x: Array, towards: Array) -> tuple[Array, float]:
    """Non-negative, and shrunk towards those weights. Each degree of freedom costs as in Akaike's rule."""
    from scipy.optimize import nnls

    free, weights = np.argsort(-towards)[: min(_MOST_IN_A_RIDGE, np.count_nonzero(towards))], towards.copy()
    rest = y - x @ towards
    penalty = tuning.RIDGE_FOR_CONTROLS * rest.var() * len(free) * len(_LAGS) + 1e-12 * y.var() + 1e-280
    stacked = np.vstack([x[:, free], math.sqrt(penalty) * np.eye(len(free))])
    wanted = stacked @ towards[free] + np.append(rest, np.zeros(len(free)))
    weights[free] = nnls(stacked / np.abs(stacked).max(), wanted / np.abs(stacked).max())[0]
    sizes = np.linalg.svd(x[:, free], compute_uv=False) ** 2
    return weights, -float((sizes / (sizes + penalty)).sum())


def _stepwise(y: Array, x: Array) -> tuple[Array, float]:
    """A few controls of any sign and size. Each must beat the best of as many useless ones."""
    values, count = len(y) / len(_LAGS), x.shape[1]
    price = math.log(count) + math.log(values) / 2
    chosen, rest, others = list[int](), y.copy(), x.copy()
    while len(chosen) < min(count, values // _VALUES_A_TERM) and rest @ rest > 1e-20 * (y @ y):
        sizes = (others**2).sum(axis=0)
        gains = (rest @ others) ** 2 / np.where(sizes > 1e-9 * (x**2).sum(axis=0), sizes, np.inf)
        best = int(gains.argmax())
        if gains[best] <= (rest @ rest) * -math.expm1(-2 * price / values):
            break
        chosen.append(best)
        along = others[:, best] / math.sqrt(sizes[best])
        rest, others = rest - along * (along @ rest), others - np.outer(along, along @ others)
    weights = np.zeros(count)
    if not chosen:
        return weights, -math.inf
    weights[chosen] = np.linalg.lstsq(x[:, chosen], y)[0]
    return weights, -price * len(chosen)
