"""What the presenter chooses. The names are saved with the analysis, so they never change."""

import re
from dataclasses import dataclass
from decimal import Decimal

from tsboot_core import InputError
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.entries import lookup

# In the order of the report. The finding and its warnings are not here, since they cannot be left out.
SECTIONS = {
    "comparison": "Comparison",
    "evidence": "Evidence",
    "bands": "Bands",
    "trend": "Trend",
    "groups": "Groups",
    "methods": "Methods",
    "code": "Code",
}
DEFAULT_SECTIONS = ("comparison", "evidence", "methods")
LARGEST_THRESHOLD = 1e300


@dataclass(frozen=True)
class Choices:
    """``subject`` stands in for the column's name. ``threshold`` is in the units of the finding."""

    title: str
    subject: str
    units: str
    notes: str
    threshold: float | None
    sections: tuple[str, ...]

    @classmethod
    def of(cls, analysis: Analysis) -> "Choices":
        title, subject, units, notes = (
            analysis.option("report", name, "").strip() for name in ("title", "subject", "units", "notes")
        )
        chosen = analysis.option("report", "sections", DEFAULT_SECTIONS)
        for key in chosen:
            lookup(SECTIONS, key, "report section")
        sections = tuple(key for key in SECTIONS if key in chosen)
        return cls(title, subject, units, notes, _threshold(analysis.option("report", "threshold")), sections)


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
