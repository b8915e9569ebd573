"""A Plotly figure as lines, dots and labels: all that a spreadsheet's scatter chart can draw."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from tsboot_core.types import Array
from tsboot_ui.presentation import theme
from tsboot_ui.presentation.escaping import from_plotly
from tsboot_ui.report.slides.scales import AxisScale, scale

Spec = Mapping[str, Any]

_STROKES = 240  # across a chart, to shade a band
_COATS = 2  # of strokes over each point, so that the shading stays whole when the chart is enlarged


class Colour(NamedTuple):
    red: int
    green: int
    blue: int
    opacity: float = 1.0


WHITE = Colour(255, 255, 255)


@dataclass(frozen=True, eq=False)
class Mark:
    """One series of a chart; NaN breaks its line. Sizes are in points, and 0 draws no line, or no dots."""

    name: str
    x: Array
    y: Array
    colour: Colour
    line: float = 0
    dash: str = "solid"
    dot: float = 0
    symbol: str = "circle"
    share: float = 0  # of the plot's width, for a line that serves as shading or as a bar
    in_legend: bool = False


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str
    side: str  # of the point: left, right, top, bottom or center
    on_end: bool = False


@dataclass(eq=False)
class Subplot:
    """``place`` is its left, right, bottom and top, as shares of the figure."""

    x: AxisScale
    y: AxisScale
    place: tuple[float, ...]
    marks: list[Mark] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def panels(figure: go.Figure) -> list[Subplot]:
    layout, traces = figure.layout.to_plotly_json(), [trace.to_plotly_json() for trace in figure.data]
    traces = [
        trace for trace in traces if trace.get("visible", True) is True and "x" in trace and "y" in trace
    ]
    by_axes: dict[tuple[str, str], list[Spec]] = {}
    for trace in traces:
        by_axes.setdefault((trace.get("xaxis", "x"), trace.get("yaxis", "y")), []).append(trace)
    return [_panel(layout, names, drawn) for names, drawn in by_axes.items()]


def colour(text: object, opacity: float = 1.0) -> Colour:
    text = theme.ON_WHITE.get(str(text), str(text))
    if text.startswith("rgb"):
        red, green, blue, alpha = [*map(float, re.findall(r"[\d.]+", text)), 1.0][:4]
        return Colour(int(red), int(green), int(blue), alpha * opacity)
    red, green, blue = bytes.fromhex((text if re.fullmatch("#[0-9a-fA-F]{6}", text) else theme.MUTED)[1:])
    return Colour(red, green, blue, opacity)


def _panel(layout: Spec, names: tuple[str, str], traces: list[Spec]) -> Subplot:
    axes = [layout.get(name[0] + "axis" + name[1:], {}) for name in names]
    shapes, notes = (
        [one for one in layout.get(kind, ()) if _on(one, names)] for kind in ("shapes", "annotations")
    )
    x, y = (
        scale(axis, list(_extent(letter, traces, shapes)), upright=letter == "y")
        for letter, axis in zip("xy", axes, strict=True)
    )
    panel = Subplot(x, y, tuple(end for axis in axes for end in axis.get("domain", (0, 1))))
    _shade(panel, traces, shapes)
    if axes[0].get("zeroline") and x.low < 0 < x.high:
        panel.marks.append(Mark("Zero", np.zeros(2), np.array([y.low, y.high]), colour(theme.MUTED), 1))
    if axes[1].get("zeroline") and y.low < 0 < y.high:
        panel.marks.append(Mark("Zero", np.array([x.low, x.high]), np.zeros(2), colour(theme.MUTED), 1))
    for number, trace in enumerate(traces):
        panel.marks += _marks(panel, trace, number)
        panel.labels += _texts(panel, trace)
    for shape in shapes:
        if shape.get("type") == "line":
            panel.marks.append(
                _line(Mark("Reference", *_corners(panel, shape), WHITE), shape.get("line", {}))
            )
    panel.labels += [_annotation(panel, note) for note in notes if note.get("text")]
    if layout.get("showlegend") is False or len(traces) < 2:
        panel.marks = [replace(mark, in_legend=False) for mark in panel.marks]
    return panel


def _on(part: Spec, names: tuple[str, str]) -> bool:
    """Whether a shape or an annotation belongs to these axes. One tied to neither goes with the first."""
    refs = [part.get(f"{letter}ref", letter).split()[0] for letter in "xy"]
    if refs == ["paper", "paper"]:
        return names == ("x", "y")
    return all(ref in (name, "paper") for ref, name in zip(refs, names, strict=True))


def _is_share(part: Spec, letter: str) -> bool:
    return part.get(f"{letter}ref", letter).endswith(("paper", "domain"))


def _extent(letter: str, traces: list[Spec], shapes: list[Spec]) -> Iterator[Any]:
    for trace in traces:
        yield trace[letter]
        yield from _error_bars(trace, letter)
        if trace.get("type") == "bar" and letter == ("x" if trace.get("orientation") == "h" else "y"):
            yield [0.0]
    for shape in shapes:
        if not _is_share(shape, letter):
            yield [shape[f"{letter}0"], shape[f"{letter}1"]]


def _error_bars(trace: Spec, letter: str) -> tuple[Array, ...]:
    bars = trace.get(f"error_{letter}", {})
    if bars.get("array") is None:
        return ()
    middle, above = np.asarray(trace[letter], float), np.asarray(bars["array"], float)
    return middle - np.asarray(bars.get("arrayminus", above), float), middle + above


def _placed(along: AxisScale, part: Spec, letter: str, values: list[Any]) -> Array:
    return along.at(np.array(values, float)) if _is_share(part, letter) else along.numbers(values)


def _corners(panel: Subplot, shape: Spec) -> tuple[Array, Array]:
    x, y = (
        _placed(along, shape, letter, [shape[f"{letter}0"], shape[f"{letter}1"]])
        for letter, along in (("x", panel.x), ("y", panel.y))
    )
    return x, y


def _segments(starts: Any, ends: Any) -> Array:
    starts, ends = np.broadcast_arrays(starts, ends)
    return np.column_stack([starts, ends, np.full(len(starts), np.nan)]).ravel()


def _named(trace: Spec, x: Array, y: Array) -> Mark:
    name = from_plotly(trace.get("name") or "")
    return Mark(name or "Values", x, y, WHITE, in_legend=bool(name) and trace.get("showlegend") is not False)


def _shade(panel: Subplot, traces: list[Spec], shapes: list[Spec]) -> None:
    """A scatter chart fills nothing, so a band is its outline over a row of upright strokes.

    They are see-through, since PowerPoint draws the first series at the back and LibreOffice at the front.
    """
    bands = []
    for shape in shapes:
        if shape.get("type") == "rect":
            x, y = _corners(panel, shape)
            bands.append((Mark("Shading", x[[0, 1, 1, 0]], y[[0, 0, 1, 1]], WHITE), shape))
    for before, trace in zip([traces[0], *traces], traces, strict=False):
        x, y = panel.x.numbers(trace["x"]), panel.y.numbers(trace["y"])
        if trace.get("fill") == "tonexty":
            x, y = np.r_[x, panel.x.numbers(before["x"])[::-1]], np.r_[y, panel.y.numbers(before["y"])[::-1]]
        elif trace.get("fill") == "tozeroy":
            x, y = np.r_[x, x[-1], x[0]], np.r_[y, 0, 0]
        if trace.get("fill", "none") != "none":
            bands.append((_named(trace, x, y), trace))
    for band, style in bands:
        known = np.isfinite(band.x) & ~np.isnan(band.y)
        if not known.any():
            continue
        x, y = band.x[known], np.clip(band.y[known], panel.y.low, panel.y.high)
        x, y = np.r_[x, x[0]], np.r_[y, y[0]]
        across = panel.x.at((np.arange(_STROKES) + 0.5) / _STROKES)
        low, high = _crossings(x, y, across)
        tint = colour(style.get("fillcolor", theme.translucent(theme.MUTED)), style.get("opacity", 1.0))
        coat, inside = tint._replace(opacity=1 - (1 - tint.opacity) ** (1 / _COATS)), np.isfinite(low)
        strokes = _segments(across[inside], across[inside]), _segments(low[inside], high[inside])
        panel.marks += [
            replace(band, x=strokes[0], y=strokes[1], colour=coat, share=_COATS / _STROKES),
            Mark(f"{band.name}: outline", x, y, tint, 0.75),
        ]


def _crossings(x: Array, y: Array, across: Array) -> tuple[Array, Array]:
    """The lowest and highest point of a closed outline at each of ``across``; infinite where it has none."""
    with np.errstate(all="ignore"):
        along = (across[:, None] - x[:-1]) / np.diff(x)
        heights = y[:-1] + along * np.diff(y)
    crossed = (along >= 0) & (along <= 1)
    return np.where(crossed, heights, np.inf).min(axis=1), np.where(crossed, heights, -np.inf).max(axis=1)


def _line(mark: Mark, line: Spec, default: str = theme.INK, opacity: float = 1.0) -> Mark:
    shade = colour(line.get("color", default), opacity=opacity)
    return replace(mark, colour=shade, line=0.85 * line.get("width", 2), dash=line.get("dash", "solid"))


def _marks(panel: Subplot, trace: Spec, number: int) -> Iterator[Mark]:
    x, y = panel.x.numbers(trace["x"]), panel.y.numbers(trace["y"])
    mark, line, marker = _named(trace, x, y), trace.get("line", {}), trace.get("marker", {})
    default, opacity = line.get("color", theme.nth_style(number).colour), trace.get("opacity", 1.0)
    mode = trace.get("mode", "lines")
    if trace.get("fill", "none") != "none":
        mark = replace(mark, in_legend=False)
    if trace.get("type") != "bar" and "lines" in mode and line.get("width", 2):
        stepped = replace(mark, x=np.repeat(x, 2)[1:], y=np.repeat(y, 2)[:-1])
        yield _line(stepped if line.get("shape") == "hv" else mark, line, default, opacity)
        mark = replace(mark, in_legend=False)
    shades, symbols = (
        np.broadcast_to(np.asarray(marker.get(name, otherwise), object), x.shape)
        for name, otherwise in (("color", default), ("symbol", "circle"))
    )
    for shade, symbol in dict.fromkeys(zip(shades, symbols, strict=True)):
        these = (shades == shade) & (symbols == symbol)
        group = replace(
            mark, x=x[these], y=y[these], colour=colour(shade, opacity=marker.get("opacity", opacity))
        )
        for letter in "xy":
            if ends := _error_bars(trace, letter):
                bars = {"x": _segments(group.x, group.x), "y": _segments(group.y, group.y)}
                bars[letter] = _segments(ends[0][these], ends[1][these])
                yield Mark(f"{mark.name}: interval", bars["x"], bars["y"], group.colour, 2)
        if trace.get("type") == "bar":
            yield _bars(panel, group, x, lying=trace.get("orientation") == "h")
        elif "markers" in mode and not str(symbol).startswith("line-"):
            yield replace(group, dot=0.8 * float(np.mean(marker.get("size", 6))), symbol=str(symbol))
        mark = replace(mark, in_legend=False)


def _bars(panel: Subplot, bars: Mark, places: Array, *, lying: bool) -> Mark:
    if lying:
        return replace(bars, x=_segments(0.0, bars.x), y=_segments(bars.y, bars.y), line=12)
    span = panel.x.high - panel.x.low
    apart = np.diff(np.unique(places)).min(initial=span / 4)
    return replace(bars, x=_segments(bars.x, bars.x), y=_segments(0.0, bars.y), share=0.85 * apart / span)


def _texts(panel: Subplot, trace: Spec) -> list[Label]:
    if "text" not in trace.get("mode", "") or trace.get("text") is None:
        return []
    x, y = panel.x.numbers(trace["x"]), panel.y.numbers(trace["y"])
    words, places = (
        np.broadcast_to(np.asarray(values, object), x.shape)
        for values in (trace["text"], trace.get("textposition", "middle center"))
    )
    return [
        Label(a, b, from_plotly(text).strip(), place.replace("middle ", "").split()[0])
        for a, b, text, place in zip(x, y, words, places, strict=True)
        if str(text).strip()
    ]


def _annotation(panel: Subplot, note: Spec) -> Label:
    x, y = (
        _placed(along, note, letter, [note.get(letter, 0.5)])[0]
        for letter, along in (("x", panel.x), ("y", panel.y))
    )
    beside = {"left": "right", "right": "left"}.get(note.get("xanchor", ""))
    shift = note.get("yshift", 0)
    over = {"bottom": "top", "top": "bottom"}.get(note.get("yanchor", ""))
    over = over or ("top" if shift > 0 else "bottom" if shift < 0 else None)
    above_the_plot = over == "top" and _is_share(note, "y")
    side = (over if above_the_plot else beside or over) or "center"
    return Label(x, y, from_plotly(note["text"]), side)
