"""A mode's priority: a sum of its job's place, its operation's place and its duration."""

import numpy as np

from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.modes import operation_of
from jssp_variator.core.sorting import sort_by_key
from pisa_protocol.kernels import kernel

#: What the factors multiply: the job's place, the operation's place, its shortest duration, what
#: the mode takes above that, and a changeover's time. Places span one mean duration.
JOB, OPERATION, SHORTEST, LONGER, SETUP = range(5)
NUM_FACTORS = 5


@kernel
def set_priorities(
    shop: ShopArrays, jobs: Floats, operations: Floats, factors: Floats, priorities: Floats
) -> None:
    """Work out every mode's priority, given the places of the `jobs` and of the `operations`."""
    for mode in range(len(priorities)):
        operation = np.uint32(operation_of(shop.alternatives, mode))
        priorities[mode] = (
            factors[JOB] * jobs[np.uint32(shop.job[mode])]
            + factors[OPERATION] * operations[operation]
            + factors[SHORTEST] * shop.duration[operation]
            + factors[LONGER] * (shop.duration[mode] - shop.duration[operation])
        )


@kernel
def spread_by_rank(values: Longs, width: float, ranked: Ints, spare: Ints, places: Floats) -> None:
    """Spread `places` evenly from 0 to `width`, in the order of `values`. List that in `ranked`."""
    for index in range(len(places)):
        ranked[index] = index
    sort_by_key(ranked[: len(places)], values, spare)
    for rank in range(len(places)):
        places[ranked[rank]] = width * rank / len(places)
