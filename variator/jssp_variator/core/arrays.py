"""The shop as kernels read it.

Times are integer ticks. Operations are numbered job after job. A *mode* is an operation on one of
its machines, with one of its workers and one copy of its tool, if it needs those. Its shortest has
the operation's own number, and the others follow the last operation. A schedule is an *order*: one
mode of each operation, after its predecessors on its job and on all that it needs, and started as
early as it can.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.shop import (
    Shop,
    constraints_of,
    has_timing_rules,
    horizon_of,
    modes_of,
    needs_of,
    rates_of,
    weights_of,
)
from jssp_instances.model.ticks import Modes
from jssp_variator.constraints.arrays import ConstraintArrays, Costs
from jssp_variator.constraints.groups import Groups, distinct_pairs, firsts_of, groups_of
from jssp_variator.constraints.layout import begun_operations, kernel_modes, lay_out_constraints
from jssp_variator.constraints.resources import (
    Copies,
    ResourceArrays,
    lay_out_resources,
    with_copies,
)

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

#: Later than any time and larger than any objective value, with room to add a few of them.
NEVER = 2**61
#: The kinds of shop. Each has a version of the kernels, without the rules that it lacks.
KINDS = ("classic", "flexible", "real", "staffed", "staffed real")


class Alternatives(NamedTuple):
    """The choice of machines. As an argument of a kernel, None compiles away."""

    operation: Ints  # by mode
    first: Ints  # by operation: where its `modes` begin, the shortest first
    modes: Ints
    groups: Groups
    horizon: int


class ShopArrays(NamedTuple):
    """A shop in ticks. Job j owns operations `first[j]` up to `first[j + 1]`."""

    num_operations: int
    first: Ints
    release: Longs
    due: Longs
    weight: Longs
    job: Ints  # by mode, as are the next three
    machine: Ints
    duration: Longs
    cost: Longs  # of its work, at its machine's and its worker's rates
    work_left: Longs  # of an operation and the rest of its job, at their shortest
    machine_first: Ints  # slices `machine_modes` by machine
    machine_modes: Ints
    alternatives: Alternatives | None
    constraints: ConstraintArrays | None  # these imply `alternatives`, as do the next
    resources: ResourceArrays | None


def shop_arrays(shop: Shop, rules: Constraints | None = None) -> ShopArrays:
    """Lay a shop out for the kernels, leaving out machines that can do no work.

    `rules` may stand in for the shop's own, as they do where frozen work counts as begun.
    """
    ticks, size, real = shop.ticks, shop.num_operations, rules or constraints_of(shop)
    copies, needs = listed_modes(shop, real), needs_of(shop)
    given = Modes._make(column[copies.rows] for column in modes_of(shop))
    job = np.repeat(np.arange(shop.num_jobs), np.diff(ticks.first))
    modes, costs = kernel_modes(real, given, job), _costs(shop, given, copies.rows)
    machine, constraints, resources = modes.machine, None, None
    if real and has_timing_rules(shop):
        constraints = lay_out_constraints(shop, real, copies.rows, machine, costs)
    if real and needs:
        resources = lay_out_resources(real, needs, given, copies, machine)
    work_before = np.concatenate(([0], np.cumsum(modes.duration[:size])))
    return ShopArrays(
        num_operations=size,
        first=ticks.first.astype(np.int32),
        release=ticks.release.astype(np.int64),
        due=ticks.due.astype(np.int64),
        weight=weights_of(shop),
        job=job[modes.operation].astype(np.int32),
        machine=machine.astype(np.int32),
        duration=modes.duration,
        cost=np.where(begun_operations(real)[given.operation], 0, costs.work)
        if real
        else costs.work,
        work_left=work_before[ticks.first[job + 1]] - work_before[:-1],
        machine_first=firsts_of(np.bincount(machine)),
        machine_modes=np.argsort(machine, kind="stable").astype(np.int32),
        alternatives=_alternatives(shop, modes) if shop.is_flexible or real else None,
        constraints=constraints,
        resources=resources,
    )


def kind_of(shop: Shop) -> str:
    """Tell which version of the kernels a shop needs."""
    if shop.resources:
        return "staffed real" if has_timing_rules(shop) else "staffed"
    return "real" if has_timing_rules(shop) else "flexible" if shop.is_flexible else "classic"


def mode_rows(shop: Shop) -> Longs:
    """Return each mode's row in the shop's own list."""
    return listed_modes(shop).rows


def listed_modes(shop: Shop, rules: Constraints | None = None) -> Copies:
    """Return each mode's row and its copy of a tool. Checkpoints depend on this numbering."""
    modes, real, needs = modes_of(shop), rules or constraints_of(shop), needs_of(shop)
    rows = np.arange(len(modes.machine))
    copies = Copies(rows, np.zeros_like(rows), rows[:0])
    if real and needs:
        job = np.repeat(np.arange(shop.num_jobs), np.diff(shop.ticks.first))
        copies = with_copies(real, needs, modes, kernel_modes(real, modes, job).machine)
    if real and real.frozen:
        is_allowed = real.frozen.allows(modes, needs)[copies.rows]
        copies = copies._replace(rows=copies.rows[is_allowed], copy=copies.copy[is_allowed])
    operations = modes.operation[copies.rows]
    order = np.lexsort((modes.duration[copies.rows], operations))
    is_shortest = np.diff(operations, prepend=-1) > 0
    order = np.concatenate((order[is_shortest], order[~is_shortest]))
    return copies._replace(rows=copies.rows[order], copy=copies.copy[order])


def _costs(shop: Shop, given: Modes, rows: Longs) -> Costs:
    _, by_machine, by_worker = rates_of(shop)
    rates = by_machine[given.machine]
    if (needs := needs_of(shop)) is None:
        return Costs(rates, rates * given.duration)
    wages = by_worker[needs.workers[rows]]
    return Costs(rates + wages, rates * given.duration + wages * needs.attended[rows])


def _alternatives(shop: Shop, modes: Modes) -> Alternatives:
    first = firsts_of(np.bincount(modes.operation))
    listed = np.argsort(modes.operation, kind="stable").astype(np.int32)
    users, machines = modes.operation[listed], modes.machine[listed]
    if shop.resources:  # where an operation has several modes on one machine
        users, machines = distinct_pairs(users, machines)
    groups = groups_of(machines, firsts_of(np.bincount(users)), modes.duration)
    return Alternatives(modes.operation.astype(np.int32), first, listed, groups, horizon_of(shop))
