"""What cells stand for: "Released" is an open step, "In stock" no date, and "PH" a unit."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Decimal

from jssp_instances.errors import InputError, quoted, quoted_names
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import is_amount, is_blank, is_date, is_zero
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.people.marks import people_meaning
from jssp_instances.formats.tables.guessing.vocabulary import says, status_of, unit_measure
from jssp_instances.formats.tables.reading.answers import ignoring, spelling
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.measures import Measure
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of
from jssp_instances.formats.tables.reading.terms import ANYONE, DATED, NOBODY, PEOPLE, WORDS
from jssp_instances.times.dates import looks_like_date

Meaning = Callable[[Cell], Cell | None]

#: "NA" and "-" can be names.
_NAMES = ("job", "machine", "step")
#: pandas writes blanks as "NaT" and "NaN".
_PEOPLE = ("Nat", "Nan", "Na")
#: The first days of databases and spreadsheets, which they write for "no date".
_NO_DATE = re.compile(r"(?<!\d)(000[01]|1753|1899|190[01])(?!\d)|^0{8}$|^00[-./]00[-./]00$")
_NUMBER = re.compile(r"[0-9]{1,18}\.[0-9]{1,18}")


def spell(table: InputTable, machines: Keys, findings: Findings) -> None:
    """Give the columns of a table their `values`: as stated, or else as the vocabulary has them."""
    for column in table.columns:
        if column.role or column.used or column.joins:
            _spell(column, machines, findings)


def _spell(column: Column, machines: Keys, findings: Findings) -> None:
    stated = _stated_values(column)
    meaning = _meaning(column, machines)
    is_rule = column.table.kind in ("changeovers", *DATED)
    keeps_blanks = column.role in _NAMES and not (is_rule or column.table.kind in PEOPLE)
    if keeps_blanks and not stated:
        return
    unknown = []
    for cell in column.written:
        if stated and (key := text_of(cell).casefold()) in stated:
            column.values[cell] = stated[key]
        elif cell in column.values or (cell in _PEOPLE and column.role in ("person", "workers")):
            continue
        elif is_blank(cell) and not keeps_blanks:
            is_nobody = column.role == "workers" and says(cell, "nobody")
            column.values[cell] = NOBODY if is_nobody else None
        else:
            unknown.append(cell)
            if meaning and (meant := meaning(cell)) != cell:
                column.values[cell] = meant
    _ask_about_misfits(column, unknown, findings)


def _stated_values(column: Column) -> dict[str, Cell | None]:
    """Return a reading's values. Its decimals have a point, whatever the table's have."""
    values = column.stated.values if column.stated else {}
    return {
        key.strip().casefold(): Decimal(value) if _NUMBER.fullmatch(value) else value or None
        for key, value in values.items()
    }


def _meaning(column: Column, machines: Keys) -> Meaning | None:
    role, kind = column.role, column.table.kind
    if kind == "changeovers" and role in ("from", "to"):
        return lambda cell: None if says(cell, "any") else cell
    if kind == "changeovers" and column.group:  # A matrix may cross its diagonal out.
        return lambda cell: None if says(cell, "crossed_out") else cell
    if kind == "overtime" and role in ("machine", "person"):
        return lambda cell: ANYONE if _is_all(cell) and not machines.find(str(cell)) else cell
    if kind in ("changeovers", "downtime") and role == "machine":
        return lambda cell: None if says(cell, "any") and not machines.find(str(cell)) else cell
    if kind == "machines" and role == "active":
        return lambda cell: "yes" if says(cell, "running") else _flag(cell)
    if role == "outside":
        return _firm_or_flag if _names_firms(column) else _outside
    return people_meaning(column) or _MEANINGS.get(role or "")


def _is_all(cell: Cell) -> bool:
    return says(cell, "any") or says(cell, "everybody")


def _overtime(cell: Cell) -> Cell:
    return "yes" if says(cell, "overtime") or says(cell, "yes") else "no"


def _flag(cell: Cell) -> Cell:
    return next((word for word in ("yes", "no") if says(cell, word)), cell)


def _status(cell: Cell) -> Cell:
    return "open" if is_zero(text_of(cell).strip("%") or cell) else status_of(cell) or cell


def _flag_or_status(cell: Cell) -> Cell:
    return flag if (flag := _flag(cell)) in ("yes", "no") else _status(cell)


def _done(cell: Cell) -> Cell | None:
    return None if _is_never(cell) or is_no_date(cell) else _flag_or_status(cell)


def _moment(cell: Cell) -> Cell | None:
    if isinstance(cell, str) and says(cell, "now"):
        return "now"
    return None if is_no_date(cell) else cell


def _release(cell: Cell) -> Cell | None:
    return None if isinstance(cell, str) and says(cell, "at_hand") else _moment(cell)


def _pin(cell: Cell) -> Cell | None:
    """Systems also write the year 9999 for none. "ASAP" pins nothing, and so is refused."""
    is_word = isinstance(cell, str) and cell.isalpha() and says(cell, "no")
    return None if is_word or _is_never(cell) or is_no_date(cell) else cell


def _is_never(cell: Cell) -> bool:
    return is_date(cell) and "9999" in str(cell)


def is_no_date(cell: Cell) -> bool:
    """Tell what systems write in place of a blank date, such as 00.00.0000."""
    if isinstance(cell, date):
        return cell.year < 1905
    if isinstance(cell, timedelta) or not (isinstance(cell, str) and _NO_DATE.search(cell)):
        return False
    return looks_like_date(cell) or cell == "00000000"


def _outside(cell: Cell) -> Cell:
    is_so = any(says(cell, meaning) for meaning in ("yes", "outside", "out", "unlimited"))
    return "yes" if is_so else "no"


def _firm_or_flag(cell: Cell) -> Cell:
    """Under a heading such as "Subcontractor", any text but a yes or a no is a firm's name."""
    is_flag = says(cell, "no") or says(cell, "inside") or _outside(cell) == "yes"
    return _outside(cell) if is_flag else cell


