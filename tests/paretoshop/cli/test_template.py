"""`template` writes a workbook to fill in."""

from jssp_instances import read
from tests.support.commands import paretoshop


def test_the_template_reads_as_it_is_and_replaces_no_file(tmp_path):
    path = tmp_path / "shop.xlsx"
    assert paretoshop("template", path).returncode == 0
    shop, content = read(path), path.read_bytes()
    assert shop.calendar and shop.is_flexible and shop.plant.changeovers and shop.plant.downtime
    assert shop.resources.skills and shop.resources.absences and shop.resources.tools
    assert any(step.attended for job in shop.jobs for step in job.operations)
    assert not shop.warnings
    for other in (path, tmp_path / "shop.csv"):
        assert paretoshop("template", other).returncode == 2
    assert ([*tmp_path.iterdir()], path.read_bytes()) == ([path], content)
