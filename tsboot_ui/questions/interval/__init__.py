"""The plain question: one statistic of a steady series, with its interval."""

from typing import Any

from tsboot_core import BootstrapResult
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import references, sentences
from tsboot_ui.presentation.quantity import FROM_LOG, GROWTH, as_computed
from tsboot_ui.questions import script
from tsboot_ui.questions.interval import finding, pictures
from tsboot_ui.questions.interval.finding import IntervalFinding
from tsboot_ui.questions.question import Asked, Chart, Lead, Question

SOURCES = r"""
Each resample gives one value $T^*$ of the statistic. The values are centred and scaled as their scheme
prescribes, so that they spread round the estimate $T$ as $T$ does round the truth. With $q$ their quantiles,
$s$ the standard error and $t^* = (T^* - T)/s^*$:

| Interval | Limits |
|---|---|
| Normal | $T \pm z\,s$, or the same on the log scale |
| Percentile | $q_{\alpha/2}$ to $q_{1-\alpha/2}$; BCa shifts the two levels for bias and skew |
| Basic | $2T - q_{1-\alpha/2}$ to $2T - q_{\alpha/2}$ |
| Bootstrap-t | $T - t^*_{1-\alpha/2}\,s$ to $T - t^*_{\alpha/2}\,s$ |
| Symmetric bootstrap-t | $T \pm \lvert t^* \rvert_{1-\alpha}\,s$ |
| Calibrated | the basic interval, at the level that a second round of resampling finds to cover |

Only the percentile interval cuts the histogram's tails at its limits. Blocks follow Politis (1991), and
Politis and Romano (1991); studentising follows Peifer and others (2005); correlated weights, Bühlmann and
Künsch (1994); the sieves and their calibration, Bühlmann (2002).
"""
_INTERVALS = {"bca": "BCa", "studentized": "equal-tailed bootstrap-t"}
_NO_DRAWS = ("jackknife", "subsampling")


