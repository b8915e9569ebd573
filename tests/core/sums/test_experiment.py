import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tests.core.sums.made_up import DAYS, E, F, G, N, T, kinds, numbers, width
from tsboot_core.questions.sums.moving import MovingFit, _Whitening
from tsboot_core.series.season_choice import Seasons

ON = G > 0
LEVEL = 100 + F.cumsum()


@pytest.mark.parametrize("share", [0.0, 0.7, 1.0])
def test_whitening_is_that_of_a_wandering_level_plus_noise_with_gaps(share):
    places = np.array([0.0, 1, 2, 5, 6, 7, 20, 21])
    covariance = share * np.eye(8) + (1 - share) * np.minimum.outer(places, places)
    whitening = _Whitening(places, share)(np.eye(8))
    assert whitening.T @ covariance @ whitening == approx(np.eye(7), abs=1e-9)


def test_the_effect_agrees_with_a_kalman_filter():
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    y = np.where(T % 17 == 3, np.nan, LEVEL + 2 * ON + E)
    theirs = UnobservedComponents(y, "lldtrend", exog=ON.astype(float)).fit(disp=False)
    ours = tb.experiment(y, ON)
    assert ours.estimate == approx(theirs.params[-1], abs=0.05)
    assert ours.standard_error == approx(theirs.bse[-1], rel=0.2)


def test_a_season_and_a_drift_cancel_exactly_even_with_gaps():
    kept = T % 11 != 4
    values = (3 * ON + T / 5 + np.array([0, 9, 2, 7, 1, 30, 50])[np.arange(N) % 7])[kept]
    seasons = Seasons(phase=np.arange(N)[kept] % 7)
    assert MovingFit.of(values, T[kept], [1.0 * ON[kept]], seasons).whitened.coefficients == approx([3])


def test_the_blog_gains_102_views(published):
    table = tb.read_table(published / "cases/traffic_on_off.csv", ["views", "arm"])
    found = tb.experiment(table.views, table.arm)
    assert found.low < 102 < found.high and width(found) < 120
    assert found.relative_low < 0.08 < found.relative_high
    assert (found.on, found.season, kinds(found)) == ("on", "a weekly season", [])


def test_the_share_is_of_the_average_with_everything_off():
    y = LEVEL + 5 * ON
    found = tb.experiment(y, ON)
    assert found.relative == approx(found.estimate / (y - found.estimate * ON).mean())
    assert tb.experiment(y - 100, ON).relative is None
    logged = tb.experiment(tb.prepare(LEVEL * 1.5**ON, tb.Log()), ON)
    assert logged.relative_low < 0.5 < logged.relative_high


@pytest.mark.parametrize(
    "labels",
    [
        ("off", "on"),
        ("Control", "B"),
        ("A", "B"),
        ("old", "new"),
        ("no promo", "promo"),
        ("v9", "v10"),
        (0, 1),
    ],
)
def test_which_label_is_on(labels):
    y, arm = LEVEL + 5 * ON, np.array(labels)[ON.astype(int)]
    found, reverse = tb.experiment(y, arm), tb.experiment(y, arm, on=labels[0])
    assert (found.off, found.on, reverse.on) == tuple(map(str, (*labels, labels[0])))
    assert found.low < 5 < found.high and reverse.estimate == approx(-found.estimate)


def test_the_arm_is_lined_up_by_time_and_may_lack_cells():
    y, arm = pd.Series(LEVEL + ON, DAYS), pd.Series(np.where(ON, "on", "off"), DAYS).mask(T == 7)
    found = tb.experiment(y, arm.sample(frac=1, random_state=0))
    assert numbers(found) == approx(numbers(tb.experiment(y.mask(T == 7), ON))) and found.n_dropped == 1


def test_a_lingering_effect_is_warned_of_and_washed_out():
    on = np.repeat(ON[:30], 4).astype(float)
    y = 50 + 2 * on + 3 * np.append(on[0], on[:-1]) + E / 2
    (warning,) = tb.experiment(y, on).warnings
    assert (warning.kind, warning.figures["lasting"]) == ("carry_over", approx(5, abs=0.3))
    cured = tb.experiment(y, on, washout=warning.figures["washout"])
    assert cured.low < 5 < cured.high and not cured.warnings


def test_an_arm_that_follows_the_week_is_confounded():
    weekend = np.array([day.weekday() > 4 for day in DAYS])
    assert "confounded" in kinds(tb.experiment(pd.Series(E + 3 * weekend, DAYS), weekend))
    assert kinds(tb.experiment(pd.Series(E + T % 2, DAYS), T % 2)) == []


@pytest.mark.parametrize(
    ("arm", "options", "message"),
    [
        (["on"] * N, {}, "“on” at every time.*two labels"),
        (["a", "b", "c"] * 40, {}, "two labels, and has 3.*regression"),
        (T > 50, {}, "only once.*Change"),
        (ON, {"on": "yes"}, "no label “yes”. Choose “1” or “0”"),
        (T % 2, {"washout": 1}, "too few"),
    ],
)
def test_errors(arm, options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.experiment(E, arm, **options)
