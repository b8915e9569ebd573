"""Lesson 5: the envelope."""

import math
from typing import Any

import streamlit as st

from tsboot_core.data.processes import DampedAR2
from tsboot_core.teaching import Fading, fading, simulated_fading
from tsboot_ui.learn.lessons.figures.envelope import crossing_and_memory
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, Picture, Prediction
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences

N, TAU, PERIOD = 20_000, 18, 12


def simulated(tau: int, period: int, draw: int) -> Fading:
    return cached(simulated_fading, DampedAR2(tau, period), N, rng=draw)


def controls(desk: Desk) -> dict[str, Any]:
    return {
        "period": desk.dial("period", PERIOD, st.slider, "Length of a cycle", min_value=4, max_value=20),
        "tau": desk.dial(
            "tau",
            TAU,
            st.slider,
            "Time to fade, τ",
            min_value=5,
            max_value=30,
            help="The steps over which a swing shrinks to 37% of its size.",
        ),
    }


def picture(desk: Desk, period: int, tau: int) -> Picture:
    found = cached(fading, desk.own, rng=desk.draw) if desk.own else simulated(tau, period, desk.draw)

    def span(steps: int) -> str:
        return sentences.span(desk.own, steps) if desk.own else sentences.count(steps, "step")

    memory, crossing = round(found.fit.memory), math.ceil(found.crossing or 0)
    if not found.fit.oscillating:
        finding = "Your series has no clear cycle, so it needs no envelope. " + (
            f"Its autocorrelation shows the decay directly: it lasts about {span(memory)}."
            if memory
            else "Its autocorrelation is gone after one step."
        )
    elif not crossing:
        finding = (
            f"The autocorrelation swings without reaching zero. Its envelope lasts about {span(memory)}."
        )
    else:
        finding = (
            f"The autocorrelation reaches zero within {span(crossing)}, but the memory lasts about "
            f"{span(memory)}."
            + " Blocks sized by that first zero would be far too short."
            * (memory > 3 * crossing)
        )
    caption = "The memory is taken to end where a curve fitted to the decay has fallen to 0.1."
    if found.fit.oscillating:
        caption = f"The Hilbert envelope is the size of the swings. {caption}"
    return Picture(crossing_and_memory(found, desk.lag_title), finding, caption)


def explain() -> str:
    slow, fast = (simulated(TAU, period, 0) for period in (PERIOD, PERIOD // 2))
    return (
        f"The first zero moves from lag {math.ceil(slow.crossing or 0)} to lag "
        f"{math.ceil(fast.crossing or 0)}, while the memory measures {slow.fit.memory:.0f} steps before and "
        f"{fast.fit.memory:.0f} after. The zero tells you a quarter of the cycle's length, and nothing "
        "about how long the cycle is remembered."
    )


LESSON = Lesson(
    "Envelope",
    "The envelope",
    "When does the memory of a cycle end?",
    "It is tempting to stop where the autocorrelation first reaches zero. But in a cycle it swings back, "
    "again and again.",
    controls,
    picture,
    Prediction(
        "You halve the length of the cycle, so the first zero comes sooner. What happens to the memory?",
        ("It stays about the same", "It halves", "It doubles"),
        0,
        explain,
        {"period": PERIOD // 2},
    ),
)
