"""Turns a command as the user typed it into the arguments that start it."""

import os
import re
import shlex
import shutil
from pathlib import PureWindowsPath
from subprocess import list2cmdline

from clausecheck.base.errors import UserError

WINDOWS = os.name == "nt"


def words_of(command: str) -> list[str]:
    """Split the command as a shell would, though no shell runs it."""
    try:
        words = shlex.split(command.replace("\\", "\\\\") if WINDOWS else command)
    except ValueError as error:
        raise UserError(f"cannot read the command {command!r}: {error}") from None
    if not words:
        raise UserError("the command is empty")
    return words


def startable(words: list[str]) -> list[str]:
    """Return the arguments with a script such as npx.cmd resolved, since Windows finds only NAME.exe by itself."""
    name = words[0]
    if not WINDOWS or PureWindowsPath(name).suffix.lower() in (".exe", ".cmd", ".bat") or shutil.which(f"{name}.exe"):
        return words
    if not (script := shutil.which(f"{name}.cmd") or shutil.which(f"{name}.bat")):
        return words
    for word in words[1:]:  # cmd.exe runs the script, and reads its arguments as commands
        if re.search('[%"\r\n]', word) or (re.search("[&|<>^]", word) and list2cmdline([word]) == word):
            raise UserError(f"{script} is run by cmd.exe, which would not pass on {word!r} as it is; use a script")
    return [script, *words[1:]]
