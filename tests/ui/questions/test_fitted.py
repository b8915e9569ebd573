"""The words and defaults of the slope, the change, the regression and the paired comparison."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.questions import ways_out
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
        answer(analysis, "change", at="2006-01-01"),
        "From Jan 2006 on, y fell by #% (), or by # () on average\\.",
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
        found,
        "With the rest held steady, y falls by # () for each rise of 1 in f\\. "
        "There is no clear link with g\\.",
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


def pressed(found, label):
    every = ways_out.buttons(found.cautions, found.asked.analysis, found)
    button = next(one for own in every for one in own if one.label == label)
    return button.question.answer(button.analysis)


def test_allowing_for_a_trend_corrects_the_coefficient_in_place():
    found = answer(file_of(sales=T / 3 + E, ads=T / 12 + F), "regression")
    assert found.headline().endswith("This may mislead: the series share a trend.")
    cured = pressed(found, "Allow for a trend")
    assert cured.headline().startswith("There is no clear link between sales and ads")
    assert cured.detail().startswith("The fit allows for a trend.") and not cured.cautions


def test_a_u_is_called_curved_and_fitted_on_one_click():
    straight = answer(file_of(y=9 * (F - F.mean()) ** 2 + E, x=20 + 5 * F), "regression")
    assert "is curved, and a straight line misses it" in straight.headline()
    curve = pressed(straight, "Fit a curve")
    assert says(
        curve, "Y is lowest when x is near #\\. For each .*, it falls by # () below that, and rises by .*"
    )
    assert [trace.name for trace in curve.chart().figure.data] == ["Data", "95% band", "Fitted curve"]


def test_a_regression_words_its_labels_per_cent_lead_and_season():
    y = np.exp(0.1 * np.roll(F, 2) + 0.3 * (G > 0) + np.sin(T * np.pi / 6) + E / 50)
    analysis = file_of(y=y, x=F, promo=np.where(G > 0, "yes", "no"))
    found = answer(analysis, "regression", on=["x", "promo"], lags=2, log=True, season=True)
    assert says(
        found,
        "With the rest held steady, y rises by #% () for each lasting rise of 1 in x and is higher by #% () "
        "when promo is “yes” rather than “no”\\. .*",
    )
    assert "a yearly season" in found.detail()
    assert (
        answer(file_of(y=E + 2 * np.roll(F, 2), x=F), "regression", lags=3)
        .headline()
        .endswith("X leads by 2 months.")
    )
    logged = answer(file_of(steps=(tb.Log(),), y=np.exp(E / 9 - 2 * F), x=np.exp(F)), "regression")
    assert says(logged, "Y falls by #% () for each rise of 1% in x\\.")


def test_the_page_offers_a_moving_baseline_and_swaps_the_explained_column(open_page):
    app = open_page("Regression", file_of(y=F + 3 * G.cumsum(), x=F))
    app = app.button(key="offer-moving").click().run()
    assert app.session_state.analysis.option("regression", "baseline") == "moving"
    assert "offer-moving" not in [button.key for button in app.button]
    app = next(box for box in app.selectbox if box.label == "Explain").select("x").run()
    assert not app.error and any("rise of 1 in y" in block.value for block in app.markdown)


@pytest.mark.parametrize(
    ("name", "labels"),
    [("arm", ("off", "on")), ("group", ("A", "B")), ("promo", (0, 1)), ("x", ("no", "yes"))],
)
def test_start_recognises_an_experiment(name, labels):
    analysis = file_of(y=100 + F.cumsum() + 5 * (G > 0), **{name: np.array(labels)[(G > 0).astype(int)]})
    assert questions.likeliest(analysis).key == "experiment"
    found = answer(analysis, "experiment")
    assert says(found, f"Y is higher by # (), or by #% (), when {name} is “{labels[1]}”\\.")
    assert found.result.n == 120 and found.result.low < 5 < found.result.high


@pytest.mark.parametrize("column", [{"weekend": 1 * (T % 7 > 4)}, {"phase": np.where(T > 60, "new", "old")}])
def test_other_columns_of_two_labels_are_no_experiment(column):
    assert questions.likeliest(file_of(y=E, **column)).key != "experiment"
    assert questions.likeliest(panel()).key != "experiment"


def test_a_rise_is_said_to_speed_up():
    found = answer(file_of(y=T**2 / 200 - 5 + E), "slope")
    assert found.headline().endswith("on average. The rise is speeding up.")
    assert re.match(r"About 3\.\d a year in the first half, and 11 in the second", found.detail())
