"""The sections that a presenter can choose. Their names are saved with the analysis, so they never change."""

from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.entries import lookup

ABOUT_THE_INTERVAL = {"comparison": "Comparison", "evidence": "Evidence"}
DEFAULT_SECTIONS = ("comparison", "evidence", "methods")


def sections(pinned: bool = False) -> dict[str, str]:
    """In the order of the report. The finding and its warnings are not here: they cannot be left out.

    Once findings are pinned, they are the report's questions.
    """
    asked = {} if pinned else {key: key.capitalize() for key in questions.KEYS}
    return {**ABOUT_THE_INTERVAL, **asked, "methods": "Methods", "code": "Code"}


def chosen_sections(analysis: Analysis) -> list[str]:
    chosen = analysis.option("report", "sections", DEFAULT_SECTIONS)
    for key in chosen:
        lookup(sections(), key, "report section")
    return [key for key in sections(bool(analysis.pins)) if key in chosen]
