"""The reader against pandas.read_csv, and against itself on a tenth of the rows.

Run with ``python -m benchmarks.reading``. It exits with 1 if a ratio is past its limit.
"""

import io
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import tsboot_core as tb

ROWS = 1_000_000
AGAINST_PANDAS = 3
AGAINST_A_TENTH = 12
# How each file is written, and what pandas has to be told in order to read it.
DIALECTS: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {
    "ISO dates, commas": ({}, {}),
    "German dates and numbers": (
        {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
        {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
    ),
}


def file_of(rows: int, dialect: dict[str, Any]) -> bytes:
    values = np.random.default_rng(0).normal(100, 15, rows).round(4)
    times = pd.date_range("2020", periods=rows, freq="min")
    return pd.DataFrame({"time": times, "value": values}).to_csv(index=False, **dialect).encode()


def with_pandas(data: bytes, told: dict[str, Any]) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(data), parse_dates=["time"], **told)


def seconds(work: Callable[[], object]) -> float:
    """The least processor time of three runs, which counts every thread and ignores other programs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main() -> int:
    passed = True
    print("| File of a million rows | tsboot | pandas | Ratio | Against a tenth |\n|---|---|---|---|---|")
    for name, (dialect, told) in DIALECTS.items():
        large, small = file_of(ROWS, dialect), file_of(ROWS // 10, dialect)
        series, frame = tb.read_series(small), with_pandas(small, told)
        assert np.allclose(series.values, frame["value"]) and (series.time == frame["time"]).all()
        ours, tenth = (seconds(partial(tb.read_series, data)) for data in (large, small))
        theirs = seconds(partial(with_pandas, large, told))
        print(f"| {name} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} | {ours / tenth:.1f} |")
        passed &= ours <= AGAINST_PANDAS * theirs and ours <= AGAINST_A_TENTH * tenth
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
