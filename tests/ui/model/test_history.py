"""The history, and random sequences of everything that a visitor can do with it."""

import json
import random
from contextlib import suppress
from dataclasses import replace

import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model import history, pins, saving, sharing, switching
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.model.history import History
from tsboot_ui.model.keeping import Keeper
from tsboot_ui.questions import saved
from tsboot_ui.shell import change_names, pages


def table(name, seed, rows=40):
    values = 50 + tb.processes.AR1(0.4).simulate(rows, rng=seed, size=2).T
    lines = [f"{1950 + row},{a:.2f},{b:.2f}" for row, (a, b) in enumerate(values)]
    return File(name, "\n".join(["year,a,b", *lines]).encode())


FILES = [table("one.csv", 1), table("one.csv", 2), table("two.csv", 3), table("five.csv", 4, rows=5)]


def screen(analysis):
    """The answer, the pinned ones, and the data that they are about."""
    return [(one.digest_of_data, saved.shown(one)) for one in (analysis, *analysis.pins)]


def some_change(draw, now, files):
    match draw.choice(["upload", "sample", "recent", "column", "step", "setting", "pin", "unpin", "unit"]):
        case "upload":
            switching.check_usable(changed := now.with_source(draw.choice(FILES)))
            return changed
        case "sample":
            return now.with_source(SampleSeries(draw.choice(["lynx", "ar1"]), n=60))
        case "recent" if files:
            return history.resumed(draw.choice(files), now)
        case "column" if isinstance(now.source, File):
            return switching.reread(now, now.with_reading(column=draw.choice("ab")))[0]
        case "step" if not now.steps:
            return replace(now, steps=(draw.choice([tb.Log(), tb.Difference()]),))
        case "setting":
            return now.with_settings(**draw.choice([{"confidence_level": 0.9}, {"scheme": "iid"}]))
        case "pin" if len(now.pins) < 3:
            return pins.added(now, questions.snapshot(now))
        case "unpin" if now.pins:
            return pins.removed(now, draw.randrange(len(now.pins)))
        case "unit":
            return questions.worded(now, "units", draw.choice(["kg", ""]))
    return now


@pytest.mark.parametrize("seed", range(4))
def test_undo_returns_to_the_same_answer_and_a_saved_file_to_what_was_on_the_screen(seed):
    draw, keeper, tab, done = random.Random(seed), Keeper(), 0, set()
    browser, changes = keeper.browser("mine"), History()
    behind, ahead, files = [], [], []  # the screens that Undo and Redo must bring back, and the saved files

    def change(analysis):
        assert len(analysis.series)
        if analysis != changes.now:
            behind.append(shown)
            ahead.clear()
        return changes.changed(analysis, change_names.between(changes.now, analysis))

    for _ in range(80):
        shown = screen(changes.now)
        match action := draw.choice(
            [*["change"] * 6, "ask", "save", "open", "undo", "undo", "redo", "reload"]
        ):
            case "change":
                with suppress(tb.InputError):
                    changes = change(some_change(draw, changes.now, changes.files))
            case "ask":
                changes = changes.amended(questions.asking(changes.now, draw.choice(["interval", "slope"])))
            case "save":
                files.append((saved.save(changes.now), shown))
            case "open" if files:
                content, then = draw.choice(files)
                changes = change((opened := saving.read(content)).analysis)
                assert screen(changes.now) == then and opened.shown == [answer for _, answer in then]
                assert saved.warnings(opened) == []
            case "undo" if behind:
                changes = changes.undone()
                assert screen(changes.now) == behind.pop()
                ahead.append(shown)
            case "redo" if ahead:
                changes = changes.redone()
                assert screen(changes.now) == ahead.pop()
                behind.append(shown)
            case "reload":
                keeper.keep(browser, tab := tab + 1, changes, 60)
                addressed = sharing.from_query(sharing.to_query(changes.now), pages.option_names())[0]
                changes = keeper.tabs(browser).get(tab, History(addressed))
                assert screen(changes.now) == shown
            case _:
                continue
        done.add(action)
        assert all(answer for _, answer in shown) and changes.now.source != FILES[-1]
        assert (len(changes.past), len(changes.future)) == (len(behind), len(ahead))
    assert done >= {"change", "ask", "save", "open", "undo", "reload"}


