import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tests.core.sums.made_up import DAYS, MONTHS, SHORT, E, F, G, N, T, kinds, numbers, width

WANDERING = 10 * G.cumsum()


def test_a_shared_wandering_part_costs_no_width():
    shared = tb.compare_paired(WANDERING + E + 1, WANDERING + F)
    assert numbers(shared) == approx(numbers(tb.compare_paired(E + 1, F)))
    assert shared.estimate == approx((E + 1 - F).mean()) and not shared.warnings


@pytest.mark.parametrize(("name", "loss"), [("squared", np.square), ("absolute", np.abs)])
def test_forecasts_are_judged_by_their_loss(name, loss):
    result = tb.compare_paired(WANDERING + E, WANDERING + 2.5 * F, actual=WANDERING, loss=name)
    first, second = loss(E), loss(2.5 * F)
    assert result.estimate == approx((first - second).mean()) and result.high < 0
    assert result.ratio == approx(first.mean() / second.mean())
    assert result.ratio_low < 1 / loss(2.5) < result.ratio_high < 1
    assert result.share_lower == np.mean(first < second)
    assert numbers(tb.compare_paired(E, 2.5 * F, loss=name)) == approx(numbers(result))


def test_the_ratio_has_fiellers_limits():
    a, b = np.random.default_rng(6).normal([[12], [10]], [[1], [4]], size=(2, 2000))
    result = tb.compare_paired(a, b, scheme=SHORT)
    (aa, ab), (_, bb) = np.cov(a, b) * 1.96**2 / len(a)
    low, high = np.sort(np.roots([b.mean() ** 2 - bb, 2 * (ab - a.mean() * b.mean()), a.mean() ** 2 - aa]))
    assert result.ratio_low == approx(low, abs=(high - low) / 10)
    assert result.ratio_high == approx(high, abs=(high - low) / 10)
    assert tb.compare_paired(E + 5, F - 5).ratio is None


def test_the_two_are_lined_up_by_time():
    a, b = pd.Series(WANDERING + E, DAYS, name="new"), pd.Series(WANDERING + F, DAYS, name="old")
    result = tb.compare_paired(a[:100], b[20:][::-1])
    assert (result.n, result.n_dropped, result.names) == (80, 40, ("new", "old"))
    assert result.estimate == approx((E - F)[20:100].mean())


def test_a_season_in_the_difference_costs_no_width():
    seasonal = tb.compare_paired(pd.Series(E + 9 * np.sin(T * np.pi / 6), MONTHS), F, scheme=SHORT)
    assert width(seasonal) < 1.15 * width(tb.compare_paired(E, F, scheme=SHORT))


@pytest.mark.parametrize(("a", "kind"), [(E + T / 10, "trend"), (E + 9 * (T > 60), "shift")])
def test_an_unsteady_difference_is_warned_of(a, kind):
    assert kind in kinds(tb.compare_paired(a, F))


@pytest.mark.parametrize(
    ("b", "options", "message"),
    [
        (pd.Series(F, DAYS), {}, "share no times.*overlap"),
        (pd.Series(F, MONTHS + pd.DateOffset(months=N - 4)), {}, "only 4 complete rows"),
        (E, {}, "same at every time"),
        (F[:100], {}, "no times to line them up by"),
        (F, {"loss": "cubic"}, "squared, absolute"),
    ],
)
def test_errors(b, options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.compare_paired(pd.Series(E, MONTHS), b, **options)
