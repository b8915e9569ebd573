"""One cache for the whole process, bounded in bytes and keyed on every byte of the arguments.

Visitors share an entry only when their data and settings are identical. Treat what it returns as read-only.
"""

import dataclasses
import hashlib
import sys
import threading
import types
import weakref
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from tsboot_core import Series

MAX_BYTES = 150_000_000
MAX_ENTRIES = 2_000

T = TypeVar("T")

_series_digests: weakref.WeakKeyDictionary[Series, str] = weakref.WeakKeyDictionary()


class BoundedCache:
    """Drops the least recently used entries, but always keeps the newest."""

    def __init__(self, max_bytes: int, max_entries: int) -> None:
        self._max_bytes, self._max_entries = max_bytes, max_entries
        self._entries: OrderedDict[str, tuple[Any, int]] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, key: str, compute: Callable[[], T]) -> T:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key][0]
        # Outside the lock, so that one visitor's long job holds up nobody else.
        value = compute()
        size = _size(value, {})
        with self._lock:
            self._bytes += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = (value, size)
            while len(self._entries) > 1 and (
                self._bytes > self._max_bytes or len(self._entries) > self._max_entries
            ):
                self._bytes -= self._entries.popitem(last=False)[1][1]
        return value

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._bytes = 0


shared = BoundedCache(MAX_BYTES, MAX_ENTRIES)


def cached(function: Callable[..., T], /, *args: Any, **kwargs: Any) -> T:
    """``function(*args, **kwargs)``, remembered. The result must depend on the arguments alone.

    Pass a ``Series`` and not its values where you can: a series is hashed once, an array on every call.
    ``progress`` and ``executor`` are handed on, and are no part of the key.
    """
    keyed = {name: value for name, value in kwargs.items() if name not in ("progress", "executor")}
    return shared.get(digest(function, args, keyed), lambda: function(*args, **kwargs))


def digest(*values: Any) -> str:
    """A SHA-256 of the values' whole content."""
    hasher = hashlib.sha256()
    for piece in _pieces(values):
        data = piece.encode(errors="surrogatepass") if isinstance(piece, str) else piece
        hasher.update(len(data).to_bytes(8, "little"))
        hasher.update(data)
    return hasher.hexdigest()


def _pieces(value: Any) -> Iterator[Any]:
    yield type(value).__qualname__
    if value is None or isinstance(value, str | int | float | complex | range | np.generic | Exception):
        yield repr(value)
    elif isinstance(value, bytes):
        yield value
    elif isinstance(value, Series):
        if value not in _series_digests:
            _series_digests[value] = digest(_fields(value))
        yield _series_digests[value]
    elif isinstance(value, np.ndarray):
        array = value.astype(str) if value.dtype.kind in "OT" else value
        yield f"{array.dtype}{array.shape}"
        yield np.ascontiguousarray(array).reshape(-1).view(np.uint8).data
    elif isinstance(value, pd.Index | pd.Series | pd.DataFrame):
        labels = (
            list(map(str, value.columns)) if isinstance(value, pd.DataFrame) else f"{value.name}{value.dtype}"
        )
        yield from _pieces((labels, pd.util.hash_pandas_object(value).to_numpy()))
    elif isinstance(value, Mapping):
        yield from _pieces(sorted(value.items(), key=lambda item: repr(item[0])))
    elif isinstance(value, list | tuple):
        yield str(len(value))
        for item in value:
            yield from _pieces(item)
    elif isinstance(value, type):
        yield f"{value.__module__}.{value.__qualname__}"
    elif isinstance(known := getattr(value, "digest", None), str):
        yield known
    elif dataclasses.is_dataclass(value):
        yield from _pieces(_fields(value))
    else:
        yield from _pieces(_identity_of_function(value))


def _identity_of_function(value: Any) -> tuple[Any, ...]:
    if isinstance(value, partial):
        return value.func, value.args, value.keywords
    if isinstance(value, types.MethodType):
        return value.__func__, value.__self__
    if isinstance(value, types.FunctionType):
        code, captured = value.__code__, [cell.cell_contents for cell in value.__closure__ or ()]
        return (
            code.co_filename,
            code.co_qualname,
            code.co_firstlineno,
            code.co_code,
            captured,
            value.__defaults__,
        )
    if callable(value) and hasattr(value, "__name__"):
        return getattr(value, "__module__", None), value.__name__
    raise TypeError(f"A {type(value).__name__} cannot be part of a cache key.")


def _fields(value: Any) -> list[Any]:
    return [getattr(value, field.name) for field in dataclasses.fields(value)]


def _size(value: Any, seen: dict[int, Any]) -> int:
    """Roughly the memory that holding ``value`` keeps alive."""
    if id(value) in seen:
        return 0
    seen[id(value)] = value  # held, so that no later object gets the same id
    if isinstance(value, np.ndarray):
        return _size(value.base, seen) if isinstance(value.base, np.ndarray) else value.nbytes
    if isinstance(value, pd.Index | pd.Series | pd.DataFrame):
        return int(np.sum(value.memory_usage()))
    if isinstance(value, Mapping):
        parts = list(value.values())
    elif isinstance(value, list | tuple):
        parts = list(value)
    elif isinstance(value, type | types.FunctionType | types.ModuleType):
        parts = []
    elif hasattr(value, "to_plotly_json"):
        parts = [value.to_plotly_json()]
    else:
        parts = list(getattr(value, "__dict__", {}).values())
    return sys.getsizeof(value) + sum(_size(part, seen) for part in parts)
