"""The charts and tests of the Compare groups page."""

import streamlit as st

from tsboot_ui.explore.panels import group_choices
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation import escaping
from tsboot_ui.questions import groups, recordings
from tsboot_ui.questions.answer import Answer
from tsboot_ui.shell import charts, compute, frame, state

SOURCES = r"""
Each recording is bootstrapped on its own (Peifer and others, 2005, section 7). With its estimate $y_i$ and
standard error $s_i$, on the log scale for a spread and on Fisher's $z$ for a correlation, a test compares
$\sum_i (y_i - \bar y)^2 / s_i^2$ with a $\chi^2$ distribution: over all recordings, over the groups' means,
and within the groups. The last test is the ordinary analysis of variance, which needs no $s_i$, and is the
one to trust when the repeats disagree.

The paper takes $s_i$ from a $\chi^2$ fitted to the resampled variances, and treats it as exact. **On short
recordings that rejects a true hypothesis too often**, so here the tests are Welch's, with the degrees of
freedom that the width of each studentised 95% interval implies. The interval for a difference or a ratio adds
the two groups' margins in quadrature.
"""


def show(analysis: Analysis) -> None:
    main, side = frame.columns()
    with side:
        group_choices.show(analysis)
    analysis, below = state.current(), st.container()  # a choice that did not fit has been dropped
    source = recordings.source(analysis)
    with main:
        if source == "files" and not recordings.added(analysis):
            _ask_for_files(analysis)
            return
        with frame.guard():
            job = digest(list(recordings.groups(analysis).items()), groups.arguments(analysis))
            with compute.progress("Resampling each recording", job) as report:
                answer = groups.answer(analysis, report)
            forest = answer.exhibits[0]
            frame.finding(answer.finding)
            charts.chart(forest.figure, forest.sentence, name=forest.name, table=groups.table(answer.result))
            frame.note(answer.method)
            _warnings(answer.warnings)
            with below:
                _details(analysis, answer)
        if source not in ("tremor", "cut"):
            group_choices.membership(analysis)


def _ask_for_files(analysis: Analysis) -> None:
    if isinstance(analysis.source, File):
        text = f"Add the files to compare with {analysis.source.name}, one recording each."
    else:
        text = "Add two or more files, one recording each. The first replaces the sample on the other pages."
    st.info(escaping.markdown(text), icon=":material/upload_file:")


def _warnings(warnings: tuple[str, ...]) -> None:
    frame.warnings(warnings[:2])
    if warnings[2:]:
        with st.expander(f"More warnings ({len(warnings) - 2})"):
            frame.warnings(warnings[2:])


def _details(analysis: Analysis, answer: Answer) -> None:
    result, (_, contrast, *fits) = answer.result, answer.exhibits
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader("By how much?", anchor=False)
        group_choices.contrast(
            analysis, list(result.groups), groups.contrast_kind(analysis, result.statistic)
        )
        charts.chart(contrast.figure, contrast.sentence, name=contrast.name)
    with right:
        st.subheader("The tests", anchor=False)
        table = groups.tests_table(result)
        st.table(table, hide_index=True, border="horizontal")
        charts.download_table("Download the tests", table, name="tests", icon=":material/download:")
    for fit in fits:
        with st.expander("How well a χ² fits the resampled variances"):
            charts.chart(fit.figure, fit.sentence, name=fit.name)
