"""Finding the missing kernels in a dry run, and compiling them in other processes."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.kernels import LOGGING, as_a_user, call

pytestmark = pytest.mark.slow

DRY_RUN = """from jssp_toy.caller import outer
from pisa_protocol.kernels.dry_run import missing_kernels
answers = []
missing = missing_kernels(lambda: answers.extend([outer(1), outer(2), outer(0.5)]))
print(answers, [(each.kernel.__name__, *map(str, each.signature)) for each in missing])
"""
PREPARE = """from numba.core.event import install_recorder
from jssp_toy.caller import outer
from jssp_toy.callee import inner
from pisa_protocol.kernels.parallel import prepare_kernels
shares = []
with install_recorder("numba:compile") as compiled_here:
    prepare_kernels(lambda: (outer(1), inner(1)), shares.append)
    answer = outer(1)
known = [share for share in shares if share is not None]
assert known == sorted(known) and all(0 <= share <= 1 for share in known)
print(answer + 100 * bool(compiled_here.buffer))
"""


def test_a_dry_run_gives_the_right_answers_and_lists_only_what_python_calls(package):
    listed = as_a_user("-c", DRY_RUN, cwd=package.parent).stdout
    assert listed == "[4, 6, 3.0] [('outer', 'int64'), ('outer', 'float64')]\n"
    assert not list(package.rglob("*.kernel"))
    call(package)
    assert "'int64'" not in as_a_user("-c", DRY_RUN, cwd=package.parent).stdout


def test_other_processes_compile_for_this_one_which_says_for_how_long(package):
    done = as_a_user("-c", LOGGING + PREPARE, cwd=package.parent)
    assert done.stdout == "4\n"
    assert len(re.findall(r"Compiling.*takes a few seconds", done.stderr)) == 1
    assert call(package, PREPARE) == (4, False)


def test_runs_that_start_together_all_get_their_kernels(package):
    with ThreadPoolExecutor() as threads:
        answers = [answer for answer, _ in threads.map(call, [package] * 2, [PREPARE] * 2)]
    assert answers == [4, 4]
    assert len(list(package.rglob("*.kernel"))) == 2


def test_without_other_processes_this_one_compiles(package):
    script = f"import sys; sys.executable = '/no/such/python'\n{PREPARE}"
    assert call(package, script) == (104, True)
