"""The earlier plan's order, mended for the shop as it is now. The search starts from it."""

from itertools import pairwise

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.handover import Flags, Handover
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, constraints_of, modes_of, needs_of
from jssp_instances.schedules.ordering import Arcs, own_arcs, sorted_along
from jssp_instances.times.clocks import Longs


def repaired_order(shop: Shop) -> Longs:
    """Return a row of `modes_of` for each operation, each after all that it waits for.

    Begun operations come first. The order moves nothing, if the shop allows that, and next to that
    keeps each worker's and each tool's sequence. An operation that is new, or has lost its machine
    or its worker, goes to those that would have the least work.
    """
    real, modes = constraints_of(shop), modes_of(shop)
    if not (real and real.handover and shop.replanning):
        raise ValueError("the shop is not replanned")
    handover = real.handover
    stays = modes.machine == handover.machines[modes.operation]
    rows = _planned_rows(shop, real, stays)

    listed = np.unique(modes.operation[stays])
    listed = listed[~handover.begun[listed] & ~real.unlimited[handover.machines[listed]]]
    listed = listed[np.lexsort((handover.ranks[listed], handover.machines[listed]))]
    lists = _neighbours(listed, handover.machines)

    priorities = _latest_starts(shop)
    for operation, state in enumerate(shop.replanning.operations):
        if state.start is not None:
            priorities[operation] = float(state.start / shop.ticks.tick)
    _place_the_rest(shop, rows, stays, handover.begun)
    turns = _turns(shop, rows, priorities, _are_changed_over(real, handover, listed))
    order = np.array(sorted_along(priorities, own_arcs(shop), lists, turns))
    begun = np.flatnonzero(handover.begun)
    begun = begun[np.argsort(handover.starts[begun], kind="stable")]
    return np.asarray(rows[np.concatenate((begun, order[~handover.begun[order]]))])


def _planned_rows(shop: Shop, real: Constraints, stays: Flags) -> Longs:
    """Return each operation's mode with its old machine and worker, or -1 if it has none."""
    operations, rows = modes_of(shop).operation, np.full(shop.num_operations, -1)
    if real.needs and real.staff_handover:
        stays = stays & (real.needs.workers == real.staff_handover.workers[operations])
    rows[operations[stays]] = np.flatnonzero(stays)
    return rows


def _neighbours(operations: Longs, owners: Longs) -> Arcs:
    """Pair each of some operations with the next that has the same machine, worker or tool."""
    grouped = operations[np.argsort(owners[operations], kind="stable")].tolist()
    return [(a, b) for a, b in pairwise(grouped) if owners[a] == owners[b] != NONE]


def _are_changed_over(real: Constraints, handover: Handover, listed: Longs) -> Flags:
    """Tell which operations have some changeover left, if the machines keep their lists."""
    found, families = np.zeros_like(handover.begun), real.first_families.copy()
    done = handover.changed.copy()
    for operation in listed.tolist() if real.needs and real.changeovers else ():
        machine, family = handover.machines[operation], real.families[operation]
        found[operation] = real.changeover(machine, families[machine], family) > done[machine]
        families[machine], done[machine] = family, 0
    return found


def _turns(shop: Shop, rows: Longs, starts: list[float], are_changed_over: Flags) -> Arcs:
    """Pair the operations that followed one another with a worker or a tool.

    Of those that start together, one that has a changeover has held it before, and one that takes
    time holds it afterwards.
    """
    real = constraints_of(shop)
    if not (real and real.needs and real.handover):
        return []
    takes_time, is_attended = modes_of(shop).duration[rows] > 0, real.needs.attended[rows] > 0
    order = np.lexsort((real.turns, takes_time, ~are_changed_over, is_attended, np.array(starts)))
    order = order[real.handover.ranks[order] >= 0]
    return _neighbours(order, real.needs.workers[rows]) + _neighbours(order, real.needs.tools)


def _latest_starts(shop: Shop) -> list[float]:
    """Return when each operation must start for its job to be on time, if nothing delays it."""
    ticks = shop.ticks
    done = np.cumsum(ticks.duration, dtype=float)
    counts = np.diff(ticks.first)
    slack = np.repeat(ticks.due - done[ticks.first[1:] - 1], counts)
    return list((slack + done - ticks.duration).tolist())


def _place_the_rest(shop: Shop, rows: Longs, stays: Flags, begun: Flags) -> None:
    """Fill in the `rows`. An operation that has only lost its worker stays on its machine."""
    modes, needs = modes_of(shop), needs_of(shop)
    workers = needs.workers if needs else np.full_like(modes.machine, NONE)
    attended = np.where(workers == NONE, 0, needs.attended if needs else 0)
    on_machines = np.zeros(shop.num_machines, np.int64)
    on_workers = np.zeros(len(shop.workers) + 1, np.int64)  # and last nobody

    def take_on(placed: Longs) -> None:
        np.add.at(on_machines, modes.machine[placed], modes.duration[placed])
        np.add.at(on_workers, workers[placed], attended[placed])

    take_on(rows[(rows >= 0) & ~begun])
    edges = np.searchsorted(modes.operation, np.arange(len(rows) + 1))
    for operation in np.flatnonzero(rows < 0):
        own = np.arange(edges[operation], edges[operation + 1])
        own = own[stays[own]] if stays[own].any() else own
        loads = on_machines[modes.machine[own]] + on_workers[workers[own]] + modes.duration[own]
        rows[operation] = own[np.argmin(loads)]
        take_on(rows[[operation]])
