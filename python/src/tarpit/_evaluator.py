"""Scoring populations through `tarpit eval`."""
from __future__ import annotations

import json
import os
import re
import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from . import _cases, _command
from ._cases import Cases
from ._errors import CommandError, InputError
from ._programs import ShortProgram, short_form_or_words
from ._results import Outcome, Score, output_of
from ._server import Server

# Reustmann's instructions in short form. The word for each is its index.
MNEMONICS = ";RHIOpDCcYGPS0+-.,*/^&|()~Zz=>{}L]BbT123456789"

MAX_FILE = 64 << 20  # bytes; the command refuses a larger file
SCORES = "--details=false"
OUTCOMES = "--details"

Result = TypeVar("Result")


class Evaluator:
    """Runs Reustmann programs on a set of cases, on all cores.

        with Evaluator([("ab", "ba"), ("", "")]) as evaluator:
            scores = evaluator.score(["IIOOH", "H"])

    cases is the path of a cases file, or pairs of an input and its output. The options are those of `tarpit eval`.
    After Ctrl-C or an error it can be used again. Threads may share it, and multiprocessing may copy it.
    """

    total: int  # the number of cases
    types: str | None  # what they are read as, such as "int,int:int"; None for bytes

    def __init__(
        self,
        cases: Cases,
        *,
        types: str | None = None,
        offset: int | None = None,
        length: int | None = None,
        width: int | None = None,
        max_steps: int | None = None,
        threads: int | None = None,
        engine: str | None = None,
    ) -> None:
        # The cases are kept, so that a process that starts later gets the same ones.
        if isinstance(cases, (str, os.PathLike)):
            self._label = os.fspath(cases)
            self._cases = read_file(self._label)
        else:
            self._label = "cases[]"
            self._cases, types = _cases.encode("cases", cases, types)
        self._flags = _command.flags(
            types=types, offset=offset, length=length, width=width, max_steps=max_steps, threads=threads, engine=engine
        )
        self._closed = False
        self._lock = threading.Lock()
        self._servers: dict[str, Server] = {}

        messages = self._start(SCORES)
        _command.warn(messages)
        note = re.search(r"note: the types are ([a-z,:]*[a-z])", messages)
        self.types = note[1] if note else None

    def score(self, programs: Iterable[ShortProgram]) -> list[Score]:
        """Return each program's sums over the cases, in order."""
        return self._evaluate(SCORES, programs, as_score)

    def outcomes(self, programs: Iterable[ShortProgram]) -> list[list[Outcome]]:
        """Return a list for each program, with its outcome on each case, in order."""
        return self._evaluate(OUTCOMES, programs, as_outcomes)

    def close(self) -> None:
        """End the evaluator's processes. That also happens when it is dropped, or Python ends."""
        self._closed = True
        for server in list(self._servers.values()):
            server.kill()  # Another thread may hold the lock for as long as a population takes.
        with self._lock:
            for server in self._servers.values():
                server.close()

    def __enter__(self) -> Evaluator:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_lock": None, "_servers": {}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.Lock())

    def _evaluate(self, kind: str, programs: Iterable[ShortProgram], convert: Callable[[Any], Result]) -> list[Result]:
        if isinstance(programs, (str, bytes)):
            raise InputError("give a list of programs, even for one: ['IOH']")
        lines = [as_line(index, program) for index, program in enumerate(programs)]
        with self._lock:
            if self._closed:
                raise InputError("this Evaluator is closed; make a new one")
            if kind not in self._servers or not self._servers[kind].is_running():
                self._start(kind)
            return exchange(self._servers[kind], lines, convert)

    def _start(self, kind: str) -> str:
        """Start a process, wait until it has read the cases, and return what it said of them."""
        with _command.Files() as files:
            path = files.add(self._label, self._cases)
            server = Server(["eval", "--cases", path, "--hex", "--raw", "--lists", kind, *self._flags])
            try:
                # A lone HALT halts on every case, which counts them.
                answers = _command.parse_lines(b"".join(server.ask([as_line(0, "H")])))
                if not answers:
                    code = server.exit_code()
                    raise _command.failure(code, files.relabel(server.messages()))
                self.total = answers[0]["halted"]
                if self.total == 0:
                    raise InputError("max_steps must be at least 1")
            except BaseException:
                server.close()
                raise
            self._servers[kind] = server
            return files.relabel(server.messages())


def exchange(server: Server, lines: list[str], convert: Callable[[Any], Result]) -> list[Result]:
    results = []
    try:
        for index, line in enumerate(server.ask(lines)):
            answer = json.loads(line.decode())
            if "error" in answer:
                raise InputError(f"programs[{index}]: {answer['error']}")
            results.append(convert(answer))
        if len(results) < len(lines):
            ending = _command.failure(server.exit_code(), "")
            raise CommandError(f"{ending} Unless the Evaluator was closed, its next call starts it again.")
    except BaseException:
        server.close()  # Answers that were left unread would be taken for those of the next population.
        raise
    return results


def read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(MAX_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}. Give the path of a cases file, or a list of cases.") from None


def as_line(index: int, program: ShortProgram) -> str:
    try:
        if isinstance(program, str) and "\n" in program:
            raise InputError("short form has one line; give an evolved program as its words, or line feeds in bytes")
        form = short_form_or_words(program)
        return f"{form if isinstance(form, list) else form.hex()}\n"
    except ValueError as error:
        raise InputError(f"programs[{index}]: {error}") from None


def as_score(answer: dict[str, Any]) -> Score:
    return Score(answer["passed"], answer["halted"], answer["steps"], answer["output_bytes"])


def as_outcomes(answer: dict[str, Any]) -> list[Outcome]:
    return [
        Outcome(run["passed"], run["status"], run["steps"], output_of(run), run.get("output_words", []), run.get("values", []))
        for run in answer["runs"]
    ]
