"""For how much of an operation its worker is needed."""

from fractions import Fraction

from jssp_instances.formats.tables.reading.answers import about_column, ignoring
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Field, Fields, name_of
from jssp_instances.formats.tables.reading.terms import ALWAYS
from jssp_instances.formats.tables.shop.jobs.durations import Durations, Planned
from jssp_instances.formats.tables.shop.jobs.remaining_work import Way

_ZERO, _ONE = Fraction(0), Fraction(1)


class Attendance:
    """An attended time counts where there is one. Else lights-out work needs only its set-up."""

    def __init__(self, durations: Durations, tables: ReadTables) -> None:
        self._durations, self._values = durations, tables.values
        self._findings = tables.values.findings
        roles = {c.role for table in tables.tables for c in (*table.columns, *table.formulas)}
        self._has_setups = not roles.isdisjoint(("setup", "attended", "changeover"))

    def of(self, ways: list[Way]) -> Fraction | None:
        """Return one attended time for all the ways to do an operation; None is all of it."""
        times = [self._of_way(way) for way in ways]
        known = [time for time in times if time is not None]
        if known and len(known) < len(times):
            self._findings.ask(
                "unplanned",
                flag_of(ways[times.index(known[0])].fields) or ways[0].line,
                f"{ways[0].line.place}: the step runs unattended on only some of its machines, "
                "which cannot be planned.",
                "it is attended on all",
            )
        is_whole = all(max(known, default=_ZERO) >= way.work.duration for way in ways)
        return None if len(known) < len(times) or is_whole else max(known)

    def _of_way(self, way: Way) -> Fraction | None:
        fields = way.fields
        if "lights-out" in fields:
            fields["lights-out"].column.used = True
        if "attended" not in fields and not flag_of(fields):
            return None
        planned = self._durations.planned(fields, is_outside=False) or Planned(_ZERO, _ZERO)
        setup = self._durations.time(fields["setup"], fields) if "setup" in fields else _ZERO
        first, throughout = self._parts(fields, setup) if "attended" in fields else (setup, _ZERO)
        if "attended" not in fields:
            self._ask_if_no_setup(way)
        speed = self._durations.efficiency(fields["efficiency"]) if "efficiency" in fields else 1
        whole, left = planned.fixed + planned.run, way.work.duration * speed
        if first + throughout > whole > 0 and "attended" in fields:
            self._ask_if_too_long(fields["attended"])
        if way.work.progress == "begun":
            first = self._left_of(first, whole - left, fields)
        share = min(left / planned.run, _ONE) if way.work.has_begun and planned.run else _ONE
        return min(first + throughout * share, left) / speed

    def _parts(self, fields: Fields, setup: Fraction) -> tuple[Fraction, Fraction]:
        """Return the attended time that the start takes, and that which the pieces take."""
        given = fields["attended"]
        time = self._durations.time(given, fields)
        if self._durations.lot(given, fields):
            return setup, time
        self._ask_if_for_pieces(given, fields)
        if "setup" not in given.column.includes:
            return setup + time, _ZERO
        if time < setup and not given.column.stated:
            self._findings.doubt(
                "two-times",
                given,
                f"{given.place}: the attended time is shorter than the set-up.",
                "the worker stays for the longer",
                about_column("add", "it comes on top of the set-up", given.column, includes=()),
            )
        return max(time, setup), _ZERO

    def _left_of(self, first: Fraction, done: Fraction, fields: Fields) -> Fraction:
        if "setup-left" in fields and "attended" not in fields:
            return self._values.length(fields["setup-left"])
        return max(first - max(done, _ZERO), _ZERO)

    def _ask_if_for_pieces(self, given: Field, fields: Fields) -> None:
        measure = given.column.measure
        if "piece-time" in fields and "quantity" in fields and not measure.is_for_lot:
            text = f"The column {given.column.title} was read as the whole lot's attended time."
            units = {"per-piece": measure._replace(pieces=1)}
            self._findings.doubt_unit("per-piece", given.column, text, "it is for the lot", **units)

    def _ask_if_no_setup(self, way: Way) -> None:
        if not self._has_setups:
            column = way.fields["lights-out"].column
            text = (
                f"The column {column.title} lets steps run unattended, but none has a set-up time."
            )
            self._findings.ask("set-up", column, text, "a worker only has to be there at the start")

    def _ask_if_too_long(self, given: Field) -> None:
        text = f"{given.place}: the attended time is longer than the step."
        taken = "the worker stays for all of it"
        self._findings.ask("misfit", given, text, taken, ignoring(given.column))


def flag_of(fields: Fields) -> Field | None:
    """Return the cell that lets an operation run unattended, if one does."""
    given = fields.get("lights-out")
    return given if name_of(given) in ("yes", ALWAYS) else None
