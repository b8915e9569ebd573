"""A styled figure, rearranged for a phone: panels that stood side by side go one under another."""

import re
import textwrap
from itertools import combinations
from typing import Any

import plotly.graph_objects as go

Layout = dict[str, Any]

_FONT = 12
_LINE = 50  # characters across a phone
_TALLEST, _SHORTEST = 240, 70
_GAP, _BARE_GAP = 85, 35  # under a panel with an axis, and under one without


def for_phone(figure: go.Figure) -> go.Figure:
    spec = figure.to_dict()
    layout = spec["layout"]
    panels = _panels(layout)
    if any(_side_by_side(layout, *pair) for pair in combinations(panels, 2)):
        _stack(layout, panels)
    axes = [axis for name, axis in layout.items() if re.fullmatch(r"[xy]axis\d*", name)]
    titles = [axis["title"] for axis in axes]
    for font in (
        *(axis["tickfont"] for axis in axes),
        *(part["font"] for part in (*titles, layout["legend"], layout)),
    ):
        font["size"] = _FONT
    for part in (*titles, *layout.get("annotations", ())):
        if "text" in part:
            part["text"] = _wrapped(part["text"])
    return go.Figure(spec, _validate=False)


def _wrapped(text: str) -> str:
    """Only plain or bold text: a break must not fall inside other markup."""
    if "<" in re.sub("</?b>", "", text):
        return text
    return "<br>".join(textwrap.wrap(text, _LINE, break_long_words=False, break_on_hyphens=False))


def _panels(layout: Layout) -> list[str]:
    """The numbers of the pairs of axes, from the top left; none if some axis is shared."""
    xs, ys = ({name[5:] for name in layout if re.fullmatch(rf"{axis}axis\d*", name)} for axis in "xy")
    if xs != ys or any("overlaying" in layout[f"yaxis{number}"] for number in ys):
        return []
    return sorted(xs, key=lambda number: (-_domain(layout, "y", number)[1], _domain(layout, "x", number)[0]))


def _domain(layout: Layout, axis: str, number: str) -> list[float]:
    return layout[f"{axis}axis{number}"].get("domain", [0, 1])


def _side_by_side(layout: Layout, first: str, second: str) -> bool:
    return abs(_domain(layout, "y", first)[1] - _domain(layout, "y", second)[1]) < 0.01


def _stack(layout: Layout, panels: list[str]) -> None:
    _tie_headings(layout, panels)
    heights, gaps = [], []
    for number in panels:
        bottom, top = _domain(layout, "y", number)
        heights.append(min(max((top - bottom) * (layout["height"] - _GAP), _SHORTEST), _TALLEST))
        gaps.append(_GAP if layout[f"xaxis{number}"].get("visible", True) else _BARE_GAP)
    total = sum(heights) + sum(gaps[:-1])
    top = total
    for number, height, gap in zip(panels, heights, gaps, strict=True):
        x, y = layout[f"xaxis{number}"], layout[f"yaxis{number}"]
        if _domain(layout, "x", number)[0] > 0 and not y.get("showline"):
            y["showticklabels"] = True  # it read its neighbour's
        x["domain"], y["domain"] = [0, 1], [max(0, (top - height) / total), top / total]
        top -= height + gap
    layout["height"] = round(total + _GAP)


def _tie_headings(layout: Layout, panels: list[str]) -> None:
    """``make_subplots`` places its headings on the paper, where they would be left behind."""
    for note in layout.get("annotations", ()):
        if note.get("xref") == note.get("yref") == "paper":
            for number in panels:
                (left, right), top = _domain(layout, "x", number), _domain(layout, "y", number)[1]
                if left <= note["x"] <= right and abs(note["y"] - top) < 0.01:
                    across = (note["x"] - left) / (right - left)
                    note.update(xref=f"x{number} domain", yref=f"y{number} domain", x=across, y=1)
                    break
