"""The parts of the page The papers."""

from functools import partial

import pandas as pd
import streamlit as st

from tsboot_core.studies.papers import (
    AGREES,
    DIFFERS,
    EXHIBITS,
    PAPERS,
    UNDECIDED,
    Histogram,
    Plot,
    PlotSet,
    Reproduction,
    reproduce,
)
from tsboot_core.types import Progress
from tsboot_ui.learn.papers import figures, tables
from tsboot_ui.model import cache
from tsboot_ui.presentation import escaping
from tsboot_ui.presentation.parts import Bars, Chart
from tsboot_ui.shell import bars, charts, compute, controls, findings, frame, state

PAGE, ALL = "the_papers", "all"
_FIRST, _LAST_SEED = next(iter(EXHIBITS)), 999_999
_BADGES = {
    AGREES: ":green-badge[:material/check: {}]",
    DIFFERS: ":orange-badge[:material/close: {}]",
    UNDECIDED: ":gray-badge[:material/question_mark: {}]",
}


def choose() -> tuple[str, int]:
    """The exhibit's key, or ``ALL``, and the seed."""
    saved = state.current().option(PAGE, "exhibit", _FIRST)
    paper = ALL if saved == ALL else EXHIBITS.get(saved, EXHIBITS[_FIRST]).paper
    names = {key: entry.name for key, entry in PAPERS.items()} | {ALL: "All of them (a minute)"}
    controls.bound(st.selectbox, "Paper", paper, _open_paper, key="paper", options=names)
    key = ALL
    if paper != ALL:
        titles = {key: exhibit.title for key, exhibit in EXHIBITS.items() if exhibit.paper == paper}
        key = controls.option(
            PAGE, "exhibit", next(iter(titles)), st.radio, "Table or figure", options=titles
        )
    if key != ALL and not EXHIBITS[key].simulated:
        return key, 0
    seed = controls.option(PAGE, "seed", 0, st.number_input, "Seed", min_value=0, max_value=_LAST_SEED)
    again = partial(state.change_options, PAGE, seed=(seed + 1) % _LAST_SEED)
    st.button("Simulate again", icon=":material/casino:", on_click=again, width="stretch")
    frame.note("This page computes the quick size. For the full size, run:")
    command = "tsboot reproduce" if key == ALL else f"tsboot reproduce {key}"
    st.code(f"{command} --full", language=None, wrap_lines=True)
    return key, seed


def _open_paper(paper: str) -> None:
    first = next((key for key, exhibit in EXHIBITS.items() if exhibit.paper == paper), ALL)
    state.change_options(PAGE, exhibit=first)


def answer(key: str, seed: int) -> Reproduction:
    """The question, the verdict and the main figure."""
    st.subheader(escaping.markdown(EXHIBITS[key].question), anchor=False)
    result = compute.run("Recomputing", reproduce, key, rng=seed)
    findings.finding(tables.summary(result.checks))
    frame.note(f"Computed here from {result.size}.")
    _chart(result.plots[0], key)
    return result


def details(key: str, result: Reproduction) -> None:
    """Every comparison, the other figures, and what we lack."""
    exhibit, paper = EXHIBITS[key], PAPERS[EXHIBITS[key].paper]
    cells = [
        [*map(escaping.markdown, row), _BADGES.get(check.verdict, ":gray[{}]").format(verdict)]
        for check, (*row, verdict) in zip(result.checks, tables.rows(result.checks), strict=True)
    ]
    st.table(pd.DataFrame(cells, columns=tables.HEADINGS), hide_index=True, border="horizontal")
    for number, remark in enumerate(tables.remarks(result.checks), 1):
        frame.say(f"({number}) {remark}")
    for note in result.notes:
        frame.say(note)
    if exhibit.simulated:
        frame.note(f"{tables.RULE} {tables.QUICK}")
    else:
        frame.note("A number agrees if it is off by less than one in the last printed digit.")
    charts.download_table("Download the comparison", lambda: tables.numbers({key: result}), name=key)
    others = result.plots[1:]
    side_by_side = len(others) > 1 and not any(isinstance(plot, PlotSet) for plot in others)
    for position, plot in enumerate(others):
        if not side_by_side or position % 2 == 0:
            places = iter(st.columns(2, gap="large") if side_by_side else [st.container()])
        with next(places):
            _chart(plot, key)
    frame.note(f"{paper.name}. {paper.reference} {paper.left_out}")


def _chart(plot: Plot, key: str) -> None:
    with st.container(gap="xsmall"):
        st.markdown(f"**{escaping.markdown(plot.title)}**")
        bars.chart(_part(plot, f"{key} {plot.title.partition('.')[0]}"))


def _part(plot: Plot, name: str) -> Chart:
    inside = None
    if isinstance(plot, Histogram) and (resample := plot.resample):
        values = plot.values.clip(plot.edges[0], plot.edges[-1])
        inside = Bars(values, plot.edges, lambda number: _part(resample(number), "one resample"))
    return Chart(figures.draw(plot), plot.sentence, name, bars=inside)


def overview(seed: int) -> None:
    """Every exhibit at the quick size, counted up."""
    st.subheader("How much of the papers comes out the same?", anchor=False)
    above, board, results = st.container(), st.empty(), {}
    with above:
        with compute.progress("Recomputing every table and figure", f"papers-{seed}") as report:
            for done, key in enumerate(EXHIBITS):
                progress = partial(_part_of_all, report, done)
                results[key] = cache.cached(reproduce, key, rng=seed, progress=progress)
                board.table(tables.scoreboard(results), hide_index=True, border="horizontal")
        findings.finding(tables.summary(check for result in results.values() for check in result.checks))
    frame.note(f"{tables.RULE} {tables.QUICK}")
    charts.download_table("Download every comparison", lambda: tables.numbers(results), name="papers")
    for paper in PAPERS.values():
        if paper.left_out:
            frame.note(f"{paper.name}: {paper.left_out}")


def _part_of_all(report: Progress, done: int, share: float) -> None:
    report((done + share) / len(EXHIBITS))
