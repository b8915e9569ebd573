"""The Data page."""

import io

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui.model.analysis import Analysis, File, SampleSeries
from tsboot_ui.presentation.figures import series as figures

NOISE = np.random.default_rng(0).normal(size=120)
MONTHS = pd.date_range("2000", periods=120, freq="MS")
FRAME = pd.DataFrame(
    {"date": MONTHS, "a": (50 + np.arange(120) / 10 + NOISE).round(2), "b": NOISE[::-1].round(2)}
)
RISING = Analysis(File("rising.csv", b"A title\n" + FRAME.to_csv(index=False).encode()))


def labelled(elements, label):
    return next(element for element in elements if element.label == label)


def series_of(app):
    assert not app.exception
    return app.session_state.analysis.series


@pytest.mark.parametrize("key", ["lynx", "old_faithful", "ar1"])
def test_a_sample_shows_with_no_warning(open_page, key):
    app = open_page("Data", Analysis(SampleSeries(key)))
    assert len(app.get("plotly_chart")) == 1
    assert not app.error and not app.warning
    assert len(app.success) == (key != "old_faithful")


def test_the_remedy_is_one_click_away_and_can_be_undone(open_page):
    app = open_page("Data", RISING)
    assert "does not look stationary" in app.warning[0].value
    labelled(app.button, "Remove the trend").click().run()
    assert series_of(app).steps == ("Removed a straight-line trend",)
    assert "looks stationary" in app.success[0].value
    labelled(app.button, "Undo").click().run()
    assert series_of(app).values.tolist() == FRAME["a"].tolist()


def test_every_step_can_be_added_and_one_that_fails_changes_nothing(open_page):
    app = open_page("Data", RISING)
    app.text_input("step.start").input("2001")
    keys = [
        "window",
        "fill_gaps",
        "remove_season",
        "aggregate",
        "log",
        "box_cox",
        "returns",
        "detrend",
        "difference",
    ]
    for key in [*keys, "log"]:
        if key != "window":
            app.selectbox("step").select(key).run()
        app.button("add-step").click().run()
    assert len(series_of(app).steps) == len(keys)
    assert "zero or negative" in app.error[0].value


def test_the_notes_stand_beside_the_file_and_can_be_overruled(open_page):
    app = open_page("Data", RISING)
    assert any("1  A title" in code.value for code in app.code)
    assert any("Skipped 1 line" in text.value for text in app.markdown)
    labelled(app.selectbox, "Value column").select("b").run()
    labelled(app.selectbox, "Second column").select("a").run()
    labelled(app.selectbox, "Time column").select("none").run()
    app.text_input("reading.missing").input(f"{FRAME['b'][5]}; 77").run()
    series = series_of(app)
    assert (series.name, series.second_name, series.time) == ("b", "a", None)
    assert series.n_missing == (FRAME["b"] == FRAME["b"][5]).sum()
    app.number_input("reading.header_row").set_value(500).run()
    assert "Nothing follows" in app.error[0].value
    assert series_of(app).name == "b"
    labelled(app.button, "Let the reader decide again").click().run()
    assert series_of(app).name == "a"


def test_pasted_cells_are_read_and_a_bad_paste_keeps_the_series(open_page):
    app = open_page("Data")
    for text in (FRAME.to_csv(index=False, sep="\t"), "no numbers here"):
        app.text_area("pasted").input(text)
        labelled(app.button, "Use these cells").click().run()
        assert series_of(app).values.tolist() == FRAME["a"].tolist()
    assert "no numbers" in app.error[0].value


def test_a_refused_file_can_be_read_by_hand(open_page):
    app = open_page("Data")
    app.text_area("pasted").input("".join(f"{2000 + row}~{x:.2f}\n" for row, x in enumerate(NOISE)))
    labelled(app.button, "Use these cells").click().run()
    assert series_of(app).name == "lynx"
    labelled(app.button, "Look inside Pasted cells").click().run()
    assert any("2000~" in code.value for code in app.code)
    app.text_input("reading.other_separator").input("~").run()
    assert series_of(app).values == pytest.approx(NOISE.round(2))


def test_a_long_series_is_thinned_and_a_gap_breaks_the_line():
    values = np.random.default_rng(1).normal(size=50_000)
    (line,) = figures.overview(tb.Series(values)).data
    assert (len(line.y) <= 2000, line.y.max(), line.y.min()) == (True, values.max(), values.min())
    (line,) = figures.overview(tb.read_series("x\n1\nNA\n3\n2\n")).data
    assert np.isnan(line.y).tolist() == [False, True, False, False]
    shares = figures.overview(tb.Series(np.array(list("aaab" * 1500)))).data
    assert {trace.name: set(trace.y) for trace in shares} == {"a": {0.75}, "b": {0.25}}


