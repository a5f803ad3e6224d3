"""The second stage: from sheets, and what is given, to tables that are read in every respect."""

from dataclasses import replace

from jssp_instances.formats.tables.guessing.absences import look_at_downtime
from jssp_instances.formats.tables.guessing.conventions import scope_by_subject, weigh_classes
from jssp_instances.formats.tables.guessing.dates import settle_dates
from jssp_instances.formats.tables.guessing.families import find_families
from jssp_instances.formats.tables.guessing.given import Given
from jssp_instances.formats.tables.guessing.inputs import add_formulas, add_leave_out
from jssp_instances.formats.tables.guessing.joins import (
    join_machines,
    join_orders,
    machine_names,
    scope_by_name,
)
from jssp_instances.formats.tables.guessing.layout.operations import (
    find_operations,
    refuse_missing_roles,
)
from jssp_instances.formats.tables.guessing.layout.remarks import drop_remarks
from jssp_instances.formats.tables.guessing.layout.rules import (
    guess_bare_dates,
    guess_changeover_matrix,
)
from jssp_instances.formats.tables.guessing.overtime import look_at_overtime
from jssp_instances.formats.tables.guessing.people.needs import guess_needs
from jssp_instances.formats.tables.guessing.people.tables import look_at_people
from jssp_instances.formats.tables.guessing.settings import (
    with_peoples_hours,
    with_settings,
    with_shop_hours,
    with_usual_hours,
)
from jssp_instances.formats.tables.guessing.spelling import spell
from jssp_instances.formats.tables.guessing.unit import implied_unit
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.lines.layouts import (
    changeover_lines,
    operation_lines,
    skill_lines,
)
from jssp_instances.formats.tables.reading.lines.leaving_out import without_left_out
from jssp_instances.formats.tables.reading.lines.lists import spread_lists
from jssp_instances.formats.tables.reading.lines.rows import lines_of
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import InputTable, Line
from jssp_instances.formats.tables.reading.terms import DATED, STANDING
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.reading.written import WrittenValues


def complete_reading(tables: list[InputTable], given: Given, findings: Findings) -> ReadTables:
    """Guess what is not given of the tables that were found, and apply it all to their rows."""
    settings = [table for table in tables if table.kind == "settings"]
    options = with_settings(given.options, settings, findings)
    work = find_operations(tables, given, findings)
    look_at_people(work, tables, given)
    others = [table for table in tables if table is not work and _is_usable(table, findings)]
    _guess_meanings(work, others, tables, findings)
    lines = {
        table: without_left_out(table, _lines(table, findings), options, findings)
        for table in others
        if table.kind != "modes"
    }
    operations = without_left_out(work, operation_lines(work, others, findings), options, findings)
    machines = [line for table in lines if table.kind == "machines" for line in lines[table]]
    options = with_shop_hours(options, machines, findings).completed()
    options = with_usual_hours(options, machines, findings)
    options = with_peoples_hours(options, lines, findings)
    operations = spread_lists(operations, machines, options, findings)
    every = (line for own in (operations, *lines.values()) for line in own)
    written = WrittenValues(every, work.formulas, options)
    settle_dates(written, options.start, findings)
    options = replace(options, unit=options.unit or implied_unit(written, findings))
    modes = [table for table in others if table.kind == "modes"]
    return ReadTables(work, operations, modes, lines, options, Values(written, options, findings))


def _is_usable(table: InputTable, findings: Findings) -> bool:
    """Settle a table's layout and rows. One that lacks what its kind needs is of no known kind."""
    if table.kind not in ("orders", "modes", *STANDING):
        return False
    if table.kind == "downtime":
        guess_bare_dates(table)
    if table.kind == "changeovers" and table.rows:
        guess_changeover_matrix(table)
    needs = {
        "orders": {"job"},
        "changeovers": set() if table.layout else {"to", "changeover"},
        "workers": {"person"},
        "skills": {"machine" if _is_by_machine(table) else "person"},
        "shifts": {"shift"},
        "tools": {"tool"},
    }
    if table.rows and not needs.get(table.kind, set()) <= table.roles.keys():
        table.kind = ""
        return False
    drop_remarks(table, findings)
    return bool(table.rows)


def _is_by_machine(table: InputTable) -> bool:
    return "person" not in table.roles and bool(table.having("skilled", "person"))


def _guess_meanings(
    work: InputTable,
    others: list[InputTable],
    tables: list[InputTable],
    findings: Findings,
) -> None:
    """Settle how the tables join, and what their cells stand for."""
    of_kind = {
        kind: [t for t in others if t.kind == kind] for kind in ("orders", "modes", *STANDING)
    }
    drop_remarks(work, findings)
    if "job" in work.roles:
        join_orders(work, of_kind["orders"])
    add_formulas(work, others)
    refuse_missing_roles(work, others)
    names = machine_names([work, *of_kind["modes"], *(t for t in of_kind["orders"] if t.layout)])
    for table in of_kind["machines"]:
        join_machines(table, Keys(names))
    machines = Keys(names | machine_names(of_kind["machines"]))
    for table in of_kind["changeovers"]:
        find_families(table, [work, *of_kind["orders"]], findings)
        for column in table.families:
            column.used = True
    for table in (work, *of_kind["modes"], *of_kind["machines"]):
        guess_needs(table, tables, machines)
    for table in others:
        _look_at_rules(table, work, tables, machines, findings)
    weigh_classes([work, *of_kind["orders"]], findings)
    for table in (work, *others):
        add_leave_out(table)
        spell(table, machines, findings)


def _look_at_rules(
    table: InputTable,
    work: InputTable,
    tables: list[InputTable],
    machines: Keys,
    findings: Findings,
) -> None:
    """Settle what a table of changeovers, downtime or overtime holds, and for which machines."""
    if table.kind == "downtime":
        look_at_downtime(table, tables, findings)
    if table.kind == "overtime":
        look_at_overtime(table, findings)
    if table.kind in ("changeovers", *DATED):
        scope_by_name(table, machines)
    if table.kind == "changeovers":
        scope_by_subject(table, work, findings)


def _lines(table: InputTable, findings: Findings) -> list[Line]:
    if table.kind == "skills":
        return skill_lines(table, findings)
    return (changeover_lines if table.kind == "changeovers" else lines_of)(table, findings)
