"""How long a cycle is remembered, and how well one series can tell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.dependence.correlation import autocovariances_of
from tsboot_core.dependence.decay import Envelope, envelope, envelope_from, oscillation_period
from tsboot_core.dependence.stationarity import stationarity_warning
from tsboot_core.errors import InputError
from tsboot_core.processes import DampedAR2
from tsboot_core.series.checks import numeric_values
from tsboot_core.series.series import Series
from tsboot_core.studies.fitted import fit_process
from tsboot_core.types import Array

_REPEATS = 100


@dataclass(frozen=True, eq=False)
class Fading:
    """``crossing`` is where the ACF first reaches zero, between two lags; None if it never does.

    A simulated series has its ``true_decay``. A real one has ``limits`` for its memory, of about 95%; the
    upper is infinite if no steady model fits the series.
    """

    fit: Envelope
    crossing: float | None
    true_decay: Array | None = None
    limits: tuple[float, float] | None = None


def fading(x: Any, *, rng: int) -> Fading:
    values = numeric_values(x)
    # The usual 100 lags, unless they hold too few cycles.
    max_lag = max(100, min(round(4 * (oscillation_period(values) or 0)), 2000))
    fit = envelope(values, min(max_lag, len(values) - 1))
    return Fading(fit, _first_crossing(fit.acf), limits=_memory_limits(values, fit, rng))


def _memory_limits(values: Array, fit: Envelope, rng: int, repeats: int = _REPEATS) -> tuple[float, float]:
    """Twice the root mean square error, on the log scale, among series from a fitted autoregression."""
    try:
        process = fit_process(values)
    except InputError:
        return 0.0, np.inf
    last = int(fit.lags[-1])
    drawn = autocovariances_of(process.simulate(len(values), rng=rng, size=repeats), last)
    gammas = [process.autocovariances(last), *drawn[drawn[:, 0] > 0]]
    # One is added, since a memory of nothing has no logarithm.
    truth, *found = (np.log1p(envelope_from(g / g[0], fit.oscillating).memory) for g in gammas)
    half_width = 2 * np.sqrt(np.mean((np.array(found) - truth) ** 2))
    low, high = np.expm1(np.log1p(fit.memory) + np.array([-half_width, half_width]))
    return max(float(low), 0.0), float(high)


def unsteadiness(series: Series) -> str:
    """What the series does that a model fitted to it cannot, such as "it has a trend"; else nothing."""
    found = stationarity_warning(series.values, series)
    return found.figures.get("cause", "") if found and found.severity == "warning" else ""


def simulated_fading(process: DampedAR2, n: int, *, rng: int) -> Fading:
    fit = envelope(process.simulate(n, rng=rng), oscillating=True)
    return Fading(fit, _first_crossing(fit.acf), np.exp(-fit.lags / process.tau))


def _first_crossing(rho: Array) -> float | None:
    lag = int(np.argmax(rho <= 0))
    return float(lag - rho[lag] / (rho[lag] - rho[lag - 1])) if lag else None
