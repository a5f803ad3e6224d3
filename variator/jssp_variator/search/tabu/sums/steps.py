"""One step of the search for sums: a costly job's critical path, and the best move on it."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.constraints.replans import promised_job
from jssp_variator.core.arrays import Alternatives, Floats, Longs, ShopArrays
from jssp_variator.core.objectives import COMPLETION, WEIGHTED_TARDINESS
from jssp_variator.core.rng import randint
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.graph.paths import trace_path
from jssp_variator.search.moves.blocks import Move, make_move, node_at
from jssp_variator.search.moves.costly_paths import pick_job, pick_objective
from jssp_variator.search.moves.reassignment import Reassignment, no_reassignment, reassign
from jssp_variator.search.tabu.sums.moves import Search, choose_block_move, choose_machine_move
from jssp_variator.search.tabu.sums.windows import path_exit
from jssp_variator.search.tabu.tabu_list import forbid, forbid_return, reject
from pisa_protocol.kernels import inline_kernel, wide

#: The shortest tenure, and how many there are to draw from for an arc and for a machine.
SHORTEST_TENURE, ARC_TENURES, MACHINE_TENURES = 3, 4, 16
#: The tenure of a move that was taken back.
REJECTED_TENURE = 20


class Change(NamedTuple):
    """The first and last positions that a move changed; the last is -1 if there was no move."""

    low: int
    high: int
    back: Reassignment  # which undoes it, unless its mode is -1
    within_block: Move  # empty for any other move


@inline_kernel
def final_change(low: int, high: int) -> Change:
    """Describe a change that is not to be taken back."""
    return Change(low, high, no_reassignment(0.0), Move(0, 0))


@inline_kernel
def pick_path(shop: ShopArrays, search: Search, values: Floats, ends: Longs) -> int:
    """Trace a costly job's critical path through the window, and return where it begins."""
    graph, window, state = search.graph, search.window, search.state
    objective = search.objectives[pick_objective(values, search.goals, search.scales, state)]
    if objective == COMPLETION and window.size < graph.size:
        last = path_exit(graph, search.tails, window, promised_job(shop.constraints))
        objective = COMPLETION if last < graph.size else WEIGHTED_TARDINESS
    job = pick_job(shop, objective, ends, search.tails.jobs, state)
    if is_real(shop.constraints) and objective == WEIGHTED_TARDINESS:
        other = pick_job(shop, objective, ends, search.tails.jobs, state)
        job = other if shop.weight[other] > shop.weight[job] else job
    last = wide(graph.job_prev[graph.size + job])
    if window.size < graph.size:
        last = path_exit(graph, search.tails, window, job)
    return trace_path(graph, last, window.begin[0], state)


@inline_kernel
def make_best_move(
    shop: ShopArrays, alternatives: Alternatives | None, search: Search, begin: int, step: int
) -> Change:
    """Make the best move on the path that is not tabu."""
    graph, tabu, until = search.graph, search.tabu, step + SHORTEST_TENURE
    best = choose_block_move(search, begin, step)
    if alternatives is not None:
        move = choose_machine_move(shop, alternatives, search, begin, step, best.estimate)
        if move.mode >= 0:
            back = _present_place(graph, move.node)
            until += randint(search.state, MACHINE_TENURES)
            forbid_return(graph, tabu, move.node, until)
            low, high = reassign(shop, graph, move)
            return Change(low, high, back, Move(0, 0))
    if best.estimate == np.inf:
        return final_change(0, -1)
    back = _present_place(graph, wide(node_at(graph, best.move.source)))
    forbid(graph, tabu, best.move, until + randint(search.state, ARC_TENURES))
    low, high = make_move(graph, best.move)
    return Change(low, high, back, best.move)


@inline_kernel
def _present_place(graph: Graph, node: int) -> Reassignment:
    return Reassignment(node, wide(graph.mode[node]), wide(graph.machine_prev[node]), 0.0)


@inline_kernel
def undo_change(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    search: Search,
    change: Change,
    step: int,
) -> Change:
    """Undo the last move, and make it tabu. Only a real shop's search does so."""
    if constraints is None:
        return change
    until = step + REJECTED_TENURE
    reject(search.graph, search.tabu, change.within_block, until)
    forbid_return(search.graph, search.tabu, change.back.node, until)
    low, high = reassign(shop, search.graph, change.back)
    return final_change(low, high)
