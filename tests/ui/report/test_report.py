import math
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_ui.model import catalog, saving
from tsboot_ui.model.analysis import Analysis, File, SampleSeries
from tsboot_ui.presentation import references, wording
from tsboot_ui.presentation.quantity import quantity_of
from tsboot_ui.questions.interval import QUESTION, finding
from tsboot_ui.report import build_report, render_report, to_html

LYNX = Analysis().with_settings(n_resamples=200).with_options("report", units="pelts")
COUNTS = LYNX.series.values
GEYSER = Analysis(SampleSeries("old_faithful")).with_settings(
    statistic="proportion", statistic_options={"pattern": ["short"]}, n_resamples=200
)


def from_columns(**columns):
    rows = [",".join(columns), *(",".join(map(str, row)) for row in zip(*columns.values(), strict=True))]
    return Analysis(File("data.csv", "\n".join(rows).encode())).with_settings(n_resamples=200)


def subject_of(analysis, result=None):
    return finding.IntervalFinding.of(analysis, result or analysis.result())


def with_interval(low, high, threshold, analysis=LYNX):
    result = SimpleNamespace(
        estimate=(low + high) / 2, low=low, high=high, confidence_level=0.95, statistic=analysis.statistic
    )
    return subject_of(analysis.with_options("report", threshold=threshold), result)


