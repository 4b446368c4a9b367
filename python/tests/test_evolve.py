import dataclasses
import json
import random
import subprocess

from support import EXAMPLES, TestCase, meanwhile, press_ctrl_c
from tarpit import MNEMONICS, Evaluator, InputError, InputWarning, SearchInterrupted, Tally, evolve, run

SUMS = [((a, b), a + b) for a in (0, 3, 17, 250, 801) for b in (0, 9, 44, 120, 999)]
ECHO = [(letter, letter) for letter in "abcxyz"]
ENOUGH = {"seed": 1, "budget": 5_000_000}

noise = random.Random(1)
NOISE = [(noise.randbytes(4), noise.randbytes(4)) for _ in range(40)]  # No program passes these.


class Searches(TestCase):
    def test_typed_cases(self):
        found = evolve(SUMS, test_cases=[((1000, 2000), 3000), ((1, 1), 5)], holdout=0.2, **ENOUGH)
        self.assertEqual((found.solved, found.types, found.holdout, found.test), (True, "int,int:int", Tally(5, 5, []), Tally(1, 2, [])))
        self.assertEqual(run(found, values=[40, 2]).values, [42])
        with Evaluator(SUMS, length=found.length, width=found.width, offset=found.offset, max_steps=found.max_steps) as evaluator:
            self.assertEqual(evaluator.score([found.words])[0].passed, len(SUMS))

    def test_rodrego(self):
        found = evolve([({1: count}, {2: 2 * count}) for count in range(8)], **ENOUGH)
        self.assertEqual((found.solved, found.machine, found.words), (True, "rodrego", None))
        self.assertEqual(run(found, registers={1: 7}).registers[2], 14)

    def test_a_target(self):
        for machine in ("reustmann", "wentel"):
            found = evolve(target="-", machine=machine, out=self.folder / machine, **ENOUGH)
            self.assertEqual((found.machine, run(found).output), (machine, b"-"))
            self.assertEqual((self.folder / machine).read_text("utf-8"), found.program)

    def test_it_is_the_commands_result(self):
        cases = EXAMPLES / "evolve/linear.csv"
        found = dataclasses.asdict(evolve(cases, seed=2**64 - 1, budget=20))
        command = ["tarpit", "evolve", "--json", "--cases", cases, "--seed", str(2**64 - 1), "--budget", "20"]
        wanted = json.loads(subprocess.run(command, capture_output=True).stdout)
        for name in wanted.keys() - {"seconds", "failures"}:
            self.assertEqual(found[name], wanted[name], name)

    def test_unsolved_is_a_result(self):
        found = evolve(NOISE, seed=1, budget=100)
        self.assertEqual((found.solved, found.evaluations, len(found.failures)), (False, 100, found.total - found.passed))
        failure = found.failures[0]
        self.assertEqual(run(found, NOISE[failure.case - 1][0], max_steps=found.max_steps).output, failure.output)

    def test_mistakes(self):
        for options, message in [
            ({}, "either cases or target"),
            ({"cases": [("a", "b"), ("a", "c")]}, r"cases\[1\]"),
            ({"cases": SUMS, "test_cases": [((1, 2), 0.5)]}, r"test_cases\[0\]"),
            ({"cases": "missing.csv"}, "missing.csv"),
            ({"target": "a\0"}, "character 0"),
            ({"target": "a", "budgett": 5}, "budgett"),
        ]:
            with self.subTest(options), self.assertRaisesRegex(InputError, message):
                evolve(time=5, **options)

    def test_ctrl_c_keeps_the_work(self):
        checkpoint = self.folder / "checkpoint"
        with meanwhile(press_ctrl_c, checkpoint.exists), self.assertRaises(SearchInterrupted) as caught:
            evolve(NOISE, seed=1, threads=1, checkpoint=checkpoint)
        [found] = caught.exception.found
        self.assertTrue(found.interrupted)
        self.assertGreater(found.evaluations, 0)

    def test_a_file_that_cannot_be_saved_loses_no_result(self):
        log = self.folder / "log.csv"
        results = self.folder / "results"
        results.mkdir()
        with meanwhile(results.rmdir, log.exists), self.assertWarnsRegex(InputWarning, "results"):
            found = evolve(NOISE, time=3, threads=1, log=log, out=results / "best.rm", front=results / "front.jsonl")
        self.assertEqual(found.total, len(NOISE))


class Experiments(TestCase):
    def test_runs(self):
        series = evolve(ECHO, runs=3, test_cases=[("q", "never")], front=True, **ENOUGH)
        self.assertEqual(([found.seed for found in series.runs], series.solved, series.right), ([1, 2, 3], 3, 0))
        self.assertEqual(series.runs[0].program, evolve(ECHO, **ENOUGH).program)
        self.assertEqual(series.front[-1].passed, len(ECHO))

    def test_start_from(self):
        for start in ["II+OH", [[3, 3, 14, 4, 2]], ["H", self.write("sum.rm", "II+OH")], evolve(SUMS, **ENOUGH)]:
            with self.subTest(start):
                self.assertTrue(evolve(SUMS, start_from=start, seed=1, budget=5).solved)
        with self.assertRaisesRegex(InputError, r"start_from\[1\]"):
            evolve(SUMS, start_from=["H", "II+OH"], without=["ADD"], **ENOUGH)

    def test_start_from_on_other_machines(self):
        moves = [({1: count}, {2: count}) for count in range(5)]
        self.assertTrue(evolve(moves, start_from=["1 DEB 1 2 3\n2 INC 2 1\n3 END"], seed=1, budget=5).solved)
        self.assertTrue(evolve([({0: 4}, {0: 0})], start_from=["0-A*"], seed=1, budget=5).solved)
        found = evolve(target="a", machine="wentel", **ENOUGH)
        self.assertTrue(evolve(target="a", machine="wentel", start_from=found, seed=1, budget=5).solved)

    def test_instructions(self):
        found = evolve(ECHO, instructions=["IN", "OUT", "HALT"], without=[], **ENOUGH)
        self.assertEqual({MNEMONICS[word] for word in found.words}, set("IOH"))
        found = evolve(SUMS, without="ADD,SUB", seed=1, budget=2000)
        self.assertTrue({MNEMONICS.index("+"), MNEMONICS.index("-")}.isdisjoint(found.words))

    def test_front(self):
        path = self.folder / "front.jsonl"
        front = evolve(SUMS, front=path, **ENOUGH).front
        self.assertEqual((front[-1].passed, front[-1].error), (len(SUMS), 0))
        self.assertEqual([point.size for point in front], [json.loads(line)["size"] for line in path.read_text().splitlines()])
