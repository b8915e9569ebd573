"""The made-up files that tool_layouts.txt describes."""

import json
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

COUNT = 30
_RANDOM = np.random.default_rng(0)
VALUES, _Y, _Z = (_RANDOM.normal(centre, 1.5, COUNT).round(2) for centre in (15, 40, 70))
_SHARES = _RANDOM.uniform(0.1, 0.9, COUNT)
_ROWS = np.arange(COUNT)
_COUNTERS = {"i": _ROWS, "n": _ROWS + 1, "k": 100 * _ROWS, "t": _ROWS / 2}


class Layout(NamedTuple):
    text: str
    name: str
    time: list | str | None
    options: dict


def _filled(line, row, time):
    fields = {name: counts[row].item() for name, counts in _COUNTERS.items()}
    fields |= {
        "x": f"{VALUES[row]:.2f}",
        "y": f"{_Y[row]:.2f}",
        "z": f"{_Z[row]:.2f}",
        "p": f"{_SHARES[row]:.3f}",
    }
    fields |= {
        "d": int(_SHARES[row] * 10),
        "h": time.hour + time.minute / 60,
        "H": time.hour + 1,
        "j": time.day_of_year,
        "m": 100 * time.hour + time.minute,
        "Q": time.quarter,
        "E": (time - pd.Timestamp("1899-12-30")).days,
        "M": f"{time:%Y.%m}".rstrip("0"),
        "S": "DJFMAMJJASONDJ"[time.month - 1 : time.month + 2],
        "Y": time.year + (time.month - 0.5) / 12,
    }
    line = re.sub(r"\{([^{}|]*)\|([^{}]*)\}", r"\1" if row < 18 else r"\2", line)
    return time.strftime(line).format(**fields).replace("\\n", "\n")


def _layout(heading, body):
    title, name, step, options = [part.strip() for part in (heading + "|||").split("|")[:4]]
    is_dated = step not in ("", "none", *_COUNTERS)
    times = pd.date_range("2020-01-01", periods=COUNT, freq=step if is_dated else "MS")
    lines = []
    for line in body.replace("→", "\t").splitlines():
        if repeated := re.fullmatch(r"»(?:(\d+)(:?)»)?(.*)", line):
            count, onward, row = repeated.groups()
            rows = range(int(count), COUNT) if onward else range(int(count or COUNT))
            lines += [_filled(row, number, times[number]) for number in rows]
        else:
            single = re.sub(r"\{(\d):(\w)\}", lambda m: _filled(f"{{{m[2]}}}", int(m[1]), times[0]), line)
            lines.append(single.replace("%%", "%"))
    expected = (times.year if step == "YS" else times) if is_dated else _COUNTERS.get(step)
    time = step or None if expected is None else expected.tolist()
    return title, Layout("\n".join(lines) + "\n", name, time, json.loads(options or "{}"))


_SECTIONS = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").split("\n=== ")[2:]
LAYOUTS = dict(_layout(*section.split("\n", 1)) for section in _SECTIONS)
