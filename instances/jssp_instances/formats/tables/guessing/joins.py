"""The columns by which tables refer to each other: orders, parts, routings and machines."""

import re
from collections.abc import Iterable

from jssp_instances.formats.tables.cells.lists import items, route_steps
from jssp_instances.formats.tables.cells.shapes import is_amount
from jssp_instances.formats.tables.guessing.layout.second_looks import names_parts
from jssp_instances.formats.tables.guessing.vocabulary import names_overtime, search, title_hint
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of


def join_orders(work: InputTable, tables: list[InputTable]) -> None:
    """Give each table of orders its key. The operations are routings if orders refer to them."""
    open_tables = [table for table in tables if table.key is None]
    scores = _demand(work, open_tables)
    best = [key for key, score in scores.items() if score == max(scores.values())]
    for key in best if any(scores.values()) else best[:1]:
        key.joins = "routing"
    demand = [table for table in tables if table.key and table.key.joins == "routing"]
    if demand:
        work.kind = "routings"
    numbers = _keys(table.roles["job"] for table in demand or [work])
    parts = _keys(
        table.roles.get("part", table.key if demand else None) for table in demand or [work]
    )
    for table in (table for table in open_tables if table not in demand):
        job = table.roles["job"]
        if names_parts(job) and job.overlap(parts) > job.overlap(numbers):
            job.joins = "part"
            if title_hint(table.name) != "orders" and (stock := table.roles.get("quantity")):
                table.give(stock, None)  # A part's stock is no order's quantity.
                stock.describes = True
        else:
            (_best_key([*table.having("id"), job], table.columns, numbers) or job).joins = "job"


def machine_names(tables: Iterable[InputTable]) -> set[str]:
    """Return every name by which the operations in these tables may ask for a machine."""
    names: set[str] = set()
    for table in tables:
        for column in table.having("machine", "work-center"):
            texts = [*map(text_of, column.written)]
            names.update(texts, *map(items, texts))
        if table.layout in ("machine columns", "machine choices", "times by machine"):
            names.update(column.group for column in table.columns if column.group)
        for column in table.having("duration") if table.layout == "routes" else ():
            names.update(
                name for cell in column.cells for name, _ in route_steps(text_of(cell)) or ()
            )
    return names


def join_machines(table: InputTable, named: Keys) -> None:
    """Let the column of a table of machines be its key that has the names which operations use.

    Operations may name a machine by its code, where its table has both a code and a name.
    """
    headed = table.roles.get("machine")
    if headed is None or headed.stated:
        return
    others = [
        c
        for c in table.columns
        if c.is_free and len(c.cells) == len(table.rows)
        if not all(map(is_amount, c.cells)) or search("unused", "facts", c.heading)
    ]
    centres = table.roles.get("work-center")
    if not (centres and centres.overlap(named) and not headed.overlap(named)):
        table.give(max([headed, *others], key=lambda column: column.overlap(named)), "machine")


def scope_by_name(table: InputTable, known: Keys) -> None:
    """Let a table of rules be for the machine in its name, as "Booth changeovers" is."""
    if "machine" not in table.roles and not (table.machines or table.stated.complete):
        parts = re.split(r"[_ ()]+| - ", table.name)
        rest = " ".join(p for p in parts if p and not _names_kind(p, table))
        found = known.find(rest.strip("- ")) if rest else None
        table.machines = (found,) if found else ()


def _names_kind(word: str, table: InputTable) -> bool:
    is_overtime = table.kind == "overtime" and names_overtime(word)
    return is_overtime or title_hint(word) in (table.kind, "times")


def _keys(columns: Iterable[Column | None]) -> Keys:
    return Keys(text_of(cell) for column in columns if column for cell in column.written)


def _demand(work: InputTable, tables: list[InputTable]) -> dict[Column, int]:
    """Return the columns by which tables refer to routings, and how surely they list orders."""
    key = work.roles["job"]
    is_named_so = "routings" in (title_hint(work.name), work.stated.kind)
    is_routings, routings = is_named_so or names_parts(key), _keys([key])
    found: dict[Column, int] = {}
    for table in tables:
        job, is_orders = table.roles["job"], title_hint(table.name) == "orders"
        if names_parts(job):
            wants = "quantity" in table.roles and "quantity" not in work.roles
            has_dates = not table.roles.keys().isdisjoint(
                ("due", "release", "earliest-start", "finish-by")
            )
            if is_routings and (is_orders or wants or (has_dates and is_named_so)):
                found[job] = 0
        elif is_routings or not job.overlap(routings):
            columns = [table.roles[r] for r in ("routing", "part") if r in table.roles]
            best = _best_key([job, *columns], table.columns, routings)
            best = best or (columns[0] if names_parts(key) and columns else job)
            if best is not job:
                found[best] = 2 if is_orders else 1
    return found


def _best_key(likely: list[Column], others: list[Column], keys: Keys) -> Column | None:
    """Return the column that holds the most of some names, if any holds one.

    Numbers, such as quantities, may match by chance, so only a likely column may hold them.
    """
    named = [
        c
        for c in others
        if not (c.ignored or c.joins) and not any(text_of(x).isdecimal() for x in c.cells)
    ]
    for columns in (likely[::-1], named):
        best = max(columns, key=lambda column: column.overlap(keys), default=None)
        if best and best.overlap(keys):
            return best
    return None
