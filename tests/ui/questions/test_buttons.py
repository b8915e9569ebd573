"""Every button of every warning, under every question, ends at an answer about the same data."""

import io
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model import derived
from tsboot_ui.model.analysis import Analysis, File, Settings
from tsboot_ui.questions import ways_out

N = 120
T = np.arange(N)
E = tb.processes.AR1(0.3).simulate(N, rng=0, size=3)
WALK = np.random.default_rng(3).normal(size=N).cumsum()
FLAWS = {
    "trend": 20 + E[0] + T / 8,
    "shift": 20 + E[0] + 5 * (T >= 70),
    "season": 20 + E[0] + 4 * np.sin(np.pi * T / 6),
    "wander": 100 * np.exp(WALK / 30),
    "warm_up": 20 + E[0] + 30 * np.exp(-T / 3),
    "outlier": 20 + E[0] + 200 * (T == N - 1),
    "growth": np.exp(T / 30 + E[0] / 20),
}
ASKED = {
    "target": {"null": 20.0},
    "change": {"at": "2006-01-01"},
    "regression": {"on": ["x"]},
    "runs": {"by": "column", "only": ["y", "x"]},
    "futures": {"ahead": 70},
}
CURRENT = [key for key in questions.KEYS if key not in questions.RETIRED]


def file_of(**columns):
    table = pd.DataFrame(columns, pd.date_range("2000", periods=N, freq="MS", name="month"))
    source = File("data.csv", table.round(5).to_csv().encode())
    return Analysis(source, {"column": next(iter(columns))}, settings=Settings(n_resamples=200))


def ask(key, analysis, **options):
    question = questions.named(key)
    return question.answer(analysis.with_options(question.page, **options))


def offered(answer):
    found = ways_out.buttons(answer.cautions, answer.asked.analysis, answer)
    return [
        (caution, one) for caution, buttons in zip(answer.cautions, found, strict=True) for one in buttons
    ]


def press(answer, words):
    (button,) = [one for _, one in offered(answer) if words in one.label]
    return button.question.answer(button.analysis)


@cache
def pressed(flaw):
    """Each button, and each that it leads to: its warning, the answer before, and the one after."""
    columns = {"y": FLAWS[flaw], "x": 20 + E[1] + (flaw == "growth") * T / 8}
    arm = {"experiment": {"arm": np.where(E[2] > 0, "on", "off")}}
    answers = [ask(key, file_of(**columns, **arm.get(key, {})), **ASKED.get(key, {})) for key in CURRENT]
    found, seen = [], []
    for before in answers:
        for caution, button in offered(before):
            question, analysis = button.question, button.analysis
            found.append((caution, before, after := question.answer(analysis)))
            if (place := (question, analysis.steps, analysis.options.get(question.page))) not in seen:
                seen.append(place)
                answers.append(after)
            assert len(answers) < 60, "the buttons go round in a circle"
    return found


@pytest.mark.parametrize("flaw", FLAWS)
def test_every_button_ends_at_an_answer_about_the_same_series(flaw):
    assert pressed(flaw)
    for _, before, after in pressed(flaw):
        old, new, question = before.asked.analysis, after.asked.analysis, after.question
        assert question.has_verdict(after.asked, after.result) and after.headline()
        assert (old.source, old.reading) == (new.source, new.reading)
        assert before.question.is_about_one_series(before.asked) == question.is_about_one_series(after.asked)
        assert (before.question.key == "regression") == (question.key == "regression")
        assert not {"detrended", "step_not_applied"} & {caution.kind for caution in after.cautions}
        assert sum(isinstance(step, tb.Log) for step in new.steps) + bool(new.option("slope", "log")) <= 1


def test_those_are_the_kinds_that_have_buttons():
    kinds = {caution.kind for flaw in FLAWS for caution, _, _ in pressed(flaw)}
    assert kinds >= {*FLAWS, "bend", "far_ahead", "runs_disagree"} - {"growth"}


