"""Real processes for tests: starting them, waiting on their files, and leaving none behind."""

import shlex
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import psutil

PATIENCE = 200  # seconds; generous, since a selector may be compiling on a loaded machine
SELECTOR = [sys.executable, "-P", "-m", "pisa_selectors"]
SUPPORT = Path(__file__).parent
ROOT = SUPPORT.parents[1]


@contextmanager
def running(command, folder, **options):
    """Run a command in a folder, with its output piped, and kill it at the end if need be."""
    arguments = [str(word) for word in command]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(arguments, cwd=folder, **pipes, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, *processes, patience=PATIENCE):
    """Wait for a condition, and fail at once if one of the processes ends without it."""
    deadline = time.monotonic() + patience
    while not condition():
        for process in processes:
            if process.poll() is not None and not condition():
                raise AssertionError(f"{process.args} ended: {process.communicate()}")
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.002)


def wait_for_text(path: Path, text, *processes):
    wait_until(lambda: path.exists() and path.read_text().strip() == str(text), *processes)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def faulty_selector(folder, **parameters):
    """Return the command and the parameter file of a selector that commits the given fault."""
    file = folder / "faulty.txt"
    file.write_text("".join(f"{key} {value}\n" for key, value in parameters.items()))
    return shlex.join([sys.executable, "-S", str(SUPPORT / "faulty_selector.py")]), file
