"""This is the command `clausecheck impact`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from clausecheck.base import text
from clausecheck.cli import options


def impact(
    proposal: Annotated[Path, Argument(help="A TOML file of changed terms or holidays.")],
    as_json: Annotated[bool, Option("--json", help="Print the result as JSON, with every month.")] = False,
    chapter: options.Chapters = None,
) -> None:
    """Try an amendment on paper: see which scenarios break and which answers change.

    The exit status is 0 whatever the proposal changes.
    """
    from datetime import date

    from clausecheck.amend.impact.compare import assess
    from clausecheck.amend.impact.terminal import print_impact
    from clausecheck.reference.outside import load_rulebook
    from clausecheck.reference.proposal_files import load_proposal
    from oracle import Month

    rulebook = load_rulebook(chapter)
    found = assess(rulebook, load_proposal(rulebook, proposal))
    if as_json:
        print(text.as_json(found))
    else:
        print_impact(found, Month.of(date.today()))
