"""Reads the breakdowns and absences that are given beside the shop."""

from collections.abc import Sequence
from difflib import get_close_matches
from fractions import Fraction

from jssp_instances.errors import InputError, quoted, shown
from jssp_instances.model.names import checked_name
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.time_conversion import When, on_clock, read_time

#: A machine's or worker's name, and from when to when they do not work.
Stop = tuple[str | int, When, When]


def name_in(stop: Stop, kind: str, known: Sequence[str]) -> str:
    """Return the name of a stop's machine or worker, whichever is the `kind`."""
    if not isinstance(stop, tuple | list) or len(stop) != 3:
        raise InputError(f"{quoted(stop)} is not a {kind}, a start and an end")
    if (name := checked_name(stop[0], kind)) not in known:
        close = [each for each in known if each.casefold() == name.casefold()]
        close += get_close_matches(name, known, 1)
        hint = f"; did you mean {quoted(close[0])}?" if close else ""
        raise InputError(f"the shop has no {kind} {quoted(name)}{hint}")
    return name


def span_of(stop: Stop, what: str, old: Shop, new: Shop) -> tuple[Fraction, Fraction]:
    """Bring a stop, whose numbers are on the `old` shop's clock, to that of the `new` one."""
    _, first, last = stop
    given = read_time(old, first), read_time(old, last, end=True)
    begin = on_clock(given[0], old, new)
    end = on_clock(given[1], old, new, end=True)
    dates = [each for each in given if not isinstance(each, Fraction)]
    is_day_before = given[0] == given[1] != read_time(old, last)
    if end < begin or dates != sorted(dates) or is_day_before:
        raise InputError(f"the {what} ends at {shown(last)}, before it starts at {shown(first)}")
    return max(begin, Fraction(0)), end
