"""A run's kernels are all ready before its clock starts, and `compile` knows every one."""

import subprocess
import sys

import pytest

from tests.support.commands import DATA
from tests.support.kernels import as_a_user
from tests.support.processes import ROOT

SHOPS = (
    "la16",
    "la31",
    "mk01",
    DATA / "real-shops" / "machines-changeovers-downtime-waits-assemblies.json",
    DATA / "workers" / "tools.json",
    DATA / "workers" / "absences.json",
    DATA / "workers" / "finish-by.json",
)
EVERY_METHOD = """
from jssp_variator.core.arrays import KINDS
from jssp_variator.warm_up import breed_toy
from paretoshop import InputError
from paretoshop.compiling import call_every_kernel
from paretoshop.methods import METHODS
from pisa_protocol.kernels.dry_run import missing_kernels

finished = []
every = set(missing_kernels(lambda: finished.append(call_every_kernel())))
assert finished
for name, method in METHODS.items():
    for kind in KINDS:
        try:
            own = missing_kernels(lambda: breed_toy(method.objectives, method.settings, kind, True))
        except InputError:
            assert kind != "classic"
        else:
            assert set() < set(own) < every, (name, kind)
"""
ONE_RUN = """
import sys
from jssp_variator.warm_up import warm_up
from paretoshop import read, solve
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run
from tests.support.kernels import loaded_signatures

shop, options = read(sys.argv[1]), {"method": sys.argv[2], "generations": 5, "population": 8}
options |= {"objectives": sys.argv[3], "settings": {"local-search-moves": 20}}
warm_up(shop, specify_run(shop, Options(**options)).breaking_ties().params)
warm = loaded_signatures()
solve(shop, **options)
assert loaded_signatures() == warm, loaded_signatures() - warm
"""


@pytest.mark.slow
def test_compile_covers_the_kernels_of_every_method(tmp_path):
    as_a_user("-c", EVERY_METHOD, cwd=tmp_path, NUMBA_CACHE_DIR=str(tmp_path))


@pytest.mark.slow
@pytest.mark.parametrize(
    "shop",
    SHOPS,
    ids=["classic", "many jobs", "flexible", "real", "staffed", "staffed real", "pins"],
)
@pytest.mark.parametrize(
    ("method", "objectives"),
    [("memetic", "makespan,max-tardiness"), ("memetic", "tardy-jobs"), ("frutos", "makespan")],
)
def test_a_run_calls_no_kernel_that_its_warm_up_did_not(shop, method, objectives):
    command = [sys.executable, "-c", ONE_RUN, str(shop), method, objectives]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