def _names_firms(column: Column) -> bool:
    return any(says(w, "outside") or w.startswith("subcon") for w in words(column.heading))


def _unit(cell: Cell) -> Cell:
    if says(cell, "per_lot"):
        return str(Measure(is_for_lot=True))
    if says(cell, "per_piece"):
        return str(Measure(pieces=1))
    return str(measure) if (measure := unit_measure(cell)) else cell


def _count(cell: Cell) -> Cell:
    return "unlimited" if says(cell, "unlimited") else cell


def _link(cell: Cell) -> Cell:
    return "no" if len(str(cell)) > 1 and str(cell).isalpha() and says(cell, "no") else cell


_MEANINGS: dict[str, Meaning] = {
    "status": _status,
    "order-status": _status,
    "done": _done,
    "active": _flag_or_status,
    "default": _flag,
    "due": _moment,
    "release": _release,
    "earliest-start": _release,
    "fixed-start": _pin,
    "finish-by": _pin,
    "firm": _flag,
    "overtime": _overtime,
    "available": _release,
    "from": _moment,
    "unit": _unit,
    "machine-count": _count,
    "tool-count": _count,
    "after": _link,
    "before": _link,
}


def _ask_about_misfits(column: Column, unstated: list[Cell], findings: Findings) -> None:
    """Ask about the cells that are not what their role calls for, and would pass in silence."""
    role, is_switch = column.role, column.table.kind in ("machines", *PEOPLE)
    if role == "weight" and column.stated and column.stated.values and unstated:
        text = f"The reading gives no weight for {quoted_names(unstated)} in {column.title}."
        if not all(map(is_amount, unstated)):
            raise InputError(f"{text} Add it to the values in the reading, or ignore the column.")
        findings.ask("misfit", column, text, "the number is the weight", names=unstated)
    if role == "outside":
        is_firms_number = bool({"no", "id", "code", "number"} & {*words(column.heading)})
        misfits = [c for c in unstated if is_amount(c) and _flag(c) == c and not is_firms_number]
    elif role in ("default", "firm", "lights-out") or (role == "active" and is_switch):
        flags = WORDS["default" if role == "active" else role]
        misfits = [cell for cell in unstated if column.values.get(cell, cell) not in flags]
    else:
        return
    if misfits:
        is_yes = role == "active" or (role == "outside" and _names_firms(column))
        taken, other = ("yes", "no") if is_yes else ("no", "yes")
        findings.ask(
            "misfit",
            column,
            f"The column {column.title} should say yes or no, but has {quoted(misfits[0])}.",
            f"that is {taken}",
            spelling(other, f"that is {other}", [column], {text_of(c): other for c in misfits}),
            ignoring(column),
            guessed=[column],
        )
