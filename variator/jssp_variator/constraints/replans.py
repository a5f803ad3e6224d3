"""What an earlier plan adds to the kernels' `ConstraintArrays`."""

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.handover import Handover
from jssp_instances.model.ticks import Modes, Ticks
from jssp_instances.times.clocks import Longs
from jssp_variator.constraints.arrays import (
    CHANGEOVERS,
    COST,
    MOVED,
    NUM_TOTALS,
    WORK,
    ConstraintArrays,
    Costs,
    Records,
)
from pisa_protocol.kernels import inline_kernel


@inline_kernel
def promised_job(constraints: ConstraintArrays | None) -> int:
    """Return the job whose date is sought, or -1."""
    return -1 if constraints is None else constraints.promised


def hand_over(
    real: Constraints,
    handover: Handover,
    ticks: Ticks,
    modes: Modes,
    machine: Longs,
    records: Records,
) -> None:
    """Write it into the records. Of a job's begun work, only the time when it is over is left."""
    own, openings, operation = records[: len(machine)], records[len(machine) :], modes.operation
    is_last = np.append(~handover.begun[1:], True)
    is_last[ticks.first[1:] - 1] = True
    earliest = np.where(handover.begun, np.where(is_last, handover.readies, 0), handover.earliest)
    own["earliest"] = np.maximum(own["earliest"], earliest[operation])

    is_unlimited, ranks = real.unlimited[modes.machine], handover.ranks[operation]
    has_list = ~is_unlimited & ~handover.begun[operation]
    free = real.own_times(np.arange(len(handover.free)), handover.free)
    openings["earliest"][machine[has_list]] = free[modes.machine[has_list]]
    is_under_way = handover.changing_for[modes.machine] == operation
    own["head_start"] = np.where(is_under_way, handover.changed[modes.machine], 0)

    own["is_planned"] = ranks >= 0
    is_old = (ranks >= 0) & (handover.machines[operation] == modes.machine)
    own["rank"] = np.where(is_old, np.where(is_unlimited, operation, ranks), -1)


def begun_loads(
    real: Constraints, handover: Handover, modes: Modes, machine: Longs, costs: Costs
) -> Longs:
    """Return the loads before anything else is placed, when every planned card counts as moved."""
    loads = np.zeros(machine.max() + 1 + NUM_TOTALS, np.int64)
    begun, is_limited = handover.begun[modes.operation], ~real.unlimited[modes.machine]
    done = np.zeros(len(real.unlimited), np.int64)
    np.add.at(done, modes.machine[begun & is_limited], modes.duration[begun & is_limited])
    # A machine with no work left has no number, so one of its begun operations' stands in.
    is_through = ~np.isin(modes.machine, modes.machine[~begun])
    counts = is_limited & (~begun | is_through)
    np.maximum.at(loads, machine[counts], done[modes.machine[counts]])
    loads[WORK], loads[CHANGEOVERS] = done.sum(), handover.changeovers.sum()
    loads[MOVED] = (handover.ranks >= 0).sum()
    loads[COST] = (costs.work + costs.rates * handover.changeovers[modes.operation])[begun].sum()
    return loads
