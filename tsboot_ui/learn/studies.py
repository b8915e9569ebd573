"""A coverage study from the catalog's keys, and its results in words. For the lab and the command line."""

from collections.abc import Iterable, Sequence

from tsboot_core import Automatic, FittedProcess, InputError, StudyResult
from tsboot_core.studies import Coverage, Method
from tsboot_ui.model import catalog
from tsboot_ui.presentation import sentences

USUAL_SCHEMES = ("auto", "iid", "moving", "stationary")
ENOUGH_RUNS = 30  # before any verdict


def has_blocks(scheme: str) -> bool:
    return scheme != "auto" and catalog.lookup(catalog.SCHEMES, scheme, "scheme").takes_length


def methods(
    schemes: Iterable[str],
    lengths: Sequence[int | str | None] = (None,),
    intervals: Sequence[str] = (),
    memories: Sequence[str] = (),
) -> list[Method]:
    """Every pairing. A scheme that takes none of the intervals keeps its own; "auto" takes the memories."""
    found: list[Method] = []
    for key in schemes:
        if key == "auto" and memories:
            found += [Method(Automatic(memory)) for memory in memories]
            continue
        for length in lengths if has_blocks(key) else [None]:
            scheme = catalog.make_scheme(key, length)
            suitable = [name for name in intervals if scheme and name in scheme.intervals]
            found += [Method(scheme, name) for name in suitable] or [Method(scheme)]
    for name in intervals:
        if all(method.interval != name for method in found):
            fitting = [
                key for key in catalog.SCHEMES if key != "auto" and name in catalog.make_scheme(key).intervals
            ]
            raise InputError(
                f"The interval {name!r} goes with none of the chosen methods. Add one of: "
                f"{', '.join(fitting)}."
            )
    return found


def name_of(method: Method) -> str:
    if isinstance(method.scheme, Automatic):
        memory = method.scheme.memory
        return sentences.method(None) + ("" if memory == "auto" else f", {memory} memory")
    return sentences.method(method.scheme)


def interval_of(method: Method) -> str:
    return catalog.INTERVALS[method.interval].label if method.interval else ""


def verdict(record: Coverage, level: float) -> str:
    if record.runs < ENOUGH_RUNS:
        return ""
    return (
        "too low" if record.coverage_high < level else "too high" if record.coverage_low > level else "holds"
    )


def setting(result: StudyResult) -> str:
    study = result.study
    truth = sentences.number(study.truth, 4, scale=result.methods[0].median_width)
    return (
        f"{study.process.label}, {sentences.count(len(result.runs), 'series', 'series')} of {study.n:,} "
        f"values. The true {study.statistic.describe()} is {truth}."
    )


def finding(result: StudyResult, records: Sequence[Coverage]) -> str:
    """Names only the methods that miss their level by more than the simulation's own error."""
    level, runs = result.study.confidence_level, len(result.runs)
    promise = f"The intervals should hold the truth {sentences.percent(level)} of the time."
    if runs < ENOUGH_RUNS:
        return f"{promise} It takes at least {ENOUGH_RUNS} series to say whether they do."
    parts = [promise]
    for kind, one, many in (
        ("too low", "falls short", "fall short"),
        ("too high", "is too cautious", "are too cautious"),
    ):
        found = sorted(
            (r for r in records if verdict(r, level) == kind), key=lambda r: -abs(r.coverage - level)
        )
        if len(found) == 1:
            parts.append(f"“{name_of(found[0].method)}” {one}, at {found[0].coverage:.1%}.")
        elif found:
            parts.append(
                f"{len(found)} methods {many}, “{name_of(found[0].method)}” most, at {found[0].coverage:.1%}."
            )
    if sound := [record for record in records if verdict(record, level) == "holds"]:
        who = "Every method keeps" if len(sound) == len(records) else "The others keep"
        who = f"“{name_of(sound[0].method)}” keeps" if len(sound) == 1 else who
        parts.append(f"{who} that promise, as far as {runs:,} series can tell.")
    return " ".join(parts)


def stand_in(process: FittedProcess) -> str:
    return (
        f"These series come from {process.describe()} fitted to your data. It is only a stand-in: it lacks "
        "whatever the fit missed, and it flatters methods that assume the same model. A method that fails "
        "here is unsafe, but passing proves nothing about the real series."
    )


def failures(records: Iterable[Coverage]) -> list[str]:
    """One sentence for each method that could not always give an interval."""
    return [
        f"“{name_of(record.method)}” gave no interval for {round(record.failed * record.runs):,} of "
        f"{record.runs:,} series, which count as misses. {record.failure}"
        for record in records
        if record.failed
    ]
