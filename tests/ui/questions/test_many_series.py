"""The Many series question, beyond what the test of every question covers."""

import json

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File, Settings
from tsboot_ui.questions.groups import recordings
from tsboot_ui.questions.many import QUESTION as many
from tsboot_ui.questions.many import figures
from tsboot_ui.questions.script import script
from tsboot_ui.report import build_report

YEARS = pd.RangeIndex(1960, 2020, name="year")
NOISE = tb.processes.AR1(0.3).simulate(60, rng=0, size=14)
WIDE = pd.DataFrame({"site 10": NOISE[0] + 10, "site 2": NOISE[1] + 20, "=<b>": NOISE[2] + 15}, YEARS).round(
    3
)


def analysis_of(table, steps=(), **options):
    file = File("data.csv", table.to_csv().encode())
    analysis = Analysis(file, steps=steps, settings=Settings(n_resamples=200))
    return analysis.with_options("many_series", **options)


@pytest.mark.parametrize(
    ("options", "order"),
    [
        ({}, ["site 2", "=<b>", "site 10"]),
        ({"best": "lowest"}, ["site 10", "=<b>", "site 2"]),
        ({"sort": "name"}, ["=<b>", "site 2", "site 10"]),
    ],
)
def test_the_chart_is_sorted_and_its_table_keeps_what_it_cannot_draw(options, order):
    chart = many.answer(analysis_of(WIDE.assign(dead=1.0), **options)).chart()
    assert list(chart.figure.layout.yaxis.ticktext) == [name.replace("<b>", "&lt;b&gt;") for name in order]
    assert chart.numbers.name.tolist() == [*order, "dead"] and "constant" in chart.numbers.left_out[3]


def test_a_panel_is_prepared_group_by_group_and_its_script_agrees(tmp_path, monkeypatch):
    panel = WIDE.assign(debt=-1 - NOISE[3] ** 2).melt(
        var_name="country", value_name="rate", ignore_index=False
    )
    analysis = analysis_of(panel, (tb.Log(),), best="highest", only=["site 10", "site 2", "debt"])
    answer = many.answer(analysis)
    assert "“site 2” clearly has the highest long-run geometric average of rate" in answer.headline()
    assert f": {np.exp(np.log(WIDE['site 2']).mean()):.1f} (" in answer.headline()
    assert "3 of the file's 4 groups" in answer.detail() and list(answer.result.left_out) == ["debt"]
    assert build_report(questions.asking(analysis, "many")).title == "data: 4 groups"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data.csv").write_bytes(analysis.content)
    exec(script(analysis, [answer.script_lines()]), variables := {})
    assert variables["many"].to_frame().equals(answer.result.to_frame())


def test_the_command_ranks_forecasts_and_writes_a_table(tmp_path, capsys):
    table = pd.DataFrame(
        {"demand": NOISE[0], "=near": NOISE[0] + NOISE[1], "far": NOISE[0] + 3 * NOISE[2]}, YEARS
    )
    table.assign(blank=np.nan).to_csv(tmp_path / "in.csv")
    words = [str(tmp_path / "in.csv"), "--question", "many", "--best", "forecast", "--actual", "demand"]
    words += ["--memory", "short"]
    assert main(["run", *words, "--table", str(tmp_path / "out.csv"), "--json", "--workers", "1"]) == 0
    record, written = json.loads(capsys.readouterr().out), pd.read_csv(tmp_path / "out.csv")
    assert record["best"] == ["=near"] and list(record["left_out"]) == ["blank"]
    assert written.name.tolist() == ["'=near", "far", "blank"]
    assert written.estimate[0] == pytest.approx(np.mean(NOISE[1] ** 2))


def test_a_first_column_that_cannot_be_prepared_spoils_no_command(tmp_path, capsys):
    WIDE.assign(**{"site 10": NOISE[0]}).to_csv(tmp_path / "in.csv")
    assert main(["run", str(tmp_path / "in.csv"), "--question", "many", "--log", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert list(record["left_out"]) == ["site 10"] and len(record["estimates"]) == 2


@pytest.mark.parametrize("count", [21, 200])
def test_one_vast_interval_flattens_no_other(count):
    estimates = np.linspace(1, 2, count)
    rows = pd.DataFrame({"estimate": estimates, "low": estimates - 0.5, "high": estimates + 0.5}).rename(str)
    rows = rows.assign(low_alone=rows.low, high_alone=rows.high)
    rows.loc["5", "high"] = 1e6
    figure = figures.forest(rows, "Mean", upright=True)
    go.Figure(figure.to_dict())  # Plotly validates it
    assert 2.5 < figure.layout.yaxis.range[1] < 4
    assert [list(trace.x) for trace in figure.data if trace.marker.symbol == "triangle-up"] == [[5]]


def test_a_comparison_saved_in_format_1_keeps_its_twelve_columns_and_says_so():
    table = pd.DataFrame(NOISE.T, YEARS, list("abcdefghijklmn"))
    analysis = analysis_of(table).with_options("compare_groups", source="columns")
    old = saving.loads(json.dumps(json.loads(saving.dumps(analysis)) | {"version": 1}).encode())
    assert (len(recordings.groups(analysis)), len(recordings.groups(old))) == (14, 12)
    assert "“m” and “n”" in recordings.absence(old)
