"""The next export is read with an earlier shop's reading and standing tables."""

import pandas
import pytest

from jssp_instances import InputError, read
from tests.support.tables import DATED, saved, spelt

HEADER = "Order,Step,Machine,Hours,Priority,Customer"
FIRST = {
    "work": f"{HEADER} / A,1,saws,2,high,Yard / B,1,saws,3,low,Yard",
    "machines": "Machine,Work Center,Efficiency / old,saws,50% / new,saws,100%",
    "holidays": "Date / 2027-03-02",
}


@pytest.fixture
def read_next(tmp_path):
    for name in ("first", "next"):
        (tmp_path / name).mkdir()
    answers = {"unused-column:priority": "weight"}
    first = read(saved(tmp_path / "first", FIRST), answers=answers, strict=True, **DATED)
    return lambda tables, **options: read(
        saved(tmp_path / "next", tables), reading=first.reading, **options
    )


def test_the_answers_the_calendar_and_the_standing_tables_hold(read_next):
    shop = read_next(f"{HEADER} / C,1,saws,1,low,Yard / D,1,new,1,HIGH,Mill", strict=True)
    assert spelt(shop) == "C: old=2|new=1; D: new=1"
    assert ([job.weight for job in shop.jobs], len(shop.calendar.holidays)) == ([1, 2], 1)


@pytest.mark.parametrize(
    ("table", "kind", "named"),
    [
        (f"{HEADER},Setup / C,1,saws,1,low,Yard,2", "new-column", "'Setup'"),
        ("Order,Step,Machine,Hours,Customer / C,1,saws,1,Yard", "missing-column", "'Priority'"),
        (f"{HEADER} / C,1,saws,1,7,Yard", "misfit", "no weight for '7'"),
    ],
)
def test_a_change_is_a_question(read_next, table, kind, named):
    (question,) = read_next(table).questions
    assert (question.kind, named in question.text) == (kind, True)


@pytest.mark.parametrize(
    "table", [f"{HEADER},Setup / C,1,saws,1,low,Yard,2", "Order,Machine,Hours / C,old,1"]
)
def test_a_changed_column_stays_a_question_in_the_export_after(read_next, tmp_path, table):
    second = read_next(table)
    third = read(tmp_path / "next" / "shop.csv", reading=second.reading)
    assert [each.id for each in third.questions] == [each.id for each in second.questions] != []


def test_a_table_replaces_the_kept_one_if_it_has_its_name_or_says_all_that_it_did(
    read_next, tmp_path
):
    today = {"today": f"{HEADER} / C,1,saws,1,low,Yard"}
    newer = "Machine,Work Center,Efficiency / old,saws,25%"
    for name in ("machines", "plant"):
        assert spelt(read_next(today | {name: newer}, strict=True)) == "C: old=4"
        (tmp_path / "next" / f"{name}.csv").unlink()


def test_a_table_that_says_other_things_is_added_with_a_question(read_next):
    tables = {"today": f"{HEADER} / C,1,saws,1,low,Yard", "fleet": "Machine,Count / new,2"}
    shop = read_next(tables)
    assert spelt(shop) == "C: old=2|new #1=1|new #2=1"
    assert [question.id for question in shop.questions] == ["kept-table:machines"]


def test_one_of_two_tables_of_changeovers_is_replaced_alone(tmp_path):
    work = "Job,Machine,Time,Colour,Size / a,saw,1,red,S / b,saw,2,blue,L"
    tables = {"work": work, "colour": "From,To,Time / red,blue,2", "size": "From,To,Time / S,L,3"}
    first = read(saved(tmp_path, tables), answers={"changeovers:size": "keep"}, strict=True)
    (tmp_path / "size.csv").unlink()
    saved(tmp_path, {"colour": "From,To,Time / red,blue,10"})
    (rule,) = read(tmp_path, reading=first.reading, strict=True).plant.changeovers
    assert rule.time == 13


