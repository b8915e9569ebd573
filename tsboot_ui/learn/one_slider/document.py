"""The picture's numbers and words, and the page that holds them with no server."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from tsboot_core import Circular, Mean, Median, Moving, Series, Stationary, Variance, processes
from tsboot_core.teaching import AtLength, Sweep, UnitAR1, sweep
from tsboot_core.types import Array
from tsboot_ui.learn.lessons.lesson import in_numbers, stand_in
from tsboot_ui.model import catalog
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences, theme

TITLE = "What does the block length do?"
N, MOST_VALUES = 240, 1000
# Each has its label, its process, and what the note says of its values.
SIMULATED: dict[str, tuple[str, processes.Process, str]] = {
    "none": ("No memory", UnitAR1(0.0), "all independent"),
    "weak": ("Weak memory", UnitAR1(0.3), "each correlated 0.3 with the last"),
    "medium": ("Medium memory", UnitAR1(0.7), "each correlated 0.7 with the last"),
    "strong": ("Strong memory", UnitAR1(0.9), "each correlated 0.9 with the last"),
    "cycle": ("A cycle", processes.DampedAR2(tau=10, period=12), "with a cycle of about 12"),
    "drift": ("Slow drift", processes.FractionalNoise(0.85), "which drift on every time scale"),
}
STATISTICS = {"mean": Mean(), "median": Median(), "variance": Variance()}
SCHEMES = {"moving": Moving, "circular": Circular, "stationary": Stationary}
_DATA = "/* data */"


@cache
def asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def simulated(key: str, statistic: str, scheme: str) -> dict[str, Any]:
    _, process, values = SIMULATED[key]
    swept = cached(sweep, process, N, STATISTICS[statistic], SCHEMES[scheme], rng=0)
    return _numbers(swept, statistic, scheme, f"Simulated series of {N} values, {values}.")


def own(series: Series, statistic: str, scheme: str) -> dict[str, Any]:
    """The model is of just the values that are shown, so that it is their truth."""
    whole, recoded = cached(in_numbers, series)
    shown = Series(whole.values[:MOST_VALUES], None if whole.time is None else whole.time[:MOST_VALUES])
    process, note = stand_in(shown)
    swept = cached(sweep, process, shown.values, STATISTICS[statistic], SCHEMES[scheme], rng=0)
    part = f"the first {len(shown):,} of {len(whole):,}" if len(shown) < len(whole) else f"{len(shown):,}"
    name = f"Your data: {series.name}, {part} values"
    return _numbers(swept, statistic, scheme, f"{recoded} {note}".strip(), name)


def _numbers(swept: Sweep, statistic: str, scheme: str, note: str, own_name: str = "") -> dict[str, Any]:
    """All that picture.js draws, as JSON. The unit of errors and variances is the true spread."""
    unit, (lengths, variances) = swept.true_standard_error, swept.curve
    rules = sorted(swept.rules.items(), key=lambda rule: rule[1])
    tick = _round_number(swept.edges[-1] / 1.3)
    return {
        "colours": {"primary": theme.PRIMARY, "contrast": theme.CONTRAST, "accent": theme.ACCENT},
        "statistic": statistic,
        "words": {
            "name": own_name or "The data",
            "many": "100 of the model's series" if own_name else "100 such series",
            "note": f"{note} An interval is the {statistic} ± 1.96 standard errors from {scheme} blocks.",
            "private": "This file contains the data that it shows." if own_name else "",
        },
        "values": _short((swept.values - swept.values.min()) / np.ptp(swept.values)),
        "errors": _short(swept.errors / unit),
        "edges": _short(swept.edges / unit),
        "ticks": [[side * tick / unit, sentences.number(side * tick)] for side in (-1, 0, 1)],
        "curve": {"lengths": lengths.tolist(), "variances": _short(variances / unit**2)},
        "rules": [[catalog.SELECTORS[key].label, length] for key, length in rules],
        "lengths": [
            {
                "length": at.length,
                "finding": _finding(swept, at, scheme, bool(own_name)),
                "counts": at.counts.tolist(),
                "examples": {
                    bar: {"error": sentences.number(error, 2, scale=unit), "starts": starts.tolist()}
                    | ({"sizes": sizes.tolist()} if scheme == "stationary" and at.length > 1 else {})
                    for bar, (error, starts, sizes) in at.examples.items()
                },
                "margins": _short(at.margins / unit),
                "hits": swept.hits(at).astype(int).tolist(),
                "coverage": sentences.percent(at.coverage, 0),
            }
            for at in swept.lengths
        ],
    }


def _short(values: Array) -> list[float]:
    return np.round(values, 3).tolist()


def _round_number(most: float) -> float:
    power = 10 ** np.floor(np.log10(most))
    return float(power * (most // power))


def _finding(swept: Sweep, at: AtLength, scheme: str, is_model: bool) -> str:
    verdict = {
        "none works": f"No length works here: at best {swept.best.coverage:.0%} do in the long run.",
        "too wide": "Too wide: the joins cut swings that would cancel.",
        "best": "About the best that plain blocks can do.",
        "too short": "Too short: the joins cut the memory.",
        "too long": f"Too long: {round(len(swept.values) / at.length)} blocks are too few.",
        "worse": f"Blocks of {swept.best.length} do better.",
    }[swept.verdict(at)]
    about = "about " if scheme == "stationary" and at.length > 1 else ""
    share = sentences.percent(at.spread / swept.true_standard_error, 0)
    spread = "a fitted model's" if is_model else "the true"
    return (
        f"Blocks of {about}{at.length} find {share} of {spread} spread, and {swept.hits(at).sum()} of 100 "
        f"intervals hold {'its' if is_model else 'the'} truth, where 95 were promised. {verdict}"
    )


@cache
def offline_page() -> list[str]:
    """What stands before and after the numbers. The browser joins them, with the slider's place."""
    from jinja2 import Environment

    parts = {name: asset(f"picture.{name}") for name in ("html", "css", "js")}
    template = Environment(autoescape=True).from_string(asset("offline.html"))
    return template.render(title=TITLE, **parts).split(_DATA)
