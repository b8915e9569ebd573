import io
import json
from dataclasses import replace

import pytest
from pptx import Presentation

from tsboot_core import InputError
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import pins, saving
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.report import build_report, to_html, to_slides

LYNX = Analysis().with_settings(n_resamples=200).with_options("report", sections=[])
HALF = File("half.csv", b"\n".join(LYNX.content.splitlines()[:61]))


def pin(analysis):
    return pins.added(analysis, questions.snapshot(analysis))


def headline(analysis):
    return questions.last_asked(analysis).answer(analysis).headline()


def headlines(analysis):
    return [entry.headline for entry in build_report(analysis).entries]


@pytest.fixture(scope="module")
def three():
    """The lynx's mean, then the median and the bands of another file."""
    analysis = pin(pin(LYNX).with_source(HALF).with_settings(n_resamples=200, statistic="median"))
    return pin(questions.asking(analysis, "bands")).with_options("report", sections=[])


def test_a_pin_outlasts_later_changes(three):
    other = Analysis(HALF).with_settings(n_resamples=200, statistic="median")
    expected = [headline(one) for one in (LYNX, other, questions.asking(other, "bands"))]
    changed = three.with_settings(confidence_level=0.8, seed=5)
    assert headlines(changed) == expected
    assert headlines(pins.moved(three, 2, 0)) == [expected[2], *expected[:2]]
    assert headlines(pins.removed(three, 1)) == expected[::2]
    assert headline(pins.opened(changed, 1)) == expected[1]
    assert pin(three) == three


def test_the_report_the_slides_and_the_script_hold_every_finding(three, tmp_path, monkeypatch, capsys):
    report, expected = build_report(three), headlines(three)
    page = to_html(report)
    assert page.count('class="headline"') == 3 and all(page.count(one) == 2 for one in expected[:2])
    assert [slide.shapes.title.text for slide in Presentation(io.BytesIO(to_slides(report))).slides] == [
        entry.lead.title for entry in report.entries
    ]
    (tmp_path / HALF.name).write_bytes(HALF.content)
    monkeypatch.chdir(tmp_path)
    exec(report.script, {})
    printed = capsys.readouterr().out
    assert all(str(one.result().low) in printed for one in three.pins[:2])


def test_pins_are_saved_with_each_file_once(three):
    saved = saving.dumps(three)
    assert saved.count(HALF.digest.encode()) == 1
    assert saving.loads(saved).pins == three.pins
    for damage in ([7], [{}], [{**json.loads(saved)["pins"][1], "data": {"same_as": 1}}], {}):
        with pytest.raises(InputError, match="damaged"):
            saving.loads(json.dumps({**json.loads(saved), "pins": damage}).encode())


def test_units_reach_the_pins_of_the_same_column_alone(three):
    assert ["pelts" in one for one in headlines(questions.worded(three, "units", "pelts"))[:2]] == [
        False,
        True,
    ]


def test_limits_are_refused_with_a_remedy(three, monkeypatch):
    monkeypatch.setattr(pins, "MOST_BYTES_TOGETHER", len(HALF.content))
    with pytest.raises(InputError, match="remove the earlier findings"):
        pin(three.with_source(File("whole.csv", LYNX.content)))
    full = replace(LYNX, pins=tuple(LYNX.with_settings(seed=seed + 1) for seed in range(pins.MOST_PINS)))
    with pytest.raises(InputError, match="Remove one"):
        pin(full)


def test_the_command_reports_the_pins_after_what_its_flags_ask(three, tmp_path, capsys):
    saved, out = tmp_path / "a.tsboot.json", tmp_path / "a.pptx"
    saved.write_bytes(saving.dumps(three))
    for flags, extra in (([], 0), (["--level", "80"], 1)):
        assert main(["run", str(saved), "--slides", str(out), *flags]) == 0
        titles = [slide.shapes.title.text for slide in Presentation(out).slides]
        assert titles[extra:] == [entry.lead.title for entry in build_report(three).entries]
        sentence = capsys.readouterr().out.splitlines()[1]
        assert any(sentence in one.notes_slide.notes_text_frame.text for one in Presentation(out).slides)


def test_a_presenter_pins_orders_and_removes(open_page):
    def press(app, label, place=0):
        return [button for button in app.button if button.label == label][place].click().run()

    analysis = press(open_page("Bootstrap", LYNX), "Pin this finding").session_state.analysis
    analysis = press(open_page("Bands", analysis), "Pin this finding").session_state.analysis
    first, second = headlines(analysis)
    app = press(open_page("Report", analysis), "Down")
    assert headlines(app.session_state.analysis) == [second, first]
    assert headlines(press(app, "Remove").session_state.analysis) == [first]
