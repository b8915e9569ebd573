"""The autocorrelation band when no scheme is chosen: the default interval at all lags at once."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.dependence.correlation import centred
from tsboot_core.inference.default.automatic import Automatic
from tsboot_core.inference.default.critical_values import memory_warnings
from tsboot_core.inference.default.pivots import draw_pivots
from tsboot_core.inference.intervals import tails
from tsboot_core.inference.request import Request
from tsboot_core.schemes import PostBlackened, Scheme
from tsboot_core.statistics import Sample
from tsboot_core.statistics.scales import FISHER
from tsboot_core.statistics.stabilising import autocorrelation_transform
from tsboot_core.types import Array

_FAR_TAIL = 1e-9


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
    criticals = stdtrit([[one.error.degrees_of_freedom] for one in transforms], chances)
    low, high = np.transpose(
        [one.limit(critical) for one, critical in zip(transforms, criticals, strict=True)]
    )

    replicates = np.array([one.replicate(row) for one, row in zip(transforms, pivots.z, strict=True)])
    request.report(1.0)
    return Found(
        np.minimum(low, estimate),
        np.maximum(high, estimate),
        FISHER.forward(replicates) - FISHER.forward(estimate)[:, None],
        scheme.having_drawn(PostBlackened(first.block_length * first.width)),
        memory_warnings(sample.n, series.value),
    )
