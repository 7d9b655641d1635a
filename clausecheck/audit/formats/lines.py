"""A text file's lines, a block at a time, with a bound on how much of one is ever held."""

from collections.abc import Iterator
from io import TextIOWrapper
from pathlib import Path

from clausecheck.errors import UserError
from clausecheck.files import encoding_of

MAX_LINE_CHARACTERS = 1_000_000
_BLOCK_CHARACTERS = 2**15  # small enough for a batch to stay in the processor's cache


def line_blocks(path: Path) -> Iterator[tuple[list[str], float]]:
    """Whole lines without their ends, and the share of the file read so far."""
    size, count, rest = path.stat().st_size, 0, ""
    with path.open("rb") as raw:
        file = TextIOWrapper(raw, encoding_of(raw.read(2**20)), errors="replace")
        raw.seek(0)
        while block := file.read(_BLOCK_CHARACTERS):
            lines = (rest + block).split("\n")
            if len(lines[0]) > MAX_LINE_CHARACTERS:
                raise UserError(f"line {count + 1:,} is longer than the limit of {MAX_LINE_CHARACTERS:,} characters")
            rest = lines.pop()
            count += len(lines)
            if lines:
                yield lines, raw.tell() / size
    if rest := rest.rstrip("\x1a"):  # the end-of-file mark of DOS
        yield [rest], 1.0
