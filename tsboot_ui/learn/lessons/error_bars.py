"""Lesson 1: why ordinary error bars fail."""

from typing import Any

import streamlit as st

from tsboot_core import Automatic
from tsboot_core.data.processes import Process
from tsboot_core.teaching import (
    UnitAR1,
    hundred_intervals,
    independent_equivalent,
    ordinary_coverage,
)
from tsboot_ui.learn.lessons.figures.error_bars import hits_and_misses
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, Picture, Prediction
from tsboot_ui.presentation import sentences
from tsboot_ui.shell import compute

N, LONGEST, PHI = 200, 2000, 0.8
FIRST_DRAW = 3  # the opening picture is one whose counts are near the long-run ones
BARS = {"ordinary": "Ordinary", "bootstrap": "Allowing for dependence"}


def controls(desk: Desk) -> dict[str, Any]:
    phi = desk.dial(
        "phi",
        PHI,
        st.slider,
        "Dependence, φ",
        min_value=0.0,
        max_value=0.95,
        step=0.05,
        help="The correlation between one value and the next. At 0 the values are independent.",
    )
    bars = desk.option("bars", "ordinary", st.radio, "Error bars", options=list(BARS), format_func=BARS.get)
    return {"phi": phi, "ordinary": bars == "ordinary"}


def picture(desk: Desk, phi: float, ordinary: bool) -> Picture:
    process: Process = UnitAR1(phi)
    n, note, reach = N, "", 1.0
    if desk.own:
        (process, note), n = desk.stand_in(), min(len(desk.own), LONGEST)
        reach = 5 * (max(process.variance(), process.variance_of_mean(n)) / n) ** 0.5
    intervals = compute.run(
        "Bootstrapping 100 series",
        hundred_intervals,
        process,
        n,
        scheme=None if ordinary else Automatic(),
        rng=FIRST_DRAW + desk.draw,
    )
    worth = independent_equivalent(process, n)
    if 0.9 < worth / n < 1.1:
        why = "The values are as good as independent, so the promise holds, give or take chance."
    elif not ordinary:
        why = f"They allow for {n:,} such values being worth about {worth:,.0f} independent ones."
    elif worth < n:
        why = f"Each bar takes its {n:,} values as independent, but they are worth only {worth:,.0f}."
    else:
        why = f"Ups and downs cancel, so {n:,} values are worth {worth:,.0f} independent ones."
    caption = "Each bar is the interval from one series, and a cross marks a miss."
    if ordinary:
        caption += f" In the long run {sentences.percent(ordinary_coverage(process, n), 0)} of such bars hit."
    return Picture(
        hits_and_misses(intervals, reach),
        f"{intervals.hits.sum()} of 100 {'ordinary' if ordinary else 'bootstrap'} intervals hold the true "
        f"mean, where 95 were promised. {why}",
        caption,
        note,
    )


def explain() -> str:
    few, many = (sentences.percent(ordinary_coverage(UnitAR1(PHI), n), 0) for n in (N, 10 * N))
    return (
        f"In the long run the bars hold {few} of the time with {N} values, and {many} with {10 * N:,}. More "
        "data shrink the bars and the true scatter by the same factor, so the bars stay too short. Only a "
        "better method mends that."
    )


LESSON = Lesson(
    "Error bars",
    "Why ordinary error bars fail",
    "Why do ordinary error bars fail on a time series?",
    "A 95% interval should hold the truth 95 times in 100. Count the misses as the dependence "
    "rises from nothing.",
    controls,
    picture,
    Prediction(
        f"At φ = {PHI} you collect ten times as many values. How often do ordinary 95% error bars now hold "
        "the truth?",
        ("Nearly 95% of the time", "About as often as before", "Hardly ever"),
        1,
        explain,
    ),
)
