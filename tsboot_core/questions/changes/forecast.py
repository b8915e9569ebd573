"""A change measured against the expected baseline."""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy.special import stdtrit

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.inference.combining import Transformed
from tsboot_core.inference.distribution import SamplingDistribution, StudentT
from tsboot_core.inference.linear.method import automatic
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.least_squares import least_squares
from tsboot_core.questions.changes.event import Event
from tsboot_core.questions.changes.expected import Expectation
from tsboot_core.questions.changes.result import Change
from tsboot_core.questions.sums.answers import as_growth, shared_fields
from tsboot_core.questions.sums.dates import FEWEST_A_SIDE, plain_step
from tsboot_core.questions.sums.seasons import Seasons, find_seasons
from tsboot_core.results import Estimate
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

_JUMP_BY_CHANCE = 0.005  # for any control, both at once and on average
_COUNTS = 0.02  # the share of the series' movement from which a control is named


def expectation(event: Event) -> Expectation:
    observations, split = event.observations, event.split
    values, places = observations.values(), observations.places
    may_log = not event.logged and values[:split].min() > 0 and values.min() >= 0
    scaled = np.log(np.maximum(values, values[:split].min() / 2)) if may_log else values
    rest = least_squares(scaled, places, [event.after, places, event.after * places]).residuals
    seasons = _seen_before(find_seasons(observations, rest, event.season), places, split)
    moving = {"short": False, "long": True}.get(getattr(event.method.scheme, "memory", ""))
    return Expectation(values, event.controls, places, split, seasons, may_log, event.trend, moving)


def _seen_before(seasons: Seasons, places: Array, split: int) -> Seasons:
    """A season can be carried on only if the past shows it more than once."""
    span = places[split] - places[0]
    seen = tuple(one for one in seasons.chosen if span >= tuning.CYCLES_TO_CARRY_ON * one.period)
    if len(seen) == len(seasons.chosen):
        return seasons
    waves = sum(one.columns for one in seen)
    by_levels = [one for one in seen if not one.columns]
    phase = seasons.phase
    if phase is not None and by_levels != [one for one in seasons.chosen if not one.columns]:
        phase = np.rint(places).astype(np.int64) % round(by_levels[-1].period) if by_levels else None
    return Seasons(seen, phase, seasons.waves[:waves])


