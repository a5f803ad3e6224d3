"""`inspect` shows how a shop is read."""

import json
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
    turning = "20 Lathe 1 for 8 (Ana or Ben) or Lathe 2 for 10 (Ana or Ben), holds Steady rest"
    emil = "Emil 23 Saw, Drill, Paint booth, Assembly Mon,Tue,Wed,Thu 08:00-14:00"
    assert {*expected, turning, emil} <= {*lines}
    assert "'WO-113'" in done.stdout
    assert ([line for line in lines if line.startswith("Job")], done.stderr) == (
        ["Job WO-101: due Fri 2027-03-19 20:00, weight 2"],
        "",
    )


def test_the_example_uses_the_templates_tables_and_needs_no_flag():
    data = json_of("inspect", EXAMPLE)
    kinds = [table["kind"] for table in data["tables"]]
    assert kinds == [
        *("routings", "orders", "machines", "changeovers", "downtime"),
        *("workers", "skills", "downtime", "tools"),
    ]
    assert (data["shop"], data["warnings"]) == (read(EXAMPLE).to_dict(), [])


def test_inspect_warns_on_standard_error_and_loads_no_search():
    command = [sys.executable, "-X", "importtime", "-m", "paretoshop", "inspect"]
    done = subprocess.run(
        [*command, DATA / "tables/crew-sizes.csv"], capture_output=True, text=True
    )
    assert "\nwarning: The column 'Operator'" in done.stderr
    assert ("not used" in done.stdout, "numba" in done.stderr) == (True, False)


def test_inspect_shows_the_workers_and_tools_of_any_format(tmp_path):
    modes = [{"machine": "saw", "worker": name, "duration": n} for n, name in enumerate("AB", 3)]
    steps = [{"machine": "mill", "duration": 6, "attended": 1, "tool": "vice"}, {"modes": modes}]
    shop = {
        "machines": ["saw", {"name": "mill", "workers": ["A", "B"]}],
        "workers": ["A", {"name": "B", "rate": 2}],
        "tools": [{"name": "vice", "count": 2}],
        "downtime": [{"worker": "A", "from": 8, "to": 16}],
        "jobs": [{"name": "frame", "due": 9, "operations": steps}],
    }
    (path := tmp_path / "shop.json").write_text(json.dumps(shop))
    lines = {" ".join(line.split()) for line in paretoshop("inspect", path).stdout.splitlines()}
    assert lines >= {
        "A 2 mill 8 to 16",
        "vice 2 1",
        "1 mill for 6 (A or B), attended for 1, holds vice",
        "2 saw for 3 (A) or saw for 4 (B)",
    }
    data = json_of("inspect", path)
    assert data["tools"] == [{"name": "vice", "count": 2, "operations": 1}]
    assert [(each["name"], each["rate"], each["absences"]) for each in data["workers"]] == [
        ("A", 0, [{"from": 8, "to": 16}]),
        ("B", 2, []),
    ]
