"""Every listed question gives one answer: in Python, on its page, in the report, the script and the command.

The data are monthly, from 2000 to 2009, in the columns "level", "other" and "actual". A question's
``example`` gives the options that it needs for them.
"""

import io
import json
import re
import shutil
import sys
from dataclasses import replace
from types import ModuleType

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest
from pptx import Presentation

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import saving, sharing
from tsboot_ui.model.analysis import Analysis, File, Settings
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.report import build_report, to_html, to_slides
from tsboot_ui.shell import frame, pages

NOISE = tb.processes.AR1(0.5).simulate(120, rng=0, size=3)
COLUMNS = {"level": 20 + NOISE[0] + np.arange(120) / 12, "other": 25 + NOISE[1], "actual": 24 + NOISE[2]}
TABLE = pd.DataFrame(COLUMNS, pd.date_range("2000", periods=120, freq="MS", name="month")).round(3)
DATA = File("data.csv", TABLE.to_csv().encode())
# So few resamples for this level draw a warning from most questions, even where the data do not.
SETTINGS = Settings(confidence_level=0.99, n_resamples=150, seed=3)


def with_arm(table, key):
    """An experiment needs a column that no other question should find."""
    return (
        table.assign(arm=np.resize(np.where(NOISE[2] > 0, "B", "A"), len(table)))
        if key == "experiment"
        else table
    )


def numbers(result):
    return [[row.estimate, row.low, row.high] for row in result.estimates]


def flags(question, capsys):
    with pytest.raises(SystemExit):
        main(["run", "--question", question.key, "--help"])
    known, words = capsys.readouterr().out, []
    for name, value in question.example:
        name = name.replace("_", "-")
        name = f"{question.key}-{name}" if f"--{question.key}-{name}" in known else name
        if isinstance(value, bool):
            words.append(f"--{name}" if value else f"--no-{name}")
        else:
            words += [f"--{name}={item}" for item in (value if isinstance(value, list | tuple) else [value])]
    return words


