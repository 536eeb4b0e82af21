"""A method: its inputs, its equations in the order they are worked, its rules and its figures."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from functools import cached_property

from calcreport.errors import Fault, InputError, collecting, suggestion
from calcreport.model import dimensions, prose
from calcreport.model.conditions import Chosen, Comparison, Condition, Given
from calcreport.model.equations import Equation
from calcreport.model.figures import Figure
from calcreport.model.rules import Rule
from calcreport.model.sources import Ref
from calcreport.model.variables import Input, InputGroup, Variable
from calcreport.units.kinds import Kind


@dataclass(frozen=True)
class Section:
    title: str
    ref: Ref
    physics: str
    equations: tuple[Equation, ...]


@dataclass(frozen=True)
class Statement:
    """Something that a source says of the method."""

    text: str
    ref: Ref


@dataclass(frozen=True, eq=False)
class Method:
    name: str
    title: str
    purpose: str
    """The report's purpose, where the case states none."""
    input_groups: tuple[InputGroup, ...]
    sections: tuple[Section, ...]
    rules: tuple[Rule, ...] = ()
    results: tuple[str, ...] = ()
    """The keys of the results table."""
    headline: tuple[str, ...] = ()
    """The results that the cover shows."""
    figures: tuple[Figure, ...] = ()
    premises: tuple[Statement, ...] = ()
    accuracy: Statement | None = None

    def __post_init__(self) -> None:
        if faults := _faults(self):
            raise InputError(*faults)

    @cached_property
    def inputs(self) -> Mapping[str, Input]:
        return {each.key: each for group in self.input_groups for each in group.inputs}

    @cached_property
    def equations(self) -> Mapping[str, Equation]:
        return {each.key: each for section in self.sections for each in section.equations}

    @cached_property
    def variables(self) -> Mapping[str, Variable]:
        return {**self.inputs, **{key: each.variable for key, each in self.equations.items()}}

    @cached_property
    def kinds(self) -> Mapping[str, Kind]:
        return {key: variable.kind for key, variable in self.variables.items()}


def _faults(method: Method) -> list[Fault]:
    """Undefined names and mismatched dimensions, on every branch and in every condition."""
    faults: list[Fault] = []
    defined = set(method.inputs)
    worked: set[str] = set()
    checked: set[int] = set()
    for equation in (each for section in method.sections for each in section.equations):
        with collecting(faults, equation.key, method.name):
            if equation.key in worked:
                raise InputError("has two equations. Give one of them another key.")
            for formula in [b.formula for b in equation.branches] + [limit.bound for limit in equation.limits]:
                _check_names(formula.uses, defined)
                dimensions.check_result(formula, equation.variable.kind, method.kinds)
            notes = [note for _, note in equation.notes]
            for when in (equation.when, *(b.when for b in equation.branches), *(n.when for n in notes)):
                _check_condition(when, method, defined, checked)
            for text in (*(n.text for n in notes), *(b.so + b.assumes for b in equation.branches)):
                _check_sentence(text, method)
        defined.add(equation.key)
        worked.add(equation.key)
    for rule in method.rules:
        with collecting(faults, rule.key, method.name):
            _check_names((rule.key,), defined)
            _check_condition(rule.when, method, defined, checked)
            _check_sentence(rule.message, method)
    with collecting(faults, "", method.name):
        _check_names((*method.results, *method.headline), defined)
        for section in method.sections:
            _check_sentence(section.physics, method)
    return faults


def _check_names(keys: tuple[str, ...], defined: set[str] | Mapping[str, Variable]) -> None:
    for key in keys:
        if key not in defined:
            raise InputError(f"{key} is not defined at this point.{suggestion(key, sorted(defined))}")


def _check_condition(when: Condition, method: Method, defined: set[str], checked: set[int]) -> None:
    _check_names(when.uses, defined)
    for term in when.terms:
        # A table repeats each condition for every column.
        if isinstance(term, Comparison) and id(term) not in checked:
            dimensions.check_comparison(term, method.kinds)
            checked.add(id(term))
        elif isinstance(term, Given | Chosen):
            _check_names((term.key,), method.inputs)
            choices: Container[str] = method.inputs[term.key].choices
            if isinstance(term, Chosen) and term.word not in choices:
                raise InputError(f"{term.word} is not one of the choices for {term.key}.")


def _check_sentence(text: str, method: Method) -> None:
    _check_names(tuple(mention.key for mention in prose.mentions(text)), method.variables)
