"""Blocks lifted from a series and laid end to end.

The figure is the finished picture. A trace's ``meta`` tells lessons/motion.js when and how it arrives.
"""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core.teaching import Rebuilt
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, sentences
from tsboot_ui.presentation.panels import Panel, Panels
from tsboot_ui.presentation.theme import ACCENT, CONTRAST, INK, MUTED, PRIMARY, TRUTH

_DROP = 2.7  # from the data down to the resample, in heights of the series
_LANES, _MOST_NUMBERED = 2, 6
_COLOURS = (PRIMARY, ACCENT)


def blocks_and_joins(
    rebuilt: Rebuilt,
    count: int,
    *,
    shown: int | None,
    truth: float | None,
    half_width: float,
    lag_title: str,
    take: str,
) -> go.Figure:
    """The resample ``shown``, or the last of ``count``. The animation plays again when ``take`` changes."""
    panels = Panels(490, meta={"take": take}, dragmode=False, margin={"t": 4})
    n = len(rebuilt.values)
    stage = panels.add(
        up=(0.45, 1),
        x={"visible": False, "range": [-1, n], "fixedrange": True},
        y={"visible": False, "range": [-_DROP - 0.1, 1.55], "fixedrange": True},
    )
    pace = 1 if count == 1 else 0.25
    landed = _lay_blocks(stage, rebuilt, count - 1 if shown is None else shown, pace)
    _means(panels, rebuilt, count, half_width, truth, landed if shown is None else None, shown)
    _memory(panels, rebuilt, lag_title)
    return panels.figure()


def _lay_blocks(stage: Panel, rebuilt: Rebuilt, number: int, pace: float) -> float:
    """Returns the seconds until the last block has landed."""
    heights = (rebuilt.values - rebuilt.values.min()) / np.ptp(rebuilt.values)
    blocks, length = rebuilt.blocks(number), rebuilt.block_length
    stage.label("<b>The data</b>", 0, 1.05, "above right", fixed="x")
    stage.curve(np.arange(len(heights)), heights, "Data", INK, 2, hoverinfo="skip")
    mean = sentences.number(rebuilt.means[number])
    stage.label(
        f"<b>Resample {number + 1:,}</b>, with a mean of {mean}", 0, 1.34 - _DROP, "above right", fixed="x"
    )
    stage.label("┊ a join", 1, 1.34 - _DROP, "above left", fixed="x", colour=CONTRAST)

    # The first blocks go slowly enough to follow, and the rest ever faster.
    waits = pace * np.maximum(1.3 * 0.68 ** np.arange(len(blocks)), 1.5 / len(blocks))
    starts, flights = np.cumsum(waits) - waits, np.maximum(1.1 * waits, 0.5)
    lanes = _lanes(blocks) if length >= 4 else []
    for i, block in enumerate(blocks if length > 1 else []):
        colour, place = _COLOURS[i % 2], i * length + np.arange(len(block))
        flight = {
            "at": starts[i],
            "for": flights[i],
            "from": [(block[0] - place[0]) / (len(heights) - 1), _DROP],
        }
        edges, floor = np.array([place[0] - 0.4, place[-1] + 0.4]), np.full(2, -_DROP - 0.08)
        stage.draw(marks.area(edges, floor, floor + 1.42, f"Tile {i + 1}", colour, 0.2, meta=flight))
        _piece(stage, f"Block {i + 1}", place, heights[block] - _DROP, colour, flight)
        if i < len(lanes):
            _number(stage, i, block, place, lanes[i], flight)
    if length == 1:
        drawn = heights[np.concatenate(blocks)] - _DROP
        _piece(stage, "Resample", np.arange(len(blocks)), drawn, PRIMARY, {"at": 0.2})
    landed = float((starts + flights).max()) if length > 1 else 0.6

    ends = np.arange(length, len(heights), length)[:, None] + [-1, 0]
    y, width = heights[np.concatenate(blocks)][ends] - _DROP, 3 if length >= 4 else 1.5
    stage.draw(marks.bundle(ends, y, "Joins", CONTRAST, width, "3px,2px", meta={"at": landed}))
    return landed


def _piece(stage: Panel, name: str, x: Array, y: Array, colour: str, meta: dict[str, Any]) -> None:
    single = name == "Resample" or len(x) == 1
    style = {"mode": "markers", "marker": {"color": colour, "size": 6}} if single else {}
    stage.curve(x, y, name, colour, 3, hoverinfo="skip", meta=meta, **style)


