"""A result against a target, on one side or on both: the options, and the words."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

import tsboot_core as tb
from tsboot_ui.presentation import leads, sentences, wording
from tsboot_ui.presentation.quantity import Quantity
from tsboot_ui.questions.interval.threshold import as_typed
from tsboot_ui.questions.options import Choice, Number

OPTIONS = (
    Number(
        "null",
        "Target",
        step=1.0,
        format="%.12g",
        help="A value to test against, in the units of the headline. It gives a p-value. "
        "For a rate of events, type a fraction: 0.03 for 3%.",
        empty="None",
    ),
    Choice(
        "alternative",
        "Which side matters?",
        choices={"two-sided": "Either", "greater": "Above", "less": "Below"},
        help="Above gives a lower limit alone, and below an upper one. Choose before you see the result.",
    ),
)


@dataclass(frozen=True)
class Judged:
    """``target`` is in the reader's units, as all numbers here are."""

    result: tb.BootstrapResult
    quantity: Quantity
    target: float | None

    @classmethod
    def of(cls, result: tb.BootstrapResult, quantity: Quantity, typed: float | None) -> "Judged":
        return cls(result, quantity, quantity.from_typed(typed))

    @property
    def one_sided(self) -> bool:
        return self.result.alternative != "two-sided"

    @property
    def mark(self) -> str:
        return self.quantity.amount(as_typed(self.target or 0.0))

    @property
    def null(self) -> float:
        """The target on the scale of the result."""
        with np.errstate(all="ignore"):
            null = float(self.quantity.conversion.undo(np.float64(self.target)))
        lowest, highest = self.result.statistic.bounds
        if not (math.isfinite(null) and lowest <= null <= highest):
            raise tb.InputError(
                f"The target is {self.mark}, which the {self.quantity.term} can never be. Change it."
            )
        return null

    @property
    def p_value(self) -> float | None:
        return None if self.target is None else self.result.p_value(self.null)

    @property
    def shown(self) -> tb.Estimate:
        """A one-sided interval is open on its other side, even where the statistic has a bound."""
        estimate, low, high = self.quantity.limits(self.result)
        side = self.result.alternative
        return tb.Estimate(
            "", estimate, -math.inf if side == "less" else low, math.inf if side == "greater" else high
        )

    @property
    def side(self) -> str:
        """Where the truth clearly lies, "above" or "below" the target; else empty.

        The side that was not asked about needs the evidence that a two-sided interval would.
        """
        if self.target is None:
            return ""
        if wording.is_clear(self.shown, self.target):
            return "above" if self.shown.low > self.target else "below"
        if self.one_sided and (self.p_value or 0) >= (1 + self.result.confidence_level) / 2:
            return "below" if self.wanted == "above" else "above"
        return ""

    @property
    def wanted(self) -> str:
        return {"greater": "above", "less": "below"}.get(self.result.alternative, "")

    @property
    def is_missed(self) -> bool:
        return self.one_sided and self.side not in ("", self.wanted)

    def lead(self) -> leads.Lead:
        quantity, side = self.quantity, self.side
        name = quantity.name.removeprefix("long-run ")
        if self.target is None:
            title = f"The {name} is {{}}"
        elif side and self.wanted:
            verdict = "missed" if self.is_missed else "met"
            title = f"The target of {self.mark} for {quantity.measured} is {verdict}"
        else:
            title = f"The {name} is {side or 'not clearly ' + (self.wanted or 'above or below')} {self.mark}"
        style: dict[str, Any] = {"per": quantity.per, "signed": bool(quantity.per), "beside": self.target}
        return leads.lead(self.shown, self.result.confidence_level, title, quantity.unit, **style)

    def finding(self) -> str:
        """A sentence without its capital letter."""
        quantity, target, shown, side = self.quantity, self.target, self.shown, self.side
        numbers = shown.estimate, shown.low, shown.high
        if not self.one_sided:
            size = wording.size(*numbers, quantity.unit, per=quantity.per, beside=target)
            if target is None:
                return f"the {quantity.name} is about {size}."
            verdict = f"is {side}" if side else "could be on either side of"
            return f"the {quantity.name} {verdict} {self.mark}: it is about {size}."
        about, low, high = map(quantity.amount, sentences.rounded(*numbers, target))
        about += f" {wording.each(quantity.per)}" if quantity.per else ""
        bounded = f"about {about}, and {wording.limits(low, high, shown.low, shown.high)}"
        if target is None:
            return f"the {quantity.name} is {bounded}."
        if side == self.wanted:
            return f"the {quantity.name} is {side} {self.mark}: it is {bounded}."
        if self.is_missed:
            return (
                f"the target is missed: the {quantity.name} is clearly {side} {self.mark}, at about {about}."
            )
        worst = f"could be as low as {low}" if self.wanted == "above" else f"could be as high as {high}"
        if math.isinf(self.shown.low) and math.isinf(self.shown.high):
            worst = "they set no limit to it"
        return (
            f"these data do not show that the {quantity.name} is {self.wanted} {self.mark}: it is about "
            f"{about}, and {worst}."
        )

    def detail(self) -> str:
        level, text = self.result.confidence_level, "The limit is one-sided." * self.one_sided
        if (p_value := self.p_value) is None:
            return text
        return text + wording.about_tests(f" Against {self.mark}, {wording.p_text(p_value, level)}.")

    def reading(self) -> list[str]:
        level, text = self.result.confidence_level, []
        if self.one_sided:
            side = "above" if self.result.alternative == "greater" else "below"
            text.append(
                f"The method is designed so that the true value lies {side} such a limit about "
                f"{wording.odds(level)}, if the side was chosen before the data were seen. It says nothing "
                "of the other side."
            )
        if self.target is not None:
            text.append(wording.p_meaning(f"the true value were {self.mark}", level))
        return text
