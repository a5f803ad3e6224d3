"""A wheel's kernels, here a selector's, are loaded only where they fit."""

import platform
import runpy
import subprocess
import sys
import zipfile

import pytest

from pisa_protocol.kernels.processors import runs_portable_kernels
from tests.support.kernels import LOGGING, as_a_user
from tests.support.processes import ROOT

SELECT = """import pathlib, pisa_protocol
from pisa_selectors.selector import BuiltinSelector
BuiltinSelector("nsga2", pathlib.Path()).warm_up()
print(pisa_protocol.__file__)
"""
is_x86 = platform.machine() == "x86_64"

pytestmark = pytest.mark.skipif(not runs_portable_kernels(), reason="the processor is too old")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = runpy.run_path(str(ROOT / "scripts" / "build_wheel.py"))
    environment = build["portable_environment"](folder / "cache")
    subprocess.run([sys.executable, "-c", SELECT], env=environment, check=True)
    build["pack"](folder / "cache", folder)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def compiles(installed, cache, preamble="", **variables):
    variables |= {"PYTHONPATH": str(installed), "NUMBA_CACHE_DIR": str(cache)}
    done = as_a_user("-c", LOGGING + preamble + SELECT, cwd=cache, **variables)
    assert done.stdout.startswith(str(installed))
    assert ("Compiling" in done.stderr) == any(cache.rglob("*.kernel"))
    return "Compiling" in done.stderr


def test_they_are_loaded_where_they_fit(installed, tmp_path):
    assert not compiles(installed, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("preamble", "variables"),
    [
        ("import numba; numba.__version__ += '.1'\n", {}),
        ("import sys; sys.implementation.cache_tag = 'cpython-399'\n", {}),
        pytest.param(
            "",
            {"NUMBA_CPU_FEATURES": "+sse4.2,+avx,-avx2"},
            marks=pytest.mark.skipif(not is_x86, reason="x86 only"),
        ),
        ("", {"NUMBA_BOUNDSCHECK": "1"}),
    ],
    ids=["numba", "python", "processor", "settings"],
)
def test_they_are_not_loaded_elsewhere(installed, tmp_path, preamble, variables):
    assert compiles(installed, tmp_path, preamble, **variables)
