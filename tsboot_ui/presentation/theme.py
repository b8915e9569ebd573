"""One look for every chart.

The colours show on white and on dark, so a figure need not know the viewer's theme. Start from
``new_figure`` (or ``make_subplots``) and leave fonts, margins, grids and the legend's place to ``styled``.
"""

import json
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go
import plotly.io as pio

from tsboot_ui.presentation import escaping

# Streamlit swaps these two codes for the viewer's text and background colours; ``standalone`` does likewise.
INK = "#000037"
PAPER = "#000038"
ON_WHITE = {INK: "#1c2430", PAPER: "#ffffff"}

PRIMARY = "#2b7bd6"  # the data, and the answer
CONTRAST = "#d55e00"  # what ignores dependence, a miss, a threshold
ACCENT = "#009e73"  # a fit or a model
MUTED = "#808a97"  # reference lines and context
GRID = "rgba(128,138,151,0.2)"
# For things that are not schemes, after Okabe and Ito. Pair them with DASHES or SYMBOLS.
PALETTE = (PRIMARY, CONTRAST, ACCENT, "#cc6fa7", "#b8860b", "#8a6fe0", "#1597a8", MUTED)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
SYMBOLS = ("circle", "x", "square", "diamond", "triangle-up", "triangle-down", "cross", "star")

HEIGHT = 380
_X_AXIS = {"showgrid": False, "showline": True}  # it often holds years, which take no comma
_Y_AXIS = {"showgrid": True, "showline": False, "separatethousands": True}


@dataclass(frozen=True)
class Style:
    """A colour that never comes alone."""

    colour: str
    dash: str
    symbol: str

    def line(self, width: float = 2.5) -> dict[str, Any]:
        return {"color": self.colour, "dash": self.dash, "width": width}

    def marker(self, size: float = 9) -> dict[str, Any]:
        return {"color": self.colour, "symbol": self.symbol, "size": size}


TRUTH = Style(INK, "dot", "star")

_SCHEME_STYLES = {
    "auto": Style(PRIMARY, "solid", "circle"),
    "jackknife": Style(PRIMARY, "solid", "circle-open"),
    "iid": Style(CONTRAST, "dot", "x"),
    "moving": Style(ACCENT, "dash", "square"),
    "circular": Style("#8a6fe0", "dashdot", "hexagon"),
    "nonoverlapping": Style("#b8860b", "dot", "triangle-up"),
    "stationary": Style("#cc6fa7", "longdash", "diamond"),
    "tapered": Style("#1597a8", "longdashdot", "triangle-down"),
    "correlatedweights": Style("#7f9422", "dash", "hourglass"),
    "dependentwild": Style("#d1609b", "dashdot", "triangle-left"),
    "matchedblocks": Style("#6a7fdb", "longdash", "triangle-right"),
    "subsampling": Style(MUTED, "dashdot", "square-open"),
    "arsieve": Style("#d6456b", "solid", "star"),
    "postblackened": Style("#a5714e", "longdash", "cross"),
    "armaresidual": Style("#b35bc9", "dot", "pentagon"),
    "nonlinearar": Style("#4f9a4a", "longdashdot", "bowtie"),
    "markovlocal": Style("#2f9488", "dot", "star-triangle-up"),
    "varsieve": Style("#c9574a", "dashdot", "star-open"),
    "frequencydomain": Style("#978a3b", "longdashdot", "star-diamond"),
    "gaussianprocess": Style("#5f86b3", "dash", "diamond-open"),
    "vlmcsieve": Style("#c4761a", "solid", "hexagram"),
}


def scheme_style(scheme: object) -> Style:
    """The style of a scheme or variance curve, given as an object, a class or a key. None is automatic."""
    if type(scheme).__name__ == "Circular" and getattr(scheme, "block_length", None) == 1:
        scheme = "iid"  # blocks of one value are no blocks
    kind = scheme if isinstance(scheme, type) else type(scheme)
    name = "auto" if scheme is None else scheme if isinstance(scheme, str) else kind.__name__
    return _SCHEME_STYLES.get(name.lower().replace("_", "").removeprefix("block"), _SCHEME_STYLES["auto"])


def nth_style(position: int) -> Style:
    """The style of one of several things that are not schemes: groups, selectors, blocks."""
    return Style(*(options[position % len(options)] for options in (PALETTE, DASHES, SYMBOLS)))


def translucent(colour: str, opacity: float = 0.2) -> str:
    """A fill for bands, from any colour here but INK and PAPER."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def new_figure(x_title: str = "", y_title: str = "", *, height: int = HEIGHT) -> go.Figure:
    """An empty figure. The titles are plain text, and are escaped here."""
    return go.Figure(
        layout={
            "template": {},
            "height": height,
            "xaxis": {"title": {"text": escaping.plotly(x_title)}},
            "yaxis": {"title": {"text": escaping.plotly(y_title)}},
        }
    )


def styled(figure: go.Figure, *, large: bool = False) -> go.Figure:
    """A copy with the house style wherever the figure has not chosen. ``large`` suits a projector."""
    size = 19 if large else 14
    font = {"size": size, "color": INK}
    axis = {
        "automargin": True,
        "zeroline": False,
        "gridcolor": GRID,
        "linecolor": MUTED,
        "zerolinecolor": MUTED,
        "tickfont": {"size": size - 1, "color": INK},
        "title": {"font": font, "standoff": 10},
        "exponentformat": "power",
        "minexponent": 7,
    }
    spec = figure.to_dict()
    layout = spec["layout"]
    layout["template"] = {"layout": {}}
    axes = {"xaxis", "yaxis", *(name for name in layout if name.startswith(("xaxis", "yaxis")))}
    _fill(
        layout,
        {
            "height": HEIGHT,
            "font": font,
            "colorway": list(PALETTE),
            "paper_bgcolor": PAPER,
            "plot_bgcolor": PAPER,
            "margin": {"l": 8, "r": 16, "t": 48 if "title" in layout else 28, "b": 8, "pad": 4},
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "font": font},
            "hoverlabel": {"font": font, "bgcolor": PAPER, "namelength": -1},
            **{name: {**axis, **(_Y_AXIS if name[0] == "y" else _X_AXIS)} for name in axes},
        },
    )
    if large:
        layout["height"] = round(layout["height"] * 1.3)
        for annotation in layout.get("annotations", ()):
            if "size" in annotation.get("font", {}):
                annotation["font"]["size"] *= 1.3
    return go.Figure(spec, _validate=False)


def standalone(figure: go.Figure) -> go.Figure:
    """The styled figure in dark ink on white, for a page outside the dashboard."""
    text = (
        pio.to_json(styled(figure), validate=False)
        .replace(INK, ON_WHITE[INK])
        .replace(PAPER, ON_WHITE[PAPER])
    )
    spec = json.loads(text)
    spec["layout"]["font"].setdefault("family", "system-ui, sans-serif")
    return go.Figure(spec, _validate=False)


def _fill(target: dict[str, Any], defaults: dict[str, Any]) -> None:
    for name, default in defaults.items():
        if not isinstance(default, dict):
            target.setdefault(name, default)
        elif isinstance(target.setdefault(name, {}), dict):
            _fill(target[name], default)
