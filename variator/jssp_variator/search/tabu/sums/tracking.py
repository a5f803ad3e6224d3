"""Which jobs the search for sums tracks, where there are more than its table has columns."""

from jssp_variator.constraints.replans import promised_job
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import safe_due
from jssp_variator.core.sorting import sort_by_key
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.tabu.sums.job_costs import JobCosts
from jssp_variator.search.tabu.sums.job_tails import JobTails, open_gates
from pisa_protocol.kernels import inline_kernel, kernel, wide

#: This many columns each stand for a group of the jobs that end later.
GROUPS = 16


@kernel
def track_jobs(
    shop: ShopArrays, graph: Graph, low: int, ends: Longs, tails: JobTails, costs: JobCosts
) -> None:
    """Choose the first jobs to end from position `low` on, and one of each later group."""
    jobs, ranked, over = tails.jobs, tails.ranked, 0
    for job in range(len(ends)):
        ranked[job] = job
    sort_by_key(ranked, ends, tails.spare)
    while over + len(jobs) < len(ends) and _ends_before(graph, ranked[over], low):
        over += 1
    singles = max(len(jobs) - GROUPS, 0)
    groups, grouped = len(jobs) - singles, len(ends) - over - singles
    for column in range(len(jobs)):
        group = max(column - singles, 0)
        first = over + min(column, singles) + group * grouped // groups
        stop = first + 1 if column < singles else over + singles + (group + 1) * grouped // groups
        jobs[column] = _stand_in(shop, ranked[first:stop], ends, costs, column)
    open_gates(graph, tails)


@inline_kernel
def _ends_before(graph: Graph, job: int, position: int) -> bool:
    return wide(graph.position[graph.job_prev[graph.size + job]]) < position


@inline_kernel
def _stand_in(shop: ShopArrays, group: Ints, ends: Longs, costs: JobCosts, column: int) -> int:
    """Let a group's tardiest job take a column, with the weight of all that are late.

    A job whose date is sought takes it instead, and is counted as just as late.
    """
    tardiest, weight, promised = group[0], 0, -1
    for job in group:
        promised = job if job == promised_job(shop.constraints) else promised
        if ends[job] > safe_due(shop, job):
            weight += shop.weight[job]
        if ends[job] - shop.due[job] > ends[tardiest] - shop.due[tardiest]:
            tardiest = job
    costs.due[column], costs.size[column] = safe_due(shop, tardiest), len(group)
    costs.weight[column] = max(weight, shop.weight[tardiest])
    costs.promised[column] = promised >= 0
    if promised < 0:
        return wide(tardiest)
    costs.due[column] += ends[promised] - ends[tardiest]
    return wide(promised)
