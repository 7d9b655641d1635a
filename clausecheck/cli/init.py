"""This is the command `clausecheck init`."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option


def init(
    folder: Annotated[Path, Argument(metavar="DIR", help="Where it goes.")] = Path(),
    language: Annotated[Literal["python", "javascript", "java"], Option(help="What it is written in.")] = "python",
    chapter: Annotated[str | None, Option(metavar="NAME", help="Write a small chapter in DIR/NAME instead.")] = None,
    lifecycle: Annotated[bool, Option("--lifecycle", help="For a system that keeps a book.")] = False,
) -> None:
    """Write a working one-file adapter, or a chapter of your own, to start from."""
    import shlex

    from clausecheck.base.text import printable
    from clausecheck.starters import start_command, write_chapter, write_starter

    if chapter is not None:
        path = write_chapter(chapter, folder)
        print(printable(f"Wrote {path}. Loading a chapter runs its code, so load only those that you trust. Next:\n"))
        print(printable(f"  clausecheck run --chapter {shlex.quote(str(path))} --product {chapter}"))
        return
    path = write_starter(language, folder, lifecycle)
    command = start_command(language, path)
    # Double quotes suit every shell, but only where the command has no quoting of its own.
    quoted = shlex.quote(command) if "'" in command else f'"{command}"'
    methods = "the lifecycle methods" if lifecycle else "one method"
    print(printable(f"Wrote {path}. It answers {methods} with a stand-in for your system. Next:\n"))
    for name in ("smoke", "run --lifecycle" if lifecycle else "run"):
        print(printable(f"  clausecheck {name} --cmd {quoted}"))
