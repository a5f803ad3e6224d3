"""Makes a schedule of a table's starts, even if some are missing."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from jssp_instances.model.jobs import Operation
from jssp_instances.model.shop import Shop, handover_of
from jssp_instances.schedules.one_operation import ready_after
from jssp_instances.schedules.schedule import Schedule

OperationKey = tuple[int, int]  # a job, and the position of one of its operations


def operation_keys(shop: Shop) -> list[OperationKey]:
    """List a shop's operations, job after job."""
    return [(j, k) for j, job in enumerate(shop.jobs) for k in range(len(job.operations))]


def with_placeholders(shop: Shop, starts: Mapping[OperationKey, Fraction]) -> Schedule:
    """Return the schedule. A missing operation takes no time, so the rest can still be checked."""
    if len(starts) == shop.num_operations:
        counts = (len(job.operations) for job in shop.jobs)
        return Schedule(shop, [[starts[j, k] for k in range(n)] for j, n in enumerate(counts)])
    stand_in = Operation(shop.num_machines, Fraction(0))
    handover = handover_of(shop)
    jobs, rows = [], []
    for index, job in enumerate(shop.jobs):
        route, ready, row = list(job.operations), job.release, []
        for position in range(len(route)):
            start = starts.get((index, position))
            operation = shop.ticks.first[index] + position
            if start is None and handover and handover.begun[operation]:
                start = int(handover.starts[operation]) * shop.ticks.tick
            if start is None:
                start, route[position] = ready, stand_in
            else:
                ready = ready_after(shop, index, position, start)
            row.append(start)
        jobs.append(replace(job, operations=tuple(route)))
        rows.append(row)
    return Schedule(replace(shop, jobs=tuple(jobs), machines=(*shop.machines, "(missing)")), rows)
