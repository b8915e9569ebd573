"""What surrounds every page: its links, its heading, the current settings, and a guard against errors."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from itertools import groupby
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_core import InputError, Series
from tsboot_core.series.prepare import Step, event_steps
from tsboot_ui import dashboard_folder, questions
from tsboot_ui.model import sharing
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import actions, escaping, exports, wording
from tsboot_ui.shell import compute, pages, reloading, screen, state, status_line, tools

ASSETS = Path(__file__).parent / "assets"
SIDEBAR_WIDTH = 232


PAGES = pages.by_title()
_TITLE_ROW: ContextVar[DeltaGenerator] = ContextVar("title_row")


@contextmanager
def page(
    title: str, *, heading: str | None = None, question: str = "", status: bool = True, scope: str = ""
) -> Iterator[Analysis]:
    """Wrap a page's whole script.

    ``status=False`` suits a page that does not use the shared data, and ``scope`` one about several series.
    """
    st.set_page_config(
        f"{title} · tsboot", str(ASSETS / "icon.svg"), layout="wide", initial_sidebar_state=SIDEBAR_WIDTH
    )
    state.begin_run()
    wording.SHOWS_TESTS.set(not state.presenting())
    analysis = _arrive(title)
    asked = state.forms_seen().get(title) if PAGES[title].asks else None
    _follow_in_the_address()
    link_place = _sidebar(asked)
    with st.container(key="heading", gap="xsmall"):
        st.html(_style_and_script(), unsafe_allow_javascript=True)
        screen.watch()
        reloading.watch()
        _TITLE_ROW.set(st.container(horizontal=True, vertical_alignment="bottom"))
        with _TITLE_ROW.get():
            st.title(heading or title, anchor=False, width="content")
            with st.container(key="question"):
                if question := question or PAGES[title].question:
                    st.caption(question)
            if state.presenting():
                _presenter_tools()
        if status:
            status_line.show(analysis, scope, asked, settings=not PAGES[title].asks or title == "Bootstrap")
        notices = st.container(key="notices")
    if lost := reloading.tab().lost:
        notices.warning(escaping.markdown(lost), icon=":material/history:")
    _show_notices(notices)
    with guard():
        yield analysis
    _show_notices(notices)
    with link_place:
        tools.link(asked)
    _follow_in_the_address()


def _arrive(title: str) -> Analysis:
    """What has to be settled before anything is drawn."""
    analysis = state.current()
    reloading.obey_forgetting()
    if state.looking_inside() and title != "Data":
        state.undo()
        st.rerun()
    if state.has_just_opened() and PAGES[title].asks:
        with suppress(InputError):  # the page would otherwise put its own question in place of the saved one
            if (own := questions.last_asked(analysis).title_for(analysis)) != title:
                st.switch_page(pages.script(own))
    reloading.keep(state.changes())
    if PAGES[title].asks:
        state.suggest(False)
    return analysis


def _follow_in_the_address() -> None:
    query = sharing.to_query(state.current(), presenting=state.presenting())
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)


@contextmanager
def guard(*, quiet: bool = False) -> Iterator[None]:
    """Show a failure as a message in this place, and carry on. ``quiet`` leaves bad input unmentioned."""
    try:
        yield
    except compute.Stopped as stopped:
        with st.container(horizontal=True, vertical_alignment="center", key=state.unique("live-stopped")):
            st.info(f"Stopped: {escaping.markdown(stopped.label.lower())}.", icon=":material/stop_circle:")
            st.button("Start again", key=state.unique("resume"), on_click=compute.resume, args=(stopped.job,))
    except Exception as error:
        if not isinstance(error, InputError):
            _show_error(state.apology(error))
        elif not quiet:
            counting = event_steps(state.current().read().series) if error.kind == "events" else ()
            _show_error(str(error), next(iter(counting), error.remedy))


def _show_error(text: str, remedy: Step | None = None) -> None:
    st.error(escaping.markdown(text), icon=":material/error:")
    with st.container(horizontal=True, gap="xsmall"):
        if remedy and remedy not in state.current().steps:
            key, arguments = state.unique("cure-error"), (state.add_step, remedy)
            st.button(actions.cure(remedy), key=key, on_click=state.attempt, args=arguments)
        if state.can_undo():
            st.button(
                "Undo my last change", key=state.unique("undo"), icon=":material/undo:", on_click=state.undo
            )


def columns() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Room for the main chart, and a panel for its controls. Fill the panel first."""
    main, side = st.columns([2.6, 1], gap="medium")
    return main, side.container(border=True, key=state.unique("controls-beside"))


def say(text: str) -> None:
    st.markdown(escaping.markdown(text))


def note(text: str) -> None:
    st.caption(escaping.markdown(text))


def reading_notes(series: Series) -> None:
    """What the reader decided, wherever a file can be uploaded without a visit to the Data page."""
    if series.notes:
        with st.container(border=True, gap="xsmall", key=state.unique("controls-notes")):
            note(" ".join(series.notes))
            link("Data", "Check how the file was read")


def link(title: str, label: str | None = None, *, stretch: bool = False) -> None:
    """A link to another page, which keeps the analysis."""
    target = PAGES[title]
    if (dashboard_folder() / target.script).is_file():
        icon = f":material/{target.icon}:"
        st.page_link(
            target.script, label=label or title, icon=icon, width="stretch" if stretch else "content"
        )


def next_page(title: str, label: str = "", carry: Callable[[], object] = lambda: None) -> None:
    """The one "Next" of the papers' path, beside the page's title. ``carry`` prepares what it will show."""
    if not state.presenting() and _TITLE_ROW.get().button(
        f"Next: {label or title}",
        key="next-page",
        icon=":material/arrow_forward:",
        icon_position="right",
        type="primary" if label else "secondary",
    ):
        state.attempt(carry)
        st.switch_page(PAGES[title].script)


def next_dependence() -> None:
    """Where that path begins: the autocorrelations, with their envelope whether or not they oscillate."""

    def carry() -> None:
        state.amend(state.current().with_options("dependence", tab=None, envelope=True))

    next_page("Dependence", carry=carry)


def _sidebar(asked: str | None) -> DeltaGenerator:
    st.logo(_asset("logo.svg"), icon_image=_asset("icon.svg"), size="large")
    with st.sidebar:
        with st.container(key="links", gap=None):
            for place, (group, members) in enumerate(groupby(PAGES.values(), lambda page: page.group)):
                if group:
                    st.caption(group)
                elif place:
                    st.space("xsmall")
                for target in members:
                    link(target.title, stretch=True)
        with st.container(key="tools", gap="xsmall"):
            return tools.show(asked)


def _presenter_tools() -> None:
    with st.container(key="live-presenter", horizontal=True, width="content", gap="small"):
        with st.popover("Pages", type="tertiary"), st.container(key="live-pages", gap=None):
            for title in PAGES:
                link(title)
        st.button(
            "Leave presentation",
            type="tertiary",
            icon=":material/close:",
            on_click=state.present,
            args=(False,),
        )


def _show_notices(place: DeltaGenerator) -> None:
    for kind, text in state.take_notices():
        getattr(place, kind)(escaping.markdown(text))


@cache
def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def _style_and_script() -> str:
    style = _asset("page.css") + (_asset("presentation.css") if state.presenting() else "")
    script = f"{exports.picture_script()}{_asset('page.js')}"
    return f'<span class="page-script"></span><style>{style}</style><script>{script}</script>'
