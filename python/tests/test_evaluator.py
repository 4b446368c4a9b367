import gzip
import multiprocessing
import pickle
import unittest
from concurrent.futures import ThreadPoolExecutor

from support import EXAMPLES, TestCase, meanwhile, press_ctrl_c
from tarpit import MNEMONICS, CommandError, Evaluator, InputError, InputWarning, Outcome, Score

try:
    import numpy
except ImportError:
    numpy = None

SWAP = [("ab", "ba"), ("xx", "xx")]
SUMS = [((1, 2), 3), ((70000, -70001), -1)]


class Programs(TestCase):
    def test_scores_come_in_order(self):
        with Evaluator(SWAP, max_steps=10) as evaluator:
            self.assertEqual((evaluator.total, evaluator.types), (2, None))
            self.assertEqual(evaluator.score(["IIOOH", "IOIOH", ""]), [Score(2, 2, 10, 4), Score(1, 2, 10, 4), Score(0, 0, 20, 0)])
            self.assertEqual(evaluator.score([]), [])

    def test_every_form_is_the_same_program(self):
        forms = ["IIOOH", b"IIOOH", list("IIOOH"), [3, 3, 4, 4, 2], tuple(map(MNEMONICS.index, "IIOOH")), b"IIOOH\r\n[\0"]
        with Evaluator(SWAP) as evaluator:
            self.assertEqual(evaluator.score(iter(forms)), [Score(2, 2, 10, 4)] * len(forms))

    def test_mnemonics_are_those_of_the_machine(self):
        with Evaluator([("", "")]) as evaluator:
            # The program prints the word after its TARGET.
            outcomes = evaluator.outcomes([f"GpOHT{mnemonic}" for mnemonic in MNEMONICS])
        self.assertEqual(b"".join(runs[0].output for runs in outcomes), bytes(range(46)))

    def test_outcomes(self):
        with Evaluator(SWAP) as evaluator:
            wanted = [Outcome(False, "halted", 5, b"ab", [], []), Outcome(True, "halted", 5, b"xx", [], [])]
            self.assertEqual(evaluator.outcomes(["IOIOH"]), [wanted])
        with Evaluator(SUMS) as evaluator:
            self.assertEqual(evaluator.outcomes(["II+OH"])[0][1], Outcome(True, "halted", 5, b"", [2**32 - 1], [-1]))

    def test_a_bad_program_is_named_and_spoils_no_later_score(self):
        with Evaluator(SWAP) as evaluator:
            for bad in [[256], [-1], [10**5000], [1.5], ["IN", "OUT"], "H" * 257, "H" * 200_000, "IN\nOUT", "\ud800", {3, 4}, None, 3]:
                with self.subTest(type(bad)):
                    with self.assertRaisesRegex(InputError, r"^programs\[1\]: "):
                        evaluator.score(["H", bad, "H"])
                    self.assertEqual(evaluator.score(["IIOOH"])[0].passed, 2)
            with self.assertRaisesRegex(InputError, "a list of programs"):
                evaluator.score("IOH")

    def test_a_population_larger_than_any_pipe(self):
        with Evaluator(SWAP) as evaluator:
            self.assertEqual([score.passed for score in evaluator.score(["IIOOH", "IOIOH", "H"] * 30_000)], [2, 1, 0] * 30_000)
        with Evaluator(SWAP, max_steps=100_000) as evaluator:
            outcomes = evaluator.outcomes(["L0O]" + ";" * 250] * 150)
            self.assertEqual([len(runs[1].output) for runs in outcomes], [33_333] * 150)


