"""Whether the default's wide interval for the lynx mean is earned, on series from models fitted to lynx."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

import tsboot_core as tb
from benchmarks.runner import (
    Cell,
    bootstraps,
    ideal_width,
    limits,
)

LYNX_HEADS = ("Model: coverage (width)", "Default", "Block jackknife of 25")
_RUNS_FOR_TRUTH = 10_000


def lynx_rows(runs: int) -> Iterator[list[object]]:
    lynx = tb.read_series(tb.sample_bytes("lynx"), column="lynx").values
    models = {
        "AR(8)": (tb.ARSieve(8), False),
        "AR(11) of the logs": (tb.ARSieve(11), True),
        "Nonlinear AR of the logs": (tb.NonlinearAR(), True),
    }
    for name, (scheme, logs) in models.items():
        drawn = tb.resample(np.log(lynx) if logs else lynx, scheme, _RUNS_FOR_TRUTH, rng=0).values
        drawn = np.exp(drawn) if logs else drawn
        truth, ideal = drawn.mean(), ideal_width(drawn.mean(axis=1))
        found = (limits(bootstraps(drawn[:runs], scheme=method)) for method in (None, tb.BlockJackknife(25)))
        yield [name, *(Cell.of(own, truth, ideal) for own in found)]
