"""A target of makespan and maximum tardiness, as a deadline for each job.

A job whose deadline is earlier gets a longer delivery time after its last operation, and the worst
overshoot becomes a plain makespan.
"""

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.overruns import ANY_END
from jssp_variator.constraints.replans import promised_job
from jssp_variator.constraints.tardiness import deadline_for
from jssp_variator.core.arrays import NEVER, Floats, Longs, ShopArrays
from jssp_variator.core.objectives import MAKESPAN, MAX_TARDINESS
from pisa_protocol.kernels import inline_kernel, kernel, wide


@kernel
def set_deadlines(
    shop: ShopArrays, objectives: Longs, goals: Longs, scales: Floats, deadlines: Longs
) -> None:
    """Work out by when each job must end to meet a target's makespan and maximum tardiness."""
    for job in range(len(deadlines)):
        deadlines[job] = NEVER
        for axis in range(len(objectives)):
            if scales[axis] > 0 and objectives[axis] == MAKESPAN:
                deadlines[job] = min(deadlines[job], goals[axis])
            elif scales[axis] > 0 and objectives[axis] == MAX_TARDINESS:
                deadline = deadline_for(shop.constraints, shop.due, job, goals[axis])
                deadlines[job] = min(deadlines[job], deadline)


@kernel
def set_deliveries(deadlines: Longs, deliveries: Longs) -> int:
    """Write each job's delivery time over the start of `deliveries`; return the last deadline."""
    latest: int = deadlines[0]
    for deadline in deadlines:
        latest = max(latest, deadline)
    for job in range(len(deadlines)):
        deliveries[job] = latest - deadlines[job]
    return latest


@inline_kernel
def worst_lateness(ends: Longs, deadlines: Longs) -> int:
    """Return how far the latest job ends after its deadline, which is negative if none does."""
    worst = -NEVER
    for job in range(len(ends)):
        worst = max(worst, ends[job] - deadlines[job])
    return worst


@inline_kernel
def safe_due(shop: ShopArrays, job: int) -> int:
    """Return the latest completion at which a job is sure to be on time. Estimates aim at it."""
    return wide(shop.due[job]) - _margin(shop.constraints, shop.first[job + 1] - 1)


@inline_kernel
def harmless_end(shop: ShopArrays, job: int, end: int) -> int:
    """Return how late a job may end with no more tardiness than at `end`, and no later date."""
    return end if job == promised_job(shop.constraints) else max(end, safe_due(shop, job))


@inline_kernel
def _margin(constraints: ConstraintArrays | None, last: int) -> int:
    return 0 if constraints is None else wide(constraints.modes[last].punctual_end != ANY_END)
