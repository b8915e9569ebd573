"""Independent runs, pooled; and the warning for dependent values that are treated as independent."""

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb

FEW = {"n_resamples": 200, "rng": 0}
PROCESS = tb.processes.AR1(0.6)
CHAINS = PROCESS.simulate(250, rng=0, size=4)
RUNS = tb.Runs(CHAINS)


def kinds(result):
    return {warning.kind for warning in result.warnings}


@pytest.mark.parametrize("scheme", [tb.Moving(7), tb.NonOverlapping(7), tb.Circular(7), tb.Stationary(25)])
def test_no_block_crosses_the_end_of_a_run(scheme):
    runs = tb.Runs([np.arange(30.0), 100 + np.arange(26.0), 200 + np.arange(41.0)])
    drawn = tb.resample(runs, scheme, 300, rng=0)
    within = np.diff(drawn.block_numbers) == 0
    assert (np.diff(drawn.values)[within] == 1).all() and within.mean() > 0.7
    result = tb.bootstrap(runs, scheme=scheme, interval="basic", n_resamples=4000, rng=0)
    assert abs(result.bias) < 0.06 * result.standard_error


def test_the_pooled_mean_has_the_error_of_all_the_values():
    true_error = np.sqrt(PROCESS.variance_of_mean(250) / 1000)
    for scheme in (None, tb.Circular(20), tb.ARSieve(), tb.Subsampling(20)):
        result = tb.bootstrap(RUNS, scheme=scheme, **FEW)
        assert result.estimate == pytest.approx(CHAINS.mean()) and result.n == 1000
        assert result.standard_error == pytest.approx(true_error, rel=0.25)
        assert "runs_disagree" not in kinds(result)


def test_many_short_runs_cover():
    slow = tb.processes.AR1(0.9)
    results = [tb.bootstrap(tb.Runs(slow.simulate(15, rng=seed, size=20)), **FEW) for seed in range(60)]
    assert np.mean([one.low <= 0 <= one.high for one in results]) >= 0.9


def test_many_short_runs_of_one_process_are_seldom_said_to_disagree():
    results = (tb.bootstrap(tb.Runs(PROCESS.simulate(30, rng=seed, size=20)), **FEW) for seed in range(20))
    assert sum("runs_disagree" in kinds(one) for one in results) <= 1


def test_lagged_pairs_stay_within_their_run():
    short = tb.processes.AR1(0.9).simulate(10, rng=1, size=300)
    result = tb.bootstrap(tb.Runs(short), tb.Autocorrelation(1), **FEW)
    assert result.estimate == pytest.approx(
        np.corrcoef(short[:, :-1].ravel(), short[:, 1:].ravel())[0, 1], abs=0.02
    )
    assert (
        tb.bootstrap(tb.Runs([list("bbbbaaaa"), list("bbbbaaaa")]), tb.Proportion("ab"), **FEW).estimate == 0
    )


def test_a_statistic_of_the_length_or_the_order_is_averaged_over_the_runs():
    result = tb.bootstrap(RUNS, lambda v: [v.max(), np.abs(np.diff(v)).mean(), v.std()], **FEW)
    expected = [CHAINS.max(axis=1).mean(), np.abs(np.diff(CHAINS)).mean(), CHAINS.std()]
    assert result.estimate == pytest.approx(expected) and result.expected_at_length == 250
    assert result.low[0] < PROCESS.simulate(250, rng=1, size=500).max(axis=1).mean() < result.high[0]


@pytest.mark.parametrize(
    ("last", "aspect"),
    [(CHAINS[3] + 1.5, "level"), (3 * CHAINS[3], "spread"), (np.full(250, 2.0), "level")],
)
def test_runs_that_disagree_are_warned_of(last, aspect):
    for scheme in (None, tb.Circular()):
        warning = tb.bootstrap(tb.Runs([*CHAINS[:3], last]), scheme=scheme, **FEW).warnings[0]
        assert warning.kind == "runs_disagree" and aspect in warning and "run 4 most" in warning


def test_runs_that_differ_widen_the_interval_to_that_of_their_means():
    levels = np.random.default_rng(0).normal(0, 3, (6, 1))
    runs = PROCESS.simulate(200, rng=2, size=6) + levels
    result = tb.bootstrap(tb.Runs(runs), scheme=tb.Automatic("short"), **FEW)
    assert result.high - result.estimate > 0.9 * 2.57 * runs.mean(axis=1).std(ddof=1) / np.sqrt(6)


