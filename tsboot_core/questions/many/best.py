"""The model confidence set, by the range statistic (Hansen, Lunde and Nason 2011).

The paper compares means. Any smooth statistic errs as the mean of its influence series does, so those are
resampled here, all at the same times.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtr, stdtrit

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.dependence.sieve import satterthwaite
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.distribution import StudentT
from tsboot_core.inference.request import Request
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.many.members import shared_places
from tsboot_core.schemes import IID, Circular, MatchedBlocks, Scheme
from tsboot_core.schemes.blocks import BlockScheme
from tsboot_core.statistics import Function, Mean, Sample, Statistic
from tsboot_core.statistics.error import error_of
from tsboot_core.statistics.scales import LINEAR, LOG
from tsboot_core.types import Array

DIRECTIONS = {"lowest": -1, "highest": 1}
_MOVING_TOGETHER = 0.5  # a correlation
_USUAL_TAIL = 0.975
_RIVALS = 2  # of each sort, so that one unruly leader shields nobody
_ROUNDING = 1e-7  # of a standard error; a square root leaves half the digits


def can_be_ranked(statistic: Statistic) -> bool:
    """Whether the influence series of a ``statistic`` gives the size of its error."""
    return not (isinstance(statistic, Function) or statistic.depends_on_length)


@dataclass(frozen=True, eq=False)
class Ranking:
    """Each series' p-value, and the scheme that judged the pairs."""

    p_values: Array
    scheme: Scheme

    @property
    def warnings(self) -> list[Caution]:
        text = (
            "With plain blocks the set of the best takes each pair's error as exact, as published, so in a "
            "short or persistent series it rules out too many. The automatic method allows for that."
        )
        return [] if isinstance(self.scheme, Automatic) else [Caution(text, "as_published")]


@dataclass(frozen=True, eq=False)
class _Terms:
    """What each time adds to one estimate's error, and where those times lie among all."""

    values: Array
    places: Array


def ranking(
    samples: Sequence[Sample],
    best: str,
    scheme: Scheme,
    request: Request,
) -> Ranking:
    """Plain blocks are used as in the paper. Under any other scheme the default judges each pair."""
    estimates, scale = np.array([sample.estimate for sample in samples]), samples[0].statistic.scale
    if scale is LOG and estimates.min() <= 0:
        scale = LINEAR
    places = shared_places(sample.series for sample in samples)
    terms = list(map(_terms, samples, places, scale.slope(estimates)))
    span = 1 + max(own.places[-1] for own in terms)
    # Matched blocks depend on the values, so two series would not be drawn at the same times.
    if isinstance(scheme, MatchedBlocks) or not isinstance(scheme, BlockScheme | IID | Automatic):
        scheme = Automatic()
    if isinstance(scheme, BlockScheme) and not scheme.has_length:
        length = round(np.median([scheme.select(own.values).length for own in terms]))
        scheme = replace(scheme, block_length=length, oscillating=None)
    blocks = Circular(round(span ** (1 / 3))) if isinstance(scheme, Automatic) else scheme
    errors = np.empty((len(terms), request.n_resamples))
    for number, own in enumerate(terms):
        errors[number] = _resampled(own, span, blocks, request.n_resamples, request.seed)
        request.report((number + 1) / len(terms))

    scores = DIRECTIONS[best] * scale.forward(estimates)
    gaps, spreads = scores - scores[:, None], _spreads_of_pairs(errors)
    if isinstance(scheme, Automatic):
        deficits = _deficits(terms, gaps, spreads, np.sqrt(np.mean(errors**2, axis=1)), scheme.memory)
    else:
        deficits = (gaps / spreads).max(axis=1)
    return Ranking(_p_values(deficits, errors, spreads), scheme)


def _terms(sample: Sample, places: Array, slope: float) -> _Terms:
    """A statistic of neighbours has fewer rows than values. They are spread over the same times."""
    influence = slope * sample.rows.influence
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


def _deficits(terms: list[_Terms], gaps: Array, spreads: Array, sizes: Array, memory: str) -> Array:
    """How far each series is behind its clearest rival, by the default's errors, as a normal deviate.

    A few likely rivals are tried. Missing the clearest can only keep a series in the set.
    """
    own = np.array([_error(one.values, memory) for one in terms])
    deficits = np.zeros(len(terms))
    for number, gap in enumerate(gaps):
        spread, ahead = spreads[number], np.flatnonzero(gap > 0)
        products = np.maximum(2 * sizes[number] * sizes, np.finfo(float).tiny)
        correlations = np.clip((sizes[number] ** 2 + sizes**2 - spread**2) / products, -1, 1)
        close, apart = (ahead[(correlations[ahead] >= _MOVING_TOGETHER) == side] for side in (True, False))
        # An unrelated rival's noise would hide a drift in their difference, so their own errors set a limit.
        limits = np.full(len(terms), math.inf)
        limits[apart] = _normal_score(gap[apart], own[number], own[apart].T)
        close, apart = close[np.argsort(-gap[close] / spread[close])], apart[np.argsort(-limits[apart])]
        for rival in (*close[:_RIVALS], *apart[:_RIVALS]):
            if (limit := limits[rival]) > deficits[number]:
                parts = _parts_of_pair(terms[number], terms[rival], own[[number, rival]], memory)
                deficits[number] = max(deficits[number], min(_normal_score(gap[rival], *parts), limit))
    return deficits


def _error(terms: Array, memory: str) -> tuple[float, float]:
    """The default's standard error for the sum of some terms, and its degrees of freedom."""
    if not (size := np.ptp(terms)):
        return 0.0, math.inf
    influence = (terms - terms.mean()) / size
    error = error_of(influence, autocorrelation_time_of(influence), linear=True)
    found = StudentT.of(0.0, len(terms) * size * error.standard_error, error.allowance(memory))
    return found.standard_error, found.degrees_of_freedom or math.inf


def _parts_of_pair(first: _Terms, second: _Terms, own: Array, memory: str) -> list[Any]:
    """At shared times what two series have in common cancels. Each one's other times add to the error."""
    _, mine, theirs = np.intersect1d(first.places, second.places, return_indices=True)
    if len(mine) < MIN_VALUES:
        return list(own)
    unshared = [
        (error * math.sqrt(1 - len(mine) / len(one.values)), freedom)
        for one, (error, freedom) in zip((first, second), own, strict=True)
    ]
    return [_error(first.values[mine] - second.values[theirs], memory), *unshared]


def _normal_score(gap: Any, *parts: Any) -> Any:
    """The normal deviate that is as rare as a gap, whose error has independent parts."""
    variances = np.broadcast_arrays(*((error / gap) ** 2 + _ROUNDING**4 for error, _ in parts))
    freedoms = np.broadcast_arrays(*(freedom for _, freedom in parts), gap)[:-1]
    freedom = np.minimum(satterthwaite(variances, np.array(freedoms)), 1 / _ROUNDING)
    # As a limit is carried into the far tail.
    enough = np.maximum(freedom, tuning.FEWEST_DEGREES_IN_A_FAR_TAIL)
    t = sum(variances) ** -0.5 * stdtrit(enough, _USUAL_TAIL) / stdtrit(freedom, _USUAL_TAIL)
    return -ndtri(stdtr(enough, -t))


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
