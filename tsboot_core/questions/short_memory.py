"""The scheme of a question that has its own simulator, and so cannot use every setting of one."""

from __future__ import annotations

from typing import Any

from tsboot_core.errors import InputError
from tsboot_core.inference.default import Automatic, scheme_or_default
from tsboot_core.schemes import Scheme


def short_memory_scheme(scheme: Any, question: str) -> Scheme:
    """The scheme, or the default. A setting that would go unused is refused."""
    scheme = scheme_or_default(scheme)
    if isinstance(scheme, Automatic) and scheme.memory == "long":
        raise InputError(
            f'{question} makes no allowance for long memory, so it cannot use memory="long". Leave that out. '
            "Intervals for a statistic, a slope or a change do take it."
        )
    if getattr(scheme, "n_blocks", None):
        raise InputError(f"{question} sets the number of blocks itself. Leave out n_blocks.")
    return scheme
