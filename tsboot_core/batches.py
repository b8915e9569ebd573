"""Random numbers that belong to a replicate's number, and work done in bounded batches.

Replicate i always reads the same stretch of one random stream. So batch size and worker count change
nothing, and asking for more replicates keeps the earlier ones.
"""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeVar

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.types import Array, Progress, Seed

# Numbers handled at once: few enough for the processor's cache, and enough to keep threads out of Python.
BATCH_CELLS = 1 << 18
# Numbers handed to a thread at once: a few milliseconds of work.
_TASK_CELLS = 1 << 21
MAX_THREADS = 4
_BATCHES_WORTH_THREADS = 4

T = TypeVar("T")


def seed_sequence(rng: Seed) -> np.random.SeedSequence:
    if isinstance(rng, np.random.SeedSequence):
        return rng
    try:
        if rng is None or isinstance(rng, int | np.integer):
            return np.random.SeedSequence(rng)
        return np.random.SeedSequence(np.random.default_rng(rng).integers(2**63, size=2))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"The seed is {rng!r}. Give a whole number of 0 or more, or a NumPy Generator."
        ) from error


def child_seed(seed: np.random.SeedSequence, *key: int) -> np.random.SeedSequence:
    """An independent stream. Unlike ``spawn`` it leaves the parent as it was."""
    return np.random.SeedSequence(seed.entropy, spawn_key=(*seed.spawn_key, *key))


@dataclass(frozen=True)
class Batch:
    """Replicates ``first`` to ``first + count``. Each method returns one row a replicate.

    All methods read the same stream: take a ``child`` for a second, independent draw.
    """

    seed: np.random.SeedSequence
    first: int
    count: int

    def child(self, key: int) -> Batch:
        return replace(self, seed=child_seed(self.seed, key))

    def _bits(self, width: int) -> Array:
        words = (width + 1) // 2
        stream = np.random.PCG64(self.seed)
        stream.advance(self.first * words)
        return stream.random_raw((self.count, words)).view(np.uint32)[:, :width]

    def integers(self, width: int, high: int) -> Array:
        """Whole numbers below ``high``, by scaling: rejection would use an unknown number of bits."""
        scaled = self._bits(width).astype(np.int64)
        scaled *= high
        scaled >>= 32
        return scaled

    def uniform(self, width: int) -> Array:
        """Strictly between 0 and 1."""
        values = self._bits(width) + 0.5
        values *= 2.0**-32
        return values

    def variates(self, width: int, draw: Callable[[np.random.Generator, tuple[int, int]], Array]) -> Array:
        """Draws from any distribution. Fixed groups of replicates share a generator."""
        size = min(64, max(1, 32_768 // width))
        groups = range(self.first // size, (self.first + self.count - 1) // size + 1)
        rows = [draw(np.random.default_rng(child_seed(self.seed, g)), (size, width)) for g in groups]
        return np.concatenate(rows)[self.first % size :][: self.count]


def run_batches(
    work: Callable[[Batch], T],
    seed: np.random.SeedSequence,
    count: int,
    cells: int,
    *,
    threads: bool = True,
    progress: Progress | None = None,
) -> list[T]:
    """Call ``work`` on ``count`` replicates of about ``cells`` numbers each. Results come in order."""
    cells = max(1, cells)
    size = max(1, BATCH_CELLS // cells)
    batches = [Batch(seed, first, min(size, count - first)) for first in range(0, count, size)]
    workers = min(MAX_THREADS, _processors()) if threads and len(batches) >= _BATCHES_WORTH_THREADS else 1
    _keep_freed_memory()
    if workers > 1:
        run = max(1, min(_TASK_CELLS // (size * cells), len(batches) // (2 * workers)))
        parts = _in_threads(work, [batches[i : i + run] for i in range(0, len(batches), run)], workers)
    else:
        parts = ([work(batch)] for batch in batches)
    results: list[T] = []
    for part in parts:
        results += part
        if progress:
            progress(len(results) / len(batches))
    return results


@cache
def _keep_freed_memory() -> None:
    """Once glibc has freed a block this large, it stops handing each batch's memory back to the system,
    which would double the time. The block is never touched. A second one would come from the heap, and
    hand it all back again."""
    np.empty(_TASK_CELLS)


def _in_threads(work: Callable[[Batch], T], tasks: list[list[Batch]], workers: int) -> Iterator[list[T]]:
    # Few tasks wait at a time, so that stopping takes effect at once.
    with ThreadPoolExecutor(workers) as pool:
        waiting: deque[Future[list[T]]] = deque()
        for task in tasks:
            waiting.append(pool.submit(list, map(work, task)))
            if len(waiting) > 2 * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
