"""The forms in which a user's function may be handed the data: an array, columns by name, or pandas."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from tsboot_core.series.frames import as_pandas
from tsboot_core.series.series import Series
from tsboot_core.types import Array

Kind = Literal["array", "named", "series", "frame"]


class NamedColumns(np.ndarray):
    """An (n, columns) array whose columns also answer to their names. Far quicker to make than a frame."""

    places: dict[Hashable, int]

    def __array_finalize__(self, parent: Any) -> None:
        same_columns = self.ndim > 0 and self.shape[-1:] == getattr(parent, "shape", ())[-1:]
        self.places = getattr(parent, "places", {}) if same_columns else {}

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            return np.asarray(self)[..., self.places[key]]
        if isinstance(key, list) and key and isinstance(key[0], str):
            return np.asarray(self)[..., [self.places[name] for name in key]]
        # Picking columns by place would leave the names behind.
        return np.asarray(self)[key] if isinstance(key, tuple) else super().__getitem__(key)

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("places", ()):
            return self[name]
        raise AttributeError(f"the columns have no attribute {name!r}")


@dataclass(frozen=True, eq=False)
class Form:
    """``words`` says which columns of a table of mixed kinds hold words; it is empty for any other."""

    kind: Kind
    labels: tuple[Hashable, ...]
    words: tuple[bool, ...] = ()

    def batch(self, values: Array) -> Array:
        """From ([column,] series, time), a copy that the function may change, as (series, time[, column])."""
        return values.copy() if values.ndim == 2 else np.moveaxis(values.copy(), 0, -1)

    def dress(self, one: Array) -> Any:
        if self.kind == "array":
            return one
        if self.kind == "series":
            return pd.Series(one, name=self.labels[0], copy=False)
        table = one.reshape(len(one), -1)
        if self.kind == "named":
            named = table.view(NamedColumns)
            named.places = {label: place for place, label in enumerate(self.labels)}
            return named
        if not self.words:
            return pd.DataFrame(table, columns=list(self.labels), copy=False)
        columns = (c.astype(str if words else float) for c, words in zip(table.T, self.words, strict=True))
        return pd.DataFrame(dict(enumerate(columns))).set_axis(list(self.labels), axis="columns")


def forms_for(x: Any, series: Series) -> list[Form]:
    """The forms to try, the one that the function was most likely written for first."""
    if isinstance(x, tuple) and len(x) == 1:
        x = x[0]
    x = as_pandas(x)
    # A frame's own labels need not be text.
    own = {str(label): label for label in x.columns} if isinstance(x, pd.DataFrame) else {}
    labels = tuple(own.get(name, name) for name in series.names)
    words = tuple(column.dtype.kind in "OUS" for column in series.columns)
    kinds: tuple[Kind, ...]
    if len(labels) == 1:
        kinds = ("array", "series", "frame") if own else ("array", "series")
    elif len(set(words)) > 1:
        return [Form(kind, labels, words) for kind in ("frame", "array")]
    else:
        kinds = ("frame", "named", "array") if isinstance(x, pd.DataFrame | Series) else ("array",)
    return [Form(kind, labels) for kind in kinds]
