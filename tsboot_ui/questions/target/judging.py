"""A result against a target, on one side or on both: the options, and the words."""

import math
from dataclasses import dataclass

import numpy as np

import tsboot_core as tb
from tsboot_ui.presentation import sentences, wording
from tsboot_ui.presentation.quantity import Quantity
from tsboot_ui.questions.interval.threshold import as_typed
from tsboot_ui.questions.options import Choice, Number

OPTIONS = (
    Number(
        "null",
        "Target",
        step=1.0,
        format="%.12g",
        help="A value to test against, in the units of the headline. It gives a p-value.",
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
    def limit(self) -> float:
        """The one limit of a one-sided interval."""
        return self.quantity.limits(self.result)[1 if self.result.alternative == "greater" else 2]

    def _rounded(self) -> tuple[str, str]:
        """The estimate and the one limit."""
        estimate = self.quantity.limits(self.result)[0]
        low, high = sorted([self.limit, 2 * estimate - self.limit])
        texts = sentences.rounded(estimate, low, high, self.target)
        return texts[0], texts[1 if self.limit < estimate else 2]

    def _amount(self, number: str) -> str:
        return self.quantity.amount(number) + (
            f" {wording.each(self.quantity.per)}" if self.quantity.per else ""
        )

    def finding(self) -> str:
        """A sentence without its capital letter."""
        quantity, target = self.quantity, self.target
        estimate, low, high = quantity.limits(self.result)
        clear = target is not None and wording.is_clear(tb.Estimate("", estimate, low, high), target)
        if not self.one_sided:
            size = wording.size(estimate, low, high, quantity.unit, per=quantity.per, beside=target)
            if target is None:
                return f"the {quantity.name} is about {size}."
            side = f"is {'above' if low > target else 'below'}" if clear else "could be on either side of"
            return f"the {quantity.name} {side} {self.mark}: it is about {size}."
        about, limit = self._rounded()
        above = self.result.alternative == "greater"
        bounded = (
            f"about {self._amount(about)}, and at {'least' if above else 'most'} {quantity.amount(limit)}"
        )
        side = f"{'above' if above else 'below'} {self.mark}"
        if target is None:
            return f"the {quantity.name} is {bounded}."
        if clear:
            return f"the {quantity.name} is {side}: it is {bounded}."
        return (
            f"these data do not show that the {quantity.name} is {side}: it is about {self._amount(about)}, "
            f"and could be as {'low' if above else 'high'} as {quantity.amount(limit)}."
        )

    def detail(self) -> str:
        level = self.result.confidence_level
        text = f"The range in brackets is the {sentences.percent(level)} confidence interval."
        if self.one_sided:
            text = f"The limit is one-sided, with {sentences.percent(level)} confidence."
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
