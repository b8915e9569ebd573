"""Every question with its default ``memory``, on four kinds of series, and the recorder.

To record a release, run this file from a checkout of it: ``PYTHONPATH=. python PATH/questions.py``.
"""

import json
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import tsboot_core as tb

RECORD = Path(__file__).with_name("questions.json")
SEEDED = {"n_resamples": 499, "rng": 1}

# Four independent series of each kind. The default takes another path above 4,096 values.
SERIES = {
    "short": tb.processes.AR1(0.5).simulate(96, rng=11, size=4),
    "long": tb.processes.AR1(0.7).simulate(4800, rng=12, size=4),
    "persistent": tb.processes.AR1(0.88).simulate(420, rng=13, size=4),
    "drifting": tb.processes.FractionalNoise(0.8).simulate(600, rng=14, size=4),
}
NAMED = (tb.Moving(), tb.Stationary(6), tb.ARSieve())


def quartile_range(values):
    return np.subtract(*np.quantile(values, [0.75, 0.25]))


def centre_and_spread(values):
    return {"centre": values.mean(), "spread": values.std()}


def _daily(values):
    """With a weekly season."""
    days = pd.date_range("2001-01-01", periods=len(values))
    return pd.Series(values + 4 * (days.day_of_week >= 5), days)


def _uneven(values):
    return pd.Series(values, np.random.default_rng(0).integers(1, 4, len(values)).cumsum() + 0.5)


def _each(make):
    """The calls that ``make`` gives for each kind of series."""
    return {
        f"{name}, {kind}": partial(call, **SEEDED)
        for kind, series in SERIES.items()
        for name, call in make(*series).items()
    }


def _one_statistic(y, z, *_):
    built_in = (tb.Mean(), tb.Median(), tb.Quantile(0.9), tb.Variance(), tb.Autocorrelation())
    return {f"bootstrap, {one!r}": partial(tb.bootstrap, y, one) for one in built_in} | {
        "bootstrap, function": partial(tb.bootstrap, y, quartile_range),
        "bootstrap, upper limit": partial(tb.bootstrap, y, alternative="less"),
        "bootstrap, lower limit": partial(tb.bootstrap, y, tb.StandardDeviation(), alternative="greater"),
        "bootstrap, 80%": partial(tb.bootstrap, y, confidence_level=0.8),
        "bootstrap, long memory": partial(tb.bootstrap, y, scheme=tb.Automatic("long")),
        "bootstrap, ratio": partial(tb.bootstrap, (y + 20, z + 30), tb.RatioOfMeans()),
        "bootstrap, correlation": partial(tb.bootstrap, (y, y + z), tb.Correlation()),
    }


def _against_the_average(*data, **options):
    """The only baseline that there was when the record was made."""
    return tb.change(*data, **options, **({"baseline": "average"} if hasattr(tb, "Placebo") else {}))


def _fitted(y, z, u, v):
    along, date = np.linspace(0, 1, len(y)), 2 * len(y) // 3
    step = 6.0 * (np.arange(len(y)) >= date)
    days = _daily(y).index
    return {
        "several numbers": partial(tb.bootstrap, y, centre_and_spread),
        "several columns": partial(tb.bootstrap, (y, z, u)),
        "several columns, simultaneous": partial(tb.bootstrap, (y, z, u), simultaneous=True),
        "runs": partial(tb.bootstrap, tb.Runs([y, z, u, v])),
        "runs, median": partial(tb.bootstrap, tb.Runs([y, z[:70]]), tb.Median()),
        "slope": partial(tb.slope, y + 3 * along),
        "slope, Theil-Sen": partial(tb.slope, y + 3 * along, robust=True),
        "slope, logarithms": partial(tb.slope, np.exp(0.1 * y + along), log=True),
        "slope, season": partial(tb.slope, _daily(y + 3 * along), "week"),
        "slope, uneven times": partial(tb.slope, _uneven(y + 3 * along)),
        "change": partial(_against_the_average, 30 + y + step, date),
        "change, found date": partial(_against_the_average, 30 + y + step, "find"),
        "change, trend": partial(_against_the_average, 30 + y + step + 9 * along, date, trend=True),
        "change, season": partial(_against_the_average, _daily(30 + y + step), days[date]),
        "regression": partial(tb.regression, y + z - 2 * u, {"z": z, "u": u}),
        "regression, lag and trend": partial(tb.regression, y + z + along, {"z": z}, lags=1, trend=True),
        "paired, squared errors": partial(tb.compare_paired, u + y, u + 1.5 * z, actual=u),
        "paired, absolute errors": partial(tb.compare_paired, y, 1.5 * z, loss="absolute"),
        "groups": partial(tb.compare_groups, {"a": y, "b": z + 1}),
        "groups, repeats": partial(
            tb.compare_groups, {"a": [y, z], "b": [1.5 * u, 1.5 * v]}, tb.StandardDeviation()
        ),
    }


def _simulated(y, z, *_):
    return {
        "futures": partial(tb.futures, y, 12),
        "futures, season": partial(tb.futures, _daily(y), 14),
        "futures, compounded": partial(tb.futures, 0.01 * y, 12, cumulative="returns"),
        "trend test": partial(tb.trend_test, y),
        "ACF band": partial(tb.acf_band, y, 5),
        "spectrum band": partial(tb.spectrum_band, y),
        "cross-spectrum band": partial(tb.cross_spectrum_band, np.column_stack([y, y + z])),
        "lag band": partial(tb.lag_band, y),
    }


def _of_bootstraps_quantity(y, z, u, _):
    return {
        "paired": partial(tb.compare_paired, y + z, z),
        "each": partial(tb.bootstrap_each, {"y": y, "z": z, "u": u}),
        "each, median": partial(tb.bootstrap_each, {"y": y, "z": z[:70]}, tb.Median()),
    }


def _named(*names):
    found = _each(lambda *series: _one_statistic(*series) | _fitted(*series))
    return {
        f"{name}, {scheme!r}": partial(found[f"{name}, persistent"], scheme=scheme)
        for name in names
        for scheme in NAMED
    }


# Every figure stays.
EXACT = _each(_one_statistic) | _named("bootstrap, Mean()", "bootstrap, upper limit", "several columns")
# Estimates stay, and limits stay near.
FITTED = _each(_fitted) | _named("slope", "change", "regression", "paired, squared errors", "groups")
# A forecast's estimate is simulated too, so it stays near as the limits do.
SIMULATED = _each(_simulated)
# Estimates stay. The limits are those of ``bootstrap``, which the questions' own tests hold them to.
ESTIMATES_ONLY = _each(_of_bootstraps_quantity)
CALLS = EXACT | FITTED | SIMULATED | ESTIMATES_ONLY


def intervals(result):
    """Rows of estimate, low and high. Of a curve, a quarter, half and three quarters along."""
    if isinstance(result, tb.CrossSpectrumBand):
        return intervals(result.amplitude) + intervals(result.coherence)
    if np.ndim(getattr(result, "estimate", 0)):
        rows = np.column_stack([result.estimate, result.low, result.high])
        return rows[np.unique(np.arange(1, 4) * len(rows) // 4)].tolist()
    parts = list(result.estimates)
    if isinstance(result, tb.GroupComparison):
        parts = [result.difference("b", "a")]
    return [[float(part.estimate), float(part.low), float(part.high)] for part in parts]


if __name__ == "__main__":
    lines = (
        f"{json.dumps(name)}: {json.dumps([[float(f'{x:.12g}') for x in row] for row in intervals(call())])}"
        for name, call in CALLS.items()
    )
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
