"""The report as HTML, from our Jinja templates or the user's."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment

from calcreport import assets
from calcreport.cases.case import Case
from calcreport.engine.trace import Trace
from calcreport.errors import LOGGER, Fault, InputError
from calcreport.render import calculation, findings, listings
from calcreport.render.comparison import side_by_side
from calcreport.render.convergence import convergence
from calcreport.render.extras import NO_EXTRAS, Extras
from calcreport.render.figures import figures_of
from calcreport.render.json_trace import trace_record
from calcreport.render.page import Page
from calcreport.render.resources import Resources
from calcreport.render.sightings import sightings
from calcreport.render.uncertainty import range_remarks, range_rows, tornado
from calcreport.typeset.html import to_html
from calcreport.typeset.layout import Text
from calcreport.typeset.notation import Notation
from calcreport.version import __version__

_MAIN = "report.html"


@dataclass(frozen=True)
class Report:
    html: str
    record: dict[str, Any]
    sightings: list[dict[str, Any]]
    templates: dict[str, bytes]
    """The user's templates that it was made with."""


def compose(trace: Trace, case: Case, resources: Resources, extras: Extras = NO_EXTRAS) -> Report:
    record = trace_record(trace, case, extras)
    revised = {
        title: {each.key for each in group} for title, group in (extras.changes.groups if extras.changes else ())
    }
    page = Page(Notation(trace, case.request.system), case.appearance.paper, revised=set().union(*revised.values()))
    lists = listings.Listings(page, revised.get("Inputs", ()))
    context: dict[str, Any] = (
        report_context(lists, case, extras) | {"fingerprint": record["fingerprint"]} | resources.context
    )
    html, templates = fill(_MAIN, context, case.appearance.templates)
    return Report(html, record, sightings(html, context["sections"], lists), templates)


def report_html(trace: Trace, case: Case, resources: Resources) -> str:
    return compose(trace, case, resources).html


def fill(name: str, context: dict[str, Any], folder: Path | None) -> tuple[str, dict[str, bytes]]:
    """The filled template, and those that were read from the user's folder."""
    if folder and not any((folder / each.name).is_file() for each in assets.TEMPLATES.iterdir()):
        LOGGER.warning(f"{folder} has no file named as one of our templates, such as cover.html, so none is replaced.")
    theirs = _NotingLoader(folder) if folder else None
    try:
        return _environment(theirs).get_template(name).render(context), theirs.read if theirs else {}
    except Exception as error:
        # A user's template can fail in any way that an expression can.
        if folder is None:
            raise
        raise InputError(_template_fault(error, folder)) from None


class _NotingLoader(jinja2.FileSystemLoader):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, "utf-8-sig")
        self.read: dict[str, bytes] = {}

    def get_source(self, environment: jinja2.Environment, template: str) -> Any:
        # What is read goes into the package, so it must be a template and nothing else.
        if not template.endswith(".html"):
            raise jinja2.TemplateNotFound(template)
        found = super().get_source(environment, template)
        self.read[template] = found[0].encode()
        return found


def _environment(theirs: jinja2.BaseLoader | None) -> jinja2.Environment:
    """A case file can name templates, so they run in a sandbox, and are given nothing but data."""
    ours = jinja2.FileSystemLoader(assets.TEMPLATES)
    environment = ImmutableSandboxedEnvironment(
        loader=jinja2.ChoiceLoader([jinja2.PrefixLoader({"calcreport": ours}), *([theirs] if theirs else []), ours]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    # The report's font lacks most raised figures.
    environment.filters["plain"] = lambda text: to_html((Text(text),))
    return environment


def _template_fault(error: Exception, folder: Path) -> Fault:
    # Jinja rewrites the traceback so that its frames are the templates' own lines.
    place, frame = str(folder), error.__traceback__
    while frame:
        if Path(name := frame.tb_frame.f_code.co_filename).is_relative_to(folder):
            place = f"{name}, line {frame.tb_lineno}"
        frame = frame.tb_next
    cause = f"there is no template {error.name}" if isinstance(error, jinja2.TemplateNotFound) else str(error)
    return Fault(f"{cause.rstrip('.')}. Correct the template.", "templates", place)


def report_context(lists: listings.Listings, case: Case, extras: Extras = NO_EXTRAS) -> dict[str, Any]:
    page, trace, method = lists.page, lists.page.trace, lists.page.trace.method
    others = [each.trace for each in extras.rivals if each.trace and not each.is_own]
    other_pages = [Page(Notation(each, case.request.system), page.paper, is_linked=False) for each in others]
    sources = dict.fromkeys(source for each in (trace, *others) for source in listings.references(each))
    statements = {"premises": method.premises, "accuracy": [method.accuracy] if method.accuracy else []}
    return {
        "title": case.document.title or method.title,
        "document": case.document,
        "revisions": listings.revisions(case, extras.changes),
        "method": {name: getattr(method, name) for name in ("name", "title", "purpose", "extends")}
        | {"is_file": bool(method.files)},
        "replaced": [lists.quantities[key] for key in trace.replaced],
        "checks_at_risk": extras.ranges.checks_at_risk if extras.ranges else (),
        "version": __version__,
        "units": case.request.system,
        "paper": case.appearance.paper,
        "values": lists.quantities,
        "headline": lists.results(method.headline),
        "results": lists.results(method.results),
        "checks": findings.checks(page.notation, page.html),
        "warnings": findings.warnings(page.notation, page.html),
        "review": findings.review(page.notation, page.html),
        "overrides": lists.overrides(),
        "input_groups": lists.input_groups(),
        "assumptions": case.assumptions,
        "defaults": lists.defaults(),
        "convergence": convergence(page),
        "sections": calculation.sections(page),
        "figures": figures_of(page),
        "nomenclature": lists.nomenclature(),
        "references": [{"name": each.name, "citation": each.citation} for each in sources],
        "changes": extras.changes,
        "audit": extras.audit,
        "study": extras.study,
        "ranges": extras.ranges
        and {"rows": range_rows(extras.ranges, page.notation, page.html), "remarks": range_remarks(extras.ranges)},
        "sensitivity": extras.sensitivity and tornado(extras.sensitivity, page),
        "checklist": case.appearance.checklist,
        "comparison": side_by_side(extras.rivals, page.notation, page.html) if extras.rivals else None,
        "rivals": [
            {"title": each.trace.method.title, "convergence": convergence(each), "sections": calculation.sections(each)}
            for each in other_pages
        ],
        **{
            name: [{"text": page.sentence(each.text), "citation": str(each.ref)} for each in group]
            for name, group in statements.items()
        },
    }
