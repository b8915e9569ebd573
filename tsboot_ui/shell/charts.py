"""The one way to show a chart: in the house style, with its sentence and its downloads."""

import html
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from tsboot_core import Series
from tsboot_ui.presentation import escaping, exports, narrow, sentences, theme, thinning
from tsboot_ui.shell import screen, state

_IMAGE_BUTTONS = (
    '<div class="image-downloads" data-name="{name}">'
    '<button type="button" value="png" aria-label="Download the chart as PNG">PNG</button>'
    '<button type="button" value="svg" aria-label="Download the chart as SVG">SVG</button>'
    "</div>"
)

_SHORT_TABLE = 12
_TEST_COLUMNS = ["Test", "p-value"]  # the presentation view leaves them out

Numbers: TypeAlias = pd.DataFrame | Callable[[], pd.DataFrame]


@dataclass(frozen=True)
class Picking:
    """Times of a ``series`` chosen on its chart. ``store`` gets the first and last row, alike for a click.

    The ``invitation`` joins the chart's sentence. Whatever it sets must have a control too, for the keyboard.
    """

    series: Series
    invitation: str
    store: Callable[[int, int], None]

    def rows(self, ends: list[Any]) -> list[int]:
        """The nearest to each place on the chart's axis, in order."""
        times = thinning.times_between(self.series, np.arange(len(self.series)))
        places = np.array(ends, "datetime64[ms]" if times.dtype.kind == "M" else float)
        return sorted(int(np.abs(times - place).argmin()) for place in places)


def chart(
    figure: go.Figure,
    sentence: str = "",
    *,
    name: str,
    table: Numbers | None = None,
    on_click: Callable[[dict[str, Any]], None] | None = None,
    picking: Picking | None = None,
    keep_height: bool = False,
) -> None:
    """Draw a figure over a sentence of plain text.

    ``name`` names the downloads. The CSV holds ``table``, or else the points drawn. ``on_click`` gets the
    clicked marker (``x``, ``y``, ``curve_number``, ``point_index``) before the page is drawn again.
    ``keep_height`` is for a long list of rows, which would overlap if squeezed onto the screen.
    """
    stem = exports.file_name(name, extension="csv").removesuffix(".csv")
    key = state.unique(f"chart-{stem}")

    # A new key clears the selection once it has been used. page.js makes a click there a selection too.
    plot = f"plot-picking-{st.session_state.get('picks', 0)}-{key}" if picking else f"plot-{key}"

    def selected() -> None:
        selection = st.session_state[plot].selection
        if picking and selection.box:
            st.session_state.picks = st.session_state.get("picks", 0) + 1
            state.attempt(lambda: picking.store(*picking.rows(selection.box[0]["x"])))
        elif on_click and selection.points:
            state.attempt(on_click, selection.points[0])

    styled, tools = theme.styled(figure, large=state.presenting()), ["zoom2d", "pan2d", "resetScale2d"]
    if picking:
        styled.update_layout(dragmode="select", selectdirection="h", hovermode="x", hoverdistance=-1)
        tools.insert(0, "select2d")
    first = state.unique("chart") == "chart" and not keep_height
    if screen.is_narrow():
        styled = narrow.for_phone(styled)
    # page.js gives a page's first chart the height that is left on the screen, starting from its own.
    place = st.container(key=f"fitted-{styled.layout.height}") if first else st.container()
    with place, st.container(key=key, gap="xsmall"):
        st.plotly_chart(
            styled,
            height="stretch" if first else "content",
            key=plot,
            on_select=selected if on_click or picking else "ignore",
            selection_mode=("points", "box") if picking else "points",
            alt=sentence or name,
            config={
                "displaylogo": False,
                "modeBarButtons": [tools],
            },
        )
        with st.container(horizontal=True, horizontal_alignment="right", key=f"under-{key}"):
            if sentence:
                invitation = f" {picking.invitation}" if picking and not state.presenting() else ""
                st.markdown(escaping.markdown(sentence + invitation), width="stretch")
            with st.container(
                horizontal=True, key=f"downloads-{key}", gap="xsmall", width="content", wrap=False
            ):
                st.html(_IMAGE_BUTTONS.format(name=html.escape(stem)), width="content")
                numbers = (lambda: exports.figure_table(figure)) if table is None else table
                download_table("CSV", numbers, name=name, type="tertiary")


def table(cells: pd.DataFrame, *, name: str) -> None:
    """A table with its download. A long one scrolls, and can be sorted."""
    shown = cells.drop(columns=_TEST_COLUMNS, errors="ignore") if state.presenting() else cells
    if len(cells) > _SHORT_TABLE:
        numbers = list(
            shown.select_dtypes(float)
        )  # the grid sorts by their values, but would round them to 0
        styled = shown.reset_index(drop=True).style.format(sentences.cell, subset=numbers)
        st.dataframe(styled if numbers else shown, hide_index=True, placeholder="")
    else:
        shown = shown.map(sentences.cell).map(escaping.markdown).rename(columns=escaping.markdown)
        st.table(shown, hide_index=True, border="horizontal")
    download_table(f"Download the {escaping.markdown(name)}", cells, name=name, icon=":material/download:")


def download_table(label: str, table: Numbers, *, name: str, **button: Any) -> None:
    """A button for a table as CSV. Pass a function, and the table is made only when someone asks for it."""
    file_name = exports.file_name(name, extension="csv")
    st.download_button(
        label,
        lambda: exports.csv_bytes(table if isinstance(table, pd.DataFrame) else table()),
        file_name,
        "text/csv",
        key=state.unique(f"download-{file_name}"),
        on_click="ignore",
        **button,
    )
