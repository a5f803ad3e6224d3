"""Draft."""
import math
from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import CHANGEOVERS, WORK, is_real
from jssp_variator.constraints.clocks import moment_on
from jssp_variator.core.arrays import NEVER, Floats, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import safe_due, set_deadlines, worst_lateness
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.modes import mode_number, num_modes, operation_of
from jssp_variator.core.objectives import *
from jssp_variator.core.offspring import MOVES_PER_PATIENCE, Offspring
from jssp_variator.core.rng import State, randint, uniform
from jssp_variator.core.sorting import copy_into, sort_by_key
from jssp_variator.core.staffing import restaff
from jssp_variator.core.timing import *
from jssp_variator.search.graph.arcs import *
from jssp_variator.search.graph.holds import *
from jssp_variator.search.graph.links import link, added_changeover
from jssp_variator.search.graph.nodes import *
from jssp_variator.search.local_archives import offer
from jssp_variator.search.moves.cuts import *
from jssp_variator.search.tabu.prices import *
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

NAMES = "hot cold charge through visit reach margin phot pcharge ecost stay loadw loadp mix renew guide wcharge gain horizon x1 x2 x3".split()
HOT,COLD,CHARGE,THROUGH,VISIT,REACH,MARGIN,PHOT,PCHARGE,ECOST,STAY,LOADW,LOADP,MIX,RENEW,GUIDE,WCHARGE,GAIN,HORIZON,X1,X2,X3=range(len(NAMES))
K = np.zeros(len(NAMES))
def tune(**kw):
    for k,v in kw.items(): K[NAMES.index(k)]=v
tune(hot=.35,cold=.02,charge=1.5,through=.3,visit=.3,reach=100,margin=4,phot=.2,ecost=1,stay=1,loadp=8,mix=1)
GUMBEL = np.log(-np.log((np.arange(256)+.5)/256))

class Search(NamedTuple):
    graph: Graph
    holds: Holds
    table: Timetable
    deadlines: Longs
    values: Longs
    seen: Floats
    scales: Floats
    order: Ints
    heat: Floats
    k: Floats
    state: State


def reinsert(shop, offspring, rows):
    _reinsert(shop, shop.resources, offspring, rows, K)


@allocating_kernel
def _reinsert(shop, resources, offspring, rows, k):
    graph, holds, table = new_graph(shop, shop.num_operations), new_holds(shop, resources), new_timetable(shop)
    dim = len(offspring.objectives)
    deadlines, values, floats = np.empty(len(shop.due), np.int64), np.empty(dim, np.int64), np.empty((2, dim), np.float64)
    order, heat = np.empty(graph.size, np.int32), np.empty(len(resources.free), np.float64)
    for row in rows:
        search = Search(graph, holds, table, deadlines, values, floats[0], floats[1], order, heat, k, offspring.states[row])
        offspring.moves[row] = _anneal(shop, offspring, row, search)


@kernel
def _measure(shop, offspring, row, search, prices):
    graph, ends = search.graph, search.table.job_ends
    time_jobs(graph, search.holds)
    offer(shop, offspring, row, graph, ends, search.values)
    copy_into(search.seen, search.values)
    miss = max(chebyshev(search.seen, offspring.targets.goals[row], search.scales), -1e30)
    return schedule_cost(shop.alternatives, prices, 0.0 if miss == -1e30 else miss, graph.loads)


@kernel
def _aim(shop, offspring, row, search, prices):
    deadlines, ends = search.deadlines, search.table.job_ends
    set_deadlines(shop, offspring.objectives, offspring.targets.goals[row], search.scales, deadlines)
    has_sum = counts_sum(offspring.objectives, search.scales)
    if deadlines[0] < NEVER:
        late = worst_lateness(ends, deadlines)
        if has_sum or counts_loads(prices):
            late = max(late, 0)
        for job in range(len(ends)):
            deadlines[job] += late
    flow = counts(offspring.objectives, search.scales, TOTAL_FLOW_TIME)
    last = 0
    for job in range(len(ends)):
        last = max(last, ends[job])
    for job in range(len(ends)):
        if has_sum:
            deadlines[job] = min(deadlines[job], ends[job] if flow else max(ends[job], safe_due(shop, job)))
        deadlines[job] = min(deadlines[job], 2 * last)
    set_job_deadlines(search.graph, search.holds, deadlines)


