"""The papers: the page, the command, and the words and figures that they share."""

import numpy as np
import pandas as pd
import pytest

from tsboot_core.studies.papers import EXHIBITS, plots, reproduce
from tsboot_core.studies.papers.checks import Claim, MonteCarlo, PaperNumber
from tsboot_ui.cli.main import main
from tsboot_ui.learn.papers import figures, page, tables

CHECKS = (
    PaperNumber("Exact", "-2873828", MonteCarlo(-2873828.2)),
    PaperNumber("Explained", "0.079", MonteCarlo(0.1234, 0.004), 0.001, "A reason."),
    PaperNumber("Unexplained", "18", MonteCarlo(28.651)),
    PaperNumber("Ours alone", None, MonteCarlo(0.917, 0.0062)),
    Claim("Close", "gain", MonteCarlo(0.1, 0.1)),
)


def test_rows_keep_the_papers_digits_and_explain_each_difference():
    assert tables.rows(CHECKS) == [
        ("Exact", "−2,873,828", "−2,873,828", "", "agrees"),
        ("Explained", "0.079", "0.123 ± 0.004", "± 0.0010", "differs (1)"),
        ("Unexplained", "18", "28.65", "", "differs (2)"),
        ("Ours alone", "–", "0.917 ± 0.006", "", "not in the paper"),
        ("Close", "says so", "0.10 ± 0.10 (gain)", "", "too close to call"),
    ]
    assert tables.HEADINGS[1:4] == ("The paper", "Ours", "Our estimate of the paper's error")
    assert tables.remarks(CHECKS) == ["A reason.", "We have found no cause for this difference."]
    assert tables.summary(CHECKS).startswith(
        "1 of 4 results agrees with what was published; 2 differ and 1 is"
    )


def test_figures_draw_the_numbers_they_are_given():
    values, names = np.array([0.5, 1.0, 4.0]), np.array(["a", "b", "c"])
    words = ("Title", "Sentence.", "x", "y")
    bars = figures.draw(plots.Histogram(*words, values, np.array([0, 2, 3])))
    assert list(bars.data[0].y) == [2, 1]  # a value beyond the edges counts in the last bar
    boxes = figures.draw(plots.Boxes(*words, (plots.Group("Sieve", values, "arsieve"),), 1.0))
    assert list(boxes.data[0].y) == list(values)
    lines = (plots.Line("Ours", names, values, error=values / 10, joined=False),)
    panels = figures.draw(plots.PlotSet(*words, dict.fromkeys("ABCD", lines)))
    assert [trace.showlegend for trace in panels.data] == [True, False, False, False]
    assert list(panels.layout.xaxis4.ticktext) == list(names)


def test_the_page_opens_on_computed_lynx_results(open_page):
    app = open_page("The papers")
    table = app.table[0].value
    assert table.iloc[1].tolist()[:3] == ["Jackknife variance, blocks of 25", "2,873,828", "2,873,828"]
    assert table["Verdict"].str.contains("agrees").all()
    assert len(app.get("plotly_chart")) == 5


def test_a_link_opens_an_exhibit_and_a_click_simulates_it_again(open_page):
    app = open_page("The papers", query={"the_papers.exhibit": "politis-histograms"})
    first = app.table[0].value["Ours"].tolist()
    next(button for button in app.button if button.label == "Simulate again").click().run()
    assert not app.exception
    again = [row[2] for row in tables.rows(reproduce("politis-histograms", rng=1).checks)]
    assert first != app.table[0].value["Ours"].tolist() == again


def test_the_overview_counts_the_verdicts_of_every_exhibit(open_page, monkeypatch):
    quickest = {key: EXHIBITS[key] for key in ("politis-lynx", "politis-histograms")}
    monkeypatch.setattr(page, "EXHIBITS", quickest)
    app = open_page("The papers", query={"the_papers.exhibit": "all"})
    assert app.selectbox(key="paper").value == "all"
    assert app.table[0].value.iloc[0].tolist()[1:] == [13, 0, 0]
    assert len(app.table[0].value) == len(quickest)


def test_an_unknown_exhibit_in_a_link_falls_back(open_page):
    app = open_page("The papers", query={"the_papers.exhibit": "efron-1979"})
    assert app.radio(key="the_papers.exhibit").value == "politis-lynx"
    assert "back at its default" in app.warning[0].value


def test_the_command_prints_and_writes_the_same_numbers(tmp_path, capsys):
    csv, html = tmp_path / "papers.csv", tmp_path / "papers.html"
    words = ["reproduce", "politis-moving-average", "--runs", "20", "--seed", "3", "--workers", "1"]
    assert main([*words, "--csv", str(csv), "--html", str(html)]) == 0
    checks = reproduce("politis-moving-average", runs=20, rng=3).checks
    assert pd.read_csv(csv)["ours"].tolist() == pytest.approx([check.ours.value for check in checks])
    shown = tables.rows(checks)[1][2]
    assert shown in capsys.readouterr().out
    assert f"<td>{shown}</td>" in html.read_text(encoding="utf-8")


def test_the_command_lists_a_papers_exhibits(capsys):
    assert main(["reproduce", "peifer", "--list"]) == 0
    listed = [line.split()[0] for line in capsys.readouterr().out.splitlines()]
    assert listed == [key for key in EXHIBITS if key.startswith("peifer")]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["efron"], "Choose one of: politis"),
        (["--runs", "2"], "number of runs"),
        (["--csv", "."], "cannot be written"),
    ],
)
def test_the_command_refuses_bad_options_before_any_work(words, message, capsys):
    assert main(["reproduce", *words, "--workers", "1"]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out
