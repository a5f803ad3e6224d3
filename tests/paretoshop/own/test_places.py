"""One seeded study with own parts gives the same from a script, a notebook and a cluster."""

import json
import subprocess
import sys

import pytest
from jupyter_client.manager import run_kernel

import paretoshop as ps
from tests.support.own_parts import MISSED_DUES, Greedy, cross, mutate
from tests.support.processes import PATIENCE, SUPPORT
from tests.support.studies import outcomes

pytestmark = pytest.mark.slow

BRIEF = {"generations": 3, "population": 8, "seed": 1, "settings": {"local-search-moves": 30}}
PARTS = {"objectives": ["makespan", MISSED_DUES], "crossover": cross, "mutation": mutate}
#: All that a user would type, with the parts defined on the spot.
PROGRAM = f"""
{(SUPPORT / "own_parts.py").read_text()}
import json, paretoshop
parts = dict(objectives=["makespan", MISSED_DUES], crossover=cross, mutation=mutate, **{BRIEF})
result = paretoshop.solve("la02", selector=Greedy, threads=2, **parts)
study = paretoshop.compare("la02", selectors=[Greedy], method="memetic", runs=2, **parts)
print(json.dumps([result.values, [run.front for run in study.instances["la02"].runs["Greedy"]]]))
"""


def compared(**options):
    return ps.compare(
        "la02", selectors=[Greedy], method="memetic", runs=2, **PARTS, **BRIEF, **options
    )


@pytest.fixture(scope="module")
def expected():
    result = ps.solve("la02", selector=Greedy, threads=1, **PARTS, **BRIEF)
    runs = compared(workers=1).instances["la02"].runs["Greedy"]
    return json.loads(json.dumps([result.values, [run.front for run in runs]]))


def test_from_a_script_with_no_main_guard(expected, tmp_path):
    (tmp_path / "script.py").write_text(PROGRAM)

    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True
    )

    assert json.loads(done.stdout or "null") == expected, done.stderr


def test_in_a_jupyter_kernel(expected, tmp_path):
    printed = []

    def collect(message):
        if message["content"].get("name") == "stdout":
            printed.append(message["content"]["text"])

    with run_kernel(cwd=tmp_path) as kernel:
        reply = kernel.execute_interactive(PROGRAM, output_hook=collect, timeout=PATIENCE)

    assert reply["content"]["status"] == "ok", reply["content"]
    assert json.loads("".join(printed)) == expected


def test_on_a_cluster_that_cannot_import_the_parts(scheduler):
    address, start_worker = scheduler
    start_worker()

    assert outcomes(compared(cluster=address, threads=2)) == outcomes(compared(workers=2))


def test_an_error_on_a_cluster_brings_its_traceback(scheduler):
    address, start_worker = scheduler
    start_worker()

    def broken(genes, rng):
        return genes[len(genes)]

    with pytest.raises(
        ps.RunError, match="seed 1: the mutation broken raised IndexError"
    ) as caught:
        ps.compare("ft06", selectors="nsga2", mutation=broken, runs=1, cluster=address)

    assert "return genes[len(genes)]" in caught.value.__notes__[0]
