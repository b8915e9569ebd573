"""A flag is used, or refused: by every question."""

import json

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File

NOISE = tb.processes.AR1(0.5).simulate(120, rng=0, size=3)
COLUMNS = {"level": 20 + NOISE[0], "other": 20 + NOISE[1], "actual": 20 + NOISE[2]}
TABLE = pd.DataFrame(COLUMNS, pd.date_range("2000", periods=120, freq="MS", name="month")).round(3)
FLAGS = [
    "--statistic median",
    "--scheme moving",
    "--block-length 9",
    "--interval percentile",
    "--memory long",
    "--second-column other",
    "--level 80%",
    "--window 2001..",
]


@pytest.fixture
def run(tmp_path, capsys):
    """The numbers of an analysis with these flags, or the message that refuses them."""

    def run(analysis, words=""):
        (path := tmp_path / "saved.json").write_bytes(saving.dumps(analysis))
        status = main(["run", str(path), *words.split(), "--json", "--workers", "1"])
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    return run


def analysis_for(key):
    question = questions.named(key)
    table = TABLE.assign(arm=["AB"[int(one > 0)] for one in NOISE[2]]) if key == "experiment" else TABLE
    analysis = Analysis(File("data.csv", table.to_csv().encode()), {"column": "level"})
    analysis = analysis.with_settings(n_resamples=99).with_options(question.page, **dict(question.example))
    return questions.asking(analysis, key)


@pytest.mark.parametrize("key", questions.KEYS)
def test_a_flag_changes_the_numbers_or_is_refused_by_name(key, run):
    analysis = analysis_for(key)
    plain = run(analysis)["estimates"]
    for words in FLAGS:
        found = run(analysis, words)
        if isinstance(found, str):
            assert f"{words.split()[0]} plays no part" in found
        else:
            assert found["estimates"] != plain, words


def test_a_second_column_is_taken_where_it_is_used(run):
    found = run(analysis_for("interval"), "--second-column other --statistic correlation")
    assert found["estimate"] == pytest.approx(np.corrcoef(TABLE.level, TABLE.other)[0, 1])
    words = "--second-column other --question bands --tab spectrum"
    assert "plays no part" in run(analysis_for("bands"), words)
    assert "other" in run(analysis_for("bands"), f"{words} --part coherence")["headline"]


def test_a_saved_file_may_carry_settings_that_its_question_does_not_use(run):
    analysis = analysis_for("change")
    carrying = analysis.with_reading(second_column="other").with_settings(statistic="median", interval="bca")
    assert run(carrying)["estimates"] == run(analysis)["estimates"]


@pytest.mark.parametrize(
    ("words", "key"),
    [
        ("bootstrap", "interval"),
        ("bootstrap --null 20", "target"),
        ("bootstrap --null 20 --only level --only other", "runs"),
        ("forecast --ahead 3", "futures"),
        ("trend", "trend"),
    ],
)
def test_a_pages_name_leads_to_the_form_that_takes_the_flags(words, key, run):
    assert run(analysis_for("slope"), f"--question {words}")["question"] == key
