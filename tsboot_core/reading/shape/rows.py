"""A row of the file with the kinds of its cells, which is what finding the table goes by."""

from __future__ import annotations

import re
from dataclasses import dataclass

from tsboot_core.reading.parsing.kinds import Kind, cell_kind, is_comment
from tsboot_core.reading.table import CellTable
from tsboot_core.types import Array

_JUDGED_COLUMNS = 80
_RULE = re.compile(r"[-=_+:#%*]*")
_FORMAT = re.compile(
    r"\d{1,3}[sdnSDN]|[AIFEDG]\d\d?(\.\d\d?)?|%[-+\d.]*[a-z]|<[a-z]{3,4}>"
    r"|(?i:u?int(eger)?|long|float|double|real|numeric|decimal|str(ing)?|(var)?char|text|object|bool"
    r"|date(time)?)\d*([(\[].*[)\]])?"
)


@dataclass(frozen=True, eq=False)
class TextRow:
    index: int
    cells: tuple[str, ...]
    kinds: list[Kind]
    filled: int
    width: int  # its fields in a text file, else 0
    is_comment: bool
    follows_blank: bool
    is_recut: bool = False  # cut as a line of names, and not as the data are
    lists_names: bool = False  # it says so itself, as in "FIELDS time x"

    @property
    def is_rule(self) -> bool:
        return all(map(_RULE.fullmatch, self.cells))

    @property
    def is_format(self) -> bool:
        """Whether it gives the fields' types or widths, as in "5s 14n", "I4 F8.2" or "date float64"."""
        return self.filled > 1 and all(_FORMAT.fullmatch(cell) for cell in self.cells if cell)

    @property
    def shape(self) -> int:
        """Its fields, without any remark at the end."""
        count = self.width
        while 0 < count <= len(self.kinds) and self.kinds[count - 1] == Kind.TEXT:
            count -= 1
        return count


def judge(grid: CellTable, fills: Array, indices: Array) -> dict[int, TextRow]:
    cells = zip(*(column.take(indices).to_pylist() for column in grid.columns[:_JUDGED_COLUMNS]), strict=True)
    return {
        index: TextRow(
            index,
            row,
            list(map(cell_kind, row)),
            int(fills[index]),
            0 if grid.widths is None else int(grid.widths[index]),
            is_comment(row[0]),
            not fills[index - 1],
        )
        for index, row in zip(indices.tolist(), cells, strict=True)
    }
