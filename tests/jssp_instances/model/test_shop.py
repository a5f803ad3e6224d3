import json
import pickle
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from jssp_instances import InputError, ShopBuilder, library, read, shop_from_dict


def one_job(*durations, **details):
    return ShopBuilder().add_job("a", [("saw", d) for d in durations], **details).build()


def test_a_missing_due_date_is_derived_exactly():
    shop = one_job(0.1, 0.2, release=1)
    assert shop.jobs[0].due == Fraction("1.36")
    assert "1 of 1 jobs" in shop.notes[0]


def test_a_tick_is_any_fraction():
    ticks = one_job(Fraction(1, 60), 0.5, due=-2, weight=0.25).ticks
    assert (ticks.tick, ticks.weight_tick) == (Fraction(1, 60), Fraction(1, 4))
    assert (ticks.duration.tolist(), ticks.due.tolist()) == ([1, 30], [-120])


def test_a_shop_of_zeros_has_a_tick():
    assert one_job(0, weight=0).ticks[:2] == (1, 1)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (0.333333333333333, "1/3"),
        (0.333333333, "1/3"),
        (12.33333333, "37/3"),
        (0.1 + 0.2, "0.3"),
        (0.0166666666666667, "1/60"),
        (3.14159265358979, "3.141593"),
        (0.1 + 0.2 - 0.3, "0"),
    ],
)
def test_long_decimals_are_rounded_and_that_is_said(written, meant):
    shop = one_job(written, due=1)
    assert shop.jobs[0].operations[0].duration == Fraction(meant)
    assert "resolution of 0.000001" in shop.notes[0]


@pytest.mark.parametrize(
    "value", [0.333333, 1e-7, Decimal("123456789.123456"), np.float32(0.1), np.int64(7)]
)
def test_other_numbers_are_kept_as_written(value):
    shop = one_job(value, due=1)
    assert shop.jobs[0].operations[0].duration == Fraction(str(value))
    assert shop.notes == ()


@pytest.mark.parametrize(
    ("operations", "details", "cause"),
    [
        ([("saw", -1)], {}, "duration -1 is negative"),
        ([("saw", 1)], {"release": -1}, "release time -1 is negative"),
        ([("saw", 1)], {"weight": -0.5}, "weight -0.5 is negative"),
        ([("saw", float("nan"))], {}, "not a number"),
        ([("saw", Decimal("inf"))], {}, "not a finite number"),
        ([("saw", True)], {}, "not a number"),
        ([(["saw", "saw"], 1)], {}, "operation 1: the machine 'saw' is named twice"),
        ([("saw", 1), {}], {}, "operation 2: it has no machine"),
        ([{"saw": 1, "mill": -1}], {}, "operation 1: the duration -1 is negative"),
        ([({"saw": 1}, 2)], {}, "not a list of machines' names"),
        ([(" ", 1)], {}, "machine has no name"),
        (["m1"], {}, "not a .machine, duration. pair"),
        ([], {}, "no operations"),
        ([("saw", timedelta(hours=1))], {}, "`unit`"),
        ([("saw", 1)], {"due": date(2026, 3, 4)}, "`start`.*`unit`.*`working_hours`"),
    ],
)
def test_a_wrong_job_is_refused_and_leaves_no_trace(operations, details, cause):
    builder = ShopBuilder()
    with pytest.raises(InputError, match=f"job a: .*{cause}"):
        builder.add_job("a", operations, **details)
    assert builder.add_job("a", [("mill", 1)]).build().machines == ("mill",)


def test_names_are_unique_and_a_shop_is_not_empty():
    with pytest.raises(InputError, match="same name"):
        ShopBuilder().add_job("a", [("saw", 1)]).add_job("a ", [("saw", 1)])
    with pytest.raises(InputError, match="no jobs"):
        ShopBuilder().build()


def test_times_may_be_text(office_hours):
    shop = ShopBuilder(**office_hours).add_job("a", [("saw", "1:30")], due="2026-03-03").build()
    assert (shop.jobs[0].operations[0].duration, shop.jobs[0].due) == (1.5, 16)


def test_lookalike_names_are_pointed_out():
    shop = ShopBuilder().add_job("a", [("Saw", 1), ("saw", 1)]).build()
    assert shop.num_machines == 2
    assert "'Saw' and 'saw'" in shop.notes[0]


def test_sums_that_could_overflow_are_refused():
    assert one_job(2**58, 1, due=0).ticks.duration.sum() == 2**58 + 1
    with pytest.raises(InputError, match="64-bit"):
        ShopBuilder().add_job("a", [(0, 2**58)], due=0, weight=3).add_job(
            "b", [(0, 1)], due=0
        ).build()


def test_the_fingerprint_sees_numbers_and_not_names():
    renamed = ShopBuilder("other").add_job("b", [("mill", 1), ("mill", 2)]).build()
    assert renamed.fingerprint == one_job(1, 2).fingerprint
    others = [one_job(1, 2), one_job(2, 1), one_job(2, 4), one_job(1, 2, weight=2)]
    assert len({shop.fingerprint for shop in others}) == 4


def test_json_and_pickle_keep_a_shop_exactly():
    builder = ShopBuilder(start=datetime(2026, 3, 2, 9), unit="h", working_hours="Sun-Thu 22-6")
    builder.add_machine("idle").add_job("a", [("saw", timedelta(minutes=20))], due=date(2026, 3, 4))
    shop = builder.add_job("b", [("saw", 1.123457)]).build()
    assert shop_from_dict(json.loads(json.dumps(shop.to_dict()))) == shop
    assert pickle.loads(pickle.dumps(shop)) == shop


def test_every_classic_shop_agrees_with_its_bounds():
    classics = [name for name in library.names() if not library.about(name).flexible]
    assert len(classics) == 162
    for name in classics:
        shop, about = read(name), library.about(name)
        assert shop.num_operations == about.num_jobs * about.num_machines
        loads = np.bincount(shop.ticks.machine, shop.ticks.duration) * shop.ticks.tick
        assert max(loads) <= about.lower_bound + 1e-6 <= about.best_known + 1e-6


def test_classic_names_match_in_any_case_and_by_alias():
    assert read("MT10") == read("ft10")
    assert library.about("La02").credit == "Lawrence (1984)"
    with pytest.raises(InputError, match=r"la2: no such file .* did you mean la02"):
        read("la2")


def test_a_file_hides_a_classic_name_but_a_folder_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "la01").write_text("1 1\n0 5\n")
    (tmp_path / "la02").mkdir()
    assert (read("la01").num_jobs, read("la02").num_jobs) == (1, 10)
    with pytest.raises(InputError, match="folder"):
        read(tmp_path)
