"""`paretoshop compile`."""

import os
import subprocess

import pytest

from tests.support.commands import PARETOSHOP


def paretoshop(*words, **variables):
    command = [*PARETOSHOP, *words]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)


@pytest.mark.slow
@pytest.mark.timeout(1800)  # it may have to compile them all
def test_after_it_no_command_compiles():
    assert paretoshop("compile").returncode == 0
    again = paretoshop("compile")
    assert (again.stdout, again.stderr.strip()) == ("Every kernel is compiled.\n", "")
    solved = paretoshop("solve", "mk01", "--method", "p-ga", "--generations", "1")
    assert solved.returncode == 0
    assert "ompil" not in solved.stderr


def test_it_refuses_when_nothing_could_be_kept(tmp_path):
    (tmp_path / "file").touch()
    done = paretoshop("compile", NUMBA_CACHE_DIR=str(tmp_path / "file"))
    assert done.returncode == 1
    assert (
        done.stderr.strip() == "paretoshop: no cache folder is writable; set NUMBA_CACHE_DIR to one"
    )
