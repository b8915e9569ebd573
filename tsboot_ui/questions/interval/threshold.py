"""A target or a limit to judge the interval by: "Is it above 1,200?"."""

import re
from decimal import Decimal

from tsboot_core import InputError
from tsboot_ui.model.analysis import Analysis

LARGEST_THRESHOLD = 1e300


def threshold_of(analysis: Analysis) -> float | None:
    """In the units of the headline."""
    return _threshold(analysis.option("report", "threshold"))


def typed_threshold(text: str) -> float | None:
    """A comma only ever separates thousands, so that "1,5" is refused and not misread."""
    if not text.strip():
        return None
    plain = text.strip().replace("−", "-")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", plain):
        plain = plain.replace(",", "")
    try:
        return _threshold(float(plain))
    except ValueError:
        raise InputError(
            f"“{text[:40]}” cannot be the threshold. Type a number alone, such as 1,200 or 0.5."
        ) from None


def as_typed(value: float) -> str:
    """A threshold is never rounded."""
    plain = value == 0 or 1e-6 < abs(value) < 1e15
    return (f"{Decimal(repr(value + 0.0)).normalize():,f}" if plain else repr(value)).replace("-", "−")


def _threshold(value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= LARGEST_THRESHOLD:
        raise InputError(f"The threshold cannot be {str(value)[:40]}. Give a number, or leave it out.")
    return float(value)
