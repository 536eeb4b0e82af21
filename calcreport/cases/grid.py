"""A sheet's cells, whether from CSV or from a workbook, and where its table of keys and values stands."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

_HEADINGS = {
    "key": ("key", "keys", "symbol", "input", "variable", "parameter", "name"),
    "value": ("value", "values"),
    "unit": ("unit", "units", "uom"),
    "source": ("source", "sources", "reference", "reason"),
}
HEADER = tuple(_HEADINGS)


@dataclass(frozen=True)
class Cell:
    value: object = ""
    """Text, a number or a date."""
    place: str = ""
    problem: str = ""
    """Why it cannot be read. That matters only if the cell turns out to be part of the case."""
    unit: str = ""
    """A unit that its format gives it: the cell that holds 0.25 and shows 25%."""

    @property
    def text(self) -> str:
        return str(self.value).strip()

    def __bool__(self) -> bool:
        return bool(self.text or self.problem)


Row = Sequence[Cell]


@dataclass(frozen=True)
class Header:
    position: int
    columns: Mapping[str, int]
    width: int


def find_header(rows: Sequence[Row]) -> Header | None:
    """The first row that names a key column and a value column."""
    for position, row in enumerate(rows):
        words = [re.sub(r"\W", "", cell.text[:40].lower()) for cell in row]
        columns = {}
        for name, spellings in _HEADINGS.items():
            # Of "Parameter" and "Symbol" side by side, the symbol is the key.
            if found := next((spelling for spelling in spellings if spelling in words), None):
                columns[name] = words.index(found)
        if "key" in columns and "value" in columns:
            return Header(position, columns, len(row))
    return None
