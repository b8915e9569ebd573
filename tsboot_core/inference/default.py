"""The interval that is used when nothing is chosen."""

from __future__ import annotations

import numpy as np

from tsboot_core.block_length.selection import select_for_influence
from tsboot_core.inference.intervals import Replicates, symmetric_t
from tsboot_core.inference.result import BootstrapResult, result_of
from tsboot_core.schemes import Circular
from tsboot_core.statistics import Sample
from tsboot_core.types import Progress


def default_bootstrap(
    sample: Sample, level: float, n_resamples: int, seed: np.random.SeedSequence, progress: Progress | None
) -> BootstrapResult:
    """A symmetric bootstrap-t on circular blocks of twice the Bühlmann–Künsch length, at most n/6."""
    selection = select_for_influence(sample.rows.influence)
    resampler = Circular(max(1, min(2 * selection.length, sample.rows.count // 6))).fit(sample)
    resampler.selection = selection
    replicates = Replicates(resampler, resampler.draw(seed, n_resamples, studentise=True, progress=progress))
    explanation = f"Chosen for you: a symmetric bootstrap-t interval from {resampler.scheme.describe()}."
    return result_of(replicates, symmetric_t(replicates, level), level, "symmetric_t", explanation)