def from_values(values):
    frame = pd.DataFrame({"date": MONTHS[: len(values)], "x": values})
    return Analysis(File("x.csv", frame.to_csv(index=False).encode()))


def test_a_season_is_mended_first_and_without_taking_the_noise_along(open_page):
    app = open_page("Data", from_values(NOISE + 5 * np.sin(np.arange(120) * np.pi / 6) + np.arange(120) / 10))
    remedies = [button for button in app.button if (button.key or "").startswith("remedy")]
    assert len(remedies) > 1
    remedies[0].click().run()
    assert app.session_state.analysis.steps == (tb.RemoveSeason(12, "means"),)


def test_zeros_that_look_like_gaps_are_one_click_from_missing(open_page):
    app = open_page("Data", from_values(np.where(np.arange(120) % 50 == 7, 0, 300 + NOISE)))
    labelled(app.button, "Treat zeros as missing").click().run()
    assert series_of(app).n_missing == 3 and not app.warning


def test_a_guess_is_asked_beside_the_answer_until_it_is_settled(open_page):
    text = "x\ty\n" + "".join(f"{2000 + row}\t{2 + x / 5:.3f}\n" for row, x in enumerate(NOISE))
    for button, mean in (("Use a decimal comma", 2), ("It is right", 2000)):
        app = open_page("Bootstrap", Analysis(File("x.tsv", text.replace(".", ",").encode())))
        assert sum("could be" in warning.value for warning in app.warning) == 1
        labelled(app.button, button).click().run()
        assert series_of(app).values.mean() == pytest.approx(mean, rel=0.05)
        assert not any("could be" in warning.value for warning in app.warning)


def test_the_sheet_is_named_and_it_and_its_table_are_chosen_beside_the_column(open_page):
    with pd.ExcelWriter(file := io.BytesIO()) as book:
        FRAME.to_excel(book, sheet_name="North", index=False)
        FRAME[["date", "b"]][:20].to_excel(book, sheet_name="South", index=False)
        FRAME[["date", "a"]][:30].to_excel(book, sheet_name="South", index=False, startrow=23)
    app = open_page("Data", Analysis(File("x.xlsx", file.getvalue()), reading={"column": "a"}))
    labelled(app.selectbox, "Sheet").select("South").run()
    assert any("sheet South: b" in text.value.replace("\\", "") for text in app.markdown)
    labelled(app.selectbox, "Table").select(24).run()
    assert (series_of(app).name, len(series_of(app))) == ("a", 30)


def test_a_dozen_values_are_not_declared_stationary(open_page):
    app = open_page("Data", from_values(NOISE[:12]))
    assert not app.success and "too few" in app.info[0].value


def test_another_column_keeps_only_the_choices_that_suit_it(open_page):
    frame = FRAME.assign(sky=np.where(NOISE > 0, "sun", "rain"))
    analysis = Analysis(File("x.csv", frame.to_csv(index=False).encode()), steps=(tb.Detrend(),))
    app = open_page("Data", analysis.with_options("report", title="Mine", units="kg", threshold=55.0))
    app.selectbox("column").select("b").run()
    assert len(series_of(app).steps) == 1
    assert app.session_state.analysis.options["report"] == {"title": "Mine"}
    app.selectbox("column").select("sky").run()
    assert series_of(app).is_categorical and not app.error


def test_runs_limits_and_spellings_can_be_overruled(open_page):
    rows = [
        f"{step},{'<1' if step == 3 else x},{'LONG' if step == 5 else 'long' if x % 2 else 'short'}"
        for run in (0, 20)
        for step, x in enumerate(range(run + 50, run + 30, -1))
    ]
    app = open_page("Data", Analysis(File("runs.csv", "\n".join(["step,x,kind", *rows, ""]).encode())))
    assert series_of(app).values[:4].tolist() == [50, 49, 48, 0.5]
    labelled(app.selectbox, "Run").select("run 2").run()
    labelled(app.selectbox, "Values such as <1").select("zero").run()
    assert series_of(app).values[:4].tolist() == [70, 69, 68, 0]
    labelled(app.selectbox, "Value column").select("kind").run()
    labelled(app.selectbox, "Labels typed differently").select("keep").run()
    assert "LONG" in series_of(app).values
