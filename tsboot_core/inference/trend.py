"""Is the mean constant, and is the scale? The model is X = m(t) + s(t) Z (Bühlmann 2002, section 4.1)."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.batches import seed_sequence
from tsboot_core.data.checks import checked_level, checked_resamples, is_number, numeric_values
from tsboot_core.data.prepare import RemoveSeason, prepare
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import tail_warnings
from tsboot_core.inference.default import Automatic, scheme_or_default
from tsboot_core.inference.row_blocks import one_column
from tsboot_core.inference.trend_curves import Curves, Run, published_curves, studentised_curves
from tsboot_core.inference.trend_noise import Smoother
from tsboot_core.schemes import ARSieve, Scheme
from tsboot_core.types import Array, Progress, Seed

FEWEST_VALUES = 40
WIDEST_BANDWIDTH = 0.25
_MOST_ROWS = 2048


@dataclass(frozen=True, eq=False)
class ConstancyTest:
    """A smoothed curve against the hypothesis that it is ``constant``.

    Under that hypothesis the whole curve stays between ``null_low`` and ``null_high`` with the chosen
    confidence, and looks like the nineteen resampled ``null_curves``. ``furthest`` is the index at which it
    strays most. ``scheme`` holds the order or block length that was used.
    """

    estimate: Array = field(repr=False)
    constant: float
    p_value: float
    furthest: int
    null_low: Array = field(repr=False)
    null_high: Array = field(repr=False)
    null_curves: Array = field(repr=False)
    scheme: Scheme


@dataclass(frozen=True, eq=False)
class TrendTest:
    """Tests of a constant mean and a constant scale, and a simultaneous band for the smoothed mean.

    Curves are given at ``positions``, which count values from 0 and need not be whole. ``values`` is the
    series that was tested, without its season if that was removed.
    """

    positions: Array = field(repr=False)
    mean: ConstancyTest
    scale: ConstancyTest
    low: Array = field(repr=False)
    high: Array = field(repr=False)
    bandwidth: float
    confidence_level: float
    n_resamples: int
    values: Array = field(repr=False)
    steps: tuple[str, ...]
    warnings: tuple[str, ...]


def default_bandwidth(n: int) -> float:
    """From the length alone: a bandwidth fitted to the wiggles would go on to find them significant."""
    return max(0.2 * n**-0.2, 0.02)


def narrowest_bandwidth(n: int) -> float:
    return max(2 / n, 0.005)


def trend_test(
    x: Any,
    *,
    bandwidth: float | None = None,
    remove_season: bool | int = False,
    scheme: Scheme | None = None,
    as_published: bool = False,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> TrendTest:
    """Test whether the mean and the scale change over time, by the largest deviation of a kernel smoother.

    ``bandwidth`` is the Gaussian kernel's standard deviation, as a share of the series' length.
    ``remove_season`` is a period, or True to find it. ``scheme`` is the AR sieve unless it is set, and must
    draw whole series. ``as_published`` resamples the smoother's plain residuals as Bühlmann does: they lack
    the slow noise, so those tests reject a true hypothesis far too often.
    """
    level, n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
    series = one_column(x)
    n = len(numeric_values(series))
    if n < FEWEST_VALUES:
        raise InputError(
            f"Telling a trend from wandering needs at least {FEWEST_VALUES} values, and the series has {n}. "
            "Use a longer one."
        )
    bandwidth = _checked_bandwidth(bandwidth, n)
    if remove_season:
        series = prepare(series, RemoveSeason(None if remove_season is True else remove_season, "means"))
    values = numeric_values(series)
    centre, spread = float(values.mean()), float(values.std())
    width = -(-n // _MOST_ROWS)
    scheme = scheme_or_default(scheme)
    drawing = ARSieve() if isinstance(scheme, Automatic) else scheme
    run = Run(Smoother(n // width, bandwidth), width, drawing, n_resamples, seed_sequence(rng), progress)
    standardised = (values - centre) / spread
    mean, scale, band = (published_curves if as_published else studentised_curves)(standardised, run)
    estimate, reach = centre + spread * mean.estimate, spread * band.reach(level)
    scale_test = _test(scale, level, 0.0, spread)
    warnings = [
        *_warnings(standardised, run),
        *_bursts(scale_test, level),
        *tail_warnings(n_resamples, level),
    ]
    return TrendTest(
        run.positions,
        _test(mean, level, centre, spread),
        scale_test,
        estimate - reach,
        estimate + reach,
        bandwidth,
        level,
        n_resamples,
        values,
        series.steps,
        tuple(warnings),
    )


def _checked_bandwidth(bandwidth: Any, n: int) -> float:
    if bandwidth is None:
        return default_bandwidth(n)
    if not is_number(bandwidth) or not narrowest_bandwidth(n) <= bandwidth <= WIDEST_BANDWIDTH:
        raise InputError(
            f"The bandwidth is {bandwidth!r}. Give a share of the series' length, from "
            f"{np.ceil(1000 * narrowest_bandwidth(n)) / 1000:g} to {WIDEST_BANDWIDTH}."
        )
    return float(bandwidth)


def _test(curves: Curves, level: float, centre: float, spread: float) -> ConstancyTest:
    """In the data's own units."""
    strays = np.abs(curves.estimate - curves.constant) / curves.errors.shape
    largest = curves.errors.largest
    reach = curves.errors.reach(level)

    def shown(values: Any) -> Any:
        return centre + spread * curves.back(values)

    return ConstancyTest(
        shown(curves.estimate),
        float(shown(curves.constant)),
        float((1 + np.count_nonzero(largest >= strays.max())) / (1 + len(largest))),
        int(strays.argmax()),
        shown(curves.constant - reach),
        shown(curves.constant + reach),
        shown(curves.examples),
        curves.scheme,
    )


def _bursts(scale: ConstancyTest, level: float) -> list[str]:
    if scale.p_value <= 1 - level or scale.estimate.max() < 3 * scale.estimate.min():
        return []
    return [
        "The smoothed spread varies more than threefold, but large values come in such long bursts that a "
        "steady series could do the same. The test of the spread has little power here: try blocks as well."
    ]


def _warnings(values: Array, run: Run) -> list[str]:
    pooled = run.pooled(values)
    left = pooled - run.smoother.everywhere(pooled)
    correlation = left[1:] @ left[:-1] / (left @ left + 1e-24)
    memory = (1 + correlation) / (1 - correlation + 1e-12)
    # A kernel of standard deviation h averages about 3.5 h values.
    if correlation > 0 and 3.5 * run.smoother.bandwidth * len(left) < 4 * memory:
        return [
            "The series wanders almost as slowly as the smoother moves, so the two are hard to tell apart: a "
            "real change may be missed, and a random walk may pass for one. Try a wider bandwidth, or "
            "differences."
        ]
    return []
