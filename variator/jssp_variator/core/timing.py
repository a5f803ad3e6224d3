"""The timing rule, and from an order of the operations to their start times.

Every pass that times a schedule goes through `not_before`, `arrival_at`, `earliest_start`,
`end_time` and `completion`. From an operation's arrival to its end, time is on its machine's own
clock. Every pass that works out tails goes back through `latest_end`, `tail_after`, `tail_from`
and `latest_start`. With workers or tools, the same is done by `staffed_start` and `staffed_ends`,
and by `latest_staffed_start`. Their times are on the shop's clock, but for a start, which is on the
clock that its machine and its worker share.

Estimates of moves and bounds have sums of their own, but only rank or rule out.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import NUM_TOTALS, ConstraintArrays, is_real
from jssp_variator.constraints.changeovers import changeover_left, setup_time
from jssp_variator.constraints.clocks import (
    after_wait,
    before_wait,
    moment_on,
    own_time,
    shop_end,
    shop_start,
    time_on,
)
from jssp_variator.constraints.pins import pinned_start, pinned_tail
from jssp_variator.constraints.resources import ResourceArrays, is_staffed
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.precedence import awaited_job, num_awaited
from jssp_variator.core.sorting import copy_into, sort_by_key
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


@inline_kernel
def not_before(constraints: ConstraintArrays | None, mode: int) -> int:
    """Return the time before which a mode cannot start, whatever else is done."""
    return 0 if constraints is None else wide(constraints.modes[np.uint32(mode)].earliest)


@inline_kernel
def job_ready(shop: ShopArrays, job_ends: Longs, mode: int) -> int:
    """Return when an operation can be reached, given how far its job and its parts have got."""
    ready: int = job_ends[awaited_job(shop, mode, 0)]
    if is_real(shop.constraints):
        ready = max(ready, not_before(shop.constraints, mode))
    for arc in range(1, num_awaited(shop, mode)):
        ready = max(ready, job_ends[awaited_job(shop, mode, arc)])
    return ready


@inline_kernel
def arrival_at(constraints: ConstraintArrays | None, mode: int, ready: int) -> int:
    """Return when an operation arrives on its machine's clock, given when it can be reached."""
    return own_time(constraints, mode, ready)


@inline_kernel
def arrival_time(shop: ShopArrays, job_ends: Longs, mode: int) -> int:
    """Return when an operation arrives, given how far its job and its parts have got."""
    return arrival_at(shop.constraints, mode, job_ready(shop, job_ends, mode))


@inline_kernel
def earliest_start(arrival: int, machine_ready: int) -> int:
    """Return when an operation can start, given when its machine is free and set up for it."""
    return max(arrival, machine_ready)


@inline_kernel
def end_time(start: int, duration: int) -> int:
    """Return when an operation ends."""
    return start + duration


@inline_kernel
def finish_and_completion(
    constraints: ConstraintArrays | None, mode: int, end: int
) -> tuple[int, int]:
    """Return when an operation ends and when its job can go on, both on the shop's clock."""
    finish = shop_end(constraints, mode, end)
    return finish, after_wait(constraints, mode, finish)


@inline_kernel
def completion(constraints: ConstraintArrays | None, mode: int, end: int) -> int:
    """Return when an operation's job can go on, on the shop's clock."""
    return finish_and_completion(constraints, mode, end)[1]


@inline_kernel
def start_time(end: int, duration: int) -> int:
    """Return when an operation starts, given its end."""
    return end - duration


@inline_kernel
def latest_end(constraints: ConstraintArrays | None, mode: int, latest_completion: int) -> int:
    """Return by when an operation must end for its job to go on in time, on the shop's clock."""
    return before_wait(constraints, mode, latest_completion)


@inline_kernel
def tail_after(constraints: ConstraintArrays | None, mode: int, latest: int, aim: int) -> int:
    """Turn a latest end into the tail after it: the length aimed at, less that end's own time.

    A mode's pin may ask for an earlier end.
    """
    return pinned_tail(constraints, mode, aim - own_time(constraints, mode, latest), aim)


@inline_kernel
def tail_from(by_job: int, by_machine: int, duration: int) -> int:
    """Return the tail from an operation's start, given those after it on its job and machine."""
    return max(by_job, by_machine) + duration


@inline_kernel
def latest_start(constraints: ConstraintArrays | None, mode: int, tail: int, aim: int) -> int:
    """Turn the tail from an operation's start into its latest start, on the shop's clock."""
    return shop_start(constraints, mode, aim - tail)


