"""Jobs that are late although the shop's clock shows their due date.

That clock stands still after hours, while a wait runs on. So a job that is due at closing time may
be complete at the same reading and yet days too late. It then counts as one tick late or,
where tardiness is elapsed time, as late as it is.
"""

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.ticks import Modes, Ticks
from jssp_instances.times.clocks import Longs
from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.clocks import moment_on, own_time
from jssp_variator.constraints.tardiness import counts_elapsed
from pisa_protocol.kernels import kernel, wide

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


@kernel
def overrun_of(constraints: ConstraintArrays, job: int, mode: int, finish: int, late: int) -> int:
    """Return a job's tardiness if its last wait makes it later than it seems, and otherwise 0.

    Its last mode ends at `finish`, which makes it complete `late` after its due date. Both are on
    the shop's clock.
    """
    rules = constraints.modes[np.uint32(mode)]
    if not counts_elapsed(constraints):
        return wide(late == 0 and own_time(constraints, mode, finish) > rules.punctual_end)
    dates = constraints.dates[job]
    done = moment_on(constraints, constraints.wall, finish - rules.lead) + rules.lead + rules.wait
    if dates.settled_finish >= 0:
        done = dates.settled_finish
    return wide(max(done - dates.due, 0) * dates.ends_by_wall)
