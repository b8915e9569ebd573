"""Moving, circular and stationary blocks on one series."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core.teaching import SchemeHabits, length_chances
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, sentences
from tsboot_ui.presentation.panels import Panel, Panels
from tsboot_ui.presentation.theme import CONTRAST, INK, MUTED, PAPER, scheme_style, translucent

Habits = dict[str, SchemeHabits]

_HEIGHT = 420
_NEGLECTED = translucent(CONTRAST, 0.13)


def how_often_drawn(habits: Habits) -> go.Figure:
    panels, top = Panels(_HEIGHT), max(1.7, 1.1 * float(habits["moving"].drawn.max()))
    for i, (name, habit) in enumerate(habits.items()):
        places, colour = np.arange(1, len(habit.drawn) + 1), scheme_style(name).colour
        panel = panels.add(
            name.capitalize(),
            across=(0.345 * i, 0.345 * i + 0.31),
            x={"title": "Place in the series", "range": [0, len(places) + 1]},
            y={"range": [0, top], "dtick": 0.5, "showgrid": False, "showticklabels": i == 0}
            | ({"title": "Times drawn, on average"} if i == 0 else {}),
        )
        bars = {
            "fill": "tozeroy",
            "fillcolor": translucent(colour, 0.45),
            "line": {"color": colour, "shape": "hvh"},
        }
        panel.curve(places, habit.drawn, name.capitalize(), hovertemplate="Value %{x}: %{y:.2f}", **bars)
        panel.rule(y=1, colour=INK, dash="dot", width=2)
    panel.label("A fair share", 1, 1, "above left", fixed="x", yshift=12)
    return panels.figure()


def centres(values: Array, habits: Habits, block_length: int, shown: tuple[int, int] | None) -> go.Figure:
    """``shown`` picks a scheme and one of its resamples, to be drawn in place of the data."""
    panels, n, mean = Panels(_HEIGHT, barmode="overlay", dragmode=False), len(values), float(values.mean())
    title, picked = "The data", None
    if shown:
        picked, habit = list(habits.items())[shown[0]]
        title = f"A {picked} resample, with a mean of {sentences.number(habit.means[shown[1]])}"
    top = panels.add(title, up=(0.72, 1), x={"visible": False}, y={"visible": False})
    top.rule(y=mean, dash="dot")
    if shown:
        _resample(top, values, habit.positions[shown[1]].astype(int), scheme_style(picked).colour)
    else:
        top.curve(np.arange(1, n + 1), values, "Data", INK, 2, hoverinfo="skip")
    if block_length > 1 and not shown:
        top.shade(_NEGLECTED, x=(0.5, block_length - 0.5))
        top.shade(_NEGLECTED, x=(n - block_length + 1.5, n + 0.5))
        top.label("Shaded: seldom drawn by moving blocks", 1, 1, "above left", fixed="xy", colour=CONTRAST)

    half_width = 3.2 * max(float(habit.means.std()) for habit in habits.values()) or 1.0
    edges, rows = np.linspace(mean - half_width, mean + half_width, 41), list(range(len(habits)))[::-1]
    names = {"tickvals": [row + 0.35 for row in rows], "ticktext": [name.capitalize() for name in habits]}
    below = panels.add(
        "Resamples",
        up=(0, 0.6),
        x={"title": "Mean", "range": [edges[0], edges[-1]]},
        y={"range": [-0.1, len(habits)], "showgrid": False, **names},
    )
    for row, (name, habit) in zip(rows, habits.items(), strict=True):
        style, counts = scheme_style(name), np.histogram(habit.means, edges)[0]
        here = np.digitize(habit.means[shown[1]], edges) - 1 if shown and name == picked else None
        colours = [translucent(style.colour, 1 if bar == here else 0.45) for bar in range(len(counts))]
        middles, heights = (edges[1:] + edges[:-1]) / 2, 0.85 * counts / max(1, counts.max())
        below.draw(marks.bars(middles, heights, name.capitalize(), colours, base=row, **marks.CLICKABLE_BARS))
        marker = style.marker(17) | {"line": {"color": INK, "width": 1.5}}
        below.points([habit.centre], [row + 0.35], f"{name.capitalize()}: centre", marker=marker)
    below.rule(x=mean, colour=INK, dash="dot", width=2)
    below.label("The data's mean", mean, 1, "above", fixed="y")
    moved = habits["moving"].centre
    if abs(moved - mean) > half_width / 100:
        side, shift = ("right", 14) if moved > mean else ("left", -14)
        below.label("<b>off centre</b>", moved, rows[0] + 0.35, side, xshift=shift)
    return panels.figure()


def _resample(panel: Panel, values: Array, positions: np.ndarray, colour: str) -> None:
    n, places = len(values), np.arange(1, len(positions) + 1)
    panel.curve(places, values[positions], "Resample", colour, hoverinfo="skip")
    ends = np.flatnonzero(np.diff(positions) % n != 1)[:, None] + np.arange(2)
    panel.draw(marks.bundle(places[ends], values[positions][ends], "Joins", CONTRAST, 3))


def error_curves(habits: Habits, block_length: int) -> go.Figure:
    lengths = habits["moving"].lengths
    panels = Panels(_HEIGHT, showlegend=True, legend={"x": 1, "xanchor": "right"})
    span = {"range": [0, lengths[-1] + 1]}
    top = panels.add(
        "The standard error of the mean",
        up=(0.36, 1),
        x={**span, "showticklabels": False},
        y={"rangemode": "tozero", "showgrid": False, "nticks": 5},
    )
    for name, habit in habits.items():
        style = scheme_style(name)
        line = style.line(4.5) | {"dash": "solid"} if name == "stationary" else style.line(2.5)
        top.curve(lengths, habit.errors, name.capitalize(), line=line, hovertemplate="%{x}: %{y:.3~r}")
    top.rule(x=block_length, colour=MUTED)

    chances = length_chances(block_length, lengths)
    below = panels.add(
        f"The lengths that the stationary bootstrap mixes, {block_length} on average",
        up=(0, 0.24),
        x={**span, "title": "Block length"},
        y={"visible": False, "range": [0, 1.1 * chances.max()]},
    )
    colour = scheme_style("stationary").colour
    below.draw(marks.bars(lengths, chances, "Chance of each length", colour, showlegend=False))
    below.rule(x=block_length, colour=INK, width=3)
    side, shift = ("below right", 4) if block_length < 0.6 * lengths[-1] else ("below left", -4)
    below.label("The others use only this one", block_length, 1, side, fixed="y", xshift=shift, bgcolor=PAPER)
    return panels.figure()