@pytest.mark.parametrize("flaw", FLAWS)
def test_so_does_every_button_on_a_page_that_asks_no_question(flaw):
    analysis = file_of(y=FLAWS[flaw])
    buttons = [one for each in ways_out.buttons(derived.series_warnings(analysis), analysis) for one in each]
    assert buttons
    for button in buttons:
        assert (button.question or questions.named("bands")).answer(button.analysis).headline()


def test_a_named_scheme_that_fails_leads_to_the_automatic_one():
    analysis = file_of(y=tb.processes.AR1(0.7).simulate(N, rng=0))
    after = press(ask("interval", analysis.with_settings(scheme="iid")), "automatic")
    assert after.asked.analysis == analysis


def test_a_mistyped_date_can_be_left_out():
    analysis = file_of(y=FLAWS["trend"])
    source = File("data.csv", analysis.content.replace(b"2009-12-01", b"2109-12-01"))
    after = press(ask("slope", replace(analysis, source=source), per="year"), "stray date")
    assert after.result.low < 12 / 8 < after.result.high < 1.7


def test_a_ratio_is_never_offered_a_step_that_would_take_its_means_away():
    both = file_of(y=FLAWS["trend"], x=50 + T + E[1]).with_reading(second_column="x")
    answer = ask("interval", both.with_settings(statistic="ratio_of_means"))
    assert "trend" in {caution.kind for caution in answer.cautions} and not offered(answer)


def test_the_buttons_of_a_pair_stay_with_its_difference():
    shared = 20 + 3 * WALK
    drifting = press(
        ask("compare", file_of(sensor=shared + 0.025 * T + E[0] / 9, reference=shared)), "How fast"
    )
    assert drifting.result.per == "year" and drifting.result.low < 0.3 < drifting.result.high < 0.33
    shifted = press(ask("compare", file_of(sensor=shared + 5 * (T >= 72) + E[0], reference=shared)), "When")
    assert "from Jan 2006" in shifted.headline() and shifted.result.low < 5 < shifted.result.high
    for answer in (drifting, shifted):
        names = {"tb": tb, "settings": answer.asked.analysis.settings.resampling}
        code = "\n".join(answer.script_lines()).replace("'data.csv'", "data").replace('"data.csv"', "data")
        exec(code, names := names | {"data": io.BytesIO(answer.asked.analysis.content)})
        assert names["compare"].low == pytest.approx(answer.result.low)


def test_allowing_for_a_trend_corrects_the_coefficient():
    ads = 10 + T / 10 + E[1]
    before = ask("regression", file_of(sales=100 + T / 2 + E[0], ads=ads), on=["ads"])
    after = press(before, "trend")
    assert before.result["ads"].low > 1 and after.result["ads"].low < 0 < after.result["ads"].high


def test_per_cent_growth_takes_logarithms_once():
    growth = press(ask("slope", file_of(y=FLAWS["growth"])), "per cent")
    logged = replace(growth.asked.analysis, steps=(tb.Log(),))
    assert ask("slope", logged).result.growth == pytest.approx(growth.result.growth)
    assert growth.result.growth == pytest.approx(np.expm1(12 / 30), rel=0.02)


def test_the_slopes_link_to_a_change_keeps_the_date():
    after = press(ask("slope", file_of(y=FLAWS["shift"])), "hange")
    assert after.question.key == "change" and after.result.at == pd.Timestamp("2005-11-01")


def test_a_step_on_start_keeps_the_question_that_it_was_offered_for(open_page):
    app = open_page(analysis=file_of(y=FLAWS["season"] + 3 * (T >= 70)))
    app.session_state.suggesting = True
    app.run().button(key="cure-season").click().run()
    analysis = app.session_state.analysis
    assert analysis.steps == (tb.RemoveSeason(12),) and questions.likeliest(analysis).key == "change"
    assert questions.last_asked(analysis).key == "interval" and not app.info
