"""What a command tells a planner: warnings, choices and a summary, but not how all was read."""

import re

import pytest

from paretoshop.report.wording import short_numbers
from tests.support.commands import paretoshop
from tests.support.processes import ROOT
from tests.support.tables import saved

EXAMPLE = ROOT / "examples" / "machine-shop.xlsx"


def messages(done):
    return [line for line in done.stderr.splitlines() if "Compiling" not in line]


def test_the_example_gets_a_summary_and_short_numbers_and_inspect_the_rest(tmp_path):
    done = paretoshop("solve", EXAMPLE, "--generations=1", "--out", tmp_path)
    summary, last = messages(done)
    assert summary.startswith("Read 12 jobs, 10 machines, 5 workers, 3 tools, 46 operations")
    assert "inspect" in summary
    assert last.startswith("Saved.")
    checked = paretoshop("check", EXAMPLE, tmp_path)
    assert messages(checked) == [summary]
    assert not re.search(r"\.\d{4}", done.stdout + checked.stdout)
    assert "Converted the setup column" in paretoshop("inspect", EXAMPLE).stdout


def test_warnings_and_choices_are_still_printed(tmp_path):
    shop = saved(tmp_path, "Order,Machine,Hours,Due,Operators / A,saw,2,9,2 / B,saw,1,,1")
    _, derived, warning = messages(paretoshop("solve", shop, "--generations=1"))
    assert derived.startswith("Derived the due date") and "Operator" in warning


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([66, 67.770833, 100.001], ["66", "67.77", "100"]),
        ([1.001, 1.002], ["1.001", "1.002"]),
        ([0.0004, 10**17], ["0.0004", str(10**17)]),
    ],
)
def test_short_numbers_stay_apart_and_off_zero(values, texts):
    assert short_numbers(values) == texts
