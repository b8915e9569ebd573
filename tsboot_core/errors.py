"""The one error that bad input raises."""

from __future__ import annotations

from tsboot_core.types import PreparingStep


class InputError(ValueError):
    """The data or a setting cannot be used. The message names the cause and the remedy.

    Parameters
    ----------
    *args
        The message, as for any ``ValueError``.
    remedy
        The preparing step that cures it, to pass to ``prepare``; None if no step does.
    kind
        A stable name for the cause, where a program must tell it from others: ``"no_data"``.
    """

    def __init__(self, *args: object, remedy: PreparingStep | None = None, kind: str | None = None) -> None:
        super().__init__(*args)
        self.remedy, self.kind = remedy, kind
