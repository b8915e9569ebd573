"""The Lessons page, and the Coverage lab that follows it."""

import re

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_ui.learn.lab import results
from tsboot_ui.learn.lessons import LESSONS
from tsboot_ui.learn.lessons.lesson import Desk, in_numbers
from tsboot_ui.model.analysis import Analysis, File, SampleSeries

CHOICES = {
    1: [{"phi": 0.8, "n": 200, "ordinary": True}],
    2: [{"length": length, "count": count} for length, count in ((1, 1), (2, 10), (4, 1000))],
    3: [{"phi": 0.6, "n": 100}],
    4: [{"view": view, "length": 4} for view in ("drawn", "centre", "curve")],
    5: [{"period": 12, "tau": 18, "lynx": False}],
    6: [{"lags": 1, "fisher": False}, {"lags": 2, "fisher": True}],
}
NOISE = np.random.default_rng(0).normal(size=3000)
AWKWARD = {
    "shortest": NOISE[:8],
    "huge": 1e9 + NOISE[:200],
    "zigzag": np.tile([1.0, -1.0], 50) + NOISE[:100] / 10,
    "wandering": NOISE.cumsum(),
    "categories": np.where(NOISE[:300] > 0, "<b>up</b>", "down"),
}


def text_of(app):
    return " ".join(
        element.value for kind in ("markdown", "info", "success") for element in getattr(app, kind)
    )


