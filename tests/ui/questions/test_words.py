"""Words that a manager can repeat."""

import math

import numpy as np
import pytest

import tsboot_core as tb
from tests.ui.questions.test_buttons import FLAWS, E, N, ask, file_of
from tsboot_ui import questions
from tsboot_ui.presentation import leads
from tsboot_ui.report import build_report, to_html

STEADY = file_of(orders=20 + E[0])


@pytest.mark.parametrize(
    ("numbers", "sentence", "lead", "title"),
    [
        (
            (8, 5, 11),
            "Orders rose by 8.0% (5.0% to 11.0%).",
            "+8.0% (95% interval: +5.0% to +11.0%)",
            "Orders rose by 8.0%",
        ),
        (
            (-8, -11, -5),
            "Orders fell by 8.0% (5.0% to 11.0%).",
            "−8.0% (95% interval: −11.0% to −5.0%)",
            "Orders fell by 8.0%",
        ),
        (
            (-0.5, -4.7, 3.9),
            "There is no clear change in orders: anything from a fall of 4.7% to a rise of 3.9% "
            "fits the data.",
            "−0.5% (95% interval: −4.7% to +3.9%)",
            "No clear change in orders",
        ),
        (
            (8, 5, math.inf),
            "Orders rose by 8.0% (at least 5.0%).",
            "+8.0% (95% interval: at least +5.0%)",
            "Orders rose by 8.0%",
        ),
    ],
)
def test_a_change_has_a_direction_only_if_its_interval_does(numbers, sentence, lead, title):
    change = leads.Change(tb.Estimate("", *numbers), "orders", "%")
    assert (change.sentence, str(change.lead(0.95)), change.lead(0.95).title) == (sentence, lead, title)


@pytest.mark.parametrize(
    ("null", "alternative", "words"),
    [
        (25, "greater", "is missed"),
        (15, "less", "is missed"),
        (15, "greater", "is met"),
        (20, "less", "not clearly"),
    ],
)
def test_a_target_that_is_clearly_missed_is_said_to_be(null, alternative, words):
    answer = ask("target", STEADY, null=float(null), alternative=alternative)
    assert words in answer.lead().title and ("missed" in answer.headline()) == (words == "is missed")
    if words == "is missed":  # and the limit that is shown is the one that rules the target out
        assert ("at most" if alternative == "greater" else "at least") in answer.lead().interval


def test_a_rate_is_in_per_cent_and_its_target_stays_a_fraction():
    visits = np.random.default_rng(0).poisson(1000, N)
    orders = np.random.default_rng(1).binomial(visits, 0.03)
    rate = file_of(orders=orders, visits=visits).with_reading(second_column="visits")
    answer = ask("target", rate.with_settings(statistic="ratio_of_means"), null=0.02)
    assert float(answer.lead().number.removesuffix("%")) == pytest.approx(
        100 * orders.sum() / visits.sum(), abs=0.01
    )
    assert "is above 2%" in answer.headline() and answer.record()["null"] == 0.02
    assert ask("interval", file_of(bought=1.0 * (E[0] > 0))).lead().number.endswith("%")


def test_a_forecast_is_for_a_date_and_a_season_has_its_name():
    answer = ask("futures", STEADY, ahead=6)
    assert answer.headline().startswith("In Jun 2010, orders") and "Jun 2010" in answer.facts()
    assert "strong yearly season" in ask("interval", file_of(y=FLAWS["season"])).cautions[0]


def test_only_a_warning_makes_a_report_provisional():
    trending = file_of(y=FLAWS["trend"]).with_options("report", sections=[])
    noted, warned = (build_report(questions.asking(trending, key)) for key in ("futures", "interval"))
    assert [one.kind for one in noted.lead.warnings] == ["extrapolated"] and "provisional" not in to_html(
        noted
    )
    assert [one.kind for one in warned.lead.warnings] == ["trend"] and warned.lead.caveat


def test_the_unit_is_set_beside_the_answer(open_page):
    app = open_page("Forecast", STEADY).text_input(key="report.units").set_value("£").run()
    assert any(one.value.startswith("**£") for one in app.markdown)


def test_an_answer_that_waits_for_a_date_cannot_be_pinned(open_page):
    waiting = questions.asking(STEADY.with_options("compare_groups", source="cut"), "groups")
    for analysis, pins in ((waiting, 0), (waiting.with_options("compare_groups", cut="2005-01-01"), 1)):
        assert sum(one.label == "Pin this finding" for one in open_page("Change", analysis).button) == pins


def test_an_interval_with_no_upper_limit_is_put_as_at_least():
    extreme = STEADY.with_settings(statistic="quantile", statistic_options={"q": 0.999})
    answer = ask("interval", extreme)
    assert " is at least " in answer.headline() and "∞" not in f"{answer.headline()}{answer.lead()}"
