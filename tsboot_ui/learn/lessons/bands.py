"""Lesson 6: one lag, or all at once."""

from typing import Any

import streamlit as st

from tsboot_core.processes import DampedAR2
from tsboot_core.teaching import LEVEL, MOST_LAGS, most_lags, two_bands
from tsboot_core.types import Array
from tsboot_ui.learn.lessons.figures.bands import CURVES_SHOWN, pointwise_and_simultaneous
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences

N, LAGS, LONGEST = 160, 10, 5000


def simulated(draw: int) -> Array:
    return DampedAR2(tau=5, period=14).simulate(N, rng=draw)


def controls(desk: Desk) -> dict[str, Any]:
    about = "Builds the band for artanh of the correlation, and maps it back. It then narrows near ±1."
    return {
        "lags": desk.slider("lags", LAGS, "Lags looked at", 1, most_lags(len(desk.own) if desk.own else N)),
        "fisher": desk.option("fisher", False, st.toggle, "Use Fisher's z", help=about),
    }


def picture(desk: Desk, lags: int, fisher: bool) -> Picture:
    values, note = desk.opening(LONGEST) if desk.own else (simulated(desk.draw), "")
    bands = cached(two_bands, values, lags, fisher=fisher, rng=desk.draw)
    if lags == 1:
        finding = "With one lag the two bands are the same, and hold 95% of the resampled values."
    else:
        share = sentences.percent(bands.share_inside(bands.pointwise), 0)
        finding = f"A band that holds 95% at each lag holds only {share} of whole curves over {lags} lags."
    if fisher:
        finding += " With Fisher's z the bands narrow near ±1, and can never pass it."
    elif abs(bands.farthest) > 1:
        finding += f" The wider band reaches {sentences.number(bands.farthest)}, as no correlation can."
    elif lags > 1:
        finding += " To hold 95% of them it must be wider."
    caption = (
        f"The pointwise band and the simultaneous one, with {CURVES_SHOWN} of {len(bands.curves):,} "
        "resampled curves. A cross marks where one leaves the band."
    )
    return Picture(pointwise_and_simultaneous(bands, desk.lag_title), finding, caption, note)


def explain() -> str:
    bands = two_bands(simulated(0), MOST_LAGS, fisher=False, rng=0)
    return (
        f"Here {bands.share_inside(bands.pointwise):.0%} stay inside. Each lag is another chance to stray. "
        f"With independent lags only {LEVEL**MOST_LAGS:.0%} would stay, but neighbouring lags stray "
        "together. The second band is just wide enough for that."
    )


LESSON = Lesson(
    "Bands",
    "Is a band right at each lag, or at all lags at once?",
    "The eye reads a band as a promise about the whole curve. Start with one lag, add more, and count the "
    "curves that escape.",
    controls,
    picture,
    (
        LessonStep(
            "Start with a single autocorrelation. Each thin line is its value in one resample, and the band "
            "holds 95% of them. With one lag there is nothing more to ask.",
            {"lags": 1},
        ),
        LessonStep(
            "But the eye reads a band as a promise about the whole curve. Over just 5 lags, fewer than "
            "nine curves in ten stay inside the first band. How many stay over 20? Take a vote.",
            {"lags": 5},
        ),
        LessonStep(explain, {"lags": MOST_LAGS}),
        LessonStep(
            "A band can stray past ±1, where no correlation can be. Built on Fisher's scale, it narrows near "
            "the ends instead, and still holds 95% of the curves.",
            {"lags": MOST_LAGS, "fisher": True},
        ),
    ),
    Prediction(
        f"Over {MOST_LAGS} lags, what share of the curves stays wholly inside the first band?",
        (
            "Still 95%",
            f"Between {LEVEL**MOST_LAGS:.0%} and 95%",
            f"0.95 to the power {MOST_LAGS}, or {LEVEL**MOST_LAGS:.0%}",
        ),
        right=1,
        step=3,
    ),
)
