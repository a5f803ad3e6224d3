"""`template` writes a workbook to fill in."""

import openpyxl

from jssp_instances import read
from tests.support.commands import json_of, paretoshop


def test_the_template_reads_as_it_is_and_replaces_no_file(tmp_path):
    path = tmp_path / "shop.xlsx"
    assert paretoshop("template", path).returncode == 0
    shop, content = read(path), path.read_bytes()
    assert shop.calendar and shop.is_flexible and shop.plant.changeovers and shop.plant.downtime
    assert shop.resources.skills and shop.resources.absences and shop.resources.tools
    assert any(step.attended for job in shop.jobs for step in job.operations)
    assert not shop.warnings
    assert shop.lateness == "calendar"
    for other in (path, tmp_path / "shop.csv"):
        assert paretoshop("template", other).returncode == 2
    assert ([*tmp_path.iterdir()], path.read_bytes()) == ([path], content)


def test_inspect_shows_the_templates_pins_overtime_and_lateness(tmp_path):
    path = tmp_path / "shop.xlsx"
    paretoshop("template", path)
    book = openpyxl.load_workbook(path)
    header, *orders = book["Orders"].values
    first, second = (dict(zip(header, row, strict=True)) for row in orders)
    _, (_, begin, end, _) = book["Overtime"].values
    shown, text = json_of("inspect", path), paretoshop("inspect", path).stdout
    assert [(pin["job"], pin["step"], pin["kind"], pin["date"]) for pin in shown["pins"]] == [
        ("A1", "10", "fixed_start", f"{first['Fixed Start']:%Y-%m-%d %H:%M}"),
        ("A2", "10", "earliest_start", f"{second['Material Due']:%Y-%m-%d} 06:00"),
        ("A2", None, "finish_by", f"{second['Must Ship']:%Y-%m-%d} 22:00"),
    ]
    stretch = {"from": f"{begin:%Y-%m-%d %H:%M}", "to": f"{end:%Y-%m-%d %H:%M}"}
    assert shown["overtime"] == [
        {"machine": "Lathe 1", "worker": None, **stretch},
        {"machine": None, "worker": "Ann", **stretch},
    ]
    assert f"starts exactly at {shown['pins'][0]['date']}" in text and stretch["to"] in text
    assert shown["lateness"] == "calendar" and "Lateness counts calendar time" in text
    assert json_of("inspect", path, "--lateness=working")["lateness"] == "working"
