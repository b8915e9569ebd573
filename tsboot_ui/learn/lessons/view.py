"""The parts of the Lessons page that all lessons share."""

from functools import cache
from pathlib import Path

import streamlit as st

from tsboot_core import InputError
from tsboot_ui.learn.lessons import LESSONS
from tsboot_ui.learn.lessons.lesson import PAGE, Desk, Lesson, Prediction, in_numbers
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import charts, controls, frame, state

_MOST_DRAWS = 1_000_000


def choose() -> int:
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


def teach(number: int, analysis: Analysis) -> None:
    lesson = LESSONS[number]
    st.html(_assets(), unsafe_allow_javascript=True)
    main, side = st.columns([3.1, 1], gap="medium")
    with side.container(border=True, key="live-lesson"):
        frame.say(lesson.introduction)
        above = st.container(key="live-lesson-controls")
        desk, note = _desk(number, analysis)
        with above:
            choices = lesson.controls(desk)
            if lesson.animated:
                st.html('<button type="button" class="replay">▶ Play again</button>')
    with main:
        st.subheader(lesson.question, anchor=False)
        with st.container(key="lesson-picture"), frame.guard():
            picture = lesson.picture(desk, **choices)
            frame.finding(picture.finding)
            caption = " ".join(filter(None, (picture.caption, note, picture.note)))
            charts.chart(picture.figure, caption, name=f"lesson {number}")
        _predict(number, lesson)


def _desk(number: int, analysis: Analysis) -> tuple[Desk, str]:
    draw = analysis.option(PAGE, "draw", 0)
    if draw != analysis.options.get(PAGE, {}).get("draw", 0) or not 0 <= draw < _MOST_DRAWS:
        state.notify("The link's draw cannot be used, so it is back at its default.", "warning")
        state.change_options(PAGE, draw=None)
        draw = 0
    own = controls.option(
        PAGE, "own", False, st.toggle, "Use my series", help="The one that is chosen on the Data page."
    )
    series, note = None, ""
    if own:
        try:
            series, note = cached(in_numbers, analysis.series)
            frame.note(f"{analysis.source.name}, {len(series):,} values")
        except InputError as error:
            frame.warnings([f"{error} Until then the lesson uses its simulated series."])
    again = {"draw": (draw + 1) % _MOST_DRAWS}
    st.button(
        "New random draw", icon=":material/casino:", on_click=state.change_options, args=(PAGE,), kwargs=again
    )
    return Desk(number, draw, series), note


def _predict(number: int, lesson: Lesson) -> None:
    prediction, revealed = lesson.prediction, st.session_state.setdefault("lessons_revealed", set())
    with st.container(border=True, key="live-predict"):
        guess = st.radio(
            f"**Predict.** {escaping.markdown(prediction.question)}",
            prediction.choices,
            index=None,
            key=f"guess-{number}",
            horizontal=True,
            on_change=revealed.discard,
            args=(number,),
        )
        if number in revealed:
            answer = prediction.choices[prediction.right]
            verdict = (
                "The answer:" if guess is None else "Right:" if guess == answer else "Not quite. The answer:"
            )
            explanation = escaping.markdown(cached(prediction.explain))
            text = f"**{verdict} {answer[0].lower()}{answer[1:]}.** {explanation}"
            (st.success if guess == answer else st.info)(text)
        with st.container(horizontal=True):
            if number not in revealed:
                st.button("Reveal the answer", type="primary", on_click=revealed.add, args=(number,))
            elif prediction.settings:
                st.button(
                    "Show it in the picture", key="show-answer", on_click=_set_up, args=(number, prediction)
                )
            if following := LESSONS.get(number + 1):
                st.button(
                    f"Next: {following.title}",
                    key="next-lesson",
                    icon=":material/arrow_forward:",
                    on_click=state.change_options,
                    args=(PAGE,),
                    kwargs={"lesson": number + 1},
                )
            else:
                frame.link("Coverage lab", "Next: test the methods in the Coverage lab")


def _set_up(number: int, prediction: Prediction) -> None:
    """Everything else goes back to its default, so that the picture has the answer's numbers."""
    earlier = [name for name in state.current().options.get(PAGE, {}) if name.startswith(f"{number}.")]
    wanted = {f"{number}.{name}": value for name, value in prediction.settings.items()}
    state.change_options(PAGE, **dict.fromkeys([*earlier, "own", "draw"]) | wanted)


@cache
def _assets() -> str:
    style, script = (
        Path(__file__).with_name(name).read_text("utf-8") for name in ("lessons.css", "motion.js")
    )
    return f'<span class="page-script"></span><style>{style}</style><script>{script}</script>'