@pytest.mark.parametrize(
    ("header", "first", "then", "kind"),
    [
        ("Job,Machine,Qty,Run Time", "a,saw,1,2", "a,saw,50,2", "per-piece"),
        ("Job,Machine,Qty,Cycle Time", "a,saw,10,2", "a,saw,10,1:30", "clock"),
        ("Job,Machine,Time,Notes", "a,saw,2,hi", "a,saw,2,b / b,saw,2,", "unused-column"),
        ("Job,Operation,Machine,Time", "a,cut,saw,1", "a,20,saw,1 / a,10,mill,2", "step-order"),
    ],
)
def test_a_reading_settles_no_doubt_that_never_came_up(tmp_path, header, first, then, kind):
    shop = read(saved(tmp_path, f"{header} / {first}"), unit="hours", strict=True)
    (question,) = read(saved(tmp_path, f"{header} / {then}"), reading=shop.reading).questions
    assert question.kind == kind


@pytest.mark.parametrize(
    ("first", "then"),
    [
        ("Job,saw,mill / a,1,2", "Job,saw,mill,drill / a,1,2,3"),
        (
            "Job,Machine 1,Time 1,Machine 2,Time 2 / a,saw,1,mill,2",
            "Job,Machine 1,Time 1,Machine 2,Time 2,Machine 3,Time 3 / a,saw,1,mill,2,drill,3",
        ),
    ],
)
def test_a_further_step_in_a_wide_table_can_be_taken_in(tmp_path, first, then):
    reading = read(saved(tmp_path, first)).reading
    (question,) = read(saved(tmp_path, then), reading=reading).questions
    shop = read(saved(tmp_path, then), reading=reading, answers={question.id: "use"}, strict=True)
    assert spelt(shop) == "a: saw=1, mill=2, drill=3"


def test_like_headings_that_have_moved_are_a_question(tmp_path):
    first = read(saved(tmp_path, "Job,Machine,Setup,Unit,Duration,Unit / a,saw,30,min,2,h"))
    then = saved(tmp_path, "Job,Machine,Duration,Unit,Setup,Unit / a,saw,2,h,30,min")
    assert [each.kind for each in read(then, reading=first.reading).questions] == ["moved-column"]


def test_other_downtime_is_added_with_a_question(read_next):
    tables = {"today": f"{HEADER} / C,1,saws,1,low,Yard", "breakdowns": "Date / 2027-03-04"}
    shop = read_next(tables)
    assert (len(shop.calendar.holidays), shop.questions[0].id) == (2, "kept-table:holidays")
    shop = read_next(tables, answers={"kept-table:holidays": "ignore"}, strict=True)
    assert [begin.day for begin, _ in shop.calendar.holidays] == [4]


def test_a_kept_table_can_be_dropped_and_come_back(read_next, tmp_path):
    shop = read_next(f"{HEADER} / C,1,saws,1,low,Yard", ignore_sheets=["machines"], strict=True)
    assert spelt(shop) == "C: saws=1"
    again = read(tmp_path / "first", reading=shop.reading, strict=True)
    assert again.machines == ("old", "new")


def test_a_sheet_with_like_headings_is_not_taken_for_the_stated_one(read_next):
    tables = {"today": f"{HEADER} / C,1,saws,1,low,Yard", "overtime": "Date / 2027-03-06"}
    shop = read_next(tables)
    assert (len(shop.calendar.holidays), [row.begin.day for row in shop.overtime]) == (1, [6])


def test_new_orders_take_the_kept_routings_and_order_of_dates(tmp_path):
    tables = {"a": "Item,Machine,Min/pc / X,saw,2", "b": "Order,Item,Qty,Due / 1,X,30,25/03/2027"}
    first = read(saved(tmp_path, tables), **DATED)
    shop = read(saved(tmp_path, "Order,Item,Qty,Due / 2,X,90,02/03/2027"), reading=first.reading)
    assert (spelt(shop), shop.questions) == ("2 d16: saw=3", ())


def test_several_files_and_frames_make_one_shop(tmp_path):
    saved(tmp_path, {"machines": FIRST["machines"]})
    frame = pandas.DataFrame({"Job": ["A"], "Machine": ["saws"], "Hours": [2]})
    assert spelt(read([tmp_path / "machines.csv", frame], strict=True)) == "A: old=4|new=2"
    with pytest.raises(InputError, match=r"machine\.csv: no such file or folder; did you mean"):
        read([tmp_path / "machine.csv", frame])
