"""`replan` from end to end: its fronts, its files and its refusals."""

import json
import random
import shutil

import pytest

import paretoshop
from jssp_instances import InputError, shop_from_dict
from tests.support.commands import DATA, json_of, values_in
from tests.support.commands import paretoshop as run
from tests.support.real_shops import RULES, changed_shop, real_shop
from tests.support.replans import EVENTS, REPLANS, with_illness
from tests.support.simulator import Simulator
from tests.support.staffed_shops import STAFFED_SHOPS, changed_staffed_shop, staffed_shop
from tests.support.staffed_simulator import StaffedSimulator
from tests.support.tables import PLANS, saved

QUICK = {"generations": 3, "seed": 1, "threads": 1}
FLAGS = ["--generations", "3", "--seed", "1"]
CALENDAR = [
    "--start",
    "2027-03-01 08:00",
    "--unit",
    "hours",
    "--working-hours",
    "Mon-Fri 08:00-16:00",
]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
@pytest.mark.parametrize("event", EVENTS, ids=lambda event: event["folder"])
def test_the_events_give_their_proven_fronts(event):
    folder = REPLANS / event["folder"]
    result = paretoshop.replan(folder, folder / "shop.json", at=event["at"], generations=20, seed=1)
    assert result.values == list(map(tuple, event["front"]))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_three_replans_in_a_row_satisfy_the_simulator(seed):
    chance, data = random.Random(seed), real_shop(seed, 5, rules=RULES if seed % 2 else None)
    result = paretoshop.solve(shop_from_dict(data), objectives="weighted-tardiness", **QUICK)
    simulator, at = Simulator(data), 0
    for event in range(3):
        point = chance.randrange(len(result.front))
        plan = simulator.follow(result.front[point].starts, result.front[point].machines)
        at += chance.randint(0, max(plan.values["makespan"] - at, 0) // 2)
        data = changed_shop(3 * seed + event, data, plan, at)
        simulator = simulator.replanned(plan, data, at)
        objectives = ["moved-operations", *chance.sample(list(plan.values)[:-1], 2)]
        result = paretoshop.replan(
            result, shop_from_dict(data), at=at, point=point + 1, objectives=objectives, **QUICK
        )
        for schedule, values in zip(result.front, result.values, strict=True):
            followed = simulator.follow(schedule.starts, schedule.machines)
            assert tuple(map(followed.values.get, objectives)) == values
        assert result.values[0][0] == 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_three_replans_with_absences_satisfy_the_simulator(seed):
    chance, data = random.Random(seed), staffed_shop(seed, 4)
    result = paretoshop.solve(shop_from_dict(data), objectives="weighted-tardiness", **QUICK)
    simulator, at = StaffedSimulator(data), 0
    for event in range(3):
        old = result.recommended
        plan = simulator.follow(old.starts, old.machines, old.workers)
        at += chance.randint(0, max(plan.values["makespan"] - at, 0) // 2)
        given = changed_staffed_shop(3 * seed + event, data, at)
        data, absent = with_illness(chance, given, at)
        simulator = simulator.replanned(plan, data, at)
        result = paretoshop.replan(result, shop_from_dict(given), at=at, absent=absent, **QUICK)
        for schedule, values in zip(result.front, result.values, strict=True):
            followed = simulator.follow(schedule.starts, schedule.machines, schedule.workers)
            assert tuple(map(followed.values.get, result.objectives)) == values
        assert result.best("moved-operations").moved_operations == 0


@pytest.mark.slow
def test_an_absence_needs_no_file_and_its_replan_checks_and_replans(tmp_path):
    shop = STAFFED_SHOPS / "set-up-only.json"
    json_of("solve", shop, "--out", tmp_path / "plan", *FLAGS)
    away = ["--absent", "W2", "5", "12", "--absent", "W1", "20", "22.5"]
    new = json_of(
        "replan", tmp_path / "plan", "--at", "5", *away, "--out", tmp_path / "new", *FLAGS
    )
    assert new["shop"]["replanning"]["events"] == [
        {"kind": "absent", "name": "W2", "begin": 5, "end": 12},
        {"kind": "absent", "name": "W1", "begin": 20, "end": 22.5},
    ]
    assert json_of("check", shop, tmp_path / "new" / "schedules.xlsx")["feasible"]
    again = json_of("replan", tmp_path / "new", "--at", "8", *FLAGS)
    assert again["shop"]["downtime"] == new["shop"]["downtime"]


def test_work_that_was_taken_over_checks_against_a_shop_that_lacks_the_old_worker(tmp_path):
    def shop_of(worker, time):
        steps = [paretoshop.Step(modes=[(machine, worker, time)]) for machine in ("saw", "mill")]
        return paretoshop.ShopBuilder().add_worker(worker).add_job("A", steps, due=9).build()

    plan, now = paretoshop.solve(shop_of("Ann", 4), **QUICK), shop_of("Bob", 8)
    result = paretoshop.replan(plan, now, at=5, out=tmp_path / "new", **QUICK)
    assert (result.recommended.workers, result.recommended.makespan) == ((("Ann", "Bob"),), 11)
    (tmp_path / "now.json").write_text(json.dumps(now.to_dict()))
    assert json_of("check", tmp_path / "now.json", tmp_path / "new" / "schedule.csv")["feasible"]


def test_a_plan_that_is_over_leaves_nothing_to_choose():
    plan = paretoshop.load_result(REPLANS / "rush")
    result = paretoshop.replan(plan, at=1000, **QUICK)
    assert [schedule.starts for schedule in result.front] == [plan.recommended.starts]


@pytest.mark.slow
def test_a_replan_loads_checks_resumes_and_replans_and_leaves_the_plan_alone(tmp_path):
    shutil.copytree(REPLANS / "rush", tmp_path / "plan")
    before, shop = contents(tmp_path / "plan"), tmp_path / "plan" / "shop.json"
    down = ["--down", "C1-1", "20", "25", "--down", "C3-1", "22.5", "30"]
    words = [
        "replan",
        tmp_path / "plan",
        "--shop",
        shop,
        "--at",
        "20",
        *down,
        "--out",
        tmp_path / "new",
    ]
    first = json_of(*words, *FLAGS)
    assert paretoshop.load_result(tmp_path / "new").values == values_in(first)
    assert first["shop"]["downtime"][-1] == {"machine": "C3-1", "from": 22.5, "to": 30}
    assert json_of("check", shop, tmp_path / "new" / "schedules.xlsx")["feasible"]
    assert json_of(*words, "--resume", "--generations", "5")["generations"] == 3 + 5
    assert (
        json_of("replan", tmp_path / "new", "--at", "26", *FLAGS)["shop"]["replanning"]["at"] == 26
    )
    assert contents(tmp_path / "plan") == before


def test_a_table_takes_the_plans_calendar_and_its_progress_counts(tmp_path):
    rows = ["A,10,saw,4,2027-03-02", "A,20,mill,6,2027-03-02", "B,10,saw,3,2027-03-05"]
    (tmp_path / "monday.csv").write_text("\n".join(["job,step,machine,hours,due", *rows]))
    later = ["job,step,machine,hours,due,hours left", f"{rows[1]},5", "R,10,mill,1,2027-03-02,"]
    (tmp_path / "tuesday.csv").write_text("\n".join(later))
    solving = ["--objectives", "total-flow-time", "--out", "plan", *CALENDAR, *FLAGS]
    plan = json_of("solve", "monday.csv", *solving, cwd=tmp_path)
    words = ["--shop", "tuesday.csv", "--at", "02/03/2027 09:00", "--date-order", "dmy", *FLAGS]
    result = json_of("replan", "plan", *words, cwd=tmp_path)
    assert result["front"][0]["starts"] == [plan["front"][0]["starts"][0][1:], [14]]
    assert result["shop"]["replanning"]["dropped"] == ["B"]


@pytest.mark.parametrize(
    "file", sorted(DATA.glob("format-1/**/result.json")), ids=lambda f: f.parent.name
)
def test_a_plan_of_the_first_release(file):
    plan = paretoshop.load_result(file).recommended
    result = paretoshop.replan(file, at=plan.exact("makespan") / 2, **QUICK)
    kept = result.best("moved-operations")
    assert (kept.moved_operations, kept.makespan) == (0, plan.makespan)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--at", "-3"], "before the plan"),
        (["--at", "5", "--out", "plan", "--overwrite"], "holds the plan"),
        (["--at", "5", "--out", "plan/../plan", "--resume"], "holds the plan"),
        (["--at", "5", "--shop", "ft06"], "which the shop no longer has"),
        (["--at", "5", "--point", "2"], "from 1 to 1"),
        (["--at", "5", "--down", "oven", "5", "9"], "no machine 'oven'"),
        (["--at", "5", "--absent", "Ann", "5", "9"], "--absent: the shop has no worker 'Ann'"),
    ],
)
def test_refusals_leave_the_plan_alone(tmp_path, words, message):
    shutil.copytree(REPLANS / "rush", tmp_path / "plan")
    before, done = contents(tmp_path), run("replan", "plan", *words, cwd=tmp_path)
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr
    assert contents(tmp_path) == before


