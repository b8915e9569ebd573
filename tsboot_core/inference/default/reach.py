"""How many standard errors the default's limits reach, and when even that cannot be trusted."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from tsboot_core.cautions import Caution
from tsboot_core.dependence.agreement import Agreement
from tsboot_core.dependence.drift import Allowance
from tsboot_core.dependence.memory import FEWEST_TO_SHOW_MEMORY
from tsboot_core.inference.confidence import Limit
from tsboot_core.inference.default.pivots import Pivots, draw_pivots, student
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.request import Request
from tsboot_core.statistics.error import Error
from tsboot_core.types import Array

_FEWEST_INDEPENDENT = 10
_NOTICEABLE_MEMORY = 2.0


def between_runs(error: Error, edges: Array | None) -> Error:
    """At least as large and as doubtful as the runs' differences show. One series has no ``edges``."""
    if edges is None or len(edges) < 3 or not error.standard_error:
        return error
    agreement = Agreement.of(error.influence, edges)
    factor, freedom = agreement.widening()
    if factor == 1:
        return error
    size = max(factor * math.sqrt(agreement.variance), error.standard_error)
    return replace(error, standard_error=size, degrees_of_freedom=min(freedom, error.degrees_of_freedom))


def pivots_of(error: Error, edges: Array | None, request: Request) -> Pivots:
    settings = request.seed, request.n_resamples, request.progress
    among_residuals = None if edges is None else edges // error.width
    return draw_pivots(error.residuals, error.block_length, *settings, among_residuals)


def reach_of(freedom: float, pivots: Pivots | None, request: Request) -> Limit:
    """Student's reach, negative for a lower limit, in the shape that the ``pivots`` show."""

    def reach(shares: Array) -> Array:
        levels = 2 * shares - 1
        if pivots is None:
            return student(freedom, levels)
        shape = pivots.one_sided_shape(shares) if request.one_sided else pivots.shape(np.abs(levels))
        return student(freedom, levels) * shape

    return reach


def allowed(
    short: Finding, limit: Callable[[Array, Array], Array], allowance: Allowance, request: Request
) -> Finding:
    """With the allowance for slow drift. ``limit`` takes shares, and the factors that lengthen its reach."""
    about_centre = short.deviations - short.deviations[np.isfinite(short.deviations)].mean()
    return replace(
        short,
        limit=lambda shares: limit(shares, allowance.factor(2 * shares - 1)),
        short_limit=short.limit,
        allowance=allowance,
        deviations=short.deviations + (allowance.error_factor - 1) * about_centre,
        standard_error=short.standard_error * allowance.error_factor,
        explanation=short.explanation + allowance.sentence(request.two_sided_level),
        warnings=(*short.warnings, *allowance.cautions()),
    )


def widening(reach: Limit, request: Request) -> str:
    """For the end of a sentence."""
    share = request.tail if request.alternative == "greater" else 1 - request.tail
    if request.tail >= 0.5 or (extra := reach(np.array([share]))[0] / ndtri(share) - 1) < 0.03:
        return ""
    cause = "the standard error is itself uncertain"
    if request.one_sided:
        cause += " and the values may be skewed"
    return f", made {extra:.0%} wider than a normal one because {cause}"


def memory_warnings(n: int, *memories: float) -> list[Caution]:
    if max(memories) < max(n / _FEWEST_INDEPENDENT, _NOTICEABLE_MEMORY):
        if n >= FEWEST_TO_SHOW_MEMORY:
            return []
        text = (
            f"{n} values are too few to show how long the series' memory is, so the interval is only a rough "
            "guide. Use a longer series."
        )
        return [Caution(text, "too_short")]
    text = (
        f"The series is too short for its memory: its {n:,} values are worth fewer than "
        f"{_FEWEST_INDEPENDENT} independent ones, so no interval can be trusted. Use a longer stretch of "
        "time, or study the changes from one value to the next."
    )
    return [Caution(text, "too_short")]
