from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from tsboot_core import Series
from tsboot_ui.presentation import sentences


@pytest.mark.parametrize(
    ("numbers", "expected"),
    [
        ((1538.018, 1226.8, 1849.3), ("1,540", "1,230", "1,850")),
        ((0.7108, 0.6312, 0.7789), ("0.711", "0.631", "0.779")),
        ((-0.0001, -0.52, 0.48), ("0.00", "−0.52", "0.48")),
        ((1e9 + 0.5, 1e9 + 0.25, 1e9 + 0.75), ("1,000,000,000.50", "1,000,000,000.25", "1,000,000,000.75")),
        (
            (1.538e-9, 1.2268e-9, 1.8493e-9),
            tuple(f"{digits}\xa0×\xa010⁻⁹" for digits in ("1.54", "1.23", "1.85")),
        ),
        ((2.0, 2.0, 2.0), ("2", "2", "2")),
        ((2.0, 1.0, np.inf), ("2.0", "1.0", "∞")),
    ],
)
def test_an_interval_is_rounded_to_its_own_precision(numbers, expected):
    assert sentences.rounded(*numbers) == expected


def test_numbers_lose_trailing_zeros_only_after_the_point():
    numbers = [1000, 2.5, 0.0305, 100.04, -1e-7, 0]
    assert [sentences.number(x) for x in numbers] == ["1,000", "2.5", "0.0305", "100", "−1\xa0×\xa010⁻⁷", "0"]


@pytest.mark.parametrize(
    ("time", "steps", "expected"),
    [
        (None, 12, "12 steps"),
        (pd.RangeIndex(1821, 1871), 20, "20 years"),
        (pd.RangeIndex(1, 51, name="day"), 1, "1 day"),
        (pd.RangeIndex(1, 51), 3, "3 steps"),
        (pd.Index(1990 + np.arange(50) / 12), 6, "6 months"),
        (pd.date_range("2020", periods=50, freq="MS"), 42, "3.5 years"),
        (pd.date_range("2020", periods=50, freq="QS"), 2, "2 quarters"),
        (pd.date_range("2020", periods=50, freq="W"), 5, "5 weeks"),
        (pd.date_range("2020", periods=50, freq="B"), 5, "5 working days"),
        (pd.date_range("2020", periods=50, freq="15min"), 2, "30 minutes"),
        (pd.date_range("2020", periods=50, freq="15min"), 20, "5 hours"),
    ],
)
def test_lags_are_given_in_the_time_unit(time, steps, expected):
    assert sentences.span(Series(np.arange(50.0), time), steps) == expected


@pytest.mark.parametrize(
    ("naive_width", "words"),
    [(6, "40% narrower"), (10.5, "much the same"), (13, "30% wider"), (25, "2.5 times"), (0, "cannot be")],
)
def test_the_comparison_follows_the_widths(naive_width, words):
    result, naive = SimpleNamespace(low=0, high=10), SimpleNamespace(low=0, high=naive_width)
    assert words in sentences.comparison(result, naive)


@pytest.mark.parametrize(("scale", "offset"), [(1e-12, 0), (1e-5, 0), (1, 0), (1e-3, 1e9), (1e18, 0)])
def test_a_table_keeps_numbers_and_shows_the_digits_that_tell_them_apart(scale, offset):
    values = [offset + scale * value for value in (1.2345678, 1.1111111, 1.3579135)]
    numbers = sentences.rounded_numbers(*values)
    assert numbers == pytest.approx(
        [offset + scale * value for value in (1.23, 1.11, 1.36)], rel=1e-15, abs=0
    )
    assert len(set(map(sentences.cell, numbers))) == 3
    one_sided = SimpleNamespace(estimate=values[0], low=values[1], high=np.inf)
    assert len(set(sentences.exact(one_sided))) == 3


def test_a_cell_shows_text_as_text_and_nothing_for_nan():
    cells = ["1.50", 1 / 3, 0.0000123, 1234.5678, np.nan, 2020, 0.0]
    assert list(map(sentences.cell, cells)) == [
        "1.50",
        "0.333333",
        "0.0000123",
        "1,234.5678",
        "",
        "2020",
        "0",
    ]
