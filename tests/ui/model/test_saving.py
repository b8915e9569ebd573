import json
from pathlib import Path

import numpy as np
import pytest

from tsboot_core import InputError
from tsboot_core.series.prepare import Difference, Log, Window
from tsboot_ui import questions
from tsboot_ui.model import saving, sharing
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.questions.saved import save
from tsboot_ui.shell import pages

VERSION_1 = (Path(__file__).parents[1] / "fixtures/version-1.tsboot.json").read_bytes()
CSV = "year,größe\r\n" + "".join(f"{1950 + i},{10 + i * 7 % 11}\r\n" for i in range(40))
SIMULATED = Analysis(
    SampleSeries("ar1", {"phi": 0.9}, n=200, draw=3),
    steps=(Difference(),),
    settings=Settings("quantile", {"q": 0.25}, "moving", {"n_blocks": 9}, 12, "basic", 0.9, 200, 7),
    options={"report": {"title": "<b>pelts</b> & 12", "units": "12", "sections": ["a"], "threshold": 1.5}},
)


@pytest.mark.parametrize(
    "analysis",
    [
        Analysis(),
        SIMULATED,
        Analysis(
            SampleSeries("old_faithful"), settings=Settings("proportion", {"pattern": ("long", "short")})
        ),
        Analysis(File("é.csv", CSV.encode()), {"column": "größe"}, (Log(),)),
        Analysis(File("wide.csv", CSV.encode("utf-16"))),
    ],
)
def test_an_analysis_reopens_to_the_same_numbers(analysis):
    content = saving.dumps(analysis)
    assert saving.is_saved_analysis(content)
    reopened = saving.loads(content)
    assert reopened == analysis
    assert np.array_equal(reopened.series.values, analysis.series.values)


def from_query(query):
    return sharing.from_query(query, pages.option_names())


def test_format_1_still_opens_to_its_numbers():
    """The fixture and these numbers are never to be changed."""
    analysis = saving.loads(VERSION_1)
    result = analysis.result()
    assert (analysis.series.name, len(analysis.series)) == ("<b>pelts</b>", 100)
    assert analysis.steps == (Window(1821, 1920), Log())
    assert analysis.option("report", "title") == "Lynx pelts"
    assert (result.estimate, result.low, result.high) == pytest.approx(
        (6.7152069962, 6.4555219532, 6.9768102787), rel=1e-9
    )


def test_format_2_still_opens_to_its_numbers():
    """Written by release 0.1.0, with these numbers. Limits may move by 15% of the width."""
    analysis = saving.loads((Path(__file__).parents[1] / "fixtures/version-2.tsboot.json").read_bytes())
    change, median = (7.131667, 5.353005, 8.910328), (6.647546, 6.267044, 7.349311)
    assert analysis.option("report", "title") == "Orders"
    for one, (estimate, low, high) in zip((analysis, *analysis.pins), (change, change, median), strict=True):
        row = questions.last_asked(one).answer(one).result.estimates[0]
        assert row.estimate == pytest.approx(estimate, abs=1e-6)
        assert (row.low, row.high) == pytest.approx((low, high), abs=0.15 * (high - low))


def test_format_1_keeps_the_column_that_was_then_the_default():
    draws = File(
        "draws.csv", ("lp__,mu\n" + "".join(f"-{i * 7 % 11},{i * 5 % 13}\n" for i in range(30))).encode()
    )
    saved = json.loads(saving.dumps(Analysis(draws)))
    names = [
        saving.loads(json.dumps(saved | {"version": version}).encode()).series.name for version in (1, 2)
    ]
    assert names == ["lp__", "mu"]


def changed(**parts):
    saved = json.loads(VERSION_1)
    for name, value in parts.items():
        saved[name] = saved[name] | value if isinstance(value, dict) else value
    return json.dumps(saved).encode()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (VERSION_1[:900], "cut short"),
        (b"[1, 2]", "not a saved analysis"),
        (b"[" * 100_000, "not JSON"),
        (changed(options={"report": {"title": "\ud800"}}), "not JSON"),
        (changed(version=saving.VERSION + 1), "newer tsboot"),
        (changed(version="1"), "version is missing"),
        (VERSION_1.replace(b"269", b"296"), "data have changed"),
        (changed(settings={"scheme": "magic"}), "no scheme called 'magic'"),
        (changed(settings={"colour": 1}), "'colour' is unknown"),
        (changed(reading={"column": "absent"}), "absent"),
        (changed(steps=[{"step": "shuffle"}]), "not a preparing step"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_or_newer_file_is_refused_with_its_cause(content, words):
    with pytest.raises(InputError, match=words):
        saving.loads(content)


@pytest.mark.parametrize("original", [VERSION_1, save(SIMULATED)], ids=["file", "sample"])
def test_a_wrong_value_anywhere_gives_an_input_error_or_an_analysis(original):
    saved, refused = json.loads(original), 0

    def places(node):
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            yield node, key
            if isinstance(node[key], dict | list):
                yield from places(node[key])

    for node, key in places(saved):
        right = node[key]
        for node[key] in (None, True, -1, 1e400, 10**400, "x", [[]], {"a": {}}):
            try:
                assert isinstance(saving.loads(json.dumps(saved).encode()), Analysis)
            except InputError:
                refused += 1
        node[key] = right
    assert refused > 100


def test_data_in_json_are_not_taken_for_a_saved_analysis():
    assert not saving.is_saved_analysis(b'{"format": "long", "values": [1, 2, 3]}')
    assert saving.is_saved_analysis(json.dumps(json.loads(VERSION_1), sort_keys=True).encode())


def test_a_link_carries_every_setting_of_a_sample():
    assert sharing.to_query(Analysis()) == {}
    assert from_query(dict(reversed(sharing.to_query(SIMULATED).items()))) == (SIMULATED, [])


def test_the_documented_link_keeps_its_meaning():
    query = {"sample": "ar1", "sample.phi": "0.9", "statistic": "median", "length": "25", "level": "0.9"}
    settings = Settings("median", length=25, confidence_level=0.9)
    assert from_query(query) == (Analysis(SampleSeries("ar1", {"phi": 0.9}), settings=settings), [])


def test_nothing_of_an_upload_goes_into_a_link():
    options = {"report": {"title": "secret"}, "lessons": {"lesson": 2}}
    own = Analysis(File("secret.csv", CSV.encode()), {"column": "größe"}, (Window(1960),), options=options)
    assert sharing.to_query(own) == {"lessons.lesson": "2"}
    assert sharing.to_query(own.with_source(SampleSeries())) == {"lessons.lesson": "2"}


@pytest.mark.parametrize(
    "name",
    "sample sample.phi sample.n statistic statistic.q scheme length interval level resamples seed "  # noqa: SIM905
    "steps reading.column view nonsense".split(),
)
def test_a_bad_parameter_falls_back_with_a_notice_and_spares_the_others(name):
    for text in ("-5", "NaN", "1e999", "[{}]", "<b>", "9" * 5000):
        analysis, notices = from_query({name: text, "report.title": "kept"})
        assert analysis.settings == Settings() and len(analysis.series) == 114
        assert analysis.option("report", "title") == "kept"
        assert len(notices) == 1 and name in notices[0]
