"""Any question's page: its controls beside its headline and chart, and the rest below."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial

import streamlit as st

from tsboot_core import InputError
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation import escaping, sentences, wording
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import naming
from tsboot_ui.questions.options import Choice
from tsboot_ui.questions.question import Answer, Asked, Question, Unasked
from tsboot_ui.questions.script import script
from tsboot_ui.shell import (
    bars,
    charts,
    code_panel,
    compute,
    controls,
    findings,
    folds,
    frame,
    long_memory,
    option_controls,
    pinning,
    rereading,
    state,
)

Extra = Callable[[Analysis], object]


def show(
    key: str,
    *,
    above: Extra | None = None,
    beside: Extra | None = None,
    below: Extra | None = None,
    omit: Sequence[str] = (),
) -> None:
    """A page's whole script, for one form of its question.

    Extras draw what no option can: before the controls, after the first of them, and under the chart.
    The options to ``omit`` get no control.
    """
    with page(question := questions.named(key)) as analysis:
        if reason := question.refusal(analysis):
            st.info(escaping.markdown(reason), icon=":material/info:")
            frame.link("Start", "See what these data can answer")
            _data(analysis)
            return
        option_controls.drop_unfit(question)
        with _tabs(question):
            main, side = frame.columns()
            with side, frame.guard():
                if above:
                    above(state.current())
                _controls(Asked(question, state.current()), beside, omit)
            rest = st.container()
            with main:
                with frame.guard(), waiting(question):
                    answer = answered(question)
                    present(answer)
                    with rest:
                        _rest(answer)
                    findings.warnings(question.later_warnings(answer.asked, answer.result), answer)
                if below:
                    below(state.current())
        if question.sources:
            folds.sources(key, question.sources)


def page(question: Question) -> AbstractContextManager[Analysis]:
    """The frame of the page that shows this form."""
    analysis, title, status, scope = state.current(), question.title, True, ""
    with suppress(InputError):  # the page meets the same failure, and explains it
        title = question.title_for(analysis)
        status, scope = question.uses_the_series(analysis), question.scope(analysis)
    state.forms_seen()[title] = question.key
    return frame.page(title, status=status, scope=scope)


def computed(question: Question) -> Answer:
    """The answer, with a bar for long work."""
    analysis = state.current()
    job = digest(question.key, analysis.series, analysis.settings, analysis.options.get(question.page))
    with compute.progress("Resampling", job) as report:
        return question.answer(analysis, report)


def answered(question: Question) -> Answer:
    """As ``computed``. It becomes the question last asked, which leads the report."""
    answer = computed(question)
    long_memory.offer(answer)
    state.amend(questions.asking(state.current(), question.key))
    return answer


def present(answer: Answer, chart: Callable[[Answer], object] | None = None) -> None:
    """The headline, the main chart or what stands for it, and the reasons for care."""
    guesses = answer.asked.analysis.read().guesses
    cautions = [one for one in answer.cautions if one not in guesses]
    findings.finding(answer.headline(), answer.detail(), cautions, answer.lead())
    rereading.ask(answer.asked.analysis)
    if chart:
        chart(answer)
    elif picking := _picking(answer.question, answer.asked.analysis):
        part = answer.chart()
        charts.chart(part.figure, part.caption, name=part.name, table=part.numbers, picking=picking)
    else:
        draw(answer.chart())
    findings.warnings(cautions, answer)
    long_memory.both_answers(answer)


@contextmanager
def waiting(question: Question | None = None) -> Iterator[None]:
    """While the user has yet to choose something, the prompt and the data stand in for the answer."""
    try:
        yield
    except Unasked as unasked:
        st.info(escaping.markdown(unasked), icon=":material/edit:")
        _data(state.current(), _picking(question, state.current()) if question else None)


def draw(part: Chart | Table) -> None:
    if isinstance(part, Chart):
        bars.chart(part)
    else:
        charts.table(part.cells, name=part.name)


def _picking(question: Question, analysis: Analysis) -> charts.Picking | None:
    def store(first: int, last: int) -> None:
        state.change_options(question.page, **question.from_chart(Asked(question, analysis), first, last))

    return charts.Picking(analysis.series, question.on_its_chart, store) if question.on_its_chart else None


def _data(analysis: Analysis, picking: charts.Picking | None = None) -> None:
    series = analysis.series
    figure = intervals.series_with_interval(series, height=340)
    charts.chart(figure, f"The series has {sentences.extent(series)}.", name=series.name, picking=picking)


def _tabs(question: Question) -> AbstractContextManager[object]:
    for option in question.options:
        if isinstance(option, Choice) and option.tabs:
            return folds.tabs(question.page, option.labels(Asked(question, state.current())), option.name)
    return nullcontext()


def _controls(asked: Asked, beside: Extra | None, omit: Sequence[str]) -> None:
    question = asked.question
    settings = question.settings(asked)
    for place, option in enumerate(one for one in question.options if not getattr(one, "tabs", False)):
        with frame.guard(quiet=True):  # the answer meets the same failure, and explains it
            if not option.more and option.name not in omit and asked.shows(option):
                option_controls.show(option, asked)
        if beside and place == 0:
            beside(asked.analysis)
    if "statistic" in settings:
        controls.statistic()
    controls.level()
    unit(asked)
    long_memory.control(asked)
    with st.expander("More settings"):
        for option in question.options:
            with frame.guard(quiet=True):
                if option.more and asked.shows(option):
                    option_controls.show(option, asked)
        if "scheme" in settings:
            controls.scheme(question.schemes(asked.analysis))
            controls.typed_length()
            controls.scheme_options()
        if "interval" in settings:
            controls.interval()
        controls.resamples()
        controls.seed()


def unit(asked: Asked) -> None:
    """The unit of the file's values, which every page and the report then use."""
    if not asked.series.is_categorical and asked.question.uses_the_series(asked.analysis):
        analysis = naming.as_heard_by(asked.question, asked.analysis)
        controls.bound(
            st.text_input,
            "Unit",
            analysis.option("report", "units", ""),
            lambda text: state.put(questions.worded(state.current(), "units", text)),
            key="report.units",
            placeholder=wording.units(analysis) or "such as: orders, °C or £",
            help="That of the file's own values. The unit of the answer is worked out from it.",
        )


def _rest(answer: Answer) -> None:
    parts = answer.more()
    _side_by_side([part for part in parts if not part.technical])
    frame.note(" ".join(answer.reading()))
    pinning.onward()
    for part in parts:
        if part.technical:
            folds.fold(escaping.markdown(part.heading), partial(draw, part), key=f"fold-{part.name}")
    workings(answer, answer.method())


def workings(answer: Answer, method: str) -> None:
    with st.expander("How this was worked out"):
        frame.say(method)
    code_panel.show(answer.asked.analysis, lambda: script(answer.asked.analysis, [answer.script_lines()]))


def _side_by_side(parts: Sequence[Chart | Table]) -> None:
    for start in range(0, len(parts), 2):
        row = parts[start : start + 2]
        for column, part in zip(st.columns(len(row), gap="medium"), row, strict=True):
            with column:
                st.subheader(escaping.markdown(part.heading), anchor=False)
                draw(part)
