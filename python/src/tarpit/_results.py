"""The data classes that the package returns."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass
class Score:
    """One program's sums over all cases."""

    passed: int  # runs that halted with exactly the wanted output
    halted: int
    steps: int
    output_bytes: int  # with types, words


@dataclass
class Outcome:
    """One program's run on one case."""

    passed: bool
    status: str  # "halted" or "step-limit"
    steps: int
    output: bytes  # empty with types
    output_words: list[int]  # with types: what it wrote, from 0 to 2^W - 1
    values: list[Any]  # with types: the same as values, one for each output


@dataclass
class Run:
    """How a run ended."""

    status: str  # "halted", "fault", "step-limit", "loops" or "interrupted"
    steps: int
    output: bytes  # empty with types, and for RodRego
    output_words: list[int]  # with types: what it wrote, from 0 to 2^W - 1
    values: list[Any]  # with types: the same as values, one for each output
    registers: dict[int, int]  # RodRego's, without those that hold 0
    memory: dict[int, int]  # Reustmann's words or Wentel's cells, without those that hold 0
    state: dict[str, Any]  # Reustmann: pc, sp and nz. RodRego: line. Wentel: ep and mp.
    reason: str  # for "fault" and "loops"
    places: list[str]  # the labels or addresses that the reason concerns


@dataclass
class Failure:
    """A case that an evolved program fails, with what the program gave."""

    case: int  # counted from 1
    status: str
    output: bytes
    output_words: list[int]
    registers: dict[int, int]


@dataclass
class Tally:
    """How an evolved program did on cases that the search did not see."""

    passed: int
    total: int
    failures: list[Failure]  # the first 1,000 of those held out; test cases are only counted


@dataclass
class FrontPoint:
    """The best program of its size, which beats all smaller ones."""

    size: int
    passed: int
    total: int
    error: int
    seed: int  # of the run that found it
    program: str


@dataclass
class Evolved:
    """The best program of a search. The fields are those of `tarpit evolve --json`."""

    solved: bool
    machine: str
    program: str  # its source
    outline: str  # the same for people to read, if it was bred from large genes
    passed: int
    total: int
    failures: list[Failure]  # the first 1,000
    holdout: Tally | None
    test: Tally | None
    extends: bool | None  # whether it passed the largest cases without being bred on them
    words: list[int] | None  # for Reustmann, as are the next four
    length: int | None
    width: int | None
    types: str | None
    offset: int | None
    max_steps: int
    seed: int
    method: int
    evaluations: int
    executions: int
    generations: int
    seconds: float
    interrupted: bool
    front: list[FrontPoint]  # if it was asked for, and this is not one of several runs


@dataclass
class Runs:
    """The same search with several seeds."""

    runs: list[Evolved]  # by rising seed
    solved: int
    right: int  # runs that are solved and also pass all test cases
    interrupted: bool  # whether some runs did not finish; those are not counted
    front: list[FrontPoint]  # of all runs together, if it was asked for


def output_of(answer: dict[str, Any]) -> bytes:
    return bytes.fromhex(answer.get("output_hex", ""))


def by_number(values: dict[str, int]) -> dict[int, int]:
    """Return registers or memory with numbers for keys, where JSON has strings."""
    return {int(key): value for key, value in values.items()}
