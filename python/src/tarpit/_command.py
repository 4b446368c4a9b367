"""Starting the tarpit command, and turning its messages into exceptions and warnings."""
from __future__ import annotations

import inspect
import os
import re
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from numbers import Real
from typing import IO, Any

from . import _json
from ._errors import CommandError, Error, InputError, InputWarning

HOW_TO_INSTALL = (
    "Run `go install ./cmd/...` in a checkout of Tarpit and put Go's bin folder on PATH, "
    "or set TARPIT_COMMAND to the command's file."
)

# Exit codes of the command.
REFUSED = 2
INTERRUPTED = 130
ANSWERED = (0, 1, 3, INTERRUPTED)

MAX_ANSWER = 256 << 20  # bytes of JSON; a program that prints for ever must not fill the memory
SECONDS_TO_STOP = 30  # how long a search may take to save its work after Ctrl-C


def start(arguments: Sequence[str], **streams: Any) -> subprocess.Popen[bytes]:
    name = os.environ.get("TARPIT_COMMAND") or "tarpit"
    path = shutil.which(name)
    if path is None:
        raise CommandError(f"the command {name!r} was not found. {HOW_TO_INSTALL}")
    try:
        return subprocess.Popen([path, *arguments], **streams)
    except OSError as error:
        raise CommandError(f"{path} cannot be started: {error.strerror}. {HOW_TO_INSTALL}") from None


def flags(**options: Any) -> list[str]:
    """Return options as the command takes them: max_steps=5 is --max-steps=5. None and False are left out."""
    given = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        value = _json.plain(value)
        if value is True:
            given.append(flag)
        elif value is not None and value is not False:
            given.append(f"{flag}={flag_text(name, value)}")
    return given


def flag_text(name: str, value: Any) -> str:
    if isinstance(value, int):
        return _json.digits(value)
    if isinstance(value, Real):
        return f"{float(value):.15f}".rstrip("0").rstrip(".")  # A time cannot have an exponent.
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise InputError(f"{name} must be a number, a text or a path, not a {type(value).__name__}")
    text = os.fsdecode(value)
    if "\0" in text:
        raise InputError(f"{name} cannot hold the character 0")
    return text


class Files:
    """A temporary folder, in which Python's values become files for the command."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="tarpit-")
        self._labels: dict[str, str] = {}

    def __enter__(self) -> Files:
        return self

    def __exit__(self, *exception: object) -> None:
        self._folder.cleanup()

    def add(self, label: str, content: bytes, extension: str = "") -> str:
        """Write a file and return its path. Messages will call it by its label."""
        path = os.path.join(self._folder.name, f"{len(self._labels)}.input{extension}")
        with open(path, "wb") as file:
            file.write(content)
        self._labels[path] = label
        return path

    def relabel(self, message: str) -> str:
        """Put labels in place of paths. A label such as "cases[]" stands for a list, with an item on each line."""
        for path, label in self._labels.items():
            if label.endswith("[]"):
                label = label[:-2]
                place = re.escape(path) + r":(\d+)(:\d+)?"
                message = re.sub(place, lambda found: f"{label}[{int(found[1]) - 1}]", message)
            message = message.replace(path, label)
        return message


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what the command printed as it stopped."""

    def __init__(self, printed: bytes) -> None:
        super().__init__()
        self.printed = printed


def call(arguments: Sequence[str], files: Files, stdin: bytes = b"") -> list[dict[str, Any]]:
    """Run the command to its end, and return its lines of JSON."""
    with open(files.add("input", stdin), "rb") as source, tempfile.TemporaryFile() as stderr:
        with start(arguments, stdin=source, stdout=subprocess.PIPE, stderr=stderr, bufsize=0) as process:
            try:
                printed = read_to_end(process)
            finally:
                process.kill()
        messages = files.relabel(read_messages(stderr))
    if process.returncode == REFUSED and printed.startswith(b'{"solved":'):
        # A search could not save a file. An exception would lose its result as well.
        warnings.warn(messages, InputWarning, stacklevel=depth_of_package())
        return parse_lines(printed)
    if process.returncode not in ANSWERED or not printed:
        raise failure(process.returncode, messages)
    warn(messages)
    return parse_lines(printed)


def read_to_end(process: subprocess.Popen[bytes]) -> bytes:
    assert process.stdout is not None
    printed = bytearray()
    try:
        while len(printed) <= MAX_ANSWER:
            chunk = process.stdout.read(1 << 16)
            if not chunk:
                process.wait()
                return bytes(printed)
            printed += chunk
    except KeyboardInterrupt:
        process.terminate()  # A notebook interrupts only Python, so the command has to be told.
        with suppress(subprocess.TimeoutExpired):
            printed += process.communicate(timeout=SECONDS_TO_STOP)[0]
        raise Interrupted(bytes(printed)) from None
    raise InputError(f"the result is over {MAX_ANSWER >> 20} MiB; stop a program that prints without end by max_steps")


def parse_lines(printed: bytes) -> list[dict[str, Any]]:
    """Return the JSON of each whole line."""
    try:
        return [_json.loads(line) for line in printed.split(b"\n")[:-1]]
    except ValueError:
        raise CommandError(f"tarpit printed {printed[:60]!r}, which is not JSON. {HOW_TO_INSTALL}") from None


def read_messages(stderr: IO[bytes]) -> str:
    stderr.seek(0)
    return stderr.read().decode(errors="replace").strip()


def failure(code: int, messages: str) -> Error:
    """Return the exception for a command that ended without its answer."""
    if code != REFUSED or re.search(r"^goroutine \d", messages, re.MULTILINE):  # Go's crashes have that code too.
        how = f"was ended by signal {-code}" if code < 0 else f"ended with exit code {code}"
        advice = "If nothing else stopped it, it may have run out of memory."
        return CommandError(f"tarpit {how} before it had answered. {messages or advice}")
    if re.search(r"^tarpit .*(--details|--lists)\b", messages, re.MULTILINE):
        return CommandError(f"the tarpit command is older than this package. {HOW_TO_INSTALL}")
    if re.search(r" (--[a-z]{2}|-[mLW]\b)", messages):
        messages += "\nIn Python, options are keywords: --max-steps 5 is max_steps=5, and -m, -L and -W are machine, length and width."
    return InputError(messages)


def warn(messages: str) -> None:
    """Pass on the command's warnings and notes, except the one that only names the types."""
    for line in messages.splitlines():
        if re.match(r"(\S.*: )?(warning|note): (?!the types are )", line):
            warnings.warn(line, InputWarning, stacklevel=depth_of_package())


def depth_of_package() -> int:
    """Return the stack level at which a warning points to the user's own line."""
    frame = inspect.currentframe()
    depth = 0
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        depth += 1
    return depth


def refuse_options(options: Mapping[str, Any], *names: str) -> None:
    """Refuse flags that change the form of the command's answer."""
    for name in names:
        if name in options:
            raise InputError(f"{name} is an option of the command alone; leave it out")
