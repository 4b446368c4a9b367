"""What the tests share."""
import os
import signal
import subprocess
import tempfile
import threading
import time
import unittest
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"


class TestCase(unittest.TestCase):
    """Gives each test a folder, and fails it if it leaves a process or a temporary file behind."""

    def setUp(self):
        self.folder = Path(self.enter(tempfile.TemporaryDirectory()))
        temporary = self.enter(tempfile.TemporaryDirectory())
        self.enter(mock.patch.object(tempfile, "tempdir", temporary))
        self.addCleanup(lambda: self.assertEqual(os.listdir(temporary), []))

        self.processes = processes = []

        class Recorded(subprocess.Popen):
            def __init__(self, *arguments, **options):
                super().__init__(*arguments, **options)
                processes.append(self)

        self.enter(mock.patch.object(subprocess, "Popen", Recorded))
        self.addCleanup(lambda: self.assertEqual([process.args for process in processes if process.returncode is None], []))

    def enter(self, manager):
        entered = manager.__enter__()
        self.addCleanup(manager.__exit__, None, None, None)
        return entered

    def write(self, name, text):
        path = self.folder / name
        path.write_text(text, "utf-8")
        return path


@contextmanager
def meanwhile(action, ready=lambda: True):
    """Do something from another thread, shortly after it is ready to be done."""

    def wait_and_act():
        deadline = time.monotonic() + 60
        while not ready() and time.monotonic() < deadline:
            time.sleep(0.05)
        time.sleep(0.3)
        action()

    thread = threading.Thread(target=wait_and_act)
    thread.start()
    try:
        yield
    finally:
        thread.join()


def press_ctrl_c():
    """Interrupt Python alone, as a notebook does."""
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)


# A process that a script starts in the background ignores Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)
