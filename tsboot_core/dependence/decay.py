"""How fast the memory fades: oscillation, the Hilbert envelope and its decay (Peifer and others 2005)."""

from __future__ import annotations

import sys
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsboot_core.dependence.autocorrelation_time import FEWEST_TO_SHOW_MEMORY
from tsboot_core.dependence.autoregression import yule_walker
from tsboot_core.dependence.correlation import autocovariances_of, noise_limit, quiet_threshold
from tsboot_core.dependence.flaws import dominant_places
from tsboot_core.series.checks import numeric_values, whole_number
from tsboot_core.types import Array

_PAPER_LAGS = 100
_PEAK_OVER_VALLEY = 2.0
_PEAK_OVER_AVERAGE = 1.5
_FADED = 0.1
_LEAST_PENALTY = 4.5  # BIC's is so small on a short series that one white noise in seven would pass
_HIDDEN = 0.4  # "no relation" is said only if a lag-1 autocorrelation of this size would have shown
_LONGEST_FITTED = 5000


@dataclass(frozen=True, eq=False)
class Envelope:
    """The curve ``decay ** lag`` fitted to a series' autocorrelations.

    Attributes
    ----------
    lags, acf
        The lags from 0, and their autocorrelations.
    envelope
        What the curve was fitted to: the autocorrelations themselves, unless ``oscillating``.
    decay
        The share that is kept from one lag to the next.
    oscillating, period
        Whether a cycle was allowed for, and the length of the one that was found.
    {n}
    dominated
        Whether a few wild values carry so much of the variance that they hide the memory.
    """

    lags: Array
    acf: Array
    envelope: Array
    decay: float
    oscillating: bool
    period: float | None
    n: int
    dominated: bool = False

    def __repr__(self) -> str:
        cycle = f", period {self.period:.3g}" if self.oscillating and self.period else ""
        return (
            f"Envelope(lags 0 to {self.lags[-1]}: decay {self.decay:.3g}{cycle}, relation {self.relation!r})"
        )

    @property
    def strongest_lag(self) -> int:
        """The lag, from 1, of the largest autocorrelation of either sign."""
        return 1 + int(np.argmax(np.abs(self.acf[1:])))

    @property
    def relation(self) -> str:
        """What can be said of how long values stay related.

        "fading" within about ``memory`` lags; "lasting" for over half the series; "brief" if only the
        ``strongest_lag`` stands out; "none"; "hidden" by a few wild values; or "unknown" if there are too few
        values to tell.
        """
        if self.dominated:
            return "hidden"
        if self.n < FEWEST_TO_SHOW_MEMORY:
            return "unknown"
        if self.memory > self.n / 2:
            return "lasting"
        stands_out = abs(self.acf[self.strongest_lag]) > max(0.1, 1.15 * quiet_threshold(self.n))
        if self.memory >= 1.5 or (self.memory >= 1 and stands_out):
            return "fading"
        if stands_out:
            return "brief"
        return "none" if abs(self.acf[1]) + noise_limit(self.n) < _HIDDEN else "unknown"

    @property
    def fitted(self) -> Array:
        """The fitted curve at each lag."""
        return self.decay**self.lags

    @property
    def relaxation_time(self) -> float:
        """The lags over which the fitted curve falls by a factor of e."""
        return float(-1 / np.log(self.decay)) if self.decay > 0 else 0.0

    @property
    def memory(self) -> float:
        """The lag at which the fitted curve reaches 0.1."""
        return float(-np.log(_FADED) * self.relaxation_time)


def envelope(x: Any, max_lag: int | None = None, *, oscillating: bool | None = None) -> Envelope:
    """How fast the autocorrelations fade (Peifer and others 2005).

    An exponential decay is fitted to their Hilbert envelope. That overstates the memory of a series that does
    not oscillate, so without a cycle it is fitted to the autocorrelations themselves.

    Parameters
    ----------
    {x}
    max_lag
        The last lag that is fitted: 100 by default.
    oscillating
        Overrules the test for a cycle.

    Returns
    -------
    Envelope
        ``memory`` is how long values stay related, and ``relation`` whether that can be told.
    """
    values = numeric_values(x)
    if max_lag is not None:
        max_lag = whole_number(max_lag, "The largest lag", 2, len(values) - 1)
    return envelope_of(values, max_lag, oscillating)


def full_envelope(x: Any, least_lag: int = 0, *, oscillating: bool | None = None) -> Envelope:
    """As ``envelope`` of ``x`` with ``oscillating``, but on more than the paper's hundred lags if the memory
    outlasts them, and at least up to ``least_lag``."""
    values = numeric_values(x)
    fit = envelope_of(values, None, oscillating)
    needed = round(3 * fit.memory) if fit.memory > fit.lags[-1] else 0
    wanted = min(max(needed, least_lag), len(values) // 2, _LONGEST_FITTED)
    return envelope_of(values, wanted, oscillating) if wanted > fit.lags[-1] else fit


def envelope_of(values: Array, max_lag: int | None = None, oscillating: bool | None = None) -> Envelope:
    gamma = autocovariances_of(values, max_lag or min(_PAPER_LAGS, len(values) - 1))
    period = _period(values)
    fit = envelope_from(
        gamma / gamma[0],
        period is not None if oscillating is None else bool(oscillating),
        period,
        len(values),
    )
    return replace(fit, dominated=bool(dominant_places(values - values.mean())))


def envelope_from(
    rho: Array, oscillating: bool, period: float | None = None, n: int = sys.maxsize
) -> Envelope:
    """From the autocorrelations at lags 0, 1, 2 … of ``n`` values, or from true ones."""
    from scipy.signal import hilbert

    outline = np.abs(hilbert(rho)) if oscillating else rho
    return Envelope(np.arange(len(rho)), rho, outline, _fit_decay(outline), oscillating, period, n)


def oscillation_period(x: Any) -> float | None:
    """Look for a cycle, as a clear peak in the spectrum of a fitted autoregression.

    Parameters
    ----------
    {x}

    Returns
    -------
    float or None
        The length of the strongest cycle in observations, or None if the series does not oscillate.
    """
    return _period(numeric_values(x))


def _period(values: Array) -> float | None:
    # A spectral peak also finds an ACF that oscillates above zero, as a variance's influence series does.
    fit = yule_walker(values, penalty=max(np.log(len(values)), _LEAST_PENALTY))
    frequencies = np.linspace(0, 0.5, 4001)
    density = fit.spectrum(frequencies)
    is_peak = (np.diff(density, prepend=np.inf) > 0) & (np.diff(density, append=0) <= 0)
    is_peak &= density > _PEAK_OVER_VALLEY * np.minimum.accumulate(density)
    is_peak &= density > _PEAK_OVER_AVERAGE * density.mean()
    if not is_peak.any():
        return None
    # The sparing fit is safe for finding a peak; AIC's richer one places it better.
    nearby = frequencies[np.abs(frequencies / frequencies[np.argmax(density * is_peak)] - 1) < 0.2]
    return float(1 / nearby[np.argmax(yule_walker(values).spectrum(nearby))])


def _fit_decay(outline: Array) -> float:
    from scipy.optimize import minimize_scalar

    lags = np.arange(len(outline))

    def error(decay: float) -> float:
        return float(((outline - decay**lags) ** 2).sum())

    # A noisy tail makes local minima, so a coarse search picks the valley first.
    grid = 1 - np.geomspace(1, 1e-6, 80)
    best = int(np.argmin([error(decay) for decay in grid]))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    return float(minimize_scalar(error, bounds=bounds, method="bounded", options={"xatol": 1e-9}).x)
