"""Random series in random dialects come back equal, and damaged files raise nothing but InputError."""

import numpy as np
import pandas as pd
import pytest

from tests.core.reading.fuzzing import PIECES, mutant, outcome
from tsboot_core.reading import read_series

pytestmark = pytest.mark.filterwarnings("error")

DATES = ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y", "%Y%m%d", "%Y-%m-%d %H:%M:%S", "%B %d, %Y"]


def random_file(rng):
    def pick(*choices):
        return choices[rng.integers(len(choices))]

    n, places = int(rng.integers(20, 80)), pick(1, 2, 4)
    values = (pick(0, 50, 5000) + pick(1, 30, 2000) * rng.normal(size=n)).round(places)
    separator, decimal = pick(",", ";", "\t", "|", " "), pick(".", ",")
    thousands = pick("", "", "'", " ", "." if decimal == "," else ",")
    cells = [f"{value:,.{places}f}".translate({44: thousands, 46: decimal}) for value in values]
    absent = rng.random(n) < pick(0, 0.1)
    absent[0] = False
    cells = np.where(absent, pick("NA", "-", "#N/A", "."), cells)
    days = pd.date_range(f"{rng.integers(1950, 2025)}-01-01", periods=n, freq=pick("D", "B", "MS", "7D"))
    times = pick(
        days.strftime(pick(*DATES)), days.strftime(pick(*DATES)), np.arange(1900, 1900 + n).astype(str)
    )
    rows = list(zip(times, cells, strict=True))[:: pick(1, -1)]
    rows = pick([], [("Time", "Größe")], [("Time", "Größe"), ("", "[m]")][: 1 + (separator != " ")]) + rows
    always = pick(False, False, True)
    lines = [separator.join(f'"{c}"' if always or separator in c else c for c in row) for row in rows]
    lines = pick([], ["# a comment, 12"], ["Measured by the old mill", ""]) + lines
    lines += pick([], [""], ["", "Source: a survey of 1990, revised"])
    text = pick("\n", "\r\n", "\r").join(lines)
    return text.encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252")), values[~absent]


def test_random_dialects_are_read_back_equal():
    for seed in range(100):
        data, values = random_file(np.random.default_rng(seed))
        assert read_series(data).values.tolist() == values.tolist(), seed


def test_mutated_files_end_in_a_series_or_an_input_error():
    for seed in range(100):
        outcome(*mutant(seed))


def test_random_bytes_end_in_a_series_or_an_input_error():
    rng = np.random.default_rng(0)
    for _ in range(30):
        outcome(rng.bytes(int(rng.integers(1, 200))), {})
        outcome(b"".join(PIECES[piece] for piece in rng.integers(len(PIECES), size=rng.integers(1, 60))), {})
