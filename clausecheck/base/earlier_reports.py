"""A command that dies must not leave the last run's reports to be taken for its own, and must not lose them either."""

from collections.abc import Iterable
from pathlib import Path

from clausecheck.base.errors import UserError


def _aside(path: Path) -> Path:
    return path.with_name(f"{path.name}.previous")


def set_aside(reports: Iterable[Path]) -> None:
    for path in filter(Path.is_file, reports):
        try:
            path.replace(_aside(path))
        except OSError as error:
            raise UserError(f"cannot move the earlier {path} aside: {error.strerror}") from None


def discard(reports: Iterable[Path]) -> None:
    """Delete what was set aside, now that the new reports are written."""
    for path in reports:
        _aside(path).unlink(missing_ok=True)
