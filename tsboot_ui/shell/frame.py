"""What surrounds every page: its links, its heading, the current settings, and a guard against errors."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import groupby
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_core import InputError, Series
from tsboot_core.series.prepare import Step, event_steps
from tsboot_ui import dashboard_folder
from tsboot_ui.model import pins, sharing
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import actions, escaping, exports, sentences, wording
from tsboot_ui.questions import saved
from tsboot_ui.shell import compute, controls, pages, reloading, screen, state

ASSETS = Path(__file__).parent / "assets"
SIDEBAR_WIDTH = 232


PAGES = pages.by_title()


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
    analysis = state.current()
    reloading.keep(analysis)
    if PAGES[title].asks:
        state.suggest(False)
    _sidebar()
    with st.container(key="heading", gap="xsmall"):
        st.html(_style_and_script(analysis), unsafe_allow_javascript=True)
        screen.watch()
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.title(heading or title, anchor=False, width="content")
            with st.container(key="question"):
                if question := question or PAGES[title].question:
                    st.caption(question)
            if state.presenting():
                _presenter_tools()
        if status:
            _status(analysis, scope, settings=not PAGES[title].asks or title == "Bootstrap")
        notices = st.container(key="notices")
    _show_notices(notices)
    with guard():
        yield analysis
    _show_notices(notices)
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


def _sidebar() -> None:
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
            with st.popover("Save and share", icon=":material/save:", width="stretch"):
                _save_and_share(state.current())
            icon = ":material/co_present:"
            st.button("Presentation view", icon=icon, width="stretch", on_click=state.present, args=(True,))
            reloading.show_what_is_kept(state.current())


def _save_and_share(analysis: Analysis) -> None:
    try:
        readable = len(analysis.series) > 0
    except Exception:  # the page explains it
        readable = False
    if reason := pins.too_large(analysis):
        st.warning(f"The saved file may be too large to upload again. {reason}")
    st.download_button(
        "Save this analysis",
        lambda: saved.save(analysis),
        exports.file_name(Path(analysis.source.name).stem, extension="tsboot.json"),
        "application/json",
        key="save",
        icon=":material/download:",
        type="primary",
        on_click="ignore",
        disabled=not readable,
    )
    st.caption(
        "One file with the data and every setting. It reopens to the same numbers."
        if readable
        else "The series cannot be read or prepared as it is set now. Mend that on the Data page first."
    )
    controls.upload("Open a saved analysis", type="json", help=None)
    if isinstance(analysis.source, File):
        st.caption("Your own data never go into a link. To share this analysis, send the saved file.")
    else:
        st.caption("This link opens the same page with the same settings:")
        st.code(sharing.link(st.context.url or "", analysis), language=None, wrap_lines=True, width=420)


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


def _status(analysis: Analysis, scope: str, settings: bool) -> None:
    parts = [analysis.source.name]
    try:
        series = analysis.series
        if len((reading := analysis.read()).sheets) > 1:
            parts[0] += f", sheet {reading.used.sheet}"
        if isinstance(analysis.source, File) and not scope:
            parts[0] += f": {series.name}{wording.for_group(analysis)}"
        parts.append(scope or sentences.extent(series))
        if analysis.steps:
            parts.append(sentences.count(len(analysis.steps), "preparing step"))
        if settings:
            parts.append(analysis.statistic.describe())
            parts.append("automatic method" if analysis.scheme is None else sentences.method(analysis.scheme))
        parts.append(f"{sentences.percent(analysis.settings.confidence_level)} level")
    except Exception:  # the page itself meets the same failure, and explains it
        pass
    badges(parts)


def badges(parts: Iterable[str]) -> None:
    """What the page is about, under its heading."""
    with st.container(key="status"):
        st.markdown(" ".join(f":gray-badge[{escaping.markdown(part)}]" for part in parts))


def _show_notices(place: DeltaGenerator) -> None:
    for kind, text in state.take_notices():
        getattr(place, kind)(escaping.markdown(text))


@cache
def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def _style_and_script(analysis: Analysis) -> str:
    style = _asset("page.css") + (_asset("presentation.css") if state.presenting() else "")
    script = f'{exports.picture_script()}{_asset("page.js")} tsbootRemember("{reloading.cookie(analysis)}");'
    return f'<span class="page-script"></span><style>{style}</style><script>{script}</script>'
