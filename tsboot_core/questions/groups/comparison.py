"""Compare a statistic across groups of independent recordings (Peifer and others 2005, section 7)."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from tsboot_core.batches import child_seed
from tsboot_core.cautions import Caution, merged
from tsboot_core.dependence.sieve import satterthwaite
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import answer
from tsboot_core.inference.bounded import Bounded
from tsboot_core.inference.combining import IndependentSum
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.joint import with_pooled_drift
from tsboot_core.inference.request import Request
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.questions.groups.hypotheses import (
    ChiSquareFit,
    against_repeats,
    all_equal,
    fit_chi_square,
)
from tsboot_core.questions.groups.result import GroupComparison, Recording
from tsboot_core.schemes import Scheme
from tsboot_core.series.arrays import to_series
from tsboot_core.series.copies import copies_among, left_out
from tsboot_core.series.frames import as_pandas, is_xarray
from tsboot_core.series.possible import widest
from tsboot_core.series.series import Series
from tsboot_core.statistics import StandardDeviation, StatisticLike
from tsboot_core.statistics.scales import LOG
from tsboot_core.types import Array, Progress, Seed

MAX_RECORDINGS = 60
_WELL_KNOWN = 1e4  # degrees of freedom, for a method that takes its standard error as exact
_AS_PUBLISHED = Caution(
    "As published, the tests treat each bootstrap variance as exact, so on short series they find "
    "differences too often.",
    "as_published",
)
_REPEATS_DISAGREE = Caution(
    "Repeats within a group differ by more than their own error bars allow. The groups' intervals then "
    "describe only these series: judge the groups by the test against the repeats' scatter.",
    "repeats_disagree",
)


def compare_groups(
    groups: Mapping[str, Any],
    statistic: StatisticLike = None,
    *,
    scheme: Scheme | None = None,
    interval: str | None = None,
    as_published: bool = False,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> GroupComparison:
    """Bootstrap each recording as ``bootstrap`` would, and test whether the groups differ.

    Parameters
    ----------
    groups
        Maps each group's name to a series, a list of series (its repeats), or a mapping of named ones. All
        recordings must be independent of one another.
    statistic, scheme, interval
        As for ``bootstrap``.
    as_published
        Treat the standard errors as exact, for χ² tests. They reject too often on short recordings.
    {confidence_level}
    alternative
        "two-sided"; "less" for an upper limit alone; "greater" for a lower limit alone. The tests are for
        any difference, whichever it is.
    {n_resamples, rng, progress}

    Returns
    -------
    GroupComparison
        The test to trust is its ``verdict``. ``difference`` and ``ratio`` give the size of an effect.

    Notes
    -----
    The tests start from Σ (θ̂ᵢ − θ̄)² / sᵢ², with θ̄ weighted by 1 / sᵢ². Welch's F allows for the standard
    errors sᵢ being estimated, with the degrees of freedom of each. Spreads are compared on
    the log scale, and correlations on Fisher's z.

    References
    ----------
    Peifer and others (2005), On studentising and blocklength selection for the bootstrap on time series,
    section 7. Welch (1951).

    Examples
    --------
    >>> import tsboot_core as tb
    >>> before, after = tb.processes.AR1(0.5).simulate(400, rng=0, size=2)
    >>> result = tb.compare_groups({"before": before, "after": after + 1}, rng=0)
    >>> effect = result.difference("after", "before")
    >>> result.verdict.name, 0 < effect.low < 1 < effect.high
    ("Welch's F", True)
    """
    request = Request.checked(confidence_level, alternative, n_resamples, rng, progress)
    listed, repeated = _without_copies(_listed(groups))
    recordings: list[Recording] = []
    for number, (group, name, data) in enumerate(listed):
        # A difference needs the lower limit of one group and the upper of the other.
        own = replace(
            request.part(number, len(listed)), seed=child_seed(request.seed, number), alternative="two-sided"
        )
        try:
            result = answer(data, statistic, scheme, interval, own)
            if np.ndim(result.estimate):
                raise InputError("There are several numbers to compare. Pass one column, or one statistic.")
            recordings.append(
                Recording(group, name, result, *_error_and_fit(result, as_published), result._distribution)
            )
        except InputError as error:
            raise InputError(f"In “{name}”: {error}") from error
        statistic = result.statistic  # settings that came from the data must be the same for all
    scheme = Automatic() if scheme is None and interval is None else scheme
    compared = _compared(recordings, scheme, interval, request, as_published)
    return replace(compared, warnings=(*repeated, *compared.warnings)) if repeated else compared


def _without_copies(listed: list[tuple[str, str, Any]]) -> tuple[list[tuple[str, str, Any]], list[Caution]]:
    """A repeat that copies another of its group is left out."""
    members: dict[str, dict[str, Series]] = {}
    for group, name, data in listed:
        with suppress(InputError):  # which is raised with the series' name, when it is bootstrapped
            members.setdefault(group, {})[name] = to_series(data)
    copies = {group: copies_among(each) for group, each in members.items()}
    kept = [(group, name, data) for group, name, data in listed if name not in copies.get(group, ())]
    return kept, left_out({name: first for each in copies.values() for name, first in each.items()})


def _listed(groups: Any) -> list[tuple[str, str, Any]]:
    if not isinstance(groups, Mapping) or len({str(name) for name in groups}) < 2:
        raise InputError("A comparison needs at least two groups. Give each a name and one or more series.")
    listed = []
    for group, members in groups.items():
        if isinstance(members, list | tuple | Mapping) and not members:
            raise InputError(f"The group “{group}” is empty. Give it a series, or leave it out.")
        first = as_pandas(members[0]) if isinstance(members, list | tuple) else 0
        if isinstance(first, Series | list) or np.ndim(first):
            members = {f"{group}, repeat {number}": data for number, data in enumerate(members, 1)}
        elif is_xarray(members) or not isinstance(members, Mapping):
            members = {group: members}
        listed += [(str(group), str(name), data) for name, data in members.items()]
    if len(listed) > MAX_RECORDINGS:
        raise InputError(
            f"There are {len(listed):,} series, and the limit is {MAX_RECORDINGS}. Choose fewer."
        )
    return listed


def _error_and_fit(result: BootstrapResult, as_published: bool) -> tuple[float, float, ChiSquareFit | None]:
    scale, fit = result.statistic.scale, None
    if not (result.high > result.low and result.standard_error > 0) or (
        scale is LOG and result.estimate <= 0
    ):
        raise InputError(
            f"The {result.statistic.describe()} has no measurable uncertainty, since its resamples are all "
            "alike. Choose another statistic, or a longer series."
        )
    error = result.standard_error * scale.slope(result.estimate)
    if scale is LOG:
        power = 2 if isinstance(result.statistic, StandardDeviation) else 1
        fit = fit_chi_square(result.replicates**power)
        if as_published or result.replicates.min() <= 0 or not result._distribution.allowance:
            error = fit.log_error / power
        else:  # the default's replicates are normal on this scale
            error = np.log(result.replicates).std(ddof=1)
    freedom = np.inf if as_published else result._distribution.degrees_of_freedom or _WELL_KNOWN
    return float(error), freedom, fit


def _compared(
    recordings: list[Recording],
    scheme: Scheme | None,
    interval: str | None,
    request: Request,
    as_published: bool,
) -> GroupComparison:
    statistic = recordings[0].result.statistic
    if statistic.scale is LOG and not as_published:
        recordings = _with_pooled_spells(recordings)
    members: dict[str, list[Recording]] = {}
    for recording in recordings:
        members.setdefault(recording.group, []).append(recording)
    sets = [_numbers(own) for own in members.values()]
    means = {name: _group_mean(own, as_published) for name, own in members.items()}
    repeats = all_equal(*sets) if len(recordings) > len(members) else None
    between = all_equal(np.transpose([_pooled(own) for own in members.values()]))
    result = GroupComparison(
        recordings=tuple(recordings),
        groups={name: mean.row(name, request) for name, mean in means.items()},
        any_effect=all_equal(_numbers(recordings)),
        between_groups=between,
        repeats=repeats,
        against_repeats=against_repeats([estimates for estimates, _, _ in sets]),
        statistic=statistic,
        confidence_level=request.level,
        alternative=request.alternative,
        _means=means,
        warnings=(
            *_warnings(recordings),
            *([_AS_PUBLISHED] if as_published else []),
        ),
        scheme=scheme,
        interval=interval,
        explanation=f"Each series was bootstrapped by itself, and compared by {between.name} tests.",
    )
    if not result.repeats_disagree:
        return result
    explanation = f"{result.explanation} As the repeats disagree, an F test against their scatter decides."
    return replace(result, warnings=(*result.warnings, _REPEATS_DISAGREE), explanation=explanation)


def _with_pooled_spells(recordings: list[Recording]) -> list[Recording]:
    """A lone spread is readily allowed calm and stormy spells. In a test that would add up."""
    own = [one._distribution for one in recordings]
    found = []
    for one, old, new in zip(recordings, own, with_pooled_drift(own, LOG, only_wider=False), strict=True):
        if new is not old and new.standard_error and old.standard_error and new.degrees_of_freedom:
            error = one.error * new.standard_error / old.standard_error
            one = replace(one, error=error, degrees_of_freedom=new.degrees_of_freedom, _distribution=new)
        found.append(one)
    return found


def _numbers(recordings: list[Recording]) -> Array:
    """Rows of estimates, standard errors and degrees of freedom, on the tests' scale."""
    forward = recordings[0].result.statistic.scale.forward
    return np.transpose(
        [(forward(one.result.estimate), one.error, one.degrees_of_freedom) for one in recordings]
    )


