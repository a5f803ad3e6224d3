"""Finds the schedules in a file: the points of a result, the sheets of a workbook, or one CSV."""

import os
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from math import isclose
from pathlib import Path
from typing import Any, TypeGuard

from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.formats.json import shop as json_shop
from jssp_instances.formats.json.text import load_json
from jssp_instances.formats.source import Source
from jssp_instances.formats.tables.cells.grid import Sheet
from jssp_instances.formats.tables.cells.loading import is_workbook, load_sheets
from jssp_instances.formats.tables.cells.words import same_heading
from jssp_instances.formats.tables.reading.headers import HeadedTable, find_table
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.schedule import Schedule
from paretoshop.check.replans import as_replanned
from paretoshop.check.rows import ROLES, WORKER, Verdict, check_table
from paretoshop.report.tables import scores
from paretoshop.report.workbook import WORK_SHEET


def check_file(
    shop: Shop, path: Path, point: str | None = None, encoding: str | None = None
) -> list[Verdict]:
    """Check every schedule in a file, or only the one with the number or sheet name `point`."""
    if os.path.isdir(path):  # noqa: PTH112
        path = path / "schedule.csv"
    shop, remarks = as_replanned(shop, path)
    verdicts = _verdicts(shop, path, point, encoding)
    return [replace(verdict, remarks=[*remarks, *verdict.remarks]) for verdict in verdicts]


def _verdicts(shop: Shop, path: Path, point: str | None, encoding: str | None) -> list[Verdict]:
    with located(str(path)):
        source = Source.load(path, encoding)
        if is_workbook(source):
            tables = _workbook_tables(shop, load_sheets(source), point)
            return [
                check_table(shop, table, f"sheet {quoted(table.sheet.name)}") for table in tables
            ]
        if json_shop.recognises(source):
            return _check_json(shop, load_json(source.text), point)
        if point is not None:
            raise InputError("a CSV file holds one schedule; leave out --point")
        verdict = check_table(shop, _table(shop, load_sheets(source)), shown(path.name))
        return [replace(verdict, remarks=source.notes + verdict.remarks)]


def _table(shop: Shop, sheets: Sequence[Sheet]) -> HeadedTable:
    return find_table(sheets, (*ROLES, WORKER) if shop.workers else ROLES)


def _workbook_tables(shop: Shop, sheets: list[Sheet], point: str | None) -> list[HeadedTable]:
    if point is not None:
        for sheet in sheets:
            if any(
                same_heading(str(sheet.name), name) for name in (point, f"{WORK_SHEET} {point}")
            ):
                return [_table(shop, [sheet])]
        names = ", ".join(quoted(sheet.name) for sheet in sheets)
        raise InputError(f"--point: {quoted(point)} is none of the sheets {names}")
    tables = []
    for sheet in sheets:
        sheet.rows()  # A damaged sheet must not pass for one that holds something else.
        try:
            tables.append(_table(shop, [sheet]))
        except InputError:
            if str(sheet.name).startswith(WORK_SHEET):
                raise
    if not tables:
        raise InputError(
            "no sheet has the columns job, step and start; give the shop, then the schedule"
        )
    return tables


def _check_json(shop: Shop, data: Any, point: str | None) -> list[Verdict]:
    points = data.get("front", [data]) if isinstance(data, dict) else None
    if not (isinstance(points, list) and points):
        raise InputError('expected {"starts": ...}, or a result with a list of those as "front"')
    numbered = {str(number): entry for number, entry in enumerate(points, 1)}
    if point is not None:
        if point not in numbered:
            raise InputError(f"--point: {quoted(point)} is not a number from 1 to {len(points)}")
        numbered = {point: numbered[point]}
    objectives = data.get("objectives")
    return [_check_point(shop, f"schedule {n}", entry, objectives) for n, entry in numbered.items()]


def _check_point(shop: Shop, name: str, entry: Any, objectives: Any) -> Verdict:
    with located(name):
        starts = entry.get("starts") if isinstance(entry, dict) else None
        if not _are_rows(starts):
            raise InputError('"starts" must hold one list of numbers for each job')
        for key in ("machines", "workers"):
            if entry.get(key) is not None and not _are_rows(entry[key]):
                raise InputError(f'"{key}" must hold one list of names for each job')
        schedule = Schedule(shop, starts, entry.get("machines"), entry.get("workers"))
        found = scores(schedule)
        remarks = _other_values(found, objectives, entry.get("values"))
        return Verdict(name, conflicts(schedule), remarks, found)


def _are_rows(value: Any) -> TypeGuard[list[list[Any]]]:
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _other_values(found: dict[str, int | float], objectives: Any, values: Any) -> list[str]:
    """Tell where the file claims other scores, as it does if the shop was read another way."""
    if not (isinstance(objectives, list) and isinstance(values, list)):
        return []
    return [
        f"the file gives {name} as {value}, but for this shop it is {found[name]}"
        for name, value in zip(map(str, objectives), values, strict=False)
        if name in found
        and isinstance(value, int | Decimal)
        and not isclose(Decimal(value), found[name])
    ]