def test_a_reading_flag_without_a_shop_is_warned_of():
    words = "--at", "5", "--due-factor", "2", "--date-order", "dmy", *FLAGS
    done = run("replan", REPLANS / "rush", *words)
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("has no effect") == 1
    assert "--due-factor has no effect without --shop" in done.stderr


def test_a_result_is_not_overwritten_by_its_own_replan(tmp_path):
    shutil.copytree(REPLANS / "rush", tmp_path / "plan")
    with pytest.raises(InputError, match="holds the plan"):
        paretoshop.replan(
            paretoshop.load_result(REPLANS / "rush"), at=5, out=tmp_path / "plan", overwrite=True
        )


def test_solve_has_no_earlier_plan_to_count_moves_against():
    with pytest.raises(InputError, match="needs an earlier plan"):
        paretoshop.solve("ft06", objectives="makespan,moved-operations")


def test_a_larger_shop_gets_a_range_from_no_move_to_the_least_delay():
    plan = paretoshop.solve("ta01", objectives="weighted-tardiness", **QUICK)
    result = paretoshop.replan(plan, at=200, down=[("M3", 200, 500)], **QUICK)
    (least, moved), (most, none) = result.values[0], result.values[-1]
    assert (none, len(result.front) >= 4) == (0, True)
    assert least < 0.9 * most and moved > 3


