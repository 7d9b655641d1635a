"""This is the command `clausecheck diff`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from clausecheck.base import text
from clausecheck.cli import options


def diff(
    old: Annotated[Path, Argument(metavar="OLD", help="The earlier report.json, or its folder.")],
    new: Annotated[Path, Argument(metavar="NEW", help="The later one.")],
    as_json: Annotated[bool, Option("--json", help="Print JSON, with every case id.")] = False,
    chapter: options.Chapters = None,
) -> None:
    """Compare two reports. Exit 1 on a new failure or lost coverage."""

    from clausecheck.reference.outside import load_rulebook
    from clausecheck.report.diff import compare, diff_lines
    from clausecheck.report.model import load_report

    load_rulebook(chapter)  # only to refuse a broken folder
    result = compare(load_report(old), load_report(new))
    print(text.as_json(result) if as_json else "\n".join(diff_lines(result)))
    raise Exit(result.exit_status)
