"""Reaches a system as a child process on stdio. Each pipe has its own thread, so a full one can never stall the run."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, Full, Queue, SimpleQueue
from threading import Thread
from typing import IO, cast

import msgspec

from clausecheck.base.errors import UserError
from clausecheck.base.text import printable
from clausecheck.protocol.lines import LineSplitter
from clausecheck.protocol.transport.replies import (
    Breakdown,
    Crash,
    ProtocolError,
    Reply,
    Request,
    numbered,
    store_reply,
    with_breakdown,
)
from clausecheck.protocol.values import MAX_LINE_BYTES

STDERR_TAIL_BYTES = 2000
_CHUNK = 2**16
_encode_lines = msgspec.json.Encoder().encode_lines


class ChildProcess:
    def __init__(self, command: Sequence[str]) -> None:
        self.slowest, self.sent = 0.0, 0
        pipe = subprocess.PIPE
        try:
            self._child = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True)
        except OSError as error:
            raise UserError(f"cannot start {command[0]!r}: {error.strerror}") from None
        self._watchdog = _watchdog(self._child.pid)
        self._outgoing: SimpleQueue[bytes | None] = SimpleQueue()
        self._incoming: Queue[bytes] = Queue(maxsize=64)
        self._splitter = LineSplitter()
        self._tail = b""
        self._closed = False
        self._first_id, self._count = 1, 0
        self._logger = Thread(target=self._keep_stderr, daemon=True)
        for thread in (self._logger, Thread(target=self._write, daemon=True), Thread(target=self._read, daemon=True)):
            thread.start()

    def send(self, requests: Sequence[Request]) -> None:
        self._first_id, self._count = self.sent + 1, len(requests)
        self.sent += len(requests)
        self._outgoing.put(_encode_lines(numbered(requests, self._first_id)))
        time.sleep(0)  # lets the writer start before the caller's own work takes the interpreter

    def receive(self, timeout: float) -> list[Reply | None]:
        """Return the replies. The time-out runs from the last one, so a slow system may take long over a batch."""
        replies: list[Reply | None] = [None] * self._count
        waiting, since = self._count, time.monotonic()
        try:
            while waiting:
                if lines := self._splitter.feed(self._next_chunk(since + timeout)):
                    now = time.monotonic()
                    self.slowest, since = max(self.slowest, now - since), now
                for line in lines:
                    if line is None:
                        raise ProtocolError(f"sent a line longer than {MAX_LINE_BYTES // 2**20} MB")
                    store_reply(line, replies, self._first_id)
                waiting -= len(lines)
        except Empty:
            # A process that the child started can hold the pipe open after the child has gone.
            what = f"gave no answer in {timeout:.3g} s" if self._child.poll() is None else self._ending()
            return with_breakdown(replies, Crash(what, self.stderr(), timed_out=True))
        except EOFError:
            return with_breakdown(replies, Crash(self._ending(), self.stderr()))
        except ProtocolError as error:
            return with_breakdown(replies, Breakdown(error.what, self.stderr()), error.position)
        return replies

    receive_once = receive

    def _next_chunk(self, deadline: float) -> bytes:
        left = deadline - time.monotonic()
        if left <= 0:
            raise Empty
        if chunk := self._incoming.get(timeout=left):
            return chunk
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(1)
            self._logger.join(1)
        raise EOFError

    def _ending(self) -> str:
        status = self._child.returncode
        if status is None:
            return "closed its standard output"
        return f"was ended by signal {-status}" if status < 0 else f"exited with status {status}"

    def stderr(self) -> str:
        return printable(self._tail.decode(errors="replace").replace("\r\n", "\n")).strip()

    def close(self, grace: float = 1.0) -> None:
        """End the child's input, then the child and whatever it started."""
        self._closed = True
        self._outgoing.put(None)
        try:
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(grace)
        finally:
            if sys.platform == "win32":
                subprocess.run(["taskkill", "/F", "/T", "/PID", str(self._child.pid)], capture_output=True)
            else:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._child.pid, signal.SIGKILL)
            self._child.wait()
            if self._watchdog:
                self._watchdog.kill()
                self._watchdog.communicate()

    def _write(self) -> None:
        with suppress(OSError), cast(IO[bytes], self._child.stdin) as pipe:
            while (data := self._outgoing.get()) is not None:
                pipe.write(data)
                pipe.flush()

    def _read(self) -> None:
        with cast(IO[bytes], self._child.stdout) as pipe:
            chunk = b"start"
            while chunk:
                chunk = os.read(pipe.fileno(), _CHUNK)
                while not self._closed:
                    with suppress(Full):
                        self._incoming.put(chunk, timeout=0.1)
                        break

    def _keep_stderr(self) -> None:
        with cast(IO[bytes], self._child.stderr) as pipe:
            while chunk := os.read(pipe.fileno(), _CHUNK):
                self._tail = (self._tail + chunk)[-STDERR_TAIL_BYTES:]


def _watchdog(group: int) -> "subprocess.Popen[bytes] | None":
    """Start a process that ends the child's group if this one dies with no chance to, as under SIGKILL."""
    if sys.platform == "win32":
        return None
    quiet = subprocess.DEVNULL
    script = ["/bin/sh", "-c", 'read _; kill -s KILL -- "-$0"', str(group)]
    return subprocess.Popen(script, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True)
