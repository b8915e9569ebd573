"""The method in use, scored on stretches of the user's own record."""

import pandas as pd
import streamlit as st

import tsboot_core as tb
from tsboot_core.studies import stretch_lengths
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import quantity, sentences
from tsboot_ui.presentation.figures.stretches import hits_and_misses
from tsboot_ui.shell import charts, compute, controls, findings, frame, state

_LENIENT = (
    "A long record nearly knows its own value, so it can score the intervals from its parts. The test is a "
    "little lenient, since each stretch is part of the whole, and it cannot see drift slower than the record."
)


def tab(analysis: Analysis) -> dict[str, str]:
    """Its key and label, if the series is long enough and a stretch estimates what the whole does."""
    offered = stretch_lengths(len(analysis.series)) and not analysis.statistic.depends_on_length
    return {"check": "Check it on my data"} if offered else {}


def show(analysis: Analysis) -> None:
    series, settings = analysis.series, analysis.settings
    lengths = stretch_lengths(len(series))
    length = analysis.option("bootstrap", "stretch", lengths[0])
    test = compute.run(
        "Trying each stretch",
        tb.stretch_test,
        series,
        analysis.statistic,
        length=length if length in lengths else None,
        **analysis.method,
        **settings.resampling,
    )
    axis = quantity.ResultAxis.of(analysis)
    figure = hits_and_misses(axis.scaled(test), series, axis.title)
    charts.chart(figure, _score(test, series), name="stretches", table=lambda: _table(test))
    findings.warnings(test.warnings)
    if len(lengths) > 1:
        controls.bound(
            st.segmented_control,
            "Length of a stretch",
            test.length,
            lambda new: state.change_options("bootstrap", stretch=new),
            key="bootstrap.stretch",
            options=sorted(lengths),
            format_func=lambda steps: sentences.length_and_span(series, steps),
        )
    frame.note(_LENIENT)


def _score(test: tb.StretchTest, series: tb.Series) -> str:
    count, level = len(test.starts), test.confidence_level
    text = (
        f"Of {count} stretches of {sentences.length_and_span(series, test.length)}, {test.hits.sum()} give "
        f"an interval that holds the whole record's value. At {sentences.percent(level)}, about "
        f"{round(level * count)} should."
    )
    if test.short_hits is not None and test.short_hits.sum() != test.hits.sum():
        text += f" Without the allowance for slow drift, {test.short_hits.sum()} would."
    return text


def _table(test: tb.StretchTest) -> pd.DataFrame:
    table = test.to_frame()[["estimate", "low", "high"]].assign(whole=test.whole, holds=test.hits)
    return table.rename_axis("stretch").reset_index()
