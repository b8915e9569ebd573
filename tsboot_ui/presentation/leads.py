"""The number that an answer leads with, and the one way to put a signed change into words."""

import math
from dataclasses import dataclass

from tsboot_ui.presentation import sentences, wording
from tsboot_ui.presentation.wording import Bounded


@dataclass(frozen=True)
class Lead:
    """A ``number`` in large type, its ``unit`` and ``interval`` beside it, and the finding in one line.

    That ``title`` heads a slide. Keep it to about 60 letters, with no interval and no full stop.
    """

    number: str
    unit: str
    interval: str
    title: str

    @property
    def amount(self) -> str:
        return f"{self.number} {self.unit}".strip()

    @property
    def size(self) -> str:
        """The amount without its sign, to follow a word that gives the direction."""
        return self.amount.lstrip("+−")

    def __str__(self) -> str:
        return f"{self.amount} ({self.interval})" if self.interval else self.amount


def lead(
    found: Bounded,
    level: float,
    title: str,
    unit: str = "",
    *,
    per: str = "",
    times: float = 1.0,
    signed: bool = False,
    beside: float | None = None,
    kind: str = "interval",
) -> Lead:
    """``{}`` at the end of the ``title`` stands for the amount. ``times`` is 100 for per cent."""
    values = [times * value for value in (found.estimate, found.low, found.high)]
    texts = sentences.rounded(values[0], values[1], values[2], beside)
    attached = wording.attached(unit)
    middle, low, high = (wording.with_unit(text, attached) for text in texts)
    if signed:
        middle, low, high = (
            f"+{text}" if v > 0 else text for text, v in zip((middle, low, high), values, strict=True)
        )
    after = " ".join(filter(None, ["" if attached else unit, per and wording.each(per)]))
    limits = wording.limits(low, high, values[1], values[2])
    interval = f"{sentences.percent(level)} {kind}: {limits}" if values[1] < values[2] else ""
    if title.endswith("{}"):
        title = f"{title[:-2]}{middle} {after}".strip()
    return Lead(middle, after, interval, sentences.capital(title))


@dataclass(frozen=True)
class Change:
    """A signed change in ``name``, worded so that no verb claims a direction that the interval leaves open.

    Clear: "Orders rose by 8% (5% to 11%) from June." Otherwise: "There is no clear change in orders from
    June: anything from a fall of 3.9% to a rise of 4.7% fits the data."
    """

    found: Bounded
    name: str
    unit: str = ""
    per: str = ""
    times: float = 1.0
    when: str = ""  # follows the size: "from June", "for each rise of 1 in price"
    up: str = "rose by"
    down: str = "fell by"
    nothing: str = "no clear change in"

    @property
    def is_clear(self) -> bool:
        return not self.found.low <= 0 <= self.found.high

    @property
    def size(self) -> str:
        """As in "rose by 8% (5% to 11%)", or "anything from a fall of 3.9% to a rise of 4.7%"."""
        return wording.movement(self.found, self.up, self.down, self.unit, per=self.per, times=self.times)

    @property
    def sentence(self) -> str:
        if self.is_clear:
            return sentences.capital(f"{self._with_when(f'{self.name} {self.size}')}.")
        start = self._with_when(f"There is {self.nothing} {self.name}")
        if self.found.low == self.found.high:
            return f"{start}."
        if math.isinf(self.found.low) and math.isinf(self.found.high):
            return f"{start}: these data set no limit to it."
        return f"{start}: {self.size} fits the data."

    def lead(self, level: float) -> Lead:
        shown = lead(self.found, level, "", self.unit, per=self.per, times=self.times, signed=True)
        verb = self.up if self.found.estimate > 0 else self.down
        title = f"{self.name} {verb} {shown.size}" if self.is_clear else f"{self.nothing} {self.name}"
        return Lead(shown.number, shown.unit, shown.interval, sentences.capital(self._with_when(title)))

    def _with_when(self, words: str) -> str:
        return f"{words} {self.when}".rstrip()
