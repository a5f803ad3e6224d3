"""Which of a job's lines make one operation, and in what order the operations come."""

import re
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import quoted, quoted_names, shown
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.reading.answers import about_table, spelling
from jssp_instances.formats.tables.reading.table import Field, Line, name_of
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.jobs.orders import Order
from jssp_instances.formats.tables.shop.jobs.versions import chosen_version
from jssp_instances.model.names import first_lookalikes

_STEP = re.compile(r"(?:[^\W\d]+[-. ]*)?([-+]?\d.*)")


class RouteStep(NamedTuple):
    """One operation: the `lines` that offer machines for it, and the user's number for it."""

    lines: list[Line]
    step: str | None

    def first(self, role: str) -> Field | None:
        """Return what the first of its lines says for a role."""
        for line in self.lines:
            if role in line.fields:
                return line.fields[role]
        return None


class Routes:
    """Rows of one job with the same step number are alternatives, unless their names differ."""

    def __init__(self, lines: list[Line], values: Values) -> None:
        self._values, self._findings = values, values.findings
        self._numbers: dict[Cell | None, Decimal | Fraction | int] = {}
        cells = {line.fields["step"].cell for line in lines if "step" in line.fields}
        self._column = lines[0].table.roles.get("step") if cells else None
        self._same_step = lines[0].table.same_step
        self._is_constant = len(cells) == 1 and self._same_step is None

    def stages(self, order: Order) -> list[RouteStep]:
        """Return a job's operations in order, with the finished ones."""
        lines = chosen_version(order, self._findings)
        if "branch" not in lines[0].table.roles:
            return self._stages(order, lines)
        branches: dict[Decimal | Fraction | int, list[Line]] = defaultdict(list)
        for line in lines:
            branches[self._number(line.fields["branch"]) if "branch" in line.fields else 0].append(
                line
            )
        stages = [s for number in sorted(branches) for s in self._stages(order, branches[number])]
        if len(branches) == 1:
            return stages
        column = lines[0].table.roles["branch"]
        self._findings.ask(
            "unplanned",
            column,
            f"The column {column.title} gives job {shown(order.name)} parallel or alternative "
            "branches, which cannot be planned. Make a job of each, or leave one out.",
            "they run one after another",
        )
        return [stage._replace(step=None) for stage in stages]

    def _stages(self, order: Order, lines: list[Line]) -> list[RouteStep]:
        if self._column is None:
            return [RouteStep([line], None) for line in lines]
        steps: dict[Decimal | Fraction | int, list[Line]] = defaultdict(list)
        for line in lines:
            steps[self._number(line.fields.get("step") or self._column.at(line.row))].append(line)
        groups = [group for number in sorted(steps) for group in self._split(order, steps[number])]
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
        if self._same_step == "all":
            self._ask_about_shares(order, lines)
            return [[line] for line in lines]
        if self._same_step == "alternatives":
            self._refuse_repeats(order, lines)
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
            self._ask_about_lookalikes(lines)
        if len(groups) < len(lines):
            note = f"{opening} are alternatives, of which one is chosen: {places}."
            self._findings.note(RoutineNote(note), "alternatives")
        for group in groups.values():
            self._refuse_repeats(order, group)
        return list(groups.values())

    def _ask_about_shares(self, order: Order, lines: list[Line]) -> None:
        names = {name_of(line.fields.get("operation")) for line in lines}
        if len(names) == 1 and len({name_of(line.fields.get("machine")) for line in lines}) > 1:
            self._findings.ask(
                "unplanned",
                lines[0],
                f"{lines[0].place}: a step of job {shown(order.name)} is shared among machines. "
                "Parts of a lot cannot be planned side by side.",
                "they run one after another",
                about_table(
                    "alternatives", "one will do", lines[0].table, same_step="alternatives"
                ),
            )

    def _ask_about_lookalikes(self, lines: list[Line]) -> None:
        named = {name_of(g).casefold(): g for x in lines if (g := x.fields.get("operation"))}
        if pair := first_lookalikes(map(name_of, named.values()), punctuation=True):
            given = named[pair[1].casefold()]
            self._findings.ask(
                "lookalikes",
                given,
                f"{given.place}: {quoted(pair[0])} and {quoted(pair[1])} count as two operations, "
                "and not as alternatives.",
                "both are done",
                spelling("same", "one of them is done", [given.column], {pair[1]: pair[0]}),
                names=pair,
            )

    def _doubt_defaults(self, groups: list[list[Line]]) -> None:
        if column := groups[0][0].table.roles.get("default"):
            column.describes = True
            for lines in groups:
                if not column.used and all(column.at(x.row).cell == "no" for x in lines):
                    self._findings.ask(
                        "versions",
                        column,
                        f"The column {column.title} says no in {lines[0].place}, which was planned "
                        "all the same. Number the routings in a column headed Version.",
                        "it is planned",
                    )

    def _refuse_repeats(self, order: Order, lines: list[Line]) -> None:
        seen: dict[tuple[str, ...], Line] = {}
        for line in lines:
            way = machine, _ = tuple(name_of(line.fields.get(r)) for r in ("machine", "workers"))
            if way in seen and "step" in line.fields:
                step = line.fields["step"]
                cause = f"has step {shown(name_of(step))} twice on machine {shown(machine)}"
                self._findings.fault(
                    step, f"job {shown(order.name)} {cause}{_hint(seen[way], line)}"
                )
            seen.setdefault(way, line)
        numbers = {name_of(line.fields.get("step")) for line in lines}
        if len(numbers) > 1 and all(re.fullmatch(r"\d+\.0*[1-9]\d*", n) for n in numbers):
            cause = f"the steps {quoted_names(sorted(numbers))} are one number; use whole numbers"
            self._findings.fault(lines[-1].fields["step"], cause)


def _hint(one: Line, other: Line) -> str:
    """Name a column without a role that tells two rows apart."""
    columns = (column for column in one.table.columns if column.role is None)
    column = next((c for c in columns if c.at(one.row).cell != c.at(other.row).cell), None)
    if column is None:
        return ""
    return f"; if each {quoted(column.heading)} is a job, give it as --column order-line=HEADER"
