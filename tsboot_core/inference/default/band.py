"""The autocorrelation band when no scheme is chosen: the default interval at all lags at once."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.dependence.correlation import centred
from tsboot_core.inference.default.automatic import Automatic
from tsboot_core.inference.default.critical_values import memory_warnings
from tsboot_core.inference.default.pivots import draw_pivots
from tsboot_core.inference.default.unseen import beyond, hidden_by_drift
from tsboot_core.inference.distribution import student_t
from tsboot_core.inference.intervals import tails
from tsboot_core.inference.request import Request
from tsboot_core.schemes import PostBlackened, Scheme
from tsboot_core.statistics import Sample
from tsboot_core.statistics.scales import FISHER
from tsboot_core.statistics.stabilising import autocorrelation_transform
from tsboot_core.types import Array

_FAR_TAIL = 1e-9
_FEW_DEGREES = 3.5


@dataclass(frozen=True)
class Found:
    """A band's limits, and the resamples' errors on Fisher's z scale, one row a lag."""

    low: Array
    high: Array
    errors: Array
    scheme: Scheme
    warnings: list[Caution]


def margins(errors: Array, kind: str, level: float) -> tuple[Any, Any]:
    """The lowest and highest error that the band allows."""
    lower, upper = tails(level)
    if kind == "pointwise":
        return np.quantile(errors, lower, axis=1), np.quantile(errors, upper, axis=1)
    if kind == "symmetric":
        critical = np.quantile(np.abs(errors).max(axis=0), level)
        return -critical, critical
    return np.quantile(errors.min(axis=0), lower), np.quantile(errors.max(axis=0), upper)


def _critical_values(freedoms: list[float], chances: Array) -> Array:
    """Student's, for each lag. Its degrees of freedom are estimated, and too few multiply a far margin.

    So a lag that has very few takes those of its neighbours, which rest on the same values, if they have
    more. Beyond the usual tail its margin is then carried on with as many as any far tail is given.
    """
    own = np.array(freedoms)[:, None]
    usual = np.array([np.median(own[max(lag - 2, 0) : lag + 3]) for lag in range(len(own))])[:, None]
    far, near = np.maximum(usual, tuning.FEWEST_DEGREES_IN_A_FAR_TAIL), chances.clip(0.025, 0.975)
    borrowed = stdtrit(usual, near) * student_t(far, chances) / student_t(far, near)
    return np.where((own < _FEW_DEGREES) & (usual >= _FEW_DEGREES), borrowed, stdtrit(own, chances))


def default_band(scheme: Automatic, sample: Sample, estimate: Array, kind: str, request: Request) -> Found:
    z, series, max_lag = centred(sample.values), autocorrelation_time_of(sample.values), len(estimate)
    transforms = []
    for lag in range(1, max_lag + 1):
        transforms.append(autocorrelation_transform(z, lag, series))
        request.report(lag / (max_lag + 1))

    # Blocks are drawn at the same places for every lag, which keeps the dependence between the lags.
    first = transforms[0].error
    places = max(len(one.error.residuals) for one in transforms)
    residuals = np.zeros((max_lag, places))
    for row, transform in zip(residuals, transforms, strict=True):
        row[: len(transform.error.residuals)] = transform.error.residuals
    pivots = draw_pivots(residuals, first.block_length, request.seed, request.n_resamples, None)

    # Each margin keeps its tail probability, but moves from the blocks' degrees of freedom to its lag's.
    below, above = margins(pivots.t, kind, request.level)
    chances = np.clip(stdtr(pivots.n_blocks - 1, np.column_stack([-above, -below])), _FAR_TAIL, 1 - _FAR_TAIL)
    criticals = _critical_values([one.error.degrees_of_freedom for one in transforms], chances)
    hidden = hidden_by_drift(sample.values, series, scheme.memory, band=True)
    if hidden:  # which also makes the products drift
        criticals *= transforms[-1].error.allowance(scheme.memory).error_factor
    limits = np.array([one.limit(critical) for one, critical in zip(transforms, criticals, strict=True)])
    shifts = (1 - estimate[:, None]) * hidden / (1 + hidden)
    low, high = beyond(limits, criticals, shifts, estimate[:, None], 1.0).T

    replicates = np.array([one.replicate(row) for one, row in zip(transforms, pivots.z, strict=True)])
    request.report(1.0)
    return Found(
        np.minimum(low, estimate),
        np.maximum(high, estimate),
        FISHER.forward(replicates) - FISHER.forward(estimate)[:, None],
        scheme.having_drawn(PostBlackened(first.block_length * first.width)),
        memory_warnings(sample.n, series.value),
    )
