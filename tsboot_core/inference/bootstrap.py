"""The one function behind every interval."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

from tsboot_core.errors import InputError
from tsboot_core.inference.as_asked import as_asked
from tsboot_core.inference.cautions import series_warnings, step_warnings
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.each_column import answers_for_each, each_column
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.intervals import INTERVALS
from tsboot_core.inference.narrowness import beside_the_default
from tsboot_core.inference.request import Request
from tsboot_core.inference.result import BootstrapResult, result_of
from tsboot_core.inference.runs import from_runs
from tsboot_core.inference.several import several_of
from tsboot_core.schemes import ARSieve, Circular, Scheme, VLMCSieve
from tsboot_core.schemes.base import checked_scheme
from tsboot_core.series.arrays import to_series
from tsboot_core.series.checks import one_of
from tsboot_core.series.copies import copies_among, left_out
from tsboot_core.series.runs import Runs
from tsboot_core.series.series import Series
from tsboot_core.statistics import (
    Function,
    Proportion,
    Sample,
    Statistic,
    StatisticLike,
    checked_statistic,
    sample_of,
)
from tsboot_core.statistics.pooled import pooled_sample
from tsboot_core.types import Progress, Seed


def bootstrap(
    x: Any,
    statistic: StatisticLike = None,
    *,
    scheme: Scheme | None = None,
    interval: str | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    simultaneous: bool = False,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
) -> BootstrapResult:
    """A confidence interval for a statistic of a stationary series.

    Parameters
    ----------
    x
        The values in time order: an array, a list, a pandas object or what ``read_series`` or
        ``read_table`` returned. The columns of a table are resampled together. ``Runs`` are pooled.
        A tuple of series, as SciPy takes, is a table with a column for each.
    statistic
        A built-in one, such as ``Median()``, or any function. By default the mean, or for categories the
        share of the commonest. A function gets an array, or a table whose columns it may use by name or as
        an (n, columns) array. It returns one number, or several as an array, a dict or a pandas object. If
        it takes ``axis``, it is called on many resamples at once. A built-in statistic of one column
        answers for each column of a table.
    scheme
        How to resample, such as ``Circular(20)`` or ``ARSieve()``. By default ``Automatic()``, which chooses
        the scheme and the interval for their coverage, or circular blocks if an ``interval`` is named.
    interval
        How resamples become limits: "basic", "percentile", "normal", "log_normal", "studentized",
        "symmetric_t", "bca" or "calibrated". By default the first of ``scheme.intervals``.
    {confidence_level}
    alternative
        "two-sided"; "less" for an upper limit alone; "greater" for a lower limit alone. ``p_value`` tests
        against the same alternative.
    simultaneous
        For several numbers: whether all their intervals are to hold together, and not only each by itself.
    n_resamples
        How many resamples to draw. More make the limits depend less on the seed, and do not narrow them.
    {rng, progress}
    executor
        Spreads the double bootstrap of a "calibrated" interval over processes, with the same result.

    Returns
    -------
    BootstrapResult
        The ``estimate``, its limits ``low`` and ``high``, its ``standard_error``, an ``explanation`` of what
        ran, and ``warnings``, which are worth reading first. For several numbers it is a ``SeveralNumbers``,
        which holds arrays.

    Raises
    ------
    InputError
        If the data or the settings cannot give an interval. It names the cause and a remedy.

    Notes
    -----
    Each resample keeps the dependence between neighbours, and gives the statistic T* and its standard error
    s*. For an estimate T with standard error s, the "symmetric_t" limits are T ± q s, where q is the
    ``confidence_level`` quantile of |T* − T| / s*. The "basic" ones are T less the two tail quantiles of
    T* − T. Some schemes centre T* on their own expectation in place of T.

    A statistic that depends on the length of the series, such as a maximum or a worst drawdown, is
    recognised as such. Its interval is for its expected value at this length.

    References
    ----------
    Künsch (1989); Politis and Romano (1991); Davison and Hinkley (1997); Bühlmann (2002).

    Examples
    --------
    >>> import tsboot_core as tb
    >>> lynx = tb.read_series(tb.sample_bytes("lynx"))
    >>> result = tb.bootstrap(lynx, tb.Median(), rng=0)
    >>> result.estimate, result.low < 771 < result.high
    (771.0, True)

    Choose the scheme and the interval yourself:

    >>> x = tb.processes.AR1(0.5).simulate(200, rng=0)
    >>> result = tb.bootstrap(x, scheme=tb.Circular(20), interval="basic", rng=0)
    >>> result.low < result.estimate < result.high
    True
    """
    request = Request.checked(confidence_level, alternative, n_resamples, rng, progress, executor)
    return answer(x, statistic, scheme, interval, request, simultaneous)


def answer(
    x: Any,
    statistic: StatisticLike,
    scheme: Scheme | None,
    interval: str | None,
    request: Request,
    simultaneous: bool = False,
) -> BootstrapResult:
    """``bootstrap``, for the questions that are built on it."""
    if interval is not None:
        one_of(interval, "interval", INTERVALS)
    if simultaneous not in (True, False):
        raise InputError(f"simultaneous is {simultaneous!r}. Give True or False.")
    if isinstance(x, Runs):
        runs = dict(zip(x.names, x.series, strict=True))
        if copies := copies_among(runs):
            rest = x.only([name for name in runs if name not in copies])
            result = answer(rest, statistic, scheme, interval, request, simultaneous)
            return replace(result, warnings=(*left_out(copies), *result.warnings))
    x = x.series[0] if isinstance(x, Runs) and len(x.series) == 1 else x
    series = x.series[0] if isinstance(x, Runs) else to_series(x)
    statistic = checked_statistic(series, statistic)
    scheme = _scheme_for(interval, series, statistic) if scheme is None else checked_scheme(scheme)
    find = partial(findings_of, scheme=scheme, interval=interval)
    if answers_for_each(series, statistic):
        if not isinstance(x, Runs):
            return each_column(series, statistic, scheme, interval, request, find, simultaneous)
        columns = (pooled_sample(x.column(place), statistic) for place in range(len(series.names)))
        findings = [from_runs(column, scheme, find, request)[0] for column in columns]
        return several_of(statistic, series.names, (len(findings),), findings, request, simultaneous)
    sample: Sample
    if isinstance(x, Runs):
        sample = pooled_sample(x, statistic)
        findings = from_runs(sample, scheme, find, request)
    else:
        sample = sample_of(x if isinstance(statistic, Function) else series, statistic, several=True)
        before, after = series_warnings(sample), step_warnings(sample)
        findings = [replace(one, warnings=(*before, *one.warnings, *after)) for one in find(sample, request)]
    if isinstance(sample.statistic, Function) and len(findings) > 1:
        function = sample.statistic
        return several_of(function, function.names, function.call.shape, findings, request, simultaneous)
    is_named = not isinstance(scheme, Automatic) and not getattr(findings[0].sample, "averaged", False)
    return result_of(beside_the_default(findings[0], request) if is_named else findings[0], request)


def findings_of(sample: Sample, request: Request, scheme: Scheme, interval: str | None) -> list[Finding]:
    if isinstance(scheme, Automatic):
        return scheme.findings(sample, interval, request)
    return as_asked(sample, scheme, interval, request)


def _scheme_for(interval: str | None, series: Series, statistic: Statistic) -> Scheme:
    if interval is None:
        return Automatic()
    if interval != "calibrated":
        return Circular()
    return VLMCSieve() if series.is_categorical or isinstance(statistic, Proportion) else ARSieve()
