"""Listing operations so that each comes after all that it waits for."""

from collections import defaultdict
from heapq import heappop, heappush
from itertools import pairwise

from jssp_instances.model.shop import Shop, constraints_of

#: Pairs of operations, of which the first goes before the second.
Arcs = list[tuple[int, int]]


def own_arcs(shop: Shop) -> Arcs:
    """Return the arcs that every schedule has: along the jobs, and from parts to assemblies."""
    first, real = shop.ticks.first.tolist(), constraints_of(shop)
    arcs = [(k, k + 1) for a, b in pairwise(first) for k in range(a, b - 1)]
    parts = real.parts.tolist() if real else []
    return arcs + [(first[job + 1] - 1, assembly) for assembly, job in parts]


def reached(operations: set[int], arcs: Arcs) -> set[int]:
    """Return some operations, and all to which the arcs lead from them."""
    later: dict[int, list[int]] = defaultdict(list)
    for before, after in arcs:
        later[before].append(after)
    found, stack = set(operations), list(operations)
    while stack:
        new = set(later[stack.pop()]) - found
        found |= new
        stack += new
    return found


def sorted_along(priorities: list[float], needs: Arcs, *wishes: Arcs) -> list[int]:
    """Sort topologically. Break a wish, of the last kind first, only if nothing else can go on."""
    later: dict[int, list[tuple[int, int]]] = defaultdict(list)
    awaited = [[0] * (1 + len(wishes)) for _ in priorities]
    for kind, arcs in enumerate((needs, *wishes)):
        for before, after in arcs:
            later[before].append((after, kind))
            awaited[after][kind] += 1
    ready: list[tuple[list[int], float, int]] = []
    order: dict[int, None] = {}

    def offer(operation: int) -> None:
        if not awaited[operation][0]:
            heappush(ready, (awaited[operation][1:], priorities[operation], operation))

    for operation in range(len(priorities)):
        offer(operation)
    while ready:
        if (operation := heappop(ready)[2]) not in order:
            order[operation] = None
            for after, kind in later[operation]:
                awaited[after][kind] -= 1
                offer(after)
    return list(order)
