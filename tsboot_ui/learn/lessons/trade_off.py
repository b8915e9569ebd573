"""Lesson 3: too short, too long."""

from typing import Any

import streamlit as st

from tsboot_core.processes import Process
from tsboot_core.teaching import TradeOff, UnitAR1, trade_off
from tsboot_ui.learn.lessons.figures.trade_off import bias_and_variance
from tsboot_ui.learn.lessons.lesson import Desk, Lesson, LessonStep, Picture, Prediction, counts, stand_in
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences

N, PHI, STRONG, LONGEST = 400, 0.6, 0.9, 150
MOST_VALUES = 50_000  # of a visitor's series
SIZES = counts(100, 200, 400, 800, 1600, 3200)


def controls(desk: Desk) -> dict[str, Any]:
    return {
        "phi": desk.dependence(PHI, 0.9, step=0.1),
        "n": N if desk.own else desk.option("n", N, st.select_slider, "Number of values", options=SIZES),
    }


def picture(desk: Desk, phi: float, n: int) -> Picture:
    process: Process = UnitAR1(phi)
    note, longest = "", LONGEST
    if desk.own:
        (process, note), n = stand_in(desk.own), min(len(desk.own), MOST_VALUES)
        longest = min(max(LONGEST, n // 8), 4 * LONGEST, n // 2)
        if n < len(desk.own):
            note = f"These series have {n:,} values, where yours has {len(desk.own):,}. {note}"
    curves = cached(trade_off, process, n, rng=desk.draw, longest=longest)
    caption = "Bias is the average's miss, and variance the scatter."
    if curves.sags:
        caption += (
            f" Past about {curves.fullest_length} the bias returns, as a block becomes much of its series."
        )
    return Picture(bias_and_variance(curves, longest), f"With {n:,} values {_verdict(curves)}", caption, note)


def _verdict(curves: TradeOff) -> str:
    best = curves.best_length
    if not curves.works:
        share = sentences.percent(curves.average[best - 1], 0)
        return (
            f"no block length works. Even the least bad, {best}, finds {share} of the true variance on "
            "average: the fault is bias, and other lengths do not mend it."
        )
    if best == 1:
        return "single values are best: blocks only add error."
    if best == curves.block_lengths[-1]:
        return f"the best block length is {best}, the longest tried."
    found = f"the best block length is about {best}."
    if curves.ripples:
        return f"{found} The error also ripples, as blocks fall in and out of step with your series' swings."
    shorter = (
        "Shorter blocks cut the memory and are wrong on average."
        if curves.average[0] < 1
        else "Shorter blocks cut swings that would cancel, and say too much."
    )
    if curves.longer_are_erratic:
        return f"{found} {shorter} Longer ones are too few, so the answer is erratic."
    return f"{found} {shorter} Longer ones are too few, and are wrong on average as well."


def scripted(phi: float = PHI, n: int = N) -> TradeOff:
    return cached(trade_off, UnitAR1(phi), n, rng=0, longest=LONGEST)


def sagging() -> str:
    return (
        f"Past about {scripted().fullest_length} the average sags again. A block is measured from its own "
        f"series' mean, and a block of {LONGEST} is over a third of that series, so it cannot stray far. "
        "Long blocks are biased as well as erratic."
    )


def longer_memory() -> str:
    return (
        f"A longer memory needs longer blocks. From φ = {PHI} to φ = {STRONG} the best length goes from "
        f"{scripted().best_length} to {scripted(STRONG).best_length}, and even the best is further off. Now "
        "for more data: take a vote."
    )


def explain() -> str:
    few, many = (scripted(n=n).best_length for n in (N, 8 * N))
    return (
        f"At φ = {PHI} it goes from {few} at {N} values to {many} at {8 * N:,}. The squared bias "
        "falls as 1 ÷ length², "
        "and the variance grows as length ÷ n, so the best length grows as the cube root of n."
    )


LESSON = Lesson(
    "Length",
    "How long should a block be?",
    "In a simulation we know the right answer, so every block length can be marked against it. The "
    "star is the one with the least error.",
    controls,
    picture,
    (
        LessonStep(
            "In a simulation we know the right answer. Short blocks say too little on average, and long "
            "ones fan out. The second panel adds the two faults up, and the sum has a lowest point."
        ),
        LessonStep(sagging),
        LessonStep(longer_memory, {"phi": STRONG}),
        LessonStep(explain, {"n": 8 * N}),
    ),
    Prediction(
        "You get eight times as much data. What happens to the best block length?",
        ("It stays the same", "It about doubles", "It grows eightfold"),
        right=1,
        step=4,
    ),
)
