"""Makes the shop that some edited tables describe.

It goes through the shop's JSON, so an edit meets every check that a file does. Times go there as
dates, which stay as they are when hours, holidays and overtime change the shop's clock.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from jssp_instances.errors import located, quoted_names, shown
from jssp_instances.formats.json.remarks import remarks_to_dict, with_remarks
from jssp_instances.formats.json.shop import shop_from_dict
from jssp_instances.model.due_dates import due_moment_of
from jssp_instances.model.jobs import Job
from jssp_instances.model.shop import Shop, plain_warnings
from jssp_instances.times.numbers import lossless
from paretoshop.report.tables import step_labels
from paretoshop.workspace.standing.modes import ModeChanges
from paretoshop.workspace.standing.tables import Tables, edited_tables, tables_of, unstaffed
from paretoshop.workspace.state import Edits, Row
from paretoshop.workspace.times import read_length, time_field

Data = dict[str, Any]


def edited_shop(shop: Shop, edits: Edits) -> Shop:
    """Return a shop with the edits, or raise InputError if they make it impossible."""
    if not any(edits.values()):
        return shop
    given = tables_of(shop)
    tables, data = edited_tables(given, edits), shop.to_dict()
    jobs = [_dated(shop, job, own) for job, own in zip(shop.jobs, data["jobs"], strict=True)]
    jobs += _added_jobs(shop, tables)
    changes, labels = ModeChanges(given, tables), {j.name: step_labels(j) for j in shop.jobs}
    for job in jobs:
        with located(f"order {shown(job['name'])}"):
            job["operations"] = changes.applied_to(job["operations"], labels.get(job["name"]))
    remarks = remarks_to_dict(shop)
    _set_deadlines(jobs, given, tables, remarks["derived_due_dates"])
    data |= {
        "format": 3,
        "jobs": jobs,
        "machines": list(_machines(data, tables)),
        "workers": list(map(_entry, tables["people"].values())),
        "changeovers": [_changeover(row, shop) for row in tables["changeovers"].values()],
        "downtime": list(_downtime(tables)),
        "overtime": list(_overtime(tables)),
    }
    for row in tables["hours"].values():
        data["working_hours"] = row["hours"]
    if lost := unstaffed(given, tables):
        remarks["warnings"].append(
            f"Nobody is left to run {quoted_names(lost)}, so it is planned without anybody."
        )
    return _with_remarks(shop_from_dict(data), remarks)


def _dated(shop: Shop, job: Job, data: Data) -> Data:
    if shop.calendar is None:
        return data
    data.pop("due_moment", None)
    if job.release:
        data["release"] = time_field(job.release, shop, end=False)
    if not job.is_due_derived:
        data["due"] = due_moment_of(job, shop.calendar).isoformat()
    for step, own in zip(job.operations, data["operations"], strict=True):
        for key in own.keys() & {"earliest_start", "fixed_start"}:
            own[key] = time_field(getattr(step, key), shop, end=False)
    return data


def _added_jobs(shop: Shop, tables: Tables) -> Iterator[Data]:
    names = {job.name for job in shop.jobs}
    for row in tables["orders"].values():
        if row["name"] not in names:
            yield {key: row[key] or None for key in ("name", "due", "weight", "operations")}


def _set_deadlines(jobs: list[Data], given: Tables, tables: Tables, derived: list[str]) -> None:
    """An order without a due date is due when it is promised, and so leaves the `derived`."""
    rows = {row["order"]: row for row in tables["deadlines"].values()}
    for job in jobs:
        row = rows.get(job["name"])
        job["finish_by"] = row and row["by"]
        is_promised = row and row not in given["deadlines"].values()
        if is_promised and (job["due"] is None or job["name"] in derived):
            job["due"] = job["finish_by"]
            derived[:] = [name for name in derived if name != job["name"]]


def _machines(data: Data, tables: Tables) -> Iterator[Data]:
    families = {e["name"]: e.get("family") for e in data["machines"] if isinstance(e, dict)}
    for row in tables["machines"].values():
        skilled = [s["person"] for s in tables["skills"].values() if s["machine"] == row["name"]]
        own = {"family": families.get(row["name"]), "unlimited": row["unlimited"]}
        yield _entry(row) | own | {"workers": skilled}


def _entry(row: Row) -> Data:
    return {"name": row["name"], "working_hours": row["hours"] or None, "rate": row["rate"]}


def _changeover(row: Row, shop: Shop) -> Data:
    names = {key: row[key] or None for key in ("machine", "from", "to")}
    return names | {"time": lossless(read_length(row["time"], shop))}


def _downtime(tables: Tables) -> Iterator[Data]:
    yield from tables["holidays"].values()
    for row in tables["downtime"].values():
        yield row | {"machine": row["machine"] or None}
    for row in tables["absences"].values():
        yield {"worker": row["person"], "from": row["from"], "to": row["to"]}


def _overtime(tables: Tables) -> Iterator[Data]:
    for row in tables["overtime"].values():
        owners = {"machine": row["machine"], "worker": row["person"]}
        named = [{kind: name} for kind, name in owners.items() if name]
        for owner in named or [{}]:
            yield owner | {"from": row["from"], "to": row["to"]}


def _with_remarks(built: Shop, remarks: Data) -> Shop:
    """Questions about the JSON are none about the user's files, so they are dropped."""
    shop = with_remarks(
        replace(built, questions=(), warnings=plain_warnings(built), notes=()), remarks
    )
    idle = tuple(name for name in shop.idle_machines if name not in shop.machines)
    return replace(shop, stops_after_hours=built.stops_after_hours, idle_machines=idle)
