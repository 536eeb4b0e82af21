"""Read a quantity with a tolerance: "279 ± 3 mm", "279 mm ± 0.1 in" or "12 kg/s ± 5 %"."""

import re
from dataclasses import replace

from calcreport.errors import InputError, quoted
from calcreport.units import kinds
from calcreport.units.characters import normalise
from calcreport.units.kinds import Kind
from calcreport.units.numbers import split_number
from calcreport.units.reading import LONGEST_QUANTITY, Reading, read_quantity

_PLUS_OR_MINUS = re.compile(r"±|\+ ?/? ?[-−]")
_IN_BRACKETS = re.compile(r"\((.*)\)\s*(\D.*)?")


def has_tolerance(given: object) -> bool:
    return isinstance(given, str) and len(given) <= LONGEST_QUANTITY and bool(_PLUS_OR_MINUS.search(given))


def read_toleranced(text: str, kind: Kind, marks: frozenset[str], unit: str = "") -> tuple[Reading, float]:
    """The value, and its tolerance in SI."""
    bracketed = _IN_BRACKETS.fullmatch(text.strip())
    middle, spread = (
        each.strip() for each in _PLUS_OR_MINUS.split(" ".join(bracketed.groups("")) if bracketed else text, 1)
    )
    if not middle or not spread:
        raise InputError(f'{quoted(text)} is not a value with a tolerance. Write it as "279 ± 3 mm".')
    (number, spread_unit), own_unit = split_number(normalise(spread), marks), split_number(normalise(middle), marks)[1]
    is_share = spread_unit == "%" and kind not in (kinds.PERCENT, kinds.SHARE)
    value = read_quantity(middle if own_unit or unit or is_share else f"{middle} {spread_unit}", kind, marks, unit)
    if is_share and kind is kinds.TEMPERATURE:
        raise InputError(f"{quoted(text)} takes a share of a temperature, which depends on its scale. Give degrees.")
    if is_share:
        tolerance = abs(value.value) * float(number.value) / 100
    elif spread_unit:
        tolerance = read_quantity(spread, kind.difference, marks).value
    else:
        tolerance = float(number.value * value.unit.scale)
    if tolerance < 0:
        raise InputError(f"{quoted(text)} has a negative tolerance. Remove its sign.")
    return replace(value, typed=" ".join(f"{text} {unit}".split())), tolerance
