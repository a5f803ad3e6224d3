"""The timing rule, and from an order of the operations to their start times.

Every pass that times a schedule goes through `arrival_time`, `earliest_start`, `end_time` and
`completion`. From an operation's arrival to its end, time is on its machine's own clock. Tails,
estimates of moves and bounds have sums of their own, but they only rank or rule out.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import NUM_TOTALS, ConstraintArrays
from jssp_variator.constraints.assemblies import parts_of
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import after_wait, own_time, shop_end, shop_start
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.sorting import sort_by_key
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


@inline_kernel
def job_ready(constraints: ConstraintArrays | None, job: Ints, job_ends: Longs, mode: int) -> int:
    """Return when an operation can be reached, given how far its job and its parts have got."""
    ready: int = job_ends[np.uint32(job[mode])]
    if constraints is not None:
        ready = max(ready, constraints.modes[mode].earliest)
        for link in parts_of(constraints, mode):
            ready = max(ready, job_ends[job[constraints.links[link]]])
    return ready


@inline_kernel
def arrival_time(
    constraints: ConstraintArrays | None, job: Ints, job_ends: Longs, mode: int
) -> int:
    """Return the same on its machine's clock."""
    return own_time(constraints, mode, job_ready(constraints, job, job_ends, mode))


@inline_kernel
def earliest_start(arrival: int, machine_ready: int) -> int:
    """Return when an operation can start, given when its machine is free and set up for it."""
    return max(arrival, machine_ready)


@inline_kernel
def end_time(start: int, duration: int) -> int:
    """Return when an operation ends."""
    return start + duration


@inline_kernel
def completion(constraints: ConstraintArrays | None, mode: int, end: int) -> int:
    """Return when an operation's job can go on, on the shop's clock."""
    return after_wait(constraints, mode, shop_end(constraints, mode, end))


@inline_kernel
def start_time(end: int, duration: int) -> int:
    """Undo `end_time`."""
    return end - duration


class Timetable(NamedTuple):
    """A schedule as it is built from left to right."""

    starts: Longs  # by mode, on the shop's clock
    job_ends: Longs  # by job: when it can go on
    free: Longs  # by machine, on its own clock
    last: Ints  # by machine: the mode that a changeover would follow
    loads: Longs  # only `tally` fills them
    keys: Longs  # scratch for sorting, by mode
    spare: Ints


@allocating_kernel
def new_timetable(shop: ShopArrays) -> Timetable:
    """Make room for one schedule."""
    size = len(shop.job)
    return Timetable(
        np.empty(size, np.int64),
        np.empty(len(shop.due), np.int64),
        np.empty(len(shop.machine_first) - 1, np.int64),
        np.empty(len(shop.machine_first) - 1, np.int32),
        np.empty(len(shop.machine_first) - 1 + NUM_TOTALS, np.int64),
        np.empty(size, np.int64),
        np.empty(size, np.int32),
    )


@inline_kernel
def clear(shop: ShopArrays, table: Timetable) -> None:
    """Go back to the empty schedule."""
    for job in range(len(table.job_ends)):
        table.job_ends[job] = job_opens(shop.constraints, shop.release, job)
    open_machines(shop.constraints, table.free, table.last)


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
    """Start an operation as soon as its job and its machine are free."""
    job, machine = np.uint32(shop.job[mode]), np.uint32(shop.machine[mode])
    set_up = table.free[machine] + setup_time(shop.constraints, table.last[machine], mode)
    start = earliest_start(arrival_time(shop.constraints, shop.job, table.job_ends, mode), set_up)
    end = table.free[machine] = end_time(start, shop.duration[mode])
    table.starts[mode] = shop_start(shop.constraints, mode, start)
    table.job_ends[job] = completion(shop.constraints, mode, end)
    note_last(shop.constraints, table.last, machine, mode)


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
        # An operation of no length goes before a longer one that starts with it.
        table.keys[mode] = 2 * table.starts[mode] + (shop.duration[mode] > 0)
    sort_by_key(order, table.keys, table.spare)


@allocating_kernel
def start_times(shop: ShopArrays, order: Ints) -> Longs:
    """Return the starts by mode. Only those of the order's modes mean anything."""
    table = new_timetable(shop)
    time_order(shop, order, table)
    return table.starts
