"""The double bootstrap, which corrects a sieve's nominal level (Bühlmann 2002, equations 3.5 and 3.6)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tsboot_core.batches import Batch, child_seed
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.distribution import Limit
from tsboot_core.inference.intervals import Replicates, basic
from tsboot_core.inference.request import Request
from tsboot_core.schemes import Scheme
from tsboot_core.series.series import Series
from tsboot_core.statistics import Sample
from tsboot_core.types import Array

_TASK_SIZE = 10
_INNER_STREAM = 1 << 21


@dataclass(frozen=True, eq=False)
class Calibration:
    """Among the resamples, an interval of level ``nominal`` covers the model's value ``actual`` of the time.

    ``level`` is the nominal level at which that share is the one asked for.
    """

    nominal: Array
    actual: Array
    level: float

    def coverage_at(self, level: float) -> float:
        """How often an interval that claims ``level`` covers among the resamples."""
        return float(np.interp(level, self.nominal, self.actual))


def calibrate(scheme: Scheme, replicates: Replicates, request: Request) -> tuple[Calibration, Limit]:
    """Each level of the double bootstrap has a fifth as many resamples as the interval, from 100 to 1,000."""
    size, executor = int(np.clip(len(replicates.draws.values) // 5, 100, 1000)), request.executor
    task = partial(_leans, scheme, _portable(replicates), float(replicates.draws.centre), size)
    firsts = range(0, size, _TASK_SIZE)
    batches, parts = [Batch(request.seed, first, min(_TASK_SIZE, size - first)) for first in firsts], []
    for part in (executor.map if executor else map)(task, batches):
        parts.append(part)
        if request.progress:
            request.progress(len(parts) / len(batches))
    needed = np.nan_to_num(_levels_needed(np.concatenate(parts), request.alternative), nan=1)
    corrected = float(np.quantile(needed, request.level, method="inverted_cdf"))
    if corrected == 1:
        text = (
            f"Even the widest interval covers only {np.mean(needed < 1):.0%} of the time in the double "
            "bootstrap, so this one spans all the replicates and may still be too narrow. Use more resamples."
        )
        replicates.warnings.append(Caution(text, "calibration_failed"))
    nominal, plain = np.linspace(0, 1, 201), basic(replicates, request)
    actual = np.mean((needed[:, None] <= nominal) & (needed[:, None] < 1), axis=0)

    def limit(shares: Array) -> Array:
        side = {"less": 1, "greater": -1}.get(request.alternative, np.sign(shares - 0.5))
        levels = 0.5 + side * (shares - 0.5) if request.one_sided else np.abs(2 * shares - 1)
        # Rounding must not move a level past a step.
        found = np.quantile(needed, levels.round(12), method="inverted_cdf")
        return plain(0.5 + side * (found - 0.5 if request.one_sided else found / 2))

    return Calibration(nominal, actual, corrected), limit


def _levels_needed(leans: Array, alternative: str) -> Array:
    """For each resample, the lowest level at which its own basic interval holds the model's value."""
    if alternative == "two-sided":
        return np.abs(leans)
    return (1 + leans) / 2 if alternative == "less" else (1 - leans) / 2


def _portable(replicates: Replicates) -> Sample:
    """The sample without its dates and cached tables, to be sent to other processes."""
    return replace(replicates.sample, series=Series(replicates.sample.values))


def _leans(scheme: Scheme, sample: Sample, truth: float, size: int, batch: Batch) -> Array:
    """For each resample, the share of its own replicates' errors above its true error, less that below."""
    resampler, leans = scheme.fit(sample), np.full(batch.count, np.nan)
    for i, values in enumerate(resampler.series(batch)):
        inner = Sample(Series(values), sample.statistic, values)
        try:
            error = inner.estimate - truth
            seed = child_seed(batch.seed, _INNER_STREAM, batch.first + i)
            errors = scheme.fit(inner).draw(seed, size).deviations()
        except InputError:
            continue  # a resample that has no interval covers nothing
        if len(errors := errors[np.isfinite(errors)]):
            leans[i] = np.sign(errors - error).mean()
    return leans
