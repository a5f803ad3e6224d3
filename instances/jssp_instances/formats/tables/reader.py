"""From sheets to a shop. A column or sheet that would change the plan is used, or warned of."""

import gc
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from jssp_instances.building.builder import ShopBuilder, add_drafted_job
from jssp_instances.building.notes import RoutineNote
from jssp_instances.building.steps import Draft
from jssp_instances.errors import InputError
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.grid import Sheet
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.layout.choices import spread_lists
from jssp_instances.formats.tables.reading.layout.columns import column_notes
from jssp_instances.formats.tables.reading.layout.locating import find_tables
from jssp_instances.formats.tables.reading.layout.rows import lines_of
from jssp_instances.formats.tables.reading.layout.wide import operations_in
from jssp_instances.formats.tables.reading.table import InputTable, Line
from jssp_instances.formats.tables.reading.unused import report_columns, report_sheets
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.details import Details
from jssp_instances.formats.tables.shop.jobs.joining import join
from jssp_instances.formats.tables.shop.jobs.orders import job_values
from jssp_instances.formats.tables.shop.jobs.precedences import Precedences
from jssp_instances.formats.tables.shop.jobs.remaining_work import (
    OpenJob,
    RemainingWork,
    running_families,
)
from jssp_instances.formats.tables.shop.machines.changeovers import Families, changeover_lines
from jssp_instances.formats.tables.shop.machines.downtime import add_downtime, downtime_lines
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.machines.settings import with_settings, with_shop_hours
from jssp_instances.model.names import lookalikes
from jssp_instances.model.shop import Shop

#: The kinds of table besides that of the operations, and how each gives its lines.
_LINES = {
    "orders": lines_of,
    "machines": lines_of,
    "changeovers": changeover_lines,
    "downtime": downtime_lines,
}


class TableAsRead(NamedTuple):
    """A table's title and kind, and each of its headings with the role or fate of its column."""

    title: str
    kind: str
    columns: list[tuple[str, str]]


class ShopAsRead(NamedTuple):
    """A shop, and the tables from which it was read."""

    shop: Shop
    tables: Sequence[TableAsRead] = ()


def read_tables(name: str, sheets: Sequence[Sequence[Sheet]], options: ReadOptions) -> ShopAsRead:
    """Read a shop, given each sheet as the ways in which it can be split into cells."""
    columns = {role.strip().lower().replace("_", "-"): h for role, h in options.columns.items()}
    was_collecting = gc.isenabled()
    gc.disable()  # It would go through millions of young cells, and find nothing to free.
    try:
        return _Reader(sheets, replace(options, columns=columns)).read(name)
    finally:
        if was_collecting:
            gc.enable()


class _Reader:
    def __init__(self, sheets: Sequence[Sequence[Sheet]], options: ReadOptions) -> None:
        self._findings = findings = Findings()
        self._input_tables = find_tables(sheets, options, findings)
        settings = [table for table in self._input_tables if table.kind == "settings"]
        options = with_settings(options, settings, findings)
        self._work, work = operations_in(self._input_tables, findings)
        self._lines = self._other_tables()
        self._options = with_shop_hours(options, self._all("machines"), findings).completed()
        self._operations = spread_lists(work, self._all("machines"), self._options, findings)
        others = (line for lines in self._lines.values() for line in lines)
        self._values = Values([*self._operations, *others], self._options, findings)

    def read(self, name: str) -> ShopAsRead:
        findings = self._findings
        values = self._values
        work = self._operations
        orders = join(self._work, work, self._tables("orders"), findings)
        about_jobs = [self._work, *self._tables("orders")]
        machines = Machines(self._tables("machines"), work, values)
        families = Families(self._all("changeovers"), about_jobs, findings)
        plans = RemainingWork(work, about_jobs, machines, families, values).plans(orders)

        builder = replace(self._options, unit=values.unit).builder(name)
        self._add_jobs(builder, plans, about_jobs)
        keys = families.keys if families else None
        machines.describe(builder, self._options.working_hours, keys, running_families(plans))
        families.add_changeovers(builder, machines, values)
        add_downtime(self._all("downtime"), builder, machines, values)
        findings.refuse_faults()
        shop = replace(builder.build(), idle_machines=machines.idle())
        return self._with_findings(shop, {order.number for order in orders})

    def _other_tables(self) -> dict[InputTable, list[Line]]:
        """Return the lines of each table. One that gives none after all is of no known kind."""
        tables = {}
        for table in (table for table in self._input_tables if table.kind in _LINES):
            is_keyed = table.kind != "orders" or "job" in table.roles
            has_rows = table.rows or table.kind == "downtime"
            if is_keyed and has_rows and (lines := _LINES[table.kind](table, self._findings)):
                tables[table] = lines
            elif table.rows:
                table.kind = ""
        return tables

    def _tables(self, kind: str) -> dict[InputTable, list[Line]]:
        return {table: lines for table, lines in self._lines.items() if table.kind == kind}

    def _all(self, kind: str) -> list[Line]:
        return [line for lines in self._tables(kind).values() for line in lines]

    def _add_jobs(
        self, builder: ShopBuilder, plans: list[OpenJob], tables: list[InputTable]
    ) -> None:
        links = Precedences(plans, self._findings)
        jobs = [(at, plan) for at, plan in enumerate(plans) if plan.operations]
        times = [job_values(plan.order, self._values) for _, plan in jobs]
        self._findings.refuse_faults()
        if not jobs:
            cause = (
                "every operation is finished or cancelled" if plans else "no order has a routing"
            )
            warnings = self._findings.warnings.values()
            raise InputError(" ".join([f"nothing is left to plan: {cause}.", *warnings]))
        details = Details([plan.order for _, plan in jobs], tables)
        for (at, (order, route, operations)), given in zip(jobs, times, strict=True):
            is_partial = len(operations) < len(route)
            drafts = [
                Draft(
                    each.modes,
                    each.family,
                    each.wait,
                    after,
                    each.stage.step or (str(each.place + 1) if is_partial else None),
                    details.of_operation(each.stage.lines[0]),
                    each.has_begun,
                    each.progress,
                )
                for each, after in zip(operations, links.awaited_by(at), strict=True)
            ]
            add_drafted_job(builder, order.name, drafts, given, details.of_job(order))

    def _with_findings(self, shop: Shop, orders: set[str]) -> ShopAsRead:
        findings, tables = self._findings, [self._work, *self._lines]
        names = {*shop.machines, *orders}
        fates = report_columns(tables, names, findings)
        report_sheets([each for each in self._input_tables if each.kind == ""], names, findings)
        if len({job.weight for job in shop.jobs}) > 1:
            text = "Weights count only in the objective weighted-tardiness (--objectives)."
            findings.note(RoutineNote(text))
        for names_of, kind in ((shop.machines, "machine"), ([j.name for j in shop.jobs], "job")):
            if doubt := lookalikes(names_of, kind):
                findings.warn(doubt)
        notes = [note for table in tables for note in column_notes(table)]
        notes += [*findings.notes.values(), *self._values.notes(), *shop.notes]
        warnings = tuple(findings.warnings.values())
        return ShopAsRead(
            replace(shop, notes=tuple(dict.fromkeys(notes)), warnings=warnings),
            [
                TableAsRead(t.sheet.title, t.kind, [(c.heading, fates[c]) for c in t.columns])
                for t in tables
            ],
        )
