"""The earliest and fixed starts of operations: from their own rows, or from their order's."""

from collections.abc import Iterator
from datetime import date, datetime, time
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.building.builder import ShopBuilder, final_measures
from jssp_instances.building.pins import checked_fixed_start
from jssp_instances.building.steps import Draft
from jssp_instances.errors import InputError, quoted, shown
from jssp_instances.formats.tables.reading.table import Field, InputTable, Line, name_of
from jssp_instances.formats.tables.reading.terms import STARTS
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.jobs.remaining_work import OpenJob, OpenOperation
from jssp_instances.formats.tables.shop.jobs.statuses import is_ruled_out
from jssp_instances.model.wording import date_text


class Start(NamedTuple):
    """A time, and the cell that gives it."""

    given: Field
    moment: Fraction | date


class Starts:
    """Pins the operations that have not begun."""

    def __init__(self, tables: list[InputTable], values: Values) -> None:
        self._values, self._findings = values, values.findings
        self._are_given = any(table.having(*STARTS) for table in tables)
        self._fixed: list[tuple[Start, Start | None]] = []  # each with its earliest start
        self._first_jobs: dict[tuple[InputTable, int], str] = {}  # by the row that fixes them
        for column in (c for table in tables for c in table.having(*STARTS)):
            column.used = True  # even if all of its work is done
            for companion in column.table.having("firm", "fixed-start-time"):
                companion.used |= column.role == "fixed-start"

    def pinned(self, drafts: list[Draft], plan: OpenJob) -> list[Draft]:
        """Return the drafts of a job's open operations with their starts."""
        if not self._are_given:
            return drafts
        earliest, fixed = (self._by_operation(plan, role) for role in STARTS)
        operations = zip(drafts, plan.operations, earliest, fixed, strict=True)
        return [self._with_starts(*each, plan.order.name) for each in operations]

    def check(self, builder: ShopBuilder) -> None:
        """Note the fixed starts that the shop's hours rule out, now that all of those are known."""
        if not self._fixed:
            return
        measures = final_measures(builder)
        for fixed, earliest in self._fixed:
            with self._findings.collecting_faults(fixed.given):
                start = checked_fixed_start(fixed.moment, measures)
                if earliest and start < measures.release(earliest.moment):
                    raise InputError(f"it is before the earliest start in {earliest.given.place}")

    def _by_operation(self, plan: OpenJob, role: str) -> list[list[Start]]:
        """Return the starts that are given for each open operation."""
        of_order = self._starts(plan.order.heads, role)
        if _repeats(plan, role):
            of_order += self._starts(plan.order.lines, role)[:1]
            found: list[list[Start]] = [[] for _ in plan.operations]
        else:
            found = [self._starts(each.stage.lines, role) for each in plan.operations]
        # Material that is still to come holds up whatever is left, but an order starts once.
        if role == "earliest-start" or not _is_under_way(plan):
            found[0] += of_order
        elif of_order:
            text = f"The fixed start of an order that has begun, as in {of_order[0].given.place}"
            self._findings.note(f"{text}, binds none of its later steps.", "begun order")
        return found

    def _starts(self, lines: list[Line], role: str) -> list[Start]:
        for line in (line for line in lines if role not in line.fields):
            if clock := line.fields.get(f"{role}-time"):
                self._findings.fault(clock, "the time of day has no date beside it")
        return [
            Start(given, self._moment(given, line))
            for line in lines
            for given in _cells(line, role)
            if role != "fixed-start" or _is_firm(given)
        ]

    def _moment(self, given: Field, line: Line) -> Fraction | date:
        moment, clock = self._values.moment(given), line.fields.get(f"{given.column.role}-time")
        if clock and isinstance(moment, date):
            return datetime.combine(moment, time()) + self._values.time_of_day(clock)
        return moment

    def _with_starts(
        self,
        draft: Draft,
        operation: OpenOperation,
        earliest: list[Start],
        fixed: list[Start],
        job: str,
    ) -> Draft:
        if _has_begun(operation):
            return draft
        last = max(earliest, key=self._rank, default=None)
        if fixed:
            self._look_at_fixed(fixed, operation, job)
            self._fixed.append((fixed[0], last))
        return draft._replace(
            earliest_start=last.moment if last else draft.earliest_start,
            fixed_start=fixed[0].moment if fixed else None,
        )

    def _rank(self, start: Start) -> tuple[Fraction, str]:
        """Dates tell apart what the usual hours do not, as overtime may lie between them."""
        moment = start.moment
        if not isinstance(moment, date):
            return moment, ""
        return self._values.measures.release(moment), moment.isoformat()

    def _look_at_fixed(self, fixed: list[Start], operation: OpenOperation, job: str) -> None:
        first, lines = fixed[0], operation.stage.lines
        for other in (other for other in fixed if other.moment != first.moment):
            both = f"{_spelt(first)} and {_spelt(other)}"
            cause = f"a step of job {shown(job)} has two different fixed starts, {both}"
            self._findings.fault(other.given, cause)
        if 0 < sum("fixed-start" in line.fields for line in lines) < len(lines):
            text = (
                f"{first.given.place} fixes the start of a step that has other machines too. "
                "To fix its machine, delete their rows."
            )
            self._findings.ask("fixed-start", first.given, text, "any of them will do")
        row = first.given.column.table, first.given.row.number
        if (other_job := self._first_jobs.setdefault(row, job)) != job:
            text = f"{first.given.place} fixes the start of {quoted(other_job)} and {quoted(job)}."
            self._findings.ask("fixed-start", first.given, text, "both start then")


def _cells(line: Line, role: str) -> Iterator[Field]:
    return (fields[role] for fields in line.modes if role in fields)


def _repeats(plan: OpenJob, role: str) -> bool:
    """Tell a value that is the order's, since all of its steps have it."""
    roles = role, f"{role}-time"
    cells = {
        tuple(given and given.cell for given in map(line.fields.get, roles))
        for line in plan.order.lines
    }
    return len(plan.route) > 1 and len(cells) == 1 and role in plan.order.lines[0].fields


def _is_firm(given: Field) -> bool:
    flags = given.column.table.roles.get("firm")
    return flags is None or name_of(flags.at(given.row)) == "yes"


def _has_begun(operation: OpenOperation) -> bool:
    return operation.has_begun or operation.progress == "begun"


def _is_under_way(plan: OpenJob) -> bool:
    """Tell whether a step before the first open one was done, rather than cancelled."""
    earlier = plan.route[: plan.operations[0].place]
    return not all(is_ruled_out(line) for stage in earlier for line in stage.lines)


def _spelt(start: Start) -> str:
    moment = start.moment
    return date_text(moment) if isinstance(moment, datetime) else name_of(start.given)
