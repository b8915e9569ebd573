"""Random series in random dialects come back equal, and no bytes raise anything but InputError."""

import contextlib
import io

import numpy as np
import pandas as pd
import pytest

from tsboot_core import InputError
from tsboot_core.data.reading import read_series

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


def damaged_files(rng, count):
    frame = pd.DataFrame({"date": pd.date_range("2020", periods=9), "kind": list("abc") * 3, "x": range(9)})
    book = io.BytesIO()
    frame.to_excel(book)
    whole = [
        book.getvalue(),
        frame.to_parquet(),
        frame.to_json(date_format="iso").encode(),
        frame.to_html().encode(),
    ]
    pieces = [
        *b'0 1 12 2020 1999 . , ; : - / " # e NA Jan Q1 year month date % ( [ { > 1e999'.split(),
        b" ",
        b"\t",
    ]
    pieces += [b"\n"] * 5
    for _ in range(count):
        yield rng.bytes(int(rng.integers(1, 200)))
        yield b"".join(pieces[piece] for piece in rng.integers(len(pieces), size=rng.integers(1, 60)))
        for data in (random_file(rng)[0], whole[rng.integers(len(whole))]):
            yield data[: rng.integers(len(data))]
            changed = np.frombuffer(data, np.uint8).copy()
            changed[rng.integers(len(data), size=3)] = rng.integers(256, size=3)
            yield changed.tobytes()


def test_random_and_truncated_bytes_raise_nothing_but_input_error():
    for data in damaged_files(np.random.default_rng(0), 40):
        with contextlib.suppress(InputError):
            series = read_series(data)
            assert len(series)
            assert series.is_categorical or np.isfinite(series.values).all()
            assert series.time is None or (
                len(series.time) == len(series) and series.time.is_monotonic_increasing
            )
