"""Files and tables, as every command writes them."""

import os
import secrets
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import TextIO

from tsboot_core import InputError


def check_writable(path: Path) -> None:
    """Before the work, which can take minutes."""
    needed = [path] if path.exists() else []
    if path.is_file() or not path.exists():
        needed.append(path.resolve().parent)  # the new file is first written beside the old
    if path.is_dir() or not path.parent.is_dir() or not all(os.access(one, os.W_OK) for one in needed):
        raise InputError(
            f"{path} cannot be written. Name a file in a folder that exists and that you can write to."
        )


def write(path: Path, content: bytes, remedy: str = "Choose another place.") -> None:
    try:
        if path.exists() and not path.is_file():  # a pipe or a device, such as /dev/stdout
            path.write_bytes(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). {remedy}") from error


def _replace(path: Path, content: bytes) -> None:
    """Write beside the file, then rename, so that a failure leaves the earlier one whole."""
    beside = path.with_name(f".tsboot-{secrets.token_hex(8)}")
    try:
        with beside.open("xb") as file:
            if path.exists():
                shutil.copymode(path, beside)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        beside.replace(path)
    finally:
        beside.unlink(missing_ok=True)


def print_lines(lines: Sequence[str], stream: TextIO) -> None:
    """A column's name must not steer the terminal."""
    for line in lines:
        text = "".join(letter if letter.isprintable() else " " for letter in line.replace("−", "-"))
        print(text, file=stream)


def aligned(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> str:
    """``right`` lists the columns of numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    forms = [f"{'>' if place in right else '<'}{width}" for place, width in enumerate(widths)]
    return "\n".join("  ".join(map(format, row, forms)).rstrip() for row in rows)
