import numpy as np
import pytest

import tsboot_core as tb

RECORD = tb.processes.AR1(0.8).simulate(3700, rng=0)


def test_each_stretch_gets_the_interval_that_it_would_alone():
    test = tb.stretch_test(RECORD, tb.Variance(), length=120, scheme=tb.BlockJackknife(10))
    assert test.whole == pytest.approx(RECORD.var())
    assert (len(set(test.starts)), test.starts[0], test.starts[-1]) == (24, 0, 29 * 120)
    for start, row, hit in zip(test.starts, test.estimates, test.hits, strict=True):
        alone = tb.bootstrap(RECORD[start : start + 120], tb.Variance(), scheme=tb.BlockJackknife(10))
        assert (row.low, row.high) == (alone.low, alone.high)
        assert hit == (alone.low <= RECORD.var() <= alone.high)
    assert test.short_hits is None


def test_it_shows_what_the_allowance_for_drift_buys():
    record = tb.processes.FractionalNoise(0.9).simulate(9600, rng=0)
    short, long = (
        tb.stretch_test(record, scheme=tb.Automatic(memory), n_resamples=200, rng=0)
        for memory in ("short", "long")
    )
    assert np.array_equal(long.short_hits, short.hits)
    assert long.share > 0.85 > short.share
    assert ([w.kind for w in short.warnings], long.warnings) == (["too_many_misses"], ())


def test_a_stuck_stretch_counts_as_a_miss():
    test = tb.stretch_test(np.r_[np.zeros(60), RECORD[:420]], n_resamples=200, rng=0)
    assert np.isnan(test.low[0]) and not test.hits[0]
    assert "no_interval" in [warning.kind for warning in test.warnings]


def test_every_stretch_of_categories_counts_the_records_commonest():
    weather = np.where(RECORD[:960] > -0.1, "wet", "dry")
    test = tb.stretch_test(weather, n_resamples=200, rng=0)
    assert test.estimate.mean() == pytest.approx(test.whole)


@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (RECORD[:239], {}, "at least 240"),
        (RECORD, {"length": 500}, "from 30 to 462"),
        (RECORD, {"confidence_level": 95}, "confidence level"),
        (RECORD.reshape(-1, 2), {}, "one column"),
    ],
)
def test_what_cannot_be_tested_is_refused(x, options, words):
    with pytest.raises(tb.InputError, match=words):
        tb.stretch_test(x, **options)
