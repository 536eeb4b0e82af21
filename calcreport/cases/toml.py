"""A TOML case file to its contents, with the line of each key."""

import re
import tomllib
from collections import Counter
from decimal import Decimal
from typing import Any

from calcreport.cases import limits
from calcreport.cases.contents import Address
from calcreport.errors import Fault, InputError

_PART = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_PART}(?:\s*\.\s*{_PART})*)\s*\]")
_KEY = re.compile(rf"\s*({_PART}(?:\s*\.\s*{_PART})*)\s*=")
_STRING_OR_COMMENT = re.compile(
    r"""\"\"\"(?:[^\\]|\\.)*?\"\"\"|'''.*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*""", re.S
)


def read_toml(text: str) -> tuple[dict[str, Any], dict[Address, str]]:
    try:
        # Decimal keeps 1.10 from becoming 1.1, in a value and in a revision.
        return tomllib.loads(text, parse_float=Decimal), _lines(text)
    except (ValueError, RecursionError) as error:
        raise InputError(Fault(f"is not valid TOML: {error}. {limits.NESTING}")) from None


def _lines(text: str) -> dict[Address, str]:
    """Where each table and key starts, which tomllib does not tell."""
    places: dict[Address, str] = {}
    table: Address = ()
    counts: Counter[Address] = Counter()
    without_long_strings = _STRING_OR_COMMENT.sub(lambda m: "\n" * m[0].count("\n") or m[0], text)
    for number, line in enumerate(without_long_strings.split("\n"), 1):
        if header := _HEADER.match(line):
            table = _parts(header[2])
            if header[1] == "[[":
                counts[table] += 1
                table = (*table, counts[table] - 1)
            places.setdefault(table, f"line {number}")
        elif key := _KEY.match(line):
            parts = _parts(key[1])
            for length in range(1, len(parts) + 1):
                places.setdefault((*table, *parts[:length]), f"line {number}")
    return places


def _parts(dotted: str) -> Address:
    return tuple(part.strip("\"'") for part in re.findall(_PART, dotted))
