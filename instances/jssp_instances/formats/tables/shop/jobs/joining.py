"""Joins the operations with the tables of orders by their keys, and names what matches nothing."""

from collections import Counter, defaultdict

from jssp_instances.building.builder import check_size
from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import quoted, quoted_names, shown
from jssp_instances.formats.tables.reading.answers import ignoring_table
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.lines.leaving_out import LEFT_OUT
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, Field, InputTable, Line, name_of
from jssp_instances.formats.tables.reading.terms import PINS, STARTS
from jssp_instances.formats.tables.shop.jobs.orders import Order, parts_of

Tables = dict[InputTable, list[Line]]

_OF_A_PLAN = (
    *PINS,
    "due",
    "release",
    "weight",
    "quantity",
    "status",
    "order-status",
    "after",
    "before",
)


def join(work: InputTable, lines: list[Line], tables: Tables, findings: Findings) -> list[Order]:
    """Return the jobs. The operations are routings if a table of orders refers to their keys."""
    groups: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        groups[findings.text(line.fields.get("job") or work.roles["job"].at(line.row))].append(line)
    groups.pop("", None)
    demand = [key for table in tables if (key := table.key) and key.joins == "routing"]
    if demand:
        orders = [order for key in demand for order in _routed(work, groups, tables, key, findings)]
        _note_idle(groups, orders, findings)
    else:
        orders = [order for item in groups.items() for order in parts_of(*item, findings)]
    for table in (each for each in tables if each not in {key.table for key in demand}):
        _attach(table, tables[table], orders, findings)
    _name_apart(orders)
    return orders


def _routed(
    work: InputTable,
    routings: dict[str, list[Line]],
    tables: Tables,
    key: Column,
    findings: Findings,
) -> list[Order]:
    """Return a job for each row of orders, with the lines of its routing."""
    table = key.table
    keys = Keys(routings)
    through = _routing_names(tables, key)
    key.used = True
    orders, lacking, size = [], [], 0
    for head in tables[table]:
        number = findings.text(head.fields.get("job") or table.roles["job"].at(head.row))
        part = name_of(key.at(head.row))
        if routing := keys.find(part) or keys.find(through.get(part, "")):
            size += len(routings[routing])
            check_size(size)
            part = name_of(head.fields.get("part")) or part
            orders.append(Order(number, number, routings[routing], [head], part))
        elif not _is_closed(head):
            lacking.append(f"{number} ({part})" if part not in ("", number) else number)
    if lacking:
        findings.ask(
            "no-operations",
            key,
            f"{len(lacking)} of the orders in {table.title} have no routing in {work.title}, "
            f"and were left out: {quoted_names(lacking, 20)}.",
            "leave them out",
            names=lacking,
        )
    counts = Counter(order.number for order in orders)
    for order in (order for order in orders if counts[order.number] > 1 and key.role != "job"):
        order.name = f"{order.number}/{order.part}"
    return orders


def _note_idle(routings: dict[str, list[Line]], orders: list[Order], findings: Findings) -> None:
    used = {id(order.lines) for order in orders}
    if idle := [name for name, lines in routings.items() if id(lines) not in used]:
        findings.note(RoutineNote(f"No order needs the routings {quoted_names(idle)}."))


def _routing_names(tables: Tables, key: Column) -> dict[str, str]:
    """Return each part's routing, where a third table gives it."""
    return {
        name_of(line.fields.get("job")): name_of(line.fields["routing"])
        for table, lines in tables.items()
        if table is not key.table and table.key and table.key.joins == "part"
        for line in lines
        if "routing" in line.fields
    }


def _is_closed(head: Line) -> bool:
    """Tell whether a row of orders is finished or cancelled, and so needs no operations."""
    statuses = (head.fields.get(role) for role in ("status", "order-status"))
    return LEFT_OUT in head.fields or any(name_of(s) in ("finished", "cancelled") for s in statuses)


