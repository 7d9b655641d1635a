"""clausecheck diff"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option


def diff(
    old: Annotated[Path, Argument(metavar="OLD", help="The earlier report.json, or its folder.")],
    new: Annotated[Path, Argument(metavar="NEW", help="The later one.")],
    as_json: Annotated[bool, Option("--json", help="Print JSON, with every case id.")] = False,
) -> None:
    """Compare two reports. Exit 1 on a new failure or lost coverage."""
    import json

    import msgspec

    from clausecheck.report.diff import compare, diff_lines
    from clausecheck.report.model import load_report

    result = compare(load_report(old), load_report(new))
    print(json.dumps(msgspec.to_builtins(result), indent=1) if as_json else "\n".join(diff_lines(result)))
    raise Exit(result.exit_status)
