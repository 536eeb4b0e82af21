"""The record of one calculation. Every output is a view of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from calcreport.model.conditions import Comparison, Term
from calcreport.model.equations import Branch, Equation, Limit, Note
from calcreport.model.method import Method
from calcreport.model.rules import Severity
from calcreport.model.sources import Ref
from calcreport.units.reading import Reading


@dataclass(frozen=True)
class Supplied:
    """An input or an override, as typed and as understood."""

    value: float | str
    typed: str
    remark: str = ""
    reading: Reading | None = None
    """None for a word."""
    is_default: bool = False


@dataclass(frozen=True)
class Step:
    equation: Equation
    branch: Branch
    reasons: tuple[Term, ...]
    """Why this branch was taken."""
    from_formula: float
    limit: Limit | None
    """The limit that bit, if one did."""
    computed: float
    override: Supplied | None
    notes: tuple[Note, ...]

    @property
    def key(self) -> str:
        return self.equation.key

    @property
    def value(self) -> float:
        """What the later steps use."""
        return float(self.override.value) if self.override else self.computed

    @property
    def depends_on(self) -> tuple[str, ...]:
        """The keys in the formula, then those that chose its branch."""
        deciding = (key for term in self.reasons for key in term.uses)
        return tuple(dict.fromkeys((*self.branch.formula.uses, *deciding)))


@dataclass(frozen=True)
class Finding:
    """A warning."""

    severity: Severity
    key: str
    message: str
    ref: Ref | None = None
    reasons: tuple[Term, ...] = ()
    is_literal: bool = False
    """Set where the message quotes the user, so that braces in it are only braces."""


@dataclass(frozen=True)
class Check:
    require: str
    description: str
    comparison: Comparison
    passed: bool


@dataclass(frozen=True)
class Trace:
    method: Method
    inputs: Mapping[str, Supplied]
    steps: Mapping[str, Step]
    values: Mapping[str, Any]
    """Inputs and results: floats in coherent SI, and words."""
    warnings: tuple[Finding, ...]
    checks: tuple[Check, ...]

    @cached_property
    def given(self) -> frozenset[str]:
        return frozenset(key for key, supplied in self.inputs.items() if not supplied.is_default)

    @cached_property
    def unused(self) -> frozenset[str]:
        """The inputs that no step took."""
        return self.given - {key for step in self.steps.values() for key in step.depends_on}
