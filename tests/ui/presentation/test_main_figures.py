"""The main pages' figures and sentences, without a page."""

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui.presentation.captions import dependence as captions
from tsboot_ui.presentation.figures import context_tree, replicates, resamples, spectra

RNG = np.random.default_rng(0)


@pytest.mark.parametrize(
    ("lags", "words"),
    [
        ([3], "lag 3"),
        ([1, 2], "lags 1 and 2"),
        ([1, 4, 5, 6, 9], "lags 1, 4 to 6 and 9"),
        (range(1, 18, 2), "lags 1, 3, 5, 7, 9, 11 and 3 more"),
    ],
)
def test_lags_are_listed_in_runs(lags, words):
    assert captions.lag_list(list(lags)) == words


def test_white_noise_is_said_to_have_no_memory_and_its_differences_to_alternate():
    noise = np.random.default_rng(1).normal(size=1000)
    assert "little or no relation" in captions.memory(tb.envelope(noise), tb.Series(noise))
    changes = np.diff(noise)
    assert "opposite" in captions.memory(tb.envelope(changes, oscillating=False), tb.Series(changes))


def test_values_on_a_grid_fill_the_bins_evenly():
    values = np.repeat(np.arange(100, 190), 10) / 299
    counts = np.histogram(values, replicates.bin_edges(values))[0]
    assert counts.sum() == len(values) and len(set(counts[:-1])) == 1


def test_averaging_a_periodogram_keeps_its_level():
    raw = tb.periodogram(RNG.normal(size=50_000))
    few = spectra.averaged(raw)
    assert len(few.density) <= 1000 and few.density.mean() == pytest.approx(raw.density.mean())


def test_each_ribbon_joins_a_block_to_its_source():
    series = tb.Series(np.arange(100.0), pd.date_range("2020-01-01", periods=100))
    drawn = tb.resample(series, tb.Moving(10), rng=0)
    blocks = resamples.first_blocks(drawn.positions[0], drawn.block_numbers[0])
    figure = resamples.from_blocks(series, blocks)
    pieces = [trace for trace in figure.data if trace.name == "Resample"]
    placed = {x: y for trace in pieces for x, y in zip(trace.x, trace.y, strict=True) if x is not None}
    assert [placed[place] for place in range(1, 101)] == list(drawn.values[0])
    ribbons = [np.array([trace.x, trace.y], dtype=float) for trace in figure.data if trace.name == "Origin"]
    x, y = np.hstack(ribbons)
    ends = np.array([(block[0] - 0.4, block[-1] + 0.4) for block in blocks])
    assert np.sort(x[y == 1]) * 99 == pytest.approx(np.sort(ends.ravel()), abs=0.02)


def test_a_large_tree_keeps_its_telling_branch_and_stays_connected():
    letters = list(np.random.default_rng(2).choice(list("ACGT"), 20_000))
    for place in range(3, len(letters)):
        if letters[place - 3 : place] == list("GAT"):
            letters[place] = "C"
    chain = tb.fit_vlmc(letters, 2.0)
    pasts = context_tree.telling_pasts(chain, 10)
    assert len(chain.counts) > 100 and len(pasts) == 11
    assert list("GAT") in [context_tree.spelled(chain, past) for past in pasts]
    assert all(past[1:] in pasts[:row] for row, past in enumerate(pasts) if past)
    assert len(context_tree.table(chain)) == len(chain.counts)


def test_categories_stay_text_and_fill_their_bars():
    labels = ["<b>x</b>", *"abcdefghij"]
    figure = context_tree.tree(tb.fit_vlmc(labels * 20 + labels[:1] * 5))
    bars = [trace for trace in figure.data if trace.type == "bar"]
    assert "<b>x</b>" not in figure.to_dict().__repr__() and bars[-1].name == "others"
    assert np.sum([bar.x for bar in bars], axis=0) == pytest.approx(1)
