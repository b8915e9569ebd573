"""Choosing a block length from the data."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.block_length import plug_in, rules
from tsboot_core.cautions import Caution
from tsboot_core.data.checks import one_of
from tsboot_core.errors import InputError
from tsboot_core.statistics import StatisticLike, sample_of
from tsboot_core.types import Array

SELECTORS = ("envelope", "buhlmann_kunsch", "politis_white", "hall_horowitz_jing", "politis", "cube_root")
DEFAULT_SELECTOR = "buhlmann_kunsch"

_RULES = {
    "politis_white": rules.flat_top_length,
    "hall_horowitz_jing": rules.subsample_length,
    "politis": rules.equation_length,
}


@dataclass(frozen=True, eq=False)
class Selection:
    """``raw`` is the selector's own number; ``length`` is that rounded and held between 1 and ``cap``."""

    selector: str
    raw: float
    length: int
    cap: int
    evidence: Any
    warnings: tuple[Caution, ...] = ()


def select_block_length(
    x: Any,
    selector: str = DEFAULT_SELECTOR,
    *,
    statistic: StatisticLike = None,
    scheme: Any = None,
    oscillating: bool | None = None,
) -> Selection:
    """The block length at which the scheme best estimates the statistic's variance.

    Without a scheme the length is for overlapping blocks. ``oscillating`` overrules the "envelope"
    selector's own test for a cycle.
    """
    if oscillating is None:
        oscillating = getattr(scheme, "oscillating", None)
    window = plug_in.BARTLETT if scheme is None else getattr(scheme, "lag_window", None)
    if window is None:
        raise InputError(
            f"{scheme!r} has no block length to choose. Pass a block scheme, such as Circular()."
        )
    return select_for_influence(sample_of(x, statistic).rows.influence, selector, window, oscillating)


def select_for_influence(
    z: Array,
    selector: str = DEFAULT_SELECTOR,
    window: plug_in.LagWindow = plug_in.BARTLETT,
    oscillating: bool | None = None,
) -> Selection:
    one_of(selector, "block-length selector", SELECTORS)
    n = len(z)
    if window.exponent != 1 and selector not in ("buhlmann_kunsch", "cube_root"):
        raise InputError(
            f"The selector {selector!r} is made for plain blocks, not for tapered blocks or correlated "
            "weights. Use 'buhlmann_kunsch', or give a length."
        )
    evidence: Any = None
    if selector == "cube_root":
        raw = n ** (1 / 3)
    elif np.ptp(z) == 0:
        raw = 0.0
    elif selector == "buhlmann_kunsch":
        raw, evidence = plug_in.plug_in_length(z, window)
    else:
        raw, evidence = (
            rules.envelope_length(z, oscillating) if selector == "envelope" else _RULES[selector](z)
        )
        raw *= (plug_in.BARTLETT.energy / window.energy) ** (1 / 3)
    cap = _cap(n, selector, window)
    warnings = []
    if round(raw) > cap:
        warnings.append(
            Caution(
                f"The block length {cap:,} is the selector's cap: it asked for longer blocks still. "
                "The memory may be too long for the series, or the series may have been differenced once "
                "too often.",
                "length_capped",
            )
        )
    return Selection(selector, float(raw), min(max(round(raw), 1), cap), cap, evidence, tuple(warnings))


def _cap(n: int, selector: str, window: plug_in.LagWindow) -> int:
    if selector == "politis_white":
        return int(np.ceil(min(3 * np.sqrt(n), n / 3)))
    # The smooth windows' rule asks for very long blocks when a series oscillates, and correlated weights
    # reach twice their length to either side.
    return max(1, n // {plug_in.PARZEN: 8, plug_in.TRAPEZOID: 5}.get(window, 3))
