"""Lesson 2: what a block keeps and a join breaks."""

from typing import Any

import streamlit as st

from tsboot_core.data.processes import DampedAR2
from tsboot_core.teaching import RESAMPLES, rebuild
from tsboot_core.types import Array
from tsboot_ui.learn.lessons.figures.joins import blocks_and_joins
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, Picture, Prediction
from tsboot_ui.model.cache import cached, digest
from tsboot_ui.presentation import sentences

N, LENGTH, LONGEST = 120, 15, 40


def simulated() -> Array:
    """Always the same series: a new draw lifts other blocks from it."""
    return DampedAR2(tau=4, period=60).simulate(N, rng=0)


def controls(desk: Desk) -> dict[str, Any]:
    longest = min(LONGEST, len(desk.own) // 2) if desk.own else LONGEST
    return {
        "length": desk.option(
            "length", min(LENGTH, longest), st.slider, "Block length", min_value=1, max_value=longest
        ),
        "count": desk.option(
            "resamples",
            1,
            st.segmented_control,
            "Resamples",
            options=[1, 10, RESAMPLES],
            format_func="{:,}".format,
            width="stretch",
        ),
    }


def picture(desk: Desk, length: int, count: int) -> Picture:
    values, note = desk.opening(N) if desk.own else (simulated(), "")
    rebuilt = cached(rebuild, values, length, rng=desk.draw)
    # The axis stays put as the slider moves, so that the histogram is seen to widen.
    usual = (cached(rebuild, values, b, rng=0).standard_error for b in (1, min(LENGTH, len(values) // 2)))
    take = digest(values, length, count, desk.draw)
    figure = blocks_and_joins(rebuilt, count, reach=4 * max(usual), lag_title=desk.lag_title, take=take)
    finding = (
        f"Blocks of {length} break {rebuilt.joins} of the {len(values) - 1} links between neighbours, whose "
        f"correlation goes from {_two_places(rebuilt.acf[1])} in the data to "
        f"{_two_places(rebuilt.resampled_acf[1])} in the resamples."
    )
    if count == RESAMPLES:
        finding += f" The means spread by {sentences.number(rebuilt.standard_error, 2)}: the standard error."
    caption = "Inside a block the order is kept. At each join two unrelated values become neighbours."
    return Picture(figure, finding, caption, note)


def _two_places(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")


def explain() -> str:
    blocks, singles = (
        sentences.number(rebuild(simulated(), b, rng=0).standard_error, 2) for b in (LENGTH, 1)
    )
    return (
        f"The means spread by {blocks} with blocks of {LENGTH}, and by {singles} with single values. Every "
        "link is now a join, so highs and lows cancel as they never do in the real series. These are the "
        "ordinary error bars of lesson 1."
    )


LESSON = Lesson(
    "Blocks",
    "What a block keeps and a join breaks",
    "What does a block keep, and what does a join break?",
    "We have one series and need many. So we copy stretches from random places and lay them end to end.",
    controls,
    picture,
    Prediction(
        "You shorten the blocks to a single value. What happens to the histogram of 1,000 means?",
        ("It gets wider", "It stays the same", "It gets narrower"),
        2,
        explain,
        {"length": 1, "resamples": RESAMPLES},
    ),
    animated=True,
)
