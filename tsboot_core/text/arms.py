"""Which of two labels means on, and which off."""

from __future__ import annotations

import re

from tsboot_core.text.words import words_of

_OFF = words_of(
    "off no n false f control ctrl ctl baseline base old original current default placebo sham none without "
    "not non untreated holdout before disabled inactive standard normal usual aus nein"
)
_ON = words_of(
    "on yes y true t treatment treated treat test variant new with active enabled after exposed experiment "
    "intervention promo promotion an ein ja oui"
)


def leaning(label: str) -> int:
    """1 for a label that means on, −1 for one that means off, and else 0. "no promo" is off."""
    words = set(re.findall(r"[^\W\d_]+", label.casefold()))
    return -1 if words & _OFF else 1 if words & _ON else 0


def off_and_on(first: str, second: str) -> tuple[str, str]:
    """By their meaning; failing that, the higher number or the later in the alphabet is on."""

    def order(label: str) -> tuple[int, float, str]:
        number = re.search(r"(?:^-)?\d+\.?\d*", label)
        return leaning(label), float(number[0]) if number else 0.0, label.casefold()

    off, on = sorted((first, second), key=order)
    return off, on
