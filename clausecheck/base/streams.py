"""Keeps a closed or full stdout from changing what an exit status means."""

import errno
import io
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from clausecheck.base.exit_status import NOT_CHECKED


class _GuardedOutput(io.RawIOBase):
    """Writes to a standard stream until that fails, and discards the rest.

    No OSError gets out, because typer and rich would both turn a broken pipe into exit status 1.
    """

    def __init__(self, stream: TextIO | None, exits: bool) -> None:
        self._raw: Any = stream and getattr(stream.buffer, "raw", stream.buffer)
        self._exits = exits
        self.error: OSError | None = None

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._raw and self._raw.isatty())

    def fileno(self) -> int:
        return int(self._raw.fileno()) if self._raw else super().fileno()

    def write(self, data: Any) -> int:
        if self.error is None:
            try:
                return self._write(data)
            except OSError as error:
                self.error = error
                if self._exits:
                    sys.exit(NOT_CHECKED)
        return len(data)

    def _write(self, data: Any) -> int:
        if self._raw is None:
            raise OSError(errno.EBADF, "it is closed")
        while (written := self._raw.write(data)) is None:
            time.sleep(0.01)  # a non-blocking pipe is full until its reader catches up
        return int(written)


def _as_text(output: _GuardedOutput, like: TextIO | None) -> TextIO:
    """Return a text stream with the original's encoding, which escapes what a legacy console cannot show."""
    by_line = isinstance(like, io.TextIOWrapper) and (like.line_buffering or like.write_through)
    encoding = like.encoding if like else "utf-8"
    return io.TextIOWrapper(io.BufferedWriter(output), encoding, "backslashreplace", line_buffering=by_line)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Exit with status 2 if stdout cannot be written. Carry on if stderr cannot."""
    if sys.stdout is not sys.__stdout__ or sys.stderr is not sys.__stderr__:
        yield  # a caller in this process has put its own streams there
        return
    output, log = _GuardedOutput(sys.stdout, exits=True), _GuardedOutput(sys.stderr, exits=False)
    with redirect_stdout(_as_text(output, sys.stdout)) as stdout, redirect_stderr(_as_text(log, sys.stderr)) as stderr:
        try:
            yield
        finally:
            with suppress(SystemExit):
                stdout.flush()
            if output.error and output.error.errno != errno.EPIPE:  # a reader such as `head` leaves on purpose
                print(f"clausecheck: cannot write to standard output: {output.error.strerror}", file=stderr)
            stderr.flush()
            if output.error:
                sys.exit(NOT_CHECKED)
