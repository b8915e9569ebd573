"""Which is higher, or better? The core picks the design: a pair, independent groups, or a ranking."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

from tsboot_core import Caution, InputError, Log
from tsboot_core.reading import forecast_roles
from tsboot_ui.model import added_files, catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import leads, sentences
from tsboot_ui.questions.compare.controls import OPTIONS
from tsboot_ui.questions.compare.design import Design
from tsboot_ui.questions.compare.independent import Independent
from tsboot_ui.questions.compare.moving_gap import MovingGap
from tsboot_ui.questions.compare.paired import Paired
from tsboot_ui.questions.compare.ranking import Ranking
from tsboot_ui.questions.compare.selection import Selection, fault, selection
from tsboot_ui.questions.question import Asked, Chart, Question, Table, WayOut

DESIGNS: dict[str, type[Design]] = {"paired": Paired, "independent": Independent, "ranking": Ranking}
SOURCES = r"""
**A pair.** The estimate is the mean of $a_t - b_t$, so whatever the two share cancels, however it wanders.
For forecasts it is the mean of $L(a_t - y_t) - L(b_t - y_t)$, where the loss $L$ is the square or the size of
an error (Diebold and Mariano, 1995). The ratio of the two means has Fieller's (1954) limits.

**A ranking.** Each of $k$ intervals is made at the level $0.95^{1/k}$ (Šidák, 1967), and all then hold
together, however the series are correlated. The widest gap is widened likewise, for the number of pairs; for
a statistic other than the mean, the two influence series are paired. The best are the **model confidence
set** of Hansen, Lunde and Nason (2011): while the largest $|\hat\theta_i - \hat\theta_j| / s_{ij}$ among the
remaining series is more than chance allows, the one that is furthest behind is dropped.

