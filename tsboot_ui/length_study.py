"""Everything the Block length page shows that does not depend on the length in use."""

from dataclasses import dataclass

import numpy as np

import tsboot_core as tb
from tsboot_core import Selection, Series, VarianceCurve
from tsboot_core.block_length import ErrorCurve, error_curve
from tsboot_core.types import Array, Progress
from tsboot_ui import catalog

_MOST_LENGTHS = 120
_USUAL_REACH = 40


@dataclass(frozen=True, eq=False)
class Curves:
    jackknife: VarianceCurve
    stationary: VarianceCurve
    errors: ErrorCurve


def selections(
    series: Series, statistic: tb.Statistic, scheme: str, oscillating: bool | None, progress: Progress
) -> list[Selection]:
    """Every selector's choice: for the scheme if they all suit it, else for overlapping blocks."""
    target = catalog.make_scheme(scheme) if scheme in ("nonoverlapping", "stationary") else None
    found = []
    for done, selector in enumerate(catalog.SELECTORS):
        progress(done / len(catalog.SELECTORS))
        found.append(
            tb.select_block_length(
                series, selector, statistic=statistic, scheme=target, oscillating=oscillating
            )
        )
    return found


def reach(found: list[Selection], rows: int, *, far: bool = False) -> int:
    """The longest length worth drawing: well past every choice, or if ``far`` half the series."""
    wanted = max(_USUAL_REACH, 1.5 * max(selection.length for selection in found))
    return max(2, rows // 2 if far else min(rows // 2, int(np.ceil(wanted / 10) * 10)))


def lengths_up_to(longest: int) -> Array:
    """Every length, or for a wide range every short one and an even spread of the rest."""
    spread = np.linspace(1, longest, min(longest, _MOST_LENGTHS)).round().astype(int)
    return np.union1d(spread, np.geomspace(1, longest, 25).round().astype(int))


def curves(
    series: Series,
    statistic: tb.Statistic,
    longest: int,
    overlapping: bool,
    oscillating: bool | None,
    progress: Progress,
) -> Curves:
    lengths = lengths_up_to(longest)
    jackknife = tb.variance_curve(series, "jackknife", lengths, statistic=statistic)
    progress(0.4)
    # Evenly spread in p as well, up to the paper's one half.
    means = np.union1d(np.geomspace(2, longest, 40).round(), 1 / np.linspace(0.5, 1 / longest, 30))
    stationary = tb.variance_curve(series, "stationary", np.unique(means.round(2)), statistic=statistic)
    progress(0.8)
    errors = error_curve(
        series, lengths, statistic=statistic, overlapping=overlapping, oscillating=oscillating
    )
    return Curves(jackknife, stationary, errors)
