"""The double bootstrap, which corrects a sieve's nominal level (Bühlmann 2002, equations 3.5 and 3.6)."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tsboot_core.batches import Batch, child_seed
from tsboot_core.cautions import Caution
from tsboot_core.data.series import Series
from tsboot_core.errors import InputError
from tsboot_core.inference.intervals import Replicates
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import Sample
from tsboot_core.types import Array, Progress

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


def calibrate(
    scheme: Scheme,
    replicates: Replicates,
    level: float,
    seed: np.random.SeedSequence,
    progress: Progress | None,
    executor: Executor | None,
) -> Calibration:
    """Each level of the double bootstrap has a fifth as many resamples as the interval, from 100 to 1,000."""
    size = int(np.clip(len(replicates.draws.values) // 5, 100, 1000))
    task = partial(_levels_needed, scheme, _portable(replicates), float(replicates.draws.centre), size)
    batches = [Batch(seed, first, min(_TASK_SIZE, size - first)) for first in range(0, size, _TASK_SIZE)]
    parts = []
    for part in (executor.map if executor else map)(task, batches):
        parts.append(part)
        if progress:
            progress(len(parts) / len(batches))
    needed = np.concatenate(parts)
    corrected = float(np.quantile(needed, level, method="inverted_cdf"))
    if corrected == 1:
        text = (
            f"Even the widest interval covers only {np.mean(needed < 1):.0%} of the time in the double "
            "bootstrap, so this one spans all the replicates and may still be too narrow. Use more resamples."
        )
        replicates.warnings.append(Caution(text, "calibration_failed"))
    nominal = np.linspace(0, 1, 201)
    return Calibration(
        nominal, np.mean((needed[:, None] <= nominal) & (needed[:, None] < 1), axis=0), corrected
    )


def _portable(replicates: Replicates) -> Sample:
    """The sample without its dates and cached tables, to be sent to other processes."""
    sample = replicates.resampler.sample
    return replace(sample, series=Series(sample.values))


def _levels_needed(scheme: Scheme, sample: Sample, truth: float, size: int, batch: Batch) -> Array:
    """For each resample, the lowest level at which its own basic interval holds the model's value."""
    resampler, needed = scheme.fit(sample), np.ones(batch.count)
    for i, values in enumerate(resampler.series(batch)):
        inner = Sample(Series(values), sample.statistic, values)
        try:
            error = inner.estimate - truth
            seed = child_seed(batch.seed, _INNER_STREAM, batch.first + i)
            errors = scheme.fit(inner).draw(seed, size).deviations()
        except InputError:
            continue  # a resample that has no interval covers nothing
        errors = errors[np.isfinite(errors)]
        needed[i] = abs(np.sign(errors - error).mean()) if len(errors) else 1
    return needed