@kernel
def _shuffle(shop, search):
    graph, holds, keys = search.graph, search.holds, search.table.keys
    sweep_tails(graph, holds, 0)
    share = uniform(search.state) * search.k[MIX]
    for node in graph.order:
        times = holds.times[node]
        start = moment_on(graph.constraints, clock_of(holds, wide(graph.mode[node])), times.start)
        key = 4 * start + int(4 * share * (times.latest_start - start))
        for before in (graph.machine_prev[node], holds.worker_prev[node], holds.tool_prev[node]):
            if before < graph.size:
                key = max(key, keys[before])
        for arc in range(num_predecessors(graph, node)):
            before = predecessor(graph, node, arc)
            if before < graph.size:
                key = max(key, keys[before])
        keys[node] = key
    for position in range(graph.size):
        search.order[position] = graph.order[position]
    sort_by_key(search.order, keys, search.table.spare)
    for position in range(graph.size):
        graph.order[position] = search.order[position]
        graph.position[search.order[position]] = position


@kernel
def _heat(shop, search):
    graph, holds, heat, k = search.graph, search.holds, search.heat, search.k
    for r in range(len(heat)):
        heat[r] = 0
    for node in range(graph.size):
        need = holds.resources.modes[graph.mode[node]]
        heat[shop.machine[graph.mode[node]]] += graph.duration[node]
        heat[need.worker] += need.attended
    heat[holds.resources.nobody] = 0
    last = 1
    for end in search.table.job_ends:
        last = max(last, end)
    if k[X1] > 0:
        last = 1
        for r in range(len(heat)):
            last = max(last, int(heat[r]))
    for r in range(len(heat)):
        heat[r] = k[LOADW] * (heat[r] / last) ** k[LOADP]


@kernel
def _anneal(shop, offspring, row, search):
    graph, holds, k, state = search.graph, search.holds, search.k, search.state
    for axis, objective in enumerate(offspring.objectives):
        search.scales[axis] = 0 if is_load(objective) else offspring.targets.scales[row, axis]
    prices = prices_for(shop.alternatives, offspring, row, 0)
    has_sum = counts_sum(offspring.objectives, search.scales)
    is_exact = is_real(shop.constraints) or counts_loads(prices) or has_sum
    link(shop, graph, offspring.orders[row])
    link_holds(shop, graph, holds)
    unit = mean_duration(shop)
    steps, step, record = min(int(MOVES_PER_PATIENCE * offspring.effort.patience), offspring.effort.limit), 0, np.inf
    while True:
        cost = _measure(shop, offspring, row, search, prices)
        if cost <= record:
            record = cost
            write_order(graph, offspring.orders[row])
        if step >= steps or offspring.halt[0]:
            time_order(shop, offspring.orders[row], search.table)
            sort_by_start(shop, offspring.orders[row], search.table)
            return step
        temperature = unit * k[HOT] * (k[COLD] / k[HOT]) ** (step / steps)
        _aim(shop, offspring, row, search, prices)
        _shuffle(shop, search)
        if uniform(state) < k[RENEW]:
            write_order(graph, search.order)
            restaff(shop, shop.resources, search.order, search.table, False)
            link(shop, graph, search.order)
            link_holds(shop, graph, holds)
            cost = _measure(shop, offspring, row, search, prices)
            if cost <= record:
                record = cost
                write_order(graph, offspring.orders[row])
            _aim(shop, offspring, row, search, prices)
            _shuffle(shop, search)
        if k[LOADW] > 0:
            _heat(shop, search)
        else:
            for r in range(len(search.heat)):
                search.heat[r] = 0
        base = cost
        bath = unit * k[PHOT] if is_exact else temperature
        step += 1
        for position in range(graph.size):
            node = graph.order[position]
            sweep_heads(graph, holds, position + 1)
            sweep_tails(graph, holds, position)
            times = holds.times[node]
            if times.latest > times.start and uniform(state) >= k[VISIT]:
                continue
            step += 1
            old, here = wide(graph.mode[node]), present_cut(graph, holds, node)
            span, removal = span_of(graph, node, int(k[REACH])), removal_of(graph, wide(node))
            spent = graph.loads[WORK] + graph.loads[CHANGEOVERS]
            follower = take_out(shop, graph, holds, node)
            floor = _sweep_around(graph, holds, position, span)
            must_move = is_exact and uniform(state) >= k[STAY]
            mode, cut = _draw(shop, search, prices, node, span, removal, floor, bath, here, must_move)
            if mode < 0 or (mode == old and is_same_place(cut, here)):
                put_back(shop, graph, holds, node, old, here, follower)
                continue
            put_back(shop, graph, holds, node, mode, cut, follower)
            if is_exact:
                new = _measure(shop, offspring, row, search, prices)
                rise = new - cost + k[GUIDE] * (graph.loads[WORK] + graph.loads[CHANGEOVERS] - spent)
                if rise > 0 and rise > -temperature * k[ECOST] * math.log(1 - uniform(state)):
                    back = Cut(position + (wide(graph.position[node]) < position), here.on_machine, here.of_worker, here.with_tool)
                    put_back(shop, graph, holds, node, old, back, take_out(shop, graph, holds, node))
                    continue
                cost = new
                if cost < record:
                    record = cost
                    write_order(graph, offspring.orders[row])
                if k[GAIN] > 0 and abs(cost - base) > k[GAIN] * unit:
                    _aim(shop, offspring, row, search, prices)
                    base = cost
            elif base + floor < record:
                sweep_heads(graph, holds, wide(graph.position[node]) + 1)
                sweep_tails(graph, holds, wide(graph.position[node]))
                if base + times.start - times.latest < record:
                    cost = _measure(shop, offspring, row, search, prices)
                    if cost < record:
                        record = cost
                        write_order(graph, offspring.orders[row])


