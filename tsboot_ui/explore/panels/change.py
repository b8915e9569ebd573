"""Change's two forms, which share their date: the level, fitted, or any statistic before and after."""

from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.shell import forms, question_page, state

_FORMS = {"change": "The level", "groups": "Another statistic"}
_HELP = (
    "The level can allow for a trend and a season. Any other statistic, such as the spread or a high "
    "quantile, is worked out before and after the date, and the two are compared."
)


def show() -> None:
    question = forms.shown("Change")

    def control(analysis: Analysis) -> None:
        if not analysis.series.is_categorical:
            forms.control("What changed?", _FORMS, question, _switch, help=_HELP)

    question_page.show(question.key, above=control, omit=("source", "group", "against"))


def _switch(key: str) -> None:
    analysis = state.current()
    at, cut = analysis.option("change", "at"), analysis.option(questions.named("groups").page, "cut")
    if key == "groups":
        forms.switch(key, source="cut", cut=cut if at is None else at)
    else:
        forms.switch(key, at=at if cut is None else cut)
