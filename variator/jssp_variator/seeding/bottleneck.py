"""Shifting bottleneck (Adams, Balas and Zawack, 1988), with machines taken in a given order.

Each machine in turn is sequenced by itself, against the heads and tails that the machines before it
leave. Then each of those is sequenced again. The order of the machines is a row's genes.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import NEVER, Flags, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import set_deliveries
from jssp_variator.core.objectives import MAKESPAN
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import earliest_start, end_time
from jssp_variator.encodings.machines import on_machine
from jssp_variator.seeding.one_machine import (
    MOST_NODES,
    OneMachine,
    new_one_machine,
    sequence_tasks,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: Rounds of reoptimisation after each machine; after the last they go on while they gain.
ROUNDS = 3
_NONE = -1


class _Selection(NamedTuple):
    """The disjunctive graph with some machines sequenced. Arrays are by operation."""

    successors: Ints  # on the machine
    heads: Longs
    tails: Longs  # after the operation's end
    unmet: Ints
    order: Ints  # topological
    sequences: Ints  # in slices as `machine_first` gives them
    tasks: Ints  # the operations of the one-machine problem
    deliveries: Longs  # by job


@allocating_kernel
def shift_bottlenecks(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Sequence the machines in the order of the genes, reoptimising the earlier after each."""
    size = shop.num_operations
    lists, times = np.empty((5, size), np.int32), np.empty((2, size), np.int64)
    deliveries = _deliveries(shop, offspring.objectives)
    selection = _Selection(
        lists[0], times[0], times[1], lists[1], lists[2], lists[3], lists[4], deliveries
    )
    problem, halt = new_one_machine(size), offspring.halt
    for row in rows:
        machines = offspring.genes[row]
        for operation in range(size):
            selection.successors[operation] = _NONE
        _measure(shop, selection)
        for count in range(1, len(machines) + 1):
            length = _sequence(shop, selection, machines[count - 1], problem, halt)
            for _ in range(ROUNDS if count < len(machines) else size):
                before = length
                length = _reoptimise(shop, selection, machines[:count], length, problem, halt)
                if length == before:
                    break
        copy_into(offspring.orders[row], selection.order)


@allocating_kernel
def _deliveries(shop: ShopArrays, objectives: Longs) -> Longs:
    """Make the longest path the makespan or, if that is no objective, the worst lateness."""
    deliveries = np.zeros(len(shop.due), np.int64)
    for objective in objectives:
        if objective == MAKESPAN:
            return deliveries
    set_deliveries(shop.due, deliveries)
    return deliveries


@kernel
def _reoptimise(
    shop: ShopArrays,
    selection: _Selection,
    machines: Ints,
    length: int,
    problem: OneMachine,
    halt: Flags,
) -> int:
    """Sequence each machine again with the others fixed, unless that turns out worse."""
    for machine in machines:
        if halt[0]:
            break
        old = selection.sequences[on_machine(shop, machine)]
        _release(shop, selection, old)
        new_length = _try_sequence(shop, selection, machine, problem, MOST_NODES, halt)
        if new_length <= length:
            length = new_length
            copy_into(old, problem.best[: len(old)])
        else:
            _chain(selection, old)
            _measure(shop, selection)
    return length


@kernel
def _sequence(
    shop: ShopArrays, selection: _Selection, machine: int, problem: OneMachine, halt: Flags
) -> int:
    """Sequence a new machine.

    The one-machine problem ignores paths between its own operations, so its optimum may close a
    cycle. Schrage's sequence never does.
    """
    sequence = selection.sequences[on_machine(shop, machine)]
    for nodes in (MOST_NODES, 1):
        length = _try_sequence(shop, selection, machine, problem, nodes, halt)
        copy_into(sequence, problem.best[: len(sequence)])
        if length < NEVER:
            break
        _release(shop, selection, sequence)
    return length


@inline_kernel
def _release(shop: ShopArrays, selection: _Selection, sequence: Ints) -> None:
    """Make a machine unsequenced again."""
    for operation in sequence:
        selection.successors[operation] = _NONE
    _measure(shop, selection)


@kernel
def _try_sequence(
    shop: ShopArrays,
    selection: _Selection,
    machine: int,
    problem: OneMachine,
    nodes: int,
    halt: Flags,
) -> int:
    """Solve an unsequenced machine's problem, chain `problem.best`, and measure the result."""
    count = 0
    for operation in selection.order:
        if shop.machine[operation] == machine:
            selection.tasks[count] = operation
            problem.heads[count] = selection.heads[operation]
            problem.durations[count] = shop.duration[operation]
            problem.tails[count] = selection.tails[operation]
            count += 1
    sequence_tasks(problem, count, nodes, halt)
    for place in range(count):
        problem.best[place] = selection.tasks[problem.best[place]]
    _chain(selection, problem.best[:count])
    return _measure(shop, selection)


@inline_kernel
def _chain(selection: _Selection, sequence: Ints) -> None:
    for place in range(1, len(sequence)):
        selection.successors[sequence[place - 1]] = sequence[place]
    selection.successors[sequence[-1]] = _NONE


@inline_kernel
def _followers(shop: ShopArrays, selection: _Selection, operation: int) -> tuple[int, int]:
    in_job = operation + 1 if operation + 1 < shop.first[shop.job[operation] + 1] else _NONE
    return in_job, wide(selection.successors[operation])


@kernel
def _measure(shop: ShopArrays, selection: _Selection) -> int:
    """Work out the order, heads and tails. Return the longest path, or NEVER for a cycle."""
    if not _sort(shop, selection):
        return NEVER
    longest = 0
    for operation in selection.order[::-1]:
        tail = selection.deliveries[shop.job[operation]]
        for follower in _followers(shop, selection, operation):
            if follower != _NONE:
                tail = max(tail, shop.duration[follower] + selection.tails[follower])
        selection.tails[operation] = tail
        longest = max(longest, selection.heads[operation] + shop.duration[operation] + tail)
    return longest


@inline_kernel
def _sort(shop: ShopArrays, selection: _Selection) -> bool:
    """Sort the operations topologically, with their heads, and tell whether all could be."""
    heads, unmet, order = selection.heads, selection.unmet, selection.order
    for operation in range(len(order)):
        job = shop.job[operation]
        heads[operation], unmet[operation] = shop.release[job], operation > shop.first[job]
    for successor in selection.successors:
        if successor != _NONE:
            unmet[successor] += 1
    done = count = 0
    for operation in shop.first[:-1]:
        if unmet[operation] == 0:
            order[count] = operation
            count += 1
    while done < count:
        operation = order[done]
        done += 1
        end = end_time(heads[operation], shop.duration[operation])
        for follower in _followers(shop, selection, operation):
            if follower != _NONE:
                heads[follower] = earliest_start(heads[follower], end)
                unmet[follower] -= 1
                if unmet[follower] == 0:
                    order[count] = follower
                    count += 1
    return count == len(order)
