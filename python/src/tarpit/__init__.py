"""Score, run and evolve programs for Reustmann, RodRego and Wentel.

    Evaluator   scores populations of Reustmann programs, for a search of your own
    evolve      searches for a program with Tarpit's own search
    run         runs one program

The work is done by the `tarpit` command, which must be on PATH or named in TARPIT_COMMAND.
"""
from ._errors import CommandError, Error, InputError, InputWarning
from ._evaluator import MNEMONICS, Evaluator
from ._evolve import SearchInterrupted, evolve
from ._results import Evolved, Failure, FrontPoint, Outcome, Run, Runs, Score, Tally
from ._run import run

__all__ = [
    "Evaluator", "evolve", "run", "MNEMONICS",
    "Score", "Outcome", "Run", "Evolved", "Runs", "Tally", "Failure", "FrontPoint",
    "Error", "InputError", "CommandError", "SearchInterrupted", "InputWarning",
]
