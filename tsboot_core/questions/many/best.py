"""The model confidence set, by the range statistic (Hansen, Lunde and Nason 2011).

The paper compares means. Any smooth statistic errs as the mean of its influence series does, so those are
resampled here, all at the same times.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri, stdtr

from tsboot_core.dependence.memory import memory_of
from tsboot_core.inference.default import Automatic
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.many.members import shared_places
from tsboot_core.schemes import IID, Circular, Scheme
from tsboot_core.schemes.blocks import BlockScheme
from tsboot_core.statistics import Function, Mean, Sample, Statistic
from tsboot_core.statistics.error import error_of
from tsboot_core.types import Array, Progress

DIRECTIONS = {"lowest": -1, "highest": 1}
_ROUNDING = 1e-7  # of a standard error; a square root leaves half the digits


def can_be_ranked(statistic: Statistic) -> bool:
    """Whether the influence series of a ``statistic`` gives the size of its error."""
    return not (isinstance(statistic, Function) or statistic.depends_on_length)


@dataclass(frozen=True, eq=False)
class Ranking:
    """Each series' p-value, and the scheme that judged the pairs."""

    p_values: Array
    scheme: Scheme


@dataclass(frozen=True, eq=False)
class _Terms:
    """What each time adds to one estimate's error, and where those times lie among all."""

    values: Array
    places: Array


def ranking(
    samples: Sequence[Sample],
    best: str,
    scheme: Scheme,
    n_resamples: int,
    seed: np.random.SeedSequence,
    progress: Progress,
) -> Ranking:
    """Plain blocks are used as in the paper. Under any other scheme the default judges each pair."""
    terms = list(map(_terms, samples, shared_places(sample.series for sample in samples)))
    span = 1 + max(own.places[-1] for own in terms)
    if not isinstance(scheme, BlockScheme | IID | Automatic):
        scheme = Automatic()
    if isinstance(scheme, BlockScheme) and not scheme.has_length:
        length = round(np.median([scheme.select(own.values).length for own in terms]))
        scheme = replace(scheme, block_length=length, oscillating=None)
    blocks = Circular(round(span ** (1 / 3))) if isinstance(scheme, Automatic) else scheme
    errors = np.empty((len(terms), n_resamples))
    for number, own in enumerate(terms):
        errors[number] = _resampled(own, span, blocks, n_resamples, seed)
        progress((number + 1) / len(terms))

    scores = DIRECTIONS[best] * np.array([sample.estimate for sample in samples])
    spreads = _spreads_of_pairs(errors)
    behind = (scores - scores[:, None]) / spreads
    rivals, deficits = behind.argmax(axis=1), behind.max(axis=1)
    if isinstance(scheme, Automatic):
        for number in np.flatnonzero(deficits > 0):
            rival = rivals[number]
            gap = scores[rival] - scores[number]
            deficits[number] = _normal_score(gap, terms[number], terms[rival], scheme.memory)
    return Ranking(_p_values(deficits, errors, spreads), scheme)


def _terms(sample: Sample, places: Array) -> _Terms:
    """A statistic of neighbours has fewer rows than values. They are spread over the same times."""
    influence = sample.rows.influence
    rows = np.linspace(0, len(places) - 1, len(influence)).round().astype(int)
    return _Terms(influence / len(influence), places[rows])


def _resampled(own: _Terms, span: int, blocks: Scheme, count: int, seed: np.random.SeedSequence) -> Array:
    """One seed and one span give every series the same blocks."""
    size = np.abs(own.values).max()
    if not size:
        return np.zeros(count)
    laid_out = np.bincount(own.places, own.values / size, span)
    return span * size * blocks.fit(Mean().on(laid_out)).draw(seed, count).deviations()


def _spreads_of_pairs(errors: Array) -> Array:
    products = errors @ errors.T / errors.shape[1]
    sums = products.diagonal() + products.diagonal()[:, None]
    return np.sqrt(np.maximum(sums - 2 * products, _ROUNDING**2 * sums + np.finfo(float).tiny))


def _normal_score(gap: float, first: _Terms, second: _Terms, memory: str) -> float:
    """The normal deviate that is as rare as this gap is under the default's error for the pair.

    At shared times what the two have in common cancels. Each one's other times add an error of their own.
    """
    _, own, theirs = np.intersect1d(first.places, second.places, return_indices=True)
    shared = len(own) if len(own) >= MIN_VALUES else 0
    parts = [(first.values[own] - second.values[theirs], 1.0)] if shared else []
    parts += [(one.values, 1 - shared / len(one.values)) for one in (first, second)]
    rounding = _ROUNDING * np.abs(first.values).max()
    variance = noise = 0.0
    for values, share in parts:
        if share and np.ptp(values) > rounding:
            # In units of the gap, so that no power of it overflows.
            influence = len(values) * (values - values.mean()) / gap
            error = error_of(influence, memory_of(influence), linear=True)
            allowance = error.allowance(memory)
            part = share * (error.standard_error * allowance.error_factor) ** 2
            variance, noise = variance + part, noise + part**2 / allowance.degrees_of_freedom
    if not noise:
        return math.inf
    return -float(ndtri(stdtr(variance**2 / noise, -(variance**-0.5))))


def _p_values(deficits: Array, errors: Array, spreads: Array) -> Array:
    """Series leave in the order of their deficits, so the sets can be built up from the best one."""
    order = np.argsort(deficits, kind="stable")
    errors, widest, p_values = errors[order], np.zeros(errors.shape[1]), np.ones(len(order))
    for place, number in enumerate(order[1:], 1):
        ranges = np.abs(errors[:place] - errors[place]) / spreads[number, order[:place], None]
        widest = np.maximum(widest, ranges.max(axis=0))
        p_values[place] = np.mean(widest >= deficits[number])
    # A series cannot leave before those that are further behind.
    return np.maximum.accumulate(p_values[::-1])[::-1][np.argsort(order)]
