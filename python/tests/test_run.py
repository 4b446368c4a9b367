import os
from unittest import mock

import tarpit
from support import EXAMPLES, TestCase, meanwhile, press_ctrl_c
from tarpit import CommandError, InputError, InputWarning, Run, run


class Machines(TestCase):
    def test_reustmann(self):
        wanted = Run("halted", 3, b"A", [], [], {}, {0: 3, 1: 4, 2: 2, 255: 65}, {"pc": 2, "sp": 0, "nz": True}, "", [])
        for program in ["IOH", "IOH\n", b"IOH", [3, 4, 2], list("IOH"), "IN\nOUT\nHALT", self.write("echo.rm", "IOH")]:
            with self.subTest(program):
                self.assertEqual(run(program, "A"), wanted)

    def test_any_bytes_of_any_length(self):
        self.assertEqual(run("IOIOIOH", b"\0\xff\n").output, b"\0\xff\n")
        self.assertEqual(run("LIzHO]", "é" * 500_000).output.decode(), "é" * 500_000)

    def test_typed_values(self):
        self.assertEqual(run(str(EXAMPLES / "reustmann/gcd.rm"), values=[12, 18]).values, [6])
        result = run("IpIIOOH", values=[[300, -7]], types="ints:ints")
        self.assertEqual((result.values, result.output_words), ([[-7, 300]], [2**32 - 7, 300]))
        self.assertEqual(run("LIzHO]", values=['é "\n'], types="text:text").values, ['é "\n'])

    def test_rodrego_is_exact_at_any_size(self):
        huge = 10**5000 + 7
        result = run(EXAMPLES / "rodrego/add.rgo", registers={1: huge, 2: 4})
        self.assertTrue(result.registers == {3: huge + 4})
        self.assertTrue(result.steps == 2 * (huge + 4) + 3)
        self.assertTrue(run("1 INC 1 1", machine="rodrego", max_steps=huge).registers == {1: huge})

    def test_wentel(self):
        result = run((EXAMPLES / "wentel/hello.wentel").read_text("utf-8"))
        self.assertEqual((result.status, result.output, set(result.state)), ("halted", b"Hello, world!\n", {"ep", "mp"}))

    def test_other_endings_are_results(self):
        self.assertEqual(run("L]").status, "loops")
        self.assertEqual(run("L]", max_steps=10**30).steps, 10**30)
        self.assertEqual(run("0L.]", width=32, time=0.01).status, "interrupted")
        self.assertEqual(run("786432", from_="godel").status, "halted")
        with self.assertWarnsRegex(InputWarning, "gone"):
            result = run("again INC 1 gone", registers={})
        self.assertEqual((result.status, result.places), ("fault", ["again"]))
        self.assertIn("no line has that label", result.reason)


class Mistakes(TestCase):
    def test_each_says_what_to_do(self):
        add = EXAMPLES / "rodrego/add.rgo"
        for program, options, message in [
            ("1 DEP 1 1 2\n2 END", {"machine": "rodrego"}, "^program:1:3: error: .*did you mean DEB"),
            ("missing.rgo", {}, "missing.rgo"),
            (str(self.write("notes.txt", "H")), {}, "as a Path"),
            ("H", {"input": [1, 2]}, r"values=\[12, 18\]"),
            ("H", {"values": [1]}, "types="),
            ("H", {"values": "ab"}, "must be a list"),
            ("H", {"values": [1], "types": "int,int:int"}, "takes 2 values"),
            ("H", {"colour": "red"}, "colour"),
            ("H", {"trace": True}, "leave it out"),
            (add, {"input": "3 4"}, "takes registers"),
            (add, {"registers": [3, 4]}, "must be a dict"),
            (add, {"registers": {1: -3}}, "^registers:1"),
        ]:
            with self.subTest(options), self.assertRaisesRegex(InputError, message):
                run(program, **options)

    def test_endless_output_does_not_fill_the_memory(self):
        with mock.patch("tarpit._command.MAX_ANSWER", 1 << 20), self.assertRaisesRegex(InputError, "max_steps"):
            run("L0O]")
        with self.assertRaisesRegex(InputError, "max.steps"):
            run("L0O]", types=":ints")

    def test_ctrl_c(self):
        with meanwhile(press_ctrl_c, lambda: self.processes), self.assertRaises(KeyboardInterrupt):
            run("0L.]", width=32)

    def test_a_process_that_dies(self):
        with meanwhile(lambda: self.processes[0].kill(), lambda: self.processes), self.assertRaisesRegex(CommandError, "signal 9"):
            run("0L.]", width=32)

    def test_a_command_that_is_missing_old_or_another(self):
        for script, message in [
            (None, "was not found.*go install"),
            ("#!/bin/sh\necho 'tarpit run: unknown flag: --details' >&2; exit 2", "older than this package.*go install"),
            ("#!/bin/sh\necho hello", "not JSON.*go install"),
            ("no program", "cannot be started.*go install"),
        ]:
            if script:
                self.write("tarpit", script).chmod(0o755)
            for call in [lambda: run("H"), lambda: tarpit.evolve(target="a"), lambda: tarpit.Evaluator([("a", "a")])]:
                with self.subTest(script), mock.patch.dict(os.environ, TARPIT_COMMAND=str(self.folder / "tarpit")):
                    self.assertRaisesRegex(CommandError, message, call)
