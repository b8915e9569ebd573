"""What surrounds every page: its links, its heading, the current settings, and a guard against errors."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_core import InputError, Series
from tsboot_ui.cli.serve import dashboard_folder
from tsboot_ui.model import saving, sharing
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import escaping, exports, sentences
from tsboot_ui.shell import compute, controls, reloading, state

ASSETS = Path(__file__).parent / "assets"
SIDEBAR_WIDTH = 232


@dataclass(frozen=True)
class Page:
    group: str
    title: str
    icon: str
    question: str

    @property
    def script(self) -> str:
        return "app.py" if self.title == "Start" else f"pages/{self.title.replace(' ', '_')}.py"


PAGES = {
    page.title: page
    for page in (
        Page("", "Start", "home", ""),
        Page("Analyse", "Data", "table_chart", "What is in the file, and is it ready to analyse?"),
        Page("Analyse", "Dependence", "ssid_chart", "How long do values stay related?"),
        Page("Analyse", "Block length", "straighten", "How many values should stay together in a block?"),
        Page("Analyse", "Bootstrap", "bar_chart", "How sure can I be of this number?"),
        Page("Analyse", "Bands", "area_chart", "How sure can I be of the whole pattern of dependence?"),
        Page("Ask more", "Trend", "trending_up", "Is the series really changing, or only wandering?"),
        Page("Ask more", "Compare groups", "compare_arrows", "Do the groups really differ?"),
        Page("Learn", "Lessons", "school", "Why blocks, and how long should they be?"),
        Page("Learn", "Coverage lab", "science", "Would this method work on data like mine?"),
        Page("Learn", "The papers", "menu_book", "Do the published results come out the same here?"),
        Page("Present", "Report", "description", "What do I hand to people who do no statistics?"),
    )
}


@contextmanager
def page(title: str, *, heading: str | None = None, status: bool = True) -> Iterator[Analysis]:
    """Wrap a page's whole script. ``status=False`` suits a page that does not use the shared data."""
    st.set_page_config(
        f"{title} · tsboot", str(ASSETS / "icon.svg"), layout="wide", initial_sidebar_state=SIDEBAR_WIDTH
    )
    state.begin_run()
    analysis = state.current()
    reloading.keep(analysis)
    _sidebar()
    with st.container(key="heading", gap="xsmall"):
        st.html(_style_and_script(analysis), unsafe_allow_javascript=True)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.title(heading or title, anchor=False, width="content")
            with st.container(key="question"):
                if PAGES[title].question:
                    st.caption(PAGES[title].question)
            if state.presenting():
                _presenter_tools()
        if status:
            _status(analysis)
        notices = st.container(key="notices")
    _show_notices(notices)
    with guard():
        yield analysis
    _show_notices(notices)
    query = sharing.to_query(state.current(), presenting=state.presenting())
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)


@contextmanager
def guard() -> Iterator[None]:
    """Show a failure as a message in this place, and carry on with the rest of the page."""
    try:
        yield
    except compute.Stopped as stopped:
        with st.container(horizontal=True, vertical_alignment="center", key=state.unique("live-stopped")):
            st.info(f"Stopped: {escaping.markdown(stopped.label.lower())}.", icon=":material/stop_circle:")
            st.button("Start again", key=state.unique("resume"), on_click=compute.resume, args=(stopped.job,))
    except Exception as error:
        _show_error(str(error) if isinstance(error, InputError) else state.apology(error))


def _show_error(text: str) -> None:
    st.error(escaping.markdown(text), icon=":material/error:")
    if state.can_undo():
        st.button(
            "Undo my last change", key=state.unique("undo"), icon=":material/undo:", on_click=state.undo
        )


def columns() -> tuple[DeltaGenerator, DeltaGenerator]:
    """Room for the main chart, and a panel for its controls. Fill the panel first."""
    main, side = st.columns([2.6, 1], gap="medium")
    return main, side.container(border=True, key=state.unique("controls-beside"))


def finding(text: str) -> None:
    """The page's answer, in large type. This and the next three take plain text."""
    with st.container(key=state.unique("finding")):
        st.markdown(escaping.markdown(text))


def say(text: str) -> None:
    st.markdown(escaping.markdown(text))


def note(text: str) -> None:
    st.caption(escaping.markdown(text))


def warnings(texts: Iterable[str]) -> None:
    for text in texts:
        st.warning(escaping.markdown(text), icon=":material/warning:")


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
            for group, pages in groupby(PAGES.values(), lambda page: page.group):
                if group:
                    st.caption(group)
                for target in pages:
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
    st.download_button(
        "Save this analysis",
        lambda: saving.dumps(analysis),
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


def _status(analysis: Analysis) -> None:
    parts = [analysis.source.name]
    try:
        series = analysis.series
        if isinstance(analysis.source, File):
            parts[0] += f": {series.name}"
        parts.append(sentences.extent(series))
        if analysis.steps:
            parts.append(sentences.count(len(analysis.steps), "preparing step"))
        parts.append(analysis.statistic.describe())
        parts.append("automatic method" if analysis.scheme is None else sentences.method(analysis.scheme))
        parts.append(f"{sentences.percent(analysis.settings.confidence_level)} level")
    except Exception:  # the page itself meets the same failure, and explains it
        pass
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
    script = f'{_asset("page.js")} tsbootRemember("{reloading.cookie(analysis)}");'
    return f'<span class="page-script"></span><style>{style}</style><script>{script}</script>'
