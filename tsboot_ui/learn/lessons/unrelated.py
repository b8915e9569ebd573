"""Lesson 8: two unrelated series that seem related."""

from typing import Any

from tsboot_core.teaching import UnitAR1, unrelated_pairs
from tsboot_ui.learn.lessons.error_bars import bars_control
from tsboot_ui.learn.lessons.figures.error_bars import unrelated
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction
from tsboot_ui.shell import compute

N, PHI = 100, 0.95


def controls(desk: Desk) -> dict[str, Any]:
    return {"phi": desk.dependence(PHI), "ordinary": bars_control(desk)}


def picture(desk: Desk, phi: float, ordinary: bool) -> Picture:
    pairs = compute.run(
        "Fitting 100 pairs", unrelated_pairs, UnitAR1(phi), N, ordinary=ordinary, rng=desk.draw
    )
    method = "Ordinary regression" if ordinary else "Allowing for dependence, regression"
    finding = (
        f"{method} finds a clear relation in {(~pairs.slopes.hits).sum()} of 100 pairs of unrelated series, "
        "where 5 false alarms were promised."
    )
    caption = (
        f"Each bar is the 95% interval for one pair's slope. Of the 100 pairs, {pairs.stronger} are at least "
        "as strongly correlated as the one drawn."
    )
    return Picture(unrelated(pairs, half_width=1.5), finding, caption)


LESSON = Lesson(
    "Unrelated",
    "Why do unrelated series seem related?",
    "The two series of a pair are simulated apart, so the true slope is zero. Raise the dependence within "
    "each, and count the false alarms.",
    controls,
    picture,
    (
        LessonStep(
            "The two series of a pair are simulated apart, so neither knows of the other. While each is made "
            "of independent values, false alarms are rare. What if each wanders slowly? Take a vote.",
            {"phi": 0.0},
        ),
        LessonStep(
            "Over half now seem related, and still none is. A slow series makes only a few big swings, and a "
            "few swings easily line up by chance. The formula counts 100 separate coincidences."
        ),
        LessonStep(
            "Allow for the dependence. The slopes are just the same, but their intervals grow over three "
            "times as long, and false alarms are rare again.",
            {"bars": "bootstrap"},
        ),
    ),
    Prediction(
        "Each series wanders slowly, and they are still unrelated. How many of 100 pairs will seem related?",
        ("Still about 5", "About 20", "Over 50"),
        right=2,
        step=2,
    ),
    takes_own=False,
)
