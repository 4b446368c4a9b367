#!/usr/bin/env python3
"""Drive `tarpit eval` as a fitness server, for a search written in Python.

    python3 climb.py CASES

This search is a plain hill climb, good for tasks that take a few instructions.
"""
import json
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

MNEMONICS = ";RHIOpDCcYGPS0+-.,*/^&|()~Zz=>{}L]BbT123456789"


class Server:
    """One `tarpit eval` process that stays open for the whole search."""

    def __init__(self, cases: str) -> None:
        self.process = subprocess.Popen(
            ["tarpit", "eval", "--cases", cases], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        self.sender = ThreadPoolExecutor(1)

    def score(self, programs: list[str]) -> list[dict]:
        """Return the score of each program, in order."""
        # Send from another thread. Otherwise a large population fills both pipes, and each side waits for the other.
        self.sender.submit(print, *programs, sep="\n", file=self.process.stdin, flush=True)
        lines = [self.process.stdout.readline() for _ in programs]
        if "" in lines:
            sys.exit("tarpit eval has stopped")
        return [json.loads(line) for line in lines]

    def close(self) -> None:
        self.sender.shutdown()
        self.process.stdin.close()
        self.process.wait()


def mutate(program: str, rng: random.Random) -> str:
    """Replace a stretch of the program by a few random instructions."""
    start = rng.randint(0, len(program))
    end = start + rng.randint(0, 3)
    return (program[:start] + "".join(rng.choices(MNEMONICS, k=rng.randint(0, 3))) + program[end:])[:32]


def main(cases: str) -> None:
    rng, server = random.Random(1), Server(cases)
    best = "IOH"
    for _ in range(30):
        population = [best] + [mutate(best, rng) for _ in range(3000)]
        scores = server.score(population)
        score, best = max(zip(scores, population), key=lambda pair: (pair[0]["passed"], -len(pair[1])))
    server.close()
    print(f"{best} passes {score['passed']} cases")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) == 2 else sys.exit(__doc__))
