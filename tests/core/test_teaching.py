"""The lessons' numbers, against closed forms and the rest of the core."""

import numpy as np
import pytest
from scipy import stats

import tsboot_core as tb
from tsboot_core import teaching
from tsboot_core.teaching import UnitAR1
from tsboot_core.teaching.lengths import circular_variances
from tsboot_core.teaching.memory import _memory_limits

CYCLE = tb.processes.DampedAR2(tau=15, period=12)


def test_the_unit_process_starts_in_its_steady_state():
    runs = UnitAR1(0.9).simulate(3, rng=0, size=20_000)
    assert np.cov(runs.T)[0] == pytest.approx([1, 0.9, 0.81], abs=0.04)
    assert UnitAR1(0.9).autocovariances(2) == pytest.approx([1, 0.9, 0.81])


def test_ordinary_bars_are_students():
    intervals = teaching.hundred_intervals(UnitAR1(0.5), 50, scheme=None, rng=0)
    expected = stats.ttest_1samp(intervals.example, 0).confidence_interval()
    assert (intervals.low[0], intervals.high[0]) == pytest.approx(expected)


@pytest.mark.parametrize("phi", [0.0, 0.5, 0.9])
def test_ordinary_bars_hit_as_often_as_stated(phi):
    draws = [teaching.hundred_intervals(UnitAR1(phi), 200, scheme=None, rng=i).hits for i in range(40)]
    assert np.mean(draws) == pytest.approx(teaching.ordinary_coverage(UnitAR1(phi), 200), abs=0.03)
    assert teaching.independent_equivalent(UnitAR1(phi), 10_000) == pytest.approx(
        10_000 * (1 - phi) / (1 + phi), rel=0.01
    )


def test_the_bootstrap_mends_the_bars():
    assert teaching.hundred_intervals(UnitAR1(0.8), 200, scheme=tb.Automatic(), rng=0).hits.sum() >= 85


def test_the_quick_variance_curves_are_the_cores():
    runs = CYCLE.simulate(91, rng=0, size=3)
    expected = [tb.variance_curve(run, "circular", range(1, 41)).variances for run in runs]
    assert circular_variances(runs, 40) == pytest.approx(np.array(expected))


@pytest.mark.parametrize(("phi", "n"), [(0.3, 400), (0.6, 400), (0.6, 3200), (0.8, 1600)])
def test_the_best_length_is_the_theorys(phi, n):
    theory = (1.5 * n * (2 * phi / (1 - phi**2)) ** 2) ** (1 / 3)
    assert teaching.trade_off(UnitAR1(phi), n, rng=0).best_length == pytest.approx(theory, rel=0.2)


def test_the_blocks_shown_make_the_mean_shown():
    x = CYCLE.simulate(100, rng=0)
    rebuilt = teaching.rebuild(x, 15, rng=0)
    blocks = rebuilt.blocks(9)
    assert [len(block) for block in blocks] == [15] * 6 + [10]
    assert rebuilt.joins == 6
    assert x[np.concatenate(blocks)].mean() == pytest.approx(rebuilt.means[9])


def test_each_join_loses_its_share_of_the_correlation():
    x = UnitAR1(0.9).simulate(2000, rng=0)
    for length in (1, 4, 20):
        rebuilt = teaching.rebuild(x, length, rng=0)
        assert rebuilt.resampled_acf[1] == pytest.approx(rebuilt.acf[1] * (1 - 1 / length), abs=0.01)


def test_counted_draws_and_centres_agree_with_theory():
    x = teaching.with_unusual_ends(UnitAR1(0.6), 120, rng=0)
    habits = teaching.scheme_habits(x, 20, rng=0)
    block_means = np.convolve(x, np.ones(20) / 20, "valid")
    assert habits["moving"].centre == pytest.approx(block_means.mean())
    assert habits["circular"].centre == habits["stationary"].centre == pytest.approx(x.mean())
    for habit in habits.values():
        assert habit.drawn == pytest.approx(habit.expected, abs=0.08)
        assert habit.means.mean() == pytest.approx(habit.centre, abs=4 * habit.means.std() / np.sqrt(4000))


def test_the_stationary_curve_is_the_smoother():
    habits = teaching.scheme_habits(CYCLE.simulate(120, rng=0), 20, rng=0)
    assert habits["stationary"].turns <= 2 < habits["moving"].turns
    chances = teaching.length_chances(20, lengths := np.arange(1, 1000))
    assert (chances.sum(), chances @ lengths) == pytest.approx((1, 20))


