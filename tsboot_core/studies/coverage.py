"""How often each method's interval holds a known truth.

Run i draws its series and its resamples from streams of its own. So neither the order of the work, nor
where it is done, nor the other methods in the study change a result, and more runs keep the earlier ones.
"""

from __future__ import annotations

import re
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import closing
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from tsboot_core.batches import child_seed
from tsboot_core.block_length.curves import checked_length
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import bootstrap
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.intervals import INTERVALS
from tsboot_core.limits import MIN_VALUES
from tsboot_core.processes import Process
from tsboot_core.results import Estimate, Result
from tsboot_core.schemes import Scheme
from tsboot_core.schemes.base import checked_scheme
from tsboot_core.series.checks import checked_level, checked_resamples, is_number, one_of, whole_number
from tsboot_core.specification import Specification
from tsboot_core.statistics import Proportion, Statistic, sample_of
from tsboot_core.studies.fitted import FittedChain
from tsboot_core.studies.journal import Journal
from tsboot_core.studies.outcomes import Coverage, Method, Outcome, Run, coverage_of
from tsboot_core.studies.truth import true_value
from tsboot_core.types import Array, Progress

if TYPE_CHECKING:
    import pandas as pd

MAX_RUNS = 100_000
_TASK_CELLS = 4_000_000  # values × resamples in one task: a fraction of a second
_LARGEST_TASK = 20
_TASKS_IN_FLIGHT = 256
_JOURNAL_VERSION = "0.1.0"  # changes only if a method's numbers do, since older journals are then refused
_SHORT_DEFAULT = "default"  # in a journal, the default that assumes short memory


