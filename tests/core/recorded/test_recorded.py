"""The numbers on record stay as they are, and every result can be repeated from what it says."""

import json
from functools import cache

import pytest

import tsboot_core as tb
from tests.core.recorded.calls import RECORD, calls, numbers

RECORDED = json.loads(RECORD.read_text())
CALLS = calls(default=tb.Automatic(memory="short"))


@cache
def result_of(name):
    return CALLS[name]()


@pytest.mark.parametrize("name", RECORDED)
def test_the_numbers_are_those_on_record(name):
    assert numbers(result_of(name)) == pytest.approx(RECORDED[name], rel=1e-7, abs=1e-10)


@pytest.mark.parametrize(
    "name",
    [name for name in CALLS if not name.startswith(("default, long", "default, bursts"))],
)
def test_a_results_own_scheme_and_interval_repeat_it_exactly(name):
    first = result_of(name)
    method = {key: getattr(first, key) for key in ("scheme", "interval") if hasattr(first, key)}
    again = CALLS[name](**method)
    assert numbers(again) == numbers(first)
    assert again.scheme == first.scheme


@pytest.mark.parametrize(
    ("statistic", "memory", "limits"),
    [
        (tb.Mean(), "auto", (-0.986616, 0.347032)),
        (tb.Median(), "auto", (-0.83562, 0.19382)),
        (tb.Variance(), "auto", (0.709467, 1.32713)),
        (tb.Variance(), "long", (0.635906, 1.48128)),
    ],
)
def test_the_allowance_for_drift_is_as_when_its_coverage_was_measured(statistic, memory, limits):
    x = tb.processes.FractionalNoise(0.8).simulate(500, rng=0)
    result = tb.bootstrap(x, statistic, scheme=tb.Automatic(memory), rng=0)
    assert (result.low, result.high) == pytest.approx(limits, rel=1e-4)


def test_the_default_for_the_lynx_mean():
    result = tb.bootstrap(tb.read_series(tb.sample_bytes("lynx")), rng=0)
    assert (round(result.low), round(result.high)) == (897, 2179)
