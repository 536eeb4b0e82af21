"""The commands for a class."""

from pathlib import Path
from typing import Annotated, Any

import typer

from calcreport.cli import options

app = typer.Typer()


@app.command()
def serve(
    case: Annotated[Path | None, typer.Argument(metavar="[CASE]", help="The case to start from.")] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8642,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
    encoding: options.Encoding = None,
) -> None:
    """Open a local page on which to fill in a case and watch its results."""
    from calcreport.cli.serve import serve_page

    serve_page(case, port, browser, encoding)


@app.command()
def worksheet(
    case: options.Case,
    output: Annotated[
        Path | None, options.output("A folder, or a .pdf for one handout and its key. Default: CASE-worksheet.")
    ] = None,
    blank: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY,KEY", help="Blank these steps and those that use them. Default: all."),
    ] = None,
    level: Annotated[
        str, typer.Option(metavar="result|substitution|formula", help="How much of each step is blank.")
    ] = "result",
    students: Annotated[int | None, typer.Option(metavar="N", help="Give each of N students other inputs.")] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same inputs.")] = 1,
    vary: Annotated[
        list[str] | None, typer.Option(metavar="KEY,KEY", help="Vary only these inputs. Default: all that matter.")
    ] = None,
    tables: Annotated[bool, typer.Option("--tables", help="Print the tables that blank steps are read from.")] = False,
    units: options.Units = None,
    paper: options.Paper = None,
    encoding: options.Encoding = None,
) -> None:
    """Make a handout with steps left blank, its answer sheet and its key."""
    from calcreport.cli.opening import open_case
    from calcreport.cli.teaching import make_worksheets
    from calcreport.teaching.worksheet import Order

    unchecked: Any = level
    order = Order(case, encoding, units, paper, (), unchecked, "", {}, tables)
    make_worksheets(
        open_case(case, (), None, units, encoding, paper), order, output, blank or [], students, seed, vary or []
    )


@app.command()
def mark(
    worksheets: Annotated[Path, typer.Argument(metavar="WORKSHEETS", help="The folder that worksheet wrote.")],
    answers: Annotated[Path, typer.Argument(metavar="ANSWERS", help="A folder of filled answer sheets.")],
    output: Annotated[Path | None, options.output("A .csv or .xlsx file. Default: marks.csv, with the keys.")] = None,
    tolerance: Annotated[str, typer.Option(metavar="PERCENT", help="How near an answer must be.")] = "1%",
) -> None:
    """Mark a class's answer sheets. An error that is carried on costs once."""
    from calcreport.cli.teaching import mark_sheets

    raise typer.Exit(mark_sheets(worksheets, answers, output, tolerance))
