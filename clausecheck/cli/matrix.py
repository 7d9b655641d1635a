"""This is the command `clausecheck matrix`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from clausecheck.cli import options


def matrix(
    reports: Annotated[
        list[Path], Argument(metavar="REPORT...", help="A report.json, or its folder, for each system.")
    ],
    out: Annotated[Path | None, Option(metavar="FILE", help="Write the table here instead of printing it.")] = None,
    chapter: options.Chapters = None,
) -> None:
    """Set reports side by side: a Markdown table of clauses by systems."""
    from clausecheck.base import files
    from clausecheck.base.errors import UserError
    from clausecheck.reference.outside import load_rulebook
    from clausecheck.report.matrix import to_matrix
    from clausecheck.report.model import load_report

    table = to_matrix([load_report(path) for path in reports], load_rulebook(chapter).register)
    if out is None:
        print(table, end="")
        return
    if out.is_dir():
        raise UserError(f"--out takes a file, and {out} is a folder")
    files.refuse_overwrite([out], [path / "report.json" if path.is_dir() else path for path in reports])
    files.write_text(out, table)
