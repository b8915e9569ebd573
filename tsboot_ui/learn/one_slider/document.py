"""The picture's numbers and words, and the page that holds them with no server."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from tsboot_core.teaching import Sweep, UnitAR1, sweep
from tsboot_core.types import Array
from tsboot_ui.presentation import sentences, theme

TITLE = "What does the block length do?"
PHI, N = 0.7, 240
_NEARLY_BEST = 0.015  # in coverage


@cache
def asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


@cache
def numbers() -> dict[str, Any]:
    """All that picture.js draws, as JSON."""
    swept = sweep(UnitAR1(PHI), N, rng=0)
    return {
        "colours": {"primary": theme.PRIMARY, "contrast": theme.CONTRAST, "accent": theme.ACCENT},
        "values": _short(swept.values),
        "errors": _short(swept.errors),
        "edges": _short(swept.edges),
        "truth": swept.true_standard_error,
        "note": (
            f"Simulated series of {N} values, each correlated {PHI} with the last. An interval is the mean "
            "± 1.96 standard errors from circular blocks."
        ),
        "lengths": [
            {
                "length": at.length,
                "finding": _finding(swept, position),
                "counts": at.counts.tolist(),
                "starts": [starts.tolist() for starts in at.starts],
                "margins": _short(at.margins),
                "hits": swept.hits(at).astype(int).tolist(),
                "coverage": sentences.percent(at.coverage, 0),
            }
            for position, at in enumerate(swept.lengths)
        ],
    }


def _short(values: Array) -> list[float]:
    return np.round(values, 3).tolist()


def _finding(swept: Sweep, position: int) -> str:
    at, best = swept.lengths[position], max(swept.lengths, key=lambda at: at.coverage)
    if at.coverage > best.coverage - _NEARLY_BEST:
        verdict = "About the best that plain blocks can do."
    elif at.length < best.length:
        verdict = "Too short: the joins cut the memory."
    else:
        verdict = f"Too long: {N // at.length} blocks are too few."
    share = sentences.percent(at.standard_error / swept.true_standard_error, 0)
    return (
        f"Blocks of {at.length} find {share} of the true spread, and {swept.hits(at).sum()} of 100 intervals "
        f"hold the truth, where 95 were promised. {verdict}"
    )


def offline_page() -> str:
    from jinja2 import Environment

    parts = {name: asset(f"picture.{name}") for name in ("html", "css", "js")}
    template = Environment(autoescape=True).from_string(asset("offline.html"))
    return template.render(title=TITLE, data=numbers(), **parts)
