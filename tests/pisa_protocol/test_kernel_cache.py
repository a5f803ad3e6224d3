"""The compile cache, on a package of two small kernels, each call in a new process."""

import os
import subprocess
import sys

import pytest

from paretoshop.run.options import available_cores

CALLEE = "from pisa_protocol.kernels import kernel\n@kernel\ndef inner(x):\n    return x + {}\n"
CALLER = (
    "from pisa_protocol.kernels import kernel\n{}\n@kernel\ndef outer(x):\n    return 2 * {}(x)\n"
)
SCRIPT = """import logging
logging.basicConfig(level=logging.INFO)
from jssp_toy.caller import outer
print(outer(1))
"""


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "jssp_toy"
    folder.mkdir()
    (folder / "callee.py").write_text(CALLEE.format(1))
    (folder / "caller.py").write_text(CALLER.format("from jssp_toy.callee import inner", "inner"))
    return folder


def call(package, script=SCRIPT, **variables):
    """Return the kernel's answer, and whether a compilation was announced."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA")} | variables
    command = [sys.executable, "-B", "-c", script]
    done = subprocess.run(command, cwd=package.parent, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    return int(done.stdout), b"Compiling" in done.stderr


@pytest.mark.parametrize(
    ("statement", "name"),
    [
        ("from jssp_toy.callee import inner", "inner"),
        ("import os, jssp_toy.callee", "jssp_toy.callee.inner"),
        ("from jssp_toy import (  # (a remark)\n    callee as other,\n)", "other.inner"),
        ("if True:\n    from .callee import inner", "inner"),
        ("from . import \\\n    circle", "circle.inner"),
    ],
)
def test_a_kernel_is_compiled_once_and_again_when_its_callee_changes(package, statement, name):
    (package / "caller.py").write_text(CALLER.format(statement, name))
    (package / "circle.py").write_text("import jssp_toy.caller\nfrom .callee import inner\n")
    assert [call(package), call(package)] == [(4, True), (4, False)]
    (package / "callee.py").write_text(CALLEE.format(2))
    assert call(package) == (6, True)


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_mended(package, files):
    call(package)
    for file in package.rglob(files):
        data = file.read_bytes()
        third = len(data) // 3
        file.write_bytes(data[:third] + b"\xff" * third + data[2 * third :])
    assert [call(package), call(package)] == [(4, True), (4, False)]


@pytest.mark.parametrize("has_home", [True, False])
def test_an_install_that_cannot_be_written_to_still_runs(package, tmp_path, has_home):
    (package / "__pycache__").touch()  # a file in the way stops even root
    home = str(tmp_path / "home" if has_home else package / "__pycache__")
    places = {"HOME": home, "XDG_CACHE_HOME": home}
    assert [call(package, **places), call(package, **places)] == [(4, True), (4, not has_home)]


ON_TWO_CORES = """import time
from jssp_toy.caller import outer
from pisa_protocol.kernels.compiling import compile_kernels
from pisa_protocol.kernels.cache import MISSES
compile_kernels(lambda: outer(1), lambda: time.sleep(0.5), lambda: None)
print(outer(1) + 100 * len(MISSES))
"""


@pytest.mark.skipif(available_cores() < 2, reason="there is one core")
def test_another_process_compiles_the_largest_kernels_for_this_one(package):
    assert call(package, ON_TWO_CORES) == (4, False)
