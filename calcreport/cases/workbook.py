"""An XLSX workbook to the rows of its one case sheet."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

import openpyxl

from calcreport.cases import limits
from calcreport.cases.grid import Cell, Row, find_header
from calcreport.errors import InputError, either, quoted
from calcreport.units.reading import number_text

_ROWS_IN_EXCEL = 1_048_576
_FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')
_NO_STORED_VALUE = (
    "is a formula with no stored value. Open the workbook in Excel or LibreOffice and save it, or type the value."
)


def read_rows(data: bytes) -> list[Row]:
    try:
        with warnings.catch_warnings(action="ignore"):
            _check_size(data)
            sheets = _sheets(data)
    except InputError:
        raise
    except Exception:
        # A damaged workbook can fail anywhere in zipfile, the XML parser or openpyxl.
        raise InputError(
            "is not a sound XLSX workbook. Open it in Excel or LibreOffice, and save it as .xlsx."
        ) from None
    cases = [name for name, rows in sheets.items() if find_header(rows)]
    if len(cases) > 1:
        raise InputError(f"has a case on more than one sheet. Keep only {either(map(quoted, cases))}.")
    return sheets[cases[0]] if cases else next(filter(None, sheets.values()), [])


def _check_size(data: bytes) -> None:
    # zipfile reads no more of a part than the size declared here.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise InputError(
                f"unpacks to over {limits.WORKBOOK_BYTES / 1e6:g} MB. Copy the case to a workbook of its own."
            )


def _sheets(data: bytes) -> dict[str, list[Row]]:
    # openpyxl gives a cell's stored value or its formula, never both, so the workbook is opened twice.
    stored, written = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    if len(stored.worksheets) > limits.SHEETS:
        raise InputError(f"has over {limits.SHEETS} sheets. Copy the case to a workbook of its own.")
    is_alone = len(stored.worksheets) == 1
    return {
        values.title: list(_rows(values, formulas, "" if is_alone else f"sheet {quoted(values.title)}, "))
        for values, formulas in zip(stored.worksheets, written.worksheets, strict=True)
    }


def _rows(values: Any, formulas: Any, sheet: str) -> Iterator[Row]:
    for each in (values, formulas):
        # Some programs declare a size smaller than the sheet, which would hide its last rows.
        each.reset_dimensions()
    pairs = zip(*(each.iter_rows(max_col=limits.COLUMNS) for each in (values, formulas)), strict=True)
    previous = None
    for number, (stored, written) in enumerate(islice(pairs, _ROWS_IN_EXCEL), 1):
        # openpyxl fills a gap between rows with one and the same empty row.
        is_filler, previous = written is previous, written
        filled = [] if is_filler else [at for at, cell in enumerate(written) if cell.value is not None]
        if filled and number > limits.ROWS:
            raise InputError(f"has over {limits.ROWS} rows. Copy the case to a workbook of its own.")
        if filled:
            places = (f"{sheet}cell {openpyxl.utils.get_column_letter(at + 1)}{number}" for at in range(limits.COLUMNS))
            yield [*map(_cell, stored[: filled[-1] + 2], written, places)]


def _cell(stored: Any, written: Any, place: str) -> Cell:
    value = stored.value
    if value is None:
        is_uncalculated = written.data_type == "f" and stored.data_type not in ("s", "str")
        return Cell("", place, _NO_STORED_VALUE if is_uncalculated else "")
    if stored.data_type == "e":
        return Cell("", place, f"holds the error {quoted(value)}. Correct its formula.")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(value, place)
    if "%" in _FORMAT_LITERAL.sub("", stored.number_format or ""):
        return Cell(Decimal(number_text(100 * value)), place, unit="%")
    return Cell(Decimal(number_text(value)), place)
