"""Every kind of warning is documented and tested. The kinds that no other file tests are tested here."""

import ast
import re
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb

ROOT = Path(__file__).parents[2]
X, OTHER, THIRD, FOURTH = tb.processes.AR1(0.5).simulate(120, rng=0, size=4)
FEW = {"n_resamples": 200, "rng": 0}


@cache
def syntax(*folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    return [node for node in nodes if isinstance(node, ast.Constant | ast.Call)]


def strings(nodes):
    return {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}


@cache
def documented():
    """The names in the first column of the tables."""
    cells = re.findall(r"^\| (`[^|]*)", (ROOT / "docs/warnings.md").read_text(encoding="utf-8"), re.M)
    return set(re.findall(r"`([a-z_]+)`", " ".join(cells)))


@cache
def given():
    """The kinds that are spelt out where a ``Caution`` is made."""
    kinds = []
    for node in syntax("tsboot_core", "tsboot_ui"):
        if isinstance(node, ast.Call) and "Caution" in (
            getattr(node.func, name, "") for name in ("id", "attr")
        ):
            kinds += [*node.args[1:2], *(word.value for word in node.keywords if word.arg == "kind")]
    return strings(kinds)


def test_every_kind_in_the_source_is_in_the_manual():
    assert "too_short" in given()
    assert given() - documented() == set()


def test_every_kind_in_the_manual_is_in_the_source():
    assert documented() - strings(syntax("tsboot_core", "tsboot_ui")) == set()


def test_every_kind_is_named_in_a_test():
    assert (given() | documented()) - strings(syntax("tests")) == set()


def dated(dates):
    return tb.bootstrap(pd.Series(X[: len(dates)], dates), **FEW)


def repeats(apart):
    return tb.compare_groups({"a": [X, OTHER + apart], "b": [THIRD, FOURTH]}, **FEW)


def with_blocks(scheme, x=X, statistic=None, **options):
    return tb.bootstrap(x, statistic, scheme=scheme, **FEW | options)


def mean_of_positive(values):
    return values[values > 0].mean() if values.max() > 0 else np.nan


def study(length):
    """In the shorter series of this process, some never leave their first state."""
    return tb.CoverageStudy(
        tb.processes.BinaryAR(), length, methods=[tb.IID()], n_runs=30, n_resamples=50
    ).run()


RARE = np.where(np.arange(120) % 60 == 0, 1.0, -np.abs(X))
# For each kind, a call that should give it, and one much like it that should not.
CASES = [
    (
        "ambiguous_dates",
        lambda: dated(
            [f"{month:02}/{month:02}/{year}" for year in (2020, 2021) for month in range(1, 12)]
            + ["01/02/2022"]
        ),
        lambda: dated(pd.date_range("2020", periods=36).strftime("%d/%m/%Y")),
    ),
    ("repeats_disagree", lambda: repeats(3), lambda: repeats(0)),
    ("few_blocks", lambda: with_blocks(tb.Circular(25)), lambda: with_blocks(tb.Circular(24))),
    (
        "few_blocks",
        lambda: with_blocks(tb.Subsampling(10)),
        lambda: with_blocks(tb.Subsampling(10), np.tile(X, 3)),
    ),
    (
        "few_blocks",
        lambda: tb.lag_band(X, scheme=tb.Circular(30), **FEW),
        lambda: tb.lag_band(X, scheme=tb.Circular(10), **FEW),
    ),
    ("unused_values", lambda: with_blocks(tb.NonOverlapping(7)), lambda: with_blocks(tb.NonOverlapping(8))),
    (
        "unused_values",
        lambda: with_blocks(tb.NonOverlapping(8), tb.Runs([X[:60], OTHER[:60]])),
        lambda: with_blocks(tb.NonOverlapping(8), tb.Runs([X[:64], OTHER[:56]])),
    ),
    (
        "length_capped",
        lambda: with_blocks(tb.Moving("politis_white"), np.diff(X, 2)),
        lambda: with_blocks(tb.Moving("politis_white")),
    ),
    (
        "undefined_resamples",
        lambda: with_blocks(tb.Circular(4), RARE, mean_of_positive),
        lambda: with_blocks(tb.Circular(4), X, mean_of_positive),
    ),
    (
        "calibration_failed",
        lambda: with_blocks(tb.ARSieve(), np.exp(3 * X[:30]), interval="calibrated", confidence_level=0.99),
        lambda: with_blocks(tb.ARSieve(), interval="calibrated", confidence_level=0.8),
    ),
    ("failed_runs", lambda: study(25), lambda: study(400)),
]


@pytest.mark.parametrize(("kind", "troubled", "sound"), CASES, ids=[case[0] for case in CASES])
def test_a_kind_is_given_when_it_applies_and_not_otherwise(kind, troubled, sound):
    assert kind in [warning.kind for warning in troubled().warnings]
    assert kind not in [warning.kind for warning in sound().warnings]


LEVELS = [f"{100 + value:.2f}" for value in X[:20]]


def noted(cells, times=range(2000, 2020)):
    rows = (f"{time},{cell}" for time, cell in zip(times, cells, strict=True))
    return [note.kind for note in tb.read_series("\n".join(["year,value", *rows]).encode()).notes]


@pytest.mark.parametrize(
    ("kind", "cells", "times"),
    [
        ("zeros", [*LEVELS[:9], "0", *LEVELS[10:]], range(2000, 2020)),
        ("below_limit", [*LEVELS[:9], "<1", *LEVELS[10:]], range(2000, 2020)),
        ("respelled", [*["wet", "dry"] * 9, "wet", "Dry"], range(2000, 2020)),
        ("uneven_times", LEVELS, [*range(2000, 2010), *range(2014, 2024)]),
        ("sorted", LEVELS, range(2019, 1999, -1)),
        ("repeated_rows", LEVELS, [*range(2000, 2010), *range(2009, 2019)]),
    ],
)
def test_a_note_is_given_when_it_applies_and_not_otherwise(kind, cells, times):
    assert kind in noted(cells, times)
    assert kind not in noted(LEVELS) + noted(["wet", "dry"] * 10)
