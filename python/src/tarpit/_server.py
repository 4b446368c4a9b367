"""One `tarpit eval` process, which answers each line with a line."""
from __future__ import annotations

import itertools
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import IO

from . import _command

PIPE_SIZE = 4096  # bytes that an empty pipe takes on any system without making the writer wait


class Server:
    def __init__(self, arguments: Sequence[str]) -> None:
        self._stderr = tempfile.TemporaryFile()  # A pipe could fill up.
        try:
            # In a session of its own it does not get the terminal's Ctrl-C, which is for Python to handle.
            self._process = _command.start(
                arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._stderr, start_new_session=True
            )
        except BaseException:
            self._stderr.close()
            raise
        self.close = weakref.finalize(self, end, self._process, self._stderr)

    def is_running(self) -> bool:
        """Report whether it can answer. After a fork, the parent's process counts as ended, and is left alone."""
        return self._process.poll() is None

    def ask(self, lines: list[str]) -> Iterator[bytes]:
        """Yield the answer to each line, or fewer if the process ends. Close it unless all were taken."""
        stdin, stdout = self._process.stdin, self._process.stdout
        assert stdin is not None and stdout is not None
        request = "".join(lines).encode()
        if len(request) <= PIPE_SIZE:
            send(stdin, request)
        else:
            # If this thread wrote, both pipes could fill, and each side would wait for the other to read.
            threading.Thread(target=send, args=(stdin, request), daemon=True).start()
        for answer in itertools.islice(stdout, len(lines)):
            if answer.endswith(b"\n"):
                yield answer

    def kill(self) -> None:
        self._process.kill()

    def messages(self) -> str:
        return _command.read_messages(self._stderr)

    def exit_code(self) -> int:
        return self._process.wait()


def send(stdin: IO[bytes], request: bytes) -> None:
    with suppress(OSError, ValueError):  # The process has ended, or the pipe was closed. The reader reports that.
        stdin.write(request)
        stdin.flush()


def end(process: subprocess.Popen[bytes], stderr: IO[bytes]) -> None:
    process.kill()  # It has nothing to save, and may be in the middle of a long run.
    process.wait()
    for stream in (process.stdin, process.stdout, stderr):
        assert stream is not None
        with suppress(OSError):
            stream.close()
