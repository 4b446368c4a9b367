"""Evolve a Reustmann program that prints the larger of two numbers, with DEAP's eaSimple and Tarpit's evaluator.

    python3 larger_with_deap.py [SEED]

It needs the packages deap and tarpit.
"""
from __future__ import annotations

import random
import sys
from typing import Any

from deap import algorithms, base, creator, tools

import tarpit

CASES = [((a, b), max(a, b)) for a in (3, 17, 60, 250, 801) for b in (1, 9, 44, 120, 530, 999)]
INSTRUCTIONS = [tarpit.MNEMONICS.index(mnemonic) for mnemonic in ";IOHpDS+-{>"]
MAX_STEPS = 200
PROGRAM_LENGTH = 12
POPULATION = 1000
GENERATIONS = 40

# An individual is a list of words. Its fitness is the cases that it passes, and then those on which it halts.
creator.create("Fitness", base.Fitness, weights=(1.0, 1.0))
creator.create("Individual", list, fitness=creator.Fitness)


def random_individual() -> Any:
    return creator.Individual(random.choices(INSTRUCTIONS, k=PROGRAM_LENGTH))


def mutate(individual: Any) -> tuple[Any]:
    """Insert an instruction, and remove one elsewhere."""
    individual.insert(random.randrange(PROGRAM_LENGTH), random.choice(INSTRUCTIONS))
    del individual[random.randrange(PROGRAM_LENGTH + 1)]
    return (individual,)


def clone(individual: Any) -> Any:
    """Copy an individual. DEAP's own deepcopy would take longer than scoring it does."""
    copy = creator.Individual(individual)
    copy.fitness.wvalues = individual.fitness.wvalues
    return copy


def search(evaluator: tarpit.Evaluator, seed: int) -> list[Any]:
    """Return the last generation."""

    def evaluate(individuals: list[Any]) -> list[tuple[int, int]]:
        return [(score.passed, score.halted) for score in evaluator.score(individuals)]

    toolbox = base.Toolbox()
    # DEAP calls toolbox.map(toolbox.evaluate, individuals). This map hands them over in one call.
    toolbox.register("map", lambda function, individuals: function(individuals))
    toolbox.register("evaluate", evaluate)
    toolbox.register("clone", clone)
    toolbox.register("select", tools.selTournament, tournsize=3)
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("mutate", mutate)

    random.seed(seed)
    population = [random_individual() for _ in range(POPULATION)]
    algorithms.eaSimple(population, toolbox, cxpb=0.3, mutpb=0.7, ngen=GENERATIONS, verbose=False)
    return population


def main() -> None:
    seed = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    with tarpit.Evaluator(CASES, max_steps=MAX_STEPS) as evaluator:
        best = tools.selBest(search(evaluator, seed), 1)[0]
    program = "".join(tarpit.MNEMONICS[word] for word in best)
    print(f"{program} passes {best.fitness.values[0]:.0f} of {len(CASES)} cases.")
    answer = tarpit.run(best, values=[77, 123456], types="int,int:int", max_steps=MAX_STEPS)
    print(f"For 77 and 123456 it gives {answer.values}.")


if __name__ == "__main__":
    main()
