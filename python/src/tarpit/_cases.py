"""Turning Python's values into a file of cases. The command judges them, so that there is one set of rules."""
from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Union

from . import _json
from ._errors import InputError

# The path of a cases file, pairs of an input and its output, or dicts that are like the lines of a JSON file.
Cases = Union[str, "os.PathLike[str]", Iterable[Sequence[Any]], Iterable[Mapping[str, Any]]]

SHAPE = "a pair such as ('ab', 'ba'), ((3, 8), 8) or ({1: 3}, {2: 6})"


def encode(name: str, cases: Iterable[Any], types: str | None) -> tuple[bytes, str | None]:
    """Return cases as JSON Lines, and the types to read them with. Messages call them by name."""
    if isinstance(cases, Mapping) or not isinstance(cases, Iterable):
        raise InputError(f"{name} must be the path of a file, or a list in which each case is {SHAPE}")
    listed = list(cases)
    if not listed:
        raise InputError(f"{name} is empty; give at least one case, as {SHAPE}")
    if not all(isinstance(case, Mapping) for case in listed):
        pairs = [as_pair(f"{name}[{index}]", case) for index, case in enumerate(listed)]
        if types == "auto" or types is None and any(needs_types(side) for pair in pairs for side in pair):
            types = types_of([pair[0] for pair in pairs]) + ":" + types_of([pair[1] for pair in pairs])
        listed = [{**fields("input", given), **fields("output", wanted)} for given, wanted in pairs]

    lines = []
    for index, case in enumerate(listed):
        try:
            ready = {key: for_json(value, typed=types is not None) for key, value in case.items()}
            lines.append(json.dumps(ready, allow_nan=False))
        except (TypeError, ValueError) as error:
            advice = "A case can hold whole numbers, bools, texts, bytes, lists of numbers or texts, and dicts of registers."
            raise InputError(f"{name}[{index}]: {error}. {advice}") from None
    return "\n".join(lines).encode(), types


def as_pair(label: str, case: Any) -> tuple[Any, Any]:
    case = _json.plain(case)
    if not isinstance(case, (tuple, list)) or len(case) != 2:
        raise InputError(f"{label} must be {SHAPE}; several inputs go in a tuple of their own")
    return case[0], case[1]


def needs_types(side: Any) -> bool:
    return not isinstance(side, (str, bytes, bytearray, Mapping))


def columns(side: Any) -> tuple[Any, ...]:
    return side if isinstance(side, tuple) else (side,)


def fields(role: str, side: Any) -> dict[str, Any]:
    if isinstance(side, tuple):
        return {f"{role}{number}": value for number, value in enumerate(side, 1)}
    return {role: side}


def types_of(sides: list[Any]) -> str:
    """Return the types of the inputs or the outputs. A column has that of its first value that is no empty list."""
    types = []
    for column in range(len(columns(sides[0]))):
        seen = (type_of(columns(side)[column]) for side in sides if column < len(columns(side)))
        types.append(next(filter(None, seen), "ints"))
    return ",".join(types)


def type_of(value: Any) -> str | None:
    value = _json.plain(value)
    if isinstance(value, bool):
        return "bool"
    if isinstance(value, (str, bytes, bytearray)):
        return "text"
    if not isinstance(value, (list, tuple, range)):
        return "int"
    if not value:
        return None
    return "texts" if type_of(value[0]) == "text" else "ints"


def for_json(value: Any, typed: bool) -> Any:
    value = _json.plain(value)
    if isinstance(value, (bytes, bytearray)):
        return value.decode() if typed else list(value)
    if isinstance(value, (list, tuple, range)):
        return [for_json(item, typed) for item in value]
    if isinstance(value, Mapping):
        return {str(register): count_text(count) for register, count in value.items()}
    return value


def count_text(count: Any) -> str:
    """Return a register's value as a text, which JSON can hold at any size."""
    return count if isinstance(count, str) else _json.digits(count)
