"""A plain Reustmann interpreter in Python, as a researcher would write one: the baseline for tarpit.Evaluator.

It runs typed cases of whole numbers, at L = 256 and W = 32.
"""
from __future__ import annotations

from collections.abc import Iterable, Sequence

from tarpit import Score

LENGTH = 256
MASK = 2**32 - 1
LOOP = 32
TARGET = 36


class PlainEvaluator:
    """Stands in for tarpit.Evaluator. Each case is a tuple of numbers, and the one number that is wanted."""

    def __init__(self, cases: Iterable[tuple[Sequence[int], int]], max_steps: int) -> None:
        self.cases = [([number & MASK for number in given], [wanted & MASK]) for given, wanted in cases]
        self.max_steps = max_steps

    def score(self, programs: Iterable[Sequence[int]]) -> list[Score]:
        return [self.score_one(program) for program in programs]

    def score_one(self, program: Sequence[int]) -> Score:
        score = Score(0, 0, 0, 0)
        image = list(program) + [0] * (LENGTH - len(program))
        for given, wanted in self.cases:
            halted, steps, output = run(image.copy(), given, self.max_steps)
            score.passed += halted and output == wanted
            score.halted += halted
            score.steps += steps
            score.output_bytes += len(output)
        return score


def run(memory: list[int], given: list[int], max_steps: int) -> tuple[bool, int, list[int]]:
    """Return whether the program halted, its steps and its output."""
    pc = sp = 0
    nz = False
    unread = iter(given)
    output: list[int] = []
    for step in range(1, max_steps + 1):
        op = memory[pc]
        if op == 0 or op > 45 or op == LOOP or op == TARGET:  # Most of memory does nothing, so that comes first.
            pc = (pc + 1) % LENGTH
            continue
        under = (sp + 1) % LENGTH
        a = memory[under]
        b = memory[sp]
        following = pc + 1
        result = None  # a word to push, which also sets NZ

        if op == 1:  # RESET
            following = sp = 0
            nz = False
        elif op == 2:  # HALT
            return True, step, output
        elif op == 3:  # IN
            result = next(unread, 0)
        elif op <= 5:  # OUT, POP
            if op == 4:
                output.append(b)
            nz = b != 0
            sp = under
        elif op == 6:  # DUP
            result = b
        elif op == 7 or op == 11:  # PUSHPC, PUSHNZ
            sp = (sp - 1) % LENGTH
            memory[sp] = pc if op == 7 else int(nz)
        elif op == 8:  # POPPC
            following = b
            sp = under
        elif op == 9:  # POPSP
            sp = b % LENGTH
        elif op == 10:  # SPTGT
            if TARGET in memory[following:]:
                sp = memory.index(TARGET, following)
        elif op == 12:  # SWAP
            memory[under] = b
            memory[sp] = a
        elif op == 13:  # PUSH0
            result = 0
        elif op == 14:  # ADD
            result = a + b
        elif op == 15:  # SUB
            result = a - b
        elif op <= 17:  # INC, DEC
            memory[sp] = (b + 1 if op == 16 else b - 1) & MASK
            nz = memory[sp] != 0
        elif op == 18:  # MUL
            result = a * b
        elif op == 19:  # DIV
            memory[under], memory[sp] = divmod(a, b) if b else (MASK, 0)
            nz = memory[under] != 0
        elif op <= 22:  # XOR, AND, OR
            result = a ^ b if op == 20 else a & b if op == 21 else a | b
        elif op <= 25:  # SHL, SHR, NOT
            memory[sp] = (b << 1 if op == 23 else b >> 1 if op == 24 else ~b) & MASK
            nz = memory[sp] != 0
        elif op <= 31:  # BZ, BNZ, BEQ, BGT, BLT, BGE
            following += (not nz, nz, a == b, a > b, a < b, a >= b)[op - 26]
        elif op == 34:  # BRAN
            if TARGET in memory[following:]:
                following = memory.index(TARGET, following) + 1
        elif op <= 35:  # ENDL, BRAP
            marker = LOOP if op == 33 else TARGET
            behind = memory[:pc][::-1]
            if marker in behind:
                following = pc - behind.index(marker)
        else:  # SKIP1 to SKIP9
            following += op - 36

        if result is not None:
            sp = (sp - 1) % LENGTH
            memory[sp] = result & MASK
            nz = memory[sp] != 0
        pc = following % LENGTH
    return False, max_steps, output
