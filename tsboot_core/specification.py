"""The common ground of statistics and schemes: frozen settings that print as runnable code."""

from __future__ import annotations

from dataclasses import MISSING, fields
from typing import Any


class Specification:
    """Subclasses are frozen dataclasses. Their repr leaves out settings that are at their default."""

    def __init_subclass__(cls) -> None:
        # The dataclass decorator keeps a repr only if the class itself defines it.
        if "__repr__" not in vars(cls):
            cls.__repr__ = _call  # type: ignore[method-assign]

    def _set(self, **settings: Any) -> None:
        """Store checked settings from ``__post_init__``."""
        for name, value in settings.items():
            object.__setattr__(self, name, value)


def _call(self: Any) -> str:
    arguments = [
        f"{field.name}={getattr(self, field.name)!r}"
        for field in fields(self)
        if field.init and (field.default is MISSING or getattr(self, field.name) != field.default)
    ]
    return f"{type(self).__name__}({', '.join(arguments)})"
