"""Our numbers beside a paper's, and whether they agree within Monte Carlo error."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tsboot_core.types import Array

AGREES, DIFFERS, UNDECIDED, UNPUBLISHED = "agrees", "differs", "too close to call", "not in the paper"

# Of some 250 numbers, about one strays this many standard errors by chance.
NUMBER_ERRORS = 3
# A claim names its direction beforehand, so fewer will do.
CLAIM_ERRORS = 2
_REDRAWS = 200
_UNDER_ONE = 1 - 1e-6  # so that a count which is one off still differs


@dataclass(frozen=True)
class MonteCarlo:
    """A number and its Monte Carlo standard error, from ``runs`` runs."""

    value: float
    error: float = 0.0
    runs: int = 0

    def error_with(self, runs: int) -> float:
        """The standard error that so many runs would have."""
        return self.error * math.sqrt(self.runs / runs)


def mean_of(values: Array) -> MonteCarlo:
    return MonteCarlo(
        float(np.mean(values)), float(np.std(values, ddof=1) / np.sqrt(len(values))), len(values)
    )


def share_of(hits: Array) -> MonteCarlo:
    """Two made-up hits and two misses keep the error above zero when all runs came out alike."""
    runs = len(hits)
    steadied = (np.sum(hits) + 2) / (runs + 4)
    return MonteCarlo(float(np.mean(hits)), math.sqrt(steadied * (1 - steadied) / runs), runs)


def summary_of(summarise: Callable[[Array], float], rows: Array) -> MonteCarlo:
    """Any summary of independent runs, with its error from redrawing them."""
    redraws = np.random.default_rng(0).integers(len(rows), size=(_REDRAWS, len(rows)))
    error = np.std([summarise(rows[redraw]) for redraw in redraws], ddof=1)
    return MonteCarlo(float(summarise(rows)), float(error), len(rows))


@dataclass(frozen=True)
class PaperNumber:
    """``printed`` is the paper's number with the paper's digits, or None if it gives none.

    ``note`` is what we know of the cause, should the two differ.
    """

    label: str
    printed: str | None
    ours: MonteCarlo
    paper_error: float = 0.0
    note: str = ""

    @property
    def paper(self) -> float | None:
        return None if self.printed is None else float(self.printed)

    @property
    def decimals(self) -> int | None:
        return None if self.printed is None else -int(Decimal(self.printed).as_tuple().exponent)

    @property
    def allowance(self) -> float:
        """How far apart chance and the paper's rounding can put the two."""
        digit = 0 if self.decimals is None else 10.0**-self.decimals
        by_chance = NUMBER_ERRORS * math.hypot(self.ours.error, self.paper_error)
        # A paper may cut its last digit off, or work from figures that it has already rounded.
        return max(by_chance + digit / 2, _UNDER_ONE * digit)

    @property
    def verdict(self) -> str:
        if self.paper is None:
            return UNPUBLISHED
        return AGREES if abs(self.ours.value - self.paper) <= self.allowance else DIFFERS


def simulated(label: str, printed: str, ours: MonteCarlo, paper_runs: int, note: str = "") -> PaperNumber:
    """A number that the paper simulated too. Its error is ours, at the paper's number of runs."""
    return PaperNumber(label, printed, ours, ours.error_with(paper_runs), note)


@dataclass(frozen=True)
class Claim:
    """A finding that a paper gives in words or in a picture. It holds if ``ours`` is above zero."""

    label: str
    measure: str
    ours: MonteCarlo
    note: str = ""

    @property
    def verdict(self) -> str:
        if abs(self.ours.value) <= CLAIM_ERRORS * self.ours.error:
            return UNDECIDED
        return AGREES if self.ours.value > 0 else DIFFERS


def more_accurate(label: str, winner: Array, loser: Array, note: str = "") -> Claim:
    """The claim that one method's squared errors are below another's on the same series."""
    return Claim(label, "fall in MSE", mean_of(loser - winner), note)


Check = PaperNumber | Claim
