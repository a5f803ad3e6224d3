"""What nearly every shop means is assumed and told. Anything less clear stays a question."""

import pytest

from tests.support.tables import ids


def ranked(*priorities):
    rows = (f"J{number},saw,1,{priority}" for number, priority in enumerate(priorities))
    return " / ".join(["Job,Machine,Time,Priority", *rows])


def weights(shop):
    return [job.weight for job in shop.jobs]


def test_priorities_from_a_to_c_weigh_the_same_in_every_export(read_tables):
    first = read_tables(ranked("b", "C", ""), strict=True)
    assert weights(first) == [2, 1, 1]
    assert any("A weighs 4" in note for note in first.notes)
    assert weights(read_tables(ranked("A", "C"), reading=first.reading, strict=True)) == [4, 1]


@pytest.mark.parametrize(("answer", "meant"), [("last-highest", [1, 4]), ("ignore", [1, 1])])
def test_an_answer_overrules_what_is_assumed(read_tables, answer, meant):
    shop = read_tables(ranked("A", "C"), answers={"unused-column:priority": answer}, strict=True)
    assert weights(shop) == meant


@pytest.mark.parametrize("priorities", [(1, 2), ("A", "H")])
def test_other_priorities_are_a_question(read_tables, priorities):
    assert ids(read_tables(ranked(*priorities))) == ["unused-column:priority"]


@pytest.mark.parametrize(
    ("subject", "first", "second", "machines", "is_asked"),
    [
        ("Colour", "Saw", "Paint booth", {"Paint booth"}, False),
        ("Colour", "Spray line", "Paint oven", {"Spray line"}, False),
        ("Colour", "Moulding", "Paint booth", {None}, True),
        ("Colour", "Saw", "Mill", {None}, True),
        ("Grade", "Saw", "Paint booth", {None}, True),
        ("Allergen", "Kettle", "Filler", {None}, False),
    ],
)
def test_where_changeovers_apply(read_tables, subject, first, second, machines, is_asked):
    steps = (f"{job},{machine},1" for job in "AB" for machine in (first, second))
    tables = {
        "steps": " / ".join(["Order,Machine,Hours", *steps]),
        "orders": f"Order,{subject} / A,red / B,blue",
        "changeovers": "From,To,Hours / red,blue,1",
    }
    shop = read_tables(tables)
    assert {rule.get("machine") for rule in shop.to_dict()["changeovers"]} == machines
    assert ids(shop) == ["changeover-machines:changeovers"] * is_asked
