"""The ways in which Python can give a program."""
from __future__ import annotations

import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any, Union

from . import _json
from ._command import Files
from ._errors import InputError
from ._results import Evolved

# A Reustmann program: in short form, as a list of its characters, or as a list of words.
ShortProgram = Union[str, bytes, Sequence[str], Sequence[int]]

# Any machine's program: also any other source, the path of a file, or the result of a search.
Program = Union[ShortProgram, "os.PathLike[str]", Evolved]

EXTENSIONS = (".rm", ".iota", ".rgo", ".rap", ".rodrego", ".wentel")


def short_form_or_words(program: Any) -> bytes | list[int]:
    if isinstance(program, str):
        return program.encode()
    if isinstance(program, (bytes, bytearray)):
        return bytes(program)
    if isinstance(program, Iterable) and not isinstance(program, (set, frozenset, dict)):
        items = list(program)
        try:
            return list(map(operator.index, items))
        except TypeError:
            if all(isinstance(item, str) and len(item) == 1 for item in items):
                return "".join(items).encode()
    raise InputError("a program must be a text such as 'IOH', a list of its characters, or a list of words such as [3, 4, 2]")


def names_file(program: object) -> bool:
    if isinstance(program, str):
        return "\n" not in program and program.lower().endswith(EXTENSIONS)
    return isinstance(program, os.PathLike)


def as_file(label: str, program: Any, files: Files, kind_is_known: bool = False) -> str:
    """Return the path of a file that holds a program. kind_is_known says that the command need not guess its machine."""
    if names_file(program):
        return str(os.fspath(program))
    if isinstance(program, Evolved):
        program = program.program
    if isinstance(program, str) and os.path.isfile(program):
        raise InputError(f"{label} may be a source or a file's name; give a file as a Path, or the source as bytes")
    source = short_form_or_words(program)
    if isinstance(source, list):
        lines = [".version 1"] + [f".word {_json.digits(word)}" for word in source]
        return files.add(label, "\n".join(lines).encode(), ".rm")
    # The command tells the machine from the form or from several lines. One line could be any machine's, and is Reustmann's.
    several_lines = isinstance(program, str) and "\n" in program.strip()
    return files.add(label, source, "" if kind_is_known or several_lines else ".rm")
