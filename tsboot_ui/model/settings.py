"""What to estimate and how, as plain values that can be saved."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tsboot_core import Automatic, InputError, Proportion, Series
from tsboot_ui.model import catalog
from tsboot_ui.model.cache import cached

# The answers to "Allow for slow drift", under the names that ``Automatic`` gives them.
MEMORIES = {
    "auto": catalog.Entry("Judge from the data", "Widens the interval as far as the data suggest drift."),
    "long": catalog.Entry("Yes", "Allows for drift even where these data do not show it. The safest."),
    "short": catalog.Entry("No", "Assumes that the series forgets its past well within these data."),
}


@dataclass(frozen=True)
class Settings:
    """Names are the catalog's keys. ``length`` is a number or a selector. None lets the core choose."""

    statistic: str = "mean"
    statistic_options: Mapping[str, Any] = field(default_factory=dict)
    scheme: str = "auto"
    scheme_options: Mapping[str, Any] = field(default_factory=dict)
    length: int | str | None = None
    interval: str | None = None
    confidence_level: float = 0.95
    n_resamples: int = 2000
    seed: int = 0
    memory: str = "auto"

    def __post_init__(self) -> None:
        for kind, entries in (("statistic", catalog.STATISTICS), ("scheme", catalog.SCHEMES)):
            entry = catalog.lookup(entries, getattr(self, kind), kind)
            object.__setattr__(self, f"{kind}_options", _checked(entry, getattr(self, f"{kind}_options")))
        if isinstance(self.length, str):
            catalog.lookup(catalog.SELECTORS, self.length, "block-length selector")
        else:
            catalog.LENGTH.checked(self.length)
        if self.interval is not None:
            catalog.lookup(catalog.INTERVALS, self.interval, "interval")
        catalog.lookup(MEMORIES, self.memory, "memory setting")
        for parameter in (catalog.LEVEL, catalog.RESAMPLES, catalog.SEED):
            parameter.checked(getattr(self, parameter.name))

    def changed(self, **changes: Any) -> "Settings":
        """As ``replace``, but a new statistic or scheme does not inherit the old one's options."""
        for kind in ("statistic", "scheme"):
            if changes.get(kind, getattr(self, kind)) != getattr(self, kind):
                changes.setdefault(f"{kind}_options", {})
        return replace(self, **changes)

    @property
    def resampling(self) -> dict[str, Any]:
        """The keywords that every question of the core takes."""
        return {"confidence_level": self.confidence_level, "n_resamples": self.n_resamples, "rng": self.seed}

    def make_statistic(self) -> Any:
        return catalog.make_statistic(self.statistic, self.statistic_options)

    def make_scheme(self) -> Any:
        return catalog.make_scheme(self.scheme, self.length, self.scheme_options)

    def make_automatic(self) -> Automatic | None:
        """The automatic method with this memory; None if that is the core's default."""
        return None if Automatic(self.memory) == Automatic() else Automatic(self.memory)

    def fitted_to(self, series: Series) -> tuple["Settings", list[str]]:
        """The nearest settings that suit the series, and a sentence for each choice that had to go."""
        fitted, notices = self, []
        allowed = catalog.statistics_for(series)
        if fitted.statistic not in allowed:
            fitted = fitted.changed(statistic=allowed[0])
        if fitted.statistic == "proportion":
            labels, pattern = categories(series), fitted.statistic_options.get("pattern")
            if not pattern or not set(pattern) <= set(labels):
                options = {**fitted.statistic_options, "pattern": commonest(series)}
                fitted = fitted.changed(statistic_options=options)
        if isinstance(fitted.length, int) and fitted.length >= len(series):
            notices.append(
                f"Blocks of {fitted.length:,} do not fit this series, so the length is chosen for you."
            )
            fitted = fitted.changed(length=None)
        if isinstance(fitted.length, str) and fitted.length not in catalog.selectors_for(fitted.scheme):
            label = catalog.SELECTORS[fitted.length].label
            notices.append(f"The {label} rule is for plain blocks, so the length is chosen for you.")
            fitted = fitted.changed(length=None)
        try:
            statistic, _ = fitted.make_statistic(), fitted.make_scheme()
        except InputError:
            return fitted, notices  # the page reports it, beside the control that mends it
        if reason := catalog.refusal(fitted.scheme, statistic, series):
            notices.append(f"{reason} The method is now chosen for you.")
            fitted = fitted.changed(scheme="auto")
        if fitted.interval and fitted.interval not in catalog.intervals_for(fitted.make_scheme()):
            label = catalog.INTERVALS[fitted.interval].label
            notices.append(f"The interval “{label}” does not go with this method, so one is chosen for you.")
            fitted = fitted.changed(interval=None)
        return fitted, notices


def categories(series: Series) -> tuple[str, ...]:
    """The labels of a categorical series, in alphabetical order."""
    return cached(_categories, series)


def commonest(series: Series) -> tuple[str, ...]:
    """The pattern that the core counts when it is given none."""
    return cached(_commonest, series)


def _commonest(series: Series) -> tuple[str, ...]:
    return tuple(map(str, Proportion().resolved(series).pattern))


def _categories(series: Series) -> tuple[str, ...]:
    return tuple(map(str, np.unique(series.values)))


def _checked(entry: catalog.Entry, given: Any) -> dict[str, Any]:
    """The options with their defaults filled in, so that a saved analysis does not depend on them."""
    if not isinstance(given, Mapping):
        raise InputError(f"The options of “{entry.label}” must be names with values.")
    rest = dict(given)
    options = {p.name: p.checked(rest.pop(p.name, p.default)) for p in entry.parameters if p.name != "cutoff"}
    if entry.class_name == "VLMCSieve":
        cutoff = rest.pop("cutoff", None)
        options["cutoff"] = cutoff if cutoff == "aic" else entry.parameters[0].checked(cutoff)
    if entry.class_name == "Proportion":
        pattern, from_model = rest.pop("pattern", ()), rest.pop("from_model", False)
        if not isinstance(pattern, list | tuple) or not all(isinstance(label, str) for label in pattern):
            raise InputError("The pattern of a proportion must be a list of categories.")
        options |= {"pattern": tuple(pattern) or None, "from_model": from_model is True or None}
    if rest:
        raise InputError(f"“{entry.label}” has no option {str(next(iter(rest)))[:40]!r}. Remove it.")
    return {name: value for name, value in options.items() if value is not None}
