"""The forms of a question on its page, and the addresses that were once theirs."""

import json

import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import saving, sharing
from tsboot_ui.model.analysis import Analysis, Settings
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import pages

LYNX = Analysis(settings=Settings(n_resamples=100))


def headline(app):
    assert not app.exception and not app.error
    texts = (block.value for block in app.main.markdown)
    return next(text for text in texts if not text.startswith((":gray-badge", "**")))  # past the lead


def expected(key, analysis=LYNX, **options):
    question = questions.named(key)
    return escaping.markdown(question.answer(analysis.with_options(question.page, **options)).headline())


@pytest.mark.parametrize(
    ("address", "query", "title", "key"),
    [
        ("Slope", {"slope.per": "decade"}, "Trend", "slope"),
        ("Trend", {"trend.bandwidth": "0.1"}, "Trend", "trend"),
        ("Trend", {"report.question": "trend"}, "Trend", "trend"),
        ("Trend", {"report.question": "slope"}, "Trend", "slope"),
        ("Target", {"target.null": "900", "target.alternative": "greater"}, "Bootstrap", "target"),
        ("Target", {}, "Bootstrap", "interval"),
        ("Bootstrap", {"target.null": "900"}, "Bootstrap", "interval"),
        ("Futures", {"futures.ahead": "7"}, "Forecast", "futures"),
        (
            "Compare groups",
            {"compare_groups.source": "cut", "compare_groups.cut": "1880"},
            "Change",
            "groups",
        ),
    ],
)
def test_an_old_address_leads_to_its_answer(open_page, address, query, title, key):
    query = {**query, "resamples": "100"}
    app = open_page(address, query=query)
    assert app.title[0].value == title
    assert headline(app) == expected(key, sharing.from_query(query, pages.option_names())[0])


def test_a_new_visit_to_trend_leads_with_the_slope_and_keeps_the_test_in_view(open_page):
    assert headline(open_page("Trend", query={"view": "presentation"})).startswith("From 1821 to 1934")
    app = open_page("Trend", LYNX)
    assert headline(app) == expected("slope") and app.query_params["report.question"] in ("slope", ["slope"])
    assert expected("trend") in [block.value for block in app.markdown]
    assert headline(app.radio(key="form-slope").set_value("trend").run()) == expected("trend")
    app.switch_page(pages.script("Forecast")).run()
    assert headline(app.switch_page(pages.script("Trend")).run()) == expected("trend")


def test_a_target_is_typed_beside_the_interval_and_taken_away_again(open_page):
    app = open_page("Bootstrap", LYNX.with_options("target", alternative="less"))  # left from another day
    assert headline(app.number_input(key="target.null").set_value(500).run()) == expected("target", null=500)
    assert questions.last_asked(app.session_state.analysis).key == "target"
    assert headline(app.number_input(key="target.null").set_value(None).run()) == expected("interval")


def test_two_parts_of_a_series_lead_on_to_the_change_in_their_statistic(open_page):
    analysis = LYNX.with_options("compare_groups", source="cut", cut=1880).with_settings(statistic="median")
    app = open_page("Change", questions.asking(analysis, "groups"))
    assert headline(app) == expected("groups", analysis)
    next(button for button in app.button if button.label == "Allow for those").click().run()
    assert headline(app) == expected("change", analysis, at=1880, measure="statistic")


def test_runs_are_pooled_from_several_files_and_saved(open_page, tmp_path, capsys):
    chains = (5 + tb.processes.AR1(0.5).simulate(150, rng=0, size=3)).round(4)
    texts = ["\n".join(["mu", *map(str, chain)]).encode() for chain in chains]
    app = open_page("Pool runs", LYNX)
    assert headline(app) == expected("interval") and app.toggle(key="pool").value
    app.main.file_uploader[0].set_value(
        [(f"{n}.csv", t, "text/csv") for n, t in zip("abc", texts, strict=True)]
    )
    assert headline(app.run()).startswith("Pooled over")
    (saved := tmp_path / "saved.json").write_bytes(saving.dumps(app.session_state.analysis))
    for name, content in zip("abc", texts, strict=True):
        (tmp_path / f"{name}.csv").write_bytes(content)
    pooled = tb.bootstrap(tb.Runs(chains), rng=0)
    typed = [*map(str, sorted(tmp_path.glob("*.csv"))), "--question"]
    for words in ([str(saved)], [*typed, "runs"], [*typed, "bootstrap"]):
        assert main(["run", *words, "--json", "--workers", "1"]) == 0
        record = json.loads(capsys.readouterr().out)
        assert (record["low"], record["high"]) == (pooled.low, pooled.high)
    assert headline(app.toggle(key="pool").set_value(False).run()).startswith("The long")
    assert not app.toggle(key="pool").value
