"""Tells a table of overtime by its name or headings, and one that has both overtime and stops."""

import re

from jssp_instances.formats.tables.cells.grid import Cell, Row
from jssp_instances.formats.tables.cells.shapes import is_date
from jssp_instances.formats.tables.guessing.given import Statements
from jssp_instances.formats.tables.guessing.layout.columns import Matches, first_cell, matched
from jssp_instances.formats.tables.guessing.vocabulary import (
    names_overtime,
    names_stops,
    says,
    search,
    table_concern,
    title_hint,
)
from jssp_instances.formats.tables.reading.headers import Header, headings_of
from jssp_instances.formats.tables.reading.table import text_of

_ROWS_SEEN = 1_000
_DAY_NUMBER = re.compile(r"[45]\d{4}([.,]\d+)?")


def overtime_kind(header: Header, rows: list[Row], name: str, said: Statements) -> str | None:
    """Return the kind of a table that speaks of overtime, "" if in doubt; None for any other.

    One that is about stops too is downtime only if a column tells its rows apart.
    """
    roles = matched("overtime", header.row, said)
    has_dates = any(_is_dated(first_cell(rows, roles, role)) for role in ("date", "from"))
    if has_dates and _marks_stops_and_overtime(header, rows):
        return "downtime"
    titles = _titles(header, roles, name)
    if not any(map(names_overtime, titles)):
        return None
    # In Spanish and French, an "OT" is a work order.
    is_of_orders = not matched("work", header.row, said).keys().isdisjoint(("due", "quantity"))
    if is_of_orders or not (has_dates or (roles and not rows)):
        return "" if table_concern(name) else None
    if names_stops(name):
        is_marked = any(says(cell, "overtime") for row in rows for cell in row.cells.values())
        return "downtime" if is_marked else ""
    return "" if any(search("extra", "unless", title) for title in titles) else "overtime"


def _is_dated(cell: Cell | None) -> bool:
    """A date that has lost its format is the number of its day, such as 46452."""
    return is_date(cell) or _DAY_NUMBER.fullmatch(text_of(cell)) is not None


def _titles(header: Header, roles: Matches, name: str) -> list[str]:
    """Return a table's name and, unless that tells its kind, the headings that may."""
    if title_hint(name) in ("orders", "machines") or names_stops(name):
        return [name]
    headings = headings_of(header.row)
    # Beside a start and an end, "Overtime (h)" may be only a part of the time between them.
    telling = ("from", "date") if "from" in roles else ("date", "length")
    timing = [headings.get(roles[role][0], "") for role in telling if role in roles]
    return [name, *timing, *filter(table_concern, list(headings.values())[:1])]


def _marks_stops_and_overtime(header: Header, rows: list[Row]) -> bool:
    """Tell whether a column says "Overtime" in some rows, and the like of "Holiday" in the rest."""
    for at in header.row.cells:
        texts = {text_of(row.cells.get(at))[:200] for row in rows[:_ROWS_SEEN]}
        others = {text for text in texts if not says(text, "overtime")}
        if set() < others < texts and all(map(names_stops, others)):
            return True
    return False
