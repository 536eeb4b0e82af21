"""Work a method from its first equation to its last, and find every fault of the case on the way."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from types import MappingProxyType
from typing import Any, get_args

from calcreport.engine.inputs import read_inputs, read_overrides
from calcreport.engine.plausibility import doubts
from calcreport.engine.request import Entry, Request
from calcreport.engine.steps import work
from calcreport.engine.trace import Check, Finding, Step, Trace
from calcreport.errors import Fault, InputError, collecting, quoted
from calcreport.model import prose
from calcreport.model.checks import read_check
from calcreport.model.equations import Equation
from calcreport.model.method import Method
from calcreport.model.rules import Rule, Severity
from calcreport.units.printing import printed

_AT_THE_START = -1


def evaluate(method: Method, request: Request, earlier_faults: Sequence[Fault] = ()) -> Trace:
    """Raises InputError with every fault that can be found, after those found in reading the case."""
    return _Evaluation(method, request, list(earlier_faults)).run()


class _Evaluation:
    """A faulty value is withdrawn from `values`, so the steps that need it add no faults of their own."""

    def __init__(self, method: Method, request: Request, faults: list[Fault]) -> None:
        self.method = method
        self.request = request
        self.earlier_faults = tuple(faults)
        self.faults = faults
        self.inputs = read_inputs(method, request, faults)
        self.overrides = read_overrides(method, request, faults)
        self.given = frozenset(request.inputs)
        self.values: dict[str, Any] = {key: supplied.value for key, supplied in self.inputs.items()}
        self.steps: dict[str, Step] = {}
        self.not_needed: set[str] = set()
        self.warnings = list(doubts(method, self.inputs, request.system))

    def run(self) -> Trace:
        schedule = self._schedule()
        self._apply(schedule[_AT_THE_START])
        for position, equation in enumerate(self.method.equations.values()):
            self._work(equation)
            self._apply(schedule[position])
        self._review_overrides()
        checks = [self._check(entry) for entry in self.request.checks]
        if self.faults:
            raise InputError(*self._distinct_faults())
        return Trace(
            self.method,
            MappingProxyType(self.inputs),
            MappingProxyType(self.steps),
            MappingProxyType(self.values),
            tuple(sorted(self.warnings, key=lambda finding: get_args(Severity).index(finding.severity))),
            tuple(check for check in checks if check),
        )

    def _distinct_faults(self) -> list[Fault]:
        """Where reading the file has named the cause, the unreadable or missing value needs no second line."""
        explained = {(fault.key, fault.place) for fault in self.earlier_faults}
        later = (fault for fault in self.faults if (fault.key, fault.place) not in explained)
        return list(dict.fromkeys((*self.earlier_faults, *later)))

    def _schedule(self) -> dict[int, list[Rule]]:
        """Each rule, under the position of the last step that it needs."""
        positions = {key: at for at, key in enumerate(self.method.equations) if key not in self.given}
        schedule: dict[int, list[Rule]] = defaultdict(list)
        for rule in self.method.rules:
            keys = (*rule.when.uses, *(each.key for each in prose.mentions(rule.message) if each.with_value))
            last = max((positions.get(key, _AT_THE_START) for key in keys), default=_AT_THE_START)
            schedule[last].append(rule)
        return schedule

    def _work(self, equation: Equation) -> None:
        try:
            step = work(equation, self.values, self.given, self.overrides.get(equation.key))
        except KeyError as missing:
            if not self.faults:
                self._fault(equation.key, f"needs {missing.args[0]}, which this case does not give. Add it.")
        except ArithmeticError as error:
            used = dict.fromkeys(key for each in equation.branches for key in each.formula.uses)
            self._fault(equation.key, f"{error}{self._with(used)}")
        else:
            if step is None:
                self.not_needed.add(equation.key)
            else:
                self.steps[step.key] = step
                self.values[step.key] = step.value

    def _apply(self, rules: list[Rule]) -> None:
        withdrawn = set()
        for rule in rules:
            try:
                reasons = rule.when.reasons(self.values, self.given)
                if reasons is None:
                    continue
                message = self._sentence(rule.message)
            except KeyError:
                continue
            if rule.severity == "refusal":
                self._fault(rule.key, message)
                withdrawn |= {rule.key, *(rule.when.uses & self.steps.keys())}
            else:
                self.warnings.append(Finding(rule.severity, rule.key, rule.message, rule.ref, reasons))
        for key in withdrawn:
            self.values.pop(key, None)
        self._withdraw_if_impossible()

    def _withdraw_if_impossible(self) -> None:
        """A net under the rules: no result of the wrong sign goes further, whatever led to it."""
        step = self.steps[next(reversed(self.steps))] if self.steps else None
        if step and step.key in self.values and (objection := step.equation.variable.objection(step.value)):
            self._fault(step.key, f"{self._equality(step.key)} {objection}{self._with(step.branch.formula.uses)}")
            del self.values[step.key]

    def _review_overrides(self) -> None:
        for key, override in self.overrides.items():
            if key in self.not_needed:
                self._fault(key, "has no step in this case, so the override would do nothing. Remove it.")
                continue
            if not override.remark:
                self.warnings.append(Finding("warning", key, f"The override of {{{key}}} gives no reason."))
            step = self.steps.get(key)
            if step and step.value and step.computed and not 0.1 < step.value / step.computed < 10:
                message = f"The override {{={key}}} is over ten times off the computed value. Check its unit."
                self.warnings.append(Finding("serious", key, message))

    def _check(self, entry: Entry) -> Check | None:
        require = str(entry.given)
        with collecting(self.faults, "check", entry.place):
            comparison = read_check(require, self.method, entry.marks)
            for key in comparison.uses:
                # A required input that is missing has a fault of its own.
                is_optional = key not in self.method.equations and not self.method.inputs[key].is_required
                is_left_out = is_optional or key in self.not_needed
                if key not in self.values and key not in self.given and is_left_out:
                    raise InputError(f"{key} has no value in this case. Give what it needs, or remove the check.")
            if all(key in self.values for key in comparison.uses):
                try:
                    return Check(require, entry.remark, comparison, comparison.holds(self.values))
                except ArithmeticError as error:
                    raise InputError(f"{quoted(require)} {error}{self._with(comparison.uses)}") from None
        return None

    def _fault(self, key: str, cause: str) -> None:
        self.faults.append(Fault(cause, key, self.request.place_of(key)))

    def _with(self, keys: Iterable[str]) -> str:
        known = ", ".join(self._equality(key) for key in keys if key in self.values)
        return f", with {known}. Check the inputs and overrides behind these." if known else "."

    def _sentence(self, text: str) -> str:
        return "".join(
            piece if isinstance(piece, str) else self._equality(piece.key) if piece.with_value else piece.key
            for piece in prose.pieces(text)
        )

    def _equality(self, key: str) -> str:
        supplied = self.overrides.get(key) or self.inputs.get(key)
        unit = self.method.kinds[key].shown(self.request.system)
        return f"{key} = {printed(self.values[key], unit, reading=supplied.reading if supplied else None)}"
