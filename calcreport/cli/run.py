"""calcreport run."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from calcreport.cases.changes import changed
from calcreport.cases.files import read_case
from calcreport.cli.terminal import show_table
from calcreport.engine.evaluation import evaluate
from calcreport.errors import Fault, quoted
from calcreport.render import findings, output
from calcreport.typeset.notation import Notation


def run_case(
    path: Path,
    outputs: Sequence[Path],
    settings: Sequence[str],
    units: str | None,
    paper: str | None,
    encoding: str | None,
    paths: Mapping[str, Path | None],
) -> int:
    case = read_case(path, encoding)
    outputs = outputs or [path.with_suffix(".pdf")]
    inputs, faults = _settings(settings)
    case = replace(case, faults=(*case.faults, *faults, *output.output_faults(outputs)))
    case = changed(case, inputs, "Set on the command line", "--set", units, paper, **paths)
    trace = evaluate(case.method, case.request, case.faults)
    output.save(trace, case, outputs)

    _show(Notation(trace, case.request.system))
    print(f"Wrote {', '.join(map(str, outputs))}", file=sys.stderr)
    return 0 if all(check.passed for check in trace.checks) else 1


def _settings(settings: Sequence[str]) -> tuple[dict[str, str | None], list[Fault]]:
    inputs: dict[str, str | None] = {}
    faults = []
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not key or not equals:
            faults.append(Fault(f'{quoted(setting)} is not KEY=VALUE. Write it as "M=30 kg/s".', place="--set"))
        elif key in inputs:
            faults.append(Fault("is given twice. Remove one.", key, "--set"))
        else:
            inputs[key] = value or None
    return inputs, faults


def _show(notation: Notation) -> None:
    trace = notation.trace
    overridden = [key for key, step in trace.steps.items() if step.override]
    rows = []
    for key in dict.fromkeys((*trace.method.results, *overridden)):
        if key in trace.values:
            value = notation.printed(key)
            description = trace.method.variables[key].description + (" (overridden)" if key in overridden else "")
            rows.append((description, key, value.number_text, value.unit.label))
    show_table(("Result", "Key", "Value", "Unit"), rows, right=("Value",))
    if checks := findings.checks(notation):
        verdicts = [(each["require"], each["found"], "pass" if each["passed"] else "FAIL") for each in checks]
        show_table(("Check", "Found", "Verdict"), verdicts)
    sys.stdout.flush()
    for warning in findings.warnings(notation):
        label = {"serious": "SERIOUS WARNING"}.get(warning["severity"], warning["severity"])
        citation = f" See {warning['citation']}." if warning["citation"] else ""
        print(f"{label}: {warning['message']}{citation}", file=sys.stderr)
