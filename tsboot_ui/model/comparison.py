"""The same question put to every scheme that accepts it."""

from dataclasses import dataclass, replace
from itertools import groupby

from tsboot_core import BootstrapResult, InputError
from tsboot_core.types import Progress
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis

# Values drawn in all. Up to the first limit every scheme is quick; up to the second, those without a model.
_ALL_QUICK, _BLOCKS_QUICK = 2_500_000, 100_000_000
_BY_SUMS = (
    "auto",
    "moving",
    "circular",
    "nonoverlapping",
    "stationary",
    "tapered",
    "subsampling",
    "jackknife",
)


@dataclass(frozen=True)
class Comparison:
    """Results, and the reasons for those that failed, by the catalog's keys."""

    results: dict[str, BootstrapResult]
    failures: dict[str, str]

    def cautions(self) -> dict[str, list[str]]:
        """Each method's warnings, but for those about the series, which all of them give."""
        shared = set.intersection(*(set(result.warnings) for result in self.results.values()))
        own = {key: [w for w in result.warnings if w not in shared] for key, result in self.results.items()}
        return {key: list(warnings) for key, warnings in own.items() if warnings}


def own_key(analysis: Analysis) -> str:
    """The scheme in use, which a length turns from automatic to circular blocks."""
    return catalog.key_of(analysis.scheme)


def stages(analysis: Analysis) -> list[list[str]]:
    """The schemes that can be compared at once, then ever slower ones that wait to be asked for."""
    work = len(analysis.series) * analysis.settings.n_resamples
    if getattr(analysis.statistic, "from_model", False):
        work *= 200  # a chain is fitted to every resample

    def stage(key: str) -> int:
        if work <= _ALL_QUICK or key == own_key(analysis):
            return 0
        if key in _BY_SUMS or key == "iid":
            return 0 if work <= _BLOCKS_QUICK else 2 if key == "iid" else 1
        return 3

    keys = catalog.schemes_for(analysis.statistic, analysis.series)
    return [list(group) for _, group in groupby(sorted(keys, key=stage), stage)]


def with_scheme(analysis: Analysis, key: str) -> Analysis:
    """The length and the interval carry over where the scheme can take them."""
    settings = analysis.settings
    if key == own_key(analysis):
        return analysis
    if key == "auto":
        return analysis.with_settings(scheme=key, length=None, interval=None)
    suits = not isinstance(settings.length, str) or settings.length in catalog.selectors_for(key)
    changed = settings.changed(scheme=key, length=settings.length if suits else None)
    if settings.interval == "calibrated" or settings.interval not in catalog.make_scheme(key).intervals:
        changed = changed.changed(interval=None)
    return replace(analysis, settings=changed)


def compare(analysis: Analysis, keys: list[str], progress: Progress) -> Comparison:
    found = Comparison({}, {})
    for done, key in enumerate(keys):

        def report(share: float, done: int = done) -> None:
            progress((done + share) / len(keys))

        report(0)
        try:
            found.results[key] = with_scheme(analysis, key).result(report)
        except InputError as error:
            found.failures[key] = str(error)
    return found
