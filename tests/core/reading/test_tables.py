import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.reading import read_each

TEXT = """Field notes
date;site;sky;rain;flow;spare
03.01.2021;A;wet;1,5;-9999;
02.01.2021;A;;;11;
01.01.2021;A;dry;0,5;12;
04.01.2021;A;dry;2,5;13;
05.01.2021;A;wet;3,5;14;
01.01.2021;B;wet;7,5;;
02.01.2021;B;wet;8,5;;
03.01.2021;B;dry;9,5;;
"""


def test_a_table_has_every_column_of_numbers_on_the_time_axis_with_gaps_in_place():
    table = tb.read_table(TEXT)
    assert (table.index == pd.date_range("2021-01-01", periods=5)).all()
    assert list(table) == ["rain", "flow"]
    np.testing.assert_equal(table.to_numpy().T, [[0.5, np.nan, 1.5, 2.5, 3.5], [12, 11, np.nan, 13, 14]])
    assert any("“flow”: Took -9999" in note for note in table.attrs["notes"])
    assert set(table.attrs["notes"]) <= set(tb.prepare(table, tb.FillGaps()).notes)


def test_columns_groups_and_gaps_can_be_chosen():
    table = tb.read_table(TEXT, ["sky", 3], gaps="interpolate")
    assert table["rain"].tolist() == [0.5, 1, 1.5, 2.5, 3.5]
    assert table["sky"].isna().tolist() == [False, True, False, False, False]
    assert tb.read_table(TEXT, "rain", group="B")["rain"].tolist() == [7.5, 8.5, 9.5]
    with pytest.raises(tb.InputError, match="no column “snow”"):
        tb.read_table(TEXT, ["rain", "snow"])


def test_a_group_with_no_values_stands_as_its_error():
    each = read_each(TEXT, "group", column="flow")
    assert len(each["A"]) == 4 and isinstance(each["B"], tb.InputError)
