"""Files as samplers, simulations, stations and instruments write them."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.core.reading.tool_layouts import LAYOUTS, VALUES
from tsboot_core import InputError
from tsboot_core.reading import read_each, read_file, read_series

FORMS = Path(__file__).parent / "forms"
EXPECTED = json.loads((FORMS / "expected.json").read_text())


def noted(series, words):
    return any(words in note for note in series.notes)


def lines(*rows):
    return "".join(f"{row}\n" for row in rows)


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda expected: expected["file"])
def test_a_form(expected):
    series = read_series(FORMS / expected["file"], **expected["arguments"])
    values = series.values
    assert (len(values), values[0], values[-1]) == (expected["count"], expected["first"], expected["last"])
    assert values.mean() == pytest.approx(expected["mean"], abs=1e-8)
    assert expected.get("name", "") in series.name
    assert series.notes or expected["arguments"] or "spans" in expected["file"]
    if re.match(r"\S+ to ", expected.get("time", "")):
        first, last = expected["time"].split(",")[0].split(" to ")
        dated = isinstance(series.time, pd.DatetimeIndex)
        even = (
            pd.date_range(first, last, freq="MS")
            if dated
            else np.linspace(float(first), float(last), len(values))
        )
        assert series.time.tolist() == (even.tolist() if dated else pytest.approx(even))


@pytest.mark.parametrize("tool", LAYOUTS)
def test_a_tools_layout(tool):
    text, name, time, options = LAYOUTS[tool]
    series = read_series(text, **options)
    assert series.values.tolist() == VALUES.tolist(), (series.name, series.notes)
    assert name in series.name
    if time:
        assert ("none" if series.time is None else series.time.tolist()) == time


def test_a_samplers_default_is_a_parameter_and_its_warm_up_can_be_kept():
    assert read_series(FORMS / "sampler_draws_comments_under_header.csv").name == "mu"
    text = LAYOUTS["CmdStan with its warm-up"].text
    assert noted(read_series(text), "30 lines of warm-up")
    assert len(read_series(text, header_row=2)) == 60


def test_whole_files_put_end_to_end_are_runs():
    runs = read_each(LAYOUTS["CmdStan"].text * 3, "group")
    assert [run.values.tolist() for run in runs.values()] == [VALUES.tolist()] * 3


def test_runs_can_be_chosen_or_joined_and_are_never_sorted_together():
    file = FORMS / "counter_restarts.txt"
    whole = np.loadtxt(file)[:, 1].tolist()
    reading = read_file(file)
    assert reading.groups == ("run 1", "run 2") and noted(reading.series, "2 runs")
    assert (
        read_series(file, group="run 2").values.tolist()
        == read_series(file, group=2).values.tolist()
        == whole[20:]
    )
    assert read_series(file, group_column="none").values.tolist() == whole


def test_runs_within_groups():
    rows = [f"{step},{site},{10 * run + step + 0.5}" for site in "AB" for run in (1, 2) for step in range(8)]
    runs = read_each(lines("step,site,x", *rows), "group")
    assert list(runs) == ["A / run 1", "A / run 2", "B / run 1", "B / run 2"]
    assert runs["B / run 2"].values[0] == 20.5


@pytest.mark.parametrize(
    "years", [[*range(2010, 2020), *range(2000, 2010)], [*range(2000, 2009), 1909, *range(2010, 2020)]]
)
def test_stretches_out_of_order_and_a_mistyped_time_are_no_runs(years):
    assert len(read_series(lines("year,x", *map("{},{}".format, years, VALUES)))) == 20


@pytest.mark.parametrize(
    ("choice", "expected"), [(None, [0.25]), ("zero", [0]), ("limit", [0.5]), ("missing", [])]
)
def test_values_beyond_a_limit(choice, expected):
    for text in (
        lines("x", "<0.5", "< 0.5", 2, "<0.5", 3, ">9"),
        lines(
            "year x",
            *(f"{2001 + row} {cell}" for row, cell in enumerate(["<0.5", "< 0.5", 2, "<.5", 3, ">9"])),
        ),
        lines(
            "year;x",
            *(f"{2001 + row};{cell}" for row, cell in enumerate(["<0,5", "≤0,5", 2, "<0,5", 3, ">9"])),
        ),
        lines(
            "year,sign,x",
            *(f"{2001 + row},{cell}" for row, cell in enumerate(["<,.5", "<,.5", ",2", "<,.5", ",3", ",9"])),
        ),
    ):
        series = read_series(text, below_limit=choice)
        assert series.values.tolist() == [*expected * 2, 2, *expected, 3, 9]
        assert noted(series, "3 values below a limit")


def test_ranges_are_categories_and_not_limits():
    ages = ["<18", "18-65", ">65", "<18", ">65", "<18"] * 2
    assert read_series(lines("age", *ages)).values.tolist() == ages


@pytest.mark.parametrize("typed", ["LONG", "Long", "lnog", "long.", "lomg"])
def test_a_label_typed_differently_is_merged_unless_kept(typed):
    kinds = ["long", "short", "long"] * 8
    text = lines("kind", *kinds, typed, "short")
    series = read_series(text)
    assert series.values.tolist() == [*kinds, "long", "short"] and noted(series, f"“{typed}” as “long”")
    assert typed in read_series(text, spellings="keep").values


@pytest.mark.parametrize("labels", [("AA", "Aa"), ("Site A", "Site B"), ("site1", "site2"), ("BBB+", "BBB-")])
def test_labels_that_differ_in_earnest_stay_apart(labels):
    rare = [labels[1]] * (8 if labels[0] == "AA" else 1)
    assert set(read_series(lines("kind", *[labels[0]] * 20, *rare, labels[0])).values) == set(labels)


def test_a_misspelt_group_keeps_its_row_and_a_like_name_its_own():
    rows = [f"{2001 + row},{site},{x}" for site in ("Mill Race", "Weir") for row, x in enumerate(VALUES)]
    rows[7] = rows[7].replace("Mill Race", "mill-race")
    reading = read_file(lines("year,site,x", *rows, "2001,Wear,1"))
    assert (
        reading.groups == ("Mill Race", "Weir", "Wear") and reading.series.values.tolist() == VALUES.tolist()
    )


def test_a_code_that_changes_can_still_part_the_record():
    text = LAYOUTS["a sensor replaced"].text
    assert noted(read_series(text), "set the group column")
    assert read_series(text, group_column="sensor").values.tolist() == VALUES[:18].tolist()


def test_a_counter_after_labels_is_not_the_series():
    kinds = ["long", "short", "long"] * 8
    for header in (["kind,eruption"], []):
        text = lines(*header, *(f"{kind},{row}" for row, kind in enumerate(kinds, 1)))
        assert read_series(text).values.tolist() == kinds


def test_seasons_follow_one_another_whichever_begins_the_year():
    for seasons in (["Winter", "Spring", "Summer", "Autumn"], ["MAM", "JJA", "SON", "DJF"]):
        rows = [f"{2001 + row // 4},{seasons[row % 4]},{x}" for row, x in enumerate(VALUES)]
        series = read_series(lines("year,season,x", *rows))
        assert series.values.tolist() == VALUES.tolist() and not noted(series, "uneven")


def test_values_along_one_line_and_periods_across_pass_the_limit_on_columns():
    values = VALUES.tolist() * 700
    row = ",".join(map(str, values))
    days = ",".join(pd.date_range("1950", periods=len(values)).strftime("%F"))
    assert read_series(row + "\n").values.tolist() == values
    series = read_series(lines("A title", f"site,{days}", "A," + "1," * 500, f"B,{row}"), "B")
    assert series.values.tolist() == values and series.time[0] == pd.Timestamp("1950")
    with pytest.raises(InputError, match="limit of 1,000"):
        read_series(lines(",".join(f"v{column}" for column in range(len(values))), row, row))


def test_a_column_still_answers_to_its_position_and_to_each_part_of_its_name():
    assert read_series(FORMS / "station_hash_flag.txt", "column 7").name == "sun"
    assert read_series(FORMS / "gauge_format_row.rdb", "14n").name == "77_00060_00003"
    assert read_series(FORMS / "names_stacked_over_rows.xlsx", "Comp.").name == "Market Comp. P"


def test_a_later_table_is_offered_and_can_be_read():
    file = FORMS / "tables_one_under_another.csv"
    assert noted(read_series(file), "set the header row")
    assert read_series(file, "New users", header_row=30).values[:2].tolist() == [65, 13]


def test_columns_without_times_keep_their_rows_places():
    assert read_series("a,b\n5,NA\n7,1\n6,3\n", "b").positions.tolist() == [1, 2]


def test_beside_times_a_number_that_rises_evenly_comes_before_labels():
    rows = [f"{2001 + row},{'wet' if row % 3 else 'dry'},{100 + row}" for row in range(20)]
    assert read_series(lines("year,kind,flow", *rows)).name == "flow"


def test_a_first_value_far_from_the_rest_is_doubted():
    assert noted(read_series(lines(1578391200, *VALUES)), "make its line the header row")


def test_remarks_all_through_a_long_log_are_skipped():
    values = VALUES.tolist() * 30
    rows = [f"E: {step} {x} 1.5 2.5" for step, x in enumerate(values)]
    rows[1::3] = [f"{row}\nTIMING: 5 CPU: 1.2, 0.01/step, an hour left" for row in rows[1::3]]
    series = read_series(lines("T: step bond angle twist", *rows))
    assert series.values.tolist() == values and noted(series, "300 lines")


def test_days_that_start_again_are_runs_unless_they_follow_the_calendar():
    def count(days):
        return len(read_series(lines("day,x", *map("{},{}".format, days, VALUES.tolist() * 4))))

    assert count([*range(21, 32), *range(1, 20)]) == 30
    assert count([*range(50), *range(50)]) == 50
