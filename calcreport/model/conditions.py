"""Conditions, which pick a branch or raise a warning: `20 < Re <= 100 and not given(D_fr)`."""

import math
import re
from collections.abc import Container, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

from calcreport.model.expression import ROUND_OFF
from calcreport.model.formula import Formula

RELATION = re.compile("(<=|>=|==|!=|<|>)")
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
_GIVEN = re.compile(r"(not )?given\((\w+)\)")
_CHOICE = re.compile(r"(\w+) is (\w+)")


def related(left: float, relation: str, right: float) -> bool:
    """Round-off does not decide a comparison: 300 mm typed in inches is still 300 mm."""
    if math.isclose(left, right, rel_tol=ROUND_OFF):
        return relation in ("<=", ">=", "==")
    return relation == "!=" or relation[0] == ("<" if left < right else ">")


@dataclass(frozen=True)
class Comparison:
    """A chain of sides, with a relation between each two."""

    sides: tuple[Formula, ...]
    relations: tuple[str, ...]

    @property
    def uses(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(key for side in self.sides for key in side.uses))

    def outcomes(self, numbers: list[float]) -> list[bool]:
        """Whether each relation holds between these values of the sides."""
        return [related(numbers[i], relation, numbers[i + 1]) for i, relation in enumerate(self.relations)]

    def holds(self, values: Mapping[str, Any], given: Container[str] = ()) -> bool:
        return all(self.outcomes([side.evaluate(values) for side in self.sides]))


@dataclass(frozen=True)
class Given:
    """Whether the case gave an input."""

    key: str
    is_given: bool
    uses: tuple[str, ...] = ()

    def holds(self, values: Mapping[str, Any], given: Container[str]) -> bool:
        return (self.key in given) == self.is_given


@dataclass(frozen=True)
class Chosen:
    """Whether an input that is a word is this one."""

    key: str
    word: str

    @property
    def uses(self) -> tuple[str, ...]:
        return (self.key,)

    def holds(self, values: Mapping[str, Any], given: Container[str]) -> bool:
        return bool(values[self.key] == self.word)


Term = Comparison | Given | Chosen


@dataclass(frozen=True)
class Condition:
    """Alternatives joined by `or`, each made of terms joined by `and`. Empty text always holds."""

    text: str
    alternatives: tuple[tuple[Term, ...], ...]

    @property
    def terms(self) -> list[Term]:
        return [term for terms in self.alternatives for term in terms]

    @property
    def uses(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(key for term in self.terms for key in term.uses))

    def reasons(self, values: Mapping[str, Any], given: Container[str]) -> tuple[Term, ...] | None:
        """The terms that make it hold, or None if it does not."""
        for terms in self.alternatives:
            if all(term.holds(values, given) for term in terms):
                return terms
        return None


@cache
def condition(text: str = "") -> Condition:
    alternatives = (tuple(_term(term.strip()) for term in part.split(" and ") if term) for part in text.split(" or "))
    return Condition(text, tuple(alternatives))


@cache
def _term(text: str) -> Term:
    if match := _GIVEN.fullmatch(text):
        return Given(match[2], not match[1])
    if match := _CHOICE.fullmatch(text):
        return Chosen(match[1], match[2])
    parts = RELATION.split(text)
    if len(parts) < 3:
        raise ValueError(f"{text!r} is not a condition")
    return Comparison(tuple(Formula(side.strip()) for side in parts[::2]), tuple(parts[1::2]))
