"""Coverage, size and power of the spectrum, lag-plot, trend and group methods on the ten suite processes.

    python -m benchmarks.questions [spectrum cross lag trend groups] [--runs 500] [--n 120 480] [--variants]

Levels are nominal 95% and 5%. ``--variants`` adds the methods as published, and the other schemes.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterable
from functools import cache, partial

import numpy as np

import tsboot_core as tb
from benchmarks.runner import (
    LENGTHS,
    Process,
    percent,
    print_table,
    run,
)
from tsboot_core.types import Array

RESAMPLES = 199
TREND_RESAMPLES = 99  # a Monte Carlo test keeps its level with few
DELAY = 2  # of the second column behind the first
Outcomes = dict[str, float]


def covers(low: Array, truth: Array, high: Array) -> bool:
    return bool(np.all((low <= truth) & (truth <= high)))


@cache
def autocovariances(process: Process, max_lag: int) -> Array:
    return process.autocovariances(max_lag)


def window_spectrum(process: Process, window: int, frequencies: Array, delay: int = 0) -> Array:
    """The expected cross-periodogram of a Hann-tapered window and the one ``delay`` steps before it."""
    taper = np.sin(np.pi * (np.arange(window) + 0.5) / window) ** 2
    lags = np.arange(1 - window, window)
    weighted = np.correlate(taper, taper, "full") * autocovariances(process, 2 * window)[np.abs(lags + delay)]
    return np.exp(-2j * np.pi * np.outer(frequencies, lags)) @ weighted / (2 * np.pi * taper @ taper)


def spectrum(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    outcomes: Outcomes = {}
    for name, published in {"covers": False, **({"as published": True} if variants else {})}.items():
        band = tb.spectrum_band(x[0, DELAY:], as_published=published, n_resamples=RESAMPLES, rng=rng)
        outcomes[name] = covers(
            band.low, window_spectrum(process, band.window, band.frequencies).real, band.high
        )
        if not published:
            outcomes["finds not flat"] = band.low.max() > band.high.min()
    return outcomes


def cross(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    """The second column is the first, two steps late, plus an independent copy; or that copy alone."""
    first, other = x[0, DELAY:], x[1, DELAY:]
    band = tb.cross_spectrum_band(np.c_[first, x[0, :-DELAY] + other], n_resamples=RESAMPLES, rng=rng)
    truth = window_spectrum(process, band.window, band.frequencies, DELAY)
    coherence = np.abs(truth) ** 2 / (2 * window_spectrum(process, band.window, band.frequencies).real ** 2)
    phase = band.phase.estimate + np.angle(truth / band.estimate)
    unrelated = tb.cross_spectrum_band(np.c_[first, other], n_resamples=RESAMPLES, rng=rng)
    return {
        "covers cross-spectrum": covers(0 * band.radius, np.abs(band.estimate - truth), band.radius),
        "covers coherence and phase": covers(band.coherence.low, coherence, band.coherence.high)
        and covers(band.phase.low, phase, band.phase.high),
        "covers zero": not unrelated.coherence.low.any(),
        "finds coherence": band.coherence.low.any(),
    }


@cache
def long_run_pairs(process: Process, lag: int) -> tuple[Array, Array]:
    """Two million pairs, as the means of 2,000 equally full bins of the earlier value."""
    earlier, later = process.long_run()[:, :-lag].ravel(), process.long_run()[:, lag:].ravel()
    order = np.argsort(earlier)[len(earlier) % 2000 // 2 :][: len(earlier) // 2000 * 2000].reshape(2000, -1)
    return earlier[order].mean(axis=1), later[order].mean(axis=1)


def lag(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    outcomes: Outcomes = {}
    for method in ("blocks", "local") if variants else ("blocks",):
        for k in (1, 3):
            band = tb.lag_band(x[0, DELAY:], k, method=method, n_resamples=RESAMPLES, rng=rng)
            earlier, later = long_run_pairs(process, k)
            kernel = np.exp(-0.5 * ((band.points[:, None] - earlier) / band.bandwidth) ** 2)
            truth = kernel @ later / kernel.sum(axis=1)
            outcomes[f"{method}, lag {k}"] = covers(band.low, truth, band.high)
            if (method, k) == ("blocks", 1):
                outcomes["pointwise"] = np.mean(
                    (band.pointwise_low <= truth) & (truth <= band.pointwise_high)
                )
                outcomes["finds not flat"] = band.low.max() > band.high.min()
    return outcomes


@cache
def error_of_mean(process: Process, n: int) -> float:
    return float(np.sqrt(process.variance_of_mean(n) / n))


def smoothed(values: Array, test: tb.TrendTest) -> Array:
    """By the test's Gaussian kernel, at the places of its band."""
    places = np.linspace(0, len(values) - 1, len(test.low))
    kernel = np.exp(-0.5 * ((places[:, None] - np.arange(len(values))) / (len(values) * test.bandwidth)) ** 2)
    return kernel @ values / kernel.sum(axis=1)