def _weights(recordings: list[Recording]) -> Array:
    """By length: weights by estimated precision would favour the recordings that err low."""
    return np.array([one.result.n for one in recordings]) / sum(one.result.n for one in recordings)


def _pooled(recordings: list[Recording]) -> tuple[float, float, float]:
    """The same numbers for the mean of a group's repeats."""
    weights, (estimates, errors, freedoms) = _weights(recordings), _numbers(recordings)
    variances = (weights * errors) ** 2
    return weights @ estimates, np.sqrt(variances.sum()), satterthwaite(variances, freedoms)


def _group_mean(recordings: list[Recording], as_published: bool) -> SamplingDistribution:
    parts, statistic = [one._distribution for one in recordings], recordings[0].result.statistic
    if as_published:
        parts = [replace(part, degrees_of_freedom=None) for part in parts]
    if len(parts) == 1:
        return parts[0]
    mean = IndependentSum.of(parts, _weights(recordings), statistic.scale, bounds=statistic.bounds)
    return Bounded.of(mean, widest(part.possible for part in parts), bent=False)


def _warnings(recordings: list[Recording]) -> tuple[Caution, ...]:
    is_plain = len({one.name for one in recordings}) == len(recordings)
    return merged(
        {one.name if is_plain else f"{one.group}, {one.name}": one.result.warnings for one in recordings}
    )
