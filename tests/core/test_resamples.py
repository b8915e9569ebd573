import pickle

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.processes import AR1

X = AR1(0.5).simulate(200, rng=0)
TABLE = pd.DataFrame({"a": X, "b": np.roll(X, 1) + X[::-1], "c": X**2})
BLOCKS = [tb.IID(), tb.Moving(7), tb.Circular(), tb.NonOverlapping(8), tb.Stationary(9), tb.MatchedBlocks(5)]
MODELS = [tb.ARSieve(), tb.PostBlackened(), tb.NonlinearAR(), tb.GaussianProcess(), tb.MarkovLocal()]


@pytest.mark.parametrize("scheme", BLOCKS, ids=repr)
@pytest.mark.parametrize("length", [1, 3, 56, 252, 1000])
def test_blocks_of_any_length_keep_the_rows_of_a_table_whole(scheme, length):
    drawn = tb.resample(TABLE, scheme, 5, length=length, rng=1)
    assert drawn.values.shape == (5, length, 3) and drawn.names == ("a", "b", "c")
    assert (drawn.values == TABLE.to_numpy()[drawn.positions]).all()
    assert (np.diff(drawn.positions)[np.diff(drawn.block_numbers) == 0] % 200 == 1).all()


@pytest.mark.parametrize("scheme", [*MODELS, tb.VARSieve(), tb.FrequencyDomain(), tb.Automatic()], ids=repr)
def test_a_model_draws_short_and_long_series_with_the_datas_level_and_spread(scheme):
    for size, length in [(600, 2), (3, 2500)]:
        drawn = tb.resample(X, scheme, size, length=length, rng=2)
        assert drawn.values.shape == (size, length) and drawn.positions is None
        assert (drawn.values.mean(), drawn.values.std()) == pytest.approx((X.mean(), X.std()), abs=0.2)


def test_words_and_numbers_are_drawn_together():
    table = pd.DataFrame({"sign": np.where(X > 0, "up", "down"), "size": X})
    for scheme in (tb.Circular(), tb.MatchedBlocks()):
        drawn = tb.resample(table, scheme, 4, length=90, rng=3).values
        assert ((drawn[..., 0] == "up") == (drawn[..., 1] > 0)).all()


def test_a_tables_block_length_does_not_depend_on_the_order_or_units_of_its_columns():
    lengths = {
        tb.resample(table, tb.Circular()).scheme for table in (TABLE, TABLE[["c", "b", "a"]] * [1e6, 1, 1])
    }
    assert len(lengths) == 1


def test_resamples_can_be_sent_to_another_process():
    drawn = tb.resample(X, tb.Stationary(5), 2, rng=4)
    assert (pickle.loads(pickle.dumps(drawn)).positions == drawn.positions).all()


@pytest.mark.parametrize(
    ("data", "scheme", "options", "message"),
    [
        (X, tb.Circular(5), {"length": 0}, "The length is 0"),
        (X, tb.Circular(5), {"length": 2.5}, "whole number"),
        (X, tb.Circular(5), {"size": 10**6, "length": 10**6}, "number of series"),
        (X, tb.CorrelatedWeights(), {"length": 50}, "data's length"),
        (TABLE, tb.ARSieve(), {}, "VAR sieve"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_a_remedy(data, scheme, options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.resample(data, scheme, **options)


@pytest.mark.parametrize("scheme", [None, tb.Automatic()], ids=repr)
def test_the_default_draws_a_table_runs_and_one_column(scheme):
    drawn = tb.resample(TABLE[["a", "c"]], scheme, 5, length=252, rng=0)
    assert drawn.values.shape == (5, 252, 2) and drawn.scheme.block_length > 1
    assert (drawn.values[..., 1] == drawn.values[..., 0] ** 2).all()
    for data in (X, tb.Runs([X[:100], X[100:]])):
        assert tb.resample(data, scheme, 5, length=252, rng=0).values.shape == (5, 252)