def from_expected(event: Event, found: Expectation) -> Change:
    observations, split, method = event.observations, event.split, event.method
    values, seasons = observations.values(), found.seasons
    change, relative = _distributions(event, found)
    fields = event.fields(change, relative)
    critical = _lower_expectation(event, found).half_width(method.request.two_sided_level)
    low, high, margins = found.bands(critical / (found.standard_error or 1))
    gaps = np.cumsum((values - found.curve)[split:])
    # The running limits end at the total's own.
    count, tails = len(values) - split, np.array([method.request.tail, 1 - method.request.tail])
    ends = count * (change.limit(tails) - change.estimate)
    running_low, running_high = gaps + np.outer(ends, margins / (margins[-1] or 1))

    shares = sorted(
        zip(event.names, found.control_shares.tolist(), strict=True), key=lambda one: -abs(one[1])
    )
    places, after = observations.places, event.after
    noise = Noise(least_squares(found.unexplained, places, [after, places]))
    step = plain_step(noise.fit, Seasons(), [after, places])
    # The level follows a step that lies well before the date.
    near = step is not None and step >= split - max(count // 2, FEWEST_A_SIDE)
    warnings = [*event.warnings(step if near else None), *_jumps(event, found)]
    sentences = [*_sentences(event, found, shares), *event.closing_sentences()]
    weights, scale = noise.fit.weights[0], found.mean if found.logged else 1.0
    baseline = found.without_season(found.curve)
    return Change(
        method="expected",
        trend=found.has_trend,
        controls=dict(shares),
        adjusted=found.without_season(values),
        level=baseline + after * change.estimate,
        baseline=baseline,
        expected=found.curve,
        expected_low=low,
        expected_high=high,
        running_low=running_low,
        running_high=running_high,
        **fields,
        **event.likely(
            lambda: scale**2 * automatic(noise, weights).standard_error ** 2 / (weights @ weights)
        ),
        **shared_fields(observations, method, seasons, noise, (), sentences, warnings, stationary=False),
    )


def _lower_expectation(event: Event, found: Expectation) -> SamplingDistribution:
    """Of minus the expected mean, or minus its logarithm, since the change rises with that."""
    centre = np.log(found.mean) if found.logged else found.mean
    return event.allowing_for_search(
        StudentT.of(-centre, found.standard_error, Allowance(found.degrees_of_freedom))
    )


def _distributions(event: Event, found: Expectation) -> tuple[SamplingDistribution, Estimate | None]:
    """Of the change, and the relative change. What happened is known; what would have happened is not."""
    actual, request = float(event.observations.values()[event.split :].mean()), event.method.request
    lower = _lower_expectation(event, found)
    error = found.standard_error * (found.mean if found.logged else 1)
    known = {"standard_error": error, "degrees_of_freedom": found.degrees_of_freedom, "allowance": None}
    change = Transformed.of(lower, partial(_gap, actual, found.logged), **known)
    if event.is_estimated and found.logged and actual > found.mean:
        # The error is in proportion to the size, so the larger side carries it.
        known["standard_error"] = found.standard_error * actual
        change = Transformed.of(lower, partial(_gap_from_above, actual, found.mean), **known)
    if event.logged:
        return change, as_growth("relative change", change, event.method)
    if actual < 0 or not (found.logged or lower.half_width(request.two_sided_level) < found.mean):
        return change, None
    relative = Transformed.of(lower, partial(_relative_gap, actual, found.logged), bounds=(-1.0, np.inf))
    return change, relative.row("relative change", request)


def _gap(actual: float, logged: bool, lower: Array) -> Array:
    return actual - np.exp(-lower) if logged else actual + lower


def _gap_from_above(actual: float, expected: float, lower: Array) -> Array:
    return expected * (actual * np.exp(lower) - 1)


def _relative_gap(actual: float, logged: bool, lower: Array) -> Array:
    return actual * (np.exp(lower) if logged else 1 / np.maximum(-lower, 1e-300)) - 1


def _jumps(event: Event, found: Expectation) -> list[Caution]:
    if not event.names:
        return []
    deviates = found.control_jumps()
    limit = -stdtrit(found.blocks.past, _JUMP_BY_CHANCE / 2 / len(deviates))
    if not (names := [event.names[place] for place, deviate in deviates.items() if deviate > limit]):
        return []
    subject, them = ("jumps", "it") if len(names) == 1 else ("jump", "them")
    text = (
        f"{listed(names)} {subject} at the date too. A control that the change touched hides part of the "
        f"effect, or invents one. Leave {them} out, unless something else explains the jump."
    )
    return [Caution(text, "control_jumps", subjects=names)]


def _sentences(event: Event, found: Expectation, shares: list[tuple[str, float]]) -> list[str]:
    counting = [name for name, share in shares if abs(share) >= _COUNTS]
    sources = ["its own past", found.seasons.describe(), listed(counting) if counting else ""]
    *first, last = filter(None, sources)
    whence = f"{', '.join(first)} and {last}" if first else last
    scale = "logarithms" if found.logged else "values"
    return [
        f"{event.stretch()} were compared with what was expected from {whence}.",
        "No control follows the series closely enough to count." if shares and not counting else "",
        f"The forecast averages structural models of the {scale} (Harvey 1989), "
        "with and without a wandering level and a slope, by how well each explains the past. The "
        f"interval is Student's, with {found.degrees_of_freedom:.0f} degrees of freedom.",
    ]
