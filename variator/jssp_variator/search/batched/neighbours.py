"""Random neighbours of an order, for any objective and any kind of shop.

Most take an operation on some job's critical path past others on its machine, which is what lets
that job end sooner. An objective may also gain from a later end, so some take any operation, and
some shift a whole job. Where there is a choice, some change a machine or a worker. An operation
that waits for its worker or its tool passes others there. Every neighbour is feasible.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.resources import ResourceArrays
from jssp_variator.core.arrays import Flags, Ints, ShopArrays
from jssp_variator.core.modes import mode_number, num_modes, operation_of
from jssp_variator.core.precedence import (
    BACKWARDS,
    FORWARDS,
    awaited_job,
    num_awaited,
    num_successors,
    successor,
)
from jssp_variator.core.rng import State, randint, uniform
from jssp_variator.core.timing import (
    Timetable,
    arrival_time,
    clear,
    job_ready,
    new_timetable,
    num_resources,
    place,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: The shares of the moves that shift a job, and of the others that are on a critical path.
JOB_SHIFTS, CRITICAL = 0.1, 0.75
#: The chance that an operation with a choice changes its machine, and that it passes one more.
REASSIGNED, FURTHER = 0.4, 0.3

#: The rows of an order's *links*, which hold a position or -1. By position: the operations before
#: and after it on its machine, and the one that holds it up. By job: its last operation.
BEFORE, AFTER, CAUSE, LAST = range(4)
NUM_LINKS = 4


class Scratch(NamedTuple):
    """Room for linking and moving."""

    table: Timetable
    latest: Ints  # by machine or other resource: the position last placed on it
    jobs: Flags  # those whose operations are carried along
    machines: Flags  # likewise


@allocating_kernel
def new_scratch(shop: ShopArrays) -> Scratch:
    """Make the room."""
    num_machines = len(shop.machine_first) - 1
    return Scratch(
        table=new_timetable(shop),
        latest=np.empty(max(num_machines, num_resources(shop.resources)), np.int32),
        jobs=np.empty(len(shop.due), np.bool_),
        machines=np.empty(num_machines, np.bool_),
    )


@kernel
def link_order(shop: ShopArrays, order: Ints, links: Ints, scratch: Scratch) -> None:
    """Time an order, and work out its links."""
    table, latest = scratch.table, scratch.latest
    clear(shop, table)
    for machine in range(len(latest)):
        latest[machine] = -1
    for job in range(len(shop.due)):
        links[LAST, job] = -1
    for position in range(len(order)):
        mode = wide(order[position])
        resource, queues = _awaited_resource(shop, shop.resources, table, mode)
        before = latest[resource]
        links[BEFORE, position], links[AFTER, position] = before, -1
        if before >= 0:
            links[AFTER, before] = position
        awaited = links[LAST, _last_awaited(shop, table, mode)]
        links[CAUSE, position] = before if queues and before >= 0 else awaited
        place(shop, table, mode)
        latest[shop.machine[mode]] = links[LAST, shop.job[mode]] = position
        _note_holder(shop.resources, mode, position, latest)


@inline_kernel
def _awaited_resource(
    shop: ShopArrays, resources: ResourceArrays | None, table: Timetable, mode: int
) -> tuple[int, bool]:
    """Return which of a mode's machine, worker and tool is free last, and if it must wait."""
    machine = wide(shop.machine[mode])
    setup = setup_time(shop.constraints, table.last[machine], mode)
    if resources is None:
        return machine, table.free[machine] + setup >= arrival_time(shop, table.job_ends, mode)
    last = machine
    for other in (wide(resources.modes[mode].worker), wide(resources.modes[mode].tool)):
        last = other if table.held[other] > table.held[last] else last
    return last, table.held[last] + setup >= job_ready(shop, table.job_ends, mode)


@inline_kernel
def _note_holder(resources: ResourceArrays | None, mode: int, position: int, latest: Ints) -> None:
    if resources is not None:
        latest[resources.modes[mode].worker] = latest[resources.modes[mode].tool] = position


@inline_kernel
def _last_awaited(shop: ShopArrays, table: Timetable, mode: int) -> int:
    """Return the job that keeps a mode waiting longest: its own, or a part."""
    last = wide(shop.job[mode])
    for arc in range(1, num_awaited(shop, mode)):
        part = wide(awaited_job(shop, mode, arc))
        last = part if table.job_ends[part] > table.job_ends[last] else last
    return last


