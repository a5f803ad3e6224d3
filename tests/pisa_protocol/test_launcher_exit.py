"""A launched module follows its launcher, without a thread that is blocked in reading."""

import os
import subprocess
import sys

import pytest

from pisa_protocol.launcher_exit import FOLDER_VARIABLE
from tests.support.processes import PATIENCE, running

# Reading before there is input fails on this pipe, where on Windows it could deadlock.
SCRIPT = """
import os, time
from pisa_protocol import follow_launcher
os.set_blocking(0, False)
follow_launcher()
time.sleep(0.2)
print("loaded", flush=True)
time.sleep(20)
"""


@pytest.mark.parametrize("stray_input", ["", "noise"])
def test_it_reads_only_what_is_there_and_ends_with_its_input(tmp_path, stray_input):
    folder = tmp_path / "exchange"
    folder.mkdir()
    environment = os.environ | {FOLDER_VARIABLE: str(folder)}
    command = [sys.executable, "-c", SCRIPT]
    with running(command, tmp_path, stdin=subprocess.PIPE, env=environment) as module:
        module.stdin.write(stray_input)
        module.stdin.flush()
        assert module.stdout.readline() == "loaded\n"
        assert folder.exists()
        assert module.communicate(timeout=PATIENCE) == ("", "")
    assert (module.returncode, folder.exists()) == (1, False)
