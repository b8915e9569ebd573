"""Files and tables, as every command writes them."""

import os
from collections.abc import Sequence
from pathlib import Path

from tsboot_core import InputError


def check_writable(path: Path) -> None:
    """Before the work, which can take minutes."""
    if (
        path.is_dir()
        or not path.parent.is_dir()
        or not os.access(path if path.exists() else path.parent, os.W_OK)
    ):
        raise InputError(
            f"{path} cannot be written. Name a file in a folder that exists and that you can write to."
        )


def write(path: Path, content: bytes, remedy: str = "Choose another place.") -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). {remedy}") from error


def aligned(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> str:
    """``right`` lists the columns of numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [f"{'>' if place in right else '<'}{width}" for place, width in enumerate(widths)]
    return "\n".join("  ".join(map(format, row, forms)).rstrip() for row in rows)
