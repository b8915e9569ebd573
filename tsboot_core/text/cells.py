"""A column of text."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tsboot_core.types import Array

Cells = Any  # a pyarrow array of trimmed strings, without nulls


def strings(cells: Iterable[str]) -> Cells:
    return pa.array(list(cells), pa.string())


def is_filled(cells: Cells) -> Array:
    return np.asarray(pc.binary_length(cells)) > 0


def matches(cells: Cells, pattern: str) -> Array:
    return np.asarray(pc.match_substring_regex(cells, pattern, ignore_case=True))


def distinct(cells: Cells) -> tuple[list[str], Array]:
    """The different texts in order of appearance, and which of them each cell holds."""
    encoded = cells.dictionary_encode()
    return encoded.dictionary.to_pylist(), np.asarray(encoded.indices)
