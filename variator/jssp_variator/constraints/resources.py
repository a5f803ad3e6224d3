"""Workers and tools as kernels read them.

A *resource* does one thing at a time. The machines come first, then `nobody`, who stands in for no
worker and no tool and is always free, then the workers, and then each copy of each tool.
"""

from typing import NamedTuple

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.handover import Flags, Handover, StaffHandover
from jssp_instances.model.needs import Needs, copies_by_mode, scarce_copies
from jssp_instances.model.resources import NONE
from jssp_instances.model.ticks import Modes
from jssp_instances.times.clocks import Longs
from jssp_variator.constraints.arrays import Records, record
from jssp_variator.constraints.groups import Groups, distinct_pairs, firsts_of, groups_of
from jssp_variator.constraints.layout import begun_operations
from pisa_protocol.kernels import inline_kernel

#: What a mode needs besides its machine.
NEED = record(
    attended=np.int64,
    worker=np.uint32,  # a resource, as is the next
    tool=np.uint32,
    clock=np.int32,  # in `conversions`: the one that its machine and its worker share
    is_replacement=np.int32,  # 1 if an earlier plan has somebody else do its operation
)


#: What an operation asks of a group at the least.
DEMAND = record(
    work=np.int64,
    rest=np.int64,  # of its duration, after that
    clock=np.int64,  # in `conversions`, if the group is one worker; else -1
)


class ResourceArrays(NamedTuple):
    """The workers and tools. As an argument of a kernel, None compiles away."""

    modes: Records
    free: Longs  # by resource: from when on, on the shop's clock
    nobody: int
    groups: Groups  # of workers, and each tool's copies
    demands: Records  # by entry of `groups.operations`


class Copies(NamedTuple):
    """A shop's modes, each once for every copy of its tool that it may take."""

    rows: Longs  # in the shop's list
    copy: Longs
    counts: Longs  # by tool: its copies, or 0 if it is never short


@inline_kernel
def is_staffed(resources: ResourceArrays | None) -> bool:
    """Tell a shop with workers or tools from the others. The answer is a constant of the code."""
    return resources is not None


def with_copies(real: Constraints, needs: Needs, modes: Modes, machine: Longs) -> Copies:
    """List a shop's modes by copy, given the kernels' `machine` of each."""
    counts = scarce_copies(needs, modes.operation, machine)
    is_begun = begun_operations(real)[modes.operation]
    repeats = np.where(is_begun, 1, copies_by_mode(needs, modes.operation, counts))
    rows = np.repeat(np.arange(len(repeats)), repeats)
    return Copies(rows, np.arange(len(rows)) - (np.cumsum(repeats) - repeats)[rows], counts)


def lay_out_resources(
    real: Constraints, needs: Needs, given: Modes, copies: Copies, machine: Longs
) -> ResourceArrays:
    """Lay the needs out for the modes as the kernels list them, on the kernels' machines.

    Begun operations need nothing, as what they hold is only free after them.
    """
    rows, nobody = copies.rows, int(machine.max()) + 1
    first_tool = nobody + 1 + len(real.worker_clocks)
    first_copies = first_tool + np.concatenate(([0], np.cumsum(copies.counts)))
    is_open, tools = ~begun_operations(real)[given.operation], needs.tools[given.operation]
    has_tool = is_open & (np.append(copies.counts, 0)[tools] > 0)
    records = np.zeros(len(rows), NEED)
    records["attended"] = np.where(is_open, needs.attended[rows], 0)
    records["worker"] = np.where(is_open, nobody + 1 + needs.workers[rows], nobody)
    records["tool"] = np.where(has_tool, first_copies[tools] + copies.copy, nobody)
    records["clock"] = 2 * np.where(is_open, real.mode_clocks[rows], len(real.clocks))
    free = np.zeros(first_copies[-1], np.int64)
    if real.handover and real.staff_handover:
        planned = real.staff_handover.workers[given.operation]
        records["is_replacement"] = (planned != NONE) & (planned != needs.workers[rows])
        free[machine[is_open]] = real.handover.free[given.machine[is_open]]
        free[nobody + 1 : first_tool] = _workers_free(
            real.handover, real.staff_handover, len(real.worker_clocks)
        )
        free[first_tool:] = _copies_free(real.handover, needs, copies.counts)
    groups, demands = _demands(real, needs, given, copies, is_open)
    return ResourceArrays(records, free, nobody, groups, demands)


def _demands(
    real: Constraints, needs: Needs, given: Modes, copies: Copies, is_open: Flags
) -> tuple[Groups, Records]:
    """List the groups of workers, and then the tools that may be short."""
    workers, attended = needs.workers[copies.rows], needs.attended[copies.rows]
    work = _least(given.operation, np.where(is_open & (workers != NONE), attended, 0))
    rests, clocks = _least(given.operation, given.duration - attended), real.worker_clocks
    members, widths = _worker_groups(given.operation, workers, work)
    demands = [
        _demand(work[own], rests[own], 2 * clocks[workers[own[0]]] if width == 1 else -1)
        for own, width in zip(members, widths, strict=True)
    ]
    for tool in np.flatnonzero(copies.counts):
        own = np.flatnonzero(needs.tools == tool)
        members.append(own)
        widths.append(copies.counts[tool])
        demands.append(_demand(np.where(is_open[own], given.duration[own], 0), 0, -1))
    first = firsts_of(np.array(list(map(len, members)), np.int64))
    operations = np.concatenate([np.empty(0, np.int32), *members], dtype=np.int32)
    joined = np.concatenate([np.empty(0, DEMAND), *demands], dtype=DEMAND)
    return Groups(first, operations, np.array(widths, np.int32)), joined


def _worker_groups(operations: Longs, workers: Longs, work: Longs) -> tuple[list[Longs], list[int]]:
    """Return each group's operations and its size, given the modes and each operation's `work`."""
    staffed, counts = np.flatnonzero(work), work[operations] > 0
    if not len(staffed):
        return [], []
    numbers = np.unique_inverse(workers[counts]).inverse_indices
    users, able = distinct_pairs(np.searchsorted(staffed, operations[counts]), numbers)
    groups = groups_of(able, firsts_of(np.bincount(users)), work[staffed])
    return np.split(staffed[groups.operations], groups.first[1:-1]), groups.machines.tolist()


def _least(operations: Longs, values: Longs) -> Longs:
    least = values[: operations.max() + 1].copy()
    np.minimum.at(least, operations, values)
    return least


def _demand(work: Longs, rest: Longs | int, clock: int) -> Records:
    demand = np.empty(len(work), DEMAND)
    demand["work"], demand["rest"], demand["clock"] = work, rest, clock
    return demand


def _workers_free(handover: Handover, staff: StaffHandover, count: int) -> Longs:
    free, is_held = np.full(count, handover.at), handover.begun & (staff.workers != NONE)
    np.maximum.at(free, staff.workers[is_held], staff.attended_ends[is_held])
    return free


def _copies_free(handover: Handover, needs: Needs, counts: Longs) -> Longs:
    """Return when each copy is free. Of one tool's, that which is held longest comes first."""
    first = np.cumsum(counts) - counts
    free = np.full(counts.sum(), handover.at)
    is_held = handover.begun & (handover.ends > handover.at) & (needs.tools != NONE)
    for tool in np.unique(needs.tools[is_held]):
        ends = np.sort(handover.ends[is_held & (needs.tools == tool)])[::-1][: counts[tool]]
        free[first[tool] : first[tool] + len(ends)] = ends
    return free
