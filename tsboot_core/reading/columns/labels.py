"""Labels that mean the same and were typed differently."""

from __future__ import annotations

import re

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.text.phrases import counted, quoted
from tsboot_core.text.words import plain
from tsboot_core.types import Array

_MOST_LABELS = 500


def usual_spellings(labels: list[str], counts: Array) -> Array:
    """For each label, the position of the commonest one that it is another spelling of, or its own."""
    usual = np.arange(len(labels))
    if len(labels) > _MOST_LABELS:
        return usual
    kept: dict[str, int] = {}
    for place in np.argsort(-counts, kind="stable").tolist():
        key = re.sub(r"(?<=[^\W\d])[\s_.-]+(?=\w)|\.$", "", plain(labels[place]))
        # Short codes such as Aa and AA may differ in earnest, unless one is rare.
        if key in kept and (len(key) > 2 or 10 * counts[place] <= counts[kept[key]]):
            usual[place] = kept[key]
            continue
        if counts[place] <= 2 and len(key) > 3:
            near = [
                kept[other]
                for other in kept
                if 10 * counts[place] <= counts[kept[other]] and _is_slip(key, other)
            ]
            usual[place] = near[0] if len(near) == 1 else place
        kept.setdefault(key, int(usual[place]))
    return usual


def _is_slip(typed: str, meant: str) -> bool:
    """One letter added, lost, changed, or swapped with the next. The last may number things, as in Site B."""
    start = next((i for i, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    start = min(len(typed), len(meant)) if start is None else start
    a, b = typed[start:], meant[start:]
    if not (a[:1] + b[:1]).isalpha() or len(a) == len(b) == 1:
        return False
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def spelling_notes(labels: list[str], counts: Array, usual: Array) -> list[str]:
    changed = np.flatnonzero(usual != np.arange(len(labels)))
    pairs = ", ".join(f"{quoted(labels[place])} as {quoted(labels[usual[place]])}" for place in changed[:4])
    cells = counted(counts[changed].sum(), "cell")
    text = f"Took {pairs} ({cells}). If they differ, keep the spellings apart."
    return [Caution(text, "respelled", figures={"labels": len(changed)})] if len(changed) else []
