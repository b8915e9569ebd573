"""Choosing a block length from the data."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.block_length import nppi, plug_in, rules
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.series.checks import one_of
from tsboot_core.statistics import StatisticLike, sample_of
from tsboot_core.types import Array

SELECTORS = (
    "envelope",
    "buhlmann_kunsch",
    "politis_white",
    "hall_horowitz_jing",
    "politis",
    "cube_root",
    "nppi",
)
DEFAULT_SELECTOR = "buhlmann_kunsch"

_RULES = {
    "politis_white": rules.flat_top_length,
    "hall_horowitz_jing": rules.subsample_length,
    "politis": rules.equation_length,
    "nppi": nppi.nppi_length,
}


@dataclass(frozen=True, eq=False)
class Selection:
    """A chosen block length.

    Parameters
    ----------
    selector
        The rule that chose it.
    raw
        The rule's own number.
    length, cap
        That number rounded and held between 1 and ``cap``.
    evidence
        What the rule found on its way, for drawing; None if there is nothing to draw.
    warnings
        Of kind ``"length_capped"`` if the rule asked for more than the cap.
    """

    selector: str
    raw: float
    length: int
    cap: int
    evidence: Any = field(repr=False)
    warnings: tuple[Caution, ...] = field(default=(), repr=False)


def select_block_length(
    x: Any,
    selector: str = DEFAULT_SELECTOR,
    *,
    statistic: StatisticLike = None,
    scheme: Any = None,
    oscillating: bool | None = None,
) -> Selection:
    """The block length at which the scheme best estimates the statistic's variance.

    Blocks of length ℓ bias the variance by −G/ℓ, where G = Σ |k| γ(k), and leave it a variance of
    (4/3) σ⁴ ℓ/n, where σ² = Σ γ(k). The squared error is least at ℓ = (3 G² n / 2σ⁴)^(1/3) (Hall, Horowitz
    and Jing 1995). Here γ are the autocovariances of the statistic's influence series.

    Parameters
    ----------
    x
        The series.
    selector
        How G and σ² are estimated: ``"buhlmann_kunsch"``, ``"politis_white"``, ``"envelope"``,
        ``"hall_horowitz_jing"``, ``"nppi"``, ``"politis"``, or ``"cube_root"`` for n^(1/3).
    statistic
        By default the mean.
    scheme
        The scheme that the length is for: by default overlapping blocks.
    {oscillating}

    Returns
    -------
    Selection
        The ``length``, and the evidence for it.

    References
    ----------
    Bühlmann and Künsch (1994); Hall, Horowitz and Jing (1995); Peifer and others (2005); Politis (1991);
    Politis and White (2004).

    Examples
    --------
    >>> import tsboot_core as tb
    >>> tb.select_block_length(tb.read_series(tb.sample_bytes("lynx")), "politis").length
    22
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
    """For several influence series, as rows, the one length that suits them together."""
    one_of(selector, "block-length selector", SELECTORS)
    n = z.shape[-1]
    if window.exponent != 1 and selector not in ("buhlmann_kunsch", "cube_root"):
        raise InputError(
            f"The selector {selector!r} is made for plain blocks, not for tapered blocks or correlated "
            "weights. Use 'buhlmann_kunsch', or give a length."
        )
    if z.ndim == 1:
        raw, evidence = _raw_length(z, selector, window, oscillating)
    else:
        # Bühlmann and Künsch (1994, section 5.2): the least sum of the relative squared errors.
        each = np.array([_raw_length(one, selector, window, oscillating)[0] for one in z.reshape(-1, n)])
        power = 2 * window.exponent + 1
        raw, evidence = np.mean(each**power) ** (1 / power), None
    cap = _cap(n, selector, window)
    warnings = []
    if round(raw) > cap:
        text = (
            f"The block length {cap:,} is the selector's cap: it asked for longer blocks still. "
            "The memory may be too long for the series, or the series may have been differenced once "
            "too often."
        )
        warnings.append(Caution(text, "length_capped", figures={"cap": cap, "asked": float(raw)}))
    return Selection(selector, float(raw), min(max(round(raw), 1), cap), cap, evidence, tuple(warnings))


def _raw_length(
    z: Array, selector: str, window: plug_in.LagWindow, oscillating: bool | None
) -> tuple[float, Any]:
    if selector == "cube_root":
        return len(z) ** (1 / 3), None
    if np.ptp(z) == 0:
        return 0.0, None
    if selector == "buhlmann_kunsch":
        return plug_in.plug_in_length(z, window)
    raw, evidence = rules.envelope_length(z, oscillating) if selector == "envelope" else _RULES[selector](z)
    return raw * (plug_in.BARTLETT.energy / window.energy) ** (1 / 3), evidence


def _cap(n: int, selector: str, window: plug_in.LagWindow) -> int:
    if selector == "politis_white":
        return int(np.ceil(min(3 * np.sqrt(n), n / 3)))
    # The smooth windows' rule asks for very long blocks when a series oscillates, and correlated weights
    # reach twice their length to either side.
    return max(1, n // {plug_in.PARZEN: 8, plug_in.TRAPEZOID: 5}.get(window, 3))
