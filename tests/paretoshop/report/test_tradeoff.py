"""The recommendation, and the words for a trade."""

import subprocess
import sys
from fractions import Fraction
from types import SimpleNamespace

import pytest

from jssp_instances.schedules.objectives import OBJECTIVES
from paretoshop import ShopBuilder
from paretoshop.report.recommending import compromise
from paretoshop.report.time_wording import span_text
from paretoshop.report.tradeoff import describe, shortlist
from paretoshop.report.wording import counted
from tests.support.plans import result_of, small_result


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([(5, 0)], 0),
        ([(100, 90), (102, 20), (150, 10)], 1),
        ([(100, 9000), (102, 8000), (110, 2000), (150, 1000)], 2),
        ([(100, 50), (101, 5)], 1),
        ([(100, 50), (200, 49)], 0),
        ([(1, 9, 0), (4, 4, 0), (9, 1, 0)], 1),
    ],
)
def test_the_recommendation_is_the_knee(values, expected):
    assert compromise(values) == expected


@pytest.mark.parametrize("size", [0, 1, 2, 3, 7, 21, 99])
def test_a_shortlist_begins_with_the_recommendation_and_the_extremes(size):
    chosen = shortlist(
        SimpleNamespace(values=[(k, 20 - k) for k in range(21)], recommended_index=10), size
    )
    assert len(set(chosen)) == len(chosen) == min(max(size, 1), 21)
    assert chosen[:3] == [10, 0, 20][: len(chosen)]


def test_a_trade_gives_its_cost_and_then_its_gain():
    result = small_result(unit="hours")
    assert describe(result, 1) == (
        "Compared with schedule 1 (best for makespan), it takes 2 hours longer, "
        "but the worst delay is 3 hours shorter."
    )
    assert describe(result, 0) == (
        "Best for makespan. Compared with schedule 2, the worst delay is 3 hours longer, "
        "but it finishes 2 hours sooner."
    )


def test_every_objective_that_differs_is_mentioned():
    words = describe(result_of(small_result().front, list(OBJECTIVES)), 1)
    assert words.count("3 time units") == 3
    assert "the late list shrinks by 1 job." in words


def test_one_point_has_nothing_to_trade():
    front = small_result().front[:1]
    assert describe(result_of(front), 0).startswith("There is nothing to trade")
    assert describe(result_of(front, ["makespan"]), 0).endswith("best schedule found for makespan.")


@pytest.mark.parametrize(
    ("number", "text"),
    [(1, "1 hour"), (1200, "1,200 hours"), (1 / 3, "0.33 hours"), (0.001, "0.001 hours")],
)
def test_amounts_are_short_but_never_nothing(number, text):
    assert counted(number, "hours") == text


@pytest.mark.parametrize(
    ("unit", "length", "text"),
    [
        ("hours", "37/12", "3 h 05 min"),
        ("hours", "2.999", "3 hours"),
        ("hours", "0.01", "36 s"),
        ("minutes", "45", "45 min"),
        ("seconds", "3725", "1 h 02 min 5 s"),
        ("days", "2.5", "2.5 days"),
        (None, "7", "7 time units"),
    ],
)
def test_lengths_of_time_are_in_hours_and_minutes_where_the_unit_allows(unit, length, text):
    shop = ShopBuilder(unit=unit).add_job("A", [("Saw", Fraction(length))]).build()
    assert span_text(Fraction(length), shop) == text


def test_importing_the_reports_loads_no_heavy_library():
    code = (
        "import sys, paretoshop.report.writing, paretoshop.report.plots;"
        "print(*{'matplotlib', 'jinja2', 'xlsxwriter', 'openpyxl', 'numba'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
