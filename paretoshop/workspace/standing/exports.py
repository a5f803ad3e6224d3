"""What becomes of the edits when other files are read."""

from jssp_instances.model.shop import Shop
from paretoshop.workspace.standing.modes import durations_in
from paretoshop.workspace.standing.tables import edited_tables, tables_of
from paretoshop.workspace.state import Edits

#: The tables whose rows hold numbers in the shop's unit; and those that hold its times.
_OF_LENGTHS = ("changeovers", "orders")
_OF_TIMES = ("hours", "holidays", "downtime", "absences", "overtime", "deadlines", "orders")


def carried_over(edits: Edits, earlier: Shop, export: Shop) -> Edits:
    """Return the edits for the next export.

    An order that was added is left to the export once that has it. The others keep their machines,
    which an export lacks as soon as none of its own orders needs them: their rows are `carried`.
    """
    given, now = tables_of(earlier), tables_of(export)
    before, names = edited_tables(given, edits), {job.name for job in export.jobs}
    kept: Edits = {
        table: {key: row for key, row in rows.items() if not (row and row.get("carried"))}
        for table, rows in edits.items()
    }
    orders = {key: row for key, row in before["orders"].items() if row["name"] not in names}
    kept["orders"] = dict(orders)
    steps = (step for row in orders.values() for step in row["operations"])
    lost = {name for step in steps for name in durations_in(step)} - set(export.machines)
    for table, rows in before.items():
        for key, row in rows.items():
            if row.get("name" if table == "machines" else "machine") in lost:
                kept.setdefault(table, {}).setdefault(key, row | {"carried": True})
    for key in now["machines"].keys() - given["machines"].keys():  # the files tell of it at last
        if (own := kept.get("machines", {}).get(key)) and not own["hours"]:
            kept["machines"][key] = now["machines"][key] | {"like": own.get("like", "")}
    return {table: rows for table, rows in kept.items() if rows}


def misfits(edits: Edits, earlier: Shop, export: Shop) -> set[str]:
    """Return the edited tables that would mean something else in the export's unit or calendar."""
    tables = {*_OF_LENGTHS} if earlier.unit != export.unit else set()
    if (earlier.calendar is None) != (export.calendar is None) or (tables and not export.calendar):
        tables.update(_OF_TIMES)
    return tables & edits.keys()
