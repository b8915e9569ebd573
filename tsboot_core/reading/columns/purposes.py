"""What a file's series are for, going by their names: forecasts, what happened, runs, arms, drivers.

These are defaults and no more. Where the names leave a doubt, there is no guess, and the user is asked.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tsboot_core.reading.columns.column import Column
from tsboot_core.reading.columns.roles import Roles
from tsboot_core.reading.options import Reading
from tsboot_core.reading.parsing import Kind, is_data
from tsboot_core.text.arms import leaning, off_and_on
from tsboot_core.text.cells import distinct
from tsboot_core.text.words import ABSENT, name_words
from tsboot_core.types import Array

_FORECAST = re.compile(r"forecast|fcst|\bfc\b|predict|\bpred\b|model|\by ?hat\b|naive|arima|prophet")
_ERROR = re.compile(r"(?:\berr|error|\bresid)(?!\w* +(?:rate|count))")
_ACTUAL = re.compile(r"actual|observ|\bobs\b|truth|\btrue\b|outcome|outturn|reali[sz]ed")
# To a modeller the target is what happened; to a manager it is what was wished for.
_TARGET = re.compile(r"target")
_YARDSTICK = re.compile(r"budget|\bplan|goal|quota|baseline|control|benchmark")
_RUN = "(?:run|chain|rep|repeat|replicate|replication|trial|seed|sim|simulation|walker)"
_RUN_COLUMN = re.compile(rf"{_RUN}(?:_id)?[\d _.-]*", re.IGNORECASE)
_ONE_RUN = re.compile(rf"(?<![a-z]){_RUN}(?:[ _.:#\[(-]*\d+|[ _.-][a-z](?![a-z]))", re.IGNORECASE)
_FINAL_NUMBER = re.compile(r"[\s_,.#-]*\(?\d{1,2}\)?$")
_ARM = re.compile(r"\b(?:arm|variant|treat|experiment|condition|assign|a ?b\b|test\b|switch|promo|campaign)")
_GIVEN = re.compile(r"week|work|holiday|night|season|rain|snow|\bwet\b|\bsex\b|gender|status|flag|fail|error")
_MOST_SWITCHES, _FEWEST_ALTERNATIONS = 60, 6


@dataclass(frozen=True)
class ForecastRoles:
    """``holding`` is "values", "forecasts" or "errors". ``actual`` is None unless one series clearly is."""

    holding: str
    actual: str | None
    forecasts: tuple[str, ...]
    errors: tuple[str, ...]


def forecast_roles(names: Sequence[str], *, wary: bool = False) -> ForecastRoles:
    """Whether these are forecasts beside what happened, or their errors, and which is which.

    Be ``wary`` of groups and files: there "model A" or "error 404" is more often an arm or a category.
    """
    errors, forecasts = () if wary else _called(names, _ERROR), _called(names, _FORECAST)
    if wary and not _called(names, _ACTUAL):
        forecasts = tuple(name for name in forecasts if "model" not in name.lower())
    values = [name for name in names if name not in errors]
    rest = [name for name in values if name not in forecasts]
    actual, target = _called(rest, _ACTUAL), () if wary else _called(rest, _TARGET)
    if len(values) < 3 or not rest or not (actual or target or len(values) - len(rest) > 1):
        return ForecastRoles("errors" if len(errors) > 1 else "values", None, forecasts, errors)
    # "sales" stands beside "sales forecast".
    forecast_words = [set(name_words(name)) for name in forecasts]
    common = set.intersection(*forecast_words) if forecasts else set()
    subjects = [name for name in rest if set() < set(name_words(name)) <= common]
    likely = {*actual, *subjects} or set(rest)
    is_clear = len(likely) == 1 and bool(actual or not _called(list(likely), _YARDSTICK))
    return ForecastRoles("forecasts", likely.pop() if is_clear else None, forecasts, errors)


def _called(names: Sequence[str], pattern: re.Pattern[str]) -> tuple[str, ...]:
    return tuple(name for name in names if pattern.search(re.sub(r"[\W\d_]", " ", name.lower())))


def with_purposes(reading: Reading, roles: Roles) -> Reading:
    """With its columns of words, and those of two labels. An experiment has one whose labels alternate."""
    columns, groups = roles.measures[:_MOST_SWITCHES], roles.groups
    words = tuple(column.label for column in roles.measures if column.kind == Kind.TEXT)
    # Groups that take turns on one clock are arms. Those that share their times are series.
    if groups and len(groups.names) == 2 and len(groups.columns) == 1 and roles.axis:
        columns[:0] = groups.columns * (len(np.unique(roles.axis.times)) > 0.9 * len(groups.codes))
    found = {c.label: two for c in columns if c.label != reading.used.column and (two := _two_labels(c))}
    arms = [name for name, two in found.items() if _is_arm(name, *two)]
    switches = {name: found[name][0] for name in dict.fromkeys([*arms, *found])}
    return replace(reading, word_columns=words, switches=switches, is_experiment=bool(arms))


def _two_labels(column: Column) -> tuple[tuple[str, str], Array] | None:
    """Off and on, and whether each row that has a label has the first in the file."""
    if len(column.cells[:50].unique()) > 4:
        return None
    texts, codes = distinct(column.cells)
    is_label = is_data if column.kind == Kind.NUMBER else lambda text: text and text.lower() not in ABSENT
    present = [code for code, text in enumerate(texts[:10]) if is_label(text)]
    if len(present) != 2 or len(texts) > 10:
        return None
    labels = [texts[code] for code in present]
    if column.kind == Kind.NUMBER:
        if not all(re.fullmatch(r"-?\d+(\.\d+)?", label) for label in labels):
            return None
        labels = [f"{float(label):.15g}" for label in labels]
    return off_and_on(*labels), codes[np.isin(codes, present)] == present[0]


def _is_arm(name: str, labels: tuple[str, str], is_first: Array) -> bool:
    """It goes back and forth, and is named as an arm, or shares the time evenly as only a design would."""
    rarer = min(is_first.mean(), 1 - is_first.mean())
    if np.count_nonzero(np.diff(is_first)) < _FEWEST_ALTERNATIONS or _called([name, *labels], _GIVEN):
        return False
    return bool(rarer > (0.1 if _called([name], _ARM) else 0.25 if any(map(leaning, labels)) else 0.4))


def named_as_runs(names: Sequence[str]) -> list[str]:
    """Such as chain1 and chain2. None if they are runs of several things, as mu_run1 and sd_run1 are."""
    runs = [name for name in names if _ONE_RUN.search(name)]
    things = {_ONE_RUN.sub("", name).casefold() for name in runs}
    return runs if len(runs) > 1 and len(things) == 1 else []


def looks_like_runs(reading: Reading) -> bool:
    """Whether the file's groups, or else its columns, are runs of one process."""
    if len(reading.groups) > 1:
        return reading.holds_runs or bool(_RUN_COLUMN.fullmatch(str(reading.used.group_column)))
    return bool(named_as_runs(reading.value_columns))