def test_a_warm_up_is_found_in_the_runs_and_not_at_their_joins():
    settling = CHAINS + 15 * np.exp(-np.arange(250) / 8)
    warning = next(w for w in tb.bootstrap(tb.Runs(settling), **FEW).warnings if w.kind == "warm_up")
    assert not tb.bootstrap(tb.Runs([tb.prepare(run, warning.remedy) for run in settling]), **FEW).warnings


def test_runs_carry_the_allowance_for_drift_and_take_one_side():
    wide, short = (
        tb.bootstrap(RUNS, scheme=tb.Automatic(memory), alternative="less", **FEW)
        for memory in ("long", "short")
    )
    assert wide.high > wide.drift.short_high == pytest.approx(short.high)
    assert wide.p_value(wide.high) == pytest.approx(0.05)


def test_runs_come_in_several_forms_and_from_a_file():
    uneven = [CHAINS[0].round(6), CHAINS[1, :100].round(6)]
    long = pd.concat(pd.DataFrame({"chain": c, "draw": range(len(x)), "mu": x}) for c, x in enumerate(uneven))
    read = tb.read_each(long.to_csv(index=False).encode(), "group", column="mu")
    forms = [
        uneven,
        dict(zip("ab", uneven, strict=True)),
        pd.DataFrame(dict(enumerate(map(pd.Series, uneven)))),
        read,
    ]
    assert len({tb.bootstrap(tb.Runs(form), **FEW).high for form in forms}) == 1
    assert tb.bootstrap(tb.Runs(uneven[:1]), **FEW).high == tb.bootstrap(uneven[0], **FEW).high


def test_runs_of_tables_answer_by_name_and_for_each_column():
    tables = [pd.DataFrame({"a": CHAINS[0], "b": CHAINS[1]}), pd.DataFrame({"b": CHAINS[3], "a": CHAINS[2]})]
    each = tb.bootstrap(tb.Runs(tables), **FEW)
    assert each["b"].high == tb.bootstrap(tb.Runs(CHAINS[1::2]), **FEW).high
    gap = tb.bootstrap(tb.Runs(tables), lambda d: (d["a"] - d["b"]).mean(), **FEW)
    assert gap.estimate == pytest.approx(CHAINS[::2].mean() - CHAINS[1::2].mean())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tb.Runs(CHAINS[0]), "not runs"),
        (lambda: tb.Runs([]), "not runs"),
        (lambda: tb.Runs(CHAINS.T), "only 4 values.*transpose"),
        (lambda: tb.Runs({"a": CHAINS[0], "b": [np.nan] * 9}), "In “b”: The series has no values"),
        (lambda: tb.Runs([CHAINS[0], CHAINS.T]), "Give every run the same"),
        (lambda: tb.Runs([CHAINS[0], list("ab") * 9]), "numbers and one words"),
        (lambda: tb.bootstrap(RUNS, scheme=tb.Circular(300)), "up to 250"),
        (lambda: tb.bootstrap(RUNS, tb.Autocorrelation(200)), "too short"),
        (lambda: tb.resample(RUNS, tb.ARSieve()), "several runs"),
        (lambda: tb.slope(RUNS), "only bootstrap and resample pool runs"),
        (lambda: tb.acf(RUNS, 3), "only bootstrap and resample pool runs"),
    ],
)
def test_what_cannot_be_pooled_is_refused(call, message):
    with pytest.raises(tb.InputError, match=message):
        call()


def test_treating_dependent_values_as_independent_is_warned_of():
    def warned(x, statistic=None, scheme=None):
        result = tb.bootstrap(x, statistic, scheme=scheme or tb.IID(), n_resamples=20, rng=0)
        return "dependence_ignored" in kinds(result)

    noise = np.random.default_rng(0).standard_t(3, (40, 250))
    bursts = noise[0] * np.repeat([1, 8, 1, 8, 1], 50)
    assert warned(CHAINS[0]) and warned(CHAINS[0], scheme=tb.Circular(1)) and warned(np.diff(noise[0]))
    assert warned(np.where(CHAINS[0] > 0, "up", "down")) and warned(bursts, tb.Variance())
    assert sum(map(warned, noise)) <= 1
