"""Splits a stream into one message a line, with a bound on how much of a line is ever held."""

from codecs import BOM_UTF8

from clausecheck.protocol.values import MAX_LINE_BYTES


class LineSplitter:
    def __init__(self) -> None:
        self._start = bytearray()
        self._skipping = False

    def feed(self, chunk: bytes) -> list[bytes | None]:
        """Return the lines that this chunk ends, without blank ones. None stands for a line that is too long."""
        *ended, rest = chunk.split(b"\n")
        if ended:
            ended[0] = b"" if self._skipping else bytes(self._start + ended[0])
            self._start.clear()
            self._skipping = False
        unmarked = (line.removeprefix(BOM_UTF8) for line in ended)  # some writers put a mark before every line
        lines: list[bytes | None] = [line for line in unmarked if line and not line.isspace()]
        if not self._skipping:
            self._start += rest
            if len(self._start) > MAX_LINE_BYTES:
                self._start.clear()
                self._skipping = True
                lines.append(None)
        return lines
