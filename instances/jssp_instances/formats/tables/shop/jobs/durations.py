"""How long an operation takes: its set-up, its pieces, the efficiency, and what is left of it."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.formats.tables.reading.answers import ignoring
from jssp_instances.formats.tables.reading.table import Column, Field, Fields, Line
from jssp_instances.formats.tables.reading.terms import RUN_TIMES
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.model.jobs import StatedProgress
from jssp_instances.times.numbers import plain

_DIVISORS = ("efficiency", "run-efficiency", "base-quantity", "quantity-done", "quantity-left")
_OTHER_TIMES = ("piece-time", "speed", "total-time")
_PROGRESS = frozenset(("hours-left", "quantity-left", "quantity-done", "progress"))
_SHARE = re.compile(r"[01]?[.,]\d+|[01]")
_ZERO, _ONE = Fraction(0), Fraction(1)
#: An efficiency up to this is a factor, and beyond it a percentage.
_LARGEST_FACTOR = Fraction(5)
_LARGEST_SHARE = Fraction(2)


class WorkLeft(NamedTuple):
    """What remains to be done of an operation, and what its own amounts say of its progress."""

    duration: Fraction
    has_begun: bool = False
    is_finished: bool = False
    progress: StatedProgress | None = None


class Planned(NamedTuple):
    """An operation's `fixed` time and that for the pieces, and the field that gave the latter."""

    fixed: Fraction
    run: Fraction
    source: Field | None = None


class Lot(NamedTuple):
    """So many `pieces`, made `at_once` in each cycle, at a time that is for so many (`per`)."""

    pieces: Fraction
    at_once: Fraction | int
    per: Fraction | int


