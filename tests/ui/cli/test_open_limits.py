"""A limit that the data cannot set reads well in the terminal, in a report and in JSON."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui.cli.main import main
from tsboot_ui.presentation import theme
from tsboot_ui.presentation.figures import intervals, replicates

A, B = tb.processes.AR1(0.5).simulate(65, rng=1, size=2)


@pytest.fixture
def run(tmp_path, capsys):
    pd.DataFrame({"chain1": A, "chain2": B, "chain3": A}).to_csv(path := tmp_path / "runs.csv", index=False)

    def run(*words):
        assert not main(["run", str(path), "--statistic", "quantile:0.999", "--resamples", "200", *words])
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    "words", ["", "--null 5", "--null 5 --alternative less", "--question many", "--question groups"]
)
def test_no_infinity_is_printed(run, tmp_path, words):
    printed = run(*words.split(), "--report", str(report := tmp_path / "report.html"))
    page = re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>", " ", report.read_text(encoding="utf-8"))
    assert re.search("or more|no limits", printed) and not re.search(r"\b(inf|nan)\b", printed + page)


def test_json_has_null_for_the_limit_and_says_how_many_values_would_give_one(run):
    found = json.loads(run("--json"))
    assert found["high"] is None and "3,688" in json.dumps(found)


def test_a_copied_run_is_not_said_to_be_pooled(run):
    assert "Pooled over “chain1” and “chain2”," in run("--question", "runs")


def test_charts_draw_an_open_limit_as_an_arrow_within_their_range():
    row = intervals.Row("high", 2.0, 1.5, np.inf, theme.nth_style(0))
    middle = intervals.Row("middle", 2.0, 1.9, 2.1, theme.nth_style(0))
    values = np.linspace(1.8, 2.2, 99)
    for figure in (
        intervals.forest([middle, row], "x"),
        replicates.histogram(values, replicates.bin_edges(values), [middle, row], "x"),
    ):
        bar = figure.data[-1]
        assert 2.1 < bar.x[2] < figure.layout.xaxis.range[1] < 4
        assert (bar.marker.symbol[2], bar.text[2].strip()) == ("triangle-right", "no limit")
