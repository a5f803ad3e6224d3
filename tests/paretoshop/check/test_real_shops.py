"""`check` on the exported schedules of real and replanned shops."""

import random
from dataclasses import replace
from fractions import Fraction

import pytest

from jssp_instances import Schedule, ShopBuilder, Step, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from paretoshop.check.files import check_file
from paretoshop.report.tables import scores
from tests.support.plans import result_of
from tests.support.real_shops import RULES, real_shop
from tests.support.replans import events
from tests.support.simulator import Simulator

FILES = ("result.json", "schedule.csv", "schedules/schedule-1.csv", "schedules.xlsx")


def checked_rows(folder, shop, rows):
    (folder / "edited.csv").write_text("\n".join(["job,step,machine,start", *rows]))
    return check_file(shop, folder / "edited.csv")[0]


def simulated(seed):
    data = real_shop(seed, jobs=4, rules=RULES if seed % 3 == 0 else None)
    simulator = Simulator(data)
    return (
        shop_from_dict(data),
        simulator,
        simulator.run(simulator.random_order(random.Random(seed))),
    )


@pytest.mark.parametrize("seed", range(6))
def test_every_export_reads_back_clean(tmp_path, seed):
    shop, _, run = simulated(seed)
    schedule = Schedule(shop, run.starts, run.machines)
    result_of([schedule]).save(tmp_path)
    for name in FILES:
        (verdict,) = check_file(shop, tmp_path / name)
        assert (verdict.conflicts, verdict.remarks) == ([], [])
        assert verdict.scores == {name: run.values[name] for name in scores(schedule)}


@pytest.mark.parametrize("seed", range(4))
def test_a_replan_is_checked_as_one_against_the_shop_without_its_history(tmp_path, seed):
    *_, (shop, simulator, run) = events(seed)
    result_of([Schedule(shop, run.starts, run.machines)]).save(tmp_path)
    for name in FILES:
        (verdict,) = check_file(shop_from_dict(simulator.data), tmp_path / name)
        assert (verdict.conflicts, verdict.scores) == ([], run.values)
        assert ["checked as a replan" in remark for remark in verdict.remarks] == [True]


def test_edited_rows_get_the_simulators_verdict(tmp_path):
    verdicts = []
    for seed in range(12):
        shop, simulator, run = simulated(seed) if seed % 2 else next(events(seed))
        chance = random.Random(seed)
        for job, position in simulator.turns:
            starts = [list(row) for row in run.starts]
            starts[job][position] += chance.choice([-1, 1, 3])
            rows = [
                f"{shop.jobs[j].name},{k + 1},{run.machines[j][k]},{starts[j][k]}"
                for j, k in simulator.turns
            ]
            verdicts.append(simulator.follow(starts, run.machines) is not None)
            assert checked_rows(tmp_path, shop, rows).feasible == verdicts[-1], seed
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.6


def test_a_missing_row_is_the_only_fault_that_it_causes(tmp_path):
    for seed in (0, 4, 8):
        shop, simulator, run = next(events(seed))
        shop = replace(shop, plant=replace(shop.plant, changeovers=()))
        rows = [
            f"{shop.jobs[j].name},{k + 1},{run.machines[j][k]},{run.starts[j][k]}"
            for j, k in simulator.turns
        ]
        for index in range(len(rows)):
            (fault,) = checked_rows(tmp_path, shop, rows[:index] + rows[index + 1 :]).conflicts
            assert fault.endswith("is missing")


def test_starts_between_the_ticks_survive_rounding_after_a_changeover_a_wait_and_a_part(tmp_path):
    builder = ShopBuilder().add_changeover("red", 1)
    builder.add_job("leg", [Step("saw", 1, wait=2), Step("paint", 1)], due=9)
    builder.add_job("seat", [Step("saw", 1, family="red"), Step("fit", 1, after="leg")], due=9)
    shop, third = builder.build(), Fraction(1, 3)
    rows = ["leg,1,saw,0.334", "leg,2,paint,3.33", "seat,1,saw,2.33", "seat,2,fit,4.33"]
    verdict = checked_rows(tmp_path, shop, rows)
    assert verdict.conflicts == []
    assert verdict.scores["makespan"] == pytest.approx(5 + third, abs=0.001)
    (fault,) = checked_rows(tmp_path, shop, [*rows[:2], "seat,1,saw,2.31", rows[3]]).conflicts
    assert "for a changeover that takes 1" in fault


@pytest.mark.parametrize("steps", [("2", "3"), ("010", "020"), ("Op 10", "Op 20")])
def test_work_lists_have_the_users_steps_and_csv_files_their_places(tmp_path, steps):
    shop = ShopBuilder(unit="hours").add_job("A", [("saw", "3:05"), ("mill", 1)]).build()
    route = tuple(replace(o, step=s) for o, s in zip(shop.jobs[0].operations, steps, strict=True))
    shop = replace(shop, jobs=(replace(shop.jobs[0], operations=route),))
    result_of([Schedule(shop, [[0, Fraction(37, 12)]])]).save(tmp_path)
    assert [check_file(shop, tmp_path / name)[0].conflicts for name in FILES] == [[]] * 4
    (fault,) = checked_rows(
        tmp_path, shop, [f"A,{steps[0]},saw,0:00", f"A,{steps[1]},mill,3:04"]
    ).conflicts
    assert fault.startswith(f"line 3: job A step {steps[1]} ")


def test_a_breakdown_given_to_replan_counts_and_another_shop_is_told_apart(tmp_path):
    builder = ShopBuilder().add_job("A", [("saw", 2), ("mill", 2)])
    shop = builder.build()
    replanned = replanned_shop(Schedule(shop, [[0, 2]]), 1, down=[("mill", 1, 5)])
    result_of([Schedule(replanned, [[0, 5]])]).save(tmp_path)
    (fault,) = checked_rows(tmp_path, shop, ["A,1,saw,0", "A,2,mill,2"]).conflicts
    assert "while machine mill is not working" in fault
    (fault,) = checked_rows(tmp_path, shop, ["A,1,saw,1", "A,2,mill,5"]).conflicts
    assert fault == "line 2: job A step 1 on machine saw began at 0, so it cannot start at 1"
    other = ShopBuilder().add_job("A", [("mill", 2)]).build()
    assert "a replan of another shop" in checked_rows(tmp_path, other, ["A,1,mill,0"]).remarks[0]
