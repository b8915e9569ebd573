"""Coverage, size and power of the spectrum, lag-plot, trend and group methods on the ten suite processes.

    python benchmarks/questions.py [spectrum cross lag trend groups] [--runs 500] [--n 120 480] [--variants]

Levels are nominal 95% and 5%. ``--variants`` adds the methods as published, and the other schemes.
"""

from __future__ import annotations

import argparse
import zlib
from collections.abc import Callable
from functools import cache, partial

import numpy as np

import tsboot_core as tb
from tsboot_core.processes import PROCESSES, SUITE, Process
from tsboot_core.questions.bands.lag import lag_band
from tsboot_core.questions.bands.spectrum import cross_spectrum_band, spectrum_band
from tsboot_core.questions.bands.window_spectra import expected_spectrum
from tsboot_core.questions.groups.comparison import compare_groups
from tsboot_core.questions.trend.constancy import trend_test
from tsboot_core.questions.trend.noise import Smoother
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
    return expected_spectrum(autocovariances(process, 2 * window), window, frequencies, delay)


def spectrum(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    outcomes: Outcomes = {}
    for name, published in {"covers": False, **({"as published": True} if variants else {})}.items():
        band = spectrum_band(x[0, DELAY:], as_published=published, n_resamples=RESAMPLES, rng=rng)
        outcomes[name] = covers(
            band.low, window_spectrum(process, band.window, band.frequencies).real, band.high
        )
        if not published:
            outcomes["finds not flat"] = band.low.max() > band.high.min()
    return outcomes


def cross(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    """The second column is the first, two steps late, plus an independent copy; or that copy alone."""
    first, other = x[0, DELAY:], x[1, DELAY:]
    band = cross_spectrum_band(np.c_[first, x[0, :-DELAY] + other], n_resamples=RESAMPLES, rng=rng)
    truth = window_spectrum(process, band.window, band.frequencies, DELAY)
    coherence = np.abs(truth) ** 2 / (2 * window_spectrum(process, band.window, band.frequencies).real ** 2)
    phase = band.phase.estimate + np.angle(truth / band.estimate)
    unrelated = cross_spectrum_band(np.c_[first, other], n_resamples=RESAMPLES, rng=rng)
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
            band = lag_band(x[0, DELAY:], k, method=method, n_resamples=RESAMPLES, rng=rng)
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


def trend(process: Process, x: Array, rng: int, variants: bool) -> Outcomes:
    """The trend rises by 15 standard errors of the mean, and the changing scale doubles."""
    noise, test = x[0, DELAY:] - mean_of(process), partial(trend_test, n_resamples=TREND_RESAMPLES, rng=rng)
    time = np.linspace(0, 1, len(noise))
    rise = 15 * error_of_mean(process, len(noise)) * time
    null, rising, widening = test(noise), test(noise + rise), test(noise * (1 + time))
    outcomes: Outcomes = {
        "size: mean": null.mean.p_value <= 0.05,
        "size: mean, scale changing": widening.mean.p_value <= 0.05,
        "size: scale": null.scale.p_value <= 0.05,
        "size: scale, mean changing": rising.scale.p_value <= 0.05,
        "band covers": covers(rising.low, Smoother(len(noise), rising.bandwidth).curve(rise), rising.high),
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
    compare = partial(compare_groups, n_resamples=RESAMPLES, rng=rng)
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


def table(name: str, n: int, runs: int, variants: bool, processes: list[Process]) -> None:
    study, count = STUDIES[name]
    print(f"\n{name}, n = {n}, {runs} runs, per cent\n")
    for process in processes:
        seed = [zlib.crc32(f"{name} {process.key}".encode()), n]
        series = process.simulate(n + DELAY, rng=np.random.default_rng(seed), size=runs * count)
        outcomes = [study(process, x, run, variants) for run, x in enumerate(series.reshape(runs, count, -1))]
        if process is processes[0]:
            print("| Process |", " | ".join(outcomes[0]), "|\n|---|" + "--:|" * len(outcomes[0]))
        shares = 100 * np.mean([list(outcome.values()) for outcome in outcomes], axis=0)
        print(f"| {process.label} |", " | ".join(f"{share:.1f}" for share in shares), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("studies", nargs="*", default=list(STUDIES), help=", ".join(STUDIES))
    parser.add_argument("--runs", type=int, default=500)
    parser.add_argument("--n", type=int, nargs="+", default=[120, 480])
    parser.add_argument("--variants", action="store_true")
    parser.add_argument(
        "--processes", nargs="+", choices=PROCESSES, default=[p.key for p in SUITE], metavar="KEY"
    )
    args = parser.parse_args()
    for name in args.studies:
        for n in args.n:
            table(name, n, args.runs, args.variants, [PROCESSES[key] for key in args.processes])


if __name__ == "__main__":
    main()
