"""Reads a row from a form, and checks the names in it."""

from fractions import Fraction
from typing import Any

from jssp_instances.errors import InputError, located, quoted
from jssp_instances.model.shop import Shop
from jssp_instances.times.numbers import as_written, lossless
from jssp_instances.times.shifts import parse_working_hours
from paretoshop.workspace.form import Form
from paretoshop.workspace.standing.modes import durations_in
from paretoshop.workspace.standing.tables import LAYOUTS, Tables, names_in
from paretoshop.workspace.state import Row
from paretoshop.workspace.times import length_field, moment_field, read_length, read_moment

_NEED_DATES = ("hours", "holidays", "overtime")
_MAY_BE_FOR_ALL = ("changeovers", "overtime")
#: What an order that is like another does not take over from its steps.
_OF_ONE_ORDER = ("after", "earliest_start", "fixed_start")


def read_row(table: str, form: Form, shop: Shop, tables: Tables) -> Row:
    """Return the row that a form describes, for a `shop` as it was read and its edited `tables`."""
    if table in _NEED_DATES and shop.calendar is None:
        raise InputError("that needs a shop with dates; under Orders, enter when work begins")
    layout = LAYOUTS[table]
    row: Row = {field: form.text(field) for field in (*layout.keys, *layout.values)}
    _check_names(table, row, shop, tables)
    if table == "hours" and not row["hours"]:
        raise InputError("enter when the shop works")
    if row.get("hours"):
        row["hours"] = str(parse_working_hours(row["hours"]))
    if table == "changeovers":
        row["time"] = length_field(read_length(row["time"], shop), shop)
    elif "from" in row:
        row |= _span(row, shop)
    elif table == "deadlines":
        row["by"] = moment_field(read_moment(row["by"], shop, end=True))
    elif table == "machines":
        row["unlimited"] = form.flag("unlimited")
    elif table == "orders":
        row["operations"] = _operations(form.forms("steps"), shop, tables)
    return row


def families(shop: Shop) -> list[str]:
    """List the families that a shop's operations and changeovers name."""
    named = {step.family for job in shop.jobs for step in job.operations}
    named.update(name for rule in shop.plant.changeovers for name in (rule.source, rule.target))
    return sorted(filter(None, named))


def _check_names(table: str, row: Row, shop: Shop, tables: Tables) -> None:
    if row.get("name") == "":
        raise InputError("enter a name")
    orders = [job.name for job in shop.jobs]
    if table == "orders" and row["name"] in orders:
        raise InputError(f"there is an order {quoted(row['name'])} already")
    known = {
        "machine": names_in(tables, "machines"),
        "person": names_in(tables, "people"),
        "order": orders + names_in(tables, "orders"),
    }
    if row.get("like") and row["like"] not in names_in(tables, table):
        raise InputError(f"the shop has no {LAYOUTS[table].noun} {quoted(row['like'])}")
    for field in row.keys() & known.keys():
        if not row[field] and table not in _MAY_BE_FOR_ALL:
            raise InputError(f"choose the {field}")
        if row[field] and row[field] not in known[field]:
            raise InputError(f"the shop has no {field} {quoted(row[field])}")


def _span(row: Row, shop: Shop) -> Row:
    begin: Any = read_moment(row["from"], shop)
    end = read_moment(row["to"], shop, end=True)
    if not begin < end:
        raise InputError("it must end after it begins")
    return {"from": moment_field(begin), "to": moment_field(end)}


def _operations(steps: list[Form], shop: Shop, tables: Tables) -> list[dict[str, Any]]:
    """Each step has a machine of its own, or is `like` one of the shop's operations."""
    if not steps:
        raise InputError("an order needs at least one step")
    known = [each for job in shop.to_dict()["jobs"] for each in job["operations"]]
    operations = []
    for number, step in enumerate(steps, 1):
        with located(f"step {number}"):
            duration = read_length(step.text("duration"), shop)
            if step.has("like"):
                operations.append(_resized(known[step.index("like", len(known))], duration))
            else:
                machine = step.choice("machine", names_in(tables, "machines"))
                operations.append({"machine": machine, "duration": lossless(duration)})
    return operations


def _resized(model: dict[str, Any], duration: Fraction) -> dict[str, Any]:
    """Copy an operation whose first machine is to take `duration`, and the others in proportion.

    A slower machine's time is rounded to a hundredth of that, as any ratio would make a finer tick.
    """
    modes = model.get("modes", [])
    times = [mode["duration"] for mode in modes] or list(durations_in(model).values())
    first = Fraction(as_written(times[0]))

    def resized(time: Any) -> Any:
        if duration == first:
            return time
        ratio = round(Fraction(as_written(time)) / first, 2) if first else 1
        return lossless(duration * ratio)

    copy = {key: value for key, value in model.items() if key not in _OF_ONE_ORDER}
    if modes:
        return copy | {"modes": [mode | {"duration": resized(mode["duration"])} for mode in modes]}
    copy = {key: value for key, value in copy.items() if key not in ("machine", "duration")}
    return copy | {"machines": {name: resized(time) for name, time in durations_in(model).items()}}