def press(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception


def hits(app):
    return int(re.search(r"(\d+) of 100 ", text_of(app))[1])


def test_raising_the_dependence_loses_intervals(open_page):
    app = open_page("Lessons", query={"lessons.1.phi": "0"})
    assert hits(app) >= 88
    assert hits(app.slider(key="lessons.1.phi").set_value(0.9).run()) < 50
    assert app.session_state.analysis.options["lessons"] == {"1.phi": 0.9}


def test_an_answer_is_hidden_until_asked_for_and_matches_its_picture(open_page):
    app = open_page("Lessons", query={"lessons.lesson": "3", "lessons.3.phi": "0.2", "lessons.draw": "4"})
    app.radio(key="guess-3").set_value("It about doubles").run()
    assert "cube root" not in text_of(app)
    press(app, "Reveal")
    assert "Right: it about doubles" in text_of(app)
    many = re.search(r"at 400 values to (\d+)", text_of(app))[1]
    assert f"With 3,200 values the best block length is about {many}." in text_of(app)


def test_the_narration_gives_way_when_the_picture_is_changed(open_page):
    app = open_page("Lessons", query={"lessons.lesson": "2", "lessons.2.step": "5"})
    assert "two thirds" in text_of(app)
    app.slider(key="lessons.2.length").set_value(40).run()
    assert "two thirds" not in text_of(app) and "Blocks of 40" in text_of(app)
    press(app, "Back to the script")
    assert "two thirds" in text_of(app) and app.slider(key="lessons.2.length").value == 10
    press(app, "Lesson 3")
    assert app.main.caption[0].value == LESSONS[3].question


def test_a_link_with_settings_and_no_step_keeps_the_other_defaults(open_page):
    app = open_page("Lessons", query={"lessons.lesson": "2", "lessons.2.resamples": "1000"})
    assert "Blocks of 15" in text_of(app) and "The true one is 1.56" in text_of(app)
    assert "Blocks of 1 " in text_of(open_page("Lessons", query={"lessons.lesson": "2"}))


@pytest.mark.parametrize(
    ("number", "settings", "bars"),
    [(2, {"length": 5, "count": 1000}, "Means"), (4, {"view": "centre", "length": 20}, "Stationary")],
)
def test_a_click_on_a_bar_shows_a_resample_from_it(number, settings, bars, monkeypatch):
    picked = []
    monkeypatch.setattr(Desk, "show", lambda desk, resample: picked.append(resample))
    picture = LESSONS[number].picture(Desk(number, 0), **settings)
    curve, trace = next((i, trace) for i, trace in enumerate(picture.figure.data) if trace.name == bars)
    bar = np.flatnonzero(trace.y)[3]
    picture.on_click({"curve_number": curve, "x": trace.x[bar]})
    after = LESSONS[number].picture(Desk(number, 0, shown=picked[0]), **settings).figure
    mean = re.search(r"a mean of (\S+?)(<|$)", "<".join(note.text for note in after.layout.annotations))[1]
    assert float(mean.replace("−", "-")) == pytest.approx(trace.x[bar], abs=(trace.x[1] - trace.x[0]) / 2)


def test_a_new_draw_stays_in_its_own_lesson(open_page):
    app = open_page("Lessons", query={"lessons.draw": "4"})
    press(app, "New draw")
    assert app.session_state.analysis.options["lessons"] == {"1.draw": 5}
    app.button_group(key="lessons.lesson").set_value(3).run()
    assert LESSONS[3].steps[0].words() in text_of(app).replace("\\", "")


def test_a_bad_link_falls_back_with_notices(open_page):
    app = open_page("Lessons", query={"lessons.lesson": "9", "lessons.1.phi": "7", "lessons.draw": "-1"})
    assert len(app.warning) == 3
    assert app.main.caption[0].value == LESSONS[1].question
    assert app.session_state.analysis.options == {}


def test_a_lesson_switches_to_an_uploaded_series(open_page):
    content = "\n".join(map(str, tb.processes.AR1(0.5).simulate(90, rng=0))).encode()
    app = open_page("Lessons", Analysis(File("mine.csv", content)))
    app.toggle(key="lessons.own").set_value(True).run()
    assert "In a model of your series, 90 values are worth" in text_of(app)
    assert "only a stand-in" in text_of(app)
    assert list(app.query_params) == ["lessons.own"]


@pytest.mark.parametrize("name", AWKWARD)
def test_every_picture_copes_with_an_awkward_series(name):
    series, _ = in_numbers(tb.Series(AWKWARD[name]))
    for number, lesson in LESSONS.items():
        for choices in CHOICES[number] if lesson.takes_own else []:
            picture = lesson.picture(Desk(number, 0, series), **choices)
            assert picture.figure.data
            assert not re.search(r"\b(nan|inf|None|undefined)\b", picture.finding + picture.caption)


def test_the_lab_fills_in_stops_and_continues_to_the_librarys_numbers(open_page, monkeypatch):
    monkeypatch.setattr(results, "TURN_SECONDS", 0.001)
    monkeypatch.setattr(results, "_FIRST_TURN_SECONDS", 0)
    options = {"process": "ar1", "n": 60, "schemes": ["iid"], "runs": 50, "resamples": 100}
    app = open_page("Coverage lab", Analysis().with_options("coverage_lab", **options))
    (work,) = app.session_state.lab_work.values()
    press(app, "Stop")
    done = len(work.runs)
    app.run()
    assert 0 < done == len(work.runs) < 50
    monkeypatch.setattr(results, "TURN_SECONDS", 60)
    press(app, "Continue")
    expected = tb.CoverageStudy(tb.processes.AR1(), 60, methods=[tb.IID()], n_runs=50, n_resamples=100).run()
    assert f"falls short, at {expected.methods[0].coverage:.1%}" in text_of(app.run())
    assert "stand-in" not in text_of(app)


def test_the_labs_table_names_the_file_and_keeps_its_columns():
    result = tb.CoverageStudy(tb.fit_process(NOISE[:50]), 50, methods=[tb.IID()], n_runs=2).run()
    named = results.named_table(result, "my sales.csv")
    assert list(named.process) == ["fitted_ar file=my sales.csv"]
    assert named.assign(process="fitted_ar").equals(result.table())


def test_the_lab_fits_a_chain_to_categories_and_needs_a_method(open_page):
    app = open_page(
        "Coverage lab",
        Analysis(SampleSeries("old_faithful")).with_settings(
            statistic="proportion", statistic_options={"pattern": ["long"]}
        ),
    )
    assert "Markov chain of order" in app.info[0].value
    assert "only a stand-in" in app.info[0].value
    app.multiselect(key="coverage_lab.schemes").set_value([]).run()
    assert "at least one" in app.error[0].value