@dataclass(frozen=True)
class CoverageStudy(Specification):
    """How often intervals hold the truth: simulates many series, and gives each to every method.

    Parameters
    ----------
    process
        One of ``processes``, or what ``fit_process`` returned.
    n
        The values in each series.
    statistic
        As for ``bootstrap``. By default the mean.
    methods
        Each a scheme, a pair of a scheme and an interval's name, or None for the default.
    n_runs
        How many series to simulate. With 1,000 a coverage is known to about 0.7 points.
    confidence_level, n_resamples
        As for ``bootstrap``.
    rng
        A whole number, which fixes every series and every resample.

    Examples
    --------
    >>> from tsboot_core import IID, processes
    >>> study = CoverageStudy(processes.AR1(0.9), 100, methods=[IID()], n_runs=20, n_resamples=200)
    >>> study.run().methods[0].coverage < 0.7
    True
    """

    process: Process
    n: int
    statistic: Any = None
    _: KW_ONLY
    methods: Sequence[Any] = (None,)
    n_runs: int = 1000
    confidence_level: float = 0.95
    n_resamples: int = 500
    rng: int = 0

    def __post_init__(self) -> None:
        if not isinstance(self.process, Process):
            raise InputError("A study needs a process, such as processes.AR1(0.7) or fit_process(series).")
        self._set(
            n=whole_number(self.n, "The number of values", MIN_VALUES, self.process.max_length),
            n_runs=whole_number(self.n_runs, "The number of runs", 1, MAX_RUNS),
            confidence_level=checked_level(self.confidence_level),
            n_resamples=checked_resamples(self.n_resamples),
            rng=whole_number(self.rng, "The seed", 0),
        )
        self._set(statistic=self._checked_statistic())
        given = self.methods if isinstance(self.methods, Iterable) else [self.methods]
        self._set(methods=tuple(dict.fromkeys(map(self._checked_method, given))))
        if not self.methods:
            raise InputError("The study has no methods. Choose at least one.")

    def _checked_statistic(self) -> Statistic:
        if isinstance(self.statistic, Statistic) and self.statistic.n_columns > 1:
            raise InputError(
                f"The {self.statistic.describe()} needs two columns, and a process makes one. "
                "Choose another statistic."
            )
        if self.statistic is None or isinstance(self.statistic, Proportion):
            # A short series may lack a rare category, and the runs must agree on which is the commonest.
            length = min(10_000, self.process.max_length) if isinstance(self.process, FittedChain) else 200
            return sample_of(self.process.simulate(length, rng=0), self.statistic).statistic
        return sample_of(self.process.simulate(self.n, rng=0), self.statistic).statistic

    def _checked_method(self, given: Any) -> Method:
        if not isinstance(given, Method):
            given = Method(*given) if isinstance(given, tuple) and len(given) == 2 else Method(given)
        if given.interval is not None:
            one_of(given.interval, "interval", INTERVALS)
        if given.scheme is None:
            return given
        scheme: Scheme = checked_scheme(given.scheme)
        if reason := scheme.refusal(self.statistic):
            raise InputError(reason)
        if is_number(given.block_length):
            checked_length(given.block_length, self.n, whole=False)
        if given.interval not in (None, *scheme.intervals):
            raise InputError(
                f"The {given.interval!r} interval does not go with {type(scheme).__name__}. "
                f"Leave that scheme out, or choose one of: {', '.join(scheme.intervals)}."
            )
        if isinstance(scheme, Automatic):  # it makes its own interval
            return Method(scheme)
        return Method(scheme, given.interval or scheme.intervals[0])

    @cached_property
    def truth(self) -> float:
        """The process's own value of the statistic."""
        if isinstance(self.process, FittedChain) and isinstance(self.statistic, Proportion):
            return float(self.process.fit.probability(self.statistic.pattern))
        return float(true_value(self.process, self.statistic, self.n))

    def series(self, run: int) -> Array:
        """The simulated series of one run, counted from 0."""
        return self.process.simulate(self.n, rng=self._seed(run, 0))

    def _seed(self, run: int, stream: int) -> np.random.SeedSequence:
        return child_seed(np.random.SeedSequence(self.rng), run, stream)

    def run(
        self,
        *,
        executor: Executor | None = None,
        progress: Progress | None = None,
        journal: str | Path | None = None,
    ) -> StudyResult:
        """Do every run. With a ``journal`` file, each is saved as it ends and saved ones are not repeated.

        A journal that was begun when the default assumed short memory is finished with that default, which
        the result's study then names.
        """
        book = None if journal is None else Journal(journal, self._settings())
        if journal is not None and book and _SHORT_DEFAULT in book.methods():
            short = Method(Automatic("short"))
            study = replace(
                self, methods=[short if method == Method() else method for method in self.methods]
            )
            settings = study._settings()
            settings["methods"] = [
                _SHORT_DEFAULT if method == short else _name(method) for method in study.methods
            ]
            return study._run(Journal(journal, settings), executor, progress)
        return self._run(book, executor, progress)

    def _run(self, book: Journal | None, executor: Executor | None, progress: Progress | None) -> StudyResult:
        runs = book.resume() if book else {}
        runs = {number: run for number, run in runs.items() if number < self.n_runs}
        with closing(self.stream(skip=runs, executor=executor)) as stream:
            for finished in stream:
                if book:
                    book.record(finished)
                runs |= finished
                if progress:
                    progress(len(runs) / self.n_runs)
        return self.result(runs)

    def stream(
        self, *, skip: Iterable[int] = (), executor: Executor | None = None
    ) -> Generator[dict[int, Run], None, None]:
        """Runs by their numbers, a few at a time as they finish. Closing it cancels the waiting work."""
        numbers = sorted(set(range(self.n_runs)) - set(skip))
        if executor is None:
            yield from (_do_runs(self, [number]) for number in numbers)
            return
        tasks, waiting = self._tasks(numbers), set[Future[dict[int, Run]]]()
        try:
            while True:
                for task in islice(tasks, _TASKS_IN_FLIGHT - len(waiting)):
                    waiting.add(executor.submit(_do_runs, self, task))
                if not waiting:
                    return
                done, waiting = wait(waiting, return_when=FIRST_COMPLETED)
                # What succeeded is handed over before a failure is raised.
                for future in sorted(done, key=lambda f: f.cancelled() or f.exception() is not None):
                    yield future.result()
        finally:
            for future in waiting:
                future.cancel()

    def _tasks(self, numbers: list[int]) -> Iterator[list[int]]:
        weight = sum(50 if method.interval == "calibrated" else 1 for method in self.methods)
        size = max(1, min(_LARGEST_TASK, _TASK_CELLS // (self.n * self.n_resamples * weight)))
        return (numbers[first : first + size] for first in range(0, len(numbers), size))

    def result(self, runs: Mapping[int, Run]) -> StudyResult:
        """The coverage in what ``stream`` has given so far."""
        ordered = tuple(runs[number] for number in sorted(runs) if number < self.n_runs)
        methods = tuple(
            coverage_of(method, outcomes, self.truth, self.confidence_level)
            for method, outcomes in zip(self.methods, zip(*ordered, strict=True), strict=False)
        )
        return StudyResult(self, methods, ordered)

    def _settings(self) -> dict[str, Any]:
        """All that decides a run's numbers. The truth tells apart two functions of the same name."""
        return {
            "version": _JOURNAL_VERSION,
            "process": repr(self.process),
            "n": self.n,
            "statistic": repr(self.statistic).split(" at 0x")[0],
            "truth": f"{self.truth:.8g}",
            "methods": [_name(method) for method in self.methods],
            "confidence_level": self.confidence_level,
            "n_resamples": self.n_resamples,
            "seed": self.rng,
        }


@dataclass(frozen=True, eq=False)
class StudyResult(Result):
    """How often each method's interval held the truth.

    Attributes
    ----------
    study
        The settings.
    methods
        One record for each of the study's methods: its coverage, widths, warnings and failures.
    runs
        Every single interval.
    confidence_level
        That of the range round each coverage, not of the intervals that were studied.
    explanation, warnings
        The study in words, and any methods that failed.
    """

    study: CoverageStudy
    methods: tuple[Coverage, ...]
    runs: tuple[Run, ...] = field(repr=False)
    confidence_level: float = field(default=0.95, init=False)
    explanation: str = field(init=False)
    warnings: tuple[Caution, ...] = field(init=False)

    def __post_init__(self) -> None:
        study = self.study
        explanation = (
            f"The share of {len(self.runs):,} series of {study.n:,} values ({study.process.label}) whose "
            f"{100 * study.confidence_level:g}% interval held the true {study.statistic.describe()}."
        )
        failures = (
            Caution(f"{_name(one.method)} gave no interval in some runs: {one.failure}", "failed_runs")
            for one in self.methods
            if one.failed
        )
        object.__setattr__(self, "explanation", explanation)
        object.__setattr__(self, "warnings", tuple(failures))

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """Each method's coverage, with Wilson's range."""
        return tuple(
            Estimate(_name(one.method), one.coverage, one.coverage_low, one.coverage_high, one.coverage_error)
            for one in self.methods
        )

    def table(self) -> pd.DataFrame:
        """One row for each method, with the study's settings repeated so that tables can be stacked."""
        import pandas as pd

        study, process = self.study, self.study.process
        settings = [f"{p.name}={getattr(process, p.name):g}" for p in process.parameters()]
        return pd.DataFrame(
            {
                "process": " ".join([process.key, *settings]),
                "n": study.n,
                "statistic": study.statistic.describe(),
                "truth": study.truth,
                "confidence_level": study.confidence_level,
                "n_resamples": study.n_resamples,
                "seed": study.rng,
                "scheme": _key(record.method.scheme),
                "block_length": record.method.block_length,
                "interval": record.method.interval or "auto",
                "specification": repr(record.method.scheme) if record.method.scheme else "",
                **{item.name: getattr(record, item.name) for item in fields(record)[1:]},
            }
            for record in self.methods
        )


def _name(method: Method) -> str:
    if method.interval is None:
        return repr(method.scheme or Automatic())
    return f"{method.scheme or 'default'} {method.interval}"


def _key(scheme: Scheme | None) -> str:
    """As on the command line: "moving", "ar_sieve"."""
    if scheme is None or isinstance(scheme, Automatic):
        return "auto"
    name = type(scheme).__name__.replace("NonOver", "Nonover").removeprefix("Block")
    return re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def _do_runs(study: CoverageStudy, numbers: list[int]) -> dict[int, Run]:
    runs = {}
    for number in numbers:
        x, seed = study.series(number), study._seed(number, 1)
        runs[number] = tuple(_outcome(study, method, x, seed) for method in study.methods)
    return runs


def _outcome(study: CoverageStudy, method: Method, x: Array, seed: np.random.SeedSequence) -> Outcome:
    try:
        result = bootstrap(
            x,
            study.statistic,
            scheme=method.scheme,
            interval=method.interval,
            confidence_level=study.confidence_level,
            n_resamples=study.n_resamples,
            rng=seed,
        )
    except InputError as error:
        return Outcome(failure=str(error))
    length = float(getattr(result.scheme, "block_length", None) or np.nan)
    return Outcome(float(result.estimate), result.low, result.high, length, bool(result.warnings))