@pytest.fixture(params=[*questions.KEYS, "high"])
def key(request, tmp_path, monkeypatch):
    """Each listed question, and the manual's example, added as the manual says."""
    if request.param == "high":
        root, folder = frame.dashboard_folder(), tmp_path / "dashboard"
        manual = (root / "docs/architecture.md").read_text("utf-8").split("## Adding a question")[1]
        source, page = re.findall(r"^```py\w*\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)[:2]
        assert len(source.splitlines()) + len(page.splitlines()) <= 40
        module = ModuleType("tsboot_ui.questions.high")
        exec(source, vars(module))
        monkeypatch.setitem(sys.modules, module.__name__, module)
        monkeypatch.setattr(questions, "KEYS", [*questions.KEYS, "high"])
        shutil.copytree(root / "pages", folder / "pages")
        shutil.copy(root / "app.py", folder)
        (folder / "pages/High_values.py").write_text(page, "utf-8")
        monkeypatch.setattr(frame, "dashboard_folder", lambda: folder)
        monkeypatch.setattr(frame, "PAGES", pages.by_title())
    return request.param


def test_one_answer_on_every_surface(key, open_page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    data = replace(DATA, content=with_arm(TABLE, key).to_csv().encode())
    (tmp_path / DATA.name).write_bytes(data.content)
    question = questions.named(key)
    analysis = Analysis(data, {"column": "level"}, settings=SETTINGS)
    analysis = analysis.with_options(question.page, **dict(question.example))
    answer = question.answer(analysis)
    headline, kinds = answer.headline(), [caution.kind for caution in answer.cautions]
    assert isinstance(answer.result, tb.Result) and question.key == key
    assert "level" in headline and not re.search(r"\bp\s[=<]|nan", headline)

    for chart in (answer.chart(), *answer.more()):
        assert not isinstance(chart, Chart) or go.Figure(chart.figure.to_dict()).data  # Plotly validates it

    app = open_page(question.title_for(analysis), questions.asking(analysis, key))
    assert not app.error and escaping.markdown(headline) in [block.value for block in app.markdown]
    told, lead = sentences.each_once(answer.cautions), answer.lead()
    warnings, notes = (
        [escaping.markdown(c) for c in told if c.severity == one] for one in ("warning", "note")
    )
    assert [box.value for box in app.warning] == warnings
    assert all(sum(note in one.value for one in app.caption) == 1 for note in notes)

    saved = saving.dumps(app.session_state.analysis)
    report = build_report(saving.loads(saved))
    assert report.lead.headline == headline
    assert re.findall(r'data-kind="(\w+)"', to_html(report)) == [caution.kind for caution in told]

    (slide,) = Presentation(io.BytesIO(to_slides(report))).slides
    assert (
        slide.shapes.title.text == lead.title if lead else headline.startswith(slide.shapes.title.text[:15])
    )
    assert all(caution in slide.notes_slide.notes_text_frame.text for caution in (headline, *told))
    drawn = {series.name for one in slide.shapes if one.has_chart for series in one.chart.plots[0].series}
    assert drawn >= {escaping.from_plotly(trace.name) for trace in answer.chart().figure.data if trace.name}

    # The script is plain Python on the public names, and shares no cache with the rest.
    assert set(re.findall(r"\btb\.(\w+)", report.script)) <= set(tb.__all__)
    exec(report.script, variables := {})
    repeated = variables[question.successor(analysis)[0]]
    np.testing.assert_allclose(numbers(repeated), numbers(answer.result), rtol=1e-12)
    assert [caution.kind for caution in repeated.warnings] == kinds

    (tmp_path / "saved.json").write_bytes(saved)
    typed = [DATA.name, "--question", key, *flags(question, capsys), "--column", "level", "--level", "99%"]
    for words in (["saved.json"], [*typed, "--resamples", "150", "--seed", "3"]):
        assert main(["run", *words, "--json", "--workers", "1"]) == 0
        record = json.loads(capsys.readouterr().out)
        printed = [[row[name] for name in ("estimate", "low", "high")] for row in record["estimates"]]
        held = [[value if np.isfinite(value) else None for value in row] for row in numbers(answer.result)]
        assert (printed, record["warning_kinds"]) == (held, kinds)
    assert main(["run", "saved.json", "--workers", "1"]) == 0
    assert capsys.readouterr().out.startswith(f"{lead or ''}\n{headline}".lstrip().replace("−", "-"))


def test_it_has_a_page_and_goes_into_links(key):
    question = questions.named(key)
    assert (frame.dashboard_folder() / frame.PAGES[question.title].script).is_file()
    options = {name: list(value) if isinstance(value, tuple) else value for name, value in question.example}
    analysis = questions.asking(Analysis().with_options(question.page, **options), key)
    assert sharing.from_query(sharing.to_query(analysis), pages.option_names()) == (analysis, [])


def with_level(values, *steps):
    table = TABLE.assign(level=values) if len(values) == len(TABLE) else TABLE[: len(values)]
    analysis = Analysis(File("data.csv", table.to_csv().encode()), {"column": "level"}, steps)
    return replace(analysis, settings=Settings(n_resamples=50).fitted_to(analysis.series)[0])


AWKWARD = {
    "constant": lambda: with_level(np.ones(120)),
    "nine values": lambda: with_level(NOISE[0, :9]),
    "gaps": lambda: with_level(np.where(np.arange(120) % 17 == 3, np.nan, NOISE[0])),
    "categories": lambda: with_level(np.where(NOISE[0] > -0.8, "wet", "dry")),
    "growth": lambda: with_level(COLUMNS["level"], tb.Log(), tb.Difference()),
}


@pytest.mark.parametrize("kind", AWKWARD)
def test_awkward_data_get_a_whole_answer_or_a_remedy(kind):
    analysis = AWKWARD[kind]()
    for question in questions.listed():
        try:
            answer = question.answer(analysis.with_options(question.page, **dict(question.example)))
        except tb.InputError as error:
            assert str(error).endswith("."), question.key
            continue
        words = [answer.headline(), answer.detail(), answer.chart().caption, *answer.facts().values()]
        assert not re.search(r"\bnan\b|None", " ".join(words)), question.key


def test_every_headline_names_the_group_of_a_panel():
    panel = pd.concat([TABLE.assign(site="north"), (TABLE + 1).assign(site="south")])
    for question in questions.listed():
        file = File("panel.csv", with_arm(panel, question.key).to_csv().encode())
        analysis = Analysis(file, {"column": "level", "group": "south"}, settings=Settings(n_resamples=50))
        answer = question.answer(analysis.with_options(question.page, **dict(question.example)))
        assert "south" in answer.headline(), question.key
