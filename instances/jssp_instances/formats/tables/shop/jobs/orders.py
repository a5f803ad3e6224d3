"""A job as the tables have it: its lines, its own values, and the parts of an order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from fractions import Fraction
from itertools import accumulate, islice

from jssp_instances.errors import shown
from jssp_instances.formats.tables.reading.answers import ignoring
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Column, Field, Line, name_of
from jssp_instances.formats.tables.reading.values import Values

_PLURALS = {
    "release": "release dates",
    "due": "due dates",
    "finish-by": "dates to finish by",
    "weight": "weights",
}
_SHARED = (*_PLURALS, "release-time", "due-time", "order-status")
_IF_FOR_STEPS = "; if each is for its step, give --column earliest-start=HEADER"


@dataclass
class Order:
    """A job: its operations' `lines`, and the `heads` about all of it, from tables of orders.

    `number` is the order's, which its parts share, as they do what is said on its first line alone:
    that is among their `heads`.
    """

    name: str
    number: str
    lines: list[Line]
    heads: list[Line] = field(default_factory=list)
    part: str = ""

    def head(self, role: str) -> Field | None:
        """Return what the first of its heads says for a role."""
        return next((line.fields[role] for line in self.heads if role in line.fields), None)

    def own(self, role: str) -> Field | None:
        """Return what the first of its lines says for a role."""
        if role not in self.lines[0].table.roles:
            return None
        return next((line.fields[role] for line in self.lines if role in line.fields), None)


def job_values(order: Order, values: Values) -> dict[str, Fraction | date]:
    """Return the dates and the weight that stand on one or more of a job's rows."""
    found: dict[str, Fraction | date] = {}
    for role, plural in _PLURALS.items():
        stated = list(_stated(order, role, values))
        for given, value in stated:
            first, expected = stated[0]
            if value == expected or _is_same_time(value, expected, role, values):
                continue
            cause = (
                f"job {shown(order.name)} has two different {plural}, "
                f"{shown(_spelt(first, expected))} and {shown(_spelt(given, value))}"
            )
            if given.column is first.column:
                values.findings.fault(given, cause + _IF_FOR_STEPS * (role == "release"))
            else:
                text, other = f"{given.place}: {cause}.", ignoring(first.column)
                other = other._replace(name="other", text="the second counts")
                values.findings.ask("two-values", given, text, "the first counts", other)
        if stated:
            found[role] = stated[0][1]
    if "finish-by" in found and "due" not in found:
        # A derived due date would make it late before the only date that anyone gave.
        found["due"] = found["finish-by"]
        text = f"A job without a due date, such as {shown(order.name)}, is due when it must finish."
        values.findings.note(text, "finish-by")
    return found


def _stated(order: Order, role: str, values: Values) -> Iterator[tuple[Field, Fraction | date]]:
    read = values.number if role == "weight" else values.moment
    for lines in (order.lines, order.heads):
        clocks = [line.fields[f"{role}-time"] for line in lines if f"{role}-time" in line.fields]
        for fields in (line.fields for line in lines if role in line.fields):
            value = read(fields[role])
            if clocks and isinstance(value, date):
                clock = values.time_of_day(fields.get(f"{role}-time", clocks[0]))
                value = datetime.combine(value, time()) + clock
            yield fields[role], value


def _is_same_time(one: object, other: object, role: str, values: Values) -> bool:
    if not (isinstance(one, date) or isinstance(other, date)) or not values.measures.calendar:
        return False
    convert = values.measures.release if role == "release" else values.measures.due
    return convert(one) == convert(other)


def _spelt(given: Field, value: object) -> object:
    return value if isinstance(value, datetime) else name_of(given)


def parts_of(number: str, lines: list[Line], findings: Findings) -> list[Order]:
    """Return the jobs that one order's lines make.

    An order's parts are jobs of their own, unless its step numbers run on through them.
    """
    columns = [c for role in ("part", "order-line") if (c := lines[0].table.roles.get(role))]
    parts = _by_part(lines, columns)
    has_part = "part" in lines[0].table.roles
    whole = [Order(number, number, lines, part=next(iter(parts))[0] if has_part else "")]
    if len(parts) < 2:
        return whole
    varying = [at for at in range(len(columns)) if len({key[at] for key in parts}) > 1]
    is_linked = columns[-1].role == "order-line" and _names_parents(columns[-1])
    at = varying[-1] if is_linked else varying[0]
    column = columns[at]
    steps = [{name_of(line.fields.get("step")) for line in group} for group in parts.values()]
    runs_on = sum(map(len, steps)) == len(set().union(*steps))
    if (
        len(parts) == len(lines)
        and not is_linked
        and column.role != "part"
        and (runs_on or steps[0] == {""})
    ):
        return whole  # The column only counts the rows.
    if column.may_be_material and (runs_on or steps[0] == {""}):
        return whole  # It may be what each step uses.
    if runs_on and not is_linked:
        findings.ask(
            "parts",
            column,
            f"Job {shown(number)} has several values in the column {column.title}, but its "
            "steps are numbered through, so they run one after another.",
            "they are one job",
        )
        return whole
    column.used = True
    note = f"Each {shown(column.heading)} of an order is a job of its own, as in {shown(number)}."
    findings.note(note, "parts")
    stated = {role for line in lines[1:] for role in line.fields}
    shared = {r: given for r, given in lines[0].fields.items() if r in _SHARED and r not in stated}
    heads = [lines[0]._replace(fields=shared)] if shared else []
    return [
        Order(f"{number}/{key[at]}", number, group, [*heads], key[0] if has_part else "")
        for key, group in parts.items()
    ]


def _names_parents(lines_of_orders: Column) -> bool:
    """Tell whether a column of parents names the lines of orders, which then are jobs."""
    parents = lines_of_orders.table.roles.get("before")
    if parents is None or parents.joins != "job" or not parents.cells:
        return False
    return {*parents.cells} <= {*lines_of_orders.cells}


def _by_part(lines: list[Line], columns: list[Column]) -> dict[tuple[str, ...], list[Line]]:
    """Group lines by their cells in some columns. A blank continues the cell above."""
    if not columns:
        return {(): lines}
    filled = []
    for column in columns:
        names = [name_of(line.fields.get(str(column.role))) for line in lines]
        filled.append(accumulate(names, lambda old, new: new or old, initial=max(names, key=bool)))
    parts: dict[tuple[str, ...], list[Line]] = defaultdict(list)
    for key, line in zip(islice(zip(*filled, strict=True), 1, None), lines, strict=True):
        parts[key].append(line)
    return parts
