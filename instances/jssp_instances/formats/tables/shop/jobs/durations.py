"""How long an operation takes: its set-up, its pieces, the efficiency, and what is left of it."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.errors import shown
from jssp_instances.formats.tables.reading.roles import words
from jssp_instances.formats.tables.reading.table import (
    RUN_TIMES,
    Column,
    Field,
    Fields,
    Line,
)
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.reading.vocabulary import (
    search,
)
from jssp_instances.model.shop import StatedProgress
from jssp_instances.times.numbers import plain

_DIVISORS = ("efficiency", "base-quantity", "quantity-done", "quantity-left")
_OTHER_TIMES = frozenset(("piece-time", "speed", "total-time"))
_PROGRESS = frozenset(("hours-left", "quantity-left", "quantity-done", "progress"))
_SHARE = re.compile(r"0?[.,]\d+|[01]([.,]0+)?")
_ZERO, _ONE = Fraction(0), Fraction(1)
#: An efficiency up to this is a factor, and beyond it a percentage.
_LARGEST_FACTOR = Fraction(5)


class WorkLeft(NamedTuple):
    """What remains to be done of an operation, and what its own amounts say of its progress."""

    duration: Fraction
    has_begun: bool = False
    is_finished: bool = False
    progress: StatedProgress | None = None


class Durations:
    """Works out durations. A time per piece is multiplied, and a plain one is the whole lot's."""

    def __init__(self, values: Values) -> None:
        self._values, self._findings = values, values.findings
        self._doubted: set[tuple[Column, bool]] = set()
        #: Whether a duration came of a division, which may leave any denominator.
        self.has_divided = False
        self._in_shares: dict[Column, bool] = {}

    def work(self, fields: Fields, line: Line, is_begun: bool, is_outside: bool) -> WorkLeft:
        """Return the work that the fields of an operation, its job and its machine describe."""
        planned = self._planned(fields, is_outside)
        if planned is None and "hours-left" not in fields:
            return WorkLeft(self._values.length(line.table.blank(RUN_TIMES, line.row)))
        work = self._remaining(fields, line, planned, is_begun)
        self.has_divided |= not fields.keys().isdisjoint(_DIVISORS)
        if "efficiency" in fields:
            work = work._replace(duration=work.duration / self._efficiency(fields))
        return work

    def _planned(self, fields: Fields, is_outside: bool) -> tuple[Fraction, Fraction] | None:
        """Return the fixed time and the time for the pieces."""
        given = fields.get("duration") or fields.get("piece-time") or fields.get("speed")
        fixed = self._time(fields["setup"], fields) if "setup" in fields else _ZERO
        if "teardown" in fields:
            fixed += self._time(fields["teardown"], fields)
        run = self._time(given, fields) if given else None
        if is_outside and not run and "lead-time" in fields:
            return fixed, self._values.length(fields["lead-time"])
        if given and run is not None:
            if search("measures", "with_setup", given.column.heading):
                return _ZERO, run
            return self._compared(fields, given, fixed, run)
        if "total-time" in fields:
            return _ZERO, self._values.length(fields["total-time"])
        return (fixed, _ZERO) if fixed else None

    def _compared(
        self, fields: Fields, given: Field, fixed: Fraction, run: Fraction
    ) -> tuple[Fraction, Fraction]:
        """Return the fixed time and that for the pieces, checked against the row's other times.

        A second time in the row may show that the first is per piece, or has its set-up.
        """
        for role in sorted(r for r in _OTHER_TIMES & fields.keys() if fields[r] is not given):
            other = self._time(fields[role], fields)
            if role != "total-time" and fixed and _is_about(run, fixed + other):
                return fixed, other
            if role == "total-time" and _is_about(other, fixed + run * self._quantity(fields)):
                return fixed, other - fixed
            if not (_is_about(other, run) or _is_about(other, fixed + run)):
                self._findings.warn(
                    f"{fields[role].place} gives a time of {plain(round(other, 2))}, but "
                    f"{given.column.title} counts, with {plain(round(run, 2))}. To use the other, "
                    f'give --ignore-column "{shown(given.column.heading)}".',
                    fields[role].column,
                )
        self._doubt_whole_lot(fields, given)
        return fixed, run

    def _doubt_whole_lot(self, fields: Fields, given: Field) -> None:
        quantity, column = fields.get("quantity"), given.column
        if not quantity or quantity.column.used or not fields.keys().isdisjoint(RUN_TIMES[1:]):
            return
        is_one = str(quantity.cell) == "1"
        if (column, is_one) in self._doubted:
            return
        self._doubted.add((column, is_one))
        text = (
            f"A duration is for the whole lot: it is not multiplied by {quantity.column.title}. "
            f'If it is for one piece, give --column piece-time="{shown(column.heading)}".'
        )
        could_be_per_piece = column.table.kind == "routings" or (
            "setup" in fields and words(column.heading)[:1] in (["run"], ["std"], ["standard"])
        )
        if could_be_per_piece and not _is_whole_lot(given) and not is_one:
            self._findings.warn(text, (column, "lot"))
        else:
            self._findings.note(text, (column, "lot"))

    def _time(self, given: Field, fields: Fields) -> Fraction:
        """Return the time that a cell stands for, for the whole lot."""
        measure, role = self._values.measure(given), given.column.role
        if measure.is_speed or role == "speed":
            return self._needed(fields, given) / self._speed(given, measure.unit)
        length = self._values.length(given)
        base = fields.get("base-quantity") if role in ("duration", "piece-time") else None
        if base and _is_whole_lot(given):
            base.column.describes, base = True, None
        if not (measure.pieces or base or role == "piece-time"):
            return length
        pieces = self._needed(fields, given)
        if "cavities" in fields:
            pieces = Fraction(math.ceil(pieces / (self._values.number(fields["cavities"]) or 1)))
        per = (self._values.number(base) if base else measure.pieces) or 1
        return length * pieces if per == 1 else length * pieces / per

    def _speed(self, given: Field, unit: str | None) -> Fraction:
        """Return the pieces in one of the shop's units of time."""
        speed, self.has_divided = self._values.number(given), True
        if unit is None:
            self._findings.warn(
                f"The column {given.column.title} was read as pieces in one unit of time. "
                'Say so in its heading, as in "Pieces per hour".'
            )
        if not speed:
            self._findings.fault(given, "at a speed of 0 the operation never ends")
        with self._findings.collecting_faults(given):
            return (speed or _ONE) / self._values.measures.duration(1, unit)
        return _ONE

    def _quantity(self, fields: Fields) -> Fraction:
        given = fields.get("quantity") or fields.get("quantity-left")
        return self._values.number(given) if given else _ONE

    def _needed(self, fields: Fields, time: Field) -> Fraction:
        """Return the quantity, which a time per piece or a speed needs."""
        if "quantity" not in fields and "quantity-left" not in fields:
            text = f"The column {time.column.title} is for one piece, and no quantity was found"
            is_plain = time.column.role == "piece-time" and "cycle" in words(time.column.heading)
            text += ", so each job counts as one (--column quantity=HEADER)."
            if is_plain:
                self._findings.note(text)
            else:
                self._findings.warn(text)
        return self._quantity(fields)

    def _remaining(
        self, fields: Fields, line: Line, planned: tuple[Fraction, Fraction] | None, is_begun: bool
    ) -> WorkLeft:
        fixed, run = planned or (_ZERO, _ZERO)
        if not is_begun and _PROGRESS.isdisjoint(fields):
            return WorkLeft(fixed + run if fixed else run)
        share = self._share_left(fields)
        if "hours-left" in fields:
            return _by_hours_left(self._values.length(fields["hours-left"]), fixed, run, is_begun)
        stated = (fields[role].column.table for role in _PROGRESS if role in fields)
        if line.table not in stated:
            # Pieces made of the whole order tell nothing of where the others are.
            if is_begun and share == 1:
                self._findings.note(
                    "Work in progress counts in full, unless its hours left are given."
                )
            return WorkLeft(fixed + run * share, has_begun=share < 1, is_finished=not share)
        is_left_alone = "quantity-left" in fields and "quantity" not in fields
        if share < 1 or (is_begun and is_left_alone):
            # The set-up is over once a piece is made, and only the teardown is still to come.
            teardown = self._time(fields["teardown"], fields) if "teardown" in fields else _ZERO
            left = run * share + min(teardown, fixed)
            return WorkLeft(left, has_begun=True, is_finished=not share, progress="begun")
        if is_begun:
            return WorkLeft(fixed + run * share, has_begun=True, progress="begun")
        return WorkLeft(fixed + run * share, progress="left" if is_left_alone else "not begun")

    def _share_left(self, fields: Fields) -> Fraction:
        shares = []
        counts_pieces = "quantity-left" in fields or "quantity-done" in fields
        if "quantity" in fields and counts_pieces:
            whole = self._values.number(fields["quantity"])
            if whole and "quantity-left" in fields:
                shares.append(self._values.number(fields["quantity-left"]) / whole)
            if whole and "quantity-done" in fields:
                shares.append(1 - self._values.number(fields["quantity-done"]) / whole)
        if "progress" in fields:
            given = fields["progress"]
            shares.append(1 - self._values.share(given, self._largest_share(given)))
        return max(shares[0], _ZERO) if shares else _ONE

    def _largest_share(self, given: Field) -> Fraction:
        """Return the largest bare number in a column of progress that is not a percentage.

        In a column of shares 1 means all, but beside 50 it is one per cent.
        """
        if given.column not in self._in_shares:
            cells = map(str, given.column.cells)
            self._in_shares[given.column] = all(map(_SHARE.fullmatch, cells))
        return _ONE if self._in_shares[given.column] else _ZERO

    def _efficiency(self, fields: Fields) -> Fraction:
        given = fields["efficiency"]
        if not (efficiency := self._values.share(given, _LARGEST_FACTOR)):
            self._findings.fault(given, "at an efficiency of 0 the operation never ends")
        return efficiency or _ONE


def _by_hours_left(left: Fraction, fixed: Fraction, run: Fraction, is_begun: bool) -> WorkLeft:
    """Compare the hours left with the fixed time and that for the pieces, if those are known."""
    if is_begun or (run and left < fixed + run and left != run):
        return WorkLeft(left, has_begun=True, is_finished=not left, progress="begun")
    if not run:
        return WorkLeft(left + fixed, is_finished=not left, progress="left")
    if left > fixed + run:
        return WorkLeft(left, progress="left")
    return WorkLeft(fixed + run, progress="all left")


def _is_whole_lot(given: Field) -> bool:
    return search("measures", "whole_lot", given.column.heading) is not None


def _is_about(one: Fraction, other: Fraction) -> bool:
    """Tell whether two times are within 2% of each other.

    Times that a spreadsheet has worked out are often rounded.
    """
    return abs(one - other) * 50 <= max(one, other)
