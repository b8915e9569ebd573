"""The dashboard's pages, in the order of the sidebar. Those of the questions follow from their list."""

from dataclasses import dataclass

from tsboot_ui import questions

ASK = "Ask"


@dataclass(frozen=True)
class Page:
    group: str
    title: str
    icon: str
    question: str

    @property
    def script(self) -> str:
        return "app.py" if self.title == "Start" else f"pages/{self.title.replace(' ', '_')}.py"


def by_title() -> dict[str, Page]:
    pages = (
        Page("", "Start", "home", "Honest error bars for time series"),
        Page("", "Data", "table_chart", "What is in the file, and is it ready to analyse?"),
        Page("", "Report", "description", "What do I hand to people who do no statistics?"),
        *(Page(ASK, question.title, question.icon, question.asks) for question in questions.listed()),
        Page("Look behind", "Dependence", "ssid_chart", "How long do values stay related?"),
        Page("Look behind", "Block length", "straighten", "How many values should stay together in a block?"),
        Page("Learn", "Lessons", "school", "Why blocks, and how long should they be?"),
        Page("Learn", "One slider", "tune", "What does the block length do?"),
        Page("Learn", "Coverage lab", "science", "Would this method work on data like mine?"),
        Page("Learn", "The papers", "menu_book", "Do the published results come out the same here?"),
    )
    return {page.title: page for page in pages}


def option_names() -> list[str]:
    """The names under which the pages' own choices are saved and linked."""
    return [title.lower().replace(" ", "_") for title in by_title()]