def test_the_history_and_the_list_stay_short_and_within_their_memory(monkeypatch):
    changes = History()
    for number in range(60):
        changes = changes.changed(Analysis(File(f"{number}.csv", bytes([number]) * 1000)), "")
    assert len(changes.past) == history.MOST_CHANGES
    assert [one.source.name for one in changes.files] == [f"{number}.csv" for number in range(58, 53, -1)]
    monkeypatch.setattr(history, "MAX_BYTES", 3500)
    changes = changes.changed(Analysis(File("last.csv", b"x" * 1000)), "")
    assert sum(changes.sizes().values()) == 3000 and changes.undone().now.source.name == "59.csv"


def test_only_the_file_in_use_holds_the_series_made_from_it():
    first = Analysis(table("a.csv", 0))
    series = first.series
    changes = History(first).changed(first.with_settings(seed=1), "")
    assert changes.undone().now.series is series
    changes = changes.changed(Analysis(), "")
    assert len(changes.undone().now.series) == 40
    held = [*changes.files, *(change.analysis for change in changes.past)]
    assert not any("cache" in vars(one.source) for one in held)


def test_new_data_start_from_the_defaults():
    tried = Analysis(settings=Settings("median", {}, "iid", {}, "politis", "basic", 0.8, 100, 3, "short"))
    assert tried.with_options("target", null=5).with_source(FILES[0]) == Analysis(FILES[0])
    assert tried.with_source(SampleSeries("ar1")).settings == Settings("median")


def test_a_target_goes_with_its_column():
    aimed = questions.asking(Analysis(FILES[0]), "target").with_options("target", null=50, alternative="less")
    aimed = aimed.with_options("pool_runs", null=50).with_options("report", threshold=50)
    other, notices = switching.reread(aimed, aimed.with_reading(column="b"))
    assert other.options == {} and "target" in notices[0]
    assert switching.reread(aimed, aimed.with_reading(decimal="."))[0].options == aimed.options


def test_words_for_one_column_leave_a_ranking_of_many_alone():
    values = tb.processes.AR1(0.3).simulate(40, rng=0, size=4).T + range(4)
    file = File(
        "stores.csv", "\n".join(["north,south,east,west", *(",".join(map(str, r)) for r in values)]).encode()
    )
    column = Analysis(file).with_settings(n_resamples=200)
    ranking = questions.snapshot(questions.asking(column, "compare"))
    both = replace(column, pins=(ranking, questions.snapshot(column)))
    both = questions.worded(questions.worded(both, "subject", "the flagship's takings"), "units", "£")
    assert (
        both.pins == (ranking, questions.snapshot(both)) and "flagship" in saved.shown(both.pins[1]).headline
    )
    assert saved.shown(questions.asking(both, "compare")) == saved.shown(ranking)
    worded = questions.worded(both, "subject", "takings", like=ranking)
    assert "takings" in saved.shown(worded.pins[0]).headline and worded.pins[1] == both.pins[1]


def reopened(analysis, edit):
    edit(content := json.loads(saved.save(analysis)))
    return saved.warnings(saving.read(json.dumps(content).encode()))


def test_other_numbers_are_shown_beside_those_that_were_saved():
    analysis = replace(lynx := Analysis(), pins=(lynx.with_settings(confidence_level=0.9),))

    def as_another_release(content):
        content["saved_by"] = "tsboot 0.2.9"
        content["shown"]["headline"] = "It was about 1,500."
        content["shown"]["estimates"][0][1] = 1500.0
        content["pins"][0]["shown"]["estimates"][0][2] = 123.0

    first, second = reopened(analysis, as_another_release)
    assert "tsboot 0.2.9: It was about 1,500." in first and saved.shown(lynx).headline in first
    assert second.startswith("Pinned finding 1") and "from 123 to" in second
    assert f"from {analysis.pins[0].result().low:.6g} to" in second


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"slope": {"per": "fortnight"}}, "fortnight"),
        ({"futures": {"ahead": -3}}, "-3"),
        ({"slope": {"robsut": True}}, "slope.robsut"),
        ({"dependence": {"oscillation": "maybe"}}, "maybe"),
        ({"report": {"title": 7}}, "report.title"),
    ],
)
def test_a_bad_option_in_a_saved_file_is_named(options, named):
    (warning,) = reopened(Analysis(), lambda content: content.update(options=options))
    assert named in warning
