from dataclasses import replace

import numpy as np
import pytest

from tsboot_core import processes as p
from tsboot_core.errors import InputError

QUICK = [process for process in p.PROCESSES.values() if process.key != "van_der_pol"]


def assert_centred_on(values, truth):
    assert abs(values.mean() - truth) < 4.5 * values.std() / np.sqrt(len(values)) + 1e-12


@pytest.mark.parametrize("process", QUICK, ids=lambda process: process.key)
def test_the_truth_agrees_with_fresh_series(process):
    n = 40
    x = process.simulate(n, rng=5, size=3000)
    centred = x - process.mean()
    assert_centred_on(centred.mean(axis=1), 0)
    assert_centred_on(centred[:, 0] ** 2, process.variance())  # steady from the first value
    for lag, gamma in enumerate(process.autocovariances(3)):
        assert_centred_on((centred[:, lag:] * centred[:, : n - lag]).mean(axis=1), gamma)
    assert_centred_on(n * centred.mean(axis=1) ** 2, process.variance_of_mean(n))
    if process.key != "binary_ar":
        for q in (0.5, 0.9):
            assert_centred_on((x <= process.quantile(q)).mean(axis=1), q)


def test_values_from_the_papers():
    # At lag 2 the reference has −0.15 and our closed form −0.144, so fresh series decide that one.
    process = p.SignedSquareARMA()
    assert process.autocorrelations(4)[[1, 3, 4]].round(2).tolist() == [0.49, -0.39, -0.21]
    x = process.simulate(5000, rng=0, size=400)
    assert_centred_on((x[:, 2:] * x[:, :-2]).mean(axis=1), process.autocovariances(2)[2])
    # The paper chose M2's noise to match M1's variance, but its rounded figures give 0.13% more.
    ar2_variance = 0.4982 * (1 + 0.677) / ((1 - 0.677) * ((1 + 0.677) ** 2 - 1.372**2))
    assert p.BuhlmannKunschM2().variance() == pytest.approx(ar2_variance)
    assert p.AR1(0.8).variance_of_mean(10**7) == pytest.approx(1 / 0.2**2, rel=1e-5)
    assert p.MA2().autocovariances(4) == pytest.approx([3, 2, 1, 0, 0], abs=1e-12)


def test_one_long_run_follows_the_same_law_as_many_short_ones():
    process = p.ExponentialAR()
    pieces = process.simulate(100_000, rng=1).reshape(100, -1)
    assert_centred_on((pieces <= process.quantile(0.75)).mean(axis=1), 0.75)


@pytest.mark.parametrize("size", [1, 24])
def test_van_der_pol_has_the_papers_period_of_about_nine(size):
    x = p.VanDerPol().simulate(100 if size > 1 else 1000, rng=0, size=size)
    period = 0.5 * 2 / np.mean(np.diff(x > 0))
    assert 8 < period < 10
    assert 1.8 < x.var() < 2.5


def test_a_seed_fixes_the_series():
    for process in QUICK:
        assert np.array_equal(process.simulate(20, rng=3), process.simulate(20, rng=3))
        assert process.simulate(20, rng=3).shape == (20,)


def test_every_slider_position_works_and_others_are_refused():
    for process in p.PROCESSES.values():
        for parameter in process.parameters():
            for value in (parameter.low, parameter.high):
                assert np.isfinite(replace(process, **{parameter.name: value}).simulate(30, rng=0)).all()
            for value in (parameter.high + 1, float("nan"), "1"):
                with pytest.raises(InputError, match=parameter.name):
                    replace(process, **{parameter.name: value})


@pytest.mark.parametrize("settings", [{"n": 0}, {"n": 2.5}, {"n": 2_000_001}, {"n": 10, "size": 0}])
def test_impossible_sizes_are_refused(settings):
    with pytest.raises(InputError, match="whole number"):
        p.AR1().simulate(**settings)
