"""Files that stack several series: each named in a column, or runs put end to end."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.reading.columns.axis import Axis
from tsboot_core.reading.columns.counting import is_row_number
from tsboot_core.reading.columns.labels import spelling_notes, usual_spellings
from tsboot_core.reading.columns.runs import restarts
from tsboot_core.reading.options import NONE, Options
from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.parsing.numbers import read_numbers
from tsboot_core.reading.table import CellTable, sample
from tsboot_core.text.cells import distinct, matches
from tsboot_core.text.phrases import counted, listed, quoted
from tsboot_core.text.words import GROUP_WORDS, MONTHS, RUN_WORDS, WEEKDAYS, is_time_name, names_a, plain
from tsboot_core.types import Array

_MOST_CANDIDATES = 12
Labels = tuple[list[str], Array]  # the different labels of a column, and which of them each row has


class Grouping(NamedTuple):
    columns: list[int]
    names: list[str]
    codes: Array  # each row's group
    description: str  # as in "The file has …"


class GroupFinder:
    """``taken`` are the columns that the caller wants as values. ``notes`` gathers what was decided."""

    def __init__(
        self, table: CellTable, kinds: list[Kind], axis: Axis | None, options: Options, taken: set[int]
    ):
        self.table, self.kinds, self.axis, self.options, self.taken = table, kinds, axis, options, taken
        self.notes: list[str] = []
        self._labels: dict[int, Labels] = {}
        self._respelled: dict[int, list[str]] = {}

    def find(self) -> Grouping | None:
        table, options = self.table, self.options
        if options.group_column == NONE and NONE not in table.labels:
            return None
        if options.group_column is not None:
            return self._with_runs(self._groups([table.find(options.group_column)]))
        spoken_for = {*self.taken, *(self.axis.columns if self.axis else ())}
        free = [c for c in range(len(self.kinds)) if c not in spoken_for]
        numbers, texts = ([c for c in free if self.kinds[c] == kind] for kind in (Kind.NUMBER, Kind.TEXT))
        coded = [c for c in numbers if _is_code(table, c)]
        measured = [c for c in numbers if not is_row_number(table, c)]
        if not self.taken and set(measured) <= set(coded):  # something must be left to be the values
            (coded or texts or [0]).pop()
        candidates = [c for c in texts if not _names_days(table, c)] + coded
        candidates = sorted(candidates, key=lambda c: not self._is_named(c))[:_MOST_CANDIDATES]
        chosen = self._parting_times(candidates, coded)
        chosen = chosen or [c for c in candidates if self._stacks_series(c, c in coded)][:1]
        labelled = self._groups(sorted(chosen)) if chosen else None
        groups = self._with_runs(labelled)
        if options.group is None or (
            groups and plain(group_named(groups, options.group)) in map(plain, groups.names)
        ):
            return groups
        if len(chosen) < 2:  # a code in place of a name, say
            for position in texts + numbers:
                if options.group in distinct(table.columns[position])[0]:
                    return self._groups([position])
        if groups is None:
            raise InputError(
                f"No column holds the group {quoted(options.group)}. Leave it out, or name its column."
            )
        return groups

    def _is_named(self, position: int) -> bool:
        return names_a(self.table.labels[position], GROUP_WORDS)

    def _labels_of(self, position: int) -> Labels:
        """With each label that was typed differently taken as the usual one."""
        if position not in self._labels:
            names, codes = _filled_down(self.table, position)
            counts, own = np.bincount(codes, minlength=len(names)), np.arange(len(names))
            usual = own if self.options.spellings == "keep" else usual_spellings(names, counts)
            if self.axis and np.any(usual != own):
                # Labels that share a time name different series, however alike they look.
                pairs = pd.DataFrame({"label": usual[codes], "time": self.axis.times})
                clashes = pairs.duplicated(keep=False).to_numpy()
                before = pairs.assign(label=codes).duplicated(keep=False).to_numpy()
                if before.mean() < 0.5:
                    usual = np.where(np.bincount(codes, clashes, len(names)) > 0, own, usual)
            self._respelled[position] = spelling_notes(names, counts, usual)
            codes, kept = pd.factorize(usual[codes])
            self._labels[position] = [names[code] for code in kept], codes
        return self._labels[position]

    def _groups(self, columns: list[int]) -> Grouping:
        parts = [self._labels_of(position) for position in columns]
        self.notes += [note for position in columns for note in self._respelled.get(position, [])]
        names, codes = _crossed(parts)
        by = listed([self.table.labels[position] for position in columns])
        return Grouping(columns, names, codes, f"{counted(len(names), 'group')} by {by}")

    def _with_runs(self, groups: Grouping | None) -> Grouping | None:
        """The groups, cut wherever they start again."""
        codes = groups.codes if groups else np.zeros(len(self.table), np.int8)
        order = np.argsort(codes, kind="stable") if groups else slice(None)
        starts, cause = self._restarts(order, is_grouped=groups is not None)
        starts = starts[codes[order][starts] == codes[order][starts - 1]]
        if not len(starts) or (groups and plain(self.options.group or "") in map(plain, groups.names)):
            return groups
        runs = np.cumsum(np.bincount(starts, minlength=len(codes)))
        runs[order] = runs - runs[np.searchsorted(codes[order], codes[order])]  # each group counts its own
        numbered = [f"run {run + 1}" for run in range(runs.max() + 1)], runs
        names, codes = _crossed([(groups.names, codes), numbered] if groups else [numbered])
        where = f"{self.table.place} {self.table.lines[order][starts[0]]:,}"
        description = f"{len(names):,} runs, since {cause} at {where}"
        return Grouping(groups.columns if groups else [], names, codes, description)

    def _restarts(self, order: Array | slice, is_grouped: bool) -> tuple[Array, str]:
        table = self.table
        counters = (c for c in range(len(self.kinds)) if c not in self.taken and is_row_number(table, c))
        if self.axis:
            counter, counts = self.axis.columns[0], self.axis.times
        elif len(self.kinds) > 1 and (counter := next(counters, -1)) >= 0:
            counts = read_numbers(table, counter).values
            if not np.all(np.abs(counts[order][restarts(counts[order])] - counts[0]) <= 1):
                return np.arange(0), ""  # numbers that only name the rows may come in any order
        else:
            starts = np.searchsorted(table.lines, [] if is_grouped else table.new_files)
            return np.unique(starts[(starts > 0) & (starts < len(table))]), "another file begins"
        return restarts(counts[order]), f"{quoted(table.labels[counter])} starts again"

    def _parting_times(self, candidates: list[int], coded: list[int]) -> list[int]:
        """The fewest columns that tell apart the rows which share a time."""
        if not self.axis or not candidates:
            return []
        rows = len(self.table)
        keys, uniques = pd.factorize(self.axis.times.view(np.int64))
        different = len(uniques)
        if rows - different < max(2, 0.02 * rows):
            return []
        parts = {c: part for c in candidates if 1 < len((part := self._labels_of(c))[0]) <= rows / 2}
        chosen: list[int] = []
        while parts and different < rows:
            trials = {c: pd.factorize(keys * len(names) + codes) for c, (names, codes) in parts.items()}
            counts = {c: len(trial[1]) for c, trial in trials.items()}
            # Any measurement parts the rows too; a code does so with few values, each at nearly every time.
            useful = [
                c
                for c in parts
                if counts[c] > different
                and (c not in coded or self._is_named(c) or counts[c] > 0.6 * different * len(parts[c][0]))
            ]
            if not useful:
                break
            best = max(useful, key=lambda c: counts[c])
            chosen.append(best)
            keys, different = trials[best][0], counts[best]
            del parts[best]
        least = 0.02 * rows if any(map(self._is_named, chosen)) else max(0.1 * rows, 4 * (rows - different))
        return chosen if different - len(uniques) >= least else []

    def _stacks_series(self, position: int, is_code: bool) -> bool:
        """Where no time repeats, a group shows by its name, or with no times, by its unbroken runs."""
        table, label = self.table, self.table.labels[position]
        named = names_a(label, GROUP_WORDS - {"state"})
        if not named and (is_code or self.axis):
            return False
        names, codes = self._labels_of(position)
        changes = np.flatnonzero(np.diff(codes))
        if len(names) == 1:
            self.notes += self._respelled.get(position, [])
        if not 1 < len(names) <= len(table) / (2 if named else 8) or not (
            named or len(changes) == codes.max()
        ):
            return False
        is_one_record = len(table) - np.bincount(codes).max() <= min(2, len(table) / 10)
        if self.axis and len(changes) <= max(3, len(table) / 10) and not names_a(label, RUN_WORDS):
            steps = np.diff(self.axis.times).astype(float)
            is_one_record |= bool(
                np.all(np.abs(steps[changes] - np.median(steps)) <= 3 * abs(np.median(steps)))
            )
        if is_one_record:
            self.notes.append(
                f"{quoted(label)} changes at {table.place} {table.lines[changes[0] + 1]:,} while the record "
                "runs on, so all was read as one series. To part it, set the group column."
            )
        return not is_one_record


def group_named(groups: Grouping, wanted: str) -> str:
    """A run may be asked for by its number alone."""
    return f"run {wanted}" if not groups.columns and wanted.isdecimal() else wanted


def _crossed(parts: list[Labels]) -> Labels:
    codes = np.zeros(len(parts[0][1]), dtype=np.int64)
    for names, part in parts:
        codes = pd.factorize(codes * len(names) + part)[0]
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    return [" / ".join(names[part[row]] or "(blank)" for names, part in parts) for row in firsts], codes


def _filled_down(table: CellTable, position: int) -> Labels:
    """A name that is written once, at the top of its rows, holds for all of them."""
    names, codes = distinct(table.columns[position])
    if "" in names and names[0] and np.count_nonzero(written := codes != names.index("")) == len(names) - 1:
        codes = codes[np.maximum.accumulate(np.arange(len(codes)) * written)]
    return names, codes


def _is_code(table: CellTable, position: int) -> bool:
    whole = matches(table.columns[position][:1000], r"^\d+$").all()
    return bool(whole) and not is_time_name(table.labels[position]) and not is_row_number(table, position)


def _names_days(table: CellTable, position: int) -> bool:
    words = [plain(text).rstrip(".") for text in sample(table.columns[position])[:50]]
    return all(word in MONTHS or word in WEEKDAYS for word in words)