@inline_kernel
def _sweep_around(graph, holds, position, span):
    holds.swept[HEADS] = position + 1
    sweep_heads(graph, holds, span.high)
    holds.swept[HEADS] = position
    high = holds.swept[TAILS]
    sweep_tails(graph, holds, position + 1)
    holds.swept[TAILS] = position
    sweep_tails(graph, holds, span.low)
    holds.swept[TAILS] = position + 1
    floor = -NEVER
    for at in range(span.low, span.high):
        times = holds.times[graph.order[np.uint32(at)]]
        floor = max(floor, times.start - times.latest if at != position else -NEVER)
    return floor


@inline_kernel
def _draw(shop, search, prices, node, span, removal, floor, bath, here, must_move):
    graph, holds, k, constraints = search.graph, search.holds, search.k, shop.constraints
    resources, times = holds.resources, holds.times
    ready, by_job = ready_for(graph, holds, node), latest_end_for(graph, holds, node)
    old = wide(graph.mode[node])
    operation = operation_of(shop.alternatives, old)
    best, best_mode, best_cut = np.inf, -1, here
    margin, share = k[MARGIN] * bath, k[THROUGH]
    least_place = least_price_of_place(graph, prices, k[PCHARGE], Removal(removal.node, 0))
    for index in range(num_modes(shop.alternatives, operation)):
        mode = mode_number(shop.alternatives, operation, index)
        duration, need = shop.duration[mode], resources.modes[mode]
        price = price_of_mode(shop, graph, prices, k[CHARGE], wide(node), mode)
        over = ready + duration - by_job
        if not counts_loads(prices) and not is_real(constraints) and price + (1 - share) * max(over, floor) + share * over > best + margin:
            break
        price += search.heat[shop.machine[mode]] * duration + search.heat[need.worker] * need.attended
        cut = first_cut(shop, graph, holds, mode, span.low)
        clock = wide(need.clock)
        latest_by_job = latest_staffed_start(constraints, resources, mode, duration, NEVER, by_job)
        while cut.position <= span.high:
            following = next_cut(graph, holds, cut)
            free = free_after(holds, cut.on_machine, cut.of_worker, cut.with_tool)
            over = staffed_start(constraints, clock, ready, free, 0) - latest_by_job
            if time_cost(prices, (1 - share) * max(over, floor) + share * over) + price + least_place > best + margin:
                break
            if not (must_move and mode == old and is_same_place(cut, here)):
                after, on_machine = wide(cut.on_machine), graph.machine_next[cut.on_machine]
                setup = setup_into(graph, constraints, after, mode)
                start = staffed_start(constraints, clock, ready, free, setup)
                end = times[on_machine].latest_begin
                if is_real(constraints) and on_machine < graph.size:
                    end = latest_begin(graph, holds, on_machine, setup_from(graph, constraints, mode, wide(on_machine)))
                end = min(end, by_job, times[holds.tool_next[cut.with_tool]].latest_begin)
                attended_end = times[holds.worker_next[cut.of_worker]].latest_begin
                over = start - latest_staffed_start(constraints, resources, mode, duration, attended_end, end)
                total = time_cost(prices, (1 - share) * max(over, floor) + share * over) + price
                total += price_of_place(graph, prices, k[PCHARGE], Removal(removal.node, 0), mode, after)
                if total < best + margin:
                    total += bath * GUMBEL[randint(search.state, 256)]
                    if total < best:
                        best, best_mode, best_cut = total, mode, cut
            cut = following
    return best_mode, best_cut
