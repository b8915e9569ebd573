"""A study's finished runs on disk, one JSON line each, so that an interruption loses none."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import astuple
from pathlib import Path
from typing import Any

from tsboot_core.errors import InputError
from tsboot_core.studies.outcomes import Outcome, Run

_FORMAT = "tsboot study 1"


class Journal:
    """The first line holds the study's settings. A journal with other settings is refused, and left alone."""

    def __init__(self, path: str | Path, settings: Mapping[str, Any]) -> None:
        self.path = Path(path)
        self._settings = json.loads(json.dumps({"format": _FORMAT, **settings}))

    def resume(self) -> dict[int, Run]:
        """The runs so far, by number. A line that was cut short is passed over, and its run done again."""
        with self._explained():
            content = self.path.read_bytes() if self.path.exists() else b""
        header = json.dumps(self._settings).encode()
        if header.startswith(content):
            self._append(header[len(content) :] + b"\n")
            return {}
        first, *lines = content.splitlines()
        self._check(_parsed(first))
        if not content.endswith(b"\n"):
            self._append(b"\n")
        return dict(filter(None, map(self._run, lines)))

    def methods(self) -> list[Any]:
        """The methods that the file names; none if it is new, or no journal."""
        with self._explained():
            if not self.path.exists():
                return []
            with self.path.open("rb") as file:
                found = _parsed(file.readline())
        methods = found.get("methods") if isinstance(found, dict) else None
        return methods if isinstance(methods, list) else []

    def record(self, runs: Mapping[int, Run]) -> None:
        lines = [json.dumps([number, [astuple(outcome) for outcome in run]]) for number, run in runs.items()]
        self._append("".join(f"{line}\n" for line in lines).encode())

    def _append(self, content: bytes) -> None:
        with self._explained(), self.path.open("ab") as file:
            file.write(content)

    def _check(self, found: Any) -> None:
        if not isinstance(found, dict) or found.get("format") != _FORMAT:
            raise InputError(f"{self.path} is not the journal of a study. Choose another file name.")
        for name, ours in self._settings.items():
            if found.get(name) != ours:
                raise InputError(
                    f"{self.path} belongs to a different study: it has {name} = {found.get(name)}, and this "
                    f"one {ours}. Choose another file name, or repeat the earlier settings to resume."
                )

    def _run(self, line: bytes) -> tuple[int, Run] | None:
        match _parsed(line):
            case [int(number), list(outcomes)] if number >= 0:
                run = tuple(filter(None, map(_outcome, outcomes)))
                return (number, run) if len(run) == len(self._settings["methods"]) else None
        return None

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"{self.path} cannot be used: {error.strerror}. Choose a file in a folder that you can "
                "write to."
            ) from error


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def _outcome(fields: Any) -> Outcome | None:
    match fields:
        case [float(), float(), float(), float(), bool(), str()]:
            return Outcome(*fields)
    return None
