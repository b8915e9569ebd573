"""Which is better?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.dependence.stationarity import plain_drift, standardised
from tsboot_core.dependence.unit_root import MAY_WANDER
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import findings_of
from tsboot_core.inference.bounded import Bounded
from tsboot_core.inference.combining import Ratio, Transformed
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.distribution import SamplingDistribution, StudentT
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.inference.narrowness import beside_the_default
from tsboot_core.inference.request import Request
from tsboot_core.inference.result import result_of
from tsboot_core.least_squares import least_squares
from tsboot_core.questions.sums.answers import Coefficient, SumResult, second_estimate, shared_fields
from tsboot_core.questions.sums.observations import (
    UNNAMED,
    lined_up,
    one_column,
    with_shared_index,
)
from tsboot_core.questions.sums.seasons import find_seasons
from tsboot_core.results import Estimate
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import check_column, is_number, one_of
from tsboot_core.series.possible import ANYTHING, of_difference, possible_range
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Sample
from tsboot_core.types import Array, Progress, Seed

LOSSES = {"squared": np.square, "absolute": np.abs}


@dataclass(frozen=True, eq=False, kw_only=True)
class PairedComparison(SumResult):
    """Two series compared time by time, as ``compare_paired`` returns it.

    Attributes
    ----------
    estimate, low, high, standard_error, degrees_of_freedom
        The mean of a − b, with its interval. With a ``loss`` it is that of a's loss less b's, so below zero
        means that a is the better forecast.
    ratio, ratio_low, ratio_high
        The mean of a over the mean of b. None unless both are positive, and b's clearly so.
    names, means
        Those of a and b; with a ``loss``, the means are of their losses.
    loss
        ``"squared"``, ``"absolute"`` or None.
    share_lower
        The share of the times at which a, or its loss, is below b's.
    series, n, n_dropped
        The two columns that were compared, how many rows they share, and how many rows were left out.
    season
        None: as in ``bootstrap``, a season in the differences counts as their memory.
    {confidence_level, alternative, scheme.ran, explanation, warnings}
    """

    names: tuple[str, str]
    means: tuple[float, float]
    loss: str | None
    share_lower: float

    ratio, ratio_low, ratio_high = second_estimate("The mean of a over the mean of b.")


def compare_paired(
    a: Any,
    b: Any,
    *,
    actual: Any = None,
    loss: str | None = None,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> PairedComparison:
    """The mean of a − b, for two series measured at the same times. What they share costs no width.

    For two forecasts it is the mean of L(a − actual) − L(b − actual), where L is the loss.

    Parameters
    ----------
    a, b
        Arrays, lists, pandas objects or what ``read_series`` returned. They are lined up by time, and a time
        that either lacks is left out.
    actual
        What a and b both tried to forecast.
    loss
        ``"squared"``, the default with ``actual``, or ``"absolute"``. Without ``actual`` it says that a and b
        are the forecasts' errors.
    scheme
        As for ``bootstrap``: the interval is the one that it gives for the mean of the differences.
    {confidence_level, alternative}
    n_resamples, rng
        How many resamples are drawn, and their seed or generator. With no seed, the default uses 0.
    {progress}

    Returns
    -------
    PairedComparison
        With ``estimate``, ``low``, ``high``, ``ratio``, ``p_value(null)`` and ``warnings``: ``"trend"``,
        ``"shift"`` or ``"wander"`` if the difference is not steady.

    References
    ----------
    Diebold and Mariano (1995); Fieller (1954) for the ratio.

    Examples
    --------
    >>> steps, one, other = np.random.default_rng(0).normal(size=(3, 200))
    >>> truth = steps.cumsum()
    >>> result = compare_paired(truth + one, truth + 2 * other, actual=truth)
    >>> result.high < 0, result.ratio_low < 1 / 4 < result.ratio_high
    (True, True)
    """
    rng = 0 if rng is None and isinstance(scheme, Automatic | None) else rng
    method = LinearMethod(scheme, Request.checked(confidence_level, alternative, n_resamples, rng, progress))
    if loss is not None or actual is not None:
        loss = one_of(loss or "squared", "loss", LOSSES)
    given = with_shared_index(a, b, *([] if actual is None or is_number(actual) else [actual]))
    roles = ("The first series", "The second series", "The actual values")
    columns = [one_column(data, role) for data, role in zip(given, roles, strict=False)]
    names = (columns[0].series.name, columns[1].series.name)
    if names[0] == names[1] or set(names) & set(UNNAMED):
        names = ("a", "b")
    observations = lined_up(
        [columns[0].called(names[0]), columns[1].called(names[1]), *columns[2:]]
    ).complete()
    first, second = observations.values(0), observations.values(1)
    if loss:
        truth = observations.values(2) if len(columns) > 2 else float(actual or 0)
        first, second = LOSSES[loss](first - truth), LOSSES[loss](second - truth)
    gaps, places, n = first - second, observations.places, observations.n
    if not gaps.any():
        what = "have the same loss" if loss else "are the same"
        raise InputError(f"“{names[0]}” and “{names[1]}” {what} at every time. Choose two different columns.")
    if np.ptp(gaps) <= 1e-13 * np.abs(first).max():  # what varies is the rounding of the subtraction
        gaps = np.full(n, gaps.mean())
    else:
        check_column(gaps, "The difference")

    method.expect(3)
    seasons = find_seasons(observations, least_squares(gaps, places, [places]).residuals, None)
    noise = Noise(seasons.fit(gaps, places, []))
    found, how, cautions = _mean_of(gaps, method, judged=True)
    if not loss:
        found = Bounded.of(found, of_difference(*map(possible_range, observations.columns[:2])), bent=False)
    label = f"mean {loss} error of {names[0]} − {names[1]}" if loss else f"mean of {names[0]} − {names[1]}"
    main, ratio = found.row(label, method.request, Coefficient), _ratio(first, second, found, method)
    compared = f"{loss} errors" if loss else "values"
    source = " (Diebold and Mariano 1995)" if loss else ""
    sentences = [f"The {compared} were compared at each of {n:,} times{source}.", how]
    fields = shared_fields(observations, method, seasons, noise, cautions, sentences, _unsteady(noise))
    fields["series"] = replace(
        fields["series"], values=first, second=second, second_name=names[1], is_table=True
    )
    fields["season"] = None  # it was taken out for the warnings alone
    return PairedComparison(
        _estimates=(main, ratio) if ratio else (main,),
        names=names,
        means=(float(first.mean()), float(second.mean())),
        loss=loss,
        share_lower=float(np.mean(first < second)),
        **fields,
    )


class _Signed(Sample):
    """Differences can have either sign, whatever those seen so far have had."""

    possible = ANYTHING


def _mean_of(
    values: Array, method: LinearMethod, *, judged: bool = False
) -> tuple[SamplingDistribution, str, tuple[Caution, ...]]:
    """Just what ``bootstrap`` finds, with its explanation and the method's warnings."""
    request = method.next_part()
    if not np.ptp(values) > 1e-13 * np.abs(values).max():
        return StudentT.of(values.mean(), 0.0, Allowance(len(values) - 1)), "It never varies.", ()
    (finding,) = findings_of(_Signed(Series(values), Mean(), values), request, method.scheme, None)
    if judged and not isinstance(method.scheme, Automatic):
        finding = beside_the_default(finding, request)
    result, method.scheme = result_of(finding, request), finding.scheme
    return finding.distribution, result.explanation, result.warnings


