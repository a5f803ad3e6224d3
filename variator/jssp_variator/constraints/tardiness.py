"""How late a job is: on the shop's clock or, if the shop says so, in elapsed time."""

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.ticks import Ticks
from jssp_instances.times.clocks import Longs
from jssp_variator.constraints.arrays import DATES, ConstraintArrays, Records
from jssp_variator.constraints.clocks import moment_on, time_on
from pisa_protocol.kernels import inline_kernel, kernel, wide


def lay_out_dates(real: Constraints, ticks: Ticks) -> Records:
    """Return the jobs' dates on the wall clock, if tardiness is measured there."""
    if not real.counts_elapsed:
        return np.empty(0, DATES)
    dates, last = np.zeros(len(ticks.due), DATES), ticks.first[1:] - 1
    dates["due"], dates["ends_by_wall"] = real.wall_dues, real.ends_by_wall
    dates["settled_finish"] = -1
    if handover := real.handover:
        finishes = real.wall_readies(handover.ends, handover.ends > handover.starts)
        dates["settled_finish"] = np.where(handover.begun, finishes, -1)[last]
    return dates


@inline_kernel
def counts_elapsed(constraints: ConstraintArrays | None) -> bool:
    """Tell whether tardiness is measured on the wall clock."""
    if constraints is None:
        return False
    return len(constraints.dates) > 0


@inline_kernel
def tardiness_at(constraints: ConstraintArrays | None, due: Longs, job: int, end: int) -> int:
    """Return how late a job is that is complete at a time of the shop, before any break."""
    if constraints is not None:  # noqa: SIM102 (numba prunes only a test that stands alone)
        if counts_elapsed(constraints):
            return _elapsed_tardiness(constraints, job, end)
    return wide(max(end - due[job], 0))


@kernel
def _elapsed_tardiness(constraints: ConstraintArrays, job: int, end: int) -> int:
    finish = moment_on(constraints, constraints.wall, end - 1) + 1
    return wide(max(finish - constraints.dates[job].due, 0))


@inline_kernel
def deadline_for(constraints: ConstraintArrays | None, due: Longs, job: int, tardiness: int) -> int:
    """Return by when a job must be complete to be no more than so late."""
    if constraints is not None:  # noqa: SIM102
        if counts_elapsed(constraints):
            return time_on(constraints, constraints.wall, constraints.dates[job].due + tardiness)
    return wide(due[job] + tardiness)


@inline_kernel
def tardiness_rate(constraints: ConstraintArrays | None) -> float:
    """Return by how much a job's tardiness grows in a tick of the shop's clock, on average."""
    if constraints is not None:  # noqa: SIM102
        if counts_elapsed(constraints):
            week = constraints.conversions[constraints.wall]
            return float(week.period / week.gain)
    return 1.0
