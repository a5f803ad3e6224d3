"""The third stage: from tables that are read to a shop."""

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from jssp_instances.building.builder import ShopBuilder, add_drafted_job
from jssp_instances.building.steps import Draft
from jssp_instances.errors import InputError
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.shop.details import Details
from jssp_instances.formats.tables.shop.jobs.joining import join
from jssp_instances.formats.tables.shop.jobs.orders import job_values
from jssp_instances.formats.tables.shop.jobs.pins import Starts
from jssp_instances.formats.tables.shop.jobs.precedences import Precedences
from jssp_instances.formats.tables.shop.jobs.remaining_work import (
    OpenJob,
    RemainingWork,
    running_families,
)
from jssp_instances.formats.tables.shop.machines.changeovers import add_changeovers
from jssp_instances.formats.tables.shop.machines.downtime import add_downtime
from jssp_instances.formats.tables.shop.machines.families import Families
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.overtime import add_overtime
from jssp_instances.formats.tables.shop.people.leave import add_leave
from jssp_instances.formats.tables.shop.people.staffing import Staffing
from jssp_instances.model.shop import Shop


class MadeShop(NamedTuple):
    """A shop, its jobs as the tables have them, and how some of its durations were worked out."""

    shop: Shop
    plans: list[OpenJob]
    workings: list[str]


def make_shop(name: str, tables: ReadTables, changeovers: str | None) -> MadeShop:
    """Make the shop. `changeovers` says how those of several tables are joined."""
    values, findings = tables.values, tables.values.findings
    orders = join(tables.work, tables.operations, tables.of_kind("orders"), findings)
    machines = Machines(tables.of_kind("machines"), tables.operations, values)
    families = Families(tables.of_kind("changeovers"), findings)
    work = RemainingWork(tables, machines, families)
    plans = work.plans(orders)

    builder = tables.options.builder(name)
    staffing = Staffing(plans, tables, machines, work) if tables.has_needs else None
    pins = Starts([tables.work, *tables.of_kind("orders")], values)
    _add_jobs(builder, plans, tables, staffing, pins)
    hours, unending = tables.options.working_hours, staffing.round_the_clock() if staffing else ()
    starts = machines.describe(builder, hours, families, running_families(plans), unending)
    on_machines = _families_by_machine(plans, starts) if len(families.aspects) > 1 else {}
    add_changeovers(families, on_machines, changeovers, builder, machines, values)
    if staffing:
        staffing.describe(builder)
    roster = staffing.roster if staffing else None
    stops = add_leave(tables, builder, roster, machines)
    add_downtime(stops, builder, machines, values)
    add_overtime(tables, builder, roster, machines)
    findings.refuse_faults()
    pins.check(builder)
    findings.refuse_faults()
    shop = replace(builder.build(), idle_machines=machines.idle())
    return MadeShop(shop, plans, work.workings.lines)


def _add_jobs(
    builder: ShopBuilder,
    plans: list[OpenJob],
    tables: ReadTables,
    staffing: Staffing | None,
    pins: Starts,
) -> None:
    values, findings = tables.values, tables.values.findings
    about_jobs = [tables.work, *tables.of_kind("orders")]
    links = Precedences(plans, about_jobs, findings)
    jobs = [(at, plan) for at, plan in enumerate(plans) if plan.operations]
    times = [job_values(plan.order, values) for _, plan in jobs]
    findings.refuse_faults()
    if not jobs:
        cause = "every operation is finished or cancelled" if plans else "no order has a routing"
        doubts = (each.question.text for each in findings.asked)
        raise InputError(" ".join([f"nothing is left to plan: {cause}.", *doubts]))
    details = Details([plan.order for _, plan in jobs], about_jobs)
    for (at, plan), given in zip(jobs, times, strict=True):
        order, route, operations = plan
        is_partial = len(operations) < len(route)
        drafts = [
            Draft(
                each.modes,
                each.family,
                each.wait,
                after,
                each.stage.step or (str(each.place + 1) if is_partial else None),
                details.of_operation(each.stage.lines[0]),
                each.has_begun,
                each.progress,
            )
            for each, after in zip(operations, links.awaited_by(at), strict=True)
        ]
        if staffing:
            drafts = list(map(staffing.staffed, drafts, operations))
        add_drafted_job(
            builder, order.name, pins.pinned(drafts, plan), given, details.of_job(order)
        )


def _families_by_machine(
    plans: list[OpenJob], starts: dict[str, str]
) -> dict[str, dict[str, None]]:
    """Return the families that each machine may be in: its first, and those of its work."""
    found = defaultdict(dict, {machine: {family: None} for machine, family in starts.items()})
    for each in (each for plan in plans for each in plan.operations):
        for machine in each.modes if each.family else ():
            found[machine][str(each.family)] = None
    return found
