"""Searching for a program through `tarpit evolve`."""
from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, overload

from . import _cases, _command, _programs
from ._cases import Cases
from ._errors import InputError
from ._programs import Program
from ._results import Evolved, Failure, FrontPoint, Runs, Tally, by_number, output_of


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. It has saved its files, and `found` has the best program of each run so far."""

    def __init__(self, found: Iterable[Evolved] = ()) -> None:
        super().__init__()
        self.found = list(found)


@overload
def evolve(cases: Cases | None = None, *, runs: None = None, **options: Any) -> Evolved: ...


@overload
def evolve(cases: Cases | None = None, *, runs: int, **options: Any) -> Runs: ...


def evolve(
    cases: Cases | None = None,
    *,
    target: str | bytes | None = None,
    test_cases: Cases | None = None,
    types: str | None = None,
    seed: int | None = None,
    budget: int | None = None,
    time: float | str | None = None,
    runs: int | None = None,
    start_from: Iterable[Program] = (),
    instructions: str | Iterable[str] | None = None,
    without: str | Iterable[str] | None = None,
    front: bool | str | os.PathLike[str] = False,
    **options: Any,
) -> Evolved | Runs:
    """Search for a program that passes cases, or prints a target. An unsolved search is a result, and no exception.

    With neither budget nor time (in seconds, or a text such as "5m") it goes on until it succeeds or you press Ctrl-C.
    With runs, it searches with so many seeds from seed upwards, and returns Runs.
    start_from lists programs as run takes them. instructions and without list long mnemonics.
    front=True fills the result's front, and a path saves it too.
    Any other option of `tarpit evolve` is a keyword: machine="wentel", max_steps=500, checkpoint="search.checkpoint".
    """
    _command.refuse_options(options, "json", "help")
    if (cases is None) == (target is None):
        raise InputError("say what to search for, with either cases or target")
    if isinstance(start_from, (str, bytes, os.PathLike, Evolved)):
        start_from = [start_from]
    with _command.Files() as files:
        cases_path, types = cases_file("cases", cases, types, files)
        test_path, _ = cases_file("test_cases", test_cases, types, files)
        front_path = files.add("front", b"") if front is True else front or None
        flags = _command.flags(
            cases=cases_path, target=target, test_cases=test_path, types=types, seed=seed, budget=budget, time=time,
            runs=runs, instructions=joined(instructions), without=joined(without) or None, front=front_path, **options,
        )
        for index, program in enumerate(start_from):
            path = _programs.as_file(f"start_from[{index}]", program, files, kind_is_known=True)
            flags += _command.flags(start_from=path)
        try:
            answers = _command.call(["evolve", "--json", *flags], files)
        except _command.Interrupted as interrupted:
            raise SearchInterrupted(each_run(_command.parse_lines(interrupted.printed))) from None
        points = read_front(Path(front_path)) if front_path else []

    found = each_run(answers)
    if runs is None:
        found[0].front = points
        return found[0]
    summary = answers[-1]
    return Runs(found, summary["solved"], summary["right"], summary.get("interrupted", False), points)


def cases_file(name: str, cases: Cases | None, types: str | None, files: _command.Files) -> tuple[str | None, str | None]:
    """Return the path of a file that holds the cases, and the types to read it with."""
    if cases is None:
        return None, types
    if isinstance(cases, (str, os.PathLike)):
        return os.fspath(cases), types
    content, types = _cases.encode(name, cases, types)
    return files.add(f"{name}[]", content), types


def joined(mnemonics: str | Iterable[str] | None) -> str | None:
    if mnemonics is None or isinstance(mnemonics, str):
        return mnemonics
    try:
        return ",".join(mnemonics)
    except TypeError:
        raise InputError("name instructions by their long mnemonics, such as ['IN', 'OUT', 'HALT']") from None


def read_front(path: Path) -> list[FrontPoint]:
    if not path.is_file():  # It could not be saved, and there has been a warning.
        return []
    return [
        FrontPoint(point["size"], point["passed"], point["total"], point["error"], point["seed"], point["program"])
        for point in _command.parse_lines(path.read_bytes())
    ]


def each_run(answers: list[dict[str, Any]]) -> list[Evolved]:
    return [as_evolved(answer) for answer in answers if "program" in answer]


def as_evolved(answer: dict[str, Any]) -> Evolved:
    return Evolved(
        solved=answer["solved"],
        machine=answer["machine"],
        program=answer["program"],
        outline=answer.get("outline", ""),
        passed=answer["passed"],
        total=answer["total"],
        failures=failures_of(answer),
        holdout=as_tally(answer.get("holdout")),
        test=as_tally(answer.get("test")),
        extends=answer.get("extends"),
        words=answer.get("words"),
        length=answer.get("length"),
        width=answer.get("width"),
        types=answer.get("types"),
        offset=answer.get("offset"),
        max_steps=answer["max_steps"],
        seed=answer["seed"],
        method=answer["method"],
        evaluations=answer["evaluations"],
        executions=answer["executions"],
        generations=answer["generations"],
        seconds=float(answer["seconds"]),
        interrupted=answer.get("interrupted", False),
        front=[],
    )


def as_tally(answer: dict[str, Any] | None) -> Tally | None:
    if answer is None:
        return None
    return Tally(answer["passed"], answer["total"], failures_of(answer))


def failures_of(answer: dict[str, Any]) -> list[Failure]:
    return [
        Failure(
            case=failure["case"],
            status=failure["status"],
            output=output_of(failure),
            output_words=failure.get("output_words", []),
            registers=by_number(failure.get("registers", {})),
        )
        for failure in answer.get("failures", [])
    ]
