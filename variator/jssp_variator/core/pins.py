"""The total miss of a schedule's pins, which counts before all objectives.

A schedule that misses a pin gets one value in every objective, which is worse than that of any that
keeps them all, and rises with the miss (Deb, 2000). So the archive, the pool and any selector put
the pins first without knowing of them.
"""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.clocks import time_on
from jssp_variator.constraints.pins import has_pins, miss_of
from jssp_variator.core.arrays import NEVER, Flags, Ints, Longs, ShopArrays
from jssp_variator.core.timing import Timetable, shared_clock
from pisa_protocol.kernels import inline_kernel, wide

#: Above the value of any objective, even in the ticks of a user's own.
MISSED = NEVER - 2**58
#: A tick of miss adds this much, which a float can still tell. Misses are cut off to fit.
_STEP, _MOST = 2**17, 2**40


@inline_kernel
def order_miss(
    shop: ShopArrays, constraints: ConstraintArrays | None, order: Ints, table: Timetable
) -> int:
    """Return the total miss of the order that `table` has timed."""
    miss = 0
    if constraints is not None:
        for position in range(len(order) if has_pins(constraints) else 0):
            mode = wide(order[position])
            latest, start = constraints.pins[mode].latest_start, table.starts[mode]
            clock = shared_clock(constraints, shop.resources, mode)
            if start > latest and time_on(constraints, clock, start) > latest:
                miss += miss_of(constraints, mode, start, table.job_ends[shop.job[mode]])
    return miss


@inline_kernel
def charge_miss(miss: int, values: Longs) -> None:
    """Replace a schedule's values, if it misses any pin."""
    for axis in range(len(values) if miss > 0 else 0):
        values[axis] = MISSED + _STEP * min(miss, _MOST)


def are_missed(values: Longs) -> Flags:
    """Tell which rows of values are those of a schedule that misses a pin."""
    return np.asarray((values[:, 0] >= MISSED) & (values[:, 0] < NEVER))


def front_miss(front: Longs) -> int:
    """Return the least miss so far, given an archive's values: 0 once any schedule keeps all."""
    return int(front[0, 0] - MISSED) // _STEP if are_missed(front[:1]).any() else 0
