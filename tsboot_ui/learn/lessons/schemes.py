"""Lesson 4: moving, circular, stationary."""

from typing import Any

import numpy as np

from tsboot_core.processes import AR1, DampedAR2
from tsboot_core.teaching import scheme_habits, with_unusual_ends
from tsboot_core.types import Array
from tsboot_ui.learn.lessons.figures import schemes as figures
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences

N, LENGTH, LONGEST = 120, 20, 40
VIEWS = {"drawn": "Draws", "centre": "Centre", "curve": "Standard error"}


def simulated(draw: int) -> Array:
    return DampedAR2(tau=25, period=12).simulate(N, rng=draw)


def controls(desk: Desk) -> dict[str, Any]:
    longest = min(LONGEST, len(desk.own) // 2) if desk.own else LONGEST
    return {
        "view": desk.choice("view", "drawn", "Look at", VIEWS),
        "length": desk.slider("length", LENGTH, "Block length", 1, longest),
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
        caption = "Click a bar to see a resample from it."
        count = len(moving.means)
        shown = None if desk.shown is None else divmod(desk.shown % (count * len(habits)), count)
        figure = figures.centres(values, habits, length, shown)

        def clicked(point: dict[str, Any]) -> None:
            name = figure.data[point["curve_number"]].name.lower().partition(":")[0]
            if name in habits:
                nearest = int(np.argmin(np.abs(habits[name].means - point["x"])))
                desk.show(list(habits).index(name) * count + nearest)

        return Picture(figure, finding if length > 1 else alike, caption, note, clicked)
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
        f"first {drawn[0]:.2f} times on average, and the middle one {drawn[N // 2]:.2f} times."
    )


LESSON = Lesson(
    "Schemes",
    "Moving, circular or stationary: what is the difference?",
    "Moving blocks must fit inside the series. Circular ones wrap round its end. Stationary ones wrap "
    "round and have random lengths.",
    controls,
    picture,
    (
        LessonStep(
            "Moving blocks must fit inside the series, so they neglect its ends. Circular ones wrap round "
            "from the end to the start. Stationary ones wrap round too, and have random lengths. Take a vote."
        ),
        LessonStep(explain, {"length": LONGEST}),
        LessonStep(
            "It matters when the ends are unusual: the moving histogram then sits off the data's mean. "
            "tsboot removes that shift, by measuring errors from each histogram's own centre.",
            {"view": "centre"},
        ),
        LessonStep(
            "This series has a cycle of 12. Fixed lengths fall in and out of step with it, so their curves "
            "ripple. A mixture of lengths smooths the ripples away.",
            {"view": "curve"},
        ),
    ),
    Prediction(
        f"You double the length to {LONGEST}. How often do moving blocks then draw the first value?",
        ("More often", "As often as before", "Even less often"),
        right=2,
        step=2,
    ),
)
