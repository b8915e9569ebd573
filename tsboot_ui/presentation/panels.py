"""Several panels in one figure, built from plain dictionaries: quick enough to follow a slider."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_ui.presentation import marks
from tsboot_ui.presentation.theme import INK, MUTED

Span = tuple[float, float]


class Panels:
    def __init__(self, height: int, **layout: Any) -> None:
        self.traces: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {
            "template": {},
            "height": height,
            "showlegend": False,
            "annotations": [],
            "shapes": [],
            **layout,
        }

    def add(
        self,
        title: str = "",
        *,
        across: Span = (0, 1),
        up: Span = (0, 1),
        x: dict[str, Any] | None = None,
        y: dict[str, Any] | None = None,
    ) -> "Panel":
        """A panel over these shares of the figure. ``x`` and ``y`` are axis settings, with titles as text."""
        count = sum(name.startswith("xaxis") for name in self.layout)
        panel = Panel(self, str(count + 1) if count else "")
        for axis, other, domain, given in (("x", panel.y, across, x), ("y", panel.x, up, y)):
            settings = {"domain": list(domain), "anchor": other, **(given or {})}
            if "title" in settings:
                settings["title"] = {"text": settings["title"]}
            self.layout[f"{axis}axis{panel.suffix}"] = settings
        if title:
            panel.label(f"<b>{title}</b>", 0, 1, "above right", fixed="xy", yshift=2)
        return panel

    def figure(self) -> go.Figure:
        return go.Figure({"data": self.traces, "layout": self.layout}, _validate=False)


class Panel:
    def __init__(self, panels: Panels, suffix: str) -> None:
        self._panels, self.suffix = panels, suffix
        self.x, self.y = f"x{suffix}", f"y{suffix}"

    def draw(self, trace: marks.Part) -> None:
        place = {"x": np.asarray(trace["x"]), "y": np.asarray(trace["y"]), "xaxis": self.x, "yaxis": self.y}
        self._panels.traces.append(trace | place)

    def curve(self, *args: Any, **more: Any) -> None:
        self.draw(marks.curve(*args, **more))

    def points(self, *args: Any, **more: Any) -> None:
        self.draw(marks.points(*args, **more))

    def label(
        self,
        text: str,
        x: float,
        y: float,
        side: str = "",
        *,
        colour: str = INK,
        fixed: str = "",
        **more: Any,
    ) -> None:
        """Markup that stands "above", "below", "left" or "right" of a point.

        Along the axes named in ``fixed``, the point is given as a share of the panel.
        """
        self._panels.layout["annotations"].append(
            {
                "text": text,
                "x": float(x),
                "y": float(y),
                "xref": self.x + (" domain" if "x" in fixed else ""),
                "yref": self.y + (" domain" if "y" in fixed else ""),
                "xanchor": "left" if "right" in side else "right" if "left" in side else "center",
                "yanchor": "bottom" if "above" in side else "top" if "below" in side else "middle",
                "align": "right" if "left" in side else "left",
                "showarrow": False,
                "font": {"color": colour},
                **more,
            }
        )

    def rule(
        self, *, x: float | None = None, y: float | None = None, colour: str = MUTED, **line: Any
    ) -> None:
        """A line across the panel."""
        span = {"x": (x, x), "y": (0, 1)} if y is None else {"x": (0, 1), "y": (y, y)}
        self._shape("line", span, "y" if y is None else "x", line={"color": colour, "width": 1.5, **line})

    def shade(self, fill: str, *, x: Span | None = None, y: Span | None = None) -> None:
        span, fixed = {"x": x or (0, 1), "y": y or (0, 1)}, "y" if y is None else "x"
        self._shape("rect", span, fixed, fillcolor=fill, line={"width": 0}, layer="below")

    def _shape(self, kind: str, span: dict[str, Any], fixed: str, **style: Any) -> None:
        ends = {f"{axis}{i}": float(end) for axis, pair in span.items() for i, end in enumerate(pair)}
        axes = {f"{axis}ref": f"{axis}{self.suffix}" + (" domain" if axis == fixed else "") for axis in "xy"}
        self._panels.layout["shapes"].append({"type": kind, **ends, **axes, **style})


def log_axis(title: str, low: float, high: float) -> dict[str, Any]:
    """Labels on such an axis are placed by the base-10 logarithm, and lines by the value itself."""
    ticks = [step * 10**power for power in range(6) for step in (1, 2, 5)]
    ends = [float(np.log10(low)), float(np.log10(high))]
    return {"title": title, "type": "log", "range": ends, "tickvals": ticks}
