"""Running one program through `tarpit run`."""
from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from . import _cases, _command, _json, _programs
from ._errors import InputError
from ._programs import Program
from ._results import Evolved, Run, by_number, output_of


def run(
    program: Program,
    input: str | bytes = b"",
    *,
    values: Sequence[Any] | None = None,
    registers: Mapping[int, int] | None = None,
    machine: str | None = None,
    max_steps: int | None = None,
    time: float | str | None = None,
    **options: Any,
) -> Run:
    """Run a program of any machine until it ends. A fault or a limit is a status, and no exception.

    program is a source, a list of Reustmann words, a Path, a file name with a machine's extension, or a result of evolve.
    Reustmann reads input, or with types values, one for each input. RodRego starts with registers.
    time is in seconds, or a text such as "5m". Any other option of `tarpit run` is a keyword: width=16, from_="godel".
    """
    _command.refuse_options(options, "json", "details", "each_line", "trace", "source", "help")
    stdin = input_bytes(input, values)
    if isinstance(program, Evolved):
        machine = machine or program.machine
    with _command.Files() as files:
        if registers is not None:
            machine = machine or "rodrego"
        if registers:
            options["values"] = files.add("registers", values_file(registers))
        options["from"] = options.pop("from_", options.get("from"))
        flags = _command.flags(machine=machine, max_steps=max_steps, time=time, **options)
        path = _programs.as_file("program", program, files, kind_is_known=options["from"] is not None)
        try:
            answer = _command.call(["run", "--json", "--details", *flags, "--", path], files, stdin)[0]
        except _command.Interrupted:
            raise KeyboardInterrupt from None

    if values is not None and "values" not in answer:
        raise InputError("values are for a program with types; give it some, such as types='int,int:int', or use input")
    if stdin and "pc" not in answer["state"]:
        raise InputError("only a Reustmann program reads input; a RodRego program takes registers, such as {1: 3}")
    return as_run(answer)


def input_bytes(text: str | bytes, values: Sequence[Any] | None) -> bytes:
    if not isinstance(text, (str, bytes, bytearray)):
        raise InputError("input must be a text or bytes; give typed values as values=[12, 18], and RodRego's as registers={1: 3}")
    if values is None:
        return text.encode() if isinstance(text, str) else bytes(text)
    if text:
        raise InputError("give either input or values, not both")
    if not isinstance(_json.plain(values), (list, tuple)):
        raise InputError("values must be a list with one value for each input, such as [12, 18] or ['ab']")
    try:
        return " ".join(json.dumps(_cases.for_json(value, typed=True)) for value in values).encode()
    except (TypeError, ValueError) as error:
        raise InputError(f"values: {error}. A value is a whole number, a bool, a text, or a list of numbers or texts.") from None


def values_file(registers: Mapping[int, int]) -> bytes:
    try:
        return "".join(f"{_json.digits(number)}={_json.digits(count)}\n" for number, count in registers.items()).encode()
    except (AttributeError, TypeError):
        raise InputError("registers must be a dict from whole numbers to whole numbers, such as {1: 3, 2: 4}") from None


def as_run(answer: dict[str, Any]) -> Run:
    state = answer["state"]
    registers = state.pop("registers", {})
    memory = state.pop("memory", {})
    return Run(
        status=answer["status"],
        steps=answer["steps"],
        output=output_of(answer),
        output_words=answer.get("output_words", []),
        values=answer.get("values", []),
        registers=by_number(registers),
        memory=by_number(memory),
        state=state,
        reason=answer.get("reason", ""),
        places=answer.get("places", []),
    )
