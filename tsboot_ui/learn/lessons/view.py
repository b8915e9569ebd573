"""The parts of the Lessons page that all lessons share."""

from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_ui.learn.lessons import LESSONS
from tsboot_ui.learn.lessons.lesson import PAGE, Desk, Lesson, in_numbers
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import charts, controls, findings, frame, screen, state

_MOST_DRAWS = 1_000_000


def question() -> str:
    """It stands in the page's heading, so it is needed before anything is drawn."""
    return LESSONS.get(state.current().option(PAGE, "lesson", 1), LESSONS[1]).question


def teach(analysis: Analysis) -> None:
    with st.container(key="lesson"):
        st.html(_assets(), unsafe_allow_javascript=True)
        number = _choose()
        lesson, step = LESSONS[number], _step(number)
        above = st.container(key="live-above") if screen.is_narrow() else None
        main, side = st.columns([2.5, 1], gap="medium")
    beside = side.container(key="live-side")
    with above or beside:
        _stepper(number, step)
        narration = st.container(key="narration")
        # On a phone the vote stays by the words that ask for it, and folds away at the other steps.
        voting = step in (lesson.prediction.step - 1, lesson.prediction.step)
        with st.expander("The vote") if above and not voting else st.container():
            _vote(number, step)
    with beside:
        desk, note = _desk(number, step, analysis)
    with main.container(key="one-screen"):
        place = st.container(key="lesson-picture")
        with st.container(key="live-lesson-controls", horizontal=True, vertical_alignment="center"):
            choices = lesson.controls(desk)
            if lesson.animated:
                st.html('<button type="button" class="replay">▶ Play again</button>', width="content")
    with narration, frame.guard():
        _narrate(lesson, step, desk)
    with place, frame.guard():
        picture = lesson.picture(desk, **choices)
        findings.finding(picture.finding)
        caption = " ".join(filter(None, (picture.caption, note, picture.note)))
        charts.chart(picture.figure, caption, name=f"lesson {number}", on_click=picture.on_click)


def _choose() -> int:
    with st.container(key="live-lessons"):
        return controls.option(
            PAGE,
            "lesson",
            1,
            st.segmented_control,
            "Lesson",
            options=list(LESSONS),
            format_func=lambda number: f"{number} · {LESSONS[int(number)].short_title}",
            label_visibility="collapsed",
            width="stretch",
        )


def _settings_of(number: int) -> list[str]:
    return [name for name in state.current().options.get(PAGE, {}) if name.startswith(f"{number}.")]


def _settle(options: dict[str, int | None]) -> None:
    """What the page decides by itself is nothing to undo."""
    state.amend(state.current().with_options(PAGE, **options))


def _whole_option(name: str, allowed: range) -> int | None:
    """An option that has no widget. One that cannot be used is dropped, with a notice."""
    value = state.current().options.get(PAGE, {}).get(name)
    if value is None or (type(value) is int and value in allowed):
        return value
    state.notify(f"The link's {name.split('.')[-1]} cannot be used, so it is back at its default.", "warning")
    _settle({name: None})
    return None


def _step(number: int) -> int:
    """From 1. It is 0 for a link that gives settings and no step, whose other settings are the defaults."""
    steps = LESSONS[number].steps
    if step := _whole_option(f"{number}.step", range(1, len(steps) + 1)):
        return step
    if not steps[0].settings:
        return 1
    if _settings_of(number):
        return 0
    _settle({f"{number}.step": 1})
    return 1


def _go(number: int, step: int, **more: Any) -> None:
    """What was set by hand goes back to the script, so that the picture has the narration's numbers."""
    cleared = dict.fromkeys(_settings_of(number))
    state.change_options(PAGE, **cleared | {"lesson": number, f"{number}.step": step} | more)


def _stepper(number: int, step: int) -> None:
    script = [(n, s) for n, lesson in LESSONS.items() for s in range(1, len(lesson.steps) + 1)]
    back = max((place for place in script if place < (number, step)), default=None)
    onward = min((place for place in script if place > (number, step)), default=None)
    count = len(LESSONS[number].steps)
    with st.container(
        key="live-steps", horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"
    ):
        st.button("← Back", key="step-back", on_click=_go, args=back, disabled=back is None)
        st.caption(f"{step} of {count}" if step else f"{count} steps", width="stretch")
        if onward:
            label = "Next →" if onward[0] == number else f"Lesson {onward[0]} →"
            st.button(label, key="step-next", type="primary", on_click=_go, args=onward)
        elif st.button("One slider →", key="after-lessons", type="primary"):  # no key presses it
            st.switch_page(frame.PAGES["One slider"].script)


def _narrate(lesson: Lesson, step: int, desk: Desk) -> None:
    """A step's words quote its own picture, so they give way when the picture is changed."""
    if step and desk.on_script:
        frame.say(lesson.steps[step - 1].words())
        return
    if step == lesson.prediction.step:
        frame.say(f"In the lesson's own example: {lesson.steps[step - 1].words()}")
    else:
        frame.say(lesson.introduction)
    back: dict[str, Any] = {"args": (desk.number, step or 1), "kwargs": {"own": None}}
    st.button("Back to the script", icon=":material/undo:", type="tertiary", on_click=_go, **back)


def _vote(number: int, step: int) -> None:
    prediction = LESSONS[number].prediction
    with st.container(border=True, key="live-predict"):
        label = f"**Predict.** {escaping.markdown(prediction.question)}"
        guess = st.radio(label, prediction.choices, index=None, key=f"guess-{number}")
        if step < prediction.step:
            st.button("Reveal the answer", on_click=_go, args=(number, prediction.step))
            return
        answer = prediction.choices[prediction.right]
        verdict, colour = ("Right:", "green") if guess == answer else ("The answer:", "blue")
        if guess not in (None, answer):
            verdict = f"Not quite. {verdict}"
        st.markdown(f":{colour}[**{verdict} {escaping.markdown(answer[0].lower() + answer[1:])}.**]")


def _draw(number: int) -> int:
    """Each lesson has its own. A link's plain ``draw`` is for the lesson that it opens."""
    if linked := _whole_option("draw", range(_MOST_DRAWS)):
        _settle({"draw": None, f"{number}.draw": linked})
    return _whole_option(f"{number}.draw", range(_MOST_DRAWS)) or 0


def _desk(number: int, step: int, analysis: Analysis) -> tuple[Desk, str]:
    lesson, draw = LESSONS[number], _draw(number)
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        own = lesson.takes_own and controls.option(
            PAGE, "own", False, st.toggle, "Use my series", help="The one that is chosen on the Data page."
        )
        again: dict[str, Any] = {"args": (PAGE,), "kwargs": {f"{number}.draw": (draw + 1) % _MOST_DRAWS}}
        st.button(
            "New draw", icon=":material/casino:", type="tertiary", on_click=state.change_options, **again
        )
    series, note = None, ""
    if own:
        try:
            series, note = cached(in_numbers, analysis.series)
            frame.note(f"{analysis.source.name}, {len(series):,} values")
        except InputError as error:
            findings.warnings([f"{error} Until then the lesson uses its simulated series."])
    script = lesson.steps[step - 1].settings if step else {}
    shown = _whole_option(f"{number}.shown", range(_MOST_DRAWS))
    return Desk(number, draw, series, script, shown), note


@cache
def _assets() -> str:
    style, *scripts = (
        Path(__file__).with_name(name).read_text("utf-8") for name in ("lessons.css", "motion.js", "keys.js")
    )
    return f'<span class="page-script"></span><style>{style}</style><script>{"".join(scripts)}</script>'
