"""Rewrite the generated end of taborek.md from the method's declarations. Usage: python docs/update.py."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from calcreport.cases.blank import guidance
from calcreport.methods import method_named
from calcreport.model import prose
from calcreport.model.method import Method

PAGE = Path(__file__).with_name("taborek.md")
MARK = "<!-- generated -->\n"


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return f"\n## {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def escaped(text: str) -> str:
    return prose.plain(text).replace("*", r"\*")


def tables(method: Method) -> str:
    inputs = [
        (
            f"`{each.key}`",
            "yes" if each.is_needed else "",
            escaped(guidance(each)),
            " to ".join(f"`{bound}`" for bound in each.usual or ()),
        )
        for each in method.inputs.values()
    ]
    places: dict[tuple[str, str], dict[str, None]] = {}
    for equation in method.equations.values():
        for ref, note in equation.notes:
            places.setdefault((note.label, escaped(note.text)), {})[str(ref)] = None
    notes = {
        label: [(", ".join(refs), text) for (kind, text), refs in places.items() if kind == label]
        for label in ("Departure", "Choice")
    }
    warnings = [
        (rule.severity, f"`{rule.when.text}`", str(rule.ref or "Our own limit"))
        for rule in method.rules
        if rule.severity != "refusal"
    ]
    return (
        table("Inputs", ("Key", "Needed", "Meaning", "Usual range"), inputs)
        + table("Departures from the print", ("Where", "What and why"), notes["Departure"])
        + table("Choices where the print is silent", ("Where", "What and why"), notes["Choice"])
        + table("Warnings and advice", ("Kind", "When", "Source"), warnings)
    )


def updated_page() -> str:
    return PAGE.read_text("utf-8").partition(MARK)[0] + MARK + tables(method_named("taborek"))


if __name__ == "__main__":
    PAGE.write_text(updated_page(), "utf-8")
