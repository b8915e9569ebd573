"""Lesson 1: why ordinary error bars fail."""

from typing import Any

from tsboot_core import Automatic
from tsboot_core.processes import Process
from tsboot_core.teaching import (
    UnitAR1,
    hundred_intervals,
    independent_equivalent,
    ordinary_coverage,
)
from tsboot_ui.learn.lessons.figures.error_bars import hits_and_misses
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction, counts, stand_in
from tsboot_ui.presentation import sentences
from tsboot_ui.shell import compute

N, LONGEST, PHI = 200, 2000, 0.8
FIRST_DRAW = 3  # the opening picture is one whose counts are near the long-run ones
_AS_GOOD = 0.15  # values that are worth this near to their number move the coverage by under two points
BARS = {"ordinary": "Ordinary", "bootstrap": "Allowing for dependence"}


def bars_control(desk: Desk) -> bool:
    """Whether the error bars are ordinary ones."""
    return desk.choice("bars", "ordinary", "Error bars", BARS) == "ordinary"


def controls(desk: Desk) -> dict[str, Any]:
    return {
        "phi": desk.dependence(PHI),
        "n": N if desk.own else desk.choice("n", N, "Values", counts(N, 10 * N)),
        "ordinary": bars_control(desk),
    }


def picture(desk: Desk, phi: float, n: int, ordinary: bool) -> Picture:
    process: Process = UnitAR1(phi)
    note, half_width = "", (N / n) ** 0.5
    if desk.own:
        (process, note), n = stand_in(desk.own), min(len(desk.own), LONGEST)
        half_width = 5 * (max(process.variance(), process.variance_of_mean(n)) / n) ** 0.5
    intervals = compute.run(
        "Bootstrapping 100 series",
        hundred_intervals,
        process,
        n,
        scheme=None if ordinary else Automatic(),
        rng=FIRST_DRAW + desk.draw,
    )
    worth = independent_equivalent(process, n)
    if desk.own:
        why = _in_the_model(n, worth, ordinary)
    elif not phi:
        why = "The values are as good as independent, so the promise holds, give or take chance."
    elif not ordinary:
        why = f"They allow for {n:,} such values being worth about {worth:,.0f} independent ones."
    else:
        why = f"Each bar takes its {n:,} values as independent, but they are worth only {worth:,.0f}."
    if desk.own and n < len(desk.own):
        note = f"Each has {n:,} values, where yours has {len(desk.own):,}. {note}"
    caption = "Each bar is the 95% interval from one series, and the line is the true mean."
    if ordinary:
        caption += f" In the long run {sentences.percent(ordinary_coverage(process, n), 0)} of such bars hit."
    return Picture(
        hits_and_misses(intervals, half_width),
        f"{intervals.hits.sum()} of 100 {'ordinary' if ordinary else 'bootstrap'} intervals hold the true "
        f"mean, where 95 were promised. {why}",
        caption,
        note,
    )


def _in_the_model(n: int, worth: float, ordinary: bool) -> str:
    said = f"In a model of your series, {n:,} values are"
    if abs(worth / n - 1) < _AS_GOOD:
        return f"{said} as good as independent."
    said += f" worth about {sentences.count(max(round(worth), 1), 'independent one')}"
    if not ordinary:
        return f"{said}."
    return (
        f"{said}, so the bars are too short."
        if worth < n
        else f"{said}: swings cancel, so the bars are too long."
    )


def explain() -> str:
    few, many = (sentences.percent(ordinary_coverage(UnitAR1(PHI), n), 0) for n in (N, 10 * N))
    return (
        f"In the long run the bars hold {few} of the time with {N} values, and {many} with {10 * N:,}. The "
        "axis has zoomed in: more data shrink the bars and the true scatter alike, so they stay too short."
    )


LESSON = Lesson(
    "Error bars",
    "Why do ordinary error bars fail on a time series?",
    "A 95% interval should hold the truth 95 times in 100. Count the misses, and see what "
    "dependence does to that promise.",
    controls,
    picture,
    (
        LessonStep(
            "Each bar is a 95% interval from a series of its own, so 95 in 100 should hold the truth. But "
            "here each value is much like the last, and only about half of them do."
        ),
        LessonStep(
            "Make the values independent, and the very same formula keeps its promise. So the fault lies "
            "with the dependence.",
            {"phi": 0.0},
        ),
        LessonStep(
            "Related values partly repeat one another, yet the formula counts each as fresh news. That makes "
            "these bars about a third of the length that they need. Would more data help? Take a vote."
        ),
        LessonStep(explain, {"n": 10 * N}),
        LessonStep(
            "Allow for the dependence, and the bars grow about three times as long. Now they hold the truth "
            "about as often as promised. The next lesson shows the idea.",
            {"bars": "bootstrap"},
        ),
    ),
    Prediction(
        f"At φ = {PHI} you collect ten times as many values. How often do ordinary bars now hold the truth?",
        ("Nearly 95% of the time", "About as often as before", "Hardly ever"),
        right=1,
        step=4,
    ),
)
