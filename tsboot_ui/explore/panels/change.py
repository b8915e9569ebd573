"""The Change page. Categories, and some saved analyses, are compared before and after as two groups."""

import streamlit as st

from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.shell import forms, question_page


def show() -> None:
    question = forms.shown("Change")

    def way_on(analysis: Analysis) -> None:
        if question.key == "groups" and not analysis.series.is_categorical:
            st.caption("This compares the two parts as they stand, with no trend, season or controls.")
            at = analysis.option(questions.named("groups").page, "cut")
            st.button(
                "Allow for those",
                on_click=forms.switch,
                args=("change",),
                kwargs={"at": at, "measure": "statistic"},
            )

    question_page.show(question.key, above=way_on, omit=("source", "group", "against"))