class Durations:
    """Works out durations. A time per piece is multiplied, and a plain one is the whole lot's."""

    def __init__(self, values: Values) -> None:
        self._values, self._findings = values, values.findings
        #: Whether a duration came of a division, which may leave any denominator.
        self.has_divided = False
        self._in_shares: dict[Column, bool] = {}
        self._unscaled: set[Column] = set()  # known never to depend on the quantity

    def work(self, fields: Fields, line: Line, is_begun: bool, is_outside: bool) -> WorkLeft:
        """Return the work that the fields of an operation, its job and its machine describe."""
        planned = self.planned(fields, is_outside)
        if not (planned and planned.source) and "hours-left" not in fields:
            if planned is None and "outside-time" not in fields:
                return WorkLeft(self._values.length(line.table.blank(RUN_TIMES, line.row)))
            if not is_outside:
                self._ask_about_blank(line)
        work = self._remaining(fields, line, planned, is_begun)
        self.has_divided |= not fields.keys().isdisjoint(_DIVISORS)
        if "efficiency" in fields and not holds(planned and planned.source, fields["efficiency"]):
            work = work._replace(duration=work.duration / self.efficiency(fields["efficiency"]))
        return work

    def planned(self, fields: Fields, is_outside: bool) -> Planned | None:
        """Return an operation's whole time, before the efficiency and the progress count."""
        given = fields.get("duration") or fields.get("piece-time") or fields.get("speed")
        fixed = _ZERO
        for role in ("setup", "teardown"):
            if role in fields and not holds(given, fields[role]):
                time = self.time(fields[role], fields)
                fixed = time if fixed is _ZERO else fixed + time
        run = self.time(given, fields) if given else None
        if is_outside and not run and "lead-time" in fields:
            return Planned(fixed, self._values.length(fields["lead-time"]), fields["lead-time"])
        if given and run is not None:
            if "run-efficiency" in fields and not holds(given, fields["run-efficiency"]):
                run /= self.efficiency(fields["run-efficiency"])
            return self._compared(fields, Planned(fixed, run, given))
        if total := fields.get("total-time"):
            return Planned(_ZERO, self._values.length(total), total)
        return Planned(fixed, _ZERO) if fixed else None

    def time(self, given: Field, fields: Fields) -> Fraction:
        """Return the time that a cell stands for, for the whole lot."""
        if given.column in self._unscaled:
            return self._values.length(given)
        if self.is_speed(given):
            return self.quantity(fields) / self._speed(given)
        length = self._values.length(given)
        if (lot := self.lot(given, fields)) is None:
            if given.column.units is None and given.column.role in ("setup", "teardown"):
                self._unscaled.add(given.column)
            return length
        cycles = lot.pieces if lot.at_once == 1 else math.ceil(lot.pieces / lot.at_once)
        return length * cycles if lot.per == 1 else length * cycles / lot.per

    def is_speed(self, given: Field) -> bool:
        """Tell whether a cell gives pieces in a unit of time. Its row's unit has the last word."""
        measure = self._values.measure(given)
        return measure.is_speed or (given.column.role == "speed" and not measure.has_basis)

    def lot(self, given: Field, fields: Fields) -> Lot | None:
        """Return what a cell's time is multiplied by; None if it is for the whole lot."""
        measure, role = self._values.measure(given), given.column.role
        base = fields.get("base-quantity") if role in ("duration", "piece-time") else None
        if base and (measure.is_for_lot or given.column.formula):
            base.column.describes, base = True, None
        if measure.is_for_lot or not (measure.pieces or base or role == "piece-time"):
            return None
        at_once = self._values.number(fields["cavities"]) if "cavities" in fields else 1
        per = self._values.number(base) if base else measure.pieces
        return Lot(self.quantity(fields), at_once or 1, per or 1)

    def quantity(self, fields: Fields) -> Fraction:
        """Return the size of the lot, which is 1 if no column gives it."""
        given = fields.get("quantity") or fields.get("quantity-left")
        return self._values.number(given) if given else _ONE

    def efficiency(self, given: Field) -> Fraction:
        """Return an efficiency as a factor."""
        if not (efficiency := self._values.share(given, _LARGEST_FACTOR)):
            self._findings.fault(given, "at an efficiency of 0 the operation never ends")
        return efficiency or _ONE

    def _compared(self, fields: Fields, planned: Planned) -> Planned:
        """Check a time against the row's others, which may show it to be per piece, or whole."""
        fixed, run, given = planned
        assert given is not None
        for role in _OTHER_TIMES:
            if fields.get(role, given) is given:
                continue
            other = self.time(fields[role], fields)
            if role != "total-time" and fixed and _is_about(run, fixed + other):
                return Planned(fixed, other, fields[role])
            if role == "total-time" and _is_about(other, fixed + run * self.quantity(fields)):
                return Planned(fixed, other - fixed, fields[role])
            if not (_is_about(other, run) or _is_about(other, fixed + run)):
                self._findings.ask(
                    "two-times",
                    fields[role],
                    f"{fields[role].place} gives a time of {plain(round(other, 2))}, but "
                    f"{given.column.title} counts, with {plain(round(run, 2))}.",
                    "that one counts",
                    ignoring(given.column)._replace(name="other", text="this one counts"),
                )
        return planned

    def _ask_about_blank(self, line: Line) -> None:
        blank = line.table.blank(RUN_TIMES, line.row)
        text = f"{blank.place} gives no time, so the operation takes only its set-up."
        self._findings.ask("blank-time", blank, text, "a blank is 0")

    def _speed(self, given: Field) -> Fraction:
        """Return the pieces in one of the shop's units of time."""
        speed, self.has_divided = self._values.number(given), True
        if (unit := self._values.measure(given).unit) is None:
            measure = given.column.measure._replace(is_speed=True)
            self._findings.doubt_unit(
                "unit",
                given.column,
                f"The column {given.column.title} was read as pieces in one unit of time.",
                "the shop's unit",
                **{each: measure._replace(unit=each) for each in ("minutes", "hours")},
            )
        if not speed:
            self._findings.fault(given, "at a speed of 0 the operation never ends")
        with self._findings.collecting_faults(given):
            return (speed or _ONE) / self._values.measures.duration(1, unit)
        return _ONE

    def _remaining(
        self, fields: Fields, line: Line, planned: Planned | None, is_begun: bool
    ) -> WorkLeft:
        fixed, run, _ = planned or Planned(_ZERO, _ZERO)
        if not is_begun and _PROGRESS.isdisjoint(fields):
            return WorkLeft(run if fixed is _ZERO else fixed + run)
        share = self._share_left(fields)
        if "hours-left" in fields:
            left = self._values.length(fields["hours-left"])
            if "setup-left" in fields:  # Then nothing is left to infer.
                left += self._values.length(fields["setup-left"])
                return _by_hours_left(left, _ZERO, fixed + run, is_begun)
            return _by_hours_left(left, fixed, run, is_begun)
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
            teardown = self.time(fields["teardown"], fields) if "teardown" in fields else _ZERO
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

        In a column of shares 1 means all and 1.04 a little more, but beside 50 it is one per cent.
        """
        if given.column not in self._in_shares:
            cells = (str(cell) for cell in given.column.meanings)
            self._in_shares[given.column] = all(map(_SHARE.fullmatch, cells))
        return _LARGEST_SHARE if self._in_shares[given.column] else _ZERO


def holds(time: Field | None, other: Field) -> bool:
    """Tell whether a time has another field's effect in it already, which then is not counted."""
    if time is None or not time.column.includes:
        return False
    is_held = str(other.column.role).removeprefix("run-") in time.column.includes
    other.column.describes |= is_held
    return is_held


def _by_hours_left(left: Fraction, fixed: Fraction, run: Fraction, is_begun: bool) -> WorkLeft:
    """Compare the hours left with the fixed time and that for the pieces, if those are known."""
    if is_begun or (run and left < fixed + run and left != run):
        return WorkLeft(left, has_begun=True, is_finished=not left, progress="begun")
    if not run:
        return WorkLeft(left + fixed, is_finished=not left, progress="left")
    if left > fixed + run:
        return WorkLeft(left, progress="left")
    return WorkLeft(fixed + run, progress="all left")


def _is_about(one: Fraction, other: Fraction) -> bool:
    """Tell whether two times are within 2% of each other.

    Times that a spreadsheet has worked out are often rounded.
    """
    return abs(one - other) * 50 <= max(one, other)
