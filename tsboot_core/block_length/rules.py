"""Selectors for overlapping blocks. Each turns an influence series into a length and its evidence."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tsboot_core.block_length.curves import block_variances, default_lengths
from tsboot_core.dependence.correlation import autocovariances_of, first_quiet_lag, flat_top, quiet_threshold
from tsboot_core.dependence.decay import Envelope, envelope_of
from tsboot_core.statistics.blocks import running_sums
from tsboot_core.types import Array


def envelope_length(z: Array, oscillating: bool | None = None) -> tuple[float, Envelope]:
    """Peifer and others (2005), equation (7) with v = 3/2."""
    fit = envelope_of(z, oscillating=oscillating)
    odds = fit.decay / (1 - fit.decay)
    return (6 * len(z) * ((odds + odds**2) / (1 + 2 * odds)) ** 2) ** (1 / 3), fit


@dataclass(frozen=True, eq=False)
class FlatTopEvidence:
    """The ACF stays within ±``threshold`` from ``quiet_lag`` on; ``weights`` fall to zero at ``cutoff``."""

    lags: Array
    acf: Array
    threshold: float
    quiet_lag: int | None
    cutoff: int
    weights: Array


def flat_top_length(z: Array) -> tuple[float, FlatTopEvidence]:
    """Politis and White (2004), as corrected by Patton, Politis and White (2009)."""
    n = len(z)
    last_lag = min(int(np.ceil(np.sqrt(n))) + max(5, int(np.log10(n))), n - 1)
    gamma = autocovariances_of(z, last_lag)
    lags, rho = np.arange(last_lag + 1), gamma / gamma[0]
    quiet_lag = first_quiet_lag(rho, n)
    cutoff = min(2 * quiet_lag, last_lag) if quiet_lag else last_lag
    weights = flat_top(lags, cutoff)
    moment, density = 2 * np.sum(weights * lags * rho), 2 * np.sum(weights * rho) - 1
    raw = float((1.5 * n * moment**2 / max(density**2, 1e-30)) ** (1 / 3))
    return raw, FlatTopEvidence(lags, rho, quiet_threshold(n), quiet_lag, cutoff, weights)


@dataclass(frozen=True, eq=False)
class EquationEvidence:
    """The length is where the jackknife ``variances`` meet those ``required`` by b³V² = ¾ n ``moment``²."""

    block_lengths: Array
    variances: Array
    required: Array
    moment: float


def equation_length(z: Array) -> tuple[float, EquationEvidence]:
    """Politis (1991, section 2), with R̃ from 40 lags under Bartlett's window."""
    n, last_lag = len(z), min(40, len(z) - 1)
    lags = np.arange(last_lag + 1)
    moment = float(2 * np.sum(lags * (1 - lags / last_lag) * autocovariances_of(z, last_lag)))
    lengths = default_lengths(n)
    variances = block_variances(z, "jackknife", lengths)
    required = abs(moment) * np.sqrt(0.75 * n / lengths.astype(float) ** 3)
    surplus = variances - required
    first = int(np.argmax(surplus >= 0)) if (surplus >= 0).any() else -1
    if first > 0:
        raw = np.interp(0, surplus[first - 1 : first + 1], lengths[first - 1 : first + 1])
    else:
        # The curves meet outside the lengths tried: carry the nearest variance on.
        raw = lengths[first] * (required[first] / max(variances[first], 1e-30 * variances[0])) ** (2 / 3)
    return float(raw), EquationEvidence(lengths, variances, required, moment)


@dataclass(frozen=True, eq=False)
class SubsampleEvidence:
    """The mean squared ``errors`` of the variance in subsamples, and the full-length choice of each round."""

    subsample_size: int
    block_lengths: Array
    errors: Array
    iterations: Array


def subsample_length(z: Array) -> tuple[float, SubsampleEvidence]:
    """Hall, Horowitz and Jing (1995): the best length in subsamples of 4√n values, scaled up to n."""
    n = len(z)
    size = max(2, min(round(4 * np.sqrt(n)), n // 3))
    lengths = np.unique(np.geomspace(1, size // 2, 60).round().astype(int))
    running = running_sums(z)
    means, spreads = np.array([_subsample_variances(running, size, b) for b in lengths]).T
    choices = [n ** (1 / 3)]
    for _ in range(10):
        pilot = np.array([np.clip(round(choices[-1]), 1, n // 2)])
        errors = spreads + (means - block_variances(z, "moving", pilot)[0]) ** 2
        best = lengths[np.argmin(errors)]
        # Independent values need no blocks in a longer series either.
        choices.append(float(best * (n / size) ** (1 / 3)) if best > 1 else 1.0)
        if choices[-1] in choices[:-1]:
            break
    return choices[-1], SubsampleEvidence(size, lengths, errors, np.array(choices))


def _subsample_variances(running: Array, size: int, length: int) -> tuple[float, float]:
    """Mean and variance, over all subsamples, of the moving-block variance."""
    sums, count = running[length:] - running[:-length], size - length + 1
    first, second = ((r[count:] - r[:-count]) / count for r in (running_sums(sums), running_sums(sums**2)))
    variances = (second - first**2) / length
    return variances.mean(), variances.var()
