"""The neighbours of a schedule along a critical path, for the searches that draw them at random."""

import numpy as np

from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import safe_due
from jssp_variator.core.objectives import MAKESPAN, TOTAL_FLOW_TIME, is_sum
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import State, randint
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.graph.paths import block_end, trace_path
from jssp_variator.search.moves.blocks import Move, make_move
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: Adjacent swaps; moves to a critical block's front or rear; the latter, rebuilt as active.
AS, CB, ACTIVE_CB = range(3)


@allocating_kernel
def all_jobs(shop: ShopArrays) -> Ints:
    """List the jobs, for `trace_costly_path`."""
    jobs = np.empty(len(shop.due), np.int32)
    for job in range(len(jobs)):
        jobs[job] = job
    return jobs


@inline_kernel
def trace_costly_path(
    shop: ShopArrays, offspring: Offspring, row: int, graph: Graph, ends: Longs, jobs: Ints
) -> int:
    """Trace the critical path of a job that keeps the row's values from their target."""
    state: State = offspring.states[row]
    goals, scales = offspring.targets.goals[row], offspring.targets.scales[row]
    objective = offspring.objectives[pick_objective(offspring.values[row], goals, scales, state)]
    job = pick_job(shop, objective, ends, jobs, state)
    return trace_path(graph, graph.job_prev[graph.size + job], state)


@inline_kernel
def list_moves(graph: Graph, begin: int, neighbourhood: int, moves: Longs) -> int:
    """List the moves on the path from `begin`, as rows of source and target, and count them.

    There are fewer than two for each operation. Some may close a cycle.
    """
    count = 0
    while begin < graph.size:
        end = block_end(graph, begin)
        for place in range(begin, end):
            moves[count, 0], moves[count, 1] = place, place + 1 if neighbourhood == AS else end
            count += 1
            if neighbourhood != AS and end - begin > 1:
                moves[count, 0], moves[count, 1] = place + 1, begin
                count += 1
        begin = end + 1
    return count


@inline_kernel
def listed_move(moves: Longs, index: int) -> Move:
    """Return one of the moves that `list_moves` wrote."""
    return Move(moves[index, 0], moves[index, 1])


@kernel
def take_back(graph: Graph, move: Move) -> tuple[int, int]:
    """Undo the move just made. Return the first and last positions that changed."""
    step = 1 if move.source < move.target else -1
    return make_move(graph, Move(move.source, move.source + step))


@inline_kernel
def mean_duration(shop: ShopArrays) -> float:
    """Return the scale of temperatures, so that they suit any unit of time."""
    total = 1.0
    for duration in shop.duration[: shop.num_operations]:
        total += duration
    return total / shop.num_operations


@inline_kernel
def pick_objective(values: Longs | Floats, goals: Longs, scales: Floats, state: State) -> int:
    """Pick the axis that misses its goal most, or now and then any that the target counts."""
    axis = randint(state, 4 * len(values))
    if axis < len(values) and scales[axis] > 0:
        return axis
    worst = -np.inf
    for other in range(len(values)):
        miss = (values[other] - goals[other]) * scales[other]
        if scales[other] > 0 and miss > worst:
            axis, worst = other, miss
    return axis


@inline_kernel
def pick_job(shop: ShopArrays, objective: int, ends: Longs, jobs: Ints, state: State) -> int:
    """Pick the worst job for an objective or, for a sum, any late one of `jobs`."""
    if not is_sum(objective):
        return _worst_job(shop, objective, ends, state)
    late = 0
    for job in jobs:
        late += ends[job] > safe_due(shop, job)
    if objective == TOTAL_FLOW_TIME or late == 0:
        return wide(jobs[randint(state, len(jobs))])
    left, place = randint(state, late), -1
    while left >= 0:
        place += 1
        left -= ends[jobs[place]] > safe_due(shop, jobs[place])
    return wide(jobs[place])


@inline_kernel
def _worst_job(shop: ShopArrays, objective: int, ends: Longs, state: State) -> int:
    per_due = 0 if objective == MAKESPAN else 1
    worst = randint(state, len(ends))  # which varies the winner of a tie
    for job in range(len(ends)):
        if ends[job] - per_due * shop.due[job] > ends[worst] - per_due * shop.due[worst]:
            worst = job
    return worst
