"""The Compare page: which is higher, or better?"""

from tsboot_ui.explore.panels import recordings
from tsboot_ui.questions.groups.recordings import PAGE, sources
from tsboot_ui.shell import forms, question_page, state

_FORMS = {"groups": "Groups", "paired": "Two at the same times", "many": "Many series"}

question = forms.shown("Compare")
if question.title_for(state.current()) != "Compare":  # before and after is on Change
    state.amend(state.current().with_options(PAGE, source=sources(state.current())[1]))
extras = {"beside": recordings.files, "below": recordings.membership} if question.key == "groups" else {}
question_page.show(question.key, above=lambda _: forms.control("Series", _FORMS, question), **extras)
