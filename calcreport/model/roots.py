"""The value that satisfies an implicit equation."""

import math
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

from calcreport.model.formula import Formula, Lookup

PIECES = 32
TRUE_ROOT = 1e-8
"""A residual this small beside the values around it marks a root, and not a pole or a jump."""


class Root(Lookup):
    """Bisection finds it to the last bit. It refuses a range in which it finds no root, or several."""

    def __init__(self, key: str, left: Formula, right: Formula, low: Formula, high: Formula) -> None:
        uses = tuple(dict.fromkeys(each for part in (left, right, low, high) for each in part.uses if each != key))
        super().__init__("root", uses, lru_cache(16)(self._solve))
        self.key, self.left, self.right, self.low, self.high = key, left, right, low, high
        self.text = f"root of {left.text} = {right.text}, between {low.text} and {high.text}"

    def miss(self, values: Mapping[str, Any], trial: float) -> float:
        """The left side less the right, or NaN where either has no value."""
        operands = {key: values[key] for key in self.uses} | {self.key: trial}
        try:
            return self.left.evaluate(operands) - self.right.evaluate(operands)
        except ArithmeticError:
            return math.nan

    def scan(self, values: Mapping[str, Any]) -> list[tuple[float, float]]:
        """The ends of the range's pieces, each with its miss. A positive range is cut in equal ratios."""
        low, high = sorted((self.low.evaluate(values), self.high.evaluate(values)))
        shares = [each / PIECES for each in range(1, PIECES)]
        inner = (low * (high / low) ** each if low > 0 else low + (high - low) * each for each in shares)
        return [(each, self.miss(values, each)) for each in (low, *inner, high)]

    def _solve(self, *arguments: float) -> float:
        values = dict(zip(self.uses, map(float, arguments), strict=True))
        scan, residual = self.scan(values), partial(self.miss, values)
        roots = {at for at, miss in scan if miss == 0}
        for (start, before), (end, after) in pairwise(scan):
            if before < 0 < after or after < 0 < before:
                found = _bisected(residual, start, end, before < 0)
                if abs(residual(found)) <= TRUE_ROOT * max(abs(before), abs(after)):
                    roots.add(found)
        if len(roots) != 1:
            span = f"for {self.key} between {self.low.text} and {self.high.text}"
            raise ArithmeticError(f"has {len(roots)} roots {span}, where one is needed")
        return roots.pop()


def _bisected(residual: Callable[[float], float], low: float, high: float, is_rising: bool) -> float:
    while low < (middle := (low + high) / 2) < high:
        low, high = (middle, high) if (residual(middle) < 0) == is_rising else (low, middle)
    return min(low, high, key=lambda each: abs(residual(each)))
