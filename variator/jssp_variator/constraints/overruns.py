"""Jobs that are late although the shop's clock shows their due date.

That clock stands still after hours, while a wait runs on. So a job that is due at closing time may
be complete at the same reading and yet days too late. It then counts as one tick late.
"""

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.ticks import Modes, Ticks
from jssp_instances.times.clocks import Longs
from jssp_variator.constraints.arrays import ConstraintArrays
from pisa_protocol.kernels import inline_kernel

#: The `punctual_end` of a mode that cannot make its job overrun.
ANY_END = np.iinfo(np.int64).max


def punctual_ends(real: Constraints, ticks: Ticks, modes: Modes) -> Longs:
    """Return each mode's latest end, on its machine's clock, at which its job does not overrun."""
    latest = np.full(len(modes.operation), ANY_END)
    if real.wall is None:
        return latest
    last = ticks.first[1:] - 1
    may_overrun = real.ends_by_wall & (real.wall_dues < real.wall.moment(ticks.due))
    rows = np.flatnonzero(np.isin(modes.operation, last[may_overrun]))
    if not len(rows):
        return latest
    operation, machine, duration = (column[rows] for column in modes)
    by_wall = real.wall_dues[np.searchsorted(last, operation)] - real.waits[operation]
    # An operation of no length lies in the tick that it starts, and any other in the one before.
    is_instant = (duration == 0).astype(np.int64)
    by_shop = real.wall.working_time(by_wall + is_instant)
    latest[rows] = real.own_times(machine, by_shop) - is_instant
    if handover := real.handover:
        is_settled = handover.begun[operation]
        is_late = handover.ends[operation] > by_shop - is_instant
        latest[rows[is_settled]] = np.where(is_late[is_settled], -1, ANY_END)
    return latest


@inline_kernel
def ends_too_late(constraints: ConstraintArrays, mode: int, end: int) -> bool:
    """Tell whether the wait after a job's last mode, given its end, runs past the due date."""
    return bool(end > constraints.modes[np.uint32(mode)].punctual_end)
