"""Whether the series looks stationary, with each remedy one click away."""

import streamlit as st

from tsboot_core import Caution, Series
from tsboot_core.dependence import Stationarity, check_stationarity
from tsboot_core.series.prepare import Log, RemoveSeason, Step
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import actions, escaping, sentences
from tsboot_ui.questions import ways_out
from tsboot_ui.shell import findings, frame, state

_AFTERWARDS = {
    "Window": "Keeps the values from the point at which the series has settled.",
    "Detrend": "What is left has a mean of zero; ask about its spread or its dependence.",
    "Difference": "The mean is then the average change from one value to the next.",
    "Returns": "The mean is then the average rate of growth.",
    "Log": "Makes a spread that grows with the level even.",
    "RemoveSeason": "The level stays, so the mean keeps its meaning.",
}


def show(series: Series) -> None:
    if series.is_categorical:
        frame.note(
            "The check for trends and seasons is for numbers. Judge from the chart whether the mix is steady."
        )
        frame.link("Bootstrap", "Go on to the interval")
        return
    check = cached(check_stationarity, series)
    if check.is_stationary and (check.too_short or check.warnings):
        st.info(escaping.markdown(check.verdict), icon=":material/info:")
    elif check.is_stationary:
        st.success(escaping.markdown(check.verdict), icon=":material/check_circle:")
    else:
        st.warning(
            escaping.markdown(f"{check.verdict} An interval that assumes a steady series may mislead."),
            icon=":material/warning:",
        )
    findings.warnings(check.warnings)
    with st.container(horizontal=True, vertical_alignment="center", key="remedies"):
        problems = [Caution(problem.finding, problem.kind) for problem in check.problems]
        asked_instead = [link for links in ways_out.buttons(problems, state.current()) for link in links]
        for link in asked_instead:
            findings.button(link, "problem", first=link is asked_instead[0])
        remedies = _remedies(check)
        for position, step in enumerate(remedies):
            _remedy(step, first=position == 0 and not asked_instead)
        if check.is_stationary:
            frame.link("Bootstrap", "Go on to the interval")
        elif not remedies:
            st.caption("Keep a steady stretch with a time window, below.", width="content")
        with st.popover("The evidence", type="tertiary"):
            st.markdown(_evidence(check))


def _remedies(check: Stationarity) -> list[Step]:
    """The gentlest first: logarithms must precede the rest, and removing a season keeps the level."""
    offered = dict.fromkeys(step for problem in check.problems for step in problem.remedies)
    return sorted(offered, key=lambda step: (not isinstance(step, Log), not isinstance(step, RemoveSeason)))


def _remedy(step: Step, first: bool) -> None:
    st.button(
        actions.cure(step),
        key=f"remedy-{step!r}",
        type="primary" if first else "secondary",
        help=_AFTERWARDS[type(step).__name__],
        on_click=state.attempt,
        args=(state.add_step, step),
    )


def _evidence(check: Stationarity) -> str:
    adf = kpss = season = "not measured"
    if check.adf_p is not None and check.kpss_p is not None:
        adf = "p < 0.001" if check.adf_p < 0.001 else f"p = {check.adf_p:.2g}"
        kpss = {0.01: "p < 0.01", 0.1: "p > 0.1"}.get(round(check.kpss_p, 9), f"p = {check.kpss_p:.2g}")
    if check.seasonal_strength is not None:
        season = f"{check.seasonal_strength:.2f} at period {check.period:,}"
    rows = (
        ("Does it come back? (ADF)", adf, "A small p says that it does"),
        ("Is its level steady? (KPSS)", kpss, "A small p says that it is not"),
        ("Seasonal strength", season, "0 is none, 1 an exact repeat"),
        (
            "Change in level",
            f"{sentences.number(check.level_change, 2, scale=1)} standard deviations",
            "Last third less first",
        ),
        ("Change in spread", f"{sentences.number(check.spread_ratio, 2)} times", "Last third over first"),
    )
    table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
    return (
        "A series is *stationary* when its level, spread and rhythm are the same early and late. "
        f"Its long-run figures assume that.\n\n| Check | Found | Meaning |\n|---|---|---|\n{table}\n\n"
        "No single test decides: either one alone misjudges many series with a long memory."
    )
