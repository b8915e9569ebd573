"""Tie a Streamlit widget to a value that lives in the analysis, where it outlasts the page."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from tsboot_ui.model.analysis import same_kind
from tsboot_ui.shell import state

Widget = Callable[..., Any]


def bound(
    widget: Widget, label: str, value: Any, store: Callable[[Any], object], /, *, key: str, **more: Any
) -> Any:
    """Draw ``widget`` showing ``value``, which it returns. A change calls ``store`` before the next run.

    ``options`` may map the values to their labels.
    """
    if isinstance(labels := more.get("options"), Mapping):
        more = {"format_func": labels.get, **more, "options": list(labels)}
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    kind = widget.__name__
    if kind in ("selectbox", "radio"):
        more["index"] = list(more["options"]).index(value) if value in more["options"] else None
    elif kind in ("segmented_control", "pills", "multiselect"):
        more["default"] = value
        if kind != "multiselect" and value is not None and more.get("selection_mode", "single") == "single":
            more.setdefault("required", True)
    else:
        more.setdefault("value", value)

    def changed() -> None:
        if key in st.session_state:  # a browser can still send the value of a control that has gone
            state.attempt(store, st.session_state[key])

    widget(label, key=key, on_change=changed, **more)
    return value


def option(
    page: str, name: str, default: Any, widget: Widget, label: str, *, hidden: Sequence[str] = (), **more: Any
) -> Any:
    """A widget for one of a page's own choices, which is saved and shared with the analysis.

    A list may hold ``hidden`` values, which are sound but not on offer now.
    """
    value = state.current().options.get(page, {}).get(name)
    if hidden and isinstance(value, list):
        value = [item for item in value if item not in hidden]
    if value is not None and not _fits(value, default, widget.__name__, more):
        state.amend(state.current().with_options(page, **{name: None}))
        state.notify(f"“{label}” cannot be {str(value)[:40]} here, so it is back at its default.", "warning")
        value = None
    if value is None:
        value = default
    elif isinstance(default, float | tuple):
        value = type(default)(value)
    if default is None and widget.__name__ in ("number_input", "text_input"):
        more["value"] = None  # so that the box can be emptied again

    def store(new: Any) -> None:
        state.change_options(page, **{name: list(new) if isinstance(new, tuple) else new})

    return bound(widget, label, value, store, key=f"{page}.{name}", **more)


def _fits(value: Any, default: Any, kind: str, more: dict[str, Any]) -> bool:
    several = (
        kind == "multiselect" or more.get("selection_mode") == "multi" or isinstance(default, list | tuple)
    )
    if several != isinstance(value, list | tuple) or (
        isinstance(default, tuple) and len(value) != len(default)
    ):
        return False
    values = value if several else [value]
    if "options" in more:
        return bool(more.get("accept_new_options")) or all(item in list(more["options"]) for item in values)
    if kind in ("slider", "number_input"):
        low, high = more.get("min_value"), more.get("max_value")
        example = next((x for x in (low, more.get("step"), default) if isinstance(x, int | float)), 0.0)
        return all(
            same_kind(item, example)
            and abs(item) < (2**53 if isinstance(item, int) else math.inf)
            and (low is None or low <= item)
            and (high is None or item <= high)
            for item in values
        )
    return same_kind(value, "" if kind.startswith("text") else default)
