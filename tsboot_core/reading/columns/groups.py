"""Files that stack several series: each named in a column, or runs put end to end."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.reading.columns.axis import Axis
from tsboot_core.reading.columns.column import Column, restarts
from tsboot_core.reading.options import NONE, Options
from tsboot_core.reading.parsing import Kind
from tsboot_core.reading.table import CellTable
from tsboot_core.text import words
from tsboot_core.text.cells import distinct, is_filled, matches
from tsboot_core.text.phrases import counted, listed, quoted
from tsboot_core.text.words import GROUP_WORDS, plain
from tsboot_core.types import Array

_MOST_CANDIDATES = 12
_DAYS_AND_MONTHS = words.WEEKDAYS.union(words.MONTHS)
_MOST_LABELS = 500


class Grouping(NamedTuple):
    names: list[str]
    codes: Array  # each row's group
    columns: tuple[Column, ...] = ()
    description: str = ""  # as in "The file has …"
    notes: tuple[str, ...] = ()

    def called(self, wanted: str) -> str:
        """A run may be asked for by its number alone."""
        return f"run {wanted}" if not self.columns and wanted.isdecimal() else wanted

    def holds(self, wanted: str) -> bool:
        return plain(self.called(wanted)) in map(plain, self.names)


@dataclass
class GroupFinder:
    """``free`` are the columns that are neither times nor wanted as values."""

    table: CellTable
    free: list[Column]
    axis: Axis | None
    options: Options
    notes: list[str] = field(default_factory=list)
    _labels: dict[Column, Grouping] = field(default_factory=dict)

    def find(self, columns: list[Column], has_values: bool) -> Grouping | None:
        given, group = self.options.group_column, self.options.group
        if given == NONE and NONE not in self.table.labels:
            return None
        if given is not None:
            return self._with_runs(self._by([columns[self.table.find(given)]]))
        numbers, texts = ([c for c in self.free if c.kind == kind] for kind in (Kind.NUMBER, Kind.TEXT))
        coded = list(filter(_is_code, numbers))
        if not has_values and all(c in coded or c.is_row_number for c in numbers) and (coded or texts):
            (coded or texts).pop()  # something must be left to be the values
        candidates = [column for column in texts if not _names_days(column)] + coded
        candidates = sorted(candidates, key=lambda c: not c.is_named(GROUP_WORDS))[:_MOST_CANDIDATES]
        chosen = self._parting_times(candidates) or [c for c in candidates if self._stacks_series(c)][:1]
        labelled = self._by(sorted(chosen, key=columns.index)) if chosen else None
        if labelled and group is None and self._labels_events(labelled):
            name = quoted(chosen[0].label)
            self.notes.append(f"Read every row, as an event. To part them, set the group column to {name}.")
            return None
        groups = self._with_runs(labelled)
        if group is None or (groups and groups.holds(group)):
            return groups
        for column in (texts + numbers) * (len(chosen) < 2):  # a code in place of a name, say
            if group in distinct(column.cells)[0]:
                return self._by([column])
        if groups is None:
            raise InputError(f"No column holds the group {quoted(group)}. Leave it out, or name its column.")
        return groups

    def _labels_of(self, column: Column) -> Grouping:
        """With each label that was typed differently taken as the usual one."""
        if column in self._labels:
            return self._labels[column]
        names, codes = distinct(column.cells)
        written = is_filled(column.cells)
        if "" in names and names[0] and written.sum() == len(names) - 1:
            codes = codes[np.maximum.accumulate(np.arange(len(codes)) * written)]  # written once, at the top
        counts, own = np.bincount(codes, minlength=len(names)), np.arange(len(names))
        usual = own if self.options.spellings == "keep" else usual_spellings(names, counts)
        if self.axis and np.any(usual != own):
            # Labels that share a time name different series, however alike they look.
            pairs = pd.DataFrame({"label": usual[codes], "time": self.axis.times})
            if pairs.assign(label=codes).duplicated(keep=False).mean() < 0.5:
                usual = np.where(np.bincount(codes, pairs.duplicated(keep=False), len(names)) > 0, own, usual)
        codes, kept = pd.factorize(usual[codes])
        notes = tuple(spelling_notes(names, counts, usual))
        self._labels[column] = Grouping([names[code] for code in kept], codes, (column,), "", notes)
        return self._labels[column]

    def _by(self, columns: list[Column]) -> Grouping:
        groups = _crossed(*map(self._labels_of, columns))
        by = listed([column.label for column in columns])
        return groups._replace(description=f"{counted(len(groups.names), 'group')} by {by}")

    def _with_runs(self, groups: Grouping | None) -> Grouping | None:
        """The groups, cut wherever they start again."""
        codes = groups.codes if groups else np.zeros(len(self.table), np.int8)
        order = np.argsort(codes, kind="stable") if groups else slice(None)
        starts, cause = self._restarts(order, is_grouped=groups is not None)
        starts = starts[codes[order][starts] == codes[order][starts - 1]]
        if not len(starts) or (groups and groups.holds(self.options.group or "")):
            return groups
        runs = np.cumsum(np.bincount(starts, minlength=len(codes)))
        runs[order] = runs - runs[np.searchsorted(codes[order], codes[order])]  # each group counts its own
        numbered = Grouping([f"run {run + 1}" for run in range(runs.max() + 1)], runs)
        groups = _crossed(groups, numbered) if groups else numbered
        where = self.table.where(np.arange(len(codes))[order][starts[0]])
        return groups._replace(description=f"{len(groups.names):,} runs, since {cause} at {where}")

    def _restarts(self, order: Array | slice, is_grouped: bool) -> tuple[Array, str]:
        if self.axis:
            return restarts(self.axis.times[order]), f"{quoted(self.axis.columns[0].label)} starts again"
        if counter := next((c for c in self.free if len(c.row) > 1 and c.is_row_number), None):
            starts = restarts(counts := counter.read()[order])
            is_reset = np.all(np.abs(counts[starts] - counts[0]) <= 1)  # mere labels come in any order
            return starts if is_reset else starts[:0], f"{quoted(counter.label)} starts again"
        starts = np.searchsorted(self.table.lines, [] if is_grouped else self.table.new_files)
        return np.unique(starts[(starts > 0) & (starts < len(self.table))]), "another file begins"

    def _parting_times(self, candidates: list[Column]) -> list[Column]:
        """The fewest columns that tell apart the rows which share a time."""
        if not self.axis or not candidates:
            return []
        keys, times = pd.factorize(self.axis.times.view(np.int64))
        rows, different = len(keys), len(times)
        if rows - different < max(2, 0.02 * rows):
            return []
        parts = {c: part for c in candidates if 1 < len((part := self._labels_of(c)).names) <= rows / 2}
        chosen: list[Column] = []
        while different < rows:
            trials = {c: pd.factorize(keys * len(part.names) + part.codes) for c, part in parts.items()}
            # Any measurement parts the rows too; a code does so with few values, each at nearly every time.
            counts = {c: len(pairs) for c, (_, pairs) in trials.items() if len(pairs) > different}
            dense = {c for c in counts if counts[c] > 0.6 * different * len(parts[c].names)}
            useful = [c for c in counts if c.kind == Kind.TEXT or c.is_named(GROUP_WORDS) or c in dense]
            if not useful:
                break
            chosen.append(best := max(useful, key=counts.__getitem__))
            keys, different = trials[best][0], counts[best]
            del parts[best]
        is_named = any(column.is_named(GROUP_WORDS) for column in chosen)
        least = 0.02 * rows if is_named else max(0.1 * rows, 4 * (rows - different))
        return chosen if different - len(times) >= least else []

    def _stacks_series(self, column: Column) -> bool:
        """Where no time repeats, a group shows by its name, or with no times, by its unbroken runs."""
        named, rows = column.is_named(GROUP_WORDS - {"state"}), len(self.table)
        if not named and (column.kind == Kind.NUMBER or self.axis):
            return False
        names, codes, *_, respelled = self._labels_of(column)
        changes = np.flatnonzero(np.diff(codes))
        self.notes += respelled if len(names) == 1 else ()
        if not 1 < len(names) <= rows / (2 if named else 8) or not (named or len(changes) == codes.max()):
            return False
        is_one_record = rows - np.bincount(codes).max() <= min(2, rows / 10)
        if self.axis and len(changes) <= max(3, rows / 10) and not column.is_named(words.RUN_WORDS):
            usual = np.median(steps := np.diff(self.axis.times).astype(float))
            is_one_record |= np.all(np.abs(steps[changes] - usual) <= 3 * abs(usual))
        if is_one_record:
            self.notes.append(
                f"{quoted(column.label)} changes at {self.table.where(changes[0] + 1)} while the record "
                "runs on, so all was read as one series. To part it, set the group column."
            )
        return not is_one_record

    def _labels_events(self, groups: Grouping) -> bool:
        """Series keep a pace of their own. The labels of orders or visits come mixed, and at any time."""
        if not self.axis or self.axis.times.dtype.kind != "M":
            return False
        is_mixed = np.count_nonzero(np.diff(groups.codes)) > 2 * len(groups.names)
        if not is_mixed or any(column.is_named(words.SERIES_WORDS) for column in groups.columns):
            return False
        rows = pd.DataFrame({"label": groups.codes, "time": self.axis.times.view(np.int64)})[:100_000]
        counts = rows.groupby(["label", "time"]).size()
        steps = counts.reset_index("time")["time"].groupby("label").diff().dropna()
        on_pace = (steps / steps.groupby("label").transform("median") - 1).abs() < 0.25
        is_panel = counts.value_counts().max() >= 0.8 * len(counts)
        return bool(not is_panel or on_pace.groupby("label").mean().mean() < 0.55)


def _crossed(*parts: Grouping) -> Grouping:
    codes = np.zeros(len(parts[0].codes), dtype=np.int64)
    for part in parts:
        codes = pd.factorize(codes * len(part.names) + part.codes)[0]
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    names = [" / ".join(part.names[part.codes[row]] or "(blank)" for part in parts) for row in firsts]
    return Grouping(names, codes, sum((p.columns for p in parts), ()), "", sum((p.notes for p in parts), ()))


def _is_code(column: Column) -> bool:
    is_whole = matches(column.cells[:1000], r"^\d+$").all()
    return bool(is_whole) and not words.is_time_name(column.label) and not column.is_row_number


def _names_days(column: Column) -> bool:
    return all(plain(text).rstrip(".") in _DAYS_AND_MONTHS for text in column.texts[:50])


def usual_spellings(labels: list[str], counts: Array) -> Array:
    """For each label, the position of the commonest one that it is another spelling of, or its own."""
    usual = np.arange(len(labels))
    if len(labels) > _MOST_LABELS:
        return usual
    kept: dict[str, int] = {}
    for place in np.argsort(-counts, kind="stable").tolist():
        key = re.sub(r"(?<=[^\W\d])[\s_.-]+(?=\w)|\.$", "", plain(labels[place]))
        # Short codes such as Aa and AA may differ in earnest, unless one is rare.
        if key in kept and (len(key) > 2 or 10 * counts[place] <= counts[kept[key]]):
            usual[place] = kept[key]
            continue
        if counts[place] <= 2 and len(key) > 3:
            common = (other for other in kept if 10 * counts[place] <= counts[kept[other]])
            near = [kept[other] for other in common if _is_slip(key, other)]
            usual[place] = near[0] if len(near) == 1 else place
        kept.setdefault(key, int(usual[place]))
    return usual


def _is_slip(typed: str, meant: str) -> bool:
    """One letter added, lost, changed, or swapped with the next. The last may number things, as in Site B."""
    start = next((i for i, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    start = min(len(typed), len(meant)) if start is None else start
    a, b = typed[start:], meant[start:]
    if not (a[:1] + b[:1]).isalpha() or len(a) == len(b) == 1:
        return False
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def spelling_notes(labels: list[str], counts: Array, usual: Array) -> list[str]:
    changed = np.flatnonzero(usual != np.arange(len(labels)))
    pairs = ", ".join(f"{quoted(labels[place])} as {quoted(labels[usual[place]])}" for place in changed[:4])
    cells = counted(counts[changed].sum(), "cell")
    text = f"Took {pairs} ({cells}). If they differ, keep the spellings apart."
    return [Caution(text, "respelled", figures={"labels": len(changed)})] if len(changed) else []
