"""Findings pinned for the report. Each is the analysis as it stood, so later changes leave it alone."""

from collections.abc import Iterable
from dataclasses import replace

from tsboot_core import InputError
from tsboot_core.limits import MAX_FILE_BYTES
from tsboot_ui.model.analysis import Analysis, File

MOST_PINS = 20
# Saved, files grow by up to two fifths, and the whole must still pass the limit on uploads.
MOST_BYTES_TOGETHER = int(0.7 * MAX_FILE_BYTES)
_OF_THE_FINDING = ("question", "threshold", "subject", "units", "for_one")


def snapshot(analysis: Analysis, page: str) -> Analysis:
    """What one finding depends on. ``page`` holds the options of the question last asked."""
    bare = replace(analysis, options={}, pins=()).with_options(page, **analysis.options.get(page, {}))
    if analysis.settings.length == "envelope":
        bare = bare.with_options("dependence", oscillation=analysis.option("dependence", "oscillation"))
    return bare.with_options("report", **{name: analysis.option("report", name) for name in _OF_THE_FINDING})


def added(analysis: Analysis, pin: Analysis) -> Analysis:
    if pin in analysis.pins:
        return analysis
    if len(analysis.pins) >= MOST_PINS:
        raise InputError(f"A report holds at most {MOST_PINS} findings. Remove one on the Report page first.")
    pinned = replace(analysis, pins=(*analysis.pins, pin))
    if reason := too_large(pinned):
        raise InputError(reason)
    return pinned


def removed(analysis: Analysis, place: int) -> Analysis:
    return replace(analysis, pins=analysis.pins[:place] + analysis.pins[place + 1 :])


def moved(analysis: Analysis, place: int, to: int) -> Analysis:
    rest = removed(analysis, place).pins
    return replace(analysis, pins=(*rest[:to], *analysis.pins[place : place + 1], *rest[to:]))


def opened(analysis: Analysis, place: int) -> Analysis:
    """Back at a pinned finding, with the report's own title, notes and sections."""
    pin, report = analysis.pins[place], analysis.options.get("report", {})
    own = {name: value for name, value in report.items() if name not in _OF_THE_FINDING}
    return replace(pin, pins=analysis.pins).with_options("report", **own)


def files(analyses: Iterable[Analysis]) -> list[File]:
    return list({one.source.digest: one.source for one in analyses if isinstance(one.source, File)}.values())


def too_large(analysis: Analysis) -> str:
    """Why the files of these findings cannot go into one saved analysis; empty if they can."""
    held = files([analysis, *analysis.pins])
    if len(held) < 2 or sum(len(file.content) for file in held) <= MOST_BYTES_TOGETHER:
        return ""
    return (
        f"Findings from several files can hold {MOST_BYTES_TOGETHER // 10**6} MB of data together, and these "
        "hold more. Download the report as it is, then remove the earlier findings on the Report page."
    )


def same_column(one: Analysis, other: Analysis) -> bool:
    return (one.source, one.reading) == (other.source, other.reading)
