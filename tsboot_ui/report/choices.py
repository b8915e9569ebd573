"""What the presenter chooses. The names are saved with the analysis, so they never change."""

from dataclasses import dataclass

from tsboot_core import InputError
from tsboot_ui.analysis import Analysis
from tsboot_ui.entries import lookup

# In the order of the report. The finding and its warnings are not here, since they cannot be left out.
SECTIONS = {
    "comparison": "Ordinary error bars",
    "evidence": "Evidence for the method",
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


def _threshold(value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= LARGEST_THRESHOLD:
        raise InputError(f"The threshold cannot be {str(value)[:40]}. Give a number, or leave it out.")
    return float(value)
