"""The shape of the catalog's entries, and the checks on what is chosen from it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import tsboot_core as tb
from tsboot_core import InputError

T = TypeVar("T")


@dataclass(frozen=True)
class NumberField:
    """A number to set; whole if ``step`` is. A default of None leaves the choice to the core."""

    name: str
    label: str
    default: Any
    low: float
    high: float
    step: float
    help: str = ""

    def checked(self, value: Any) -> Any:
        if value is None and self.default is None:
            return None
        whole = isinstance(self.step, int)
        is_number = isinstance(value, int if whole else int | float) and not isinstance(value, bool)
        if not (is_number and self.low <= value <= self.high):
            raise InputError(
                f"{self.label} cannot be {str(value)[:40]}. "
                f"Choose a {'whole ' if whole else ''}number from {self.low:,} to {self.high:,}."
            )
        return value if whole else float(value)


@dataclass(frozen=True)
class Alternatives:
    """A setting with a few named values, each with its label. The first is the default."""

    name: str
    label: str
    labels: Mapping[str | None, str]

    @property
    def default(self) -> str | None:
        return next(iter(self.labels))

    def checked(self, value: Any) -> Any:
        if not isinstance(value, str | None) or value not in self.labels:
            names = ", ".join(filter(None, self.labels))
            raise InputError(f"The setting “{self.name}” cannot be {str(value)[:40]}. Choose from {names}.")
        return value


@dataclass(frozen=True)
class Entry:
    label: str
    help: str
    class_name: str = ""
    parameters: tuple[NumberField | Alternatives, ...] = ()

    @property
    def takes_length(self) -> bool:
        """Of a scheme. The automatic one, which names no class, takes a length too."""
        return not self.class_name or "block_length" in getattr(tb, self.class_name).__dataclass_fields__


def lookup(entries: Mapping[str, T], key: object, kind: str) -> T:
    if not isinstance(key, str) or key not in entries:
        raise InputError(f"There is no {kind} called {str(key)[:40]!r}. Choose from {', '.join(entries)}.")
    return entries[key]
