"""The compile cache, on a package of two small kernels, each call in a new process."""

import pytest

from tests.support.kernels import CALLEE, CALLER, LOGGING, as_a_user, call

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("statement", "name"),
    [
        ("from jssp_toy.callee import inner", "inner"),
        ("import os, jssp_toy.callee", "jssp_toy.callee.inner"),
        ("from jssp_toy import callee as other", "other.inner"),
        ("from . import circle", "circle.inner"),
    ],
)
def test_a_kernel_is_compiled_once_and_again_when_its_callee_changes(package, statement, name):
    (package / "caller.py").write_text(CALLER.format(statement, name))
    (package / "circle.py").write_text("import jssp_toy.caller\nfrom .callee import inner\n")
    assert [call(package), call(package)] == [(4, True), (4, False)]
    (package / "callee.py").write_text(CALLEE.format(2))
    assert call(package) == (6, True)


def test_only_an_edit_to_what_a_kernel_uses_compiles_it_again(package):
    call(package)
    documented = CALLEE.format(1).replace("(x):\n", '(x):\n    """Add."""\n    # A step.\n')
    (package / "callee.py").write_text(f"UNUSED = 1\n\n{documented}\ndef other(): pass\n")
    assert call(package) == (4, False)
    (package / "callee.py").write_text(CALLEE.format(1).replace("x + STEP", "x - STEP"))
    assert call(package) == (0, True)


PAIR = """from typing import NamedTuple
from pisa_protocol.kernels import kernel
class Pair(NamedTuple):
    {}: int
    {}: int
@kernel
def left_of(pair):
    return pair.left
"""


def test_a_named_tuple_whose_fields_change_places_is_another_type(package):
    script = "from jssp_toy.pair import *; print(left_of(Pair(left=1, right=2)))"
    for fields in (("left", "right"), ("right", "left")):
        (package / "pair.py").write_text(PAIR.format(*fields))
        assert call(package, script) == (1, True)


def test_a_damaged_cache_is_mended(package):
    call(package)
    [file] = package.rglob("*.kernel")
    data = file.read_bytes()
    third = len(data) // 3
    for damaged in (data[:third] + b"\xff" * third + data[2 * third :], data[:third], b""):
        file.write_bytes(damaged)
        assert call(package) == (4, True)
    assert call(package) == (4, False)


@pytest.mark.parametrize("has_home", [True, False])
def test_an_install_that_cannot_be_written_to_still_runs(package, tmp_path, has_home):
    (package / "__pycache__").touch()  # a file in the way stops even root
    home = str(tmp_path / "home" if has_home else package / "__pycache__")
    places = {"HOME": home, "XDG_CACHE_HOME": home}
    assert [call(package, **places), call(package, **places)] == [(4, True), (4, not has_home)]


OWN_KERNELS = """import numba, numpy as np
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

@inline_kernel
def square(x):
    return wide(x) * x

@kernel
def total(items, power=1):
    found = 0
    for item in items:
        found += square(item) if power == 2 else item
    return found

def scaled(factor):
    return allocating_kernel(lambda n: factor * np.arange(n))

@numba.njit
def twice(items):
    return 2 * total(items, 2)

print(total(scaled(1)(4)), total(scaled(2)(4), power=2), twice(np.arange(3)))
"""


def test_a_user_can_write_kernels_in_a_script_or_at_a_prompt(tmp_path):
    (tmp_path / "mine.py").write_text(LOGGING + OWN_KERNELS)
    first, second = (as_a_user("mine.py", cwd=tmp_path) for _ in range(2))
    typed = as_a_user("-c", OWN_KERNELS, cwd=tmp_path)
    assert first.stdout == second.stdout == typed.stdout == "6 56 10\n"
    assert "Compiling" in first.stderr
    assert second.stderr == ""
