"""A simulated study of hand tremor, with the design of Peifer and others (2005, section 7)."""

from __future__ import annotations

import numpy as np

from tsboot_core.processes import DampedAR2
from tsboot_core.series.series import Series
from tsboot_core.types import Seed

# Invented for the sample, not the paper's.
TRUE_VARIANCES = {"09:00": 1.0, "11:15": 1.6, "13:30": 1.3, "15:30": 0.8}
REPEATS = 3


def tremor_study(n: int = 30_000, *, rng: Seed = 2005) -> dict[str, list[Series]]:
    """Three recordings at each of four times of day: a noise-driven 10 Hz oscillation, read at 1 kHz.

    Parameters
    ----------
    n
        The values in each recording.
    {rng}

    Returns
    -------
    dict
        The recordings by their time of day, ready for ``compare_groups``. All are simulated.
    """
    process, generator = DampedAR2(tau=100, period=100), np.random.default_rng(rng)
    return {
        time: [
            Series(values * np.sqrt(variance / process.variance()), name="simulated hand acceleration")
            for values in process.simulate(n, rng=generator, size=REPEATS)
        ]
        for time, variance in TRUE_VARIANCES.items()
    }
