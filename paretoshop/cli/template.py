"""`paretoshop template`: begin a new shop."""

import os
from datetime import date
from pathlib import Path

import click

from jssp_instances.errors import InputError
from jssp_instances.formats.tables.template import write_template
from paretoshop.storage import replacing


@click.command("template")
@click.argument("file", type=click.Path(path_type=Path))
def command(file: Path) -> None:
    """Write a workbook to fill in.

    FILE ends in .xlsx. It gets sheets for the settings, orders, routings, machines, changeovers,
    downtime, overtime, people, skills, leave and tools, each with a few sample rows.
    """
    if file.suffix.lower() != ".xlsx":
        raise InputError(f"{file}: the name must end in .xlsx")
    if os.path.lexists(file):
        raise InputError(f"{file}: it exists already; choose another name")
    if not file.parent.is_dir():
        raise InputError(f"{file}: there is no folder {file.parent}")
    with replacing(file) as draft:
        write_template(draft, date.today())
    click.echo(
        f"Wrote {file}. Replace its sample rows, and check it with: paretoshop inspect {file}"
    )
