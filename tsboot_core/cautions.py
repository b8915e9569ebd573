"""Notes and warnings: plain sentences to a reader, and data to a program."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from tsboot_core.text.phrases import listed, quoted
from tsboot_core.types import PreparingStep

Severity = Literal["note", "warning"]
# The kinds that are notes, unless a question says otherwise. Every other kind is a warning.
NOTE_KINDS = frozenset(
    {
        "below_limit",
        "date_order",
        "extrapolated",
        "may_wander",
        "missing",
        "other_measure",
        "reading",
        "repeated_rows",
        "repeated_run",
        "respelled",
        "slow_drift",
        "sorted",
        "uneven_times",
        "wrapped",
        "zeros",
    }
)


class Caution(str):
    """A reason to doubt a result, or a note of what was decided, in plain sentences. It is a ``str``.

    Parameters
    ----------
    text
        The cause, then what to do. The wording may change between releases, so read the other fields.
    kind
        A stable name for the cause, such as ``"too_short"`` or ``"trend"``.
    remedy
        The preparing step that cures it, to pass to ``prepare``; None if no step does.
    figures
        What the text was made from, by name.
    subjects
        The names of the columns, groups or runs that it concerns; empty if there is only one series.
    severity
        ``"warning"`` if the interval may not hold, or ``"note"`` for what it already allows for, or what was
        decided. By default that of the kind.

    Examples
    --------
    >>> caution = Caution("The series is too short.", "too_short", figures={"values": 12})
    >>> caution.kind, caution.severity, caution.figures, "short" in caution
    ('too_short', 'warning', {'values': 12}, True)
    """

    kind: str
    remedy: PreparingStep | None
    figures: Mapping[str, Any]
    subjects: tuple[str, ...]
    severity: Severity

    def __new__(
        cls,
        text: str,
        kind: str,
        remedy: PreparingStep | None = None,
        figures: Mapping[str, Any] | None = None,
        subjects: Iterable[str] = (),
        severity: Severity | None = None,
    ) -> Caution:
        caution = super().__new__(cls, text)
        caution.kind, caution.remedy = kind, remedy
        caution.figures, caution.subjects = dict(figures or {}), tuple(subjects)
        caution.severity = severity or ("note" if kind in NOTE_KINDS else "warning")
        return caution

    def __reduce__(self) -> tuple[Any, ...]:
        return Caution, (str(self), self.kind, self.remedy, self.figures, self.subjects, self.severity)

    @property
    def cause(self) -> str:
        """The first sentence, for where there is no room for the advice."""
        return re.split(r"(?<=\.) (?=[A-Z“])", self, maxsplit=1)[0]

    def but(self, **changes: Any) -> Caution:
        """A copy with these ``changes`` to the constructor's arguments."""
        return Caution(**{"text": str(self), **vars(self), **changes})

    def about(self, subject: str, *subjects: str) -> Caution:
        """The same, led by the words ``subject``, which name the ``subjects`` that it concerns."""
        return self.but(text=f"{subject}: {self}", subjects=subjects or self.subjects)


def as_notes(notes: Iterable[str]) -> tuple[Caution, ...]:
    """Those that have no kind of their own are of the kind ``"reading"``."""
    return tuple(note if isinstance(note, Caution) else Caution(note, "reading") for note in notes)


def merged(each: Mapping[str, Iterable[Caution]], *, repeats: bool = False) -> tuple[Caution, ...]:
    """One warning of each kind, from the warnings of several named numbers, columns, groups or runs.

    It has the words and figures of the first that drew it at its gravest, and names its ``subjects`` unless
    all say the same. A step is applied to all, so it stays the remedy only if most need it, or if they are
    ``repeats`` of one process.
    """
    by_kind: dict[str, dict[str, Caution]] = {}
    for name, cautions in each.items():
        for caution in cautions:
            by_kind.setdefault(caution.kind, {}).setdefault(name, caution)
    return tuple(_as_one(found, len(each), repeats) for found in by_kind.values())


def _as_one(found: dict[str, Caution], among: int, repeats: bool) -> Caution:
    names = sorted(found, key=lambda name: found[name].severity == "note")
    first = found[names[0]]
    cured = sum(caution.remedy == first.remedy for caution in found.values())
    one = first.but(remedy=first.remedy if repeats or 2 * cured > among else None, subjects=names)
    if len(set(found.values())) > 1:
        return one.about(f"In {quoted(names[0])} (and likewise in {listed(names[1:], 3)})")
    return one if len(names) == among else one.about(f"In {listed(names)}")
