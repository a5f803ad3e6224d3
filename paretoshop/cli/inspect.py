"""`paretoshop inspect`: see how a shop is read."""

import json
import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import click
from tabulate import tabulate

from jssp_instances.building.notes import ColumnNote
from jssp_instances.errors import InputError, located, shown
from jssp_instances.formats.answering import KEEP
from jssp_instances.formats.reading import examine
from jssp_instances.formats.tables.reader import TableAsRead
from jssp_instances.messages import Option
from jssp_instances.model.due_dates import are_never_due, due_moment_of
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.machines import Machine
from jssp_instances.model.reading import question_to_dict
from jssp_instances.model.shop import Shop, pairs_of, plain_warnings
from jssp_instances.times.numbers import plain, total
from paretoshop.cli.options import SectionedCommand, json_option
from paretoshop.cli.pins import overtime_table, overtime_to_list, pin_table, pins_to_list
from paretoshop.cli.reading import reading_options
from paretoshop.cli.staff import listed, tool_table, tools_to_list, worker_table, workers_to_list
from paretoshop.report.notes import log_notes
from paretoshop.report.wording import counted, open_questions, with_unit

_MACHINES_SHOWN, _MODES_SHOWN = 100, 6
_DATE = "%a %Y-%m-%d %H:%M"
_SIDES = ("left", "right", "right", "right", "left")


@click.command("inspect", cls=SectionedCommand)
@click.argument("shop", nargs=-1, required=True, metavar="SHOP...")
@click.option(
    "--jobs",
    "num_jobs",
    type=click.IntRange(min=0),
    default=5,
    show_default=True,
    metavar="N",
    help="How many jobs to spell out.",
)
@click.option(
    "--save-reading",
    type=click.Path(path_type=Path, dir_okay=False, readable=False),
    metavar="FILE",
    help="Write how the tables are read, with the answers given, as TOML for --reading.",
)
@json_option
@reading_options
def command(
    shop: tuple[str, ...],
    num_jobs: int,
    save_reading: Path | None,
    as_json: bool,
    read_shop: partial[Shop],
) -> None:
    """Show a shop as it is read, without searching.

    This lists each column's role, the arithmetic of a few durations, what was left out or assumed,
    the load on each machine, the workers and tools, the pins and overtime, the first jobs, and the
    open questions. Give the same SHOP and reading options as to solve.
    """
    loaded, tables, workings, _ = examine(shop, **read_shop.keywords)
    if save_reading:
        _save(loaded, save_reading, read_shop.keywords["reading"])
    if as_json:
        log_notes(loaded, in_full=True)
        click.echo(json.dumps(_as_dict(loaded, list(tables), workings)))
        return
    parts = [
        open_questions(loaded),
        _size(loaded),
        *map(_columns, tables),
        _remarks("Durations", workings),
        _remarks("Left out or assumed", loaded.notes),
        _load_table(loaded),
        worker_table(loaded),
        tool_table(loaded),
        pin_table(loaded),
        overtime_table(loaded),
        *map(partial(_job, loaded), loaded.jobs[:num_jobs], are_never_due(loaded)),
        _questions(loaded),
    ]
    click.echo("\n\n".join(filter(None, parts)))
    for warning in loaded.warnings:
        click.echo(f"warning: {warning}", err=True)


def _save(shop: Shop, path: Path, applied: str | None) -> None:
    """Write the reading. It replaces only the reading that was applied, whose statements it has."""
    with located(Option("save_reading")):
        if shop.reading is None:
            raise InputError("the shop is not in tables, so it has no reading")
        with suppress(OSError):
            if path.exists() and not (
                applied and Path(applied).exists() and path.samefile(applied)
            ):
                raise InputError(f"{path} exists already; give it as --reading too, to update it")
        shop.reading.save(path)
    logging.getLogger("paretoshop").info("Saved the reading. Apply it with --reading %s", path)


def _questions(shop: Shop) -> str:
    lines = []
    for question in shop.questions:
        answers = [(KEEP, question.taken), *question.answers]
        lines.append(f"  {question.text}")
        lines += (f"    --answer {question.id}={name}  ({text})" for name, text in answers)
    lines += (f"  {text}" for text in plain_warnings(shop))
    return (
        "\n".join(["Not used or in doubt, though it may change the plan", *lines]) if lines else ""
    )


def _as_dict(shop: Shop, tables: list[TableAsRead], workings: Sequence[str]) -> dict[str, Any]:
    return {
        "format": 1,
        "tables": [
            {
                "name": title,
                "kind": kind,
                "columns": [{"heading": h, "role": r} for h, r in columns],
            }
            for title, kind, columns in tables
        ],
        "notes": shop.notes,
        "warnings": shop.warnings,
        "questions": list(map(question_to_dict, shop.questions)),
        "workings": workings,
        "loads": [
            {"machine": name, "operations": count, "own": plain(own), "shared": plain(shared)}
            for name, count, own, shared in _loads(shop)
        ],
        "workers": workers_to_list(shop),
        "tools": tools_to_list(shop),
        "pins": pins_to_list(shop),
        "overtime": overtime_to_list(shop),
        "lateness": shop.lateness,
        "shop": shop.to_dict(),
    }


