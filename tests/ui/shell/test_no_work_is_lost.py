"""Undo, the recent files, saving, reloading and forgetting, as the pages do them."""

from dataclasses import replace

import pytest
from streamlit.delta_generator import DeltaGenerator

import tsboot_core as tb
from tests.ui.model.test_history import FILES
from tsboot_ui import questions
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.keeping import Keeper
from tsboot_ui.questions import saved
from tsboot_ui.shell import pages, reloading, tools

ONE, _, TWO, FIVE = FILES
WORK = Analysis(ONE, {"column": "b"}, (tb.Log(),)).with_settings(confidence_level=0.9)
PINNED = replace(WORK, pins=(WORK,))
BROWSER = "ab" * 16


def upload(app, file):
    app.main.file_uploader[0].set_value((file.name, file.content, "text/csv")).run()
    assert not app.exception
    return app


def press(app, label):
    next(button for button in app.button if button.label.replace("\\", "") == label).click().run()
    assert not app.exception
    return app.session_state.analysis


def badges(app):
    return " ".join(text.value for text in app.main.markdown if "-badge[" in text.value).replace("\\", "")


@pytest.fixture
def tab(open_page, monkeypatch):
    """``tab()`` opens a tab of one browser, and ``tab(app)`` reloads one, with its script's report."""
    monkeypatch.setattr(reloading, "keeper", Keeper())
    monkeypatch.setattr(reloading, "_cookie", lambda: BROWSER)
    restored = reloading.restored

    def load(earlier=None, query=None, **report):
        def after_the_report():
            reloading.hear(
                {"browser": BROWSER, "tab": earlier and earlier.session_state.this_tab.name, **report}
            )
            return restored()

        monkeypatch.setattr(reloading, "restored", after_the_report)
        return open_page("Data", query=query or (earlier and earlier.query_params))

    return load


@pytest.mark.parametrize(
    "file",
    [
        FIVE,
        File("flat.csv", b"x\n" + b"1.5\n" * 30),
        File("photo.png", b"\x89PNG\r\n\x1a\n" + bytes(range(256))),
    ],
    ids=lambda file: file.name,
)
def test_what_cannot_be_analysed_replaces_nothing_even_if_you_look_inside(tab, file):
    app = upload(upload(tab(), ONE), file)
    assert "is still in use" in app.error[0].value and app.session_state.analysis.source == ONE
    assert press(app, f"Look inside {file.name}").source == file
    assert tab(app).session_state.analysis.source == ONE
    assert app.switch_page(pages.script("Start")).run().session_state.analysis.source == ONE


def test_a_log_of_events_can_be_analysed_once_counted(open_page):
    log = File(
        "log.csv",
        "\n".join(["at", *(f"2025-03-{1 + i // 3:02} 0{i % 7}:{i % 60:02}" for i in range(80))]).encode(),
    )
    assert upload(open_page("Data"), log).session_state.analysis.source == log


def test_undo_and_redo_say_what_they_do_and_outlast_a_reload(tab):
    app = upload(tab(), ONE)
    app.selectbox(key="column").set_value("b").run()
    app = tab(app)
    assert press(app, "Undo: Column").series.name == "a"
    assert press(app, "Undo: Use one.csv") == Analysis()
    app = tab(app)
    assert press(app, "Redo: Use one.csv").series.name == "a"
    assert press(app, "Redo: Column").series.name == "b" and app.button(key="history-redo").disabled


def test_a_sample_or_a_link_leaves_the_upload_in_the_list_with_its_choices(tab):
    app = upload(tab(), ONE)
    app.selectbox(key="step").set_value("log").run()
    work = press(app, "Apply")
    linked = tab(app, query={"sample": "ar1"})
    for one in (app.selectbox(key="sample").set_value("lynx").run(), linked):
        assert one.session_state.analysis.source != ONE
        assert one.selectbox(key="sample").options[0] == "Back to one.csv"
        one.selectbox(key="sample").set_value(f"{ONE.digest} one.csv").run()
        assert one.session_state.analysis == work and work.steps


