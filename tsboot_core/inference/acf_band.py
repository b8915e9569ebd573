"""Bands for the autocorrelation function on Fisher's z scale (Politis 1991, section 3)."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tsboot_core.batches import seed_sequence
from tsboot_core.cautions import Caution
from tsboot_core.data.checks import checked_level, checked_resamples, one_of, usable_series, whole_number
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import series_warnings, tail_warnings
from tsboot_core.inference.default import Automatic, scheme_or_default
from tsboot_core.inference.default.band import Found, default_band, margins
from tsboot_core.schemes import Scheme
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.statistics import Sample
from tsboot_core.statistics.scales import FISHER
from tsboot_core.statistics.serial import Autocorrelations
from tsboot_core.types import Array, Progress, Seed

BAND_KINDS = ("equal_tailed", "symmetric", "pointwise")
MAX_BAND_LAG = 200
_MOST_CELLS = 8_000_000


@dataclass(frozen=True, eq=False)
class ACFBand:
    """A band for lags 1 to ``max_lag``. ``max_modulus`` holds each resample's largest √n |z* − z|."""

    lags: Array
    estimate: Array
    low: Array
    high: Array
    kind: str
    confidence_level: float
    scheme: Scheme
    n: int
    warnings: tuple[Caution, ...]
    max_modulus: Array = field(repr=False)


def acf_band(
    x: Any,
    max_lag: int = 10,
    *,
    scheme: Scheme | None = None,
    kind: str = "equal_tailed",
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> ACFBand:
    """A band that holds the true autocorrelations at all lags together, or at each one if "pointwise".

    With a ``scheme`` it is the paper's band. Without one, each lag is studentised and corrected for bias as
    in the default interval, which holds the level on shorter series.
    """
    level, n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
    one_of(kind, "kind of band", BAND_KINDS)
    series = usable_series(x)
    max_lag = whole_number(max_lag, "The largest lag", 1, min(len(series) // 2, MAX_BAND_LAG))
    sample = _statistic(max_lag, len(series)).on(series)
    seed, estimate = seed_sequence(rng), sample.statistic.estimates(sample.values)
    scheme = scheme_or_default(scheme)
    if isinstance(scheme, Automatic):
        found = default_band(scheme, sample, estimate, kind, level, n_resamples, seed, progress)
    else:
        found = _plain_band(scheme, sample, estimate, kind, level, n_resamples, seed, progress)
    return ACFBand(
        lags=np.arange(1, max_lag + 1),
        estimate=estimate,
        low=found.low,
        high=found.high,
        kind=kind,
        confidence_level=level,
        scheme=found.scheme,
        n=sample.n,
        warnings=(*series_warnings(sample), *found.warnings, *tail_warnings(n_resamples, level)),
        max_modulus=np.sqrt(sample.n) * np.abs(found.errors).max(axis=0),
    )


def _plain_band(
    scheme: Scheme,
    sample: Sample,
    estimate: Array,
    kind: str,
    level: float,
    n_resamples: int,
    seed: np.random.SeedSequence,
    progress: Progress | None,
) -> Found:
    resampler = _fit(scheme, sample)
    errors = resampler.draw(seed, n_resamples, progress=progress).deviations(FISHER)
    defined, warnings = np.isfinite(errors).all(axis=0), list(resampler.warnings)
    if defined.mean() < 0.5:
        raise InputError("Most resamples are constant and have no autocorrelations. Use a longer series.")
    if not defined.all():
        warnings.append(
            Caution(
                f"The autocorrelations are undefined for {np.sum(~defined):,} resamples, left out here.",
                "undefined_resamples",
            )
        )
    errors, z = errors[:, defined], FISHER.forward(estimate)
    below, above = margins(errors, kind, level)
    return Found(np.tanh(z - above), np.tanh(z - below), errors, resampler.scheme, warnings)


def _statistic(max_lag: int, n: int) -> Autocorrelations:
    """On a very long series each row averages several neighbouring products, to bound the memory."""
    step = -(-n * (max_lag + 2) // _MOST_CELLS)
    return Autocorrelations(max_lag, window=max_lag + step, step=step)


def _fit(scheme: Scheme, sample: Sample) -> Resampler:
    if not isinstance(scheme, LengthScheme):
        return scheme.fit(sample)
    step = getattr(sample.statistic, "step", 1)
    if scheme.has_length:
        in_rows = max(1, round(scheme.length / step)) if step > 1 else scheme.length
    else:
        chosen = [scheme.select(z) for z in sample.rows.influence]
        in_rows = round(np.mean([selection.length**3 for selection in chosen]) ** (1 / 3))
    resampler = replace(scheme, block_length=in_rows).fit(sample)
    resampler.scheme = replace(scheme, block_length=in_rows * step)
    return resampler
