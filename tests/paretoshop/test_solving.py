"""`solve` and the stand-alone variator, as users call them."""

import json
import subprocess
import sys

import pytest

from paretoshop import InputError, Schedule, conflicts, read, solve
from tests.support.commands import DATA, json_of, paretoshop, proven_front, values_in
from tests.support.processes import SELECTOR, running

VARIATOR = [sys.executable, "-P", "-c", "from paretoshop.cli.variator import main; main()"]


def test_with_no_limit_la02_ends_by_itself_and_prints_a_table():
    done = paretoshop("solve", "la02")
    rows = [line.split() for line in done.stdout.splitlines()]
    printed = [tuple(row[1:3]) for row in rows if row and row[0].isdigit()]
    assert printed == [(str(a), str(b)) for a, b in proven_front("la02")]
    assert done.returncode == 0
    assert "Derived the due date of 10 of 10 jobs" in done.stderr


def test_the_json_holds_feasible_schedules_that_score_as_it_says():
    result = json_of("solve", "MT06", "--generations", 3, "--seed", 7, "--due-factor", 1.5)
    assert (result["format"], result["seed"], result["generations"]) == (1, 7, 3)
    assert result["objectives"] == ["makespan", "max-tardiness"]
    assert values_in(result) == sorted(values_in(result)) != []
    for point in result["front"]:
        schedule = Schedule(read("ft06", due_factor=1.5), point["starts"])
        assert conflicts(schedule) == []
        assert [schedule.makespan, schedule.max_tardiness] == point["values"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["la99"], "la99: no such file or classic shop"),
        ([DATA / "cases" / "bad-negative-duration.txt"], "line 4"),
        (["la01", "--method", "magic"], "unknown method 'magic'"),
        (["la01", "--time", "soon"], "'soon' is not a valid float"),
        (["la01", "--selector-command", "./absent"], "absent"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, cause):
    done = paretoshop("solve", *arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert len(done.stderr.splitlines()) == 1
    assert cause in done.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"objectives": "makespan,speed"}, "unknown objective 'speed'"),
        ({"objectives": "makespan,makespan"}, "more than once"),
        ({"objectives": []}, "at least one"),
        ({"selector": "best"}, "unknown selector 'best'"),
        ({"selector": "spea", "selector_command": "x"}, "not both"),
        ({"local_search": "hard"}, "unknown local search"),
        ({"time": float("nan")}, "time must be"),
        ({"time": 0}, "time must be"),
        ({"generations": -1}, "generations must be"),
        ({"population": 2.5}, "population must be"),
        ({"threads": 0}, "threads must be"),
        ({"settings": {"crosover-rate": 1}}, "unknown setting"),
        ({"settings": {"crossover-rate": 2}}, "from 0 to 1"),
        ({"resume": True}, "needs `out`"),
        ({"progress": print}, "calls no function"),
    ],
)
def test_a_wrong_argument_is_refused_with_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        solve("la01", **arguments)


def test_a_population_that_cannot_fit_in_memory_is_refused():
    with pytest.raises(InputError, match="too much memory"):
        solve("ta71", population=100_000)


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import paretoshop\nprint(paretoshop.solve('la01', time=60).values)\n")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert done.stdout == f"{proven_front('la01')}\n"


def run_alone(folder, parameters, dim=2):
    """Run the two stand-alone halves, and return the variator's status and messages."""
    (folder / "P_cfg").write_text(f"alpha 10\nmu 6\nlambda 12\ndim {dim}\n")
    (folder / "variator.txt").write_text(parameters)
    (folder / "selector.txt").write_text("seed 1\n")
    with (
        running([*SELECTOR, "spea2", "selector.txt", "P_", "0.01"], folder),
        running([*VARIATOR, "variator.txt", "P_", "0.01"], folder) as variator,
    ):
        messages = variator.communicate()[1]
    return variator.returncode, messages


def test_the_variator_alone_lists_the_archive_with_its_schedules(tmp_path):
    orders = "instance ft06\nseed 1\nmaxgen 4\noutputfile out.txt\ndue-factor 1.5\n"
    assert run_alone(tmp_path, orders)[0] == 0
    lines = [
        [*map(float, line.split())] for line in (tmp_path / "out.txt").read_text().splitlines()
    ]
    assert sorted(line[0] for line in lines) == sorted(
        map(float, (tmp_path / "P_arc").read_text().split()[1:-1])
    )
    for _, makespan, tardiness, *starts in lines:
        schedule = Schedule(read("ft06", due_factor=1.5), zip(*[iter(starts)] * 6, strict=True))
        assert (schedule.makespan, schedule.max_tardiness) == (makespan, tardiness)


def test_the_variator_alone_lists_a_flexible_shops_machines_after_the_starts(tmp_path):
    orders = "instance kacem1\nobjectives makespan,total-workload\nmaxgen 4\noutputfile out.txt\n"
    assert run_alone(tmp_path, orders)[0] == 0
    shop, lines = read("kacem1"), (tmp_path / "out.txt").read_text().splitlines()
    assert lines
    for _, makespan, workload, *numbers in ([*map(int, line.split())] for line in lines):
        starts = [start / shop.ticks.tick for start in numbers[:12]]
        schedule = Schedule.from_ticks(shop, starts, [machine - 1 for machine in numbers[12:]])
        assert (schedule.makespan, schedule.total_workload) == (makespan, workload)


def test_the_variator_alone_writes_a_result_if_its_file_is_json(tmp_path):
    orders = "instance la01\nobjectives makespan\nmaxgen 6\noutputfile out.json\n"
    assert run_alone(tmp_path, orders, dim=1)[0] == 0
    result = json.loads((tmp_path / "out.json").read_text())
    assert (result["generations"], values_in(result)) == (5, [(666,)])


@pytest.mark.parametrize(
    ("orders", "cause"),
    [
        ("seed 1\n", "variator.txt: the key instance is missing"),
        ("instance la01\nmax-gens 3\n", "variator.txt: unknown key 'max-gens'"),
        ("instance la01\nobjectives makespan\n", "dim 2"),
    ],
)
def test_the_variator_alone_refuses_wrong_orders(tmp_path, orders, cause):
    status, messages = run_alone(tmp_path, orders)
    assert status == 2
    assert cause in messages