def _ratio(first: Array, second: Array, gap: SamplingDistribution, method: LinearMethod) -> Estimate | None:
    bottom, scheme = float(second.mean()), method.scheme
    if min(first.mean(), bottom) <= 0:
        return None

    def mean_of(values: Array) -> SamplingDistribution:
        found, method.scheme = _mean_of(values, method)[0], scheme
        return found

    # The mean of values that are never negative cannot be zero, however little is known of it.
    steepest, level = 0.9 * bottom if second.min() >= 0 else np.inf, method.request.two_sided_level
    excess = Ratio.of(gap, mean_of(second), lambda at: mean_of(first - (1 + at) * second), level, steepest)
    if excess is None:
        return None
    bounds = (0.0 if first.min() >= 0 else -np.inf, np.inf)
    ratio = Transformed.affine(excess, 1, 1, estimate=float(first.mean() / bottom), bounds=bounds)
    return ratio.row("ratio", method.request)


def _unsteady(noise: Noise) -> list[Caution]:
    scaled = standardised(noise.fit.residuals)
    if scaled is None or not (kind := plain_drift(scaled)):
        return []
    if kind == "may_wander":
        return [MAY_WANDER]
    does = {"trend": "has a trend", "shift": "shifts over time", "wander": "wanders like a random walk"}[kind]
    text = (
        f"The difference between the two {does}, so its mean describes only this stretch, and the interval "
        "may mislead. Compare a shorter, steady stretch."
    )
    return [Caution(text, kind)]
