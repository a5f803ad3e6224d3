"""CP-SAT's model and its questions, against brute force and the proven fronts."""

import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from paretoshop import InputError, RunError, Schedule, load_result, prove, read, solve
from tests.support.commands import DATA, json_of, proven_front, values_in
from tests.support.searches import search
from tests.support.shops import SCORED, awkward_shop, exact_values, flexible_shop, true_front

POOR = {"generations": 0, "population": 1, "local_search": "none"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "objectives",
    [
        *(("makespan", other) for other in SCORED if other != "makespan"),
        ("tardy-jobs",),
        ("total-tardiness", "total-workload", "max-workload"),
        ("max-tardiness", "weighted-tardiness", "total-flow-time"),
    ],
    ids=",".join,
)
@pytest.mark.parametrize("draw", [awkward_shop, flexible_shop])
def test_a_poor_front_is_completed_to_the_true_one(objectives, draw):
    for seed in range(8):
        shop = draw(seed)
        start = search(shop, objectives=objectives, settings={"seeding": "random"}, **POOR)
        proof = prove(replace(start, optimal=False), threads=1)
        assert proof.complete
        assert exact_values(proof.result) == true_front(shop, objectives), seed


def test_the_missing_point_is_named():
    whole = search(read("ft06"), generations=10)
    proof = prove(replace(whole, front=whole.front[1:]))
    assert proof.added == (proven_front("ft06")[0],)
    assert "The front is complete." in str(proof)


def test_gaps_stay_open_when_time_runs_out():
    start = search(read("ta41"), **POOR)
    [(makespan, tardiness)] = start.values
    proof = prove(start, time=0)
    assert not proof.complete
    assert not proof.result.optimal
    assert proof.open_gaps == ((round(makespan - 0.2, 1), None), (None, round(tardiness - 0.2, 1)))
    assert "Gaps still open: 2" in str(proof)


def test_the_command_proves_ft06():
    proof = json_of("prove", "ft06", "--time", 200)
    assert (proof["complete"], proof["open_gaps"]) == (True, [])
    assert values_in(proof) == proven_front("ft06")


def test_a_missing_extra_says_how_to_install_it():
    script = "import sys; sys.modules['ortools'] = None; import paretoshop.__main__"
    done = subprocess.run([sys.executable, "-c", script, "prove", "ft06"], capture_output=True)
    assert done.returncode == 2
    assert b"-m pip install ortools" in done.stderr


def test_long_decimals_are_proven_quickly():
    start = search(read(DATA / "six-decimals.csv"), generations=2)
    assert prove(replace(start, optimal=False), time=20, threads=1).complete


def test_earlier_runs_take_none_of_the_proofs_time(tmp_path):
    solve("ft06", generations=1, out=tmp_path)
    with np.load(tmp_path / "checkpoint.npz") as saved:
        arrays = dict(saved)
    header = json.loads(arrays["header"].tobytes()) | {"seconds": 3600.0}
    arrays["header"] = np.frombuffer(json.dumps(header).encode(), np.uint8)
    np.savez(tmp_path / "checkpoint.npz", **arrays)
    proof = json_of("prove", "ft06", "--time", 200, "--out", tmp_path, "--resume")
    assert proof["seconds"] > 3600
    assert proof["complete"]


def test_resuming_keeps_a_proofs_points_and_its_proof(tmp_path):
    poor = solve("ft06", seed=1, out=tmp_path, **POOR)
    proven = prove(poor).result
    assert poor.values != proven.values
    proven.save(tmp_path, overwrite=True)
    resumed = solve("ft06", out=tmp_path, resume=True, **POOR)
    assert (resumed.values, resumed.optimal) == (proven.values, True)
    assert load_result(tmp_path) == resumed

    (tmp_path / "result.json").unlink()
    assert solve("ft06", out=tmp_path, resume=True, **POOR).values == proven.values


def test_a_proof_of_other_objectives_is_not_resumed(tmp_path):
    poor = solve("ft06", seed=1, out=tmp_path, **POOR)
    prove(replace(poor, objectives=("makespan",))).result.save(tmp_path, overwrite=True)
    resumed = solve("ft06", out=tmp_path, resume=True, **POOR)
    assert (resumed.values, resumed.optimal) == (poor.values, False)


def test_a_failing_solver_ends_the_proof_and_hands_over_the_front(monkeypatch):
    start = search(read("ft06"), **POOR)
    monkeypatch.delattr("ortools.sat.python.cp_model.CpSolver.solve")  # as in a broken install
    with pytest.raises(RunError, match="CP-SAT failed: AttributeError") as failure:
        prove(start, time=30)
    assert failure.value.result.values == start.values


def test_an_infeasible_front_is_never_called_complete():
    start = search(read("ft06"), **POOR)
    forged = replace(start, front=(Schedule(start.shop, [[0] * 6] * 6),), optimal=True)
    with pytest.raises(InputError, match="schedule 1 is infeasible"):
        prove(forged)


@pytest.mark.parametrize("arguments", [{"time": "5"}, {"time": -1}, {"threads": -1}])
def test_a_wrong_argument_is_named(arguments):
    with pytest.raises(InputError, match=f"{next(iter(arguments))} must be"):
        prove(search(read("ft06"), **POOR), **arguments)