def test_the_envelope_outlasts_the_first_zero():
    found = teaching.simulated_fading(CYCLE, 20_000, rng=0)
    assert found.crossing == pytest.approx(12 / 4, abs=0.5)
    assert found.fit.memory == pytest.approx(15 * np.log(10), rel=0.15)


def test_only_the_simultaneous_band_holds_whole_curves():
    x = CYCLE.simulate(160, rng=0)
    plain, fisher = (teaching.two_bands(x, 15, fisher=z, rng=0) for z in (False, True))
    for bands in (plain, fisher):
        assert bands.outside(bands.pointwise).mean(axis=0) == pytest.approx(0.05, abs=0.002)
        assert 0.95**15 < bands.share_inside(bands.pointwise) < 0.9
        assert bands.share_inside(bands.simultaneous) == pytest.approx(0.95, abs=0.002)
    assert abs(fisher.farthest) < 1 < abs(plain.farthest)
    published = tb.acf_band(x, 20, scheme=tb.Circular(13), kind="symmetric", n_resamples=1000, rng=0)
    ours = teaching.two_bands(x, 20, fisher=True, rng=0).simultaneous
    assert ours == pytest.approx(np.array([published.low, published.high]))


def test_the_limits_of_the_memory_hold_the_truth():
    process, truth = tb.processes.DampedAR2(tau=10, period=10), 10 * np.log(10)
    runs = process.simulate(114, rng=0, size=20)
    limits = np.array([_memory_limits(x, tb.envelope(x, oscillating=True), 0, repeats=15) for x in runs])
    assert np.mean((limits[:, 0] < truth) & (truth < limits[:, 1])) >= 0.8
    low, high = teaching.fading(process.simulate(5000, rng=0), rng=0).limits
    assert truth / 1.5 < low < truth < high < 1.5 * truth


@pytest.mark.parametrize(
    ("statistic", "scheme"),
    [(tb.Mean(), tb.Circular), (tb.Variance(), tb.Moving), (tb.Median(), tb.Stationary)],
)
def test_the_sweep_shows_what_the_library_computes(statistic, scheme):
    process, n = UnitAR1(0.7), 62
    swept = teaching.sweep(process, n, statistic, scheme, rng=0)
    x, estimate = swept.values, getattr(np, {"Variance": "var"}.get(statistic.label, statistic.label.lower()))
    truth = estimate(process.simulate(n, rng=1, size=4000), axis=1).std()
    assert swept.true_standard_error == pytest.approx(truth, rel=0.07)
    for rule, length in swept.rules.items():
        assert length == tb.select_block_length(x, rule, statistic=statistic, scheme=scheme()).length
    curve, first = dict(zip(*swept.curve, strict=True)), process.simulate(n, rng=0, size=3000)[0]
    assert set(swept.rules.values()) <= {at.length for at in swept.lengths}
    for at in swept.lengths:
        exact = tb.variance_curve(first, scheme.curve, [at.length], statistic=statistic).standard_errors[0]
        assert at.margins[0] == pytest.approx(1.96 * exact, rel=1e-4)
        drawn = estimate(tb.resample(x, scheme(at.length), 2000, rng=1).values, axis=1).std()
        assert at.spread == pytest.approx(drawn, rel=0.1)
        assert np.sqrt(curve[at.length]) == pytest.approx(drawn, rel=0.15)
        for bar, (error, starts, sizes) in at.examples.items():
            places = np.concatenate(
                [start + np.arange(size) for start, size in zip(starts, sizes, strict=True)]
            )
            assert len(places) == n and (scheme is not tb.Moving or places.max() < n)
            assert error == pytest.approx(estimate(x[places % n]) - estimate(x), abs=1e-9)
            assert bar in (0, 40) or swept.edges[bar] <= error <= swept.edges[bar + 1]


def test_single_values_in_the_sweep_cover_as_ordinary_intervals_do():
    process = UnitAR1(0.7)
    single = teaching.sweep(process, 120, tb.Mean(), tb.Moving, rng=0).lengths[0]
    assert single.coverage == pytest.approx(teaching.ordinary_coverage(process, 120), abs=0.03)
