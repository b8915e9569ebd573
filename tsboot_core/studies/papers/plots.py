"""The numbers behind each figure, and what they mean. Drawing them is left to the caller."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tsboot_core.types import Array

# A style is one of these, the key of a scheme, or a position among several things of one kind.
OURS, PAPER, TRUTH = "ours", "paper", "truth"
Style = str | int


@dataclass(frozen=True, eq=False)
class Line:
    """Points, joined unless told otherwise, with a band from ``low`` to ``high`` or with error bars."""

    name: str
    x: Array
    y: Array
    style: Style = OURS
    low: Array | None = None
    high: Array | None = None
    error: Array | None = None
    joined: bool = True
    in_legend: bool = True


@dataclass(frozen=True, eq=False)
class Plot:
    title: str
    sentence: str
    x_title: str
    y_title: str


@dataclass(frozen=True, eq=False)
class Curves(Plot):
    lines: tuple[Line, ...]


@dataclass(frozen=True, eq=False)
class PlotSet(Plot):
    """Several sets of curves side by side, by their headings."""

    panels: Mapping[str, tuple[Line, ...]]
    same_scale: bool = True


@dataclass(frozen=True, eq=False)
class Histogram(Plot):
    """Histograms that share ``edges`` can be compared by eye.

    For a bootstrap's, ``resample(i)`` gives the resample behind ``values[i]``.
    """

    values: Array
    edges: Array
    style: Style = OURS
    resample: Callable[[int], Curves] | None = None


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    values: Array
    style: Style = OURS


@dataclass(frozen=True, eq=False)
class Boxes(Plot):
    groups: tuple[Group, ...]
    target: float