**Independent groups.** Each recording is bootstrapped on its own (Peifer and others, 2005, section 7). With
its estimate $y_i$ and standard error $s_i$, on the log scale for a spread and on Fisher's $z$ for a
correlation, a test starts from $\sum_i (y_i - \bar y)^2 / s_i^2$: over all recordings, over the groups'
means, and within the groups. The last test is the ordinary analysis of variance, which needs no $s_i$, and is
the one to trust when the repeats disagree. The paper takes $s_i$ from a $\chi^2$ fitted to the resampled
variances, and treats it as exact. On short recordings that rejects a true hypothesis too often, so here the
tests are Welch's.
"""


class Compare(Question):
    key, title, icon = "compare", "Compare", "compare_arrows"
    asks = "Which is higher, or better?"
    sketch = "M30 2v36", "M6 8h16M14 5v6M18 20h18M27 17v6M38 32h18M47 29v6"
    sources = SOURCES
    options: ClassVar[Any] = OPTIONS
    takes_files = True
    better_for: ClassVar[Any] = ("runs_disagree", "left_out")
    example: ClassVar[Any] = (("holding", "values"), ("only", ("level", "other")))
    works = (
        (
            "Diebold and Mariano 1995",
            "Diebold, F. X. and Mariano, R. S. (1995). Comparing predictive accuracy. Journal of Business "
            "and Economic Statistics 13, 253–263.",
        ),
        (
            "Šidák 1967",
            "Šidák, Z. (1967). Rectangular confidence regions for the means of multivariate normal "
            "distributions. Journal of the American Statistical Association 62, 626–633.",
        ),
        (
            "Hansen, Lunde and Nason 2011",
            "Hansen, P. R., Lunde, A. and Nason, J. M. (2011). The model confidence set. Econometrica 79, "
            "453–497.",
        ),
    )

    def select(self, analysis: Analysis) -> Selection:
        return Selection(self, analysis)

    def refusal(self, analysis: Analysis) -> str:
        return ""

    def likelihood(self, analysis: Analysis) -> float:
        reading = analysis.read()
        if added_files.added(analysis) or forecast_roles(reading.value_columns).holding != "values":
            return 0.85
        return 0.45 if len(reading.groups) > 1 or len(reading.value_columns) > 4 else 0.1

    def uses_the_series(self, analysis: Analysis) -> bool:
        return self.select(analysis).by != "tremor"

    def scope(self, analysis: Analysis) -> str:
        with suppress(InputError):  # the answer meets the same failure, and explains it
            if (chosen := self.select(analysis)).by in ("group", "column", "file") and chosen.offered:
                return sentences.count(len(chosen.offered), chosen.by)
        return ""

    def settings(self, asked: Asked) -> tuple[str, ...]:
        chosen = selection(asked)
        if chosen.by == "tremor":
            return ()
        statistic = () if chosen.loss or chosen["design"] == "paired" else ("statistic",)
        if chosen.design == "independent" and chosen["as_published"]:
            return statistic
        return (*statistic, "scheme") if chosen.design == "paired" else (*statistic, "scheme", "interval")

    def allows_long_memory(self, asked: Asked) -> bool:
        chosen = selection(asked)
        return not chosen["as_published"] if chosen.by == "tremor" else super().allows_long_memory(asked)

    def schemes(self, analysis: Analysis) -> list[str]:
        return catalog.schemes_for(analysis.statistic, analysis.series)

    def compute(self, asked: Asked) -> Any:
        chosen = selection(asked)
        chosen.source()  # which asks for the files that are lacking
        if len(chosen.rivals) < 2 and (chosen.design != "ranking" or chosen["design"] == "auto"):
            faults = (
                f"“{name}”: {why}"
                for name, x in chosen.prepared.items()
                if (why := fault(x, chosen.statistic))
            )
            cause = "A comparison needs at least two series or groups. Choose another, or add a file."
            raise InputError(f"{cause} {next(faults, '')}".strip())
        result = _kind(chosen).compute(asked, chosen)
        applied, notes = chosen.applied
        if notes:
            asked.series = applied.series  # so that no surface lists a step that was not applied
        # A step that would not be applied is no remedy.
        warnings = [
            one.but(remedy=None)
            if one.remedy and chosen.allowed_steps((*chosen.steps, one.remedy))[1]
            else one
            for one in result.warnings
        ]
        return replace(result, warnings=(*notes, *warnings))

    def ways_out(self, asked: Asked, result: Any, caution: Caution, usual: list[WayOut]) -> list[WayOut]:
        if selection(asked).design != "paired":
            return usual
        if caution.kind == "shift":
            return [WayOut("When did the gap shift?", options={"of_gap": "shift"})]
        if caution.kind in ("trend", "wander"):
            return [WayOut("How fast does the gap change?", options={"of_gap": "slope"})]
        # A step would change each of the two, where the warning is about their difference.
        return [way for way in usual if not isinstance(way.step, Log)]

    def has_verdict(self, asked: Asked, result: Any) -> bool:
        return not selection(asked).lacks_a_date

    def lead(self, asked: Asked, result: Any) -> leads.Lead | None:
        return _design(asked, result).lead()

    def headline(self, asked: Asked, result: Any) -> str:
        return _design(asked, result).headline()

    def detail(self, asked: Asked, result: Any) -> str:
        return _design(asked, result).how().strip()

    def chart(self, asked: Asked, result: Any) -> Chart:
        return _design(asked, result).chart()

    def more(self, asked: Asked, result: Any) -> Sequence[Chart | Table]:
        return _design(asked, result).more()

    def reading(self, asked: Asked, result: Any) -> Sequence[str]:
        return _design(asked, result).reading()

    def method(self, asked: Asked, result: Any) -> str:
        source = " The comparison follows Peifer and others 2005." * (
            selection(asked).design == "independent"
        )
        return result.explanation + source

    def facts(self, asked: Asked, result: Any) -> dict[str, str]:
        return _design(asked, result).facts(super().facts(asked, result))

    def record(self, asked: Asked, result: Any) -> dict[str, Any]:
        chosen, design = selection(asked), _design(asked, result)
        contrast = None
        if gap := design.gap:
            numbers = {name: getattr(gap, name) for name in ("estimate", "low", "high", "n_pairs")}
            contrast = {"kind": gap.kind, "group": gap.first, "against": gap.second, **numbers}
        found = {"design": chosen.design, "share_times": chosen.shared, "contrast": contrast}
        return {**found, **design.record(), "left_out": design.left_out}

    def printing(self, asked: Asked, result: Any) -> Sequence[str]:
        return _design(asked, result).printing(self.key)


def _design(asked: Asked, result: Any) -> Design:
    chosen = selection(asked)
    return _kind(chosen)(chosen, result)


def _kind(chosen: Selection) -> type[Design]:
    return (
        MovingGap if chosen.design == "paired" and chosen["of_gap"] != "average" else DESIGNS[chosen.design]
    )


QUESTION = Compare()
