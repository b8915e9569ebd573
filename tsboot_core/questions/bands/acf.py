"""Bands for the autocorrelation function on Fisher's z scale (Politis 1991, section 3)."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.correlation import noise_limit
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import model_warnings, series_warnings, tail_warnings
from tsboot_core.inference.default import Automatic, scheme_or_default
from tsboot_core.inference.default.band import Found, default_band, margins
from tsboot_core.inference.request import Request
from tsboot_core.results import Estimate, Result, along
from tsboot_core.schemes import Scheme
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.series.checks import one_of, usable_series, whole_number
from tsboot_core.statistics import Sample
from tsboot_core.statistics.scales import FISHER
from tsboot_core.statistics.serial import Autocorrelations
from tsboot_core.types import Array, Progress, Seed

BAND_KINDS = ("equal_tailed", "symmetric", "pointwise")
MAX_BAND_LAG = 200
_MOST_CELLS = 8_000_000


@dataclass(frozen=True, eq=False)
class ACFBand(Result):
    """A band for the autocorrelations.

    Attributes
    ----------
    lags, estimate, low, high
        The lags from 1, their autocorrelations, and the band.
    kind, confidence_level
        Whether the band holds at all lags together, and how often.
    scheme
        What ran. With the same seed it repeats the result.
    {n}
    max_modulus
        Each resample's largest √n |z* − z| over the lags, where z is Fisher's.
    replicates
        Each resample's autocorrelations, one row a resample, centred on the estimate.
    {explanation, warnings}
    """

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
    explanation: str = ""
    replicates: Array = field(default_factory=lambda: np.empty((0, 0)), repr=False)

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """The autocorrelation at each lag."""
        return along("lag {}", self.lags, self.estimate, self.low, self.high)

    @property
    def excludes_zero(self) -> Array:
        """For each lag, whether its autocorrelation is clearly not zero."""
        return (self.low > 0) | (self.high < 0)

    @property
    def looks_related(self) -> bool:
        """Whether some estimate is larger than independent values would give, whatever the band says."""
        return bool(np.abs(self.estimate).max() > noise_limit(self.n, len(self.lags)))

    @property
    def critical_modulus(self) -> float:
        """What ``max_modulus`` stays below, with the band's confidence."""
        return float(np.quantile(self.max_modulus, self.confidence_level))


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
    """A band that holds the true autocorrelations at all lags together.

    Parameters
    ----------
    {x}
    max_lag
        The last lag: at most 200, and half the series.
    scheme
        With a scheme of your own it is the paper's band. By default each lag is studentised and corrected
        for bias as in the default interval, which holds the level on shorter series.
    kind
        "equal_tailed", "symmetric", or "pointwise" for a band that holds at each lag taken alone.
    {confidence_level, n_resamples, rng, progress}

    Returns
    -------
    ACFBand
        ``estimate``, ``low`` and ``high`` at each of the ``lags``.

    Notes
    -----
    With z = artanh ρ̂, the paper's symmetric band is tanh(z(k) ± c), where c is the resamples' quantile of
    max |z*(k) − z(k)|. The equal-tailed band sets its two sides from the largest and the smallest error.

    References
    ----------
    Politis (1991), section 3.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> lynx = tb.read_series(tb.sample_bytes("lynx"))
    >>> band = tb.acf_band(lynx, 5, rng=0)
    >>> band.estimate.round(2).tolist(), bool(band.excludes_zero[0])
    ([0.71, 0.21, -0.19, -0.43, -0.5], True)
    """
    request = Request.checked(confidence_level, "two-sided", n_resamples, rng, progress)
    one_of(kind, "kind of band", BAND_KINDS)
    series = usable_series(x)
    max_lag = whole_number(max_lag, "The largest lag", 1, min(len(series) // 2, MAX_BAND_LAG))
    sample = _statistic(max_lag, len(series)).on(series)
    estimate = sample.statistic.estimates(sample.values)
    scheme = scheme_or_default(scheme)
    if isinstance(scheme, Automatic):
        found = default_band(scheme, sample, estimate, kind, request)
        how = "from each lag's studentised error, in"
    else:
        found = _plain_band(scheme, sample, estimate, kind, request)
        how = "on Fisher's z, with"
    return ACFBand(
        lags=np.arange(1, max_lag + 1),
        estimate=estimate,
        low=found.low,
        high=found.high,
        kind=kind,
        confidence_level=request.level,
        scheme=found.scheme,
        n=sample.n,
        warnings=(
            *series_warnings(sample, lagged=True),
            *found.warnings,
            *tail_warnings(request.n_resamples, request.level),
        ),
        max_modulus=np.sqrt(sample.n) * np.abs(found.errors).max(axis=0),
        explanation=f"The {kind.replace('_', '-')} band was built {how} {found.scheme.describe()}.",
        replicates=FISHER.back(FISHER.forward(estimate) + found.errors.T),
    )


def _plain_band(scheme: Scheme, sample: Sample, estimate: Array, kind: str, request: Request) -> Found:
    resampler = _fit(scheme, sample)
    errors = resampler.draw(request.seed, request.n_resamples, progress=request.progress).deviations(FISHER)
    defined, warnings = np.isfinite(errors).all(axis=0), [*resampler.warnings, *model_warnings(resampler)]
    if defined.mean() < 0.5:
        raise InputError("Most resamples are constant and have no autocorrelations. Use a longer series.")
    if not defined.all():
        text = f"The autocorrelations are undefined for {np.sum(~defined):,} resamples, left out here."
        warnings.append(Caution(text, "undefined_resamples"))
    errors, z = errors[:, defined], FISHER.forward(estimate)
    below, above = margins(errors, kind, request.level)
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
    elif scheme.block_length == "buhlmann_kunsch":
        in_rows = scheme.select(sample.rows.influence).length
    else:
        # As that paper's rule for several statistics, but one lag's wild choice is capped before it counts.
        chosen = [scheme.select(z) for z in sample.rows.influence]
        in_rows = round(np.mean([selection.length**3 for selection in chosen]) ** (1 / 3))
    resampler = replace(scheme, block_length=in_rows).fit(sample)
    resampler.scheme = replace(scheme, block_length=in_rows * step)
    return resampler
