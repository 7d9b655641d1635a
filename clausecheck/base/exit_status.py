"""Defines the exit statuses of every command that judges something."""

CONFORMS, FINDING, NOT_CHECKED = 0, 1, 2


def exit_status(*, checked: int, findings: bool, complete: bool = True) -> int:
    if not complete or not checked:
        return NOT_CHECKED
    return FINDING if findings else CONFORMS
