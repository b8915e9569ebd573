"""The papers' tables and figures, recomputed through the public interface.

>>> first = reproduce("politis-lynx").checks[0]
>>> first.label, first.paper, round(first.ours.value, 3), first.verdict
('Mean', 1538.018, 1538.018, 'agrees')
"""

from __future__ import annotations

import zlib
from concurrent.futures import Executor

from tsboot_core.batches import child_seed, seed_sequence
from tsboot_core.series.checks import one_of, whole_number
from tsboot_core.studies.papers import plots
from tsboot_core.studies.papers.checks import (
    AGREES,
    DIFFERS,
    UNDECIDED,
    UNPUBLISHED,
    Check,
    Claim,
    PaperNumber,
)
from tsboot_core.studies.papers.exhibits import EXHIBITS, PAPERS, Exhibit, Paper
from tsboot_core.studies.papers.plots import Histogram, Plot, PlotSet
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Progress, Seed

__all__ = [
    "AGREES",
    "DIFFERS",
    "EXHIBITS",
    "PAPERS",
    "SIZES",
    "UNDECIDED",
    "UNPUBLISHED",
    "Check",
    "Claim",
    "Exhibit",
    "Histogram",
    "Paper",
    "PaperNumber",
    "Plot",
    "PlotSet",
    "Reproduction",
    "plots",
    "reproduce",
]

SIZES = ("quick", "full")
FEWEST_RUNS, MOST_RUNS = 5, 10_000


def reproduce(
    exhibit: str,
    *,
    size: str = "quick",
    runs: int | None = None,
    rng: Seed = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> Reproduction:
    """Recompute one of ``EXHIBITS``. The "quick" size takes seconds; "full" is at least the paper's own.

    ``runs`` overrules the size's number of simulated series. An ``executor`` changes no result.
    """
    chosen = EXHIBITS[one_of(exhibit, "exhibit", EXHIBITS)]
    full = one_of(size, "size", SIZES) == "full"
    if runs is None:
        runs = chosen.full_runs if full else chosen.quick_runs
    else:
        runs = whole_number(runs, "The number of runs", FEWEST_RUNS, MOST_RUNS)
    seed = child_seed(seed_sequence(rng), zlib.crc32(exhibit.encode()))
    return chosen.compute(Study(runs, full, seed, progress, executor))
