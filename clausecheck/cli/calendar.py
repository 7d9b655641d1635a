"""This is the command `clausecheck calendar`."""

from typing import Annotated

from typer import Argument, Option

from clausecheck.base import text
from clausecheck.base.errors import UserError
from clausecheck.cli import options


def calendar(
    product: Annotated[str, Argument(help="A chapter's name, as `coverage` lists it.")],
    years: Annotated[list[int] | None, Argument(min=1981, max=2100, help="Default: all, 1981 to 2100.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the lists `holidays` and `disputed`.")] = False,
    chapter: options.Chapters = None,
) -> None:
    """Print the holidays that the suite assumes, and the days on which it takes either answer."""
    from clausecheck.reference.outside import load_rulebook

    rulebook = load_rulebook(chapter)
    if not (own := rulebook.chapters.get(rulebook.product(product))):
        raise UserError(f"{product} is registered, but has no rules and so no calendar")
    days = sorted(day for day in own.business_days.holidays | own.disputed if not years or day.year in years)
    disputed = [day for day in days if day in own.disputed]
    if as_json:
        print(text.as_json({"holidays": [day for day in days if day not in disputed], "disputed": disputed}))
        return
    for day in days:
        print(f"{day} {day:%a}  {'disputed: either answer passes' if day in disputed else 'closed'}")
