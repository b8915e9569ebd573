"""Returns in the reader's words and units, from the command line."""

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui.cli.main import main

CLOSE = pd.Series(
    100 * np.exp(np.random.default_rng(0).normal(0.0004, 0.01, 300).cumsum()),
    pd.bdate_range("2021", periods=300, name="date"),
    name="close",
)
RETURNS = CLOSE.pct_change().dropna()


@pytest.fixture
def run(tmp_path, capsys):
    CLOSE.to_csv(tmp_path / "fund.csv")

    def printed(*words):
        assert main(["run", str(tmp_path / "fund.csv"), "--returns", "--resamples", "200", *words]) == 0
        return " ".join(capsys.readouterr().out.split())

    return printed


def test_statistics_of_returns_are_in_per_cent_or_for_a_year(run):
    sharpe = (RETURNS.mean() - 0.1 / 252) / RETURNS.std(ddof=0) * 252**0.5
    text = run("--statistic", "sharpe_ratio:0.1")
    assert "annualised Sharpe ratio" in text and f"about {sharpe:.1f} (" in text
    fall = 100 * (CLOSE / CLOSE.cummax() - 1).min()
    text = run("--statistic", "max_drawdown")
    assert "to expect in 299 working days" in text and f"about {fall:.0f}% (" in text
    best = 100 * tb.ExpectedShortfall(0.1, tail="upper").value(RETURNS)
    assert f"about {best:.2f}% (" in run("--statistic", "expected_shortfall:0.1,upper")


def test_futures_of_returns_are_the_change_in_the_price_unless_that_is_turned_off(run):
    fan = tb.futures(RETURNS, 100, cumulative="returns", n_resamples=200, rng=0)
    text = run("--question", "futures", "--ahead", "100")
    assert "By 14 Jul 2022, the change in close could be" in text
    assert f"{100 * fan.low[-1]:.0f}% to {100 * fan.high[-1]:.0f}%" in text
    assert "On 3 Mar 2022" in run("--question", "futures", "--ahead", "5", "--no-cumulative")
