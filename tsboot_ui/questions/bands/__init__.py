"""Bands that hold a whole curve at once: the autocorrelations, the spectrum or the cross-spectrum."""

from typing import Any

from tsboot_ui.model.analysis import Analysis
from tsboot_ui.questions.bands import acf, spectrum
from tsboot_ui.questions.options import Choice
from tsboot_ui.questions.question import Asked, Chart, Lead, Question

_CURVES: dict[str, Any] = {"acf": acf, "spectrum": spectrum}


class Bands(Question):
    key, title, icon = "bands", "Bands", "area_chart"
    asks = "Which patterns and cycles are real?"
    sketch = "M2 22h56", "M2 4C8 4 9 36 16 36S24 11 31 11 38 29 45 29 53 19 58 19"
    sources = acf.SOURCES + spectrum.SOURCES
    options = (
        Choice("tab", "Curve", choices={"acf": "Autocorrelations", "spectrum": "Spectrum"}, tabs=True),
        *acf.OPTIONS,
        *spectrum.OPTIONS,
    )

    def refusal(self, analysis: Analysis) -> str:
        return ""

    def settings(self, asked: Asked) -> tuple[str, ...]:
        if asked["tab"] == "spectrum":
            return () if asked["part"] == "spectrum" else ("second_column",)
        return ("statistic", "scheme") if asked.series.is_categorical else ("scheme",)

    def allows_long_memory(self, asked: Asked) -> bool:
        return asked["tab"] == "acf" and super().allows_long_memory(asked)

    def schemes(self, analysis: Analysis) -> list[str]:
        return acf.schemes()

    def compute(self, asked: Asked) -> Any:
        return _CURVES[asked["tab"]].compute(asked)

    def lead(self, asked: Asked, result: Any) -> Lead | None:
        """A spectrum is judged by its shape, which no one number gives."""
        return acf.lead(asked, result) if asked["tab"] == "acf" else None

    def headline(self, asked: Asked, result: Any) -> str:
        return _CURVES[asked["tab"]].headline(asked, result)

    def detail(self, asked: Asked, result: Any) -> str:
        return _CURVES[asked["tab"]].detail(asked, result)

    def chart(self, asked: Asked, result: Any) -> Chart:
        return _CURVES[asked["tab"]].chart(asked, result)

    def more(self, asked: Asked, result: Any) -> list[Chart]:
        return [acf.largest_errors(asked, result)] if asked["tab"] == "acf" else []

    def reading(self, asked: Asked, result: Any) -> list[str]:
        return [_CURVES[asked["tab"]].reading(result)]

    def method(self, asked: Asked, result: Any) -> str:
        unfit = acf.unfit_scheme(asked) if asked["tab"] == "acf" else ""
        return f"{unfit}{result.explanation} The band follows Politis 1991."

    def as_section(self, analysis: Analysis) -> Analysis:
        return analysis.with_options(self.page, tab=None, fisher=None, test_band=False)


QUESTION = Bands()
