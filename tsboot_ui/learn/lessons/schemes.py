"""Lesson 4: moving, circular, stationary."""

from typing import Any

import streamlit as st

from tsboot_core.data.processes import AR1, DampedAR2
from tsboot_core.teaching import scheme_habits, with_unusual_ends
from tsboot_core.types import Array
from tsboot_ui.learn.lessons.figures import schemes as figures
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, Picture, Prediction
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences

N, LENGTH, LONGEST = 120, 20, 40
VIEWS = {"drawn": "How often a value is drawn", "centre": "The centre", "curve": "The standard error"}


def simulated(draw: int) -> Array:
    return DampedAR2(tau=25, period=12).simulate(N, rng=draw)


def controls(desk: Desk) -> dict[str, Any]:
    longest = min(LONGEST, len(desk.own) // 2) if desk.own else LONGEST
    return {
        "view": desk.option("view", "drawn", st.radio, "Look at", options=list(VIEWS), format_func=VIEWS.get),
        "length": desk.option(
            "length", min(LENGTH, longest), st.slider, "Block length", min_value=1, max_value=longest
        ),
    }


def picture(desk: Desk, view: str, length: int) -> Picture:
    values, note = desk.opening(2 * N) if desk.own else (simulated(desk.draw), "")
    if view == "centre" and not desk.own:
        values, note = (
            with_unusual_ends(AR1(0.6), N, rng=desk.draw),
            "This series was picked for its unusual ends.",
        )
    habits = cached(scheme_habits, values, length, rng=desk.draw)
    moving, alike = (
        habits["moving"],
        "With blocks of 1 the three schemes are the same, and draw all values alike.",
    )
    if view == "drawn":
        finding = (
            f"Moving blocks of {length} draw a middle value {length} times as often as the first or the "
            "last. The other two wrap round from the end to the start, and draw all values alike."
        )
        caption = f"Counted over {len(moving.means):,} resamples."
        return Picture(figures.how_often_drawn(habits), finding if length > 1 else alike, caption, note)
    if view == "centre":
        mean, error = habits["circular"].centre, float(moving.means.std())
        centre, *_ = sentences.rounded(moving.centre, mean - error, mean + error)
        finding = (
            f"Moving blocks neglect the ends, so their means centre on {centre}, where the data's mean is "
            f"{sentences.rounded(mean, mean - error, mean + error)[0]}. The other two centre exactly on it."
        )
        caption = "tsboot removes the shift by measuring errors from each histogram's own centre."
        return Picture(
            figures.centres(values, habits, length), finding if length > 1 else alike, caption, note
        )
    turns = [_times(habits[name].turns) for name in ("moving", "stationary")]
    finding = (
        f"As the length grows, the moving curve turns {turns[0]} and the stationary one {turns[1]}. "
        "Stationary blocks have random lengths, so each point averages over many."
    )
    caption = "A fixed length can fall in or out of step with a cycle. A mixture of lengths cannot."
    return Picture(figures.error_curves(habits, length), finding, caption, note)


def _times(count: int) -> str:
    return {0: "not at all", 1: "once", 2: "twice"}.get(count, f"{count} times")


def explain() -> str:
    drawn = scheme_habits(simulated(0), LONGEST, rng=0)["moving"].drawn
    return (
        f"Only one block holds the first value, and {LONGEST} hold a middle one. Here a resample drew the "
        f"first {drawn[0]:.2f} times on average, and the middle one {drawn[N // 2]:.2f} times. Joining the "
        "end of the series to its start gives every value the same number of blocks."
    )


LESSON = Lesson(
    "Schemes",
    "Moving, circular, stationary",
    "Moving, circular or stationary: what is the difference?",
    "Moving blocks must fit inside the series. Circular ones wrap round its end. Stationary ones wrap "
    "round and have random lengths.",
    controls,
    picture,
    Prediction(
        f"You double the length to {LONGEST}. What do moving blocks then do to the first value of the "
        "series?",
        ("They draw it more often", "They draw it as often as before", "They neglect it even more"),
        2,
        explain,
        {"length": LONGEST},
    ),
)
