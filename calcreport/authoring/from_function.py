"""A plain function of assignments, as the data of a method file. Its source is read, and it is never called."""

import ast
import inspect
import io
import re
import textwrap
import tokenize
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from calcreport.errors import Fault, InputError, quoted

_MODULE = re.compile(r"\b(?:math|np|numpy|sympy|sp)\.")
_CALLS = {"log": "ln", "fabs": "abs", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_CALLS |= {"minimum": "min", "maximum": "max"}
_TRIGONOMETRY = re.compile(r"\ba?(?:sin|cos|tan)\s*\(")


def function_data(function: Callable[..., Any], inputs: Mapping[str, Any]) -> dict[str, Any]:
    """`inputs` gives the units, and anything else, that its annotations do not."""
    try:
        lines, first = inspect.getsourcelines(function)
        source = textwrap.dedent("".join(lines))
        (definition,) = ast.parse(source).body
    except (OSError, TypeError, SyntaxError, ValueError):
        definition = None
    if not isinstance(definition, ast.FunctionDef):
        raise InputError("The function’s source cannot be read. Write it with def, in a file or a notebook.")
    title, _, purpose = (ast.get_docstring(definition) or definition.name).partition("\n")
    return {
        "title": title.rstrip("."),
        **({"purpose": purpose.strip()} if purpose.strip() else {}),
        "inputs": dict(_inputs(function, inputs)),
        "equations": list(_Body(source, f"{definition.name}()", first).equations(definition.body)),
    }


def _inputs(function: Callable[..., Any], given: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    parameters = inspect.signature(function).parameters
    for name, parameter in parameters.items():
        declared = _unit(parameter.annotation)
        declared |= {} if parameter.default is parameter.empty else {"default": parameter.default}
        own = given.get(name, {})
        yield name, declared | (dict(own) if isinstance(own, Mapping) else {"unit": own})
    yield from ((name, each) for name, each in given.items() if name not in parameters)


def _unit(annotation: object) -> dict[str, Any]:
    is_unit = isinstance(annotation, str) and annotation not in ("float", "int")
    return {"unit": str(annotation).strip("'\"")} if is_unit else {}


class _Body:
    def __init__(self, source: str, name: str, first_line: int) -> None:
        self.source, self.name, self.first_line = source, name, first_line
        tokens = tokenize.generate_tokens(io.StringIO(source).readline)
        self.comments = {each.start[0]: each.string.lstrip("# ") for each in tokens if each.type == tokenize.COMMENT}

    def equations(self, body: Sequence[ast.stmt]) -> Iterator[dict[str, Any]]:
        for statement in body:
            match statement:
                case ast.Expr(value=ast.Constant()) | ast.Return(value=None | ast.Name()):
                    continue
                case ast.Return(value=ast.Call(func=ast.Name(id="locals"))):
                    continue
                case ast.Return(value=ast.Tuple(elts=names)) if all(isinstance(each, ast.Name) for each in names):
                    continue
                case ast.If():
                    yield from self._branched(statement)
                case _:
                    yield self._assignment(statement)

    def _assignment(self, statement: ast.stmt) -> dict[str, Any]:
        match statement:
            case ast.Assign(targets=[ast.Name(id=key)], value=value):
                declared = {}
            case ast.AnnAssign(ast.Name(id=key), annotation, ast.expr() as value):
                declared = _unit(ast.get_source_segment(self.source, annotation))
            case _:
                raise self._fault(statement, "is not an assignment to one name. Write each step as key = formula.")
        formula, comment = self._text(value), self.comments.get(statement.end_lineno or 0)
        # Python's own functions take and give radians.
        declared |= {"description": comment} if comment else {}
        return {"key": key, **declared, "formula": formula} | (
            {"radians": True} if _TRIGONOMETRY.search(formula) else {}
        )

    def _branched(self, statement: ast.If) -> Iterator[dict[str, Any]]:
        arms, rest = [], list[ast.stmt]([statement])
        while len(rest) == 1 and isinstance(choice := rest[0], ast.If):
            arms.append(({"when": self._text(choice.test)}, [self._assignment(each) for each in choice.body]))
            rest = choice.orelse
        arms += [({}, [self._assignment(each) for each in rest])] if rest else []
        if len({tuple(each["key"] for each in steps) for _, steps in arms}) > 1:
            raise self._fault(statement, "must assign the same names, in the same order, in each of its arms.")
        for position in range(len(arms[0][1])):
            steps = [each[position] for _, each in arms]
            own = ("formula", "radians")
            shared = {name: value for step in reversed(steps) for name, value in step.items() if name not in own}
            branches = [
                when | {k: step[k] for k in own if k in step} for (when, _), step in zip(arms, steps, strict=True)
            ]
            yield shared | {"branches": branches}

    def _text(self, node: ast.expr) -> str:
        """As typed, since the brackets are printed."""
        if any(isinstance(each, ast.BitXor) for each in ast.walk(node)):
            raise self._fault(node, "has ^, which is not a power in Python. Write **.")
        text = _MODULE.sub("", re.sub(r"#.*|\\\n", " ", ast.get_source_segment(self.source, node) or ""))
        return re.sub(r"\b\w+(?=\s*\()", lambda call: _CALLS.get(call[0], call[0]), " ".join(text.split()))

    def _fault(self, node: ast.stmt | ast.expr, cause: str) -> InputError:
        line = (ast.get_source_segment(self.source, node) or "").partition("\n")[0]
        return InputError(
            Fault(f"{quoted(line)} {cause}", place=f"{self.name}, line {self.first_line + node.lineno - 1}")
        )
