"""Time the DEAP example with tarpit.Evaluator and with a plain interpreter, and check that the results are the same.

    python3 bench/python/compare.py [SEED ...]
"""
from __future__ import annotations

import os
import runpy
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import tarpit
from plain import PlainEvaluator

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "python" / "larger_with_deap.py"


@dataclass
class Recorder:
    """Passes programs to an evaluator, and keeps its scores and the time that it took."""

    evaluator: tarpit.Evaluator | PlainEvaluator
    scores: list[tarpit.Score] = field(default_factory=list)
    seconds: float = 0

    def score(self, programs: Sequence[Sequence[int]]) -> list[tarpit.Score]:
        start = time.perf_counter()
        scores = self.evaluator.score(programs)
        self.seconds += time.perf_counter() - start
        self.scores += scores
        return scores


@dataclass
class Measured:
    population: list[Any]
    scores: list[tarpit.Score]
    cpu: float
    wall: float
    scoring: float


def cpu_seconds() -> float:
    """Return the CPU time of this process and of its children that have ended."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def measure(example: dict[str, Any], kind: type[tarpit.Evaluator] | type[PlainEvaluator], seed: int) -> Measured:
    cpu = cpu_seconds()
    wall = time.perf_counter()
    evaluator = kind(example["CASES"], max_steps=example["MAX_STEPS"])
    recorder = Recorder(evaluator)
    population = example["search"](recorder, seed)
    if isinstance(evaluator, tarpit.Evaluator):
        evaluator.close()  # so that its CPU time is counted
    return Measured(population, recorder.scores, cpu_seconds() - cpu, time.perf_counter() - wall, recorder.seconds)


def main() -> None:
    example = runpy.run_path(str(EXAMPLE))
    for seed in map(int, sys.argv[1:] or ["1", "2", "3"]):
        plain = measure(example, PlainEvaluator, seed)
        fast = measure(example, tarpit.Evaluator, seed)
        if (plain.scores, plain.population) != (fast.scores, fast.population):
            sys.exit(f"With seed {seed}, the two evaluators disagree.")
        print(f"Seed {seed}: the same {len(fast.scores):,} scores, and the same last generation.")
        for name, slow, quick in (
            ("the search, CPU time", plain.cpu, fast.cpu),
            ("the search, wall time", plain.wall, fast.wall),
            ("its scoring, wall time", plain.scoring, fast.scoring),
        ):
            print(f"  {name:23} plain {slow:6.2f} s   Tarpit {quick:5.2f} s   {slow / quick:4.0f} times", flush=True)


if __name__ == "__main__":
    main()
