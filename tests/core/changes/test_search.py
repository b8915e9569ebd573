"""Dates that are found: near an end, or several; and the measures that a steady level can hide."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.questions.changes.segmentation import Segmentations

T = np.arange(200)
NOISE = 100 + 3 * tb.processes.AR1(0.3).simulate(200, rng=0)
BUMP = 20 * ((T >= 60) & (T < 140))


def held(step, size):
    return step.change.low < size < step.change.high


def kinds(found):
    return [one.kind for one in found.warnings]


@pytest.mark.parametrize("at", [4, 10, 190, 196])
def test_a_step_near_an_end_is_found(at):
    found = tb.change(NOISE + 25 * (at <= T), "find")
    (step,) = found.steps
    assert found.at == step.at == at and held(step, 25) and found.low > 15


@pytest.mark.parametrize("baseline", ["auto", "expected"])
def test_a_rise_that_is_undone_is_two_steps(baseline):
    found = tb.change(NOISE + BUMP, "find", baseline=baseline)
    up, down = found.steps
    assert (up.at, down.at, found.at, found.until) == (60, 140, 60, 139)
    assert held(up, 20) and held(down, -20) and found.estimate == up.change.estimate
    assert found.total_low < 1600 < found.total_high and len(found.actual) == 200


def test_each_step_is_measured_from_the_level_before_it():
    y = NOISE + 30 * (T // 50)
    means, steps = y.reshape(4, 50).mean(axis=1), tb.change(y, "find", season=False).steps
    assert [one.change.estimate for one in steps] == pytest.approx(np.diff(means))
    assert [one.relative.estimate for one in steps] == pytest.approx(np.diff(means) / means[:-1])
    assert all(one.likely_dates == (one.at, one.at) for one in steps)


def test_steps_are_found_on_a_trend_and_a_season():
    found = tb.change(NOISE + BUMP + T / 2 + 30 * (T % 7 > 4), "find")
    assert [one.at for one in found.steps] == [60, 140] and found.trend and found.season


def test_steps_are_found_beside_controls_and_in_a_statistic():
    shared = 10 * np.random.default_rng(1).normal(size=200).cumsum()
    assert [one.at for one in tb.change(NOISE + BUMP + shared, "find", controls=shared).steps] == [60, 140]
    y = np.random.default_rng(2).normal(size=2000) * np.repeat(1 + BUMP / 10, 10)
    dates = [one.at for one in tb.change(y, "find", statistic=tb.StandardDeviation()).steps]
    assert dates == pytest.approx([600, 1400], abs=20)


def test_the_dates_are_those_of_brute_force():
    y = np.random.default_rng(3).normal(size=60) + 4 * np.repeat([0, 1, 0], [17, 25, 18])
    best = min(
        combinations(range(3, 58), 2), key=lambda cuts: sum(len(p) * p.var() for p in np.split(y, cuts))
    )
    assert Segmentations(y, T[:60] * 1.0, trend=False).best(2.5) == (list(best), False)


def test_a_long_series_has_its_dates_to_the_row():
    rows = np.arange(20_000)
    y = np.random.default_rng(4).normal(size=20_000) + 9 * (rows >= 7013) - 9 * (rows >= 19_990)
    assert [one.at for one in tb.change(y, "find", season=False).steps] == [7013, 19_990]


def test_the_average_by_name_keeps_a_clear_single_step():
    y = NOISE + 40 * (T >= 100) + 12 * (T >= 170)
    found = tb.change(y, "find", baseline="average", trend=False, scheme=tb.Automatic("short"))
    assert found.estimate == pytest.approx(y[100:].mean() - y[:100].mean())
    assert [one.at for one in found.steps] == [100, 170]


def test_walks_and_curves_are_not_staircases():
    walks = np.random.default_rng(5).normal(size=(12, 120)).cumsum(axis=1)
    assert all(len(tb.change(y, "find").steps) < 2 for y in [*walks, np.exp(T / 50) + NOISE / 10])


def test_a_tail_or_a_spread_that_moves_alone_is_named():
    noise, spikes = np.random.default_rng(6).normal(size=(2, 6000))
    later = np.arange(6000) >= 3000
    for y, at, measure in [
        (noise + later * (9 * (spikes > 1.9) - 0.26), 3000, "99th percentile"),
        (noise * (1 + later), 3000, "spread"),
        (noise * (1 + later), "find", "spread"),
    ]:
        (note,) = (one for one in tb.change(y, at).warnings if one.kind == "other_measure")
        assert (note.figures["measure"], note.severity) == (measure, "note")
    steady = tb.processes.AR1(0.5).simulate(300, rng=0, size=15)
    assert not any("other_measure" in kinds(tb.change(y, 200)) for y in steady)


@pytest.mark.parametrize("controls", [None, "rear-seat casualties"])
def test_the_seat_belt_law_is_a_clear_fall(controls):
    table = tb.read_table(tb.sample_bytes("seat_belts"), ["front-seat casualties", "rear-seat casualties"])
    law = tb.change(table["front-seat casualties"], "1983-02", controls=controls and table[controls])
    assert -0.33 < law.relative < -0.20 and law.relative_high < 0 and law.n_after == 23


def test_an_end_and_the_placebo_check_take_missing_values():
    y = pd.Series(np.where(T % 50 == 5, np.nan, NOISE + BUMP), pd.date_range("2024", periods=200))
    found = tb.change(y, "2024-03-01..2024-03-31")
    assert (found.n_after, len(found.actual)) == (31, 196) and found.placebo.at
