"""Different, valid, round inputs for each student, which lead through the same steps."""

import math
import random
from collections.abc import Collection, Sequence
from decimal import Decimal

from calcreport.cases.case import Case
from calcreport.cases.changes import changed
from calcreport.cases.keys import canonical
from calcreport.engine.evaluation import evaluate
from calcreport.engine.trace import Trace
from calcreport.errors import Fault, InputError, shown_key, suggestion

SOURCE = "For this worksheet"
_SPREAD, _SPREAD_IN_KELVIN = 0.2, 5
_TRIES_FOR_EACH = 30
# Two students' last answers are at least this far apart, where that can be had, so that copying shows.
_APART = 0.02


def variants(
    case: Case, trace: Trace, hidden: Collection[str], count: int, seed: int, chosen: Sequence[str] = ()
) -> list[dict[str, str]]:
    """The inputs to replace for each student. The same seed gives the same ones."""
    keys, pick = _varied(trace, hidden, chosen), random.Random(seed)
    found: list[dict[str, str]] = []
    answers: list[list[float]] = []
    while len(found) < count:
        for attempt in range(_TRIES_FOR_EACH):
            inputs, worked = _one(case, trace, keys, pick, is_strict=attempt < _TRIES_FOR_EACH / 2)
            own = [worked.values[key] for key in hidden]
            apart = _APART if attempt < _TRIES_FOR_EACH - 5 else 1e-4
            if all(
                any(not math.isclose(a, b, rel_tol=apart) for a, b in zip(own, other, strict=True)) for other in answers
            ):
                found.append(inputs)
                answers.append(own)
                break
        else:
            cause = f"only {len(found)} different, valid cases were found. Let more inputs vary, or blank more steps."
            raise InputError(Fault(cause, place="--students"))
    return found


def _varied(trace: Trace, hidden: Collection[str], chosen: Sequence[str]) -> list[str]:
    free = [
        key
        for key, each in trace.inputs.items()
        if each.reading and each.value and not each.is_default and not trace.method.inputs[key].choices
    ]
    if chosen:
        keys = [canonical(each, trace.inputs) for each in chosen]
        cause = "is not a number that this case gives."
        if faults := [
            Fault(cause + suggestion(key, free), shown_key(key), "--vary") for key in keys if key not in free
        ]:
            raise InputError(*faults)
        return keys
    behind = list(hidden)
    for key in behind:
        behind += [each for each in (trace.steps[key].depends_on if key in trace.steps else ()) if each not in behind]
    # A fluid's properties stay real, where anything else can vary.
    keys = [key for key in free if key in behind and not trace.method.inputs[key].is_whole]
    return [key for key in keys if not trace.method.inputs[key].against] or keys


def _one(
    case: Case, trace: Trace, keys: Sequence[str], pick: random.Random, is_strict: bool
) -> tuple[dict[str, str], Trace]:
    """One input at a time, keeping each change that leaves the case as sound as it was."""
    inputs: dict[str, str] = {}
    worked = trace
    for key in pick.sample(keys, len(keys)):
        trial = inputs | {key: _round_value(trace, key, case, pick, figures=2 if is_strict else 3)}
        other = changed(case, trial, SOURCE)
        try:
            attempt = evaluate(other.method, other.request, other.faults)
        except InputError:
            continue
        is_sound = _route(attempt) == _route(trace) and _concerns(attempt) <= _concerns(trace)
        if is_sound and (not is_strict or _is_alike(attempt, trace)):
            inputs, worked = trial, attempt
    return inputs, worked


def _round_value(trace: Trace, key: str, case: Case, pick: random.Random, figures: int) -> str:
    declared, value = trace.method.inputs[key], trace.values[key]
    unit = declared.kind.shown(case.request.system)
    if unit.offset:
        return f"{round(unit.from_si(value + pick.uniform(-1, 1) * _SPREAD_IN_KELVIN), figures - 2):g} {unit.label}"
    number = unit.from_si(value) * (1 + pick.uniform(-1, 1) * _SPREAD)
    rounded = Decimal(round(number)) if declared.is_whole else Decimal(f"{number:.{figures}g}")
    return f"{rounded.normalize():f} {unit.label}".strip()


def _route(trace: Trace) -> list[tuple[str, str]]:
    return [(key, str(step.branch.ref)) for key, step in trace.steps.items()]


def _is_alike(other: Trace, trace: Trace) -> bool:
    """A small change can multiply a difference, such as a clearance, and leave a design that nobody would build."""
    return all(0.5 <= other.values[key] / each.value <= 2 for key, each in trace.steps.items() if each.value)


def _concerns(trace: Trace) -> set[tuple[str, str]]:
    warnings = {(each.key, each.severity if each.is_literal else each.message) for each in trace.warnings}
    return warnings | {("", each.guideline.subject) for each in trace.review if not each.is_kept}
