"""The earlier plan's order, mended for the shop as it is now. The search starts from it."""

from collections import defaultdict
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np

from jssp_instances.model.handover import Flags
from jssp_instances.model.shop import Shop, constraints_of, modes_of
from jssp_instances.times.clocks import Longs


def repaired_order(shop: Shop) -> Longs:
    """Return a row of `modes_of` for each operation, each after all that it waits for.

    Begun operations come first. The order moves nothing, if the shop allows that. An operation
    that is new, or has lost its machine, goes to the one that would have the least work.
    """
    real, modes = constraints_of(shop), modes_of(shop)
    if not (real and real.handover and shop.replanning):
        raise ValueError("the shop is not replanned")
    handover, first = real.handover, shop.ticks.first
    rows = np.full(shop.num_operations, -1)
    kept = np.flatnonzero(modes.machine == handover.machines[modes.operation])
    rows[modes.operation[kept]] = kept

    begun = np.flatnonzero(handover.begun)
    listed = np.flatnonzero((rows >= 0) & ~handover.begun & ~real.unlimited[handover.machines])
    listed = listed[np.lexsort((handover.ranks[listed], handover.machines[listed]))].tolist()
    lists = [(a, b) for a, b in pairwise(listed) if handover.machines[a] == handover.machines[b]]
    needs = [(k, k + 1) for a, b in pairwise(first.tolist()) for k in range(a, b - 1)]
    needs += [(int(first[job + 1]) - 1, assembly) for assembly, job in real.parts.tolist()]

    priorities = _latest_starts(shop)
    for operation, state in enumerate(shop.replanning.operations):
        if state.start is not None:
            priorities[operation] = float(state.start / shop.ticks.tick)
    order = np.array(_sorted(priorities, needs, lists))
    _place_the_rest(shop, rows, handover.begun)
    begun = begun[np.argsort(handover.starts[begun], kind="stable")]
    return np.asarray(rows[np.concatenate((begun, order[~handover.begun[order]]))])


def _latest_starts(shop: Shop) -> list[float]:
    """Return when each operation must start for its job to be on time, if nothing delays it."""
    ticks = shop.ticks
    done = np.cumsum(ticks.duration, dtype=float)
    counts = np.diff(ticks.first)
    slack = np.repeat(ticks.due - done[ticks.first[1:] - 1], counts)
    return list((slack + done - ticks.duration).tolist())


def _sorted(
    priorities: list[float], needs: list[tuple[int, int]], wishes: list[tuple[int, int]]
) -> list[int]:
    """Sort topologically, and break a wish only when nothing else can come next."""
    later: dict[int, list[tuple[int, int]]] = defaultdict(list)
    awaited = [[0, 0] for _ in priorities]
    for kind, arcs in enumerate((needs, wishes)):
        for before, after in arcs:
            later[before].append((after, kind))
            awaited[after][kind] += 1
    ready: list[tuple[int, float, int]] = []
    order: dict[int, None] = {}

    def offer(operation: int) -> None:
        if not awaited[operation][0]:
            heappush(ready, (awaited[operation][1], priorities[operation], operation))

    for operation in range(len(priorities)):
        offer(operation)
    while ready:
        if (operation := heappop(ready)[2]) not in order:
            order[operation] = None
            for after, kind in later[operation]:
                awaited[after][kind] -= 1
                offer(after)
    return list(order)


def _place_the_rest(shop: Shop, rows: Longs, begun: Flags) -> None:
    modes = modes_of(shop)
    loads = np.zeros(shop.num_machines, np.int64)
    placed = rows[(rows >= 0) & ~begun]
    np.add.at(loads, modes.machine[placed], modes.duration[placed])
    edges = np.searchsorted(modes.operation, np.arange(len(rows) + 1))
    for operation in np.flatnonzero(rows < 0):
        own = np.arange(edges[operation], edges[operation + 1])
        row = rows[operation] = own[np.argmin(loads[modes.machine[own]] + modes.duration[own])]
        loads[modes.machine[row]] += modes.duration[row]
