"""The reader on many damaged files: each must end in a series or an InputError, soon and in little memory.

Run with ``python -m benchmarks.fuzzing [COUNT [FIRST_SEED]]``, on Linux. It exits with 1 if any file fails.
"""

import resource
import sys
import time
import traceback
import warnings
from collections import Counter

import numpy as np

from tests.core.reading.fuzzing import mutant, outcome

# A file may take this many times as long as the median one, and as long again for every 10 kB.
# A small file of 1,000 columns comes nearest, since each column is read.
SLOWEST = 200
MOST_GROWTH = 2  # of the process's peak memory, from the first hundred files to the last


def peak_memory() -> int:
    return max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def fuzz(count: int = 5_000, first: int = 0) -> int:
    endings: Counter[str] = Counter()
    seconds, sizes, early = np.zeros(count), np.zeros(count), 0
    for place in range(count):
        data, options = mutant(first + place)
        start = time.process_time()
        try:
            endings[outcome(data, options)] += 1
        except Exception as error:
            where = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in where if "reading" in frame.filename][-1]
            print(f"Seed {first + place}: {error!r:.100} in {ours.name}, line {ours.lineno}", flush=True)
            endings["failed"] += 1
        seconds[place], sizes[place] = time.process_time() - start, len(data)
        early = peak_memory() if place < 100 else early
    slowness = seconds / np.median(seconds) / (1 + sizes / 10_000)
    growth = peak_memory() / early
    print(", ".join(f"{endings[name]:,} {name}" for name in ("read", "refused", "failed")))
    print(
        f"Median {np.median(seconds):.3f} s, longest {seconds.max():.1f} s, largest {sizes.max():,.0f} bytes"
    )
    print(f"Slowest for its size: seed {first + slowness.argmax()}, {slowness.max():.0f} times the median")
    print(f"Peak memory: {growth:.2f} times that after 100 files")
    return int(endings["failed"] > 0 or slowness.max() > SLOWEST or growth > MOST_GROWTH)


def main() -> int:
    with warnings.catch_warnings(action="error"):
        return fuzz(*map(int, sys.argv[1:]))


if __name__ == "__main__":
    sys.exit(main())
