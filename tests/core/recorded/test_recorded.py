"""The numbers of release 0.1.0 stay as they were, and every result can be repeated from what it says."""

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