def test_a_saved_analysis_opens_at_its_question_and_the_pins_are_one_undo_away(open_page):
    app, other = open_page("Bootstrap", PINNED), questions.asking(Analysis(TWO), "slope")
    app.sidebar.file_uploader[0].set_value(("a.json", saved.save(other), "application/json")).run()
    assert app.title[0].value == "Trend" and app.session_state.analysis == other
    assert "Undo brings back the 1 finding" in app.success[0].value
    assert press(app, "Undo: Open a.json").pins == PINNED.pins


def test_a_target_and_added_files_are_one_undo_each(open_page):
    app = open_page("Bootstrap", Analysis(ONE))
    app.number_input(key="target.null").set_value(50).run()
    assert app.button(key="history-undo").click().run().session_state.analysis == Analysis(ONE)
    app = open_page("Compare", Analysis(ONE).with_options("compare", by="file"))
    before = app.session_state.analysis
    app.main.file_uploader[0].set_value([(TWO.name, TWO.content, "text/csv")]).run()
    assert press(app, "Undo: Added files") == before and app.button(key="history-undo").disabled


@pytest.mark.parametrize("title", ["Start", "Trend"])
def test_a_choice_that_changes_the_answer_shows_beside_it(open_page, title):
    plain = questions.asking(Analysis(ONE), "slope")
    assert "orange" not in badges(open_page(title, plain))
    chosen = badges(open_page(title, plain.with_settings(scheme="moving", length="politis", seed=4)))
    assert "orange-badge[Moving blocks, Politis" in chosen and "seed 4" in chosen


def test_the_coverage_lab_keeps_its_settings_to_itself(open_page):
    small = Analysis().with_options("coverage_lab", runs=50, n=40, schemes=["iid"], resamples=100)
    app = open_page("Coverage lab", small)
    app.selectbox(key="statistic").set_value("quantile").run()
    app.number_input(key="statistic.quantile.q").set_value(0.25).run()
    analysis = app.session_state.analysis
    assert (
        analysis.settings == small.settings
        and analysis.settings_of("coverage_lab").make_statistic().q == 0.25
    )
    assert analysis.settings_of("coverage_lab").make_statistic().describe() in badges(app)


@pytest.mark.parametrize(("title", "key"), [("Forecast", "futures"), ("Change", "change")])
def test_what_is_saved_or_linked_is_what_is_on_the_screen(open_page, monkeypatch, title, key):
    downloads, real = {}, DeltaGenerator.download_button

    def button(label, data, *args, **more):
        downloads[label] = data
        return real(tools.st._main, label, data, *args, **more)

    monkeypatch.setattr(tools.st, "download_button", button)
    assert f"report.question={key}" in open_page(title).sidebar.code[0].value
    assert questions.last_asked(saving.loads(downloads["Save this analysis"]())).key == key


def test_the_reports_link_says_that_it_leaves_the_pins_out(open_page):
    app = open_page("Report", replace(Analysis(), pins=(Analysis(),)))
    assert any("leaves out your 1 pinned finding" in caption.value for caption in app.sidebar.caption)


def test_each_tab_keeps_its_own_and_another_browser_gets_nothing(tab, open_page, monkeypatch):
    blank, first, second = tab(), upload(tab(), ONE), upload(tab(), TWO)
    assert [tab(one).session_state.analysis.source for one in (first, second)] == [ONE, TWO]
    assert tab(blank).session_state.analysis == Analysis()
    monkeypatch.setattr(reloading, "_cookie", lambda: None)
    assert tab(first, browser=None).session_state.analysis == Analysis()


def test_a_click_in_another_tab_cannot_store_what_was_forgotten(tab):
    first, second = upload(tab(), ONE), tab()
    second.text_area("pasted").input(TWO.content.decode())
    press(second, "Use these cells")
    assert press(first, "Forget my data") == Analysis()
    assert press(second, "Use these cells") == Analysis() and second.text_area[0].value == ""
    assert not reloading.keeper.tabs(reloading.keeper.browser(BROWSER))
    assert second.button(key="history-undo").disabled and "Back to" not in str(
        second.selectbox("sample").options
    )


def test_after_a_restart_the_page_says_so_and_names_the_file(tab, monkeypatch):
    app = upload(tab(), ONE)
    report = {"server": reloading.keeper.name, "files": [ONE.name], "pins": 2}
    monkeypatch.setattr(reloading, "keeper", Keeper())
    text = tab(app, **report).run().warning[0].value.replace("\\", "")
    assert "restarted" in text and "“one.csv” or the findings" in text
