"""How many standard errors the default's limits lie, and when even that cannot be trusted."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from tsboot_core.cautions import Caution
from tsboot_core.dependence.agreement import Agreement
from tsboot_core.dependence.autocorrelation_time import FEWEST_TO_SHOW_MEMORY
from tsboot_core.inference.default.pivots import Pivots, draw_pivots, student
from tsboot_core.inference.distribution import Limit
from tsboot_core.inference.request import Request
from tsboot_core.statistics.error import Error
from tsboot_core.types import Array

_FEWEST_INDEPENDENT = 10
_NOTICEABLE_MEMORY = 2.0
_HOPELESS = 4  # independent values; with more, the interval's width allows for how few they are


def between_runs(error: Error, edges: Array | None) -> Error:
    """At least as large and as doubtful as the runs' differences show. One series has no ``edges``."""
    if edges is None or len(edges) < 3 or not error.standard_error:
        return error
    agreement = Agreement.of(error.terms, edges)
    if not agreement.excess:
        return error
    size = max(math.sqrt((1 + agreement.excess) * agreement.variance), error.standard_error)
    freedom = min(agreement.total_freedom, error.degrees_of_freedom)
    return replace(error, standard_error=size, degrees_of_freedom=freedom)


def pivots_of(error: Error, edges: Array | None, request: Request) -> Pivots:
    settings = request.seed, request.n_resamples, request.progress
    among_residuals = None if edges is None else edges // error.width
    return draw_pivots(error.residuals, error.block_length, *settings, among_residuals)


def critical_values(freedom: float, pivots: Pivots | None, request: Request) -> Limit:
    """Student's, negative for a lower limit, in the shape that the ``pivots`` show."""

    def critical(probabilities: Array) -> Array:
        levels = 2 * probabilities - 1
        if pivots is None:
            return student(freedom, levels)
        shape = pivots.one_sided_shape(probabilities) if request.one_sided else pivots.shape(np.abs(levels))
        return student(freedom, levels) * shape

    return critical


def widening(critical: Limit, request: Request) -> str:
    """For the end of a sentence."""
    probability = request.tail if request.alternative == "greater" else 1 - request.tail
    if request.tail >= 0.5 or (extra := critical(np.array([probability]))[0] / ndtri(probability) - 1) < 0.03:
        return ""
    cause = "the standard error is itself uncertain"
    if request.one_sided:
        cause += " and the values may be skewed"
    return f", made {extra:.0%} wider than a normal one because {cause}"


def memory_warnings(n: int, *memories: float) -> list[Caution]:
    memory = max(memories)
    is_long = memory >= max(n / _FEWEST_INDEPENDENT, _NOTICEABLE_MEMORY)
    if is_long and memory > n / _HOPELESS:
        text = (
            f"The series is too short for its memory: its {n:,} values are worth fewer than {_HOPELESS} "
            "independent ones, so no interval can be trusted. Use a longer stretch of time."
        )
        return [Caution(text, "too_short")]
    if n < FEWEST_TO_SHOW_MEMORY:
        text = (
            f"{n} values are too few to show how long the series' memory is, so the interval is only a rough "
            "guide. Use a longer series."
        )
        return [Caution(text, "too_short")]
    text = (
        f"The series is short for its memory: its {n:,} values are worth fewer than {_FEWEST_INDEPENDENT} "
        "independent ones. The interval is wide to allow for that, and a longer stretch would narrow it."
    )
    return [Caution(text, "too_short", severity="note")] if is_long else []
