"""Each tuned constant is as it was when its benchmark ran, and some call's interval notices if it is not."""

from functools import partial

import numpy as np
import pytest
from scipy.linalg import toeplitz

import tsboot_core as tb
from tests.core.test_one_verdict import TUNED
from tsboot_core import tuning

P = tb.processes
FEW = {"n_resamples": 200, "rng": 0}
SHORT, LONG = (P.AR1(0.6).simulate(n, rng=1) for n in (60, 300))
DRIFTING = P.FractionalNoise(0.75).simulate(200, rng=0)  # its odds lie where the allowance is partial
TABLE = np.column_stack([LONG + noise / 2 for noise in P.AR1(0.5).simulate(300, rng=3, size=5)])
SHOPS = np.exp(TABLE[:90] / 20 + SHORT.repeat(2)[:90, None].cumsum(axis=0) / 40)
STORMY = np.exp(P.FractionalNoise(0.85).simulate(1000, rng=0) / 2) * P.AR1(0).simulate(1000, rng=1)

# The call, the upper margin of its first interval, and the constants on which that depends.
PROBES = {
    "median": (partial(tb.bootstrap, SHORT, tb.Median()), 0.5816351, ["BORROWED_ORDER_WEIGHT"]),
    "one side": (
        partial(tb.bootstrap, np.exp(LONG / 2), alternative="less"),
        0.109803,
        ["UNSEEN_SKEWNESS"],
    ),
    "maximum": (partial(tb.bootstrap, SHORT, np.max), 1.173241, ["FURTHER_FROM_THE_MEAN"]),
    "drift": (
        partial(tb.bootstrap, DRIFTING),
        0.6110774,
        ["LONG_MEMORY_ODDS", "ODDS_FOR_NO_ALLOWANCE", "ODDS_FOR_ALL_ALLOWANCE"],
    ),
    "drifting spread": (
        partial(tb.bootstrap, DRIFTING, tb.Variance(), scheme=tb.Automatic("long")),
        0.5436158,
        ["ODDS_FOR_A_SPREAD"],
    ),
    "short slope": (partial(tb.slope, SHORT), 0.03674913, ["ORDER_WEIGHTS_FLATTER", "MOST_STRETCH"]),
    "long slope": (partial(tb.slope, LONG), 0.001966077, ["STRETCH"]),
    "slope of a short walk": (partial(tb.slope, SHORT[:24]), 0.1808474, ["UNIT_ROOT_LIMIT_PER_VALUE"]),
    "slope of a cycle": (
        partial(tb.slope, P.DampedAR2(20, 60).simulate(200, rng=0)),
        1.98776,
        ["AUGMENTED_DISCOUNT"],
    ),
    "many": (
        partial(tb.bootstrap_each, TABLE),
        0.2799703,
        ["SHARE_OF_DEGREES_IN_A_FAR_TAIL", "POWER_OF_CORRELATIONS"],
    ),
    "many short": (partial(tb.bootstrap_each, TABLE[:50]), 1.73321, ["FEWEST_DEGREES_IN_A_FAR_TAIL"]),
    "expected": (
        partial(tb.change, SHOPS[:, 0], 70, controls=SHOPS[:, 1:]),
        0.0458481,
        [
            "ODDS_OF_A_SLOPE",
            "ODDS_OF_A_FIXED_LEVEL",
            "DEGREES_OF_A_REAL_FUTURE",
            "SPREAD_OF_A_CONTROLS_COEFFICIENT",
            "RIDGE_FOR_CONTROLS",
        ],
    ),
    "nearly steady": (partial(tb.change, DRIFTING[:90], 60), 1.535485, ["STEADY_ENOUGH"]),
    "two steps": (
        partial(tb.change, P.WhiteNoise().simulate(150, rng=0) + np.repeat([0, 1.25, 0], 50), "find"),
        0.8594097,
        ["PRICE_OF_A_STEP", "PRICE_OF_A_SURE_STEP"],
    ),
    "two seasons": (
        partial(tb.change, SHORT + 5 * np.sin(np.arange(60) * np.pi / 6), 26, season=12, baseline="expected"),
        3.775992,
        ["CYCLES_TO_CARRY_ON"],
    ),
    "autocorrelation": (
        partial(tb.bootstrap, DRIFTING, tb.Autocorrelation(), scheme=tb.Automatic("long")),
        0.2606765,
        ["ODDS_FOR_AN_AUTOCORRELATION", "HIDDEN_BY_DRIFT"],
    ),
    "spells": (
        partial(tb.bootstrap, STORMY, tb.Variance()),
        0.4843221,
        ["SPELLS_UNSEEN"],
    ),
    "returns": (
        partial(tb.bootstrap, tb.Series(SHORT / 100, name="returns"), tb.Variance()),
        0.0001028867,
        ["STORMS_UNSEEN"],
    ),
    "many drifting": (
        partial(
            tb.bootstrap_each, np.vstack([LONG[:120], P.FractionalNoise(0.8).simulate(120, rng=0, size=4)]).T
        ),
        0.8663159,
        ["EVIDENCE_A_SERIES"],
    ),
}
PROBE_OF = {constant: name for name, (*_, constants) in PROBES.items() for constant in constants}


def upper_margin(name):
    result = PROBES[name][0](**FEW)
    return result.estimates[0].high - result.estimates[0].estimate


@pytest.mark.parametrize("name", PROBES)
def test_the_intervals_are_those_that_were_benchmarked(name):
    assert upper_margin(name) == pytest.approx(PROBES[name][1], rel=1e-5)


@pytest.mark.parametrize("constant", [name for name in vars(tuning) if name.isupper() and name not in TUNED])
def test_each_constant_is_noticed(constant, monkeypatch):
    name, value, found = PROBE_OF[constant], getattr(tuning, constant), []
    for other in (value / 2, value * 2):
        monkeypatch.setattr(tuning, constant, other)
        found.append(upper_margin(name))
    assert found != pytest.approx([PROBES[name][1]] * 2, rel=1e-4)


def test_the_corrections_bring_a_slopes_variance_nearer_the_exact_one(monkeypatch):
    n, process = 100, P.AR1(0.6)
    weights = (time := np.arange(n) - (n - 1) / 2) / (time @ time)
    exact = weights @ toeplitz(process.variance() * 0.6 ** np.arange(n)) @ weights

    def bias():
        found = [
            tb.slope(x, season=False, scheme=tb.Automatic("short"))
            for x in process.simulate(n, rng=0, size=100)
        ]
        return np.median([np.log(one.standard_error**2 / exact) for one in found])

    corrected = bias()
    monkeypatch.setattr(tuning, "STRETCH", 0.0)
    monkeypatch.setattr(tuning, "ORDER_WEIGHTS_FLATTER", 1.0)
    assert abs(corrected) < abs(bias())
