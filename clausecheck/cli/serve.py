"""This is the command `clausecheck serve`."""

from typing import Annotated

from typer import Option

from clausecheck.cli import options


def serve(
    http: Annotated[
        int | None, Option(metavar="PORT", min=0, max=65535, help="Listen on this loopback port; 0 picks one.")
    ] = None,
    reading: options.Pins = None,
    tables: options.TablesFile = None,
    edition: options.Edition = None,
    amendment: options.Amendments = None,
    chapter: options.Chapters = None,
) -> None:
    """Put the oracle behind the adapter protocol, on stdio or HTTP."""
    from clausecheck.protocol import server
    from clausecheck.reference.book import BookKeepingOracle
    from clausecheck.reference.editions import load_edition
    from clausecheck.reference.outside import load_rulebook
    from clausecheck.reference.readings import parse_pins
    from clausecheck.reference.tables import load_tables

    rulebook = load_rulebook(chapter)
    supplied, pins = load_tables(rulebook, tables), parse_pins(rulebook, reading or ())
    handler = BookKeepingOracle(load_edition(rulebook, edition, amendment or (), supplied), pins, supplied).call
    if http is None:
        server.serve_stdio(handler)
    else:
        server.serve_http(handler, http)
