import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model.added_files import with_files
from tsboot_ui.model.analysis import Analysis, File, SampleSeries
from tsboot_ui.questions.script import data_file_name
from tsboot_ui.questions.trend import QUESTION as trend
from tsboot_ui.report import build_report

PRICES = np.exp(np.random.default_rng(1).normal(size=(120, 2)) / 10)
ODD_NAME = 'it\'s "b"\\'
UPLOAD = File(
    "prices 'x'.csv",
    "\n".join(
        [
            'year;a;"it\'s ""b""\\"',
            *(f"{1900 + i};{a:.5f};{b:.5f}".replace(".", ",") for i, (a, b) in enumerate(PRICES)),
        ]
    ).encode(),
)
ANALYSES = {
    "sample": Analysis(),
    "categories": Analysis(SampleSeries("old_faithful")).with_settings(
        statistic="proportion", statistic_options={"pattern": ["long", "short"]}, scheme="vlmc_sieve"
    ),
    "simulated": Analysis(
        SampleSeries("damped_ar2", {"tau": 4.0}, n=150, draw=7), steps=(tb.Difference(),)
    ).with_settings(
        statistic="quantile", scheme="stationary", length="politis_white", interval="percentile", seed=5
    ),
    "upload": Analysis(
        UPLOAD,
        reading={"column": ODD_NAME, "decimal": ",", "missing": [-999]},
        steps=(tb.Window(1910, None), tb.Log(), tb.Detrend(2)),
    ).with_settings(statistic="autocorrelation", scheme="moving", length=6, confidence_level=0.9),
    "two columns": Analysis(UPLOAD, reading={"column": 1, "second_column": 2}).with_settings(
        statistic="correlation"
    ),
}


def script(analysis):
    return build_report(analysis.with_options("report", sections=[])).script


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The numbers that a script prints, line by line."""
    monkeypatch.chdir(tmp_path)

    def printed(analysis, code):
        assert set(re.findall(r"\btb\.(\w+)", code)) <= set(tb.__all__)
        if name := data_file_name(analysis):
            (tmp_path / name).write_bytes(analysis.content)
        exec(code, {})
        return [
            [float(word) for word in re.findall(r"-?\d[\d.e+-]*", line)]
            for line in capsys.readouterr().out.splitlines()
        ]

    return printed


@pytest.mark.parametrize("name", ANALYSES)
def test_the_script_prints_exactly_the_pages_numbers(name, run):
    analysis = ANALYSES[name].with_settings(n_resamples=200)
    result, ordinary = analysis.result(), analysis.ignoring_dependence().result()
    expected = [[result.estimate, result.low, result.high], [ordinary.low, ordinary.high]]
    assert run(analysis, script(analysis))[:2] == expected


def test_the_reports_script_ends_in_the_reports_units(run):
    analysis = (
        replace(Analysis(), steps=(tb.Log(),))
        .with_settings(n_resamples=200)
        .with_options("report", sections=[])
    )
    result = analysis.result()
    assert run(analysis, build_report(analysis).script)[-1] == list(
        np.exp([result.estimate, result.low, result.high])
    )


def grouped(source):
    values = np.exp(np.random.default_rng(2).normal(size=(4, 60)))
    if source == "groups":
        lines = (
            f"{1900 + i},{site},{x}"
            for site, row in zip(("a1", "a2", "b1", "b2"), values, strict=True)
            for i, x in enumerate(row)
        )
        return Analysis(File("sites.csv", "\n".join(["year,site,level", *lines]).encode()), steps=(tb.Log(),))
    if source == "files":
        files = [
            File(f"{name}.csv", "\n".join(["level", *map(str, row)]).encode())
            for name, row in zip("ab", values, strict=False)
        ]
        for file in files:
            Path(file.name).write_bytes(file.content)
        return with_files(Analysis(), files)
    return ANALYSES["two columns"] if source == "cut" else Analysis(UPLOAD)


@pytest.mark.parametrize("source", ["cut", "columns", "groups", "files"])
def test_the_script_repeats_the_comparison_of_groups(source, run):
    analysis = grouped(source).with_settings(n_resamples=200).with_options("compare_groups", source=source)
    groups = questions.named("groups")
    answer = groups.answer(groups.as_section(analysis))
    result, gap = answer.result, answer.record()["contrast"]
    assert answer.asked["source"] == source
    *_, p_values, contrast = run(
        analysis, build_report(analysis.with_options("report", sections=["groups"])).script
    )
    assert p_values[0] == result.between_groups.p_value
    assert contrast == [gap["estimate"], gap["low"], gap["high"]]


@pytest.mark.parametrize("name", ["simulated", "categories"])
def test_the_script_repeats_the_band_and_the_trend(name, run):
    analysis = (
        ANALYSES[name].with_settings(n_resamples=200).with_options("bands", max_lag=4, kind="symmetric")
    )
    analysis = analysis.with_options("trend", bandwidth=0.1).with_options(
        "report", sections=["bands", "trend"]
    )
    report = build_report(analysis)
    printed = run(analysis, report.script)
    if name == "simulated":
        result = trend.answer(analysis).result
        assert [result.mean.p_value, result.scale.p_value] in printed
    drawn = (
        next(
            chart
            for part in report.lead.sections
            for chart in part.charts
            if chart.name == "autocorrelation band"
        )
        .figure.data[0]
        .y
    )
    assert [row[0] for row in printed[-4:]] == [1, 2, 3, 4]
    assert set(drawn) - {1} == {limit for row in printed[-4:] for limit in row[-2:]}


def test_a_files_name_cannot_become_code_or_a_path(run):
    analysis = Analysis(File("../x\n'); print(1); ('.csv", UPLOAD.content)).with_settings(scheme="iid")
    assert "/" not in data_file_name(analysis)
    assert len(run(analysis, script(analysis))) == 1
