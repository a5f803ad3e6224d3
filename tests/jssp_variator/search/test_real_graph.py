"""Moves on the graph of a real shop, against a simulator that goes tick by tick."""

import random

import numpy as np
import pytest

from jssp_instances import Schedule, shop_from_dict
from jssp_instances.model.shop import modes_of
from jssp_variator.constraints.arrays import CHANGEOVERS, MOVED, WORK
from jssp_variator.core.arrays import mode_rows
from jssp_variator.core.schedules import Converter
from jssp_variator.core.timing import new_timetable
from jssp_variator.search.graph import paths
from jssp_variator.search.graph.links import link
from jssp_variator.search.graph.nodes import DETAILS, head, new_graph
from jssp_variator.search.graph.windows import set_tails
from jssp_variator.search.moves.blocks import Move, is_safe, make_move
from jssp_variator.search.moves.listing import block_at
from jssp_variator.search.moves.reassignment import Reassignment, fits_behind, reassign
from tests.support.real_shops import RULES, drawn_shop, real_shop
from tests.support.simulator import Simulator


class Plan:
    """A random schedule of a shop as a graph, and the same as the simulator takes it."""

    def __init__(self, shop, simulator, chance):
        self.simulator, self.arrays = simulator, Converter(shop).arrays
        run = simulator.run(simulator.random_order(chance))
        graph = new_graph(self.arrays, shop.num_operations)
        self.graph = graph._replace(details=graph.details.view(DETAILS))  # fields as attributes
        order = Converter(shop).order(Schedule(shop, run.starts, run.machines))
        link(self.arrays, self.graph, order)
        paths.update_heads(self.graph, 0)
        self.machines = [shop.machines[at] for at in modes_of(shop).machine[mode_rows(shop)]]

    def key(self, node):
        mode = self.graph.mode[node]
        job = int(self.arrays.job[mode])
        return job, int(self.arrays.alternatives.operation[mode] - self.arrays.first[job])

    def simulated(self, delays=None):
        """Follow the graph's order, which fails if an operation comes before what it awaits."""
        simulator, nodes = self.simulator, self.graph.order
        order = [(*self.key(node), self.machines[self.graph.mode[node]]) for node in nodes]
        order = [step for step in order if step[:2] not in simulator.begun]
        state = simulator.first
        for step in order:
            assert step in simulator.choices(state)
            state, _ = simulator.placed(state, *step, 0)
        return simulator.run(order, delays)

    def move_at_random(self, chance):
        """Make a move within a block or to any place, and tell whether one was safe."""
        graph, shop, node = self.graph, self.arrays, chance.randrange(self.graph.size)
        if chance.random() < 0.5:
            state = np.array([chance.getrandbits(60)], np.uint64)
            first, last = block_at(graph, paths.trace_path(graph, node, 0, state))
            move = Move(chance.randint(first, last), chance.randint(first, last))
            changed = move.source != move.target and is_safe(graph, move) and make_move(graph, move)
        else:
            operations = shop.alternatives.operation
            mode = chance.choice(np.flatnonzero(operations == operations[graph.mode[node]]))
            gate = graph.size + len(shop.due) + shop.machine[mode]
            others = np.flatnonzero(shop.machine[graph.mode] == shop.machine[mode])
            after = int(chance.choice([gate, *others]))
            is_new = node not in (after, graph.machine_next[after])
            move = Reassignment(node, int(mode), after, 0.0)
            changed = is_new and fits_behind(graph, node, after) and reassign(shop, graph, move)
        if changed:
            paths.update_heads(graph, changed[0])
        return bool(changed)


def test_moves_keep_the_times_and_the_loads_right():
    made = 0
    for seed in range(36):
        chance = random.Random(seed)
        plan = Plan(*drawn_shop(seed, 5), chance)
        graph = plan.graph
        for _ in range(30):
            if not plan.move_at_random(chance):
                continue
            made += 1
            run = plan.simulated()
            for node in range(graph.size):
                job, position = plan.key(node)
                if (job, position) not in plan.simulator.begun:
                    assert graph.details[node].finish == run.ends[job][position], seed
            ends = np.empty(len(run.ends), np.int64)
            paths.read_ends(graph, ends)
            names = "makespan", "total-workload", "total-changeover", "moved-operations"
            found = max(ends), *graph.loads[[WORK, CHANGEOVERS, MOVED]]
            assert found == tuple(run.values[name] for name in names), seed
    assert made


@pytest.mark.parametrize("seed", range(24))
def test_an_operation_can_be_delayed_by_just_the_slack_that_its_tail_leaves(seed):
    data = real_shop(seed, 5, rules=set(RULES) - {"zeros"})
    plan = Plan(shop_from_dict(data), Simulator(data), random.Random(seed))
    shop, graph, makespan = plan.arrays, plan.graph, plan.simulated().values["makespan"]
    no_deliveries = np.zeros(len(shop.due), np.int64)
    set_tails(shop, graph, graph.mode[:0], no_deliveries, makespan, new_timetable(shop))
    paths.update_tails(graph, graph.size - 1, makespan)
    for node in range(graph.size):
        slack = makespan - graph.tail[node] - head(graph, node)
        assert plan.simulated({plan.key(node): slack}).values["makespan"] == makespan
        assert plan.simulated({plan.key(node): slack + 1}).values["makespan"] > makespan
