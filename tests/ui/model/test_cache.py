import numpy as np
import pandas as pd

from tsboot_core import Series
from tsboot_ui.model.cache import BoundedCache, cached, digest


def test_one_changed_value_of_a_million_changes_the_key():
    values = np.zeros(1_000_000)
    changed = values.copy()
    changed[777_777] = 1e-300
    for wrap in (np.asarray, Series, pd.Series, pd.DataFrame):
        assert digest(wrap(values)) == digest(wrap(values.copy())) != digest(wrap(changed))


def test_values_that_print_alike_have_different_keys():
    values = [1, 1.0, True, "1", b"1", (1,), ((1,),), {"1": 1}, None, ("a", "b"), ("ab",)]
    assert len({digest(value) for value in values}) == len(values)


def test_closures_are_keyed_on_what_they_capture():
    def adder(amount):
        return lambda value: value + amount

    assert [cached(adder(amount), 1) for amount in (1, 2)] == [2, 3]


def test_progress_is_passed_on_and_is_no_part_of_the_key():
    def work(progress):
        progress(1.0)
        return object()

    first, second = [], []
    assert cached(work, progress=first.append) is cached(work, progress=second.append)
    assert (first, second) == ([1.0], [])


def test_the_least_recently_used_goes_when_the_bytes_run_out():
    cache, made = BoundedCache(max_bytes=2_500, max_entries=10), []
    for key in "abacab":
        cache.get(key, lambda key=key: made.append(key) or np.zeros(1_000, np.uint8))
    assert made == ["a", "b", "c", "b"]
