"""What the package raises and warns of."""


class Error(Exception):
    """Any error of this package."""


class InputError(Error, ValueError):
    """A case, a program or an option cannot be used. The message says which, and why."""


class CommandError(Error, RuntimeError):
    """The tarpit command is missing or too old, or it ended without an answer."""


class InputWarning(UserWarning):
    """Something in the input was skipped or guessed, or may not be what was meant."""
