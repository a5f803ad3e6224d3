"""Propagating heads and tails against deadlines, by detectable precedences (Vilím, 2004).

An operation's tail is its latest end, negated. On a machine, a cannot come before b if
`head(a) + duration(a) + duration(b) + tail(b) > 0`. So a's head is at least the earliest end of all
such b together. The same holds for tails in mirror image, and both carry along the jobs. An
operation that is left without room proves that no schedule meets the deadlines.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.bounds.jackson import machine_groups
from jssp_variator.bounds.time_windows import certain_wait, set_limits, unhindered_ends
from jssp_variator.constraints.assemblies import job_in_turn
from jssp_variator.constraints.groups import Groups
from jssp_variator.core.arrays import NEVER, Ints, Longs, ShopArrays
from jssp_variator.core.precedence import num_successors, successor
from jssp_variator.core.sorting import sort_by_key
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


class _Space(NamedTuple):
    """Scratch for one machine. The first four arrays are by operation."""

    earliest_ends: Longs
    latest_starts: Longs
    leaves: Longs
    spare: Ints
    work: Longs  # by node of a tree over the operations in order of their heads: their sum,
    ends: Longs  # and their earliest end together


@allocating_kernel
def propagate(shop: ShopArrays, deadlines: Longs, limits: Longs, most_passes: int) -> int:
    """Work out each operation's latest end into `limits`, in at most so many passes.

    Return the number of passes made, negated if the deadlines cannot be met.
    """
    size, groups = shop.num_operations, machine_groups(shop, shop.alternatives)
    times, tree = np.empty((5, size), np.int64), np.empty((2, 4 * size), np.int64)
    space = _Space(times[0], times[1], times[2], np.empty(size, np.int32), tree[0], tree[1])
    heads, tails = times[3], times[4]
    unhindered_ends(shop, heads)
    set_limits(shop, deadlines, limits)
    for operation in range(size):
        tails[operation] = -limits[operation]
    # Each way has three sorted lists, which one pass leaves nearly in order for the next.
    lists = np.empty((6, len(groups.operations)), np.int32)
    for operations in lists:
        for place in range(len(operations)):
            operations[place] = groups.operations[place]
    passes, has_changed = 0, True
    while has_changed and passes < most_passes:
        passes, has_changed = passes + 1, False
        for way in range(2):
            own, other = times[3 + way], times[4 - way]
            has_changed |= _on_machines(shop, groups, lists[3 * way :], own, other, space)
        _along_jobs(shop, heads, tails)
        for operation in range(size):
            limits[operation] = -tails[operation]
            if heads[operation] + shop.duration[operation] > limits[operation]:
                return -passes
    return passes


@inline_kernel
def _along_jobs(shop: ShopArrays, heads: Longs, tails: Longs) -> None:
    for index in range(len(shop.due)):
        job = job_in_turn(shop.constraints, index)
        for operation in range(shop.first[job], shop.first[job + 1]):
            lag = shop.duration[operation] + certain_wait(shop.constraints, operation)
            for arc in range(num_successors(shop, operation)):
                following = successor(shop, operation, arc)
                heads[following] = max(heads[following], heads[operation] + lag)
    for index in range(len(shop.due) - 1, -1, -1):
        job = job_in_turn(shop.constraints, index)
        for operation in range(shop.first[job + 1] - 1, shop.first[job] - 1, -1):
            wait = certain_wait(shop.constraints, operation)
            for arc in range(num_successors(shop, operation)):
                following = successor(shop, operation, arc)
                tail = wait + shop.duration[following] + tails[following]
                tails[operation] = max(tails[operation], tail)


@kernel
def _on_machines(
    shop: ShopArrays, groups: Groups, lists: Ints, heads: Longs, tails: Longs, space: _Space
) -> bool:
    """Raise the heads on each machine, and tell whether any rose. Swapped, they are tails."""
    has_changed = False
    for group in range(len(groups.machines)):
        if groups.machines[group] == 1:
            low, high = groups.first[group], groups.first[group + 1]
            by_head, by_end, by_start = lists[0, low:high], lists[1, low:high], lists[2, low:high]
            if _has_precedences(shop.duration, by_head, heads, tails, space):
                sort_by_key(by_head, heads, space.spare)
                sort_by_key(by_end, space.earliest_ends, space.spare)
                sort_by_key(by_start, space.latest_starts, space.spare)
                _clear_tree(by_head, space)
                has_changed |= _raise_heads(shop.duration, by_end, by_start, heads, space)
    return has_changed


@inline_kernel
def _has_precedences(
    durations: Longs, operations: Ints, heads: Longs, tails: Longs, space: _Space
) -> bool:
    """Note the earliest ends and latest starts, and tell whether any two of them clash."""
    last_end, first_start = -NEVER, NEVER
    for operation in operations:
        space.earliest_ends[operation] = heads[operation] + durations[operation]
        space.latest_starts[operation] = -tails[operation] - durations[operation]
        last_end = max(last_end, space.earliest_ends[operation])
        first_start = min(first_start, space.latest_starts[operation])
    return last_end > first_start


@inline_kernel
def _raise_heads(
    durations: Longs, by_end: Ints, by_start: Ints, heads: Longs, space: _Space
) -> bool:
    """Take the operations by earliest end, so that the set which must come first only grows."""
    has_changed, count = False, 0
    for operation in by_end:
        end = space.earliest_ends[operation]
        while count < len(by_start) and space.latest_starts[by_start[count]] < end:
            other = by_start[count]
            _set_leaf(space, space.leaves[other], durations[other], space.earliest_ends[other])
            count += 1
        if space.ends[1] > heads[operation]:
            others_end = _end_without(space, space.leaves[operation])
            has_changed |= others_end > heads[operation]
            heads[operation] = max(heads[operation], others_end)
    return has_changed


@inline_kernel
def _clear_tree(by_head: Ints, space: _Space) -> None:
    """Begin an empty tree. Node 1 is its root, and node n has the children 2n and 2n + 1."""
    width = 1
    while width < len(by_head):
        width *= 2
    for node in range(2 * width):
        space.work[node], space.ends[node] = 0, -2 * NEVER
    for place, operation in enumerate(by_head):
        space.leaves[operation] = width + place


@inline_kernel
def _set_leaf(space: _Space, node: int, duration: int, end: int) -> None:
    space.work[node], space.ends[node] = duration, end
    while node > 1:
        left, right, node = node & ~1, node | 1, node >> 1
        space.work[node] = space.work[left] + space.work[right]
        space.ends[node] = max(space.ends[left] + space.work[right], space.ends[right])


@inline_kernel
def _end_without(space: _Space, node: int) -> int:
    """Return the earliest end of all in the tree but one leaf."""
    work, end = 0, -2 * NEVER
    while node > 1:
        sibling = node ^ 1
        if sibling < node:
            end = max(space.ends[sibling] + work, end)
        else:
            end = max(end + space.work[sibling], space.ends[sibling])
        work, node = work + space.work[sibling], node >> 1
    return wide(end)
