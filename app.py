"""The Start page: a file, then the questions that it can answer, with one answer already showing."""

import streamlit as st

from tsboot_ui.shell import frame, internals, start, state, status_line

if __name__ == "app":
    # `streamlit run app.py` finds the st.App below, and so imports this file before it serves anyone.
    internals.guard_the_server()
    internals.welcome()
    app = st.App(__file__)
else:
    with frame.page("Start", heading="What do you want to know?", status=False) as analysis:
        frame.next_dependence()
        start.data()
        likeliest = start.cards(analysis)
        above = st.container(key="chosen")
        with frame.guard():
            start.first_answer(analysis, likeliest)
        with above:
            status_line.choices(state.current())
        frame.reading_notes(analysis.series)
        st.caption(
            "When observations follow one another in time, each partly repeats the last, and ordinary error "
            "bars mislead. Every answer here allows for that."
        )
