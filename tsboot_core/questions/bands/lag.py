"""The kernel estimate of E[Xₜ | Xₜ₋ₖ = x], with bands (Bühlmann 2002, section 6)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.batches import Batch, run_batches
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.bounded import kept_within
from tsboot_core.inference.cautions import series_warnings, tail_warnings
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.request import Request
from tsboot_core.questions.bands.lag_pairs import LagPairs, checked_bandwidth
from tsboot_core.questions.bands.row_blocks import RowBlocks, block_scheme
from tsboot_core.questions.short_memory import short_memory_scheme
from tsboot_core.results import Estimate, Result, along
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import (
    numeric_values,
    one_of,
    usable_series,
    whole_number,
)
from tsboot_core.series.possible import possible_range
from tsboot_core.statistics import Mean, Sample
from tsboot_core.types import Array, Progress, Seed

METHODS = ("blocks", "local")
_PAIRS_NOT_INDEPENDENT = Caution(
    "The local bootstrap treats the pairs as independent. When the memory reaches beyond one pair, as it "
    "mostly does past lag 1, its band is too narrow.",
    "as_published",
)
FEWEST_VALUES = 40
_DRAWS_IN_A_BIN = 8
_MOST_EXACT_DRAWS = 4096

# For a batch: the error of each resample's curve, and its standard error, both of shape (point, resample).
Draw = Callable[[Batch], tuple[Array, Array]]


@dataclass(frozen=True, eq=False)
class LagBand(Result):
    """Bands for the mean of a value given an earlier one, as this bandwidth smooths it.

    Attributes
    ----------
    lag, points, estimate
        How far back the earlier value lies, its values, and the mean that follows each.
    low, high, confidence_level
        The band that holds at all points together, and how often.
    pointwise_low, pointwise_high
        The band that holds at each point taken alone.
    standard_error
        The spread of the resampled curves.
    mean_earlier
        The same smooth of the earlier values. Against it a straight relation stays straight.
    method, bandwidth, pilot_bandwidth, scheme
        What ran. The local bootstrap has no scheme, and blocks have no pilot bandwidth.
    shape
        The simplest curve that fits inside the band: "level", "rising", "falling" or "curved". It is
        "unclear" if a level line fits only because the band is so wide.
    {explanation, warnings}
    """

    lag: int
    points: Array
    estimate: Array
    low: Array
    high: Array
    pointwise_low: Array
    pointwise_high: Array
    standard_error: Array = field(repr=False)
    mean_earlier: Array = field(repr=False)
    confidence_level: float
    method: str
    bandwidth: float
    pilot_bandwidth: float | None
    scheme: Scheme | None
    warnings: tuple[Caution, ...]
    shape: str
    explanation: str

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """The mean after each of the points, with the limits that hold together."""
        return along("mean after {:.6g}", self.points, self.estimate, self.low, self.high)


def lag_band(
    x: Any,
    lag: int = 1,
    *,
    method: str = "blocks",
    bandwidth: float | None = None,
    pilot_bandwidth: float | None = None,
    points: Any = None,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> LagBand:
    """The mean of a value given the one ``lag`` steps before, by a Gaussian kernel, with bands.

    Parameters
    ----------
    x
        At least 40 numbers in time order: an array, a pandas object or what ``read_series`` returned.
    lag
        How many steps back the earlier value lies.
    method
        "blocks" resamples blocks of pairs, and studentises. "local" redraws each value from those with a
        similar earlier value, independently, so it misses any dependence beyond the pair.
    bandwidth
        The kernel's standard deviation, in the data's units. By default the normal reference rule's.
    pilot_bandwidth
        How near an earlier value must be to count as similar, for "local". By default the bandwidth.
    points
        The earlier values at which to estimate. By default an even grid wherever the data are dense enough.
    scheme
        A block scheme, for "blocks". By default circular blocks, of a length chosen from the data.
    {confidence_level, n_resamples, rng, progress}

    Returns
    -------
    LagBand
        ``estimate``, ``low`` and ``high`` at each of the ``points``.

    Notes
    -----
    The estimate is m̂(u) = Σ K((u − x[t − lag]) / h) x[t] / Σ K((u − x[t − lag]) / h). The band is
    m̂(u) ± c σ(u), where c is the resamples' quantile of max |m*(u) − m̂(u)| / σ*(u).

    References
    ----------
    Bühlmann (2002), Bootstraps for time series, Statistical Science 17, section 6.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> tb.lag_band(tb.processes.AR1(0.7).simulate(500, rng=0), rng=0).shape
    'rising'
    """
    request = Request.checked(confidence_level, "two-sided", n_resamples, rng, progress)
    level, n_resamples = request.level, request.n_resamples
    one_of(method, "method", METHODS)
    series = usable_series(x)
    values = numeric_values(series)
    if len(values) < FEWEST_VALUES:
        raise InputError(
            f"A lag plot's band needs at least {FEWEST_VALUES} values, and the series has {len(values)}. "
            "Use a longer one."
        )
    lag = whole_number(lag, "The lag", 1, len(values) // 4)
    pairs = LagPairs(values, lag, bandwidth, points)
    warnings = [
        *series_warnings(Sample(series, Mean(), values), lagged=True),
        *tail_warnings(n_resamples, level),
    ]
    if method == "local":
        scheme = None if isinstance(short_memory_scheme(scheme, "A band"), Automatic) else scheme
        if scheme is not None:
            raise InputError("The local bootstrap uses no blocks. Leave out the scheme, or choose 'blocks'.")
        pilot_bandwidth = pairs.bandwidth if pilot_bandwidth is None else checked_bandwidth(pilot_bandwidth)
        draw, error, cells = _local(pairs, pilot_bandwidth)
        warnings.append(_PAIRS_NOT_INDEPENDENT)
    else:
        if pilot_bandwidth is not None:
            raise InputError("Blocks use no pilot bandwidth. Leave it out, or choose the method 'local'.")
        products, weights, width = pairs.rows()
        influence = products / weights.mean(axis=1, keepdims=True)
        columns = np.concatenate([products, weights])
        resampler = RowBlocks(columns, influence, block_scheme(scheme, "pairs"), width=width, stretch=2)
        draw, error, cells = _blocks(resampler), resampler.standard_errors(influence), resampler.cells
        scheme = resampler.scheme
        warnings += resampler.warnings
    parts = run_batches(draw, request.seed, n_resamples, cells, progress=progress)
    deviations, errors = (np.concatenate(part, axis=1) for part in zip(*parts, strict=True))
    # A resample may hold almost no pair near a point; its own standard error is then no guide.
    t = np.abs(deviations) / np.maximum(errors, 0.25 * error[:, None] + 1e-9 * pairs.spread)
    half_width, pointwise = error * np.quantile(t.max(axis=0), level), error * np.quantile(t, level, axis=1)
    margins = np.array([-half_width, half_width, -pointwise, pointwise])
    limits = kept_within(pairs.estimate + margins, pairs.estimate, possible_range(series))
    low, high, pointwise_low, pointwise_high = limits
    return LagBand(
        lag,
        pairs.points,
        pairs.estimate,
        low,
        high,
        pointwise_low,
        pointwise_high,
        deviations.std(axis=1, ddof=1),
        pairs.mean_earlier,
        level,
        method,
        pairs.bandwidth,
        pilot_bandwidth,
        scheme,
        tuple(warnings),
        _shape(pairs, half_width),
        f"A Gaussian kernel of bandwidth {pairs.bandwidth:.3g} smoothed the pairs. "
        + (f"Pairs were resampled in {scheme.describe()}." if scheme else "Values were redrawn locally."),
    )


def _shape(pairs: LagPairs, half_width: Array) -> str:
    low, high = pairs.estimate - half_width, pairs.estimate + half_width
    if low.max() <= high.min():
        return "unclear" if np.ptp(pairs.estimate) > pairs.spread else "level"
    if not _holds_a_line(pairs.mean_earlier, low, high):
        return "curved"
    return "rising" if low.argmax() > high.argmin() else "falling"


def _holds_a_line(x: Array, low: Array, high: Array) -> bool:
    """Every pair of points bounds the slope from below and from above."""
    first, second = np.triu_indices(len(x), 1)
    run = np.maximum(x[second] - x[first], 1e-9 * np.ptp(x) + 1e-100)
    return bool(((low[second] - high[first]) / run).max() <= ((high[second] - low[first]) / run).min())


def _blocks(resampler: RowBlocks) -> Draw:
    centre = np.divide(*np.split(resampler.centre[:, None], 2))

    def draw(batch: Batch) -> tuple[Array, Array]:
        products, weights = np.split(resampler.draw(batch)[0], 2)
        total = np.maximum(weights.sum(axis=-1), 1e-6)
        curves = products.sum(axis=-1) / total
        left = products - curves[..., None] * weights
        errors = np.sqrt(np.einsum("pbk,pbk->pb", left, left)) / total
        return resampler.factor * (curves - centre), resampler.factor * errors

    return draw


def _local(pairs: LagPairs, pilot_bandwidth: float) -> tuple[Draw, Array, int]:
    """Only each bin's sum matters. On a long series a few draws, rescaled, stand in for all of a bin's."""
    counts, n_bins = pairs.counts, len(pairs.counts)
    probabilities = counts * np.exp(-0.5 * ((pairs.centres[:, None] - pairs.centres) / pilot_bandwidth) ** 2)
    probabilities = probabilities / probabilities.sum(axis=1, keepdims=True)
    means = probabilities @ (np.bincount(pairs.bins, pairs.later) / counts)
    variances = np.maximum(probabilities @ (np.bincount(pairs.bins, pairs.later**2) / counts) - means**2, 0)
    weights = pairs.kernel / (pairs.kernel @ counts)[:, None]
    error = np.sqrt(weights**2 @ (counts * variances))

    drawn = counts if counts.sum() <= _MOST_EXACT_DRAWS else np.minimum(counts, _DRAWS_IN_A_BIN)
    owner, first_draw = np.repeat(np.arange(n_bins), drawn), np.cumsum(drawn) - drawn
    # Bin j's distribution function, raised by j, so that one search serves all bins.
    ladder = (np.minimum(np.cumsum(probabilities, axis=1), 1) + np.arange(n_bins)[:, None]).ravel()
    by_bin, first_member = pairs.later[np.argsort(pairs.bins, kind="stable")], np.cumsum(counts) - counts
    weights = weights * np.sqrt(counts / drawn)

    def draw(batch: Batch) -> tuple[Array, Array]:
        source = np.searchsorted(ladder, owner + batch.uniform(len(owner))) % n_bins
        member = first_member[source] + (batch.child(0).uniform(len(owner)) * counts[source]).astype(int)
        sums = np.add.reduceat(by_bin[member] - means[owner], first_draw, axis=1)
        deviations = np.einsum("pj,bj->pb", weights, sums)
        return deviations, np.broadcast_to(error[:, None], deviations.shape)

    return draw, error, len(owner)
