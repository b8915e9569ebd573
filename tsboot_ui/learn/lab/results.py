"""A study that fills in as it runs.

It advances in short turns on the browser's timer. So the page stays usable, visitors share the server
fairly, and the work ends when someone leaves the page.
"""

import time
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import pandas as pd
import streamlit as st

from tsboot_core import CoverageStudy, FittedProcess, StudyResult
from tsboot_core.series import is_number
from tsboot_core.studies import Coverage, Run
from tsboot_ui.learn import studies
from tsboot_ui.learn.lab import coverage
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation import sentences
from tsboot_ui.shell import charts, findings, frame, state

TURN_SECONDS = 0.7
_FIRST_TURN_SECONDS = 0.25
_STUDIES_KEPT = 3


@dataclass
class Work:
    runs: dict[int, Run] = field(default_factory=dict)
    stopped: bool = False

    def running(self, study: CoverageStudy) -> bool:
        return not self.stopped and len(self.runs) < study.n_runs

    def advance(self, study: CoverageStudy, seconds: float) -> None:
        due = time.monotonic() + seconds
        with closing(study.stream(skip=self.runs)) as stream:
            for finished in stream:
                self.runs |= finished
                # Reading the session's state lets Streamlit break in when the visitor has clicked.
                if time.monotonic() > due or "lab_work" not in st.session_state:
                    return


def show(study: CoverageStudy, source: str) -> None:
    """``source`` names the visitor's data, which the downloads name if the study is fitted to them."""
    source = source if isinstance(study.process, FittedProcess) else ""
    script = Path(__file__).with_name("steady.js").read_text("utf-8")
    st.html(f'<span class="page-script"></span><script>{script}</script>', unsafe_allow_javascript=True)
    work = _work(study)
    if not work.runs:
        work.advance(study, _FIRST_TURN_SECONDS)
    timed = work.running(study)

    @st.fragment(run_every=TURN_SECONDS if timed else None)
    def turn() -> None:
        if timed and not work.running(study):
            st.rerun()  # only a run of the whole page takes the timer away
        state.begin_run()  # the charts keep their keys, and so are updated in place
        with st.container(key="lab-results"), frame.guard():
            _draw(study.result(work.runs), work, source)
            if timed:
                work.advance(study, TURN_SECONDS)

    turn()


def _work(study: CoverageStudy) -> Work:
    """The last few studies are remembered, so that trying another setting and going back loses nothing."""
    kept: dict[str, Work] = st.session_state.setdefault("lab_work", {})
    key = digest(replace(study, n_runs=1))
    kept[key] = kept.pop(key, Work())
    for old in list(kept)[:-_STUDIES_KEPT]:
        del kept[old]
    return kept[key]


def _draw(result: StudyResult, work: Work, source: str) -> None:
    study, level = result.study, result.study.confidence_level
    table, stem = partial(named_table, result, source), Path(source).stem
    fixed = [record for record in result.methods if is_number(record.method.block_length)]
    chosen = [record for record in result.methods if not is_number(record.method.block_length)]
    _progress(result, work)
    findings.finding(studies.finding(result, chosen))
    reading = (
        "The whiskers are the simulation's own 95% error. Of two methods that hold, prefer the narrower."
    )
    charts.chart(
        coverage.by_method(chosen, level),
        f"{studies.setting(result)} {reading}",
        name=f"{stem} coverage by method",
        table=table,
    )
    if isinstance(study.process, FittedProcess):
        st.info(studies.stand_in(study.process), icon=":material/theater_comedy:")
    if fixed:
        st.subheader("Against the block length", anchor=False)
        charts.chart(
            coverage.by_length(fixed, level),
            _about_lengths(fixed, level),
            name=f"{stem} coverage by length",
            table=table,
        )
    findings.warnings(studies.failures(result.methods)[:3])
    charts.download_table(
        "Download the results", table, name=f"{stem} coverage study", icon=":material/download:"
    )


def named_table(result: StudyResult, source: str) -> pd.DataFrame:
    """The file stands where a process's settings do, so that the columns are those of any study."""
    table = result.table()
    return table.assign(process=table["process"] + f" file={source}") if source else table


def _progress(result: StudyResult, work: Work) -> None:
    done, total = len(result.runs), result.study.n_runs
    word = "Finished" if done == total else "Stopped" if work.stopped else "Simulating"
    with st.container(horizontal=True, vertical_alignment="center", key="live-study"):
        st.progress(done / total, text=f"{word}: {done:,} of {total:,} series")
        label, icon = ("Continue", "play_arrow") if word == "Stopped" else ("Stop", "stop")
        if st.button(label, key=f"study-{label}", icon=f":material/{icon}:", disabled=done == total):
            work.stopped = label == "Stop"
            st.rerun()


def _about_lengths(records: list[Coverage], level: float) -> str:
    shares = [record.coverage for record in records]
    short = sum(studies.verdict(record, level) == "too low" for record in records)
    return (
        f"Over these lengths the coverage runs from {min(shares):.0%} to {max(shares):.0%}. "
        f"It is clearly below {sentences.percent(level)} at {short} of the {len(records)} points."
    )
