"""The words and defaults of the slope, the change, the regression and the paired comparison."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.questions.question import Unasked
from tsboot_ui.questions.script import script

T = np.arange(120)
E, F, G = np.random.default_rng(1).normal(size=(3, 120))
MONTHS = pd.date_range("2000", periods=120, freq="MS", name="month")
NUMBER = r"−?[\d,.]+"
RANGE = rf"\({NUMBER}%? to {NUMBER}%?\)"


def file_of(dated=True, steps=(), **columns):
    content = pd.DataFrame(columns, MONTHS if dated else None).to_csv(index=dated).encode()
    return Analysis(File("data.csv", content), steps=steps)


def answer(analysis, key, **options):
    question = questions.named(key)
    return question.answer(analysis.with_options(question.page, **options))


def says(found, pattern):
    return re.fullmatch(pattern.replace("#", NUMBER).replace("()", RANGE), found.headline())


def panel():
    table = pd.DataFrame({"North": 9 + T / 12 + E, "South": 5 + T / 12 + F}, MONTHS).rename_axis(
        columns="region"
    )
    return Analysis(File("data.csv", table.stack().rename("sales").to_csv().encode()))


@pytest.mark.parametrize(
    ("columns", "key"),
    [
        ({"y": E}, "interval"),
        ({"y": T / 12 + E}, "slope"),
        ({"y": np.exp(T / 30 + E / 30)}, "slope"),
        ({"y": 5 * (T > 70) + E}, "change"),
        ({"demand": E, "forecast 1": E + F, "forecast 2": E + G}, "compare"),
    ],
)
def test_start_suggests(columns, key):
    assert questions.likeliest(file_of(**columns)).key == key


def test_one_column_is_offered_no_regression_or_pair():
    assert not {"regression", "paired"} & {one.key for one in questions.offered(file_of(y=E))}


def test_a_trend_links_to_the_slope_first():
    assert questions.better_for("trend", file_of(y=T / 12 + E))[0].key == "slope"


def test_a_slope_has_its_direction_unit_column_and_group():
    found = answer(panel().with_options("report", units="tonnes"), "slope")
    assert says(found, "From Jan 2000 to Dec 2009, sales for North rose by # tonnes a year ()\\.")
    assert "no clear rise or fall in y" in answer(file_of(y=E), "slope").headline()


def test_growth_reads_the_same_by_switch_or_by_step():
    y = np.exp(-T / 120 + E / 50)
    by_switch = answer(file_of(y=y), "slope", log=True)
    assert says(by_switch, "From .*, y fell by #% a year ()\\.")
    assert answer(file_of(y=y, steps=(tb.Log(),)), "slope").headline() == by_switch.headline()


def test_a_change_waits_for_its_date():
    analysis = file_of(y=50 - 5 * (T >= 72) + E)
    with pytest.raises(Unasked, match="no verdict without a date"):
        answer(analysis, "change")
    assert says(
        answer(analysis, "change", at="2006-01-01"), "From Jan 2006 on, y fell by #% (), or by # ()\\."
    )
    found = answer(analysis, "change", find=True)
    assert found.headline().startswith("The likeliest date of a change is Jan 2006")
    assert "not proof of its cause" in found.detail()


@pytest.mark.parametrize("missing", [[], [0, 1, 30]])
def test_values_with_no_times_are_numbered_as_the_chart_numbers_them(missing):
    y = np.where(np.isin(T, missing), np.nan, 9 * (T >= 60) + E)
    first_after = 61 - len(missing)
    found = answer(file_of(dated=False, y=y, x=F), "change", at=first_after)
    assert found.result.estimate == approx(np.nanmean(y[60:]) - np.nanmean(y[:60]))
    assert says(found, f"From value {first_after} on, y rose by # ()\\.")


def test_a_regression_names_clear_and_unclear_links():
    found = answer(file_of(y=E - 2 * F, f=F, g=G), "regression", on=["g", "f"])
    assert says(
        found, "With the rest held steady, y falls by # () per unit of f\\. There is no clear link with g\\."
    )
    assert found.chart().name == "regression on f"


@pytest.mark.parametrize("dated", [True, False])
def test_columns_with_gaps_are_prepared_together(dated, tmp_path, monkeypatch):
    y = np.where(np.isin(T, [0, 7, 50]), np.nan, 2 * F.cumsum() + E / 9)
    analysis = file_of(dated, (tb.Difference(),), y=y, x=F.cumsum())
    found = answer(analysis, "regression")
    assert found.result["x"].estimate == approx(2, abs=0.05)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data.csv").write_bytes(analysis.content)
    exec(script(analysis, [found.script_lines()]), variables := {})
    assert variables["regression"]["x"] == found.result["x"]


def test_the_groups_of_a_long_table_can_be_paired():
    found = answer(panel(), "paired")
    assert says(found, "The average of sales is higher for “North” than for “South” by # ()\\.")
    assert found.result.estimate == approx((4 + E - F).mean())


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"actual": G, "A": G + 2 * E, "B": G + F}, {}),
        ({"model_a": G + 2 * E, "model_b": G + F, "sales": G}, {}),
        ({"old": G + 2 * E, "sales": G, "new": G + F}, {"actual": "sales"}),
        ({"error_a": 2 * E, "error_b": F}, {}),
        ({"A": 2 * E, "B": F}, {"loss": "squared"}),
    ],
)
def test_forecasts_are_judged_by_their_errors(columns, options):
    found = answer(file_of(**columns), "paired", **options)
    assert found.result.estimate == approx(np.mean(4 * E**2 - F**2))
    assert says(found, ".* is worse than .*: its mean squared error is higher by #% (), or by # ()\\.")


def test_two_forecasts_alone_are_not_called_equally_good():
    found = answer(file_of(forecast_a=G + 2 * E, forecast_b=G + F), "paired", actual="forecast_a")
    assert found.result.loss is None and "not accuracy" in found.detail()
