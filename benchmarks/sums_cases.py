"""Awkward data for the four questions. A case takes noise of about unit size, and says yes or no."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb
from tsboot_core.types import Array

Case = Callable[[Array, np.random.Generator], bool]
NOISES = {"White noise": tb.processes.WhiteNoise(), "AR(1), φ = 0.7": tb.processes.AR1(0.7)}


def _holds(found: Any, truth: float) -> bool:
    return bool(found.low <= truth <= found.high)


def _warns(result: Any, kind: str) -> bool:
    return any(warning.kind == kind for warning in result.warnings)


def _along(e: Array) -> Array:
    return np.linspace(0, 1, len(e))


def _date(e: Array) -> int:
    return 2 * len(e) // 3


def _step(e: Array) -> Array:
    return (np.arange(len(e)) >= _date(e)).astype(float)


def _driver(e: Array, rng: np.random.Generator, phi: float = 0.8) -> Array:
    x = tb.processes.AR1(phi).simulate(len(e), rng=rng)
    return x / x.std()


def _walk(e: Array, rng: np.random.Generator) -> Array:
    return rng.standard_normal(len(e)).cumsum()


def _holed(e: Array, rng: np.random.Generator) -> Array:
    return np.where(rng.random(len(e)) < 0.3, np.nan, e)


def _sparse_later(e: Array) -> Array:
    rows = np.arange(len(e))
    return np.where((rows < len(e) // 3) | (rows % 4 == 0), e, np.nan)


def _seasonal(e: Array) -> pd.Series:
    return pd.Series(
        e + 5 * np.sin(np.arange(len(e)) * np.pi / 6), pd.date_range("2000", periods=len(e), freq="MS")
    )


def _spread_follows(e: Array, x: Array) -> bool:
    return _holds(tb.regression(x + np.abs(x) * e, on=x)["x"], 1)


def _forecasts(e: Array, rng: np.random.Generator) -> Any:
    """The mean squared errors are 1 and 2, with the memory of whichever noise ``e`` is more like."""
    process = tb.processes.AR1(0.7 if tb.acf(e, 1)[1] > 0.35 else 0.0)
    one, other = process.simulate(len(e), rng=rng, size=2) / process.autocovariances(0)[0] ** 0.5
    shared = _walk(e, rng)
    return tb.compare_paired(shared + one, shared + 2**0.5 * other, actual=shared)


def _false_step(result: Any) -> bool:
    return not _holds(result, 0) and not result.warnings


AWKWARD: dict[str, Case] = {
    "Slope, 30% missing": lambda e, r: _holds(tb.slope(_holed(e, r)), 0),
    "Slope, a quarter as dense later": lambda e, r: _holds(tb.slope(_sparse_later(e)), 0),
    "Slope, a strong season": lambda e, r: _holds(tb.slope(_seasonal(e)), 0),
    "Slope, spread growing fivefold": lambda e, r: _holds(tb.slope(e * (1 + 4 * _along(e))), 0),
    "Slope, a random walk": lambda e, r: _holds(tb.slope(e.cumsum()), 0),
    "Slope, Theil–Sen": lambda e, r: _holds(tb.slope(e, robust=True), 0),
    "Slope, Theil–Sen, Cauchy noise added": lambda e, r: _holds(
        tb.slope(e + r.standard_cauchy(len(e)) / 3, robust=True), 0
    ),
    "Change, a strong season": lambda e, r: _holds(tb.change(_seasonal(e).to_numpy(), _date(e)), 0),
    "Change, spread tripled after": lambda e, r: _holds(tb.change(e * (1 + 2 * _step(e)), _date(e)), 0),
    "Change, 8 values after": lambda e, r: _holds(tb.change(e, len(e) - 8), 0),
    "Change, a steep trend": lambda e, r: _holds(tb.change(e + 12 * _along(e), _date(e)), 0),
    "Change, a random walk": lambda e, r: _holds(tb.change(e.cumsum(), _date(e)), 0),
    "Change, relative": lambda e, r: _holds(tb.change(10 + 3 * _step(e) + e, _date(e)).estimates[1], 0.3),
    "Regression, 30% missing": lambda e, r: _holds(tb.regression(_holed(e, r), _driver(e, r))["x"], 0),
    "Regression, spread as |x|": lambda e, r: _spread_follows(e, _driver(e, r)),
    "Regression, spread as |x|, white x": lambda e, r: _spread_follows(e, r.standard_normal(len(e))),
    "Regression, two random walks": lambda e, r: _holds(tb.regression(e.cumsum(), _walk(e, r))["x"], 0),
    "Paired, squared errors": lambda e, r: _holds(_forecasts(e, r), -1),
    "Paired, their ratio": lambda e, r: _holds(_forecasts(e, r).estimates[1], 0.5),
}

WARNINGS: dict[str, Case] = {
    "Bend: a straight line": lambda e, r: _warns(tb.slope(e + 5 * _along(e)), "bend"),
    "Bend: flat, then rising by 8": lambda e, r: _warns(
        tb.slope(e + 16 * np.maximum(_along(e) - 0.5, 0)), "bend"
    ),
    "Wander: a straight line": lambda e, r: _warns(tb.slope(e + 5 * _along(e)), "wander"),
    "Wander: a random walk": lambda e, r: _warns(tb.slope(e.cumsum()), "wander"),
    "Trend: a step of 3": lambda e, r: _warns(
        tb.change(e + 3 * _step(e), _date(e), baseline="average"), "trend"
    ),
    "A step with no warning: a rise of 1": lambda e, r: _false_step(tb.change(e + _along(e), _date(e))),
    "A step with no warning: a rise of 3": lambda e, r: _false_step(tb.change(e + 3 * _along(e), _date(e))),
    "A step with no warning: growing tenfold": lambda e, r: _false_step(
        tb.change(e + 3 * 10 ** _along(e), _date(e))
    ),
    "Shift: a straight line": lambda e, r: _warns(tb.slope(e + 5 * _along(e)), "shift"),
    "Shift: a step of 5": lambda e, r: _warns(tb.slope(e + 5 * _step(e)), "shift"),
    "Spurious: steady series": lambda e, r: _warns(tb.regression(e, _driver(e, r)), "wander"),
    "Spurious: two random walks": lambda e, r: _warns(tb.regression(e.cumsum(), _walk(e, r)), "wander"),
    "Shared trend: none": lambda e, r: _warns(tb.regression(e, _driver(e, r)), "trend"),
    "Shared trend: both rise by 6": lambda e, r: _warns(
        tb.regression(e + 6 * _along(e), _driver(e, r, 0.5) + 6 * _along(e)), "trend"
    ),
}