@inline_kernel
def staffed_start(
    constraints: ConstraintArrays | None, clock: int, ready: int, free: int, setup: int
) -> int:
    """Return when an operation can start, given when its machine, worker and tool are all free."""
    if setup == 0:
        return time_on(constraints, clock, earliest_start(ready, free))
    set_up = time_on(constraints, clock, free) + setup
    return earliest_start(time_on(constraints, clock, ready), set_up)


@inline_kernel
def staffed_ends(
    constraints: ConstraintArrays | None,
    resources: ResourceArrays,
    mode: int,
    duration: int,
    start: int,
) -> tuple[int, int]:
    """Return when an operation's attended part ends, and when it does itself."""
    need = resources.modes[np.uint32(mode)]
    lead, rest = wide(need.attended > 0), duration - need.attended
    left_alone = (
        moment_on(constraints, wide(need.clock), end_time(start, need.attended) - lead) + lead
    )
    if is_real(constraints) and rest == 0:
        return left_alone, left_alone
    end = end_time(own_time(constraints, mode, left_alone), rest)
    return left_alone, shop_end(constraints, mode, end)


@inline_kernel
def latest_staffed_start(
    constraints: ConstraintArrays | None,
    resources: ResourceArrays,
    mode: int,
    duration: int,
    latest_attended_end: int,
    latest: int,
) -> int:
    """Return by when an operation must start, for its attended part and itself to end in time."""
    need = resources.modes[np.uint32(mode)]
    rest = duration - need.attended
    if not is_real(constraints) or rest > 0:
        latest = shop_start(
            constraints, mode, start_time(own_time(constraints, mode, latest), rest)
        )
    attended_end = time_on(constraints, wide(need.clock), min(latest_attended_end, latest))
    return pinned_start(constraints, mode, start_time(attended_end, need.attended))


@inline_kernel
def shared_clock(constraints: ConstraintArrays, resources: ResourceArrays | None, mode: int) -> int:
    """Return the clock on which a mode of a real shop starts, with or without a worker."""
    if resources is None:
        return wide(constraints.modes[np.uint32(mode)].clock)
    return wide(resources.modes[np.uint32(mode)].clock)


class Timetable(NamedTuple):
    """A schedule as it is built from left to right."""

    starts: Longs  # by mode, on the shop's clock
    job_ends: Longs  # by job: when it can go on
    free: Longs  # by machine, on its own clock
    held: Longs  # in its place, with workers or tools: by resource, on the shop's clock
    last: Ints  # by machine: the mode that a changeover would follow
    loads: Longs  # only `tally` fills them
    keys: Longs  # scratch for sorting, by mode
    spare: Ints


@inline_kernel
def num_resources(resources: ResourceArrays | None) -> int:
    """Count the resources of a shop with workers or tools."""
    return 0 if resources is None else len(resources.free)


@allocating_kernel
def new_timetable(shop: ShopArrays) -> Timetable:
    """Make room for one schedule."""
    num_modes, num_machines = len(shop.job), len(shop.machine_first) - 1
    return Timetable(
        starts=np.empty(num_modes, np.int64),
        job_ends=np.empty(len(shop.due), np.int64),
        free=np.empty(num_machines, np.int64),
        held=np.empty(num_resources(shop.resources), np.int64),
        last=np.empty(num_machines, np.int32),
        loads=np.empty(num_machines + NUM_TOTALS, np.int64),
        keys=np.empty(num_modes, np.int64),
        spare=np.empty(num_modes, np.int32),
    )


@inline_kernel
def clear(shop: ShopArrays, table: Timetable) -> None:
    """Go back to the empty schedule."""
    for job in range(len(table.job_ends)):
        table.job_ends[job] = job_opens(shop.constraints, shop.release, job)
    open_machines(shop.constraints, table.free, table.last)
    _open_resources(shop.resources, table.held)


@inline_kernel
def _open_resources(resources: ResourceArrays | None, held: Longs) -> None:
    if resources is not None:
        copy_into(held, resources.free)


@inline_kernel
def job_opens(constraints: ConstraintArrays | None, release: Longs, job: int) -> int:
    """Return when a job may begin. In a real shop its modes tell, as begun work is exempt."""
    return wide(release[job]) if constraints is None else 0


@inline_kernel
def open_machines(constraints: ConstraintArrays | None, free: Longs, last: Ints) -> None:
    """Note when each machine is first free, and in what state."""
    for machine in range(len(free)):
        free[machine] = 0
        if constraints is not None:
            last[machine] = constraints.openings + machine
            free[machine] = constraints.modes[last[machine]].earliest


