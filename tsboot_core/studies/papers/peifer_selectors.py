"""Peifer and others (2005), Table 2: the lengths that three selectors choose."""

from __future__ import annotations

import math

import numpy as np

import tsboot_core as tb
from tsboot_core.studies.papers.checks import PaperNumber, share_of
from tsboot_core.studies.papers.peifer import PAPER_RUNS
from tsboot_core.studies.papers.plots import PAPER, Line, PlotSet
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Array

# The printed shares of lengths 1 to 7, and of 8 or more.
_TABLE_2 = {
    "envelope": ("Envelope", "0.00 0.00 0.10 0.48 0.30 0.09 0.03 0.00", ""),
    "buhlmann_kunsch": (
        "Bühlmann–Künsch",
        "0.08 0.08 0.45 0.31 0.07 0.01 0.00 0.00",
        "We round the Bühlmann–Künsch length to the nearest whole number, as its authors say. Rounded down "
        "it comes close to the paper's row, as the figure shows.",
    ),
    "hall_horowitz_jing": (
        "Hall–Horowitz–Jing",
        "0.00 0.27 0.52 0.00 0.06 0.07 0.00 0.08",
        "The paper quotes this row without its subsample size, which decides the lengths that can come up. "
        "Ours is a third of the series.",
    ),
}


def _three_lengths(x: Array, seed: np.random.SeedSequence) -> list[int]:
    """Each selector's length, and last the plug-in's rounded down."""
    found = {selector: tb.select_block_length(x, selector, oscillating=False) for selector in _TABLE_2}
    return [*(selection.length for selection in found.values()), int(found["buhlmann_kunsch"].raw)]


def selectors_compared(study: Study) -> Reproduction:
    series = study.simulate(tb.processes.ChiSquareMA(), 100)
    *chosen, rounded_down = np.clip(study.measure(_three_lengths, series), 1, 8).T
    panels: dict[str, tuple[Line, ...]]
    lengths, checks, panels = np.arange(1, 9), [], {}
    for (name, printed, note), column in zip(_TABLE_2.values(), chosen, strict=True):
        row = [
            PaperNumber(
                f"{name}: share of length {length}{' or more' if length == 8 else ''}",
                share,
                share_of(column == length),
                math.sqrt(float(share) * (1 - float(share)) / PAPER_RUNS),
                note,
            )
            for length, share in zip(lengths, printed.split(), strict=True)
        ]
        checks += row
        panels[name] = (
            Line("Ours", lengths, np.array([check.ours.value for check in row])),
            Line("The paper", lengths, np.array([check.paper for check in row]), PAPER),
        )
    panels["Bühlmann–Künsch"] += (
        Line("Ours, rounded down", lengths, np.mean(rounded_down[:, None] == lengths, axis=0), 2),
    )
    commonest = [np.bincount(column.astype(int)).argmax() for column in chosen]
    plot = PlotSet(
        "Table 2. How often each block length is chosen",
        "The best length is 3. The three selectors most often choose {}, {} and {}.".format(*commonest),
        "Block length (8 stands for 8 or more)",
        "Share of series",
        panels,
    )
    note = "The paper does not give its settings. We take overlapping blocks and no Hilbert envelope."
    return Reproduction(tuple(checks), (plot,), f"{study.runs:,} series of 100 values", (note,))
