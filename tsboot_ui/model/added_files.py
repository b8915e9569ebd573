"""Files beside the analysis's own, one series each, for the questions that compare or pool them."""

import base64
from collections.abc import Iterable, Mapping
from typing import Any

from tsboot_core import InputError, Series
from tsboot_core.questions.groups import MAX_RECORDINGS
from tsboot_core.reading import read_file
from tsboot_ui.model import switching
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import cached

PAGE = "files"  # they travel inside the saved analysis, as options under this name
MOST_BYTES = 30_000_000
# The reading options that name a part of a file, and where a reading lists those parts.
_NAMES = {"sheet": "sheets", "group": "groups", "column": "columns", "second_column": "columns"}


def added(analysis: Analysis) -> dict[str, str]:
    """In base 64, by name."""
    files = analysis.option(PAGE, "added", {}) if isinstance(analysis.source, File) else {}
    return {name: text for name, text in files.items() if isinstance(text, str)}


def with_files(analysis: Analysis, files: Iterable[File]) -> Analysis:
    """The first replaces a sample, so that no file goes into a link. One that cannot be read is refused."""
    for file in files:
        if not isinstance(analysis.source, File):
            analysis = analysis.with_source(file)
            try:
                switching.check_usable(analysis)
            except InputError as error:
                raise InputError(f"In “{file.name}”: {error}") from error
            continue
        present, name = added(analysis), file.name
        encoded = base64.b64encode(file.content).decode()
        if file == analysis.source or present.get(name) == encoded:
            continue
        while name in present or name == analysis.source.name:
            name += " (another)"
        present[name] = encoded
        if len(present) >= MAX_RECORDINGS or sum(map(len, present.values())) * 3 // 4 > MOST_BYTES:
            raise InputError(
                f"Up to {MAX_RECORDINGS} files and {MOST_BYTES // 10**6} MB can be added. "
                "Add fewer, or put the series in one file with a group column."
            )
        analysis = analysis.with_options(PAGE, added=present)
    readings(analysis)
    return analysis


def without_files(analysis: Analysis) -> Analysis:
    return analysis.with_options(PAGE, added=None)


def readings(analysis: Analysis) -> dict[str, tuple[Series, Mapping[str, Any]]]:
    """Each file's series, from the analysis's own on, with the options that read it."""
    first = analysis.read()
    wanted = {**analysis.reading, "column": first.used.column, "second_column": first.series.second_name}
    others = {name: cached(_read, name, encoded, wanted) for name, encoded in added(analysis).items()}
    return {analysis.source.name: (first.series, analysis.reading), **others}


def _read(name: str, encoded: str, wanted: Mapping[str, Any]) -> tuple[Series, dict[str, Any]]:
    """As the first file was read, but for the sheet, group and columns that this one lacks."""
    try:
        content = base64.b64decode(encoded, validate=True)
        options = {key: value for key, value in wanted.items() if key not in _NAMES}
        try:
            reading = read_file(content, **options)
        except InputError:  # it is laid out another way
            reading, options = read_file(content), {}
        for key, offered in _NAMES.items():
            if wanted.get(key) in getattr(reading, offered):
                options[key] = wanted[key]
                if getattr(reading.used, key) != wanted[key]:
                    reading = read_file(content, **options)
        return reading.series, options
    except ValueError as error:
        raise InputError(f"In “{name}”: {error}") from error