@inline_kernel
def note_last(
    constraints: ConstraintArrays | None, last: Ints, machine: np.uint32, mode: int
) -> None:
    """Remember what a machine has just done, where changeovers depend on it."""
    if constraints is not None:
        last[machine] = mode


@inline_kernel
def place(shop: ShopArrays, table: Timetable, mode: int) -> None:
    """Start an operation as soon as its job and all that it needs are free."""
    if is_staffed(shop.resources):
        _place_staffed(shop, shop.resources, table, mode)
        return
    job, machine = np.uint32(shop.job[mode]), np.uint32(shop.machine[mode])
    set_up = table.free[machine] + setup_time(shop.constraints, table.last[machine], mode)
    start = earliest_start(arrival_time(shop, table.job_ends, mode), set_up)
    end = table.free[machine] = end_time(start, shop.duration[mode])
    table.starts[mode] = shop_start(shop.constraints, mode, start)
    table.job_ends[job] = completion(shop.constraints, mode, end)
    note_last(shop.constraints, table.last, machine, mode)


@inline_kernel
def last_free(shop: ShopArrays, resources: ResourceArrays, held: Longs, mode: int) -> int:
    """Return when a mode's machine, worker and tool are all free."""
    need = resources.modes[np.uint32(mode)]
    return wide(max(held[np.uint32(shop.machine[mode])], held[need.worker], held[need.tool]))


@inline_kernel
def next_start(shop: ShopArrays, resources: ResourceArrays, table: Timetable, mode: int) -> int:
    """Return the `staffed_start` of a mode that is placed next."""
    machine = np.uint32(shop.machine[mode])
    setup = setup_time(shop.constraints, table.last[machine], mode)
    ready = job_ready(shop, table.job_ends, mode)
    free = last_free(shop, resources, table.held, mode)
    if setup == 1 and changeover_left(shop.constraints, table.last[machine], mode) <= 0:
        # The tick between two operations that are out of turn needs no worker.
        ready, setup = max(ready, table.held[machine] + 1), 0
    clock = wide(resources.modes[np.uint32(mode)].clock)
    return staffed_start(shop.constraints, clock, ready, free, setup)


@inline_kernel
def _place_staffed(
    shop: ShopArrays, resources: ResourceArrays | None, table: Timetable, mode: int
) -> None:
    if resources is not None:
        constraints, machine = shop.constraints, np.uint32(shop.machine[mode])
        need, start = resources.modes[np.uint32(mode)], next_start(shop, resources, table, mode)
        left_alone, end = staffed_ends(constraints, resources, mode, shop.duration[mode], start)
        table.starts[mode] = moment_on(constraints, wide(need.clock), start)
        table.job_ends[np.uint32(shop.job[mode])] = after_wait(constraints, mode, end)
        table.held[need.worker], table.held[need.tool], table.held[machine] = left_alone, end, end
        table.held[resources.nobody] = 0
        note_last(constraints, table.last, machine, mode)


@inline_kernel
def finish_of(shop: ShopArrays, resources: ResourceArrays | None, mode: int, start: int) -> int:
    """Return when a mode ends, given its start. Both are on the shop's clock."""
    constraints, duration = shop.constraints, shop.duration[mode]
    if resources is None:
        return shop_end(constraints, mode, end_time(own_time(constraints, mode, start), duration))
    shared = time_on(constraints, wide(resources.modes[np.uint32(mode)].clock), start)
    return staffed_ends(constraints, resources, mode, duration, shared)[1]


@kernel
def time_order(shop: ShopArrays, order: Ints, table: Timetable) -> None:
    """Fill the timetable with the semi-active schedule of `order`, or of its first part."""
    clear(shop, table)
    for position in range(len(order)):
        place(shop, table, wide(order[position]))


@kernel
def sort_by_start(shop: ShopArrays, order: Ints, table: Timetable) -> None:
    """Rewrite `order` to follow the timetable's start times."""
    for mode in order:
        # An operation of no length goes before a longer one that starts with it, unless that one's
        # changeover may have had its worker first.
        is_later = shop.duration[mode] > 0 and not is_staffed(shop.resources)
        table.keys[mode] = 2 * table.starts[mode] + (1 if is_later else 0)
    sort_by_key(order, table.keys, table.spare)


@allocating_kernel
def start_times(shop: ShopArrays, order: Ints) -> Longs:
    """Return the starts by mode. Only those of the order's modes mean anything."""
    table = new_timetable(shop)
    time_order(shop, order, table)
    return table.starts
