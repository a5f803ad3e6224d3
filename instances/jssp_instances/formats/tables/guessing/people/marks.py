"""What the cells about people stand for: ticks, flags, "anyone" and "off"."""

import re
from collections.abc import Callable
from functools import partial

from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.guessing.vocabulary import roles_of, says, search
from jssp_instances.formats.tables.reading.table import Column, text_of
from jssp_instances.formats.tables.reading.terms import ALWAYS, ANYONE, NOBODY, OFF, PEOPLE

_TICKS = ("✓", "✔", "✔️", "✅", "√", "☑", "ü")


def people_meaning(column: Column) -> Callable[[Cell], Cell | None] | None:
    """Return what reads the cells of a column about people or tools, if it is one."""
    role, is_of_people = column.role, column.table.kind in PEOPLE
    if role == "skilled":
        marks = [cell for each in column.table.having("skilled") for cell in each.cells]
        return partial(_mark, has_ticks=any(cell in _TICKS for cell in marks))
    if role == "lights-out":
        return _lights_out(column)
    if role == "workers" or (role == "person" and is_of_people):
        return _worker
    if role == "tool":
        return lambda cell: None if says(cell, "nobody") or says(cell, "no") else cell
    return _OF_PEOPLE.get(role or "") if is_of_people else None


def _mark(cell: Cell, *, has_ticks: bool) -> Cell:
    """Leave what is in doubt as it is: a level, a mark in brackets, or a cross beside ticks."""
    text = text_of(cell)
    if not text or text[0] in "([" or text[-1] in "*?" or text[0].isdecimal():
        return cell
    if text.casefold() == "x" and has_ticks:
        return cell
    if text in _TICKS or says(cell, "yes") or says(cell, "able"):
        return "yes"
    return "no" if says(cell, "no") or says(cell, "unable") else cell


def _lights_out(column: Column) -> Callable[[Cell], Cell]:
    """Work that is "unattended" may still stop at night, but not that with the lights out."""
    yes, no = ALWAYS if search("people", "nights", column.bare) else "yes", "no"
    if "attended" in roles_of("needs").fits(column.bare):
        yes, no = "no", "yes"
    return lambda cell: yes if says(cell, "yes") else no if says(cell, "no") else cell


def _worker(cell: Cell) -> Cell | None:
    if cell == "#N/A":  # a look-up that found nobody
        return None
    if says(cell, "anyone"):
        return ANYONE
    return NOBODY if says(cell, "nobody") else cell


def _day(cell: Cell) -> Cell:
    """In a rota, a tick stands for a person's usual hours."""
    if says(cell, "off") or says(cell, "no"):
        return OFF
    if named := re.fullmatch(r"([^\W\d][^(]*)\((.*\d.*)\)", text_of(cell)):  # "Early (6-14)"
        return cell if search("people", "weekday", named[1].split("-")[0]) else named[2]
    return "yes" if says(cell, "yes") and text_of(cell) != "1" else cell  # which may be a shift


def _presence(cell: Cell) -> Cell:
    if says(cell, "yes") or says(cell, "running"):
        return "yes"
    return "no" if says(cell, "no") or says(cell, "gone") else cell


_OF_PEOPLE: dict[str, Callable[[Cell], Cell | None]] = {
    "active": _presence,
    "working-hours": _day,
    "machine": lambda cell: "*" if says(cell, "any") else cell,
}