def _size(shop: Shop) -> str:
    holidays = shop.calendar.holidays if shop.calendar else ()
    counts = {
        "jobs": shop.num_jobs,
        "operations": shop.num_operations,
        "machines": shop.num_machines,
        "workers": len(shop.workers),
        "tools": len(shop.resources.tools),
        "changeovers": len(shop.plant.changeovers),
        "stops": len(shop.plant.downtime),
        "absences": len(shop.resources.absences),
        "holidays": len(holidays),
        "pins": len(pins_to_list(shop)),
    }
    sizes = ", ".join(counted(count, what) for what, count in counts.items() if count)
    unit = f". Times are in {shop.unit}." if shop.unit else ""
    lateness = f" Lateness counts {shop.lateness} time." if shop.calendar else ""
    return f"{shown(shop.name)}: {sizes}{unit}{lateness}"


def _columns(table: TableAsRead) -> str:
    rows = [(f"  {shown(heading)}", role) for heading, role in table.columns]
    width = max(len(heading) for heading, _ in rows)
    title = table.kind.title()
    if table.title:
        title += f" ({table.title})"
    return "\n".join([title, *(f"{heading:{width}}  {role}" for heading, role in rows)])


def _remarks(title: str, texts: Sequence[str]) -> str:
    """List texts under a title, but not those that the tables of columns repeat."""
    lines = [f"  {text}" for text in texts if not isinstance(text, ColumnNote)]
    return "\n".join([title, *lines]) if lines else ""


def _loads(shop: Shop) -> Iterator[tuple[str, int, Fraction, Fraction]]:
    """Yield each machine, how many operations it can do, its own work, and that which it shares."""
    own: list[list[Fraction]] = [[] for _ in shop.machines]
    shared: list[list[Fraction]] = [[] for _ in shop.machines]
    for operation in (operation for job in shop.jobs for operation in job.operations):
        work = shared if operation.alternatives else own
        for machine, duration in operation.modes:
            work[machine].append(duration)
    for at, name in enumerate(shop.machines):
        yield name, len(own[at]) + len(shared[at]), total(own[at]), total(shared[at])


def _load_table(shop: Shop) -> str:
    special = dict(shop.plant.machines)
    rows = []
    for at, (name, count, own, shared) in zip(range(_MACHINES_SHOWN), _loads(shop), strict=False):
        about = _about(special.get(at, Machine()))
        rows.append([shown(name), count, _amount(own), _amount(shared) if shared else "", about])
    shared_heading = "Shared" if shop.is_flexible else ""
    headers = ["Machine", "Operations", with_unit("Load", shop), shared_heading, ""]
    table = tabulate(rows, headers, "plain", disable_numparse=True, colalign=_SIDES)
    if shop.num_machines > len(rows):
        table += f"\nand {shop.num_machines - len(rows):,} more"
    return table


def _about(machine: Machine) -> str:
    remarks = []
    if machine.working_hours:
        remarks.append(f"works {counted(machine.working_hours.seconds / 3600, 'hours')} a week")
    if machine.family:
        remarks.append(f"starts in {shown(machine.family)}")
    if machine.unlimited:
        remarks.append("takes any number at once")
    return ", ".join(remarks)


def _job(shop: Shop, job: Job, is_never_due: bool) -> str:
    facts = []
    if job.release:
        facts.append(f"released {_release(shop, job)}")
    facts.append("no due date" if is_never_due else f"due {_due(shop, job)}")
    if job.weight != 1:
        facts.append(f"weight {_amount(job.weight)}")
    steps = (
        f"  {shown(operation.step or place):>4}  {_operation(shop, operation)}"
        for place, operation in enumerate(job.operations, 1)
    )
    return "\n".join([f"Job {shown(job.name)}: {', '.join(facts)}", *steps])


def _operation(shop: Shop, operation: Operation) -> str:
    facts = [_modes(shop, operation)]
    if operation.has_begun:
        facts.append("which is what is left")
    if operation.attended is not None:
        facts.append(f"attended for {_amount(operation.attended)}")
    if operation.tool is not None:
        facts.append(f"holds {shown(shop.resources.tools[operation.tool].name)}")
    if operation.family:
        facts.append(f"family {shown(operation.family)}")
    if operation.after:
        parts = " and ".join(shown(shop.jobs[job].name) for job in operation.after)
        facts.append(f"after {parts}")
    if operation.wait:
        facts.append(f"then waits {_amount(operation.wait)}")
    return ", ".join(facts)


def _modes(shop: Shop, operation: Operation) -> str:
    """Name each machine with its duration and, in brackets, those who can do the work in that."""
    crews: dict[tuple[int, Fraction], list[str]] = {}
    for machine, worker, duration in pairs_of(shop, operation):
        name = "nobody" if worker is None else shop.workers[worker]
        crews.setdefault((machine, duration), []).append(name)
    modes = [
        f"{shown(shop.machines[at])} for {_amount(time)}"
        + (f" ({listed(names, ' or ')})" if shop.workers else "")
        for (at, time), names in islice(crews.items(), _MODES_SHOWN)
    ]
    return " or ".join([*modes, "others"] if len(crews) > _MODES_SHOWN else modes)


def _release(shop: Shop, job: Job) -> str:
    if shop.calendar is None:
        return f"at {_amount(job.release)}"
    return f"{shop.calendar.moment(job.release, end=False):{_DATE}}"


def _due(shop: Shop, job: Job) -> str:
    remark = " (derived)" if job.is_due_derived else ""
    if shop.calendar is None:
        return f"at {_amount(job.due)}{remark}"
    return f"{due_moment_of(job, shop.calendar):{_DATE}}{remark}"


def _amount(value: Fraction) -> str:
    return f"{plain(round(value, 3) or value):,}"
