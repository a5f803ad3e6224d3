"""The cells in which people state progress: a tick, a count of pieces, and the hours left."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.cells.grid import Cell, label, usable
from jssp_instances.formats.tables.cells.notation import Notation
from jssp_instances.formats.tables.cells.number_formats import FormattedNumber
from jssp_instances.formats.tables.guessing.vocabulary import says
from jssp_instances.messages import Message
from jssp_instances.model.shop import Shop
from jssp_instances.times.calendar import exact_seconds, unit_seconds, usual_week_of
from jssp_instances.times.dates import looks_like_date, parse_date
from jssp_instances.times.numbers import without_noise

# Besides the words of tables: more ticks, and TRUE and FALSE as other locales save them in CSV.
_YES = {"✅", "√", "×", "☒", "vrai", "verdadero", "verdadeiro", "vero", "waar"}
_NO = {"faux", "falso", "onwaar", "not done", "not yet", "open", "offen"}
_WORDS = re.compile(r"[^\W\d_]+(?: [^\W\d_]+)*[.!]?|[01]|\W")
_EMOJI_STYLE = "\ufe0f"


def is_done(cell: Cell, today: date | None) -> bool:
    """Read a cell of the column Done. A date says when, so it cannot lie after `today`."""
    if days := _days(usable(cell)):
        if today and min(days) > today:
            raise InputError(f"{min(days)} is after the time of replanning, so it is not done yet")
        return True
    if isinstance(cell, timedelta) and timedelta(0) < cell < timedelta(days=1):  # a time of day
        return True
    text = label(cell).casefold().replace(_EMOJI_STYLE, "")
    if _WORDS.fullmatch(text):
        if text in _YES or says(text, "yes") or says(text, "finished"):
            return True
        if text in _NO or says(text, "no") or says(text, "not_begun"):
            return False
    raise InputError(
        f"{quoted(label(cell))} says neither yes nor no; enter x, yes, no or a date, and for work "
        "under way its pieces made or hours left"
    )


def pieces(cell: Cell, notation: Notation) -> Fraction:
    """Read a cell of the column Pieces made."""
    if isinstance(cell, FormattedNumber | date | timedelta):
        raise InputError(f"{quoted(cell)} is not a number of pieces")
    return _amount(cell, notation, is_time=False)[0]


def time_left(cell: Cell, notation: Notation, shop: Shop) -> Fraction:
    """Read a cell of the column Hours left, in the shop's unit. A shop may have none."""
    if isinstance(cell, date):
        raise InputError(f"{quoted(cell)} is a date, not a number of hours")
    amount, unit = _amount(cell, notation, is_time=True)
    if shop.unit is None and unit is None:
        return amount
    if shop.unit is None:
        raise InputError(
            f"the plan has no unit of time to convert {quoted(cell)} to; enter a bare number, "
            "counted like the durations"
        )
    unit = unit or "hours"
    return (
        amount if unit == shop.unit else amount * _seconds(unit, shop) / _seconds(shop.unit, shop)
    )


def _amount(cell: Cell, notation: Notation, *, is_time: bool) -> tuple[Fraction, str | None]:
    try:
        value, unit = notation.time(cell, dates=False) if is_time else (notation.number(cell), None)
    except InputError as error:
        if Message(error).remedy:  # It advises a flag, which is for reading a shop.
            cause = (
                "can be read two ways; write it without a thousands separator or a third decimal"
            )
            raise InputError(f"{quoted(cell)} {cause}") from None
        raise
    if isinstance(value, timedelta):
        value, unit = Fraction(round(exact_seconds(value))), "seconds"
    assert not isinstance(value, date)
    if value < 0:
        raise InputError(f"{quoted(cell)} is negative")
    return without_noise(value) if isinstance(value, Decimal) else value, unit


def _seconds(unit: str, shop: Shop) -> int:
    if unit == "days" and shop.calendar is None:
        raise InputError(
            "the plan has no working hours, so the hours in a day are unknown; enter "
            f"{shop.unit} with their unit, as in '2 {shop.unit}'"
        )
    week = usual_week_of(shop.calendar) if shop.calendar else None
    return unit_seconds(unit, week)


def _days(cell: Cell) -> list[date]:
    """Return each day that a cell may stand for."""
    found = [cell] if isinstance(cell, date) else []
    if isinstance(cell, str) and looks_like_date(cell):
        for order in ("dmy", "mdy"):
            with suppress(InputError):
                found.append(parse_date(cell, order))
    return [each.date() if isinstance(each, datetime) else each for each in found]
