"""How much more data: on the page, on the command line, and in the series' own time."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.questions import more_data

VALUES = 50 + np.random.default_rng(0).normal(size=100)


def analysis_of(times, values=VALUES):
    return Analysis(File("mine.csv", pd.DataFrame({"time": times, "x": values}).to_csv(index=False).encode()))


def test_the_page_and_the_command_give_the_cores_number(open_page, tmp_path, capsys):
    analysis = analysis_of(np.arange(1901, 2001))
    needed = analysis.result().values_needed(0.1)
    app = open_page("Bootstrap", analysis).number_input(key="bootstrap.margin").set_value(0.1).run()
    more = round(needed - 100, -1)
    words = f"takes about {more} more values, on top of these 100: another {more} years."
    assert any(words in one.value for one in app.markdown)
    (path := tmp_path / "mine.csv").write_bytes(analysis.content)
    main(["run", str(path), "--margin", "0.1", "--json"])
    printed = json.loads(capsys.readouterr().out)
    assert printed["values_needed"] == needed and words in printed["more_data"]


@pytest.mark.parametrize("frequency", ["D", "B", "h"])
def test_the_wait_keeps_to_the_calendar(frequency):
    times = pd.date_range("2024-01-01", periods=400, freq=frequency)
    answer = questions.named("interval").answer(analysis_of(times[:100]))
    text = more_data.sentence(answer, 0.12)
    end = times[99 + int(text.split("takes about ")[1].split()[0])]
    assert f"until about {end.day} {end:%b %Y}" in text


def test_the_margin_is_in_the_headlines_units():
    logged = replace(analysis_of(np.arange(100)), steps=(tb.Log(),))
    for analysis in (logged, analysis_of(np.arange(100), 1 * (VALUES > 50))):
        answer = questions.named("interval").answer(analysis)
        assert more_data.values_needed(answer, more_data.margin_now(answer)) == pytest.approx(100, abs=1)
