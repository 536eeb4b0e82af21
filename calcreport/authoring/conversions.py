"""Units are converted already. Doing it by hand as well would pass the dimension check, and be wrong."""

from collections.abc import Mapping, Sequence

from calcreport.errors import InputError
from calcreport.model import syntax
from calcreport.model.formula import Formula
from calcreport.units import kinds
from calcreport.units.kinds import Kind

_ZEROS = (273.15, 255.4)
"""Of the Celsius and Fahrenheit scales, in kelvin."""


def check_no_conversion(formula: Formula, known: Mapping[str, Kind], result: Kind | None) -> None:
    """`result` is the kind that the formula gives, or is compared with, where that is known."""
    nodes = list(syntax.walk(formula.tree))
    numbers = {float(each.text) for each in nodes if isinstance(each, syntax.Number)}
    used = {known[key] for key in formula.uses if key not in formula.stated}
    gives_angle = any(isinstance(each, syntax.Call) and each.function in ("asin", "acos", "atan") for each in nodes)
    has_pi, has_angle = syntax.Pi() in nodes, kinds.ANGLE in used
    if numbers & {45, 90, 180, 360} and (has_angle if formula.in_radians else has_pi and (has_angle or gives_angle)):
        raise InputError(
            "seems to count degrees by hand, but an angle carries its unit. Remove pi/180 or 180/pi, and write a "
            "fixed angle as '45 deg'. If that number is no angle, make it a step of its own."
        )
    if kinds.SHARE in (*used, result) and not formula.stated and _counts_percent(formula, numbers, result):
        raise InputError(
            "seems to count percent by hand, but 25 % counts as 0.25. Remove the factor of 100, and write a fixed "
            "share as '25 %'."
        )
    absolute = [syntax.Name(key) for key in formula.uses if known[key].is_absolute]
    for each in formula.constants.values():
        is_atmosphere = each.kind.dimension == kinds.PRESSURE.dimension and 0.99e5 < each.reading.value < 1.02e5
        if is_atmosphere and any(
            syntax.Binary("+", *pair) in nodes for one in absolute for pair in ((one, each), (each, one))
        ):
            raise InputError(
                f"adds {each.key} to a pressure that is absolute already. Remove it, or declare that as gauge."
            )
        is_zero = each.kind is kinds.TEMPERATURE_DIFFERENCE and any(abs(each.reading.value - z) < 0.2 for z in _ZEROS)
        if is_zero and _is_added(each, nodes):
            raise InputError(
                f"seems to convert a temperature by hand, with {each.key}. Scales are converted for you: remove it. "
                "For the freezing point, write '0 degC'."
            )


def _counts_percent(formula: Formula, numbers: set[float], result: Kind | None) -> bool:
    is_bare_limit = result is kinds.SHARE and not formula.uses and not formula.constants and max(numbers, default=0) > 1
    return is_bare_limit or bool(numbers & {100, 0.01})


def _is_added(term: syntax.Node, nodes: Sequence[syntax.Node]) -> bool:
    return any(isinstance(n, syntax.Binary) and n.operator in "+-" and term in (n.left, n.right) for n in nodes)
