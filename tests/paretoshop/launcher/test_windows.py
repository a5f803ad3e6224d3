"""Two ways in which Windows differs, brought about in a real process on any system."""

import subprocess
import sys

from tests.support.processes import PATIENCE, faulty_selector

# Windows only notes a Ctrl-C for the main thread and wakes no lock, and `interrupt_main` too.
INTERRUPTED_STUDY = """
import _thread, pathlib, sys, threading, time
import paretoshop

program, params, report = sys.argv[1:]

def interrupt():
    while not pathlib.Path(report).exists():
        time.sleep(0.01)
    _thread.interrupt_main()

threading.Thread(target=interrupt, daemon=True).start()
try:
    paretoshop.compare(
        "ft06", selectors="", external=[("mine", program, params)], runs=1, stall_timeout=1e6
    )
except KeyboardInterrupt:
    print("interrupted")
"""

# There, psutil calls every process running that is not suspended.
CHECK_SELECTOR = """
import psutil
from paretoshop.cli.check_selector import command

psutil.LINUX, psutil.Process.status = False, lambda process: psutil.STATUS_RUNNING
command()
"""


def run(script, *arguments):
    """Run a script whose own timeouts are so long that waiting one out fails the test."""
    words = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE, check=False)


def test_a_study_notices_an_interrupt_while_no_run_ends(tmp_path):
    report = tmp_path / "started.json"

    done = run(INTERRUPTED_STUDY, *faulty_selector(tmp_path, fault="stalls", report=report), report)

    assert done.stdout == "interrupted\n", done.stderr


def test_check_selector_does_not_wait_for_a_selector_that_sleeps(tmp_path):
    done = run(CHECK_SELECTOR, *faulty_selector(tmp_path, seed=1), "--stall-timeout=1e6")

    assert "The selector keeps all" in done.stdout, done.stderr
