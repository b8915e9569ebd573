"""An interval for every series of a table, allowing for having looked at many."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution, merged
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import answer
from tsboot_core.inference.combining import Simultaneous
from tsboot_core.inference.default import Automatic, scheme_or_default
from tsboot_core.inference.joint import with_pooled_drift
from tsboot_core.inference.multiplicity import of_several
from tsboot_core.inference.request import Request
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.questions.erasure import without_erasing
from tsboot_core.questions.many.best import DIRECTIONS, can_be_ranked, ranking
from tsboot_core.questions.many.members import Members, as_series, losses_of, members_of
from tsboot_core.questions.many.result import ManySeries
from tsboot_core.questions.sums.paired import LOSSES
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import one_of
from tsboot_core.series.prepare import Step
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Proportion, StatisticLike, sample_of
from tsboot_core.types import Progress, Seed

_MOST_REASONS = 3
_SHARE_OF_INTERVALS = 0.6  # of the work, if the best are sought too


def bootstrap_each(
    data: Any,
    statistic: StatisticLike = None,
    *,
    best: str | None = None,
    actual: str | None = None,
    loss: str | None = None,
    steps: Iterable[Step] | Step = (),
    scheme: Scheme | None = None,
    interval: str | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> ManySeries:
    """An interval for each of many series, all of which hold together; and, if asked, which are best.

    A series that can have no interval spoils no other. It stays in the result, with the reason.

    Parameters
    ----------
    data
        A data frame, an array with a column for each series, a pandas ``groupby``, a mapping of names to
        series, or what ``read_each`` returned. They may differ in length. NaN is left out, series by series.
    statistic, scheme, interval
        As for ``bootstrap``.
    best
        "lowest" or "highest" asks which series cannot be ruled out as the one with that true value: the
        model confidence set. It takes built-in statistics that do not depend on the series' length.
    actual
        The name of the series that all the others tried to forecast. Each is then replaced by its loss.
    loss
        "squared", the default with ``actual``, or "absolute". Without ``actual`` it says that the series are
        the forecasts' errors.
    steps
        Preparing steps, such as ``Returns()``, for every series. One that would erase what is compared, as
        removing each forecast's own season does, is not applied, and draws a warning.
    confidence_level
        How often all the intervals should hold at once, and how often the set should hold all of the best.
    {alternative}
    n_resamples
        For each series. More steady the limits; they do not narrow them.
    rng
        A seed or a NumPy generator. With a seed, each result ``alone`` is what ``bootstrap`` gives.
    {progress}

    Returns
    -------
    ManySeries
        With the intervals ``together`` and ``alone``, the series ``left_out``, the ``best``, and all of it
        as a table from ``to_frame()``.

    Notes
    -----
    The intervals are those of ``bootstrap(table, simultaneous=True)``. Each has the level at which the
    largest of k normal errors, correlated as the resamples are, stays within it. For unrelated series that is
    level = confidence_level^(1/k), and for series that move together it is lower.

    The set drops one series at a time, while the largest |θ̂ᵢ − θ̂ⱼ| / sᵢⱼ among those left is more than chance
    allows. All are resampled at the same times, so what they share costs nothing. With plain blocks sᵢⱼ
    comes from the resamples, as in the paper. Otherwise it is the default's standard error for the pair.

    References
    ----------
    Šidák (1967). Hansen, Lunde and Nason (2011), The model confidence set.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> a, b, c = tb.processes.AR1(0.5).simulate(500, rng=0, size=3)
    >>> result = tb.bootstrap_each({"a": a, "b": b, "c": c + 1, "dead": 0 * c}, best="lowest", rng=0)
    >>> sorted(result.best), list(result.left_out), result["c"].low < 1 < result["c"].high
    (['a', 'b'], ['dead'], True)
    """
    request = Request.checked(confidence_level, alternative, n_resamples, rng, progress)
    if best is not None:
        one_of(best, "meaning of best", DIRECTIONS)
    compared = "changes" if getattr(statistic, "is_level", statistic is None) else "other"
    compared = compared if loss is None and actual is None else "forecasts"
    steps, held_back = without_erasing(list(steps) if isinstance(steps, Iterable) else [steps], compared)
    members = members_of(data, steps)
    if loss is not None or actual is not None:
        loss = one_of(loss or "squared", "loss", LOSSES)
        members = losses_of(members, actual, loss)
    share = _SHARE_OF_INTERVALS if best else 1.0
    run = partial(answer, statistic=_common(statistic, members), scheme=scheme, interval=interval)
    results, left_out = _each(members, run, request.part(0, 1 / share))
    if not results:
        name, reason = next(iter(left_out.items()))
        raise InputError(f"No series has an interval. For “{name}”: {reason}")

    first = next(iter(results.values()))
    multiplicity = of_several([one.replicates for one in results.values()], request)
    joint = with_pooled_drift(
        [one._distribution for one in results.values()], first.statistic.scale, only_wider=True
    )
    explanation = _explanation(first, scheme, len(results), loss)
    p_values, warnings = (
        {},
        [
            *held_back,
            *_left_out_warnings(left_out),
            *merged({name: one.warnings for name, one in results.items()}),
        ],
    )
    if best:
        if not can_be_ranked(first.statistic):
            raise InputError(
                f"The best cannot be picked by the {first.statistic.describe()}, since its error is not "
                "that of a mean. Compare the intervals, or choose another built-in statistic."
            )
        samples = [sample_of(members[name], result.statistic) for name, result in results.items()]
        rest = request.part(share / (1 - share), 1 / (1 - share))
        found = ranking(samples, best, scheme_or_default(scheme), rest)
        p_values = dict(zip(results, found.p_values.tolist(), strict=True))
        warnings += found.warnings
        explanation += (
            f" The {best} were found as the model confidence set (Hansen, Lunde and Nason 2011), with "
            f"the error of each pair from {found.scheme.describe()}."
        )
    return ManySeries(
        names=tuple(members),
        together={
            name: Simultaneous.of(one, multiplicity).row(name, request)
            for name, one in zip(results, joint, strict=True)
        },
        alone=results,
        left_out=left_out,
        p_values=p_values,
        statistic=first.statistic,
        scheme=Automatic() if scheme is None and interval is None else scheme,
        interval=interval,
        confidence_level=request.level,
        alternative=alternative,
        explanation=explanation,
        warnings=tuple(warnings),
    )


def _common(statistic: StatisticLike, members: Members) -> StatisticLike:
    """One question for all: the mean if any hold numbers, and else the share of one and the same category."""
    readable = [member for member in members.values() if isinstance(member, Series)]
    words = [series for series in readable if series.is_categorical]
    if statistic is None:
        statistic = Mean() if len(words) < len(readable) else Proportion()
    if isinstance(statistic, Proportion) and statistic.pattern is None and readable:
        return statistic.resolved((words or readable)[0])
    return statistic


def _each(
    members: Members, run: Callable[..., Any], request: Request
) -> tuple[dict[str, BootstrapResult], dict[str, str]]:
    """The results, and the reasons of those that have none."""
    results, reasons = {}, {}
    for done, (name, member) in enumerate(members.items()):
        try:
            result = run(as_series(member), request=request.part(done, len(members)))
            if np.ndim(result.estimate):
                raise InputError("It gives several numbers. Pass one column, and a statistic of one number.")
            results[name] = result
        except InputError as error:
            reasons[name] = str(error)
    return results, reasons


def _explanation(first: BootstrapResult, scheme: Scheme | None, count: int, loss: str | None) -> str:
    what = f"Each series' {loss} error" if loss else "Each series"
    method = first.scheme.label.lower() if scheme is None else scheme.describe()
    method = "the automatic method" if isinstance(first.scheme, Automatic) else method
    sentence = f"{what} was bootstrapped by itself, with {method}."
    if count == 1:
        return sentence
    return f"{sentence} The {count:,} intervals are widened so that they all hold together (Šidák 1967)."


def _left_out_warnings(reasons: Mapping[str, str]) -> list[Caution]:
    """One warning for all, with the first few reasons in full."""
    if not reasons:
        return []
    count = "One series has" if len(reasons) == 1 else f"{len(reasons):,} series have"
    causes = [
        reason if reason.startswith(f"“{name}”") else f"“{name}”: {reason}"
        for name, reason in reasons.items()
    ]
    if len(causes) > _MOST_REASONS:
        causes[_MOST_REASONS:] = ["The table has the other reasons."]
    return [Caution(" ".join([f"{count} no interval.", *causes]), "left_out")]
