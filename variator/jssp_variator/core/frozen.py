"""Frozen work as the search takes it: timed once, and from then on treated as begun.

Nothing goes before it on a machine or with a worker, so no choice of the search bears on it.
"""

from copy import copy

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.handover import StaffHandover
from jssp_instances.schedules.timeline import Timeline


def with_frozen_work_begun(times: Timeline) -> Constraints:
    """Return a shop's rules with its frozen work begun, at these times."""
    real, old = copy(times.constraints), times.handover
    assert real and real.frozen and old
    frozen, begun = times.frozen, times.frozen | times.begun
    listed = real.frozen.in_turn[~real.unlimited[times.machines[real.frozen.in_turn]]]
    machines = times.machines[listed]
    free, changing_for = old.free.copy(), old.changing_for.copy()
    np.maximum.at(free, machines, times.ends[listed])
    changing_for[machines] = -1
    real.first_families = real.first_families.copy()
    for machine, operation in zip(machines.tolist(), listed.tolist(), strict=True):
        real.first_families[machine] = real.families[operation]
    has_moved = frozen & times.moved  # as work may have that is frozen because others wait for it
    handover = old._replace(
        begun=begun,
        starts=times.starts * begun,
        ends=times.ends * begun,
        readies=times.readies * begun,
        changeovers=times.changeovers * begun,
        machines=np.where(has_moved, -1, old.machines),
        ranks=np.where(frozen & ~has_moved, -1, old.ranks),
        free=free,
        changing_for=changing_for,
        changed=np.where(changing_for >= 0, old.changed, 0),
    )
    staff = real.staff_handover
    if staff:
        workers = np.where(frozen, times.workers, staff.workers)
        staff = StaffHandover(workers, times.attended_ends * begun)
    real.take_over(handover, staff)
    return real
