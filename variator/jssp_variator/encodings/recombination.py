"""Recombining two operation sequences by sorting the operations on keys taken from both.

Keys rise along each job, and assemblies are held back for their parts, so every offspring is
feasible.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.resources import is_staffed
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.insertion import left_shift, new_queues
from jssp_variator.core.modes import mode_of, name_modes, read_modes
from jssp_variator.core.objectives import MAKESPAN, MOVED_OPERATIONS
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import put_parts_first
from jssp_variator.core.rng import State, randint, uniform
from jssp_variator.core.sorting import copy_into, sort_by_key
from jssp_variator.core.staffing import restaff
from jssp_variator.core.timing import Timetable, clear, new_timetable, place
from jssp_variator.encodings.assignment import mix_modes
from jssp_variator.encodings.sequence import read_sequence, write_sequence
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: Which job ends when is a choice that moves within a block seldom change.
WHOLE_JOBS = 0.8
#: The same in a flexible shop, for any target: there a job's machines and times fit together.
WHOLE_FLEXIBLE_JOBS = 0.5
#: The share of whole-job moves that mix two parents, where the rest shift jobs within one.
MIXED = 0.6


class _Parent(NamedTuple):
    operations: Ints  # in the order of its genes
    modes: Ints


@allocating_kernel
def recombine(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Blend the parents or, mostly, where the target counts more than makespan, move whole jobs."""
    table, queues, size = new_timetable(shop), new_queues(shop), shop.num_operations
    listed, keys = np.empty(size, np.int32), np.empty(size, np.int64)
    for row in rows:
        state, order, modes = offspring.states[row], offspring.orders[row], offspring.modes[row]
        own, mate = _Parent(order, modes), _Parent(listed, offspring.mate_modes[row])
        read_sequence(shop, offspring.genes[row], own.operations, table.spare)
        read_sequence(shop, offspring.mates[row], mate.operations, table.spare)
        put_parts_first(shop, own.operations, table.spare)
        put_parts_first(shop, mate.operations, table.spare)
        counts_ends = _counts_job_ends(offspring, row)
        share = WHOLE_FLEXIBLE_JOBS if len(modes) else WHOLE_JOBS if counts_ends else 0
        whole_jobs = share > 0 and not _limits_moves(offspring, row) and uniform(state) < share
        if not whole_jobs:
            _blend(own, mate, state, keys)
        elif not counts_ends or uniform(state) < MIXED:
            _mix_jobs(shop, own, mate, state, table, keys)
        else:
            if randint(state, 2):
                copy_into(order, mate.operations)
                copy_into(modes, mate.modes)
            _shift_jobs(shop, own, state, table, keys)
        sort_by_key(order, keys, table.spare)
        put_parts_first(shop, order, table.spare)
        name_modes(shop.alternatives, modes, order)
        if is_staffed(shop.resources):
            # Each parent's workers and copies fit only its own times.
            restaff(shop, shop.resources, order, table, _limits_moves(offspring, row))
            read_modes(shop.alternatives, order, modes)
        elif whole_jobs:
            left_shift(shop, order, table, queues)
        write_sequence(shop, order, offspring.genes[row])


@inline_kernel
def _counts_job_ends(offspring: Offspring, row: int) -> bool:
    counts = False
    for axis in range(len(offspring.objectives)):
        counts |= offspring.objectives[axis] != MAKESPAN and offspring.targets.scales[row, axis] > 0
    return counts


@inline_kernel
def _limits_moves(offspring: Offspring, row: int) -> bool:
    limits = False
    for axis, objective in enumerate(offspring.objectives):
        limits |= objective == MOVED_OPERATIONS and offspring.targets.scales[row, axis] > 0
    return limits


@kernel
def _blend(own: _Parent, mate: _Parent, state: State, keys: Longs) -> None:
    """Key each operation on a weighted mean of its positions, which keeps shared precedences."""
    share = 300 + randint(state, 400)  # in thousandths
    for position in range(len(keys)):
        keys[own.operations[position]] = (1000 - share) * position
    for position in range(len(keys)):
        keys[mate.operations[position]] += share * position
    mix_modes(own.modes, mate.modes, state)


@kernel
def _time(shop: ShopArrays, parent: _Parent, table: Timetable) -> None:
    """Time a parent, with its starts by operation."""
    clear(shop, table)
    for operation in parent.operations:
        mode = mode_of(shop.alternatives, parent.modes, operation)
        place(shop, table, mode)
        table.starts[operation] = table.starts[mode]


@kernel
def _mix_jobs(
    shop: ShopArrays, own: _Parent, mate: _Parent, state: State, table: Timetable, keys: Longs
) -> None:
    """Key each job on its start times in one parent or the other, and take its machines too."""
    _time(shop, own, table)
    copy_into(keys, table.starts[: len(keys)])
    _time(shop, mate, table)
    for job in range(len(shop.due)):
        if randint(state, 2):
            low, high = shop.first[job], shop.first[job + 1]
            copy_into(keys[low:high], table.starts[low:high])
            copy_into(own.modes[low:high], mate.modes[low:high])


@kernel
def _shift_jobs(
    shop: ShopArrays, parent: _Parent, state: State, table: Timetable, keys: Longs
) -> None:
    """Key on start times, with one job shifted to end where another does, or the two exchanged."""
    _time(shop, parent, table)
    copy_into(keys, table.starts[: len(keys)])
    job, other = randint(state, len(shop.due)), randint(state, len(shop.due))
    shift = table.job_ends[other] - table.job_ends[job]
    for operation in range(shop.first[job], shop.first[job + 1]):
        keys[operation] += shift
    if randint(state, 2):
        for operation in range(shop.first[other], shop.first[other + 1]):
            keys[operation] -= shift
