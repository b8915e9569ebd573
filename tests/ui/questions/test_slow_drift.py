"""The memory setting on every surface, and analyses that were saved before it existed."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import tsboot_core as tb
from tests.ui.questions.test_every_question import NOISE, TABLE, with_arm
from tests.ui.questions.test_every_question import numbers as all_numbers
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.explore.panels import stretches
from tsboot_ui.model import saving, sharing
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.presentation import escaping
from tsboot_ui.presentation.figures.stretches import hits_and_misses
from tsboot_ui.questions import long_memory
from tsboot_ui.report import build_report

OLD_FILE = Path(__file__).parents[1] / "fixtures/version-1-automatic.tsboot.json"
OLD = saving.loads(OLD_FILE.read_bytes())
# What that file gave when it was saved. The file and these numbers are never to be changed.
AS_SAVED, P_BETWEEN_HALVES = (19.662, 19.193548508584154, 20.13045149141585), 0.053887295716716736
INTERVAL = questions.named("interval")


def numbers(result):
    return result.estimate, result.low, result.high


def test_format_1_reopens_to_its_numbers_and_keeps_them_when_saved_again():
    assert numbers(OLD.result()) == pytest.approx(AS_SAVED, rel=1e-12)
    halves = questions.named("groups").answer(OLD.with_options("compare_groups", cut="1850"))
    # The saved p-value guessed each half's degrees of freedom from a width. Welch's test uses their own.
    a, b = (one.result for one in halves.result.recordings)
    errors, freedoms = np.array([(one.standard_error, one.degrees_of_freedom) for one in (a, b)]).T
    welch = stats.ttest_ind_from_stats(
        a.estimate, errors[0] * (freedoms[0] + 1) ** 0.5, freedoms[0] + 1,
        b.estimate, errors[1] * (freedoms[1] + 1) ** 0.5, freedoms[1] + 1,
        equal_var=False,
    )  # fmt: skip
    assert halves.result.between_groups.p_value == pytest.approx(welch.pvalue, rel=1e-9)
    assert round(welch.pvalue, 2) == round(P_BETWEEN_HALVES, 2)
    again = saving.dumps(OLD)
    assert json.loads(again)["version"] == saving.VERSION and saving.loads(again) == OLD


def test_an_old_file_is_offered_the_new_default(open_page):
    app = open_page()
    app.file_uploader[0].set_value((OLD_FILE.name, OLD_FILE.read_bytes(), "application/json")).run()
    assert numbers(app.session_state.analysis.result()) == pytest.approx(AS_SAVED)
    app.button(key="new-default").click().run()
    assert numbers(app.session_state.analysis.result()) == numbers(tb.bootstrap(OLD.series, rng=0))
    assert "new-default" not in [button.key for button in app.button]


def test_other_data_do_not_inherit_what_was_assumed_of_these():
    assert OLD.with_source(SampleSeries()).settings.memory == "auto"


def test_the_control_sets_the_interval_and_the_page_gives_both(open_page):
    app = open_page("Bootstrap", OLD)
    assert app.selectbox(key="memory").options == ["Judge from the data", "Yes", "No"]
    app.selectbox(key="memory").set_value("long").run()
    analysis = app.session_state.analysis
    expected = tb.bootstrap(OLD.series, scheme=tb.Automatic("long"), rng=0)
    assert numbers(analysis.result()) == numbers(expected)
    shown = [block.value for block in app.markdown]
    assert all(escaping.markdown(INTERVAL.answer(one).headline()) in shown for one in (analysis, OLD))
    app.selectbox(key="scheme").set_value("moving").run()
    assert "memory" not in [box.key for box in app.selectbox]


@pytest.mark.parametrize("key", questions.KEYS)
def test_the_control_is_offered_just_where_it_changes_the_answer(key):
    steady = TABLE.assign(**dict(zip(TABLE, 20 + NOISE, strict=True)))
    question, data = questions.named(key), File("steady.csv", with_arm(steady, key).to_csv().encode())
    analysis = Analysis(data, {"column": "level"}, settings=Settings(n_resamples=100))
    analysis = analysis.with_options(question.page, **dict(question.example))
    short, long = (question.answer(analysis.with_settings(memory=memory)) for memory in ("short", "long"))
    assert (all_numbers(short.result) != all_numbers(long.result)) == question.allows_long_memory(long.asked)


def test_a_widening_that_draws_no_warning_is_named_under_the_headline():
    answer = INTERVAL.answer(Analysis(SampleSeries("white_noise", n=60), settings=Settings(memory="long")))
    assert answer.result.drift_matters and not answer.cautions and "slow drift" in answer.detail()


def test_one_answer_is_enough_where_nothing_drifts():
    steady = Analysis(SampleSeries("white_noise"))
    for analysis in (steady, steady.with_settings(memory="short"), OLD.with_settings(scheme="moving")):
        assert long_memory.both_answers(INTERVAL.answer(analysis)) == ()


def test_the_report_gives_both_and_its_script_keeps_the_setting():
    report = build_report(OLD)
    _, wide, narrow = next(one for one in report.lead.sections if one.title == long_memory.TITLE).paragraphs
    assert wide.endswith(INTERVAL.answer(OLD.with_settings(memory="auto")).headline())
    assert narrow.endswith(f"(assumed here): {report.lead.headline}")
    assert "scheme=tb.Automatic(memory='short')" in report.script


def test_the_command_line(capsys):
    def run(*words):
        code = main(["run", str(OLD_FILE), "--workers", "1", *words])
        return code, *capsys.readouterr()

    _, text, notes = run()
    assert "--memory auto" in notes and "may drift slowly" in text and "(assumed here)" in text
    record = json.loads(run("--memory", "auto", "--json")[1])
    assert record["memory"] == "auto" and record["low"] < record["drift"]["short_low"]
    assert record["drift"]["short_low"] == pytest.approx(AS_SAVED[1], rel=1e-12)
    assert "slow_drift" in record["warning_kinds"]
    for words in (["--memory", "always"], ["--memory", "long", "--scheme", "moving"]):
        code, _, message = run(*words)
        assert code and "memory" in message


def test_a_link_carries_the_setting():
    analysis = Analysis(settings=Settings(memory="long"))
    assert sharing.to_query(analysis) == {"memory": "long"}
    assert sharing.from_query({"memory": "long"}, ()) == (analysis, [])
    assert "memory" in sharing.from_query({"memory": "[]"}, ())[1][0]


def test_a_long_series_can_be_checked_on_its_own_stretches(open_page):
    analysis = OLD.with_options("bootstrap", tab="check").with_settings(memory="long", n_resamples=200)
    test = tb.stretch_test(OLD.series, scheme=tb.Automatic("long"), n_resamples=200, rng=0)
    app = open_page("Bootstrap", analysis)
    assert any(f"{test.hits.sum()} give an interval that holds" in block.value for block in app.markdown)
    drawn = {trace.name: trace for trace in hits_and_misses(test, OLD.series, "Mean").data}
    assert list(drawn["Holds it"].y) == list(test.estimate[test.hits])
    assert list(drawn["Misses"].y) == list(test.estimate[~test.hits])
    assert stretches.tab(OLD) and not stretches.tab(Analysis())
