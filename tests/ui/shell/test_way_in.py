"""From a file to the question that suits it."""

import re

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File, Settings
from tsboot_ui.report import build_report

NOISE = tb.processes.AR1(0.3).simulate(240, rng=0, size=3)
MONTHS = pd.date_range("2000", periods=240, freq="MS", name="month")
RISING = 50 + NOISE[0] + np.arange(240) / 12  # by 1 a year


def analysis_of(*steps, index=MONTHS, **columns):
    file = File("data.csv", pd.DataFrame(columns, index).to_csv().encode())
    return Analysis(file, steps=steps, settings=Settings(n_resamples=200))


def text(app):
    return " ".join(part.value for kind in ("markdown", "caption") for part in app.get(kind))


@pytest.mark.parametrize(
    ("values", "key"),
    [(NOISE[0], "interval"), (RISING, "slope"), (NOISE[0] + 4 * (MONTHS > "2016"), "change")],
)
def test_the_likeliest_question_follows_the_data(values, key):
    assert questions.likeliest(analysis_of(sales=values)).key == key


def test_start_answers_the_likeliest_for_a_fresh_file_and_the_report_leads_with_it(open_page):
    app = open_page()
    app.main.file_uploader[0].set_value(("data.csv", analysis_of(sales=RISING).content, "text/csv")).run()
    assert "sales rose by" in text(app)
    assert "sales rose by" in build_report(app.session_state.analysis).lead.headline


def test_the_sidebar_has_sixteen_entries_and_start_a_card_for_each_of_seven_questions(open_page):
    app = open_page()
    seven = ["Bootstrap", "Bands", "Trend", "Change", "Compare", "Regression", "Forecast"]
    learn = ["Lessons", "One slider", "Coverage lab", "The papers"]
    sidebar = [link.proto.label for link in app.sidebar.get("page_link")]
    assert sidebar == ["Start", "Data", "Dependence", "Block length", *seven, *learn, "Report"]
    assert (
        re.findall(r"\*\*(\w+)\*\*", " ".join(one.proto.label for one in app.main.get("page_link"))) == seven
    )


def test_the_column_and_the_group_are_chosen_on_start(open_page):
    site = np.repeat(["north", "south"], 240)
    panel = analysis_of(
        index=MONTHS.append(MONTHS), site=site, rain=NOISE[:2].ravel(), wind=NOISE[1:].ravel()
    )
    app = open_page(analysis=panel)
    assert "average of rain for north is" in text(app)
    app.selectbox(key="reading.group").select("south").run()
    assert "average of wind for south is" in text(app.selectbox(key="column").select("wind").run())


@pytest.mark.parametrize(("title", "cure"), [("Bands", "Remove the trend"), ("Data", "Take differences")])
def test_a_trend_is_offered_the_slope_before_any_step(open_page, title, cure):
    labels = [button.label for button in open_page(title, analysis_of(sales=RISING)).main.button]
    assert labels.index(f"Trend: {questions.named('slope').asks}") < labels.index(cure)


@pytest.mark.parametrize("step", [tb.Difference(), tb.Difference(12), tb.Detrend()])
def test_a_step_that_hides_the_trend_is_flagged_and_leads_back_to_the_slope(open_page, step):
    app = open_page("Bootstrap", analysis_of(step, sales=RISING))
    assert "See the warning below" in text(app)
    app.button(key="ask-slope").click().run()
    assert app.title[0].value == "Trend" and "sales rose by" in text(app)
    assert app.session_state.analysis.steps == ()


@pytest.mark.parametrize(("lag", "rate"), [(1, "°C a month"), (12, "°C a year")])
def test_a_mean_of_differences_is_a_rate(lag, rate):
    analysis = analysis_of(tb.Difference(lag), heat=RISING).with_options("report", units="°C")
    assert rate in questions.named("interval").answer(analysis).headline()


def test_trend_turns_logarithms_into_per_cent():
    growing = analysis_of(tb.Log(), sales=np.exp(NOISE[0] / 10 + np.linspace(0, 1, 240)))
    answer = questions.named("trend").answer(growing)
    per_cent = 100 * np.expm1(answer.result.estimates[0].estimate)
    assert f"The level of sales really changes. Smoothed, it rose by {per_cent:.0f}% (" in answer.headline()


def test_groups_turn_logarithms_into_per_cent_but_not_their_ratio():
    doubled = analysis_of(tb.Log(), sales=np.exp(NOISE[0] / 1000) * np.where(MONTHS < "2010", 100, 200))
    groups, cut = questions.named("groups"), doubled.with_options("compare_groups", cut="2010-01-01")
    assert re.search(
        r"geometric average of sales is higher .* by (99\.9|100\.0)\d*% ", groups.answer(cut).headline()
    )
    ratio = groups.answer(cut.with_options("compare_groups", contrast="ratio")).headline()
    assert "mean of the logarithms" in ratio and "is 1.150" in ratio
