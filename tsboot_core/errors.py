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
    """

    def __init__(self, *args: object, remedy: PreparingStep | None = None) -> None:
        super().__init__(*args)
        self.remedy = remedy
