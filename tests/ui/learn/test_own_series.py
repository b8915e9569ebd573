"""What lessons 1 and 3 say of a visitor's series, against their own pictures and the fitted model."""

import re

import numpy as np
import pytest
from scipy.linalg import toeplitz

import tsboot_core as tb
from tsboot_ui.learn.lessons import LESSONS
from tsboot_ui.learn.lessons.lesson import Desk, in_numbers

NOISE, TIME = np.random.default_rng(0).normal(size=2500), np.arange(2500)
KINDS = {
    "weekly and rising": NOISE[:240] + 4 * (TIME[:240] % 7 > 4) + TIME[:240] / 60,
    "lynx": tb.read_series(tb.sample_bytes("lynx")).values,
    "independent": NOISE[:300],
    "wandering": NOISE[:500].cumsum(),
    "zigzag": tb.processes.AR1(-0.4).simulate(300, rng=0),
    "seasonal": NOISE[:240] + 3 * np.sin(TIME[:240] * np.pi / 6),
    "long": tb.processes.AR1(0.6).simulate(2500, rng=0),
    "rare events": np.where(np.convolve(NOISE[:400], [1, 1, 1]) > 2, "yes", "no"),
}
UNSTEADY = {"weekly and rising", "wandering", "seasonal"}


def seen(number, kind, **settings):
    series, _ = in_numbers(tb.Series(KINDS[kind]))
    picture = LESSONS[number].picture(Desk(number, 0, series), phi=0.5, n=100, **settings)
    assert "only a stand-in" in picture.note
    assert kind == "lynx" or ("a poor one" in picture.note) == (kind in UNSTEADY)
    return series, picture, {trace.name: trace for trace in picture.figure.data}


def read(pattern, text):
    return int(re.search(pattern.replace("#", r"([\d,]*\d)"), text)[1].replace(",", ""))


@pytest.mark.parametrize("kind", KINDS)
def test_the_worth_of_the_values_is_that_of_the_model_in_the_picture(kind):
    series, picture, drawn = seen(1, kind, ordinary=True)
    said, n, hits = picture.finding, len(drawn["First series"].y), len(drawn["Hits"].y)
    assert read("series, # values", said) == n and read("# of 100", said) == hits
    assert n == len(series) or read("yours has #", picture.note) == len(series)
    worth = n**2 / toeplitz(tb.fit_process(series).autocorrelations(n - 1)).sum()
    if "as good as independent" in said:
        assert worth == pytest.approx(n, rel=0.15) and hits >= 88
    else:
        assert read("worth about #", said) == pytest.approx(worth, abs=0.51)
        assert ("too short" in said and hits < 93) or ("too long" in said and hits > 96)
    assert read("long run #%", picture.caption) == pytest.approx(hits, abs=12)


@pytest.mark.parametrize("kind", KINDS)
def test_the_best_length_is_worded_as_it_is_drawn(kind):
    series, picture, drawn = seen(3, kind)
    said, average, best = picture.finding, np.array(drawn["Average"].y), drawn["Best"].x[0]
    bias, total = (average - 1) ** 2, drawn["Best"].y[0]
    assert read("With # values", said) == len(series)
    assert ("no block length works" in said) == (kind in ("weekly and rising", "wandering"))
    if "no block length works" in said:
        assert read("bad, #,", said) == best and bias[best - 1] > 0.75 * total
        assert read("finds #%", said) == round(100 * average[best - 1])
        assert "Too long" not in str(picture.figure.layout) and "returns" not in picture.caption
    else:
        assert ("single values" in said) if best == 1 else (read("about #", said) == best)
    if "erratic" in said:
        assert np.interp(3 * best, drawn["Variance"].x, drawn["Variance"].y) > bias[3 * best - 1]
    assert "cut the memory" not in said or average[0] < average[best - 1] < 1
    assert "say too much" not in said or average[0] > average[best - 1]
    assert "ripples" not in said or np.count_nonzero(np.diff(np.sign(np.diff(average[:30])))) > 2
