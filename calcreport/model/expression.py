"""A syntax tree to its SymPy expression, and that expression to a function of floats."""

import math
from collections.abc import Callable, Mapping
from functools import reduce
from operator import itemgetter
from typing import Any

import mpmath
import sympy

from calcreport.model.syntax import Binary, Call, Constant, Extreme, Group, Name, Negative, Node, Number

ROUND_OFF = 1e-11
"""Values this close, relative to their size, count as equal: 3.2 m holds 16 spaces of 0.2 m, not 15."""

Kernel = Callable[[Mapping[str, Any]], float]


def to_sympy(node: Node, leaf: Callable[[Name | Constant], Any]) -> Any:
    """The expression with nothing simplified or reordered. `leaf` says what stands for each operand."""
    match node:
        case Name() | Constant():
            return leaf(node)
        case Number(text=text):
            return sympy.Integer(text) if text.isdigit() else sympy.Float(float(text))
        case Group(inner=inner):
            return to_sympy(inner, leaf)
        case Negative(inner=inner):
            return _negated(to_sympy(inner, leaf))
        case Binary(operator=operator, left=left, right=right):
            return _BINARY[operator](to_sympy(left, leaf), to_sympy(right, leaf))
        case Call(function=function, argument=argument):
            return _SYMBOLIC[function](to_sympy(argument, leaf), evaluate=False)
        case Extreme(function=function, arguments=arguments):
            extreme = sympy.Min if function == "min" else sympy.Max
            return extreme(*(to_sympy(each, leaf) for each in arguments), evaluate=False)
    return sympy.pi


def _negated(value: Any) -> Any:
    return sympy.Mul(-1, value, evaluate=False)


def _reciprocal(value: Any) -> Any:
    return sympy.Pow(value, -1, evaluate=False)


def _log10(value: Any, evaluate: bool) -> Any:
    return _BINARY["/"](sympy.log(value, evaluate=evaluate), sympy.log(10, evaluate=evaluate))


_BINARY: dict[str, Callable[[Any, Any], Any]] = {
    "+": lambda a, b: sympy.Add(a, b, evaluate=False),
    "-": lambda a, b: sympy.Add(a, _negated(b), evaluate=False),
    "*": lambda a, b: sympy.Mul(a, b, evaluate=False),
    "/": lambda a, b: sympy.Mul(a, _reciprocal(b), evaluate=False),
    "^": lambda a, b: sympy.Pow(a, b, evaluate=False),
}
_AS_IN_MATH = ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "erf")
_SYMBOLIC = {name: getattr(sympy, name) for name in (*_AS_IN_MATH, "sqrt", "cbrt", "floor")} | {
    "ln": sympy.log,
    "log10": _log10,
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "ellipe": sympy.elliptic_e,
}


def _floor(value: float) -> float:
    return float(math.floor(value + ROUND_OFF * abs(value)))


def _elliptic_e(parameter: float) -> float:
    if parameter > 1:
        raise ValueError
    return float(mpmath.ellipe(parameter))


NUMERIC: dict[Any, Callable[..., float]] = {
    # math.pow refuses a negative base where ** would return a complex number.
    sympy.Pow: math.pow,
    **{getattr(sympy, name): getattr(math, name) for name in _AS_IN_MATH},
    # Python's own would pass over the NaN that an overflow can leave.
    sympy.Min: lambda a, b: math.nan if math.isnan(a - b) else min(a, b),
    sympy.Max: lambda a, b: math.nan if math.isnan(a - b) else max(a, b),
    sympy.log: math.log,
    sympy.Abs: abs,
    sympy.floor: _floor,
    sympy.ceiling: lambda value: 0.0 - _floor(-value),
    sympy.elliptic_e: _elliptic_e,
}


def to_kernel(expression: Any, functions: Mapping[Any, Any] = NUMERIC, number_type: Any = float) -> Kernel:
    """The expression as nested closures. `lambdify` would generate source code and run it."""

    def kernel(part: Any) -> Kernel:
        return to_kernel(part, functions, number_type)

    if expression.is_Symbol:
        return itemgetter(expression.name)
    if not expression.args:
        number = number_type(float(expression))
        return lambda _: number
    if isinstance(expression, sympy.Min | sympy.Max):
        choose, parts = functions[expression.func], [kernel(each) for each in expression.args]
        return lambda values: reduce(choose, (part(values) for part in parts))
    if len(expression.args) == 1:
        function, argument = functions[expression.func], kernel(expression.args[0])
        return lambda values: function(argument(values))
    first, second = expression.args
    left = kernel(first)
    if expression.is_Mul and second.is_Pow and second.exp is sympy.S.NegativeOne:
        divisor = kernel(second.base)
        return lambda values: left(values) / divisor(values)
    if expression.is_Add and second.is_Mul and second.args[0] is sympy.S.NegativeOne:
        subtrahend = kernel(second.args[1])
        return lambda values: left(values) - subtrahend(values)
    right, power = kernel(second), functions[sympy.Pow]
    if expression.is_Add:
        return lambda values: left(values) + right(values)
    if expression.is_Mul:
        return lambda values: left(values) * right(values)
    return lambda values: power(left(values), right(values))
