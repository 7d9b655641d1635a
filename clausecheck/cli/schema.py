"""This is the command `clausecheck schema`."""

from clausecheck.base.text import as_json
from clausecheck.cli import options


def schema(
    chapter: options.Chapters = None,
) -> None:
    """Print the adapter protocol as an OpenRPC document."""
    from clausecheck.protocol.openrpc import document
    from clausecheck.reference.outside import load_rulebook

    print(as_json(document(load_rulebook(chapter).answering)))
