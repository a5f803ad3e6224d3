"""Carlier's (1982) branch and bound for one machine with heads and tails."""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import NEVER, Flags, Ints, Longs
from jssp_variator.core.sorting import copy_into, heap_pop, heap_push, sort_by_key
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: The search is exact unless it needs more nodes than this.
MOST_NODES = 1000
# The columns of a branching: the task, its head and tail before, its tail in the second branch,
# and a bound on that branch, which is NEVER once it is entered.
_TASK, _HEAD, _TAIL, _RAISED_TAIL, _BOUND = range(5)


class OneMachine(NamedTuple):
    """The caller fills the first three arrays, by task, and reads the sequence from `best`."""

    heads: Longs
    durations: Longs
    tails: Longs
    best: Ints
    sequence: Ints
    starts: Longs  # by place in `sequence`
    urgency: Longs  # by task, the least first
    arrivals: Ints
    heap: Ints
    branchings: Longs


@allocating_kernel
def new_one_machine(size: int) -> OneMachine:
    """Make room for `size` tasks."""
    times, lists = np.empty((5, size), np.int64), np.empty((4, size), np.int32)
    return OneMachine(
        times[0],
        times[1],
        times[2],
        lists[0],
        lists[1],
        times[3],
        times[4],
        lists[2],
        lists[3],
        np.empty((MOST_NODES, 5), np.int64),
    )


@kernel
def sequence_tasks(machine: OneMachine, count: int, nodes: int, halt: Flags) -> None:
    """Minimise the latest end plus tail of the first `count` tasks, within so many nodes.

    The first node is Schrage's rule with ties to the lower task. Heads and tails are not kept.
    """
    record, depth = NEVER, 0
    for _ in range(nodes):
        length, last = _schrage(machine, count)
        if length < record:
            record = length
            copy_into(machine.best, machine.sequence[:count])
        if _branch(machine, last, record, machine.branchings[depth]):
            depth += 1
        else:
            depth = _backtrack(machine, depth, record)
        if depth == 0 or halt[0]:
            return


@kernel
def _schrage(machine: OneMachine, count: int) -> tuple[int, int]:
    """Always start the waiting task with the longest tail. Return the length, and its place."""
    arrivals = machine.arrivals[:count]
    for task in range(count):
        arrivals[task], machine.urgency[task] = task, -machine.tails[task]
    sort_by_key(arrivals, machine.urgency, machine.heap)
    for place in range(count):
        machine.urgency[arrivals[place]] = place
    sort_by_key(arrivals, machine.heads, machine.heap)
    time, arrived, length, last = 0, 0, -1, 0
    for place in range(count):
        if arrived == place:
            time = max(time, machine.heads[arrivals[arrived]])
        while arrived < count and machine.heads[arrivals[arrived]] <= time:
            heap_push(machine.heap, arrived - place, machine.urgency, arrivals[arrived])
            arrived += 1
        task = heap_pop(machine.heap, arrived - place, machine.urgency)
        machine.sequence[place], machine.starts[place] = task, time
        time += machine.durations[task]
        if time + machine.tails[task] >= length:
            length, last = time + machine.tails[task], place
    return length, last


@inline_kernel
def _branch(machine: OneMachine, last: int, record: int, branching: Longs) -> bool:
    """Find the task that delays the critical ones, if any, and put it after them all."""
    tail = machine.tails[machine.sequence[last]]
    head, work = NEVER, 0
    for place in range(last, -1, -1):
        task = machine.sequence[place]
        if machine.starts[place] + machine.durations[task] + work < _end(machine, last):
            return False
        if machine.tails[task] < tail:
            with_task = min(head, machine.heads[task]) + machine.durations[task] + work
            if max(head + work + tail, with_task + machine.tails[task]) >= record:
                return False
            branching[_TASK], branching[_HEAD] = task, machine.heads[task]
            branching[_TAIL], branching[_RAISED_TAIL] = machine.tails[task], work + tail
            end = machine.heads[task] + machine.durations[task]
            branching[_BOUND] = max(head, end) + work + tail
            machine.heads[task] = max(machine.heads[task], head + work)
            return True
        head, work = min(head, machine.heads[task]), work + machine.durations[task]
    return False


@inline_kernel
def _end(machine: OneMachine, place: int) -> int:
    end: int = machine.starts[place] + machine.durations[machine.sequence[place]]
    return end


@inline_kernel
def _backtrack(machine: OneMachine, depth: int, record: int) -> int:
    """Enter the deepest promising second branch, which puts its task first. Return the depth."""
    while depth > 0:
        branching = machine.branchings[depth - 1]
        task = branching[_TASK]
        machine.heads[task], machine.tails[task] = branching[_HEAD], branching[_TAIL]
        if branching[_BOUND] < record:
            machine.tails[task], branching[_BOUND] = branching[_RAISED_TAIL], NEVER
            break
        depth -= 1
    return depth
