"""Which reading of the Hilbert envelope gives the block lengths in Table 1 of Peifer and others (2005)?

    python -m benchmarks.hilbert [--runs 1000]

The paper multiplies the transform by 2Θ(ω) without saying what Θ(0) is, how many lags it transforms, or how
it rounds. Each row tries one answer on the same series: the mean length ± its standard deviation.
"""

import numpy as np
from scipy.signal import hilbert

import tsboot_core as tb
from benchmarks.runner import run
from tsboot_core.studies.papers.peifer import MODELS

DECAYS = np.linspace(0.3, 0.995, 4000)
# The last lag, whether frequency zero is doubled, and the rounding. The first is tsboot's.
READINGS = (
    (100, False, np.round),
    (100, True, np.round),
    (100, False, np.ceil),
    (100, True, np.ceil),
    (255, False, np.ceil),
    (255, True, np.ceil),
)


def lengths(acf: np.ndarray, n: int, *, oscillating: bool, doubled: bool) -> np.ndarray:
    """Equation (7) for non-overlapping blocks, for each row of autocorrelations."""
    outline = np.abs(hilbert(acf) + doubled * acf.mean(axis=1, keepdims=True)) if oscillating else acf
    curves = DECAYS[:, None] ** np.arange(acf.shape[1])
    decay = DECAYS[np.argmin((curves**2).sum(axis=1) - 2 * outline @ curves.T, axis=1)]
    odds = decay / (1 - decay)
    return (4 * n * ((odds + odds**2) / (1 + 2 * odds)) ** 2) ** (1 / 3)


def readings(runs: int) -> None:
    for model in MODELS:
        series = model.process.simulate(max(model.table), rng=0, size=runs)
        acfs = {}
        for n in model.table:
            acfs[n] = np.array([tb.acf((x - x.mean()) ** 2, 255) for x in series[:, :n]])
        print(f"\n{model.name}, n = {', '.join(map(str, model.table))}")
        print(f"{'The paper':38}", *(" ± ".join(row.split()[:2]) for row in model.table.values()), sep="   ")
        for lags, doubled, rounding in READINGS:
            found = (
                rounding(lengths(acf[:, : lags + 1], n, oscillating=model.oscillating, doubled=doubled))
                for n, acf in acfs.items()
            )
            name = f"{lags} lags, zero {'doubled' if doubled else 'kept'}, {rounding.__name__}"
            print(f"{name:38}", *(f"{row.mean():.2f} ± {row.std():.2f}" for row in found), sep="   ")


def main() -> None:
    run(__doc__, [readings], runs=1000)


if __name__ == "__main__":
    main()
