"""Downtime that would stop nothing, and so may be overtime."""

from datetime import datetime

from jssp_instances.formats.tables.guessing.absences import is_named_as_stops
from jssp_instances.formats.tables.guessing.overtime import ask_if_overtime
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.shop.machines.downtime import Moment, periods
from jssp_instances.times.calendar import Calendar


def ask_about_stops(tables: ReadTables) -> None:
    """Ask about a table of which nothing says that it is downtime, if it is all after hours."""
    values, calendar = tables.values, tables.values.measures.calendar
    for table, lines in tables.of_kind("downtime").items():
        if calendar is None or table.stated.kind or is_named_as_stops(table):
            continue
        used = [line for line in lines if line.row.number not in table.left_out]
        stops = periods(used, values) if "overtime" not in table.roles else []
        if stops and all(_is_after_hours(calendar, *stop) for stop in stops):
            ask_if_overtime(table, "they all lie outside the working hours", values.findings)


def _is_after_hours(calendar: Calendar, begin: Moment, end: Moment) -> bool:
    if not (isinstance(begin, datetime) and isinstance(end, datetime)):
        return False
    return calendar.time(begin) == calendar.time(end)
