import io

import numpy as np
import pandas as pd

from tsboot_core import Series
from tsboot_ui.presentation import exports, theme, thinning
from tsboot_ui.presentation.figures import intervals


def test_formulas_are_exported_as_text_and_negative_numbers_as_numbers():
    table = pd.DataFrame({"=1+1": [-1.5, 2], "label": ["@SUM(A1)", "plain"]})
    assert exports.csv_bytes(table).decode("utf-8-sig").split() == [
        "'=1+1,label",
        "-1.5,'@SUM(A1)",
        "2.0,plain",
    ]


def test_a_chart_exports_its_numbers_under_the_name_as_typed():
    name = "<b>x</b> *y* $z$"
    figure = intervals.series_with_interval(Series(np.array([3.0, 1, 4]), name=name))
    assert "<b>" not in figure.data[0].name + figure.layout.yaxis.title.text
    table = pd.read_csv(io.BytesIO(exports.csv_bytes(exports.figure_table(figure))))
    assert table.to_dict("list") == {"series": [name] * 3, "x": [1, 2, 3], "y": [3, 1, 4]}


def test_file_names_are_safe():
    assert exports.file_name("../a b", "<c>", extension="csv") == "a-b-c.csv"


def test_thinning_keeps_the_ends_and_the_peaks():
    values = np.random.default_rng(0).normal(size=1_000_003)
    values[[123_457, 999_999]] = 50, -50
    kept = thinning.peak_positions(values)
    assert len(kept) <= thinning.MAX_POINTS
    assert {0, 123_457, 999_999, len(values) - 1} <= set(kept)


def test_a_standalone_figure_has_real_colours():
    row = intervals.Row("a", 1, 0, 2, theme.TRUTH)
    text = theme.standalone(intervals.forest([row], "x", reference=1)).to_json()
    assert theme.INK not in text and theme.PAPER not in text
