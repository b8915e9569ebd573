"""Compare, beyond what the test of every question covers."""

import base64
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import saving, sharing
from tsboot_ui.model.added_files import with_files
from tsboot_ui.model.analysis import Analysis, File, Settings
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.parts import Table
from tsboot_ui.questions.compare import figures
from tsboot_ui.questions.script import script
from tsboot_ui.report import build_report

CASES = Path(__file__).parent / "cases"
QUICK = Settings(n_resamples=100)
compare, groups, many = map(questions.named, ("compare", "groups", "many"))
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
    assert "“site 2” clearly has the highest geometric average of rate" in answer.headline()
    assert f": {np.exp(np.log(WIDE['site 2']).mean()):.1f} (" in answer.headline()
    assert "3 of the 4 groups" in answer.detail() and list(answer.result.left_out) == ["debt"]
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


def case(name, *steps):
    return Analysis(File(f"{name}.csv", (CASES / f"{name}.csv").read_bytes()), steps=steps, settings=QUICK)


def asking(analysis, key="compare", **options):
    question = questions.named(key)
    return question.answer(analysis.with_options(question.page, **options))


def text(app):
    assert not app.exception and not app.error
    return " ".join(
        part.value for kind in ("markdown", "caption", "info", "warning") for part in app.get(kind)
    )


def saved_by_the_last_release(analysis, **changes):
    saved = json.loads(saving.dumps(analysis)) | {"saved_by": "tsboot 0.1.0", **changes}
    return saving.loads(json.dumps(saved).encode())


@pytest.mark.parametrize("key", ["compare", "groups", "many"])
def test_three_arms_stay_three_and_the_widest_gap_leads(key):
    answer = asking(case("three_arms"), key)
    gap = answer.record()["contrast"]
    assert (gap["group"], gap["against"]) == ("variant 2", "control") and gap["low"] < 10 < gap["high"]
    assert answer.headline().startswith("The average of signups is higher for “variant 2” than for “control”")
    assert sorted(answer.chart().numbers.name) == ["control", "variant 1", "variant 2"]


def test_no_headline_denies_its_own_interval():
    headline = asking(case("three_arms"), repeats=True).headline()  # these repeats disagree
    assert "close call" in headline and "no clear" not in headline
    for shift in np.linspace(0, 0.9, 4):
        table = pd.DataFrame(NOISE[:4].T + np.array([0, 0, 0, shift]), YEARS, list("abcd"))
        for design in ("independent", "ranking"):
            answer = asking(analysis_of(table), design=design)
            gap = answer.record()["contrast"]
            assert not ("no clear" in answer.headline() and gap["low"] > 0)


@pytest.mark.parametrize("design", ["auto", "independent"])
def test_every_store_is_in_each_download(design):
    answer = asking(case("twenty_stores_three_dead"), design=design)
    (table,) = (part.cells for part in answer.more() if isinstance(part, Table) and part.name == "table")
    reasons = table.set_index("Series")["Why it is left out"]
    assert len(table) == len(answer.chart().numbers) == 20
    assert sorted(reasons[reasons != ""].index) == ["store 3", "store 5", "store 9"]
    assert "constant" in reasons["store 5"] and table.Estimate.count() == 17


def test_unclear_roles_are_asked_for(open_page, capsys):
    for key in ("compare", "paired"):
        assert main(["run", str(CASES / "forecasts_beside_a_target.csv"), "--question", key])
        assert "Give it with --actual." in capsys.readouterr().err
    app = open_page("Compare", case("forecasts_beside_a_target"))
    assert "Which series is what really happened?" in text(app) and "worse" not in text(app)
    app.selectbox(key="compare.actual").select("sales").run()
    assert "is worse than “forecast\\_new”" in text(app)


@pytest.mark.parametrize("step", [tb.RemoveSeason(), tb.Detrend(), tb.Difference()])
@pytest.mark.parametrize(
    ("key", "options"), [("compare", {}), ("paired", {}), ("many", {"best": "forecast"})]
)
def test_no_step_forgives_a_forecast_its_errors(step, key, options):
    answer = asking(case("two_forecasts_weekly", step), key, **options)
    errors = [row.estimate for row in answer.result.estimates] if key == "many" else answer.result.means
    assert np.round(errors).tolist() == [1358, 141]
    assert answer.cautions[0].kind == "step_not_applied" and "was not applied" in answer.cautions[0]
    assert not answer.asked.series.steps and not any(one.remedy == step for one in answer.cautions)


def test_python_users_are_held_to_the_same_rule():
    table = tb.read_table(CASES / "two_forecasts_weekly.csv")
    result = tb.bootstrap_each(table, actual="actual", steps=tb.RemoveSeason(), n_resamples=100, rng=0)
    assert round(result["forecast_flat"].estimate) == 1358 and result.warnings[0].kind == "step_not_applied"


def test_levels_are_not_erased_unless_their_changes_are_asked_for():
    def gap(*steps, **options):
        return asking(case("three_arms", *steps), **options).record()["contrast"]["estimate"]

    assert gap(tb.Detrend()) == gap(tb.Difference()) == gap()
    assert gap(tb.Difference(), changes=True) == gap(tb.Difference(), key="many") < 0.1


