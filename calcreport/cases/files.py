"""Read a case from a file."""

from pathlib import Path

from calcreport.cases import limits
from calcreport.cases.case import Case
from calcreport.cases.contents import Contents, to_case
from calcreport.cases.decoding import decode, read_bytes
from calcreport.cases.toml import read_toml
from calcreport.errors import Fault, InputError, collecting


def read_case(path: Path) -> Case:
    faults: list[Fault] = []
    with collecting(faults, place=str(path)):
        data, places = read_toml(decode(read_bytes(path, limits.FILE_BYTES)))
    if faults:
        raise InputError(*faults)
    return to_case(Contents(data, str(path), path.parent, places))