class Words(HTMLParser):
    """The text that a reader sees, and the tags."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(html[: html.index("</main>")])
        self.text = " ".join(" ".join(self.pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        if not self.cdata_elem or self.cdata_elem == "title":
            self.pieces.append(data)


def test_the_papers_interval_leads_in_plain_words_and_the_rest_follows_in_order():
    analysis = LYNX.with_settings(scheme="jackknife", length=25, interval="normal")
    text = Words(render_report(analysis.with_options("report", notes="For the board"))).text
    # Politis (1991) has 1538.018, and 1226.8 to 1849.3.
    expected = [
        "95% interval: 1,230 to 1,850",
        "The long-run average of lynx is about 1,540 pelts (1,230 to 1,850).",
        "19 times in 20",
        "For the board",
        "How ordinary error bars compare",
        "block of 25 years left out",
        "(Künsch 1989)",
        f"tsboot {tb.__version__}, seed 0",
        analysis.digest_of_data,
        "The jackknife and the bootstrap for general stationary observations",
    ]
    places = [text.index(words) for words in expected]
    assert places == sorted(places)
    assert not re.search(r"95% (chance|probab|sure|certain|likely|of (the )?values)", text)


@pytest.mark.parametrize(
    ("statistic", "steps", "name", "unit", "value"),
    [
        ("variance", (), "variance of lynx", "pelts²", COUNTS.var()),
        ("standard_deviation", (), "standard deviation of lynx", "pelts", COUNTS.std()),
        ("mean", (tb.Log(),), "geometric average of lynx", "pelts", math.exp(np.log(COUNTS).mean())),
        ("standard_deviation", (tb.Log(),), "of the logarithm of lynx", "", np.log(COUNTS).std()),
        ("mean", (tb.Difference(),), "year-to-year change in lynx", "pelts", (COUNTS[-1] - COUNTS[0]) / 113),
        ("mean", (tb.Difference(10),), "10-year change", "pelts", (COUNTS[10:] - COUNTS[:-10]).mean()),
        ("mean", (tb.Returns(),), "relative change", "%", 100 * (COUNTS[1:] / COUNTS[:-1] - 1).mean()),
        (
            "mean",
            (tb.Log(), tb.Difference()),
            "growth",
            "%",
            100 * ((COUNTS[-1] / COUNTS[0]) ** (1 / 113) - 1),
        ),
        ("mean", (tb.Returns("log"),), "growth", "%", 100 * ((COUNTS[-1] / COUNTS[0]) ** (1 / 113) - 1)),
        ("mean", (tb.BoxCox(0.5),), "Box–Cox transform of lynx", "", (2 * np.sqrt(COUNTS) - 2).mean()),
        ("mean", (tb.Aggregate(2, "sum"),), "2-value total of lynx", "pelts", 2 * COUNTS.mean()),
        ("mean", (tb.Log(), tb.Aggregate(2, "sum")), "total of the logarithm", "", 2 * np.log(COUNTS).mean()),
        ("autocorrelation", (), "lag-1 autocorrelation of lynx", "", tb.acf(COUNTS, 1)[1]),
    ],
)
def test_units_follow_the_statistic_and_the_steps(statistic, steps, name, unit, value):
    subject = subject_of(replace(LYNX, steps=steps).with_settings(statistic=statistic))
    assert name in subject.quantity.name
    assert subject.quantity.unit == unit
    assert subject.quantity.limits(subject.result)[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("units", "statistic", "written"),
    [
        ("£", "mean", "−£2 to £5"),
        ("%", "mean", "−2% to 5%"),
        ("%", "standard_deviation", "−2 to 5 percentage points"),
        ("m/s", "variance", "−2 to 5 (m/s)²"),
        ("", "variance", "−2 to 5"),
    ],
)
def test_units_are_written_as_people_write_them(units, statistic, written):
    analysis = LYNX.with_settings(statistic=statistic).with_options("report", units=units)
    assert wording.between("−2", "5", quantity_of(analysis).unit) == written


@pytest.mark.parametrize(
    ("threshold", "verdict", "close"),
    [
        (1000, "Yes, on", False),
        (1226, "Yes, on", True),
        (1226.8, "These data cannot tell", True),
        (1400, "These data cannot tell", False),
        (1700, "These data cannot tell", False),
        (1850, "No, on", True),
        (2500, "No, on", False),
    ],
)
def test_a_threshold_is_answered_by_the_whole_interval(threshold, verdict, close):
    answer = finding.verdict(with_interval(1226.8, 1849.3, threshold), doubtful=False)
    assert answer.question == f"Is the long-run average above {threshold:,} pelts?"
    assert answer.answer.startswith(verdict)
    assert ("close call" in answer.reason) == close


def test_rounding_never_contradicts_the_answer():
    assert with_interval(1226.8, 1849.3, 1000).rounded()[1:] == ("1,230", "1,850")
    assert with_interval(1226.8, 1849.3, 1228).rounded()[1:] == ("1,227", "1,850")
    assert with_interval(1200.04, 1849.3, 1200).rounded()[1] == "1,200.04"
    assert with_interval(3.2, 2000, None).rounded()[1] == "3.2"


def test_a_share_and_its_threshold_are_in_per_cent():
    report = build_report(GEYSER.with_options("report", threshold=20))
    assert report.lead.headline.startswith(
        f"The long-run share of “short” in kind is about {100 * 105 / 299:.1f}% ("
    )
    assert report.lead.verdict.question.endswith("above 20%?")
    assert report.lead.verdict.answer.startswith("Yes")
    with pytest.raises(tb.InputError, match="never be above 100"):
        build_report(GEYSER.with_options("report", threshold=1200))


def test_an_interval_without_width_claims_nothing():
    subject = with_interval(5, 5, 1)
    assert finding.verdict(subject, doubtful=False).answer == "These data cannot tell."
    assert "no usable measure" in QUESTION.detail(None, subject.result)


def test_warnings_cannot_be_left_out_and_they_qualify_the_answer():
    ramp = np.arange(200) + np.random.default_rng(0).normal(size=200)
    report = build_report(from_columns(level=ramp).with_options("report", sections=[], threshold=-1e6))
    assert [section.title for section in report.lead.sections] == [
        "Reasons for care",
        "With and without slow drift",
    ]
    assert "trend" in report.lead.sections[0].warnings[0]
    assert report.lead.caveat
    assert report.lead.verdict.answer == "Yes, if the method suits these data."


@pytest.mark.parametrize("options", [{"threshold": "high"}, {"threshold": math.nan}, {"sections": ["maps"]}])
def test_bad_choices_are_refused(options):
    with pytest.raises(tb.InputError, match=r"threshold|section"):
        render_report(LYNX.with_options("report", **options))


def assert_sound(report):
    parts = [report.lead.headline, report.lead.detail, *report.lead.reading]
    for section in report.lead.sections:
        parts += [*section.paragraphs, *(chart.caption for chart in section.charts)]
    assert not re.search(r"\b(nan|None|undefined|inf)\b|[{}]|could not be worked out", " ".join(parts))
    for reference in report.lead.sections[-1].references:
        assert re.search(r"\d{4}", reference)[0] in " ".join(report.lead.sections[-1].paragraphs)


@pytest.mark.parametrize("scheme", [key for key in catalog.SCHEMES if key != "vlmc_sieve"])
def test_every_scheme_is_explained_and_cited(scheme):
    options = {"p": 2, "q": 0} if scheme == "arma_residual" else {}
    analysis = LYNX.with_settings(scheme=scheme, scheme_options=options)
    report = build_report(analysis.with_options("report", sections=["evidence", "methods"]))
    assert_sound(report)
    assert report.lead.sections[-2].charts
    if scheme != "auto":
        assert references.WORKS[references.FOR_SCHEME[scheme]] in report.lead.sections[-1].references


@pytest.mark.parametrize(
    "statistic", [key for key in catalog.STATISTICS if key not in ("mean", "proportion")]
)
def test_every_statistic_is_put_in_plain_words(statistic):
    analysis = from_columns(a=COUNTS - 500, b=np.roll(COUNTS, 1)).with_reading(column="a", second_column="b")
    report = build_report(analysis.with_settings(statistic=statistic))
    assert_sound(report)
    assert len(report.lead.reading) == 2


def test_a_changing_level_casts_doubt_on_the_finding():
    wave = np.sin(np.linspace(0, 2 * np.pi, 300)) + np.random.default_rng(0).normal(size=300)
    report = build_report(from_columns(level=wave).with_options("report", sections=["trend", "methods"]))
    assert "The trend test finds" in report.lead.sections[0].warnings[-1]
    assert_sound(report)


def test_a_section_that_the_data_do_not_allow_says_why():
    report = build_report(GEYSER.with_options("report", sections=["trend", "groups"]))
    groups, trend = report.lead.sections[-2:]
    assert groups.charts
    assert "categories" in trend.paragraphs[0]


@pytest.mark.parametrize("settings", [{"scheme": "iid"}, {"length": 1}])
def test_an_interval_that_ignores_dependence_says_so(settings):
    report = build_report(LYNX.with_settings(**settings))
    assert "does not allow for that" in report.lead.sections[0].paragraphs[0]
    assert "as independent" in report.lead.reading[-1]


def test_a_chain_shows_its_tree():
    report = build_report(GEYSER.with_settings(scheme="vlmc_sieve"))
    assert_sound(report)
    assert "looks back" in report.lead.sections[-2].charts[0].caption


def test_a_long_series_does_not_make_a_long_file():
    html = render_report(
        Analysis(SampleSeries("ar1", n=50_000)).with_settings(scheme="circular", length=500, n_resamples=200)
    )
    assert html.index("</main>") < 150_000


def test_users_text_stays_text():
    typed = "<b>pelts</b></script><i>{{ 7 * 7 }}"
    analysis = from_columns(**{typed: COUNTS})
    analysis = analysis.with_options(
        "report", title=typed, units=typed, notes=typed, threshold=1, sections=["methods", "code"]
    )
    words = Words(to_html(build_report(analysis)))
    assert f"The long-run average of {typed} is about 1,540 {typed} (" in words.text
    assert not {"b", "i"} & set(words.tags)


def test_a_saved_analysis_gives_the_same_file():
    analysis = LYNX.with_options(
        "report", title="Lynx", notes="One\ntwo", threshold=1200.5, sections=["methods"]
    )
    assert (
        render_report(saving.loads(saving.dumps(analysis))) == render_report(analysis) != render_report(LYNX)
    )


def test_the_report_needs_no_streamlit():
    root, waiting, seen = Path(tb.__file__).parents[1], ["tsboot_ui.report"], set()
    while waiting:
        seen.add(name := waiting.pop())
        path = root.joinpath(*name.split("."))
        for file in filter(Path.is_file, (path.with_suffix(".py"), path / "__init__.py")):
            source = file.read_text(encoding="utf-8")
            assert not re.search(r"(import|from) streamlit", source), name
            for module, names in re.findall(r"from (tsboot_ui\S*) import (.*)", source):
                waiting += {module, *(f"{module}.{word}" for word in re.findall(r"\w+", names))} - seen
    assert "tsboot_ui.presentation.theme" in seen


def test_the_page_keeps_its_choices_in_the_analysis(open_page):
    app = open_page("Report", LYNX.with_options("report", sections=[]))
    app.text_input(key="report.title").set_value("Trapping")
    app.text_input(key="report.threshold").set_value("1,5").run()
    assert "cannot be the threshold" in app.error[0].value
    app.text_input(key="report.threshold").set_value("−1,200.5").run()
    assert not app.exception
    assert app.session_state.analysis.options["report"]["threshold"] == -1200.5
    assert app.header[0].value == "Trapping"
    assert any("Yes, on this evidence" in block.value for block in app.markdown)
    app.session_state.code = True
    assert app.run().code[0].value == build_report(app.session_state.analysis).script.strip()


def test_the_reader_is_told_of_missing_values():
    gappy = from_columns(year=range(1821, 1935), a=[*COUNTS[:50], "NA", "NA", *COUNTS[52:]])
    assert "2 missing in the file" in Words(render_report(gappy)).text


@pytest.mark.parametrize(
    ("kind", "words"), [("wander", "with no fixed level"), ("season", "season of 12 values")]
)
def test_a_warning_is_put_in_plain_words_from_its_figures(kind, words):
    noise = np.random.default_rng(0).normal(size=360)
    values = noise.cumsum() if kind == "wander" else noise + 5 * np.sin(np.arange(360) * np.pi / 6)
    (warning,) = (one for one in build_report(from_columns(y=values)).lead.warnings if one.kind == kind)
    assert words in warning and "stationary" not in warning and warning.remedy is not None
