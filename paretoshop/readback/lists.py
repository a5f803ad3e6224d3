"""The lists in one of a plan's files, and the schedule that each belongs to."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from jssp_instances.errors import InputError, located
from jssp_instances.formats.source import Source
from jssp_instances.formats.tables.cells.grid import Row, Sheet
from jssp_instances.formats.tables.cells.loading import is_workbook, load_sheets
from jssp_instances.formats.tables.cells.words import same_heading
from jssp_instances.formats.tables.reading.headers import HeadedTable, find_table
from jssp_instances.formats.tables.reading.roles import Role
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.steps import steps_of
from jssp_instances.schedules.schedule import Schedule
from paretoshop.check.rows import ROLES, WORKER, is_as_planned
from paretoshop.report.work_lists import PROGRESS, own_heading
from paretoshop.report.workbook import WORK_SHEET, WORKER_SHEET

_OUR_SHEET = re.compile(rf"(?:{WORK_SHEET}|{WORKER_SHEET}) (\d{{1,9}})", re.IGNORECASE)
_OF_PEOPLE = WORKER, Role("task"), Role("day")


class WorkList:
    """A table with a row for each operation, or for each duty of a worker.

    Its sheet's name may give the `number` of its schedule. The `table` also has the roles of
    `PROGRESS`, and the `filled_rows` have a cell in one of those.
    """

    def __init__(self, shop: Shop, file: Path, table: HeadedTable) -> None:
        self.file = file
        self.table = replace(table, columns={**table.columns, **_progress_columns(shop, table)})
        named = _OUR_SHEET.fullmatch(table.sheet.name or "")
        self.number = int(named[1]) if named else None
        self.is_schedule = "start" in table.columns
        self.filled_rows = _filled_rows(self.table)

    @property
    def name(self) -> str:
        """What messages call it."""
        return ", ".join(filter(None, (str(self.file), self.table.sheet.title)))

    def differs_from(self, planned: Schedule) -> bool:
        """Tell whether it is a schedule with other starts, machines or workers."""
        return self.is_schedule and not is_as_planned(planned, self.table)


def lists_in(shop: Shop, file: Path, encoding: str | None = None) -> list[WorkList]:
    """Return the one list of a CSV file, or those of a workbook."""
    with located(str(file)):
        source = Source.load(file, encoding)
        sheets = load_sheets(source)
        if not is_workbook(source):
            return [WorkList(shop, file, _table(shop, sheets, needs_start=True))]
        return [
            WorkList(shop, file, table) for each in sheets if (table := _table_if_any(shop, each))
        ]


def _table_if_any(shop: Shop, sheet: Sheet) -> HeadedTable | None:
    sheet.rows()  # A damaged sheet must not pass for one that holds something else.
    name = sheet.name or ""
    try:
        return _table(shop, [sheet], needs_start=name.startswith(WORK_SHEET))
    except InputError:
        if _OUR_SHEET.match(name):
            raise
        return None


def _table(shop: Shop, sheets: Sequence[Sheet], *, needs_start: bool) -> HeadedTable:
    roles = ROLES if needs_start else [replace(r, required=r.name == "job") for r in ROLES]
    return find_table(sheets, (*roles, *(_OF_PEOPLE if shop.workers else ())))


def _filled_rows(table: HeadedTable) -> list[Row]:
    """A row without a job is downtime or leave, over which a tick may have been dragged."""
    return [
        row
        for row in table.rows()
        if any(table.cell(row, heading) is not None for heading in PROGRESS)
        if any(table.cell(row, role) is not None for role in ("job", "step"))
    ]


def _progress_columns(shop: Shop, table: HeadedTable) -> dict[str, int]:
    """Find the columns by their exact headings. One of the shop's own is none of them."""
    headings = {at: cell for at, cell in table.header.cells.items() if isinstance(cell, str)}
    own = {heading for job in shop.jobs for heading, _ in job.details}
    own |= {heading for step in steps_of(shop) for heading, _ in step.details}
    columns = {}
    for wanted in PROGRESS:
        found = [at for at, heading in headings.items() if same_heading(heading, wanted)]
        unmarked = [
            h for h in own if same_heading(h, wanted) and own_heading(h) not in headings.values()
        ]
        if len(found) > 1:
            place = table.place(table.header)
            raise InputError(f"{place}: two columns are headed {wanted}; rename one")
        if found and not unmarked:
            columns[wanted] = found[0]
    return columns