@kernel
def move_at_random(
    shop: ShopArrays, order: Ints, links: Ints, state: State, scratch: Scratch
) -> None:
    """Turn an order with these links into one of its neighbours."""
    if uniform(state) < JOB_SHIFTS:
        _shift_job(shop, order, state, scratch)
        return
    position = _draw_queued(shop, links, state) if uniform(state) < CRITICAL else -1
    direction = BACKWARDS if randint(state, 2) else FORWARDS
    if position < 0:
        position = randint(state, len(order))
    elif direction == FORWARDS:
        position = wide(links[BEFORE, position])
    if not _reassign(shop, order, position, state):
        _carry(shop, order, position, _draw_goal(links, position, direction, state), scratch)


@inline_kernel
def _draw_queued(shop: ShopArrays, links: Ints, state: State) -> int:
    """Draw an operation on a random job's critical path that waits for its machine, or -1."""
    position, drawn, count = wide(links[LAST, randint(state, len(shop.due))]), -1, 0
    while position >= 0:
        cause = wide(links[CAUSE, position])
        if cause >= 0 and cause == links[BEFORE, position]:
            count += 1
            drawn = position if randint(state, count) == 0 else drawn
        position = cause
    return drawn


@inline_kernel
def _draw_goal(links: Ints, position: int, direction: int, state: State) -> int:
    """Draw the last operation to pass on a machine. At its end, that is the operation itself."""
    onward, goal = links[AFTER if direction == FORWARDS else BEFORE], position
    while onward[goal] >= 0 and (goal == position or uniform(state) < FURTHER):
        goal = wide(onward[goal])
    return goal


@inline_kernel
def _reassign(shop: ShopArrays, order: Ints, position: int, state: State) -> bool:
    """Perhaps give an operation another machine, and tell whether it has."""
    operation = operation_of(shop.alternatives, order[position])
    count = num_modes(shop.alternatives, operation)
    if count == 1 or uniform(state) >= REASSIGNED:
        return False
    mode = mode_number(shop.alternatives, operation, randint(state, count - 1))
    if mode == order[position]:
        mode = mode_number(shop.alternatives, operation, count - 1)
    order[position] = mode
    return True


@inline_kernel
def _shift_job(shop: ShopArrays, order: Ints, state: State, scratch: Scratch) -> None:
    """Move all of a job's operations the same number of places, which is more often small."""
    job, last = randint(state, len(shop.due)), len(order) - 1
    distance = 1 + int(len(order) * uniform(state) ** 2 / 2)
    direction = BACKWARDS if randint(state, 2) else FORWARDS
    for index in range(len(order)):
        position = index if direction == BACKWARDS else last - index
        if shop.job[order[position]] == job:
            goal = max(0, min(position + direction * distance, last))
            _carry(shop, order, position, goal, scratch)


@kernel
def _carry(shop: ShopArrays, order: Ints, origin: int, goal: int, scratch: Scratch) -> None:
    """Take an operation past the one at `goal`, with all that must stay beyond it.

    So the sequences on the other machines stay as they are.
    """
    direction, held = FORWARDS if goal > origin else BACKWARDS, scratch.table.spare
    for job in range(len(scratch.jobs)):
        scratch.jobs[job] = job == shop.job[order[origin]]
    for machine in range(len(scratch.machines)):
        scratch.machines[machine] = False
    own_machine, written, count = shop.machine[order[origin]], origin, 0
    for position in range(origin, goal + direction, direction):
        mode = wide(order[position])
        if scratch.jobs[shop.job[mode]] or scratch.machines[shop.machine[mode]]:
            scratch.machines[shop.machine[mode]] = shop.machine[mode] != own_machine
            _flag_jobs(shop, mode, direction, scratch.jobs)
            held[count] = mode
            count += 1
        else:
            order[written] = mode
            written += direction
    for index in range(count):
        order[written + direction * index] = held[index]


@inline_kernel
def _flag_jobs(shop: ShopArrays, mode: int, direction: int, jobs: Flags) -> None:
    """Flag the jobs that must go along with a mode: its own, and its assemblies or its parts."""
    if direction == BACKWARDS:
        for arc in range(num_awaited(shop, mode)):
            jobs[awaited_job(shop, mode, arc)] = True
    else:
        operation = operation_of(shop.alternatives, mode)
        for arc in range(num_successors(shop, operation)):
            jobs[shop.job[successor(shop, operation, arc)]] = True
