"""Change's end date, controls, measures and found dates, in words, in pictures and on its page."""

import json
import re

import numpy as np
import pandas as pd
import pytest

from tests.ui.questions.test_fitted import E, F, G, T, answer, file_of, says
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File, SampleSeries
from tsboot_ui.questions import ways_out
from tsboot_ui.questions.script import script
from tsboot_ui.shell.charts import Picking

OFFER = file_of(views=100 + 30 * ((T >= 72) & (T < 84)) + E)
CHANGE = questions.named("change")


def traces(found):
    return {trace.name: trace for trace in found.chart().figure.data}


def pressed(found, label):
    buttons = ways_out.buttons(found.cautions, found.asked.analysis, found)
    (button,) = (one for row in buttons for one in row if one.label == label)
    assert not button.link
    return CHANGE.answer(button.analysis)


def scripted(found):
    exec(script(found.asked.analysis, [found.script_lines()]), variables := {})
    return variables["change"].estimate


def test_the_seat_belt_sample_opens_on_its_law():
    analysis = Analysis(SampleSeries("seat_belts"))
    assert questions.likeliest(analysis) is CHANGE
    assert CHANGE.answer(analysis).headline().startswith("From Feb 1983 on, front-seat casualties fell by 2")
    found = answer(analysis, "change", controls=["petrol price", "rear-seat casualties"])
    assert "“rear-seat casualties”" in found.detail() and "petrol" not in found.detail()
    *charts, controls = found.more()
    assert [one.name for one in charts] == ["gap", "running total", "placebo check"]
    assert controls.cells["Control"][0] == "rear-seat casualties"
    assert scripted(found) == found.result.estimate


@pytest.mark.parametrize("dates", [{"at": "2006-01-01", "until": "2006-12-01"}, {"at": "2006-01..2006-12"}])
def test_an_end_gives_the_total_and_later_values_are_still_drawn(dates):
    found = answer(OFFER, "change", **dates)
    assert says(
        found, "From Jan 2006 to Dec 2006, views rose by #% ()\\. In all that is about 3# more views ()\\."
    )
    assert len(traces(found)["Actual"].y) == 120 and len(traces(found)["Expected with no change"].y) == 84


def test_the_command_takes_both_ends_in_one(tmp_path, capsys):
    (path := tmp_path / "views.csv").write_bytes(OFFER.content)
    assert main(["run", str(path), "--question", "change", "--at", "2006-01-01..2006-12-01", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["until"].startswith("2006-12") and record["total"]["low"] < 360 < record["total"]["high"]
    assert record["placebo"]["trials"] and record["baseline"] == "average"
    assert main(["run", str(path), "--question", "change", "--at", "2006..2007", "--until", "2008"]) != 0


def test_one_value_is_unusual_or_not():
    assert "unusually high: " in answer(OFFER, "change", at="2006-01..2006-01").headline()
    found = answer(OFFER, "change", at="2005-12..2005-12")
    assert "for Dec 2005 is not unusual" in found.headline() and traces(found) and found.more()


def test_a_rate_is_in_per_cent():
    visits = np.round(5000 + 500 * F)
    analysis = file_of(visits=visits, orders=np.round(visits * (0.03 + 0.01 * (T >= 72) + E / 2000)))
    found = answer(analysis, "change", at="2006-01-01", measure="rate")
    assert re.search(r"rate of orders to visits rose by .* points .* from 3.0% to 4.0%", found.headline())
    table = analysis.table(["orders", "visits"])
    assert traces(found)["Actual"].y == pytest.approx(100 * table["orders"] / table["visits"])
    running = next(one for one in found.more() if one.name == "running total")
    assert running.figure.data[1].y[-1] == pytest.approx(found.result.total)


def test_a_hidden_change_is_one_button_away():
    y = 50 + np.random.default_rng(0).normal(size=600) * np.repeat([1, 3], 300)
    found = answer(
        Analysis(File("y.csv", pd.DataFrame({"y": y}).to_csv(index=False).encode())), "change", at=301
    )
    assert found.headline().endswith("But its spread clearly rose.")
    assert (
        pressed(found, "Ask about the spread")
        .headline()
        .startswith("From value 301 on, the spread of y rose")
    )


def test_a_control_that_jumps_can_be_left_out():
    shared = 5 * G.cumsum()
    analysis = file_of(y=200 + shared + 40 * (T >= 72) + E, touched=200 + shared + 90 * (T >= 72) + F)
    found = answer(analysis.with_reading(column="y"), "change", at="2006-01-01", controls=["touched"])
    assert not pressed(found, "Leave out “touched”").result.controls


def test_every_step_is_said():
    found = answer(OFFER, "change", find=True)
    assert says(found, "Views changed twice: it rose by # () from Jan 2006 and fell by # () from Jan 2007\\.")
    assert [one["at"][:7] for one in found.record()["steps_found"]] == ["2006-01", "2007-01"]
    assert pressed(
        answer(OFFER, "change", at="2006-01-01", baseline="average"), "Find the dates"
    ).result.steps


def test_an_older_file_is_measured_against_the_average():
    saved = json.loads(saving.dumps(OFFER.with_options("change", at="2006-01-01")))
    assert saving.loads(json.dumps(saved).encode()).option("change", "baseline") is None
    assert saving.loads(json.dumps(saved | {"version": 2}).encode()).option("change", "baseline") == "average"


def test_a_drag_on_the_chart_gives_both_dates():
    asked, picking = answer(OFFER, "change", find=True).asked, Picking(OFFER.series, "", print)
    rows = picking.rows(["2006-11-28 03:10:00.5", "2006-01-09"])
    assert CHANGE.from_chart(asked, *rows) == {"at": "2006-01-01", "until": "2006-12-01", "find": None}
    assert CHANGE.from_chart(asked, 72, 72)["until"] is None
