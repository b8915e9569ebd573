"""The words of the one-slider picture, against its numbers."""

import re

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_ui.learn.one_slider import document


def test_each_length_is_described_as_it_is_drawn():
    data = document.numbers()
    truth = np.sqrt(tb.processes.AR1(0.7).variance_of_mean(240) * (1 - 0.7**2) / 240)
    middles, verdicts = np.convolve(data["edges"], [0.5, 0.5], "valid"), {}
    for at in data["lengths"]:
        length, share, hits = map(int, re.findall(r"\d+", at["finding"])[:3])
        assert share == pytest.approx(100 * np.sqrt(np.cov(middles, fweights=at["counts"])) / truth, abs=3)
        assert (
            hits == sum(at["hits"]) == pytest.approx(np.sum(np.abs(data["errors"]) <= at["margins"]), abs=1)
        )
        verdicts.setdefault(re.search("Too short|best|Too long", at["finding"])[0], []).append(length)
    assert list(verdicts) == ["Too short", "best", "Too long"]
    assert verdicts["best"][0] < (1.5 * 240 * (1.4 / 0.51) ** 2) ** (1 / 3) < verdicts["best"][-1]


def test_the_offline_page_names_no_other_file():
    assert not re.search(r"https?:|\bsrc=|\bhref=|@import|url\(", document.offline_page())
