"""Which model a change is measured in: with a trend or without, and at which date if none was given."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.inference.linear.method import automatic
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.least_squares import Fit, least_squares
from tsboot_core.questions.sums.dates import gains
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons, find_seasons
from tsboot_core.series.prepare import Log
from tsboot_core.types import Array

# Each needless switch of model costs coverage, so a trend must be plain. A doubtful one gets a warning.
_PLAIN, _DOUBTFUL = 0.005, 0.05
_DATE_LIMIT = 11.0  # about the 99% point of the likelihood ratio for a date (Hansen 2000)


class StepModel(NamedTuple):
    """A step, then optionally time, and a change of slope that averages zero over the later rows."""

    noise: Noise
    columns: dict[str, Array]

    def test(self, name: str) -> tuple[float, float]:
        """A column's coefficient in standard errors, and its p-value."""
        place, fit = list(self.columns).index(name), self.noise.fit
        if not fit.weights[place].any():
            return 0.0, 1.0
        value = float(fit.coefficients[place])
        if abs(value) * np.ptp(self.columns[name]) <= 1e-10 * np.ptp(fit.values):
            return 0.0, 1.0
        found = automatic(self.noise, fit.weights[place], value)
        return value / (found.standard_error or 1e-300), found.p_value(0)


def seasons_beside(observations: Observations, columns: list[Array], season: Any) -> Seasons:
    residuals = least_squares(observations.values(), observations.places, columns).residuals
    return find_seasons(observations, residuals, season)


def _fitted(observations: Observations, seasons: Seasons, **columns: Array) -> StepModel:
    return StepModel(
        Noise(seasons.fit(observations.values(), observations.places, [*columns.values()])), columns
    )


def step_columns(n: int, splits: Sequence[int]) -> dict[str, Array]:
    return {f"from {split}": (np.arange(n) >= split).astype(float) for split in splits}


def with_steps(
    observations: Observations, seasons: Seasons, splits: Sequence[int], time: Array | None
) -> StepModel:
    """Several steps, of which the first is the one that is asked about."""
    step, *others = step_columns(observations.n, splits).items()
    trend = {} if time is None else {"time": time}
    return _fitted(observations, seasons, step=step[1], **dict(others), **trend)


def choose_model(
    observations: Observations,
    seasons: Seasons,
    after: Array,
    time: Array,
    trend: bool | None,
    may_turn: bool,
) -> tuple[StepModel, list[Caution]]:
    """The simplest model that the data allow, and the doubt about it if it shows a step."""
    step, turn = after.astype(float), after * (time - time[after].mean())
    sloped = _fitted(observations, seasons, step=step, time=time)
    if may_turn and trend is not False and min(after.sum(), (~after).sum()) >= 8:
        turning = _fitted(observations, seasons, step=step, time=time, turn=turn)
        if turning.test("turn")[1] < _PLAIN / 2:
            if not trend and turning.test("time")[1] >= _DOUBTFUL:
                turning = _fitted(observations, seasons, step=step, turn=turn)
            return turning, _curve_instead(turning, seasons, time)
    steepness, chance = sloped.test("time")
    if trend or (trend is None and chance < _PLAIN):
        return sloped, _curve_instead(sloped, seasons, time)
    plain = _fitted(observations, seasons, step=step)
    height, step_chance = sloped.test("step")
    along = np.sign(plain.noise.fit.coefficients[0])
    if (
        chance < _PLAIN
        or (steepness * along > height * along)
        or (chance < _DOUBTFUL < step_chance and steepness * along > 0)
    ):
        text = (
            "A steady trend through the whole series could explain this step, or part of it: allowing for "
            f"one, the change is {sloped.noise.fit.coefficients[0]:.3g}. Allow for a trend to see its "
            "interval."
        )
        return plain, [Caution(text, "trend")]
    return plain, []


def _curve_instead(model: StepModel, seasons: Seasons, time: Array) -> list[Caution]:
    """A trend that speeds up or slows down leaves a straight line at any date that is tried."""
    fit, centred = model.noise.fit, (time - time.mean()) / time.std()
    curve = seasons.fit(fit.values, fit.places, [centred, centred**2, centred**3])
    if curve.residuals.var() >= fit.residuals.var():
        return []
    text = (
        "A smooth curve with no break at the date fits the series as well, so a trend that bends could "
        "explain this change. Keep a shorter stretch about the date, or take logarithms of steady growth."
    )
    return [Caution(text, "trend", Log() if fit.values.min() > 0 else None)]


def search_date(
    observations: Observations, seasons: Seasons, time: Array, trend: bool | None
) -> tuple[int, StepModel]:
    """The likeliest number of rows before the change, and the model without its step."""
    rows = np.arange(observations.n)
    sloped = _fitted(observations, seasons, time=time)
    split = int(gains(sloped.noise.fit).argmax())
    if trend:
        return split, sloped
    flat = _fitted(observations, seasons)
    flat_split = int(gains(flat.noise.fit).argmax())
    # The trend must be plain beside the step that suits it least.
    if (
        trend is None
        and _fitted(observations, seasons, step=rows >= flat_split, time=time).test("time")[1] < _PLAIN * 2
    ):
        return split, sloped
    return flat_split, flat


def likely_rows(without: Fit, long_run: float, split: int, others: Sequence[int] = ()) -> tuple[int, int]:
    """The first and last that fit nearly as well as ``split``, between its neighbours in ``others``."""
    gain = gains(without, anywhere=True)
    near = np.flatnonzero((gain >= 0) & (gain >= gain[min(split, without.n - 1)] - _DATE_LIMIT * long_run))
    near = near[np.searchsorted(others, near) == np.searchsorted(others, split)]
    return int(near.min(initial=split)), int(near.max(initial=split))
