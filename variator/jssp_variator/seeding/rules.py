"""Randomised dispatching rules, as a number for each operation. The least goes first."""

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.core.arrays import NEVER, Floats, Longs, ShopArrays
from jssp_variator.core.precedence import awaited_job, num_awaited
from jssp_variator.core.rng import State, randint, uniform
from pisa_protocol.kernels import inline_kernel, kernel

LEAST_SLACK, MOST_WORK_AFTER, LEAST_WORK_LEFT, EARLIEST_DUE, SHORTEST_OPERATION = range(5)


@kernel
def set_demands(shop: ShopArrays, deadlines: Longs, weighted: bool, demands: Floats) -> None:
    """Write a row of the jobs' due dates and one of their weights, as the rules are to see them."""
    for job in range(len(shop.due)):
        demands[0, job] = deadlines[job] if deadlines[job] < NEVER else shop.due[job]
        demands[1, job] = max(shop.weight[job], 0.5) / 16 if weighted else 1.0
    _pass_to_parts(shop, shop.constraints, demands[0], demands[1])


@inline_kernel
def _pass_to_parts(
    shop: ShopArrays, constraints: ConstraintArrays | None, dues: Floats, weights: Floats
) -> None:
    """Make a part due when its assembly must start, and let it share that one's weight."""
    if constraints is not None:
        for job in constraints.job_order[::-1]:
            for operation in range(shop.first[job], shop.first[job + 1]):
                awaited = num_awaited(shop, operation)
                for arc in range(1, awaited):
                    part = awaited_job(shop, operation, arc)
                    dues[part] = min(dues[part], dues[job] - shop.work_left[operation])
                    weights[part] += weights[job] / awaited


@kernel
def draw_priorities(shop: ShopArrays, demands: Floats, state: State, priorities: Longs) -> None:
    """Draw a rule, and how far each job strays from it."""
    rule, noise = randint(state, 5), uniform(state) ** 2
    for job in range(len(shop.due)):
        due, weight = demands[0, job], demands[1, job]
        stretch = 1 + noise * (uniform(state) - 0.5)
        for operation in range(shop.first[job], shop.first[job + 1]):
            left, own = shop.work_left[operation] * stretch, shop.duration[operation] * stretch
            if rule == LEAST_SLACK:
                priority = due - left
            elif rule == MOST_WORK_AFTER:
                priority = due - left + own * (1 + 8 * noise)
            elif rule == LEAST_WORK_LEFT:
                priority = left / weight
            elif rule == EARLIEST_DUE:
                priority = due + (stretch - 1) * shop.work_left[shop.first[job]]
            else:
                priority = (own + noise * left) / weight
            priorities[operation] = max(-NEVER, min(NEVER, priority))
