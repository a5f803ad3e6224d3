"""Units that may have been missed: in a heading, a title, a footnote or a column of their own."""

from jssp_instances.errors import quoted
from jssp_instances.formats.tables.cells.shapes import is_amount, unit_of
from jssp_instances.formats.tables.guessing.vocabulary import (
    KINDS,
    bracketed_measure,
    measure_of,
    roles_of,
    search,
    strange_words,
)
from jssp_instances.formats.tables.reading.answers import about_column, ignoring
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.measures import parse_measure
from jssp_instances.formats.tables.reading.roles import PATTERN
from jssp_instances.formats.tables.reading.table import Column, text_of
from jssp_instances.formats.tables.reading.terms import COUNTS, PINS, RUN_TIMES, SIDE_TIMES

_AMOUNTS = {*RUN_TIMES, *SIDE_TIMES, *COUNTS, *PINS, "due", "release"} - {"changeover", "length"}
_MOST_REMARKS = 50


def ask_about_units(used: list[Column], unit: str | None, findings: Findings) -> None:
    """Look at the columns that count, in a shop whose times are in `unit`."""
    for column in used:
        if column.role in _AMOUNTS and not (column.stated or column.group):
            _ask_about_heading(column, findings)
        if column.role in RUN_TIMES and not column.units:
            _ask_about_remarks(column, unit, findings)
        if column.role == "unit" and not any(_draws_on(other, column) for other in used):
            times = [c for c in used if c.table is column.table and c.role in RUN_TIMES]
            for time in times[:1]:
                _ask_about_spare_units(column, time, unit, findings)


def _ask_about_heading(column: Column, findings: Findings) -> None:
    """Ask about a word such as "ms", "week" or "pallet", which may change what numbers mean."""
    kind = column.table.kind if column.table.kind in KINDS else "work"
    role = str(column.role)
    tier, is_loose = roles_of(kind).fits(column.bare).get(role, (0, 0))
    is_partly_known = (tier == PATTERN or is_loose) and any(map(is_amount, column.cells[:100]))
    if is_partly_known and (strange := strange_words(column.bare, role, kind)):
        unknown = quoted(" ".join(strange))
        text = f"The column {column.title} was read as the {role}, but {unknown} is not known."
        answers = [] if role in RUN_TIMES else [ignoring(column)]
        for unit in ("seconds", "minutes", "hours") if role in (*RUN_TIMES, *SIDE_TIMES) else ():
            measure = column.measure._replace(unit=unit)
            answers += (
                [about_column(unit, str(measure), column, unit=measure)]
                if measure != column.measure
                else []
            )
        findings.doubt("heading", column, text, "that changes nothing", *answers)


def _ask_about_remarks(column: Column, unit: str | None, findings: Findings) -> None:
    """Ask if a name, title or footnote, such as "Times in minutes", says more than the heading."""
    table, own = column.table, column.measure
    rows = table.remarks[:_MOST_REMARKS]
    remarks = {
        text_of(c)[:200]: table.sheet.place(r.number) for r in rows for c in r.cells.values()
    }
    name = table.own_name or table.sheet.name or ""
    for remark, place in ({name: "The table's name"} | remarks).items():
        found = search("doubts", "stated_unit", remark)
        stated = unit_of(found["unit"]) if found else None
        if remark.endswith((")", "]")):
            stated = stated or bracketed_measure(remark).unit
        is_plain = column.role == "duration" and not own.has_basis
        pieces = measure_of(remark).pieces if is_plain else None
        if pieces or (unit and not own.unit and stated not in (None, unit)):
            meant = own._replace(unit=own.unit or stated, pieces=pieces or own.pieces)
            text = f"{place} says {quoted(remark)}, which was not applied to {column.title}."
            findings.doubt_unit("remark", column, text, "it does not apply", applies=meant)


def _draws_on(time: Column, units: Column) -> bool:
    return time.units is units or units in time.inputs.values()


def _ask_about_spare_units(
    units: Column, time: Column, unit: str | None, findings: Findings
) -> None:
    """Ask if a column of units that no time follows disagrees with the run's own."""
    own = time.measure._replace(unit=time.measure.unit or unit)
    stated = filter(None, (parse_measure(text_of(cell)) for cell in units.meanings))
    if any(each.unit != own.unit or (each.has_basis and each != own) for each in stated):
        text = f"The units in the column {units.title} were not applied to {time.title}."
        answer = about_column("applies", "they count", time, unit_column=units.key)
        findings.ask("unit", units, text, f"it is in {own}", answer)
