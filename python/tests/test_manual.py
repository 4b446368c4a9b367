"""Holds the manual, the example and the benchmark's baseline to the package."""
import doctest
import importlib.util
import random
import re
import runpy
import subprocess
import sys
import unittest

from support import EXAMPLES, ROOT, TestCase
from tarpit import Evaluator


class Manual(TestCase):
    def test_its_code_gives_what_it_shows(self):
        page = ROOT / "docs/python.md"
        blocks = re.findall(r"^```pycon\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
        session = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, None, None)
        result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
        session.globs.clear()
        self.assertEqual(result.failed, 0)
        self.assertGreater(result.attempted, 5)

    @unittest.skipUnless(importlib.util.find_spec("deap"), "needs DEAP")
    def test_the_example_finds_a_program(self):
        printed = subprocess.check_output([sys.executable, EXAMPLES / "python/larger_with_deap.py"], text=True)
        self.assertRegex(printed, r"passes 30 of 30 cases.\nFor 77 and 123456 it gives \[123456\]")

    def test_the_plain_interpreter_agrees_on_every_instruction(self):
        plain = runpy.run_path(str(ROOT / "bench/python/plain.py"))["PlainEvaluator"]
        cases = [((3, 8), 8), ((36, 32), 0), ((-1, 0), -1)]
        chance = random.Random(1)
        programs = [chance.choices(range(48), k=chance.randrange(60)) for _ in range(2000)]
        with Evaluator(cases, max_steps=300) as evaluator:
            self.assertTrue(evaluator.score(programs) == plain(cases, 300).score(programs))