def test_work_under_way_is_not_set_up_again():
    shop = paretoshop.read(PLANS / "set-up-done.csv")
    assert (shop.unit, paretoshop.solve(shop, **QUICK).recommended.makespan) == ("minutes", 6)


def test_a_machine_needs_no_changeover_for_the_work_that_is_under_way_on_it(tmp_path):
    tables = {
        "operations": "Order,Machine,Hours,Hours left,Family / A,Booth,4,1,red",
        "changeovers": "From,To,Time / ,red,5",
    }
    assert paretoshop.solve(saved(tmp_path, tables), **QUICK).recommended.makespan == 1


def test_the_file_that_was_solved_in_a_given_unit_replans_in_that_unit(tmp_path):
    shop = PLANS / "minutes-per-piece.csv"
    plan = json_of("solve", shop, "--unit=hours", "--out", tmp_path, *FLAGS)
    result = json_of("replan", tmp_path, "--at=1", "--shop", shop, *FLAGS)
    assert result["shop"]["jobs"] == plan["shop"]["jobs"]


@pytest.mark.parametrize("file", ["", "operations.csv"])
def test_a_machine_whose_work_is_finished_can_break_down(file):
    plan = paretoshop.solve(PLANS / "idle-machine-down" / "plan", **QUICK)
    now = PLANS / "idle-machine-down" / "now" / file
    result = paretoshop.replan(plan, now, at=3, down=[("Saw", 3, 9)], **QUICK)
    assert result.shop.to_dict()["downtime"] == [{"machine": "Saw", "from": 3, "to": 9}]
    assert result.recommended.makespan == 5


def hours_shop(hours):
    builder = paretoshop.ShopBuilder(
        start="2027-03-01 08:00", unit="hours", working_hours=f"Mon-Fri {hours}"
    )
    return builder.add_job("A", [("saw", 7.25), ("mill", 0.5), ("saw", 10)]).build()


@pytest.mark.parametrize(
    ("hours", "end"), [("06:00-22:00", (2, 17, 45)), ("08:00-15:00", (3, 10, 45))]
)
def test_other_hours_change_no_work_that_is_done(hours, end, tmp_path):
    # By Tuesday at ten, the last step has had 2.25 of its 10 hours.
    at = {"at": "2027-03-02 10:00", "generations": 1}
    plan = paretoshop.solve(hours_shop("08:00-16:00"), generations=1)
    changed = paretoshop.replan(plan, hours_shop(hours), **at)
    done = changed.shop.calendar.moment(changed.recommended.completions[0], end=True)
    assert (done.day, done.hour, done.minute) == end
    paretoshop.replan(changed, hours_shop("08:00-16:00"), out=tmp_path, **at)
    assert paretoshop.load_result(tmp_path).recommended.completions == plan.recommended.completions
