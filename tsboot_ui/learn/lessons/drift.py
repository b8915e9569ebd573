"""Lesson 7: slow drift, or why more data can fail to help."""

from typing import Any

import numpy as np
import streamlit as st

from tsboot_core import Automatic, processes
from tsboot_core.teaching import error_of_mean, hundred_intervals
from tsboot_ui.learn.lessons.figures.error_bars import slow_drift
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction, counts
from tsboot_ui.presentation import sentences
from tsboot_ui.shell import compute

SIZES, HURST = (100, 400, 1600, 6400), 0.85
MEMORIES = {"short": "No", "auto": "Judge", "long": "Yes"}


def controls(desk: Desk) -> dict[str, Any]:
    about = "Hurst's exponent. At 0.5 the values are independent."
    return {
        "hurst": desk.slider("hurst", HURST, "Drift, H", 0.5, 0.9, step=0.05, help=about),
        "n": desk.option("n", SIZES[0], st.select_slider, "Values", options=counts(*SIZES)),
        "memory": desk.choice("memory", "short", "Allow for slow drift", MEMORIES),
    }


def picture(desk: Desk, hurst: float, n: int, memory: str) -> Picture:
    process = processes.FractionalNoise(hurst)
    intervals = compute.run(
        "Bootstrapping 100 series",
        hundred_intervals,
        process,
        n,
        scheme=Automatic(memory=memory),
        rng=desk.draw,
    )
    error = error_of_mean(process, n)
    finding = (
        f"{intervals.hits.sum()} of 100 bootstrap intervals hold the true mean. With {n:,} values its error "
        f"is {sentences.number(error, 2)}"
    )
    finding += f", where independent ones would give {sentences.number(n**-0.5, 2)}." if hurst > 0.5 else "."
    errors = np.array([error_of_mean(process, size) for size in SIZES])
    caption = (
        "The green steps are the means of ten stretches. Below, each bar is the interval from one series."
    )
    return Picture(slow_drift(intervals, np.array(SIZES), errors, 4 * errors[0]), finding, caption)


LESSON = Lesson(
    "Drift",
    "Why can more data fail to help?",
    "Some series drift on every time scale, so their mean settles very slowly. Add values, and watch the "
    "intervals shrink faster than the error.",
    controls,
    picture,
    (
        LessonStep(
            "First, no drift. The error of the mean follows the 1/√n line: sixteen times the data cut it to "
            "a quarter. The intervals hold about as often as promised.",
            {"hurst": 0.5},
        ),
        LessonStep(
            "Now the series drifts on every time scale, as rivers and tree rings do. These intervals expect "
            "the memory to die out soon, and about a third of them miss. Collect more? Take a vote."
        ),
        LessonStep(
            "Sixteen times the data leave two thirds of the error, as a longer record only meets slower "
            "swings. The intervals shrink faster than that, so now most of them miss.",
            {"n": 1600},
        ),
        LessonStep(
            "Let the method judge from the data whether there is drift. Its intervals grow over four times "
            "as long, and hold again. They are wide because the mean really is that uncertain.",
            {"n": 1600, "memory": "auto"},
        ),
    ),
    Prediction(
        "The series drifts, and you collect 16 times as many values. How often do these intervals hold now?",
        ("More often", "About as often", "Less often"),
        right=2,
        step=3,
    ),
    takes_own=False,
)