def _attach(table: InputTable, heads: list[Line], orders: list[Order], findings: Findings) -> None:
    """Give each job the rows of a table that name it, or its part."""
    key = table.key or table.roles["job"]
    by_part = key.joins == "part"
    keys = Keys(o.part for o in orders if o.part) if by_part else Keys(o.number for o in orders)
    key.used = True
    rows: dict[str | None, list[Line]] = defaultdict(list)
    for head in heads:
        rows[keys.find(name_of(key.at(head.row)))].append(head)
    of_part: dict[tuple[str | None, str], list[Line]] = defaultdict(list)
    for name, head in ((each, head) for each in rows for head in rows[each]):
        of_part[name, name_of(head.fields.get("part"))].append(head)
    for order in orders:
        name = order.part if by_part else order.number
        own = (order.part and of_part.get((name, order.part))) or rows.get(name, [])
        _add_heads(order, _of_same_line(order, own) if len(own) > 1 else own, findings)
        _ask_about_quantities(order, table, findings)
    strays = [head for head in rows.pop(None, []) if not _is_closed(head)]
    table.left_out.update(head.row.number for head in strays)
    has_durations = any(column.role == "duration" for column in table.columns)
    if table.roles.keys().isdisjoint(_OF_A_PLAN) and not has_durations:
        return
    names = [name_of(key.at(head.row)) for head in strays]
    if len(strays) == len(heads) and not by_part:
        text = f"Did not use {table.title}, as its orders have no operations"
        text += f": {quoted_names(names, 20)}."
        findings.ask("unused-table", table, text, "not now", ignoring_table(table))
        return
    if strays and not by_part:
        text = f"These orders in {table.title} have no operations: {quoted_names(names, 20)}."
        findings.ask("no-operations", strays[0], text, "leave them out", names=names)
    unlisted = [o.name for o in orders if (o.part if by_part else o.number) not in rows]
    if unlisted and not table.roles.keys().isdisjoint(("due", "quantity")):
        text = f"These jobs are not in {table.title}: {quoted_names(unlisted, 20)}."
        findings.ask("unmatched", table, text, "plan them all the same", names=unlisted)


def _of_same_line(order: Order, heads: list[Line]) -> list[Line]:
    """Of an order's rows, return those for a job's own line of it, where both tables name lines."""
    keys = Keys([name_of(order.own("order-line"))])
    own = [
        h for h in heads if "order-line" in h.fields and keys.find(name_of(h.fields["order-line"]))
    ]
    for head in own:
        head.fields["order-line"].column.used = True
    return own or heads


def _ask_about_quantities(order: Order, table: InputTable, findings: Findings) -> None:
    if len(order.heads) < 2:
        return
    given = [
        h.fields["quantity"] for h in order.heads if h.table is table and "quantity" in h.fields
    ]
    if len(given) > 1:
        text = f"{given[1].place}: job {shown(order.name)} has a quantity in more than one row."
        findings.ask("two-values", given[1], text, "the first counts")


def _add_heads(order: Order, heads: list[Line], findings: Findings) -> None:
    """Add rows from a table of orders to a job, or to the steps that they name.

    A row that names a step is about that step alone. So are several that name machines,
    and one that pins a start.
    """
    for head in heads:
        is_pin = not head.fields.keys().isdisjoint(STARTS)
        roles = ["step", "operation", "machine"] if len(heads) > 1 or is_pin else ["step"]
        role = next((r for r in roles if r in head.fields and r in order.lines[0].fields), None)
        if role is None:
            named = head.fields.get("step") or (is_pin and head.fields.get("operation"))
            if named:
                _ask_about_stray(named, order, findings)
            else:
                order.heads.append(head)
            continue
        head.fields[role].column.used = True
        keys = Keys([name_of(head.fields[role])])
        if not any(keys.find(name_of(line.fields.get(role))) for line in order.lines):
            _ask_about_stray(head.fields[role], order, findings)
        order.lines = [
            _with_head(line, head, findings) if keys.find(name_of(line.fields.get(role))) else line
            for line in order.lines
        ]


def _with_head(line: Line, head: Line, findings: Findings) -> Line:
    """Add a row's fields to those of a step, whose own come first."""
    for role in (role for role in PINS if role in head.fields and role in line.fields):
        own, other = line.fields[role], head.fields[role]
        if own.cell != other.cell:
            text = f"{own.place} and {other.place} differ about one step."
            findings.ask("two-values", other, text, "the first counts")
    return line._replace(fields=head.fields | line.fields)


def _ask_about_stray(given: Field, order: Order, findings: Findings) -> None:
    text = f"{given.place}: job {shown(order.name)} has no {quoted(given.cell)}."
    findings.ask("unmatched", given, text, "such rows are not used")


def _name_apart(orders: list[Order]) -> None:
    counts = Counter(order.name for order in orders)
    taken = {order.name for order in orders}
    turns = Counter[str]()
    for order in (order for order in orders if counts[order.name] > 1):
        name = order.name
        while order.name in taken:
            turns[name] += 1
            order.name = f"{name}/{turns[name]}"
        taken.add(order.name)
