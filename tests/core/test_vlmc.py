from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core.processes import BinaryAR

GENOME = Path(__file__).parents[3] / "shared" / "data" / "real" / "lambda_phage_genome.fa"
FAITHFUL = tb.read_series(tb.sample_bytes("old_faithful"))


def _context_algorithm(text, cutoff):
    """Word for word: every past seen twice, then leaves pruned until none goes."""
    after = defaultdict(Counter)
    for t, letter in enumerate(text):
        for start in range(t + 1):
            after[text[start:t]][letter] += 1
    tree = {past for past, counts in after.items() if counts.total() >= 2}

    def gain(past):
        own, parent = after[past], after[past[1:]]
        return sum(n * np.log(n / own.total() / (parent[c] / parent.total())) for c, n in own.items())

    while weak := {p for p in tree - {p[1:] for p in tree} if gain(p) <= cutoff}:
        tree -= weak
    return tree


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("cutoff", [1.0, 1.92, 4.0])
def test_the_tree_is_the_context_algorithms(seed, cutoff):
    text = "".join("ab"[int(v)] for v in BinaryAR().simulate(150, rng=seed))
    assert {"".join(past) for past in tb.fit_vlmc(text, cutoff).tree} == _context_algorithm(text, cutoff)


@pytest.mark.skipif(not GENOME.exists(), reason="the lambda phage genome is not here")
@pytest.mark.parametrize(("cutoff", "contexts", "early_order"), [(10, 37, 2), (20, 20, 0)])
def test_lambda_phage_as_in_r(cutoff, contexts, early_order):
    genome = tb.read_series(GENOME)
    chain = tb.fit_vlmc(genome, cutoff=cutoff)
    assert (chain.order, len(chain.contexts)) == (5, contexts)
    assert tb.fit_vlmc(genome.values[:2000], cutoff=cutoff).order == early_order


def test_the_default_cutoff_is_half_the_chi_square_point_and_aic_picks_its_minimum():
    assert tb.fit_vlmc(FAITHFUL).cutoff == pytest.approx(1.92, abs=5e-3)
    chosen = tb.fit_vlmc(FAITHFUL, "aic")
    assert chosen.aic == pytest.approx(min(tb.fit_vlmc(FAITHFUL, c).aic for c in chosen.aic_curve[:, 0]))


def test_a_short_eruption_never_follows_a_short_one_in_the_resamples_either():
    short = tb.resample(FAITHFUL, tb.VLMCSieve(), 50, rng=0).values == "short"
    assert short.any() and not (short[:, 1:] & short[:, :-1]).any()


def test_a_patterns_probability_is_its_share_in_long_resamples():
    pattern = ("long", "long", "short")
    resamples = tb.resample(FAITHFUL, tb.VLMCSieve(), 1000, rng=1).values
    share = tb.Proportion(pattern).estimates(resamples).mean()
    assert tb.Proportion(pattern, from_model=True).value(FAITHFUL) == pytest.approx(share, abs=0.002)


@pytest.mark.parametrize("scheme", [tb.VLMCSieve(10), tb.Circular(), tb.Stationary()], ids=repr)
def test_standard_error_for_a_markov_chain_agrees_with_the_closed_form(scheme):
    states = np.array(["off", "on"])[np.cumsum(np.random.default_rng(2).random(10_000) < 0.2) % 2]
    result = tb.bootstrap(states, tb.Proportion("on"), scheme=scheme, n_resamples=600, rng=3)
    assert result.standard_error == pytest.approx(np.sqrt(0.25 * 1.6 / 0.4 / 10_000), rel=0.15)


def test_the_chain_sieve_gives_the_count_asked_for_and_keeps_earlier_replicates():
    many, few = (
        tb.bootstrap(FAITHFUL, scheme=tb.VLMCSieve(), n_resamples=n, rng=4).replicates for n in (90, 37)
    )
    assert few.tolist() == many[:37].tolist()
