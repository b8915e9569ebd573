"""The numbers behind the Block length page. Only the last step depends on the length in use."""

from dataclasses import dataclass

import numpy as np

import tsboot_core as tb
from tsboot_core import Selection, Series, VarianceCurve
from tsboot_core.block_length import CURVES, ErrorCurve, LengthAdvice, advise_length, error_curve
from tsboot_core.types import Array, Progress
from tsboot_ui.model import catalog, derived
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached

PAGE = "block_length"
OTHER_CURVES = [kind for kind in CURVES if kind != "jackknife"]

_MOST_LENGTHS = 120
_USUAL_LONGEST = 40
# These two are noisier than overlapping blocks, so every rule gives them shorter lengths.
_NOISIER = ("nonoverlapping", "stationary")


@dataclass(frozen=True, eq=False)
class LengthStudy:
    """``rows`` is the influence series. ``curves`` start with the jackknife's, and end at ``longest``.

    ``length`` is the slider's: the one in use, or else the one that plain blocks would take.
    """

    rows: Series
    advice: LengthAdvice
    selections: list[Selection]
    longest: int
    curves: list[VarianceCurve]
    stationary: VarianceCurve
    errors: ErrorCurve
    truth: float | None
    length: int


def study(analysis: Analysis, progress: Progress | None = None) -> LengthStudy:
    report = progress or (lambda share: None)
    series, statistic, settings = analysis.series, analysis.statistic, analysis.settings
    rows, oscillating = derived.influence(analysis), analysis.oscillating
    scheme = catalog.make_scheme(settings.scheme) if settings.scheme in _NOISIER else None
    selections = cached(_selections, series, statistic, scheme, oscillating, progress=report)
    advice = cached(advise_length, series, statistic=statistic, scheme=scheme)
    length = min(analysis.block_length(progress), len(rows) - 1)
    wanted = max(1.5 * max(selection.length for selection in selections), *(advice.plateau or (0,)))
    longest = _longest(wanted, len(rows), length, far=analysis.option(PAGE, "far", False))
    kinds = ["jackknife", *(kind for kind in OTHER_CURVES if kind in analysis.option(PAGE, "curves", []))]
    curves: list[VarianceCurve] = []
    for kind in kinds:
        report(0.7 + 0.2 * len(curves) / len(kinds))
        curves.append(cached(_curve, series, statistic, kind, longest))
    report(0.9)
    stationary = cached(_by_probability, series, statistic, longest)
    errors = cached(_errors, series, statistic, longest, scheme is None)
    truth = derived.variance_truth(analysis)
    return LengthStudy(rows, advice, selections, longest, curves, stationary, errors, truth, length)


def _selections(
    series: Series,
    statistic: tb.Statistic,
    scheme: tb.Scheme | None,
    oscillating: bool | None,
    progress: Progress,
) -> list[Selection]:
    found: list[Selection] = []
    for selector in catalog.SELECTORS:
        progress(0.7 * len(found) / len(catalog.SELECTORS))
        found.append(
            tb.select_block_length(
                series, selector, statistic=statistic, scheme=scheme, oscillating=oscillating
            )
        )
    return found


def _longest(wanted: float, rows: int, length: int, *, far: bool) -> int:
    """A round number past the ``wanted`` one, or if ``far`` half the series; always as far as ``length``."""
    longest = rows if far else int(np.ceil(max(_USUAL_LONGEST, wanted) / 10) * 10)
    while longest < length:
        longest *= 2  # in big steps, so that the slider's end stays put while it is dragged
    return min(max(2, min(longest, rows // 2), length), rows - 1)


def _lengths(longest: int) -> Array:
    """Every length, or for a wide range every short one and an even spread of the rest."""
    spread = np.linspace(1, longest, min(longest, _MOST_LENGTHS)).round().astype(int)
    return np.union1d(spread, np.geomspace(1, longest, 25).round().astype(int))


def _curve(series: Series, statistic: tb.Statistic, kind: str, longest: int) -> VarianceCurve:
    return tb.variance_curve(series, kind, _lengths(longest), statistic=statistic)


def _by_probability(series: Series, statistic: tb.Statistic, longest: int) -> VarianceCurve:
    """Evenly spread both in the length and in p, up to the paper's one half."""
    means = np.r_[np.geomspace(2, longest, 40).round(), 1 / np.linspace(0.5, 1 / longest, 30)]
    return tb.variance_curve(series, "stationary", np.unique(means.round(2)), statistic=statistic)


def _errors(series: Series, statistic: tb.Statistic, longest: int, overlapping: bool) -> ErrorCurve:
    curve = error_curve(series, _lengths(longest), statistic=statistic, overlapping=overlapping)
    return curve.of_standard_error()