class Interval(Question):
    key, title, icon = "interval", "Bootstrap", "bar_chart"
    asks = "What is typical, and how sure is that?"
    sketch = "M2 26l7-16 7 20 7-22 7 24 7-20 7 16 7-18 7 14", "M2 20h56"
    sources = SOURCES

    def refusal(self, analysis: Analysis) -> str:
        return ""

    def likelihood(self, analysis: Analysis) -> float:
        """Certain, for one who has chosen what to estimate, or a simulated series to try it on."""
        return 1.0 if analysis.settings.statistic != "mean" or analysis.process else 0.5

    def settings(self, asked: Asked) -> tuple[str, ...]:
        return "statistic", "scheme", "interval", "threshold"

    def compute(self, asked: Asked) -> BootstrapResult:
        return asked.analysis.result(asked.progress, asked.executor)

    def lead(self, asked: Asked, result: BootstrapResult) -> Lead | None:
        found = IntervalFinding.of(asked.analysis, result)
        return finding.lead(result, found.quantity, found.threshold)

    def headline(self, asked: Asked, result: BootstrapResult) -> str:
        return finding.headline(IntervalFinding.of(asked.analysis, result))

    def detail(self, asked: Asked, result: BootstrapResult) -> str:
        if not result.low < result.high:
            return "These data give no usable measure of how uncertain that figure is."
        if finding.says_nothing(result):
            return ""
        rate = finding.yearly_rate(IntervalFinding.of(asked.analysis, result))
        return f"{rate}{super().detail(asked, result)}"

    def chart(self, asked: Asked, result: BootstrapResult) -> Chart:
        return pictures.leading_chart(IntervalFinding.of(asked.analysis, result))

    def reading(self, asked: Asked, result: BootstrapResult) -> tuple[str, ...]:
        return finding.how_to_read(IntervalFinding.of(asked.analysis, result))

    def method(self, asked: Asked, result: BootstrapResult) -> str:
        analysis, scheme = asked.analysis, catalog.key_of(result.scheme)
        basis = f"{len(result.replicates):,} {'recomputed values' if scheme in _NO_DRAWS else 'resamples'}"
        text = [f"The statistic is the {as_computed(analysis)}."]
        level, work = sentences.percent(result.confidence_level), references.FOR_INTERVAL.get(result.interval)
        if scheme == "auto":
            related = "; ".join(filter(None, [references.FOR_SCHEME["post_blackened"], work]))
            text.append(
                f"Its {level} interval comes from the automatic method of tsboot, with {basis}. "
                f"{result.explanation} See {related}."
            )
        else:
            text.append(
                f"Its {level} interval is the {_INTERVALS.get(result.interval, _label(result).lower())} "
                f"interval{_cited(work)}, from {basis} made with "
                f"{result.scheme.describe()}{_cited(references.FOR_SCHEME.get(scheme))}."
            )
        if selection := result.selection:
            text.append(
                f"The length rests on the {catalog.SELECTORS[selection.selector].label} "
                f"rule{_cited(references.FOR_SELECTOR.get(selection.selector))}, "
                f"which gave {sentences.number(selection.raw)}."
            )
        if result.calibration:
            text.append(
                f"Calibration set the nominal level to {sentences.percent(result.calibration.level, 1)}."
            )
        if IntervalFinding.of(analysis, result).quantity.conversion in (FROM_LOG, GROWTH):
            text.append(
                "The estimate and its limits were computed on the log scale and then transformed back."
            )
        text.append(
            "The method assumes a stationary series, one whose behaviour does not change over time, and its "
            "confidence level is approximate (Bühlmann 2002)."
        )
        return " ".join(text)

    def facts(self, asked: Asked, result: BootstrapResult) -> dict[str, str]:
        estimate, truth = sentences.exact(result)[0], asked.analysis.truth
        return {
            "Estimate": estimate,
            f"{sentences.percent(result.confidence_level)} interval": sentences.exact_limits(result),
            "Standard error": f"{result.standard_error:.4g}",
            "True value": "" if truth is None else f"{sentences.number(truth, 4)}, known from the simulation",
            "Method": sentences.method(result.scheme),
            "Interval": _label(result),
        }

    def record(self, asked: Asked, result: BootstrapResult) -> dict[str, Any]:
        settings = asked.analysis.settings
        return {
            **{name: getattr(result, name) for name in ("estimate", "low", "high", "standard_error", "bias")},
            "statistic": settings.statistic,
            "statistic_options": dict(settings.statistic_options),
            "scheme": catalog.key_of(result.scheme),
            "block_length": getattr(result.scheme, "block_length", None),
            "interval": result.interval,
            "n_resamples": len(result.replicates),
        }

    def printing(self, asked: Asked, result: BootstrapResult) -> list[str]:
        analysis = asked.analysis
        lines = [_call(self.key, analysis), "print(interval.estimate, interval.low, interval.high)"]
        if analysis.settings.scheme != "iid":
            lines += [
                "",
                "# The same, ignoring dependence",
                _call("ordinary", analysis.ignoring_dependence()),
            ]
            lines.append("print(ordinary.low, ordinary.high)")
        if code := IntervalFinding.of(analysis, result).quantity.conversion.code:
            lines += ["", "# In the units of the headline"]
            lines.append("limits = np.array([interval.estimate, interval.low, interval.high])")
            lines.append(f"print(*{code if code.startswith('np.') else f'({code})'})")
        return lines


def _label(result: BootstrapResult) -> str:
    return getattr(catalog.INTERVALS.get(result.interval), "label", result.interval)


def _cited(work: str | None) -> str:
    return f" ({work})" if work else ""


def _call(name: str, analysis: Analysis) -> str:
    chosen = script.keywords(**analysis.method)
    return script.call(
        name, "tb.bootstrap", "series", script.literal(analysis.statistic), *chosen, "**settings"
    )


QUESTION = Interval()
