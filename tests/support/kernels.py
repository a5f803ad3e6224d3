"""A package of two small kernels, and calling them in a new process."""

import os
import subprocess
import sys

from pisa_protocol.kernels.decorators import Kernel

CALLEE = """from pisa_protocol.kernels import kernel
STEP = {}
@kernel
def inner(x):
    return x + STEP
"""
CALLER = """from pisa_protocol.kernels import kernel
{}
@kernel
def outer(x):
    return 2 * {}(x)
"""
LOGGING = "import logging; logging.basicConfig(level=logging.INFO)\n"
CALL = "from jssp_toy.caller import outer; print(outer(1))"


def toy_package(parent):
    """Write the package, whose `outer(1)` is 4."""
    folder = parent / "jssp_toy"
    folder.mkdir()
    (folder / "callee.py").write_text(CALLEE.format(1))
    (folder / "caller.py").write_text(CALLER.format("from jssp_toy.callee import inner", "inner"))
    return folder


def as_a_user(*arguments, cwd, **variables):
    """Run Python without the tests' flags for numba, and return the finished process."""
    environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA")} | variables
    command = [sys.executable, "-B", *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def call(package, script=CALL, **variables):
    """Return the number that a script prints, and whether it announced compiling."""
    done = as_a_user("-c", LOGGING + script, cwd=package.parent, **variables)
    return int(done.stdout), "Compiling" in done.stderr


def loaded_signatures():
    """Return every kernel that Python has called in this process, with its arguments' types."""
    modules = [module for name, module in sys.modules.items() if name[:5] in ("pisa_", "jssp_")]
    kernels = {each for m in modules for each in vars(m).values() if isinstance(each, Kernel)}
    called = (each for each in kernels if "_entry" in vars(each))
    return {(each.__name__, types) for each in called for types in each._entry.signatures}
