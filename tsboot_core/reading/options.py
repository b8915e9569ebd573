"""What a caller can overrule, and the record of what the reader decided."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.series.series import Series

CHOICES = {
    "decimal": (".", ","),
    "date_order": ("dmy", "mdy", "ymd"),
    "layout": ("columns", "rows", "calendar", "wrapped"),
    "gaps": ("close", "interpolate"),
    "below_limit": ("half", "zero", "limit", "missing"),
    "spellings": ("merge", "keep"),
    "durations": ("hours", "minutes"),
}
NONE = "none"  # as a time column, group column or separator: there is none
ONE_COLUMN = "\x1f"  # a separator that no text holds
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " ", NONE: ONE_COLUMN}


@dataclass(frozen=True)
class Options:
    """The arguments of ``read_series``. None leaves the decision to the reader."""

    column: str | int | None = None
    sheet: str | int | None = None
    header_row: int | None = None
    separator: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    time_column: str | int | None = None
    second_column: str | int | None = None
    group: str | None = None
    group_column: str | int | None = None
    missing: Sequence[float | str] | None = None
    layout: str | None = None
    gaps: str | None = None
    encoding: str | None = None
    below_limit: str | None = None
    spellings: str | None = None
    durations: str | None = None

    @classmethod
    def checked(cls, given: Mapping[str, Any]) -> Options:
        names = [field.name for field in fields(cls)]
        options = {name: value for name, value in given.items() if value is not None}
        for name, value in options.items():
            if name not in names:
                raise InputError(f"{name!r} is not a reading option. The options are {', '.join(names)}.")
            options[name] = _checked(name, value.item() if getattr(value, "ndim", None) == 0 else value)
        return cls(**options)


def _checked(name: str, value: Any) -> Any:
    is_count = isinstance(value, int) and not isinstance(value, bool) and value >= 0
    if name in CHOICES:
        valid = isinstance(value, str) and value in CHOICES[name]
        wanted = " or ".join(map(repr, CHOICES[name]))
    elif name == "header_row":
        valid, wanted = is_count, "a line number, or 0 for no header"
    elif name == "separator":
        value = {**SEPARATORS, "\\t": "\t"}.get(value, value) if isinstance(value, str) else value
        valid = isinstance(value, str) and len(value) == 1 and value.isascii() and value not in '"\r\n\0'
        wanted = f"one character, or {', '.join(SEPARATORS)}"
    elif name == "missing":
        value = value.tolist() if hasattr(value, "tolist") else value
        value = tuple(value) if isinstance(value, list | tuple | set) else (value,)
        valid = all(isinstance(code, str | int | float) for code in value)
        wanted = "a list of numbers or words"
    elif name == "group":
        value = str(value) if isinstance(value, int | float) else value
        valid, wanted = isinstance(value, str), "the name of a group"
    elif name == "encoding":
        valid, wanted = isinstance(value, str), "a name such as 'utf-8' or 'cp1252'"
    else:
        valid, wanted = is_count or isinstance(value, str), "a name, or a position counted from 0"
    if not valid:
        raise InputError(f"The reading option {name} cannot be {value!r}. Give {wanted}.")
    return value


@dataclass(frozen=True, eq=False)
class Reading:
    """A series with the decisions behind it and their alternatives.

    ``used`` holds the value that each option took, or None where it played no part. ``first_column``
    is the column read, or the counter or diagnostic before it that was passed over. ``sections`` gives the
    header row and a title for each table, if the file or sheet has several.
    """

    series: Series
    used: Options
    sheets: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    value_columns: tuple[str, ...] = ()
    groups: tuple[str, ...] = ()
    first_column: str | None = None
    word_columns: tuple[str, ...] = ()  # those of the value columns that hold categories
    # Each column of two labels, with off before on. If the file is an experiment, its arm comes first.
    switches: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    is_experiment: bool = False
    sections: tuple[tuple[int, str], ...] = ()

    @property
    def guesses(self) -> tuple[Caution, ...]:
        """The notes that could change the answer. ``figures["instead"]`` holds the options that undo each."""
        asked = [note for note in self.series.notes if "instead" in note.figures]
        return tuple(note for note in asked if note.kind != "zeros" or self.used.missing is None)

    @property
    def holds_runs(self) -> bool:
        """Whether the groups are runs put end to end, and have no names of their own."""
        return self.groups[:2] == ("run 1", "run 2")
