"""What does switching it on do?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.combining import Transformed
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import LinearMethod, p_value_of
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.inference.request import Request
from tsboot_core.least_squares import least_squares
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.sums.answers import (
    Coefficient,
    SumResult,
    as_growth,
    is_logged,
    second_estimate,
    shared_fields,
)
from tsboot_core.questions.sums.categories import Levels, coded_columns
from tsboot_core.questions.sums.moving import MovingFit
from tsboot_core.questions.sums.observations import Observations, lined_up, one_column, with_shared_index
from tsboot_core.questions.sums.seasons import Seasons, find_seasons
from tsboot_core.results import Estimate
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import check_column, whole_number
from tsboot_core.text.arms import off_and_on
from tsboot_core.text.phrases import counted, listed, quoted
from tsboot_core.types import Array, Progress, Seed

_FEWEST_SWITCHES, _FEW_SWITCHES = 3, 5
# An effect may linger so: the share of it that is kept from one value to the next, and the values to skip.
_FADINGS = {0.0: 1, 0.5: 3, 0.8: 8}
_LINGER_CHANCE = 0.02
_CONFOUNDED = 0.05  # the share of the arm's variance that a season must leave


@dataclass(frozen=True, eq=False, kw_only=True)
class Experiment(SumResult):
    """The effect of a switch, as ``experiment`` returns it.

    Attributes
    ----------
    estimate, low, high, standard_error, degrees_of_freedom
        On minus off, with its interval.
    relative, relative_low, relative_high
        The same as a share of the average with everything off: 0.08 is 8%. None if values are negative.
    on, off
        The two labels.
    is_on, n_switches
        The arm at each time of ``series``, and how often it changed.
    baseline
        What each value would have been while off, as the season and the earlier values foretold it.
    series, n, n_dropped, season
        The values that were used, how many, how many lacked a cell, and the season in words or None.
    {confidence_level, alternative, scheme.ran, explanation, warnings}
    """

    on: str
    off: str
    is_on: Array
    n_switches: int
    baseline: Array

    relative, relative_low, relative_high = second_estimate("The effect as a share: 0.08 is 8%.")


def experiment(
    y: Any,
    arm: Any,
    *,
    on: Any = None,
    washout: int = 0,
    season: bool | int | None = None,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> Experiment:
    """The effect of something that was switched on and off over time: on minus off.

    The model is y(t) = level(t) + season(t) + effect × on(t) + noise(t), where the level may wander. So each
    time is compared with its neighbours, and whatever they share cancels.

    Parameters
    ----------
    {y}
    arm
        One of two labels, or 0 and 1, for each time. It is lined up with ``y`` by time.
    on
        The label that means on. By default words such as "on", "yes" and "treatment" do, against "off", "no"
        and "control"; failing those, the higher number or the later in the alphabet.
    washout
        Leave out so many values after each switch, for an effect that lingers.
    {season}
    {scheme.sum, confidence_level, alternative, n_resamples, rng, progress}

    Returns
    -------
    Experiment
        With ``estimate``, ``low``, ``high``, ``relative``, ``on``, ``p_value(null)`` and ``warnings``:
        ``"carry_over"`` if the effect lingers after a switch, ``"confounded"`` if the arm follows the season.

    References
    ----------
    Harvey (1989); Bojinov, Simchi-Levi and Zhao (2023).

    Examples
    --------
    >>> rng = np.random.default_rng(0)
    >>> arm, level = rng.choice(["off", "on"], 200), rng.normal(size=200).cumsum()
    >>> effect = experiment(100 + level + 3 * (arm == "on"), arm)
    >>> round(effect.estimate), effect.on
    (3, 'on')
    """
    method = LinearMethod(scheme, Request.checked(confidence_level, alternative, n_resamples, rng, progress))
    washout = whole_number(washout, "The washout", 0)
    y, arm = with_shared_index(y, arm)
    (column, levels), *more = coded_columns(arm)
    if more:
        raise InputError(f"The arm must be one column, and has {len(more) + 1:,}. Choose one of them.")
    column = column.called("arm") if column.series.name == "value" else column
    whole = lined_up([one_column(y, "The series"), column]).complete()
    off_label, on_label, code = _arms(whole.values(1), levels, on)
    n_switches = _count_switches(whole.values(1))
    observations = _washed_out(whole, washout)
    values, places = observations.values(), observations.places
    check_column(values, "The series")
    is_on = (observations.values(1) == code).astype(float)

    seasons = find_seasons(observations, least_squares(values, places, [is_on, places]).residuals, season)
    seasons, warnings = _unconfounded(observations, is_on, seasons)
    moving = MovingFit.of(values, places, [is_on], seasons)
    fit = moving.whitened
    if not fit.weights[0].any() or fit.n - fit.rank < 4:
        raise InputError(f"{len(values):,} values are too few for an experiment. Let it run for longer.")
    noise = Noise(fit)
    method.expect(1)
    found = method.distribution(noise, fit.weights[0], fit.coefficients[0])

    warnings += _carry_over(moving, whole, observations, code, washout)
    if n_switches < _FEW_SWITCHES:
        text = (
            f"The arm switches only {n_switches} times, so anything else that happened at one of them passes "
            "for its effect. Switch more often."
        )
        warnings.append(Caution(text, "too_short"))
    with_season = f", a drift and {seasons.describe()}" if seasons.names else " and a drift"
    sentences = [
        f"The effect is {quoted(on_label)} minus {quoted(off_label)}, by generalised least squares about a "
        f"wandering level{with_season}.",
        f"The first {counted(washout, 'value')} after each switch did not count." if washout else "",
        method.sentence(noise, found),
    ]
    fields = shared_fields(
        observations, method, seasons, noise, found.cautions, sentences, warnings, stationary=False
    )
    fields["n_dropped"] = whole.n_dropped  # a washed-out row lacks no cell
    return Experiment(
        _estimates=(
            found.row("effect", method.request, Coefficient),
            *_relative(observations, found, is_on, method),
        ),
        on=on_label,
        off=off_label,
        is_on=is_on.astype(bool),
        n_switches=n_switches,
        baseline=values - found.estimate * is_on - moving.surprises,
        **fields,
    )


def _arms(codes: Array, levels: Levels, on: Any) -> tuple[str, str, float]:
    """The labels of off and on, and the code of on."""
    named = {levels[int(code)] if levels else f"{code:.15g}": code for code in np.unique(codes)[:1000]}
    if len(named) == 1:
        raise InputError(
            f"The arm is {listed(list(named))} at every time that has a value, so there is nothing to "
            "compare. Choose a column with two labels, or a stretch that holds both."
        )
    if len(named) > 2:
        raise InputError(
            f"The arm must hold two labels, and has {len(np.unique(codes)):,}: {listed(list(named), 4)}. "
            "Keep the rows of two, or ask for a regression with a moving baseline, which takes any number."
        )
    off, chosen = off_and_on(*named)
    wanted = chosen if on is None else on if isinstance(on, str) else f"{float(on):.15g}"
    if wanted not in named:
        raise InputError(f"The arm has no label {quoted(wanted)}. Choose {quoted(chosen)} or {quoted(off)}.")
    return off if wanted == chosen else chosen, wanted, named[wanted]


def _count_switches(codes: Array) -> int:
    count = int(np.count_nonzero(np.diff(codes)))
    if count < _FEWEST_SWITCHES:
        raise InputError(
            f"The arm switches only {'once' if count == 1 else 'twice'}, and an experiment needs at least "
            f"{_FEWEST_SWITCHES} switches. Ask Change (tb.change) what happened at that date instead."
        )
    return count


def _washed_out(whole: Observations, washout: int) -> Observations:
    if not washout:
        return whole
    codes, rows = whole.values(1), np.arange(whole.n)
    switched = np.maximum.accumulate(np.where(np.diff(codes, prepend=codes[0]) != 0, rows, -washout))
    kept = rows - switched >= washout
    if np.count_nonzero(kept) < MIN_VALUES or np.count_nonzero(np.diff(codes[kept])) < _FEWEST_SWITCHES:
        raise InputError(
            f"Leaving out {counted(washout, 'value')} after each switch leaves too few. Leave out fewer, or "
            "run the experiment with longer spells."
        )
    return replace(whole, rows=whole.rows[kept])


def _unconfounded(
    observations: Observations, is_on: Array, seasons: Seasons
) -> tuple[Seasons, list[Caution]]:
    """A season that the arm follows cannot be fitted beside it, and the arm's effect may be that season's."""
    places = observations.places
    own = seasons if seasons.names else find_seasons(observations, is_on - is_on.mean(), None)
    if not own.names or own.fit(is_on, places, []).residuals.var() > _CONFOUNDED * is_on.var():
        return seasons, []
    if not seasons.names and own.chosen[0].name not in ("daily", "weekly", "yearly"):
        return seasons, []  # a regular schedule that the calendar does not share
    text = (
        f"The arm follows {own.describe()}, so its effect cannot be told from that of the season, and the "
        "figure holds both. Switch at random times, or on a cycle of another length."
    )
    return Seasons(), [Caution(text, "confounded")]


def _carry_over(
    moving: MovingFit, whole: Observations, used: Observations, code: float, washout: int
) -> list[Caution]:
    """Whether the arm's past still counts, beside its present."""
    from scipy.signal import lfilter

    if moving.whitened.is_exact:
        return []
    arm, rows = (whole.values(1) == code).astype(float), np.searchsorted(whole.rows, used.rows)
    earlier = np.append(np.full(washout + 1, arm[0]), arm)[: len(arm)] - arm[0]
    fits = {
        skipped: moving.with_columns([arm[rows], lfilter([1 - kept], [1, -kept], earlier)[rows]])
        for kept, skipped in _FADINGS.items()
    }
    skipped, fit = min(fits.items(), key=lambda pair: pair[1].residuals.var())
    if fit.n - fit.rank < 4 or p_value_of(Noise(fit), 1) * len(fits) > _LINGER_CHANCE:
        return []
    lasting, spells = float(fit.coefficients.sum()), np.diff(np.flatnonzero(np.diff(arm)))
    # Only as many can be left out as leave a good share of the spells.
    washout_now = min(washout + skipped, int(np.quantile(spells, 0.75)) - 1)
    advice = "Leave out the first values after each switch" if washout_now > washout else "Use longer spells"
    text = (
        "The effect lingers after a switch, so each arm holds some of the other's. Left on for good, it "
        f"would be about {float(f'{lasting:.3g}'):,.12g}. {advice}."
    )
    figures = {"lasting": lasting, "washout": washout_now if washout_now > washout else None}
    return [Caution(text, "carry_over", figures=figures)]


def _relative(
    observations: Observations, effect: SamplingDistribution, is_on: Array, method: LinearMethod
) -> tuple[Estimate, ...]:
    if is_logged(observations.columns[0]):
        return (as_growth("relative effect", effect, method),)
    values = observations.values()
    mean, share = float(values.mean()), float(is_on.mean())
    if values.min() < 0 or mean <= share * (effect.estimate + effect.half_width(method.level)):
        return ()
    relative = Transformed.of(effect, partial(_share_of_off, mean, share))
    return (relative.row("relative effect", method.request),)


def _share_of_off(mean: float, share: float, effect: Array) -> Array:
    """With everything off, the average would have been lower by the effect times the share that was on."""
    off = mean - share * effect
    with np.errstate(all="ignore"):
        return np.where(off > 0, np.maximum(np.nan_to_num(effect / off, nan=-1.0), -1.0), np.inf)
