"""`check` on plans and replans with pins, overtime and a freeze."""

import pytest

from jssp_instances import Schedule, ShopBuilder, Step, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from paretoshop.check.files import check_file
from tests.support.plans import frozen_result, pinned_result, result_of
from tests.support.work_lists import edit_csv

FILES = ("result.json", "schedule.csv", "schedules.xlsx")


def orders_with_rush():
    """Return the shop of `frozen_result` as its file has it: without what the flags added."""
    data = pinned_result().shop.to_dict()
    data["jobs"].append({"name": "R", "due": 8, "operations": [{"machine": "Saw", "duration": 2}]})
    return shop_from_dict(data)


@pytest.mark.parametrize("name", FILES)
def test_a_replan_is_checked_with_the_overtime_and_freeze_of_its_flags(tmp_path, name):
    result = frozen_result()
    result.save(tmp_path)
    (verdict,) = check_file(orders_with_rush(), tmp_path / name)
    assert (verdict.conflicts, verdict.scores["weighted-tardiness"]) == ([], result.values[0][0])
    assert "the overtime and the freeze in result.json" in verdict.remarks[0]


@pytest.mark.parametrize(
    ("step", "start", "line", "fault"),
    [
        (("A", 1), "2027-03-04 11:00", 2, "starts before its earliest start at 2027-03-04 12:00"),
        (("B", 1), "2027-03-05 09:00", 5, "has a fixed start at 2027-03-05 10:00"),
        (("C", 1), "2027-03-05 13:00", 6, "after 2027-03-06 12:00, by when it must be finished"),
        (("D", 1), "2027-03-06 09:00", 3, "starts while machine Saw is not working"),
    ],
)
def test_a_broken_pin_names_its_row(tmp_path, step, start, line, fault):
    result = pinned_result()
    result.save(tmp_path)
    edit_csv(tmp_path / "schedule.csv", {step: {"start": start}})
    (conflict,) = check_file(result.shop, tmp_path / "schedule.csv")[0].conflicts
    assert conflict.startswith(f"line {line}: ")
    assert conflict.endswith(fault)


def test_work_that_passes_frozen_work_names_both_rows(tmp_path):
    frozen_result().save(tmp_path)
    edits = {("R", 1): {"start": "2027-03-04 14:00"}, ("D", 1): {"start": "2027-03-05 08:00"}}
    edit_csv(tmp_path / "schedule.csv", edits)
    (conflict,) = check_file(orders_with_rush(), tmp_path / "schedule.csv")[0].conflicts
    assert conflict.startswith("line 3: job D step 1")
    assert conflict.endswith("job R step 1 cannot go before it on machine Saw; see also line 4")


@pytest.mark.parametrize("make", [pinned_result, frozen_result])
def test_a_missing_row_is_the_only_fault_that_it_causes(tmp_path, make):
    result = make()
    result.save(tmp_path)
    header, *lines = (tmp_path / "schedule.csv").read_text("utf-8-sig").splitlines()
    for line in lines:
        (tmp_path / "less.csv").write_text("\n".join([header, *(x for x in lines if x != line)]))
        (conflict,) = check_file(result.shop, tmp_path / "less.csv")[0].conflicts
        assert conflict.endswith("is missing")


def test_a_fixed_start_that_was_cut_off_is_still_met(tmp_path):
    builder = ShopBuilder().add_job("A", [Step("Saw", "1/7", fixed_start="1/3")], due=9)
    (tmp_path / "cut.csv").write_text("job,step,start\nA,1,0.33")
    assert check_file(builder.build(), tmp_path / "cut.csv")[0].conflicts == []


def test_begun_work_keeps_a_machine_whose_hours_its_worker_no_longer_meets(tmp_path):
    def shop_of(hours):
        builder = ShopBuilder(
            start="2027-03-01 08:00", unit="hours", working_hours="Mon-Fri 08:00-20:00"
        )
        builder.add_worker("Ann", working_hours=hours)
        builder.add_machine("Saw", working_hours="Mon-Fri 08:00-12:00")
        first = Step(modes=[("Saw", "Ann", 2), ("Mill", "Ann", 3)])
        return builder.add_job("A", [first, ("Mill", 1)], due=9).build()

    plan, now = Schedule(shop_of(None), [[0, 3]], [["Saw", "Mill"]]), shop_of("Mon-Fri 14:00-20:00")
    result_of([Schedule(replanned_shop(plan, 3, now), [[0, 3]])]).save(tmp_path)
    assert [check_file(now, tmp_path / name)[0].conflicts for name in FILES] == [[]] * 3
