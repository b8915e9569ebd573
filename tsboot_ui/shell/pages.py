"""The dashboard's pages, in the order of the sidebar. Those of the questions follow from their list."""

from dataclasses import dataclass

from tsboot_ui import questions

_EXPLORING = ("Bootstrap", "Bands")  # the questions on the papers' own path


@dataclass(frozen=True)
class Page:
    group: str
    title: str
    icon: str
    question: str
    asks: bool = False  # whether it is one of the questions

    @property
    def script(self) -> str:
        return script(self.title)


def script(title: str) -> str:
    return "app.py" if title == "Start" else f"pages/{title.replace(' ', '_')}.py"


def by_title() -> dict[str, Page]:
    asking = (
        Page("Explore" if one.title in _EXPLORING else "Ask", one.title, one.icon, one.asks, asks=True)
        for one in questions.leading()
    )
    pages = (
        Page("", "Start", "home", "Honest error bars for time series"),
        Page("", "Data", "table_chart", "What is in the file, and is it ready to analyse?"),
        Page("Explore", "Dependence", "ssid_chart", "How long do values stay related?"),
        Page("Explore", "Block length", "straighten", "How many values should stay together?"),
        *asking,
        Page("Learn", "Lessons", "school", "Why blocks, and how long should they be?"),
        Page("Learn", "One slider", "tune", "What does the block length do?"),
        Page("Learn", "Coverage lab", "science", "Would this method work on data like mine?"),
        Page("Learn", "The papers", "menu_book", "Do the published results come out the same here?"),
        Page("", "Report", "description", "What do I hand to people who do no statistics?"),
    )
    return {page.title: page for page in pages}


def option_names() -> list[str]:
    """The names under which the pages' own choices are saved and linked."""
    return [
        *(title.lower().replace(" ", "_") for title in by_title()),
        *(one.page for one in questions.listed()),
    ]
