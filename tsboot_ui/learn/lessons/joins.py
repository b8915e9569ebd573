"""Lesson 2: what a block keeps and a join breaks."""

from typing import Any

import numpy as np

from tsboot_core.processes import DampedAR2
from tsboot_core.teaching import RESAMPLES, error_of_mean, rebuild, typical_series
from tsboot_core.types import Array
from tsboot_ui.learn.lessons.figures.joins import blocks_and_joins
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction, counts
from tsboot_ui.model.cache import cached, digest
from tsboot_ui.presentation import sentences

N, LENGTH, LONGEST = 120, 15, 40
PROCESS = DampedAR2(tau=4, period=60)
TRUTH = error_of_mean(PROCESS, N)


def simulated() -> Array:
    """Always the same series: a new draw lifts other blocks from it."""
    return cached(typical_series, PROCESS, N, LONGEST, rng=0)


def controls(desk: Desk) -> dict[str, Any]:
    longest = min(LONGEST, len(desk.own) // 2) if desk.own else LONGEST
    return {
        "length": desk.slider("length", LENGTH, "Block length", 1, longest),
        "count": desk.choice("resamples", 1, "Resamples", counts(1, 10, RESAMPLES)),
    }


def picture(desk: Desk, length: int, count: int) -> Picture:
    values, note = desk.opening(N) if desk.own else (simulated(), "")
    rebuilt = cached(rebuild, values, length, rng=desk.draw)
    truth = None if desk.own else TRUTH
    # The axis stays put as the slider moves, so that the histogram is seen to widen.
    usual = (cached(rebuild, values, b, rng=0).standard_error for b in (1, min(LENGTH, len(values) // 2)))
    half_width = 4 * max(usual) if truth is None else 3 * truth
    shown = desk.shown if desk.shown is not None and desk.shown < count else None
    take = digest(values, length, count, desk.draw, shown)
    figure = blocks_and_joins(
        rebuilt, count, shown=shown, truth=truth, half_width=half_width, lag_title=desk.lag_title, take=take
    )
    finding = f"Blocks of {length} break {rebuilt.joins} of the {len(values) - 1} links between neighbours"
    if count == RESAMPLES:
        finding += f". The means spread by {sentences.number(rebuilt.standard_error)}: the standard error."
        finding += "" if truth is None else f" The true one is {sentences.number(truth)}."
        caption = (
            "Click a bar to see a resample from it. At each join two unrelated values become neighbours."
        )
    else:
        finding += (
            f", whose correlation goes from {_two_places(rebuilt.acf[1])} in the data to "
            f"{_two_places(rebuilt.resampled_acf[1])} in the resamples."
        )
        caption = "Inside a block the order is kept. At each join two unrelated values become neighbours."

    def clicked(point: dict[str, Any]) -> None:
        if figure.data[point["curve_number"]].name == "Means":
            desk.show(int(np.argmin(np.abs(rebuilt.means[:count] - point["x"]))))

    return Picture(figure, finding, caption, note, clicked)


def _two_places(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")


def explain() -> str:
    singles, blocks = (sentences.number(rebuild(simulated(), b, rng=0).standard_error) for b in (1, 5))
    return (
        f"The spread grows from {singles} to {blocks}, over half of the truth. Highs now come with highs and "
        "lows with lows, as they do in the real series, so they cancel less."
    )


LESSON = Lesson(
    "Blocks",
    "What does a block keep, and what does a join break?",
    "We have one series and need many. So we copy stretches from random places and lay them end to end.",
    controls,
    picture,
    (
        LessonStep(
            "We have one series and need many. The ordinary bootstrap draws single values at random. Each "
            "gets a new neighbour, so the slow swings are gone.",
            {"length": 1},
        ),
        LessonStep(
            "Do that 1,000 times, and take each mean. Highs and lows cancel, so the means spread only about "
            "a quarter as far as those of fresh series would: the dotted curve.",
            {"length": 1, "resamples": RESAMPLES},
        ),
        LessonStep(
            "Now copy blocks of 5 from random places, and lay them end to end. Neighbours stay together, "
            "except at the joins. What will that do to the histogram? Take a vote.",
            {"length": 5},
        ),
        LessonStep(explain, {"length": 5, "resamples": RESAMPLES}),
        LessonStep(
            "Blocks of 10 reach about two thirds of the truth. Every join still cuts some memory, so why not "
            "make them far longer? That is the next lesson.",
            {"length": 10, "resamples": RESAMPLES},
        ),
    ),
    Prediction(
        "You go from single values to blocks of 5. What happens to the histogram of 1,000 means?",
        ("It gets wider", "It stays the same", "It gets narrower"),
        right=0,
        step=4,
    ),
    animated=True,
)
