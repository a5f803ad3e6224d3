"""`inspect` shows how a shop is read."""

import subprocess
import sys

from jssp_instances import read
from tests.support.commands import DATA, json_of, paretoshop
from tests.support.processes import ROOT

EXAMPLE = ROOT / "examples" / "machine-shop.xlsx"


def test_inspect_shows_roles_loads_and_the_first_jobs():
    done = paretoshop("inspect", EXAMPLE, "--jobs", 1)
    lines = [" ".join(line.split()) for line in done.stdout.splitlines()]
    expected = {"Run (min/pc) piece-time", "Customer describes", "Assembly 1 7.5"}
    assert {*expected, "20 Lathe 1 for 8 or Lathe 2 for 10"} <= {*lines}
    assert "'WO-113'" in done.stdout
    assert ([line for line in lines if line.startswith("Job")], done.stderr) == (
        ["Job WO-101: due Fri 2027-03-19 20:00, weight 2"],
        "",
    )


def test_the_example_uses_every_kind_of_table_and_needs_no_flag():
    data = json_of("inspect", EXAMPLE)
    kinds = [table["kind"] for table in data["tables"]]
    assert kinds == ["routings", "orders", "machines", "changeovers", "downtime"]
    assert (data["shop"], data["warnings"]) == (read(EXAMPLE).to_dict(), [])


def test_inspect_warns_on_standard_error_and_loads_no_search():
    command = [sys.executable, "-X", "importtime", "-m", "paretoshop", "inspect"]
    done = subprocess.run(
        [*command, DATA / "tables/crew-sizes.csv"], capture_output=True, text=True
    )
    assert "\nwarning: The column 'Operator'" in done.stderr
    assert ("not used" in done.stdout, "numba" in done.stderr) == (True, False)
