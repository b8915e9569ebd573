"""Lesson 5: the envelope."""

import math
from dataclasses import replace
from typing import Any

import streamlit as st

from tsboot_core.processes import DampedAR2
from tsboot_core.teaching import Fading, fading, simulated_fading
from tsboot_ui.learn.lessons.figures.envelope import crossing_and_memory
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences

N, TAU, PERIOD = 20_000, 18, 12


def simulated(tau: int, period: int, draw: int) -> Fading:
    return cached(simulated_fading, DampedAR2(tau, period), N, rng=draw)


def controls(desk: Desk) -> dict[str, Any]:
    if desk.own:
        return {"period": PERIOD, "tau": TAU, "lynx": False}
    lynx = desk.option("lynx", False, st.toggle, "The lynx")
    period = desk.slider("period", PERIOD, "Length of a cycle", 4, 20, disabled=lynx)
    about = "The steps over which a swing shrinks to 37% of its size."
    tau = desk.slider("tau", TAU, "Time to fade, τ", 5, 30, disabled=lynx, help=about)
    return {"period": period, "tau": tau, "lynx": lynx}


def picture(desk: Desk, period: int, tau: int, lynx: bool) -> Picture:
    if lynx:
        desk = replace(desk, own=Analysis().series)
    values, note = desk.opening(N) if desk.own else (None, "")
    found = cached(fading, values, rng=desk.draw) if desk.own else simulated(tau, period, desk.draw)

    def span(steps: float) -> str:
        return sentences.span(desk.own, round(steps)) if desk.own else sentences.count(round(steps), "step")

    lasts = f"about {span(found.fit.memory)}"
    if found.limits:
        low, high = (float(f"{limit:.2g}") for limit in found.limits)
        lasts += (
            f" (anywhere from {span(low)} to {span(high)})" if high < math.inf else ", or perhaps for ever"
        )
    memory, crossing = round(found.fit.memory), math.ceil(found.crossing or 0)
    if not found.fit.oscillating:
        finding = "Your series has no clear cycle, so it needs no envelope. " + (
            f"Its autocorrelation shows the decay directly: it lasts {lasts}."
            if memory
            else "Its autocorrelation is gone after one step."
        )
    elif not crossing:
        finding = f"The autocorrelation swings without reaching zero. Its envelope lasts {lasts}."
    else:
        finding = (
            f"The autocorrelation reaches zero within {span(crossing)}, but the memory lasts {lasts}."
            + (
                " Blocks sized by that first zero would cut most of it."
                if not found.limits and memory > 3 * crossing
                else ""
            )
        )
    caption = "The memory is taken to end where a curve fitted to the decay has fallen to 0.1."
    if found.fit.oscillating:
        caption = f"The envelope is the size of the swings. {caption}"
    return Picture(crossing_and_memory(found, desk.lag_title), finding, caption, note)


def explain() -> str:
    slow, fast = (simulated(TAU, period, 0) for period in (PERIOD, PERIOD // 2))
    return (
        f"The first zero moves from lag {math.ceil(slow.crossing or 0)} to lag "
        f"{math.ceil(fast.crossing or 0)}, while the memory measures {slow.fit.memory:.0f} steps before and "
        f"{fast.fit.memory:.0f} after. The zero marks about a quarter of a cycle, not the end of the memory."
    )


LESSON = Lesson(
    "Envelope",
    "When does the memory of a cycle end?",
    "It is tempting to stop where the autocorrelation first reaches zero. But in a cycle it swings back, "
    "again and again.",
    controls,
    picture,
    (
        LessonStep(
            "It is tempting to stop where the autocorrelation first reaches zero. But in a cycle it swings "
            "back, again and again. The size of the swings, their envelope, lasts some ten times as long."
        ),
        LessonStep(
            "Let the swings fade twice as fast. The memory halves, and the first zero hardly moves. Now for "
            "the length of the cycle: take a vote.",
            {"tau": TAU // 2},
        ),
        LessonStep(explain, {"period": PERIOD // 2}),
        LessonStep(
            "Those curves came from 20,000 values. The lynx record has 114, about a dozen cycles. It shows "
            "that the memory outlasts the first zero, but its length only to within a factor of three.",
            {"lynx": True},
        ),
    ),
    Prediction(
        "You halve the length of the cycle, so the first zero comes sooner. What happens to the memory?",
        ("It stays about the same", "It halves", "It doubles"),
        right=0,
        step=3,
    ),
)
