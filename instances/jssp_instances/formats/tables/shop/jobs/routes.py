"""Which of a job's lines make one operation, and in what order the operations come."""

import re
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import quoted_names, shown
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.reading.table import (
    Column,
    Field,
    Line,
    name_of,
)
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.reading.vocabulary import says, search
from jssp_instances.formats.tables.shop.jobs.orders import Order
from jssp_instances.formats.tables.shop.jobs.versions import chosen_version

_STEP = re.compile(r"(?:[^\W\d]+[-. ]*)?([-+]?\d.*)")


class RouteStep(NamedTuple):
    """One operation: the `lines` that offer machines for it, and the user's number for it."""

    lines: list[Line]
    step: str | None

    def first(self, role: str) -> Field | None:
        """Return what the first of its lines says for a role."""
        return next((line.fields[role] for line in self.lines if role in line.fields), None)


class Routes:
    """Rows of one job with the same step number are alternatives, unless their names differ."""

    def __init__(self, lines: list[Line], values: Values) -> None:
        self._values, self._findings = values, values.findings
        self._numbers: dict[Cell | None, Decimal | Fraction | int] = {}
        cells = {line.fields["step"].cell for line in lines if "step" in line.fields}
        self._column = lines[0].table.roles.get("step") if cells else None
        self._is_constant = len(cells) == 1

    def stages(self, order: Order) -> list[RouteStep]:
        """Return a job's operations in order, with the finished ones."""
        lines = chosen_version(order, self._findings)
        if self._column is None:
            self._doubt_sequence(order, lines)
            return [RouteStep([line], None) for line in lines]
        steps: dict[Decimal | Fraction | int, list[Line]] = defaultdict(list)
        for line in lines:
            steps[self._number(line.fields.get("step") or self._column.at(line.row))].append(line)
        groups = [group for number in sorted(steps) for group in self._split(order, steps[number])]
        if len(lines) > len(steps):
            self._doubt_columns(order, list(steps.values()))
        self._doubt_defaults(groups)
        if len(groups) > len(steps):
            return [RouteStep(group, None) for group in groups]
        return [RouteStep(group, name_of(group[0].fields.get("step"))) for group in groups]

    def _number(self, given: Field) -> Decimal | Fraction | int:
        """Return the number in a step's cell, "Op 10" included."""
        cell = given.cell
        if cell not in self._numbers:
            given.column.used = True
            match = _STEP.fullmatch(cell) if isinstance(cell, str) else None
            with self._findings.collecting_faults(given):
                number = self._values.notation.number(match[1] if match else cell)
                self._numbers[cell] = int(number) if number == int(number) else number  # quicker
        return self._numbers.get(cell, -given.row.number)

    def _split(self, order: Order, lines: list[Line]) -> list[list[Line]]:
        """Return the operations among the lines of one step."""
        if len(lines) == 1:
            return [lines]
        groups: dict[object, list[Line]] = defaultdict(list)
        name = next(filter(None, (name_of(line.fields.get("operation")) for line in lines)), "")
        for place, line in enumerate(lines):
            name = name_of(line.fields.get("operation")) or name
            groups[place if self._is_constant else name.casefold()].append(line)
        opening = "Rows of a job with the same step"
        places = f"such as {lines[0].place} and {lines[1].place}"
        if len(groups) > 1:
            why = "all rows have one step" if self._is_constant else "their operations differ"
            self._findings.note(f"{opening} run one after another, as {why}: {places}.", why)
        if len(groups) < len(lines):
            note = f"{opening} are alternatives, of which one is chosen: {places}."
            self._findings.note(RoutineNote(note), "alternatives")
        for group in groups.values():
            self._refuse_repeats(order, group)
        return list(groups.values())

    def _doubt_columns(self, order: Order, steps: list[list[Line]]) -> None:
        """Warn if a column suggests that a job's rows are several routes.

        A column that tells the same rows apart at every step may hold parts or versions.
        """
        for column in steps[0][0].table.columns:
            if column.role not in (None, "operation") or column.ignored or _ranks(column):
                continue
            sets = [frozenset(name_of(column.at(line.row)) for line in step) for step in steps]
            telling = [cells for cells in sets if len(cells - {""}) > 1]
            if len(set(telling)) < len(telling):
                self._findings.warn(
                    f"The column {column.title} seems to tell several routes in job "
                    f"{shown(order.name)} apart, but they were read as one. "
                    "Give it as --column part=HEADER or version=HEADER.",
                    column,
                )

    def _doubt_defaults(self, groups: list[list[Line]]) -> None:
        if column := groups[0][0].table.roles.get("default"):
            column.describes = True
            for lines in groups:
                if not column.used and all(says(column.at(x.row).cell, "no") for x in lines):
                    self._findings.warn(
                        f"The column {column.title} says no in {lines[0].place}, which was planned "
                        "all the same. Number the routings in a column headed Version.",
                        column,
                    )

    def _refuse_repeats(self, order: Order, lines: list[Line]) -> None:
        seen = set()
        for line in lines:
            if (machine := name_of(line.fields.get("machine"))) in seen and "step" in line.fields:
                step = line.fields["step"]
                cause = f"has step {shown(name_of(step))} twice on machine {shown(machine)}"
                self._findings.fault(step, f"job {shown(order.name)} {cause}")
            seen.add(machine)
        numbers = {name_of(line.fields.get("step")) for line in lines}
        if len(numbers) > 1 and all(re.fullmatch(r"\d+\.0*[1-9]\d*", n) for n in numbers):
            cause = f"the steps {quoted_names(sorted(numbers))} are one number; use whole numbers"
            self._findings.fault(lines[-1].fields["step"], cause)

    def _doubt_sequence(self, order: Order, lines: list[Line]) -> None:
        """Warn if rows that run one after another may be meant as alternatives.

        Without step numbers rows follow one another, even if they look like alternatives.
        """
        table = lines[0].table
        named = table.roles.get("operation")
        if named is None and not ("speed" in table.roles and table.kind == "routings"):
            return
        if named and search("unused", "remarks", named.heading):
            return
        for one, other in pairwise(lines):
            names = {name_of(line.fields.get("operation")) for line in (one, other)}
            machines = {name_of(line.fields.get("machine")) for line in (one, other)}
            is_same_operation = len(names) == 1 and (not named or any(names))
            if one.row is not other.row and is_same_operation and len(machines) > 1:
                self._findings.warn(
                    f"The rows of job {shown(order.name)} run one after another, as in "
                    f"{one.place}. If some are alternatives, give them one Step.",
                    "sequence",
                )


def _ranks(column: Column) -> bool:
    """Tell a column in which the alternatives of every operation differ alike, such as "Option"."""
    return search("unused", "ranks", column.heading) is not None
