"""Read a case from a file, by the file's ending."""

from pathlib import Path

from calcreport.cases import delimited, limits
from calcreport.cases.case import Case
from calcreport.cases.contents import Contents, to_case
from calcreport.cases.decoding import decode, read_bytes
from calcreport.cases.sheet import read_sheet
from calcreport.cases.toml import read_toml
from calcreport.errors import Fault, InputError, collecting

_DELIMITED = (".csv", ".tsv", ".txt")
_WORKBOOKS = (".xlsx", ".xlsm")
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_case(path: Path, encoding: str | None = None) -> Case:
    faults: list[Fault] = []
    with collecting(faults, place=str(path)):
        return to_case(_contents(path, encoding))
    raise InputError(*faults)


def _contents(path: Path, encoding: str | None) -> Contents:
    ending = path.suffix.lower()
    data = read_bytes(path, limits.WORKBOOK_BYTES if ending in _WORKBOOKS else limits.TEXT_FILE_BYTES)
    if data.startswith(_OLD_OFFICE):
        raise InputError("is an old or a password-protected workbook. Save it as .xlsx, with no password.")
    if ending not in (".toml", *_DELIMITED, *_WORKBOOKS):
        raise InputError("has an ending that names no case format. Give a .toml, .csv or .xlsx file.")
    if not data.strip():
        raise InputError("is empty. `calcreport new` writes a case to fill in.")
    if ending in _WORKBOOKS or data.startswith(_ZIP):
        from calcreport.cases import workbook

        return read_sheet(workbook.read_rows(data, str(path)), path, is_delimited=False)
    text = decode(data, str(path), encoding)
    if ending == ".toml":
        return read_toml(text, path)
    return read_sheet(delimited.read_rows(text, str(path)), path, is_delimited=True)