@pytest.mark.parametrize(
    ("years", "design"),
    [((1900, 1900), "paired"), ((1900, 1900, 1910), "ranking"), ((1800, 1900), "independent")],
)
def test_files_are_compared_by_their_times_and_the_script_agrees(
    years, design, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    names = [f"dose {10 * place}.csv" for place in range(len(years))]
    for place, (name, year) in enumerate(zip(names, years, strict=True)):
        index = pd.RangeIndex(year, year + 60, name="year")
        pd.DataFrame({"other": NOISE[9], "pulse": np.exp(NOISE[place] + place)}, index).to_csv(name)
    assert main(["run", *names, "--column", "pulse", "--log", "--resamples", "100", "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["question"], record["design"]) == ("compare", design)
    assert abs(record["contrast"]["estimate"]) == pytest.approx(len(years) - 1, abs=0.5)

    analysis = with_files(Analysis(), [File(name, Path(name).read_bytes()) for name in names])
    analysis = replace(analysis, settings=QUICK)
    analysis = questions.asking(replace(analysis.with_reading(column="pulse"), steps=(tb.Log(),)), "compare")
    pinned = saving.loads(saving.dumps(replace(Analysis(), pins=(questions.snapshot(analysis),))))
    report = build_report(pinned)
    assert report.lead.headline == record["headline"] and sharing.to_query(analysis) == {}
    exec(report.script, variables := {})
    assert variables.get("gap", variables["compare"]).high == pytest.approx(record["contrast"]["high"])
    with pytest.raises(tb.InputError, match=r"In “empty\.csv”"):
        with_files(analysis, [File("empty.csv", b"")])
    assert main(["run", *names, "--question", "slope"]) and "Only the first" in capsys.readouterr().err


def test_the_tremor_study_shows_its_repeats(open_page):
    app = open_page("Compare", Analysis(settings=QUICK))
    assert "variance of simulated hand acceleration is" in text(app) and "repeats are consistent" in text(app)
    assert list(app.table[0].value["Answer"]) == ["Yes", "Yes", "No clear sign", "Yes"]


def test_repeats_are_the_users_choice_but_old_files_keep_theirs():
    table = pd.DataFrame(NOISE[:4].T, YEARS, ["rest_1", "rest_2", "<b>run_1", "<b>run_2"])
    analysis = analysis_of(table).with_options("compare_groups", source="columns")
    assert len(groups.answer(analysis).result.groups) == 4
    for answer in (asking(analysis, repeats=True), groups.answer(saved_by_the_last_release(analysis))):
        assert list(answer.result.groups) == ["rest", "<b>run"]
        assert "<b>run" not in str(answer.chart().figure.to_dict())
    answer = asking(analysis, repeats=True, labels={"rest_2": "", "<b>run_2": "x"})
    assert list(answer.result.groups) == ["rest", "<b>run", "x"] and "no group" in answer.detail()
    arms = saved_by_the_last_release(questions.asking(case("three_arms"), "groups"))
    assert len(groups.answer(arms).result.groups) == 3


def test_files_that_the_last_release_added_are_still_compared():
    added = {"b.csv": base64.b64encode(WIDE[["site 2"]].to_csv().encode()).decode()}
    old = analysis_of(WIDE[["site 10"]]).with_options("compare_groups", source="files", files=added)
    gap = groups.answer(saved_by_the_last_release(old)).result.difference("b", "data")
    assert gap.estimate == pytest.approx(WIDE["site 2"].mean() - WIDE["site 10"].mean())


@pytest.mark.parametrize(("count", "version", "kept"), [(63, 2, 60), (14, 1, 12)])
def test_groups_past_the_limit_are_left_out_with_the_reason(count, version, kept):
    table = pd.DataFrame(tb.processes.AR1(0.3).simulate(30, rng=0, size=count).T, YEARS[:30])
    analysis = analysis_of(table.add_prefix("site ")).with_options("compare_groups", source="columns")
    answer = groups.answer(saved_by_the_last_release(analysis, version=version))
    assert len(answer.result.groups) == kept and f"Left out {count - kept} of {count}." in answer.detail()


@pytest.mark.parametrize(
    ("address", "key", "options"),
    [
        ("Paired comparison", "paired", {"first": "=<b>", "second": "site 10"}),
        ("Many series", "many", {"best": "lowest", "only": ["site 2", "site 10"]}),
        ("Compare groups", "groups", {"source": "columns", "against": "site 2", "contrast": "ratio"}),
    ],
)
def test_an_old_address_leads_to_the_same_answer(open_page, address, key, options):
    analysis = analysis_of(WIDE).with_options(questions.named(key).page, **options)
    app = open_page(address, analysis)
    now = app.session_state.analysis
    assert app.title[0].value == "Compare" and questions.last_asked(now) is compare and not app.warning
    assert compare.answer(now).headline() == asking(analysis, key).headline()


@pytest.mark.parametrize(("frequency", "cut"), [("MS", "2001-09-01"), ("h", "2000-01-01T20:00:00")])
def test_a_series_is_cut_at_a_date(frequency, cut):
    times = pd.date_range("2000-01-01", periods=60, freq=frequency, name="time")
    analysis = analysis_of(pd.DataFrame({"level": NOISE[0] + np.arange(60)}, times))
    assert "no verdict until you choose a date" in groups.answer(analysis).headline()
    answer = asking(analysis, "groups", cut=cut)
    assert [one.result.n for one in answer.result.recordings] == [20, 40] and sentences.flag(answer.cautions)


def test_a_section_is_about_the_series_unless_the_study_was_asked_for():
    assert groups.source(groups.as_section(Analysis())) == "cut"
    study = Analysis().with_options("compare_groups", source="tremor")
    assert groups.source(groups.as_section(study)) == "tremor"