def trend(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    """The trend rises by 15 standard errors of the mean, and the changing scale doubles."""
    noise, test = (
        x[0, DELAY:] - mean_of(process),
        partial(tb.trend_test, n_resamples=TREND_RESAMPLES, rng=rng),
    )
    time = np.linspace(0, 1, len(noise))
    rise = 15 * error_of_mean(process, len(noise)) * time
    null, rising, widening = test(noise), test(noise + rise), test(noise * (1 + time))
    outcomes: Outcomes = {
        "size: mean": null.mean.p_value <= 0.05,
        "size: mean, scale changing": widening.mean.p_value <= 0.05,
        "size: scale": null.scale.p_value <= 0.05,
        "size: scale, mean changing": rising.scale.p_value <= 0.05,
        "band covers": covers(rising.low, smoothed(rise, rising), rising.high),
        "band covers, no trend": covers(null.low, 0 * null.low, null.high),
        "power: mean": rising.mean.p_value <= 0.05,
        "power: scale": widening.scale.p_value <= 0.05,
    }
    if variants:
        for name, other in (
            ("blocks", test(noise, scheme=tb.Circular())),
            ("as published", test(noise, as_published=True)),
        ):
            outcomes[f"{name}: mean"] = other.mean.p_value <= 0.05
            outcomes[f"{name}: scale"] = other.scale.p_value <= 0.05
    return outcomes


@cache
def mean_of(process: Process) -> float:
    return process.mean()


def groups(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    """Size for four groups of three; power for two recordings, of twice the variance or 4 errors apart."""
    study = {str(group): list(x[3 * group : 3 * group + 3, DELAY:]) for group in range(4)}
    compare = partial(tb.compare_groups, n_resamples=RESAMPLES, rng=rng)
    null = compare(study, tb.Variance())
    assert null.repeats and null.against_repeats
    ratio = null.ratio("0", "1")
    two = {"0": study["0"][0], "1": study["1"][0]}
    larger = compare({**two, "0": np.sqrt(2) * two["0"]}, tb.Variance())
    shifted = {**two, "0": two["0"] + 4 * error_of_mean(process, len(two["0"]))}
    outcomes: Outcomes = {
        "size: any effect": null.any_effect.p_value <= 0.05,
        "size: groups": null.between_groups.p_value <= 0.05,
        "size: repeats": null.repeats.p_value <= 0.05,
        "size: against repeats": null.against_repeats.p_value <= 0.05,
        "size: two means": compare(two).between_groups.p_value <= 0.05,
        "ratio covers": ratio.low <= 1 <= ratio.high,
        "power: variance": larger.between_groups.p_value <= 0.05,
        "power: two means": compare(shifted).between_groups.p_value <= 0.05,
    }
    if variants:
        published = compare(
            study, tb.Variance(), scheme=tb.NonOverlapping("envelope"), interval="basic", as_published=True
        )
        outcomes["as published: any effect"] = published.any_effect.p_value <= 0.05
    return outcomes


# Each with the number of independent series that one run takes.
STUDIES: dict[str, tuple[Callable[[Process, Array, int, bool], Outcomes], int]] = {
    "spectrum": (spectrum, 1),
    "cross": (cross, 2),
    "lag": (lag, 1),
    "trend": (trend, 1),
    "groups": (groups, 12),
}


def shares(name: str, process: Process, n: int, runs: int, variants: bool) -> dict[str, str]:
    study, count = STUDIES[name]
    rng = np.random.default_rng([zlib.crc32(f"{name} {process.key}".encode()), n])
    drawn = process.simulate(n + DELAY, rng=rng, size=runs * count).reshape(runs, count, -1)
    outcomes = [study(process, x, seed, variants) for seed, x in enumerate(drawn)]
    return {key: percent([outcome[key] for outcome in outcomes]) for key in outcomes[0]}


def report(name: str, runs: int, n: Iterable[int], variants: bool, processes: Iterable[str]) -> None:
    for length in n:
        found = {
            tb.processes.PROCESSES[key].label: shares(
                name, tb.processes.PROCESSES[key], length, runs, variants
            )
            for key in processes
        }
        heads = [f"n = {length}, % of {runs} runs", *next(iter(found.values()))]
        print_table(heads, ([label, *row.values()] for label, row in found.items()))


def main() -> None:
    parts = {name: partial(report, name) for name in STUDIES}
    run(
        __doc__,
        parts,
        runs=500,
        n=LENGTHS,
        variants=False,
        processes=tuple(p.key for p in tb.processes.SUITE),
    )


if __name__ == "__main__":
    main()
