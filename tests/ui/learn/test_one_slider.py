"""The words of the one-slider picture, against its numbers."""

import json
import re

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_ui.learn.one_slider import document
from tsboot_ui.model.analysis import Analysis, File

NOISE = np.random.default_rng(0).normal(size=1500)


def verdicts(data):
    """The lengths that each verdict is given for, once the sentence's numbers have been found right."""
    json.dumps(data, allow_nan=False)
    middles, found = np.convolve(data["edges"], [0.5, 0.5], "valid"), {}
    curve = dict(zip(*data["curve"].values(), strict=True))
    for at in data["lengths"]:
        length, share, hits = map(int, re.findall(r"\d+", at["finding"].replace(",", ""))[:3])
        drawn = 100 * np.sqrt(np.cov(middles, fweights=at["counts"]))
        assert share == pytest.approx(drawn, abs=100 * (middles[1] - middles[0]) / 3)
        assert share == pytest.approx(100 * np.sqrt(curve[length]), rel=0.15, abs=3)
        inside = np.sum(np.abs(data["errors"]) <= at["margins"])
        assert hits == sum(at["hits"]) == pytest.approx(inside, abs=1)
        verdict = re.search(r"Too \w+|No length|the best|do better", at["finding"])[0]
        found.setdefault(verdict, []).append(length)
    return found


def test_the_best_lengths_lie_round_the_theorys():
    found = verdicts(document.simulated("medium", "mean", "circular"))
    assert list(found) == ["Too short", "the best", "Too long"]
    assert found["the best"][0] < (1.5 * 240 * (1.4 / 0.51) ** 2) ** (1 / 3) < found["the best"][-1]


def test_each_kind_of_series_gets_its_own_verdict():
    assert verdicts(document.simulated("none", "variance", "moving"))["the best"][0] == 1
    assert 4 in verdicts(document.simulated("cycle", "mean", "stationary"))["Too wide"]
    assert list(verdicts(document.simulated("drift", "median", "circular"))) == ["No length"]


def test_a_visitors_series_is_drawn_itself_and_its_truth_is_called_a_models():
    walk = NOISE.cumsum() + 1e9
    data = document.own(tb.Series(walk, name="level"), "mean", "circular")
    assert np.corrcoef(data["values"], walk[:1000])[0, 1] > 0.9999
    assert data["words"]["name"] == "Your data: level, the first 1,000 of 1,500 values"
    assert re.search("only a stand-in, and a poor one", data["words"]["note"]) and data["words"]["private"]
    assert list(verdicts(data)) == ["No length"] and "fitted model" in data["lengths"][0]["finding"]
    assert verdicts(document.own(tb.Series(NOISE[:8]), "mean", "moving"))


def test_the_page_warns_of_the_data_in_the_download_and_survives_a_tied_median(open_page):
    analysis = Analysis(File("mine.csv", "\n".join(map(str, (NOISE[:60] > 1).astype(int))).encode()))
    app = open_page("One slider", analysis)
    assert not any("your data" in text.value for text in app.main.markdown)
    app.selectbox(key="one_slider.series").set_value("own").run()
    assert any("contains your data" in text.value for text in app.main.markdown)
    app.selectbox(key="one_slider.statistic").set_value("median").run()
    assert "Choose the mean" in app.error[0].value and len(app.main.selectbox) == 3


def test_the_offline_page_names_no_other_file():
    before, after = document.offline_page()
    assert not re.search(r"https?:|\bsrc=|\bhref=|@import|url\(", before + after)