class Cases(TestCase):
    def test_types_follow_from_pythons_values(self):
        for cases, types, program in [
            ([(b"\xc8\x00", b"\xc8"), ("é", b"\xc3")], None, "IOH"),
            (SUMS, "int,int:int", "II+OH"),
            ([([], 0), ([300, -2], 2)], "ints:int", "IOH"),
            ([([], 0), (["a", ""], 2)], "texts:int", "IOH"),
            ([(True, True), (False, False)], "bool:bool", "IOH"),
            ([("1\n2", 49), (b"[1]", 91)], "text:int", "IOH"),
            ([((4, 5), (5, 4))], "int,int:int,int", "IIOOH"),
            ([((), 0)], ":int", "0OH"),
            ([{"input1": 1, "input2": 2, "output1": 3, "name": "small"}], "int,int:int", "II+OH"),
            ([{"input": [200], "output": [200]}], None, "IOH"),
        ]:
            with self.subTest(cases), Evaluator(cases) as evaluator:
                self.assertEqual(evaluator.types, types)
                self.assertEqual(evaluator.score([program])[0].passed, len(cases))

    def test_options_reach_the_command(self):
        with Evaluator([(-5, -5)], types="int:int", offset=128, width=8, length=16, threads=1, engine="plain") as evaluator:
            self.assertEqual(evaluator.outcomes(["IOH"]), [[Outcome(True, "halted", 3, b"", [123], [-5])]])

    @unittest.skipUnless(numpy, "needs NumPy")
    def test_numpy(self):
        with Evaluator(zip(numpy.array([[1, 2], [3, 4]]), numpy.array([3, 7])), max_steps=numpy.int64(9)) as evaluator:
            self.assertEqual(evaluator.score(numpy.array([[3, 3, 3, 14, 4, 2]]))[0].passed, 2)

    def test_a_file_is_read_once(self):
        path = self.folder / "cases.gz"
        path.write_bytes(gzip.compress((EXAMPLES / "evolve/larger.csv").read_bytes()))
        with Evaluator(path) as evaluator:
            path.unlink()
            self.assertEqual((evaluator.total, evaluator.types), (60, "int,int:int"))
            self.assertEqual(sum(outcome.passed for outcome in evaluator.outcomes(["IOH"])[0]), 40)

    def test_a_bad_case_is_named(self):
        for cases, message in [
            ([], "at least one case"),
            ({"ab": "ba"}, "a list in which each case is a pair"),
            (["ab"], r"cases\[0\] must be a pair"),
            ([(1, 2), (1, 2, 3)], r"cases\[1\] must be a pair"),
            ([(1, 2), (1, 1.5)], r"cases\[1\]: error: .*1\.5"),
            ([(1, 2), (2**40, 1)], r"cases\[1\]: error"),
            ([(1, 2), (None, 1)], r"cases\[1\]: error"),
            ([((1, 2), 3), (1, 1)], r"cases\[1\]: error"),
            ([(1, {2})], r"cases\[0\]: .*can hold"),
            ([(1, float("nan"))], r"cases\[0\]: .*can hold"),
            ([({1: 2}, {2: 3})], "registers"),
            (self.folder / "none.csv", "cannot read .*none.csv"),
            (self.write("bad.jsonl", '{"input":"a","output":"a"}\n{"input":"a"}'), r'bad.jsonl:2:1: error: this case has no "output"'),
        ]:
            with self.subTest(cases), self.assertRaisesRegex(InputError, message):
                Evaluator(cases)

    def test_a_bad_option(self):
        for options in [{"width": 99}, {"length": 0}, {"max_steps": 0}, {"max_steps": 10**30}, {"types": "float"}, {"threads": [1]}]:
            with self.subTest(options), self.assertRaises(InputError):
                Evaluator(SWAP, **options)

    def test_what_is_skipped_is_said(self):
        with self.assertWarnsRegex(InputWarning, r'cases\[0\]: warning: "colour" is ignored') as caught:
            Evaluator([{"input": "a", "output": "a", "colour": "red"}]).close()
        self.assertEqual(caught.filename, __file__)


class Processes(TestCase):
    # It counts up in 32 bits, which takes minutes.
    SLOW = "0L.]"

    def slow_evaluator(self):
        return self.enter(Evaluator([(number, number) for number in range(8)], max_steps=10**15))

    def test_ctrl_c(self):
        evaluator = self.slow_evaluator()
        with meanwhile(press_ctrl_c), self.assertRaises(KeyboardInterrupt):
            evaluator.score([self.SLOW] * 50_000)
        self.assertIsNotNone(self.processes[0].returncode)
        self.assertEqual(evaluator.score(["IOH"])[0].passed, 8)

    def test_a_process_that_dies_at_work(self):
        evaluator = self.slow_evaluator()
        with meanwhile(self.processes[0].kill), self.assertRaisesRegex(CommandError, "signal 9.*starts it again"):
            evaluator.score([self.SLOW] * 50_000)
        self.assertEqual(evaluator.score(["IOH"])[0].passed, 8)

    def test_a_process_that_died_idle_is_replaced(self):
        with Evaluator(SWAP) as evaluator:
            self.processes[0].kill()
            self.processes[0].wait()
            self.assertEqual(evaluator.score(["IIOOH"])[0].passed, 2)

    def test_closed(self):
        with Evaluator(SWAP) as evaluator:
            evaluator.close()
        with self.assertRaisesRegex(InputError, "closed"):
            evaluator.score(["H"])

    def test_closing_ends_another_threads_call(self):
        evaluator = self.slow_evaluator()
        with meanwhile(evaluator.close), self.assertRaisesRegex(CommandError, "closed"):
            evaluator.score([self.SLOW] * 50_000)

    def test_dropped(self):
        Evaluator(SWAP)
        self.assertIsNotNone(self.processes[0].returncode)

    def test_threads_share_it(self):
        with Evaluator(SWAP) as evaluator, ThreadPoolExecutor(4) as pool:
            populations = [[";" * nops + "H"] * 500 for nops in range(20)]
            steps = [{score.steps for score in scores} for scores in pool.map(evaluator.score, populations)]
        self.assertEqual(steps, [{2 * (nops + 1)} for nops in range(20)])

    def test_a_copy_has_its_own_process(self):
        with Evaluator(SWAP) as evaluator:
            with pickle.loads(pickle.dumps(evaluator)) as copy:
                self.assertEqual(copy.score(["IIOOH"])[0].passed, 2)

            def in_fork():
                self.assertEqual(evaluator.score(["IIOOH"])[0].passed, 2)
                self.assertEqual(len(self.processes), 3)
                evaluator.close()

            child = multiprocessing.get_context("fork").Process(target=in_fork)
            child.start()
            child.join()
            self.assertEqual(child.exitcode, 0)
            self.assertEqual(evaluator.score(["IIOOH"])[0].passed, 2)
            self.assertEqual(len(self.processes), 2)