def series_kinds(reading: Reading) -> list[str]:
    """What the file has several of, "group" or "column", the likelier to be set side by side first."""
    counts = {"group": len(reading.groups), "column": len(reading.value_columns)}
    return [kind for kind, count in counts.items() if count > 1]


def companion_kind(reading: Reading) -> str:
    """What stands beside the series, as a driver or a partner: the groups only if no other column does."""
    return "group" if series_kinds(reading) == ["group"] and not reading.holds_runs else "column"


def likely_drivers(companions: Sequence[str]) -> list[str]:
    """Names do not say what explains a series, so a driver is taken only where there is no choice."""
    return list(companions) if len(companions) == 1 else []


def group_names(names: Sequence[str], *, files: bool = False, repeats: bool = False) -> dict[str, str]:
    """The group of each series: its own name, without a file's ending.

    With ``repeats``, those that differ only in a final number share one. No name can tell a repeat from a
    dose or a store, so that is for the user to say.
    """
    stems = [re.sub(r"\.\w{2,7}$", "", name) or name for name in names] if files else list(names)
    stems = stems if len(set(stems)) == len(stems) else list(names)
    shortened = [_FINAL_NUMBER.sub("", stem) for stem in stems]
    can_merge = all(shortened) and len(set(shortened)) > 1
    return dict(zip(names, shortened if repeats and can_merge else stems, strict=True))


def is_replicated(names: Sequence[str], *, files: bool = False) -> bool:
    """Whether every group would have repeats, as with rest_1, rest_2, run_1 and run_2."""
    return min(Counter(group_names(names, files=files, repeats=True).values()).values(), default=0) > 1
