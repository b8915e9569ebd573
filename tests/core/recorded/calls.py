"""A spread of calls whose numbers are on record, and the recorder.

To record a release, run this file from a checkout of it: ``PYTHONPATH=. python PATH/calls.py``.
"""

import json
from functools import partial
from pathlib import Path

import numpy as np

import tsboot_core as tb

RECORD = Path(__file__).with_name("numbers.json")
FEW = {"n_resamples": 99, "rng": 1}

LYNX = tb.read_series(tb.sample_bytes("lynx"))
GEYSER = tb.read_series(tb.sample_bytes("old_faithful"))
SHORT = tb.processes.AR1(0.6).simulate(150, rng=1)
LONG = tb.processes.AR1(0.9).simulate(9000, rng=2)
BURSTS = tb.processes.Bilinear().simulate(300, rng=3)
PAIR = np.column_stack([SHORT, SHORT + tb.processes.MA2().simulate(150, rng=4)])
GROUPS = {"a": [LONG[:200], LONG[200:400]], "b": [1.5 * LONG[400:600], 1.5 * LONG[600:800]]}

STATISTICS = [
    tb.Mean(),
    tb.Median(),
    tb.Quantile(0.9),
    tb.TrimmedMean(),
    tb.Variance(),
    tb.StandardDeviation(),
    tb.Autocorrelation(2),
    tb.Autocorrelation(1, window=4, step=2),
    tb.Autocovariance(1),
    tb.ARCoefficient(2, 1),
    tb.SpectralDensity(0.1),
]
SCHEMES = [
    tb.IID(),
    tb.Moving(),
    tb.Circular(),
    tb.NonOverlapping(),
    tb.Stationary(),
    tb.Tapered(),
    tb.CorrelatedWeights(),
    tb.Subsampling(),
    tb.BlockJackknife(),
    tb.ARSieve(),
    tb.PostBlackened(),
    tb.NonlinearAR(),
    tb.GaussianProcess(),
]
SELECTORS = ["envelope", "politis_white", "hall_horowitz_jing", "politis", "cube_root"]
INTERVALS = ["normal", "log_normal", "percentile", "basic", "studentized", "symmetric_t", "bca"]


def quartile_range(values):
    return np.ptp(np.sort(values)[[len(values) // 4, 3 * len(values) // 4]])


def mean_step(values):
    return np.abs(np.diff(values)).mean()


def calls(default=None):
    """Each call by its name. ``default`` is the scheme that stands for the recorded release's default."""

    def call(function, *data, scheme=default, **options):
        return partial(function, *data, scheme=scheme, **FEW, **options)

    interval = partial(call, tb.bootstrap)
    found = {
        f"default, {name}, {statistic!r}": interval(data, statistic)
        for name, data in {"lynx": LYNX, "short": SHORT, "long": LONG, "bursts": BURSTS}.items()
        for statistic in STATISTICS
    }
    found |= {
        f"{scheme!r}, {statistic!r}": interval(LYNX, statistic, scheme=scheme)
        for scheme in SCHEMES
        for statistic in (tb.Mean(), tb.Median(), tb.Autocorrelation())
    }
    found |= {name: interval(BURSTS, tb.Variance(), scheme=tb.Moving(name)) for name in SELECTORS}
    found |= {name: interval(LYNX, tb.Variance(), scheme=None, interval=name) for name in INTERVALS}
    return found | {
        "default, 80%": interval(LYNX, confidence_level=0.8),
        "default, categories": interval(GEYSER),
        "default, correlation": interval(PAIR, tb.Correlation()),
        "default, function": interval(SHORT, quartile_range),
        "default, function of the order": interval(SHORT, mean_step),
        "function in blocks": interval(SHORT, quartile_range, scheme=tb.Stationary(4.5)),
        "ARMA": interval(SHORT, scheme=tb.ARMAResidual(None, 0)),
        "chain": interval(GEYSER, scheme=tb.VLMCSieve("aic")),
        "calibrated": interval(SHORT, scheme=None, interval="calibrated"),
        "fallback": interval(np.arange(60) % 29 == 0, tb.Median(), scheme=tb.Circular(3)),
        "ACF band": call(tb.acf_band, LYNX, 5),
        "ACF band, pointwise": call(tb.acf_band, SHORT, 3, kind="pointwise"),
        "ACF band, blocks": call(tb.acf_band, LYNX, 5, scheme=tb.Moving(), kind="symmetric"),
        "ACF band, sieve": call(tb.acf_band, LYNX, 5, scheme=tb.ARSieve()),
        "spectrum band": call(tb.spectrum_band, BURSTS),
        "spectrum band, published": call(tb.spectrum_band, LONG, scheme=tb.Moving(), as_published=True),
        "cross-spectrum band": call(tb.cross_spectrum_band, PAIR),
        "lag band": call(tb.lag_band, LYNX),
        "lag band, long": call(tb.lag_band, LONG, 2),
        "lag band, local": call(tb.lag_band, LYNX, method="local"),
        "trend": call(tb.trend_test, SHORT, remove_season=False),
        "trend, long": call(tb.trend_test, LONG, scheme=tb.Circular(), remove_season=False),
        "trend, published": call(tb.trend_test, LYNX, as_published=True, remove_season=10),
        "groups": call(tb.compare_groups, GROUPS),
        "groups, published": call(
            tb.compare_groups, GROUPS, tb.Variance(), scheme=tb.Moving(), as_published=True
        ),
    }


def numbers(result):
    """The figures of any result. Of a curve, its two ends and its middle."""
    if hasattr(result, "between_groups"):
        tests = result.any_effect, result.between_groups, result.repeats, result.against_repeats
        parts = [*(test.p_value for test in tests), *numbers(result.difference("a", "b"))]
    elif hasattr(result, "coherence"):
        parts = [*numbers(result.amplitude), *numbers(result.coherence), *numbers(result.phase)]
    elif hasattr(result, "scale"):
        parts = [result.mean.p_value, result.scale.p_value, result.low, result.high]
    else:
        parts = [result.estimate, result.low, result.high]
        parts += [result.standard_error, result.bias] if hasattr(result, "bias") else []
    return [
        float(value)
        for part in parts
        for value in (part[[0, len(part) // 2, -1]] if np.ndim(part) else [part])
    ]


if __name__ == "__main__":
    rows = (
        f"{json.dumps(name)}: {json.dumps([float(f'{value:.12g}') for value in numbers(call())])}"
        for name, call in calls().items()
        if name != "groups"  # its limits may move, as questions.py allows
    )
    RECORD.write_text("{\n" + ",\n".join(rows) + "\n}\n")
