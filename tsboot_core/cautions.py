"""A warning that is plain text to a reader, and has a kind and a remedy for a program."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tsboot_core.series.prepare import Step


class Caution(str):
    """A reason to doubt a result, in plain sentences. It is a ``str``.

    Parameters
    ----------
    text
        The cause, then what to do. The wording may change between releases.
    kind
        A stable name for the cause, such as ``"too_short"`` or ``"trend"``.
    remedy
        The preparing step that cures it, to pass to ``prepare``; None if no step does.

    Examples
    --------
    >>> caution = Caution("The series is too short.", "too_short")
    >>> caution.kind, caution.remedy, "short" in caution
    ('too_short', None, True)
    """

    kind: str
    remedy: Step | None

    def __new__(cls, text: str, kind: str, remedy: Step | None = None) -> Caution:
        caution = super().__new__(cls, text)
        caution.kind, caution.remedy = kind, remedy
        return caution

    def __reduce__(self) -> tuple[Any, ...]:
        return Caution, (str(self), self.kind, self.remedy)

    def about(self, subject: str) -> Caution:
        """The same warning, led by the name of the column or group that it concerns."""
        return Caution(f"{subject}: {self}", self.kind, self.remedy)