def _number(stage: Panel, i: int, block: Array, place: Array, lane: int, flight: dict[str, Any]) -> None:
    """The same number on a block and on a bar under the place it came from."""
    level, colour, appear = -0.25 - 0.36 * lane, _COLOURS[i % 2], {"at": flight["at"]}
    text = {"mode": "text", "text": [f"<b>{i + 1}</b>"], "textfont": {"color": INK}, "hoverinfo": "skip"}
    edges, floor = np.array([block[0] - 0.4, block[-1] + 0.4]), np.full(2, level - 0.16)
    stage.draw(marks.area(edges, floor, floor + 0.32, f"Source {i + 1}", colour, 0.35, meta=appear))
    stage.curve([block.mean()], [level], f"Source {i + 1}", meta=appear, **text)
    stage.curve([place.mean()], [1.17 - _DROP], f"Number {i + 1}", meta=flight, **text)


def _lanes(blocks: list[Array]) -> list[int]:
    """A lane for each of the first blocks, until one would overlap another."""
    taken: list[set[int]] = [set() for _ in range(_LANES)]
    lanes = []
    for block in blocks[:_MOST_NUMBERED]:
        lane = next((i for i, used in enumerate(taken) if used.isdisjoint(block.tolist())), None)
        if lane is None:
            break
        taken[lane].update(block.tolist())
        lanes.append(lane)
    return lanes


def _means(
    panels: Panels,
    rebuilt: Rebuilt,
    count: int,
    half_width: float,
    truth: float | None,
    landed: float | None,
    shown: int | None,
) -> None:
    """The means arrive after ``landed`` seconds, or stand still if that is None."""
    means, centre = rebuilt.means[:count], float(rebuilt.values.mean())
    half_width = max(half_width, 1.02 * float(np.abs(rebuilt.means - centre).max()))
    edges = np.linspace(centre - half_width, centre + half_width, 42)
    middles, bins = (edges[1:] + edges[:-1]) / 2, np.digitize(means, edges) - 1
    heights, width = np.bincount(bins, minlength=len(middles)), edges[1] - edges[0]
    panel = panels.add(
        "The mean of the resample" if count == 1 else f"The means of {count:,} resamples",
        across=(0, 0.5),
        up=(0, 0.34),
        x={"title": "Mean", "range": [edges[0], edges[-1]]},
        y={"visible": False, "range": [0, max(7, 1.08 * heights.max())]},
    )
    picked = None if shown is None else bins[shown]
    if count > 10:
        colours = [CONTRAST if bar == picked else PRIMARY for bar in range(len(middles))]
        motion = {} if landed is None else {"at": landed, "for": 1.2, "grow": True}
        bars = marks.bars(middles, heights, "Means", colours, width=0.9 * width, meta=motion)
        panel.draw(bars | marks.CLICKABLE_BARS)
    else:
        stack = [np.count_nonzero(bins[:i] == place) + 0.6 for i, place in enumerate(bins)]
        motion = {} if landed is None else {"at": landed, "for": 0.15 * count, "rain": True}
        panel.points(middles[bins], stack, "Means", size=13, meta=motion, **marks.CLICKABLE_BARS)
    if truth is None or count <= 10:
        panel.rule(x=centre, colour=INK, dash="dot")
        panel.label("┊ the data's mean", 1, 1, "below left", fixed="xy")
        return
    bell = count * width * marks.normal_density(edges, centre, truth)
    panel.curve(edges, bell, "The true spread", line=TRUTH.line(3), hoverinfo="skip")
    panel.label("┅ the true<br>spread", 1, 1, "below left", fixed="xy")


def _memory(panels: Panels, rebuilt: Rebuilt, lag_title: str) -> None:
    lags, lowest = np.arange(len(rebuilt.acf)), min(0, rebuilt.acf.min())
    panel = panels.add(
        "The memory that is kept",
        across=(0.62, 1),
        up=(0, 0.34),
        x={"title": lag_title, "range": [-0.3, lags[-1] + 0.3]},
        y={"title": "Correlation", "range": [lowest - 0.15, 1.1], "showgrid": False, "dtick": 0.5},
    )
    panel.rule(y=0, colour=MUTED, width=1)
    panel.draw(marks.area(lags, rebuilt.resampled_acf, rebuilt.acf, "Lost", CONTRAST, 0.25))
    panel.curve(lags, rebuilt.acf, "Data", INK, 2)
    panel.curve(
        lags, rebuilt.resampled_acf, "Resamples, on average", mode="lines+markers", marker={"size": 7}
    )
    entries = ((INK, "— data"), (PRIMARY, "● resamples"), (CONTRAST, "▨ lost"))
    key = "<br>".join(f'<span style="color:{colour}">{text}</span>' for colour, text in entries)
    panel.label(key, 1, 1, "below left", fixed="xy", yshift=22)
