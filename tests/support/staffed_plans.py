"""Random schedules of shops with workers and tools, beside what their simulator says of them."""

import random

from jssp_instances import shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from tests.support.staffed_shops import drawn_staffed_shop, schedule_of


def staffed_plan(seed, *, with_gaps=False):
    """Return a schedule, its simulator and its run. With no gaps, all starts as soon as it can."""
    shop, simulator = drawn_staffed_shop(seed, jobs=4)
    chance = random.Random(seed)
    order = [choice._replace(copy=None) for choice in simulator.random_order(chance)]
    delays = {choice[:2]: chance.choice([0, 0, 3, 11]) for choice in order if with_gaps}
    run = simulator.run(order, delays)
    # Out of the order of time, an operation may wait for one copy of a tool while another is free.
    in_time = sorted(run.stays.values(), key=lambda stay: stay.start)
    run = simulator.run([stay.choice for stay in in_time], delays)
    return schedule_of(shop, run), simulator, run


def staffed_replan(seed):
    """Return the same of a replan, a third of the way through a `staffed_plan`."""
    plan, simulator, run = staffed_plan(seed)
    at = run.values["makespan"] // 3
    shop = replanned_shop(plan, at, shop_from_dict(simulator.data))
    simulator = simulator.replanned(run, simulator.data, at)
    run = simulator.run(simulator.random_order(random.Random(-seed)))
    return schedule_of(shop, run), simulator, run


def attended_ticks(simulator, stay, begin=None):
    """List the wall clock's ticks in which a stay keeps its worker busy, from its start on."""
    ticks = range(stay.start if begin is None else begin, stay.attended_end)
    return [tick for tick in ticks if simulator.both_work(*stay.choice[2:4], tick)]


def worked_ticks(simulator, stay):
    """List the wall clock's ticks in which an operation advances."""
    rest = range(stay.attended_end, stay.end)
    unattended = [tick for tick in rest if simulator.works(stay.choice.machine, tick)]
    return attended_ticks(simulator, stay) + unattended
