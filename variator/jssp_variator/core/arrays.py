"""The shop as kernels read it.

Times are integer ticks. Operations are numbered job after job. A *mode* is an operation on one of
its machines: its shortest has the operation's own number, and the others follow the last operation.
A schedule is an *order*: one mode of each operation, after its predecessors on its job and its
machine, and started as early as it can.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.shop import Modes, Shop, constraints_of, horizon_of, modes_of, rates_of
from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.layout import kernel_modes, lay_out_constraints

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

#: Later than any time and larger than any objective value, with room to add a few of them.
NEVER = 2**61
#: How many sets of alternative machines the bounds look at.
MOST_GROUPS = 32
#: The kinds of shop. Each has a version of the kernels, without the rules that it lacks.
KINDS = ("classic", "flexible", "real")


class Groups(NamedTuple):
    """Sets of machines, each with the operations that can run nowhere else. Bounds read them."""

    first: Ints
    operations: Ints
    machines: Ints  # how many each has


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
    cost: Longs  # its machine's rate times its duration
    work_left: Longs  # of an operation and the rest of its job, at their shortest
    machine_first: Ints  # slices `machine_modes` by machine
    machine_modes: Ints
    alternatives: Alternatives | None
    constraints: ConstraintArrays | None  # these imply `alternatives`: three kinds of shop


def shop_arrays(shop: Shop) -> ShopArrays:
    """Lay a shop out for the kernels, leaving out machines that can do no work."""
    ticks, size = shop.ticks, shop.num_operations
    given = Modes._make(column[mode_rows(shop)] for column in modes_of(shop))
    job = np.repeat(np.arange(shop.num_jobs), np.diff(ticks.first))
    real = constraints_of(shop)
    modes = kernel_modes(real, given, job)
    machine, rates = modes.machine, rates_of(shop).ticks
    work_before = np.concatenate(([0], np.cumsum(modes.duration[:size])))
    return ShopArrays(
        num_operations=size,
        first=ticks.first.astype(np.int32),
        release=ticks.release.astype(np.int64),
        due=ticks.due.astype(np.int64),
        weight=ticks.weight.astype(np.int64),
        job=job[modes.operation].astype(np.int32),
        machine=machine.astype(np.int32),
        duration=modes.duration,
        cost=rates[given.machine] * modes.duration,
        work_left=work_before[ticks.first[job + 1]] - work_before[:-1],
        machine_first=_firsts(np.bincount(machine)),
        machine_modes=np.argsort(machine, kind="stable").astype(np.int32),
        alternatives=_alternatives(shop, modes) if shop.is_flexible or real else None,
        constraints=lay_out_constraints(real, ticks, given, machine, rates) if real else None,
    )


def kind_of(shop: Shop) -> str:
    """Tell which version of the kernels a shop needs."""
    return "real" if constraints_of(shop) else "flexible" if shop.is_flexible else "classic"


def mode_rows(shop: Shop) -> Longs:
    """Return each mode's row in the shop's own list. Checkpoints depend on this numbering."""
    modes = modes_of(shop)
    rows = np.lexsort((modes.duration, modes.operation))
    is_shortest = np.diff(modes.operation, prepend=-1) > 0
    return np.concatenate((rows[is_shortest], rows[~is_shortest]))


def _alternatives(shop: Shop, modes: Modes) -> Alternatives:
    first = _firsts(np.bincount(modes.operation))
    listed = np.argsort(modes.operation, kind="stable").astype(np.int32)
    groups = _groups(modes.machine[listed], first, modes.duration)
    return Alternatives(modes.operation.astype(np.int32), first, listed, groups, horizon_of(shop))


def _groups(machines: Longs, first: Ints, shortest: Longs) -> Groups:
    """Take each machine alone, all together, and the sets of alternatives with the most work."""
    counts, own = np.diff(first), machines[first[:-1]]
    fixed, free = np.flatnonzero(counts == 1), np.flatnonzero(counts > 1)
    members = [fixed[np.argsort(own[fixed], kind="stable")], np.arange(len(counts))]
    sizes = [*np.unique_counts(own[fixed]).counts, len(counts)]
    widths = [1] * (len(sizes) - 1) + [machines.max() + 1]
    # Equal sets have equal sums of their machines' keys. A clash only loses a set.
    keys = np.random.default_rng(0).bit_generator.random_raw(machines.max() + 1)
    _, examples, kinds, _ = np.unique_all(np.add.reduceat(keys[machines], first[:-1])[free])
    work = np.bincount(kinds, shortest[free] / counts[free])
    for operation in free[examples[np.argsort(-work, kind="stable")[:MOST_GROUPS]]]:
        inside = np.isin(machines, machines[first[operation] : first[operation + 1]])
        members.append(np.flatnonzero(np.logical_and.reduceat(inside, first[:-1])))
        sizes.append(len(members[-1]))
        widths.append(counts[operation])
    operations = np.concatenate(members).astype(np.int32)
    return Groups(_firsts(np.array(sizes)), operations, np.array(widths, np.int32))


def _firsts(counts: Longs) -> Ints:
    return np.concatenate(([0], np.cumsum(counts))).astype(np.int32)
