"""Sets of machines, or of workers, each with the operations that can be done by no other."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.times.clocks import Longs

#: How many sets of alternatives the bounds look at.
MOST_GROUPS = 32


class Groups(NamedTuple):
    """The sets, as bounds read them. `first` slices the `operations` by set."""

    first: NDArray[np.int32]
    operations: NDArray[np.int32]
    machines: NDArray[np.int32]  # how many each has


def distinct_pairs(operations: Longs, resources: Longs) -> tuple[Longs, Longs]:
    """Return each pair of an operation and a resource once, in order."""
    count = resources.max() + 1
    return np.divmod(np.unique(operations * count + resources), count)


def groups_of(machines: Longs, first: NDArray[np.int32], shortest: Longs) -> Groups:
    """Take each machine alone, all together, and the sets of alternatives with the most work.

    `first` slices the `machines` by operation. They may as well be workers.
    """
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
    return Groups(firsts_of(np.array(sizes)), operations, np.array(widths, np.int32))


def firsts_of(counts: Longs) -> NDArray[np.int32]:
    """Return where each of some slices begins, and where the last ends."""
    return np.concatenate(([0], np.cumsum(counts))).astype(np.int32)
