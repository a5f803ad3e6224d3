"""One run of a study. It is the selector that is on trial, so its archive is the outcome."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from jssp_instances.shop import Shop
from jssp_variator.arrays import Longs
from jssp_variator.variator import ShopVariator
from jssp_variator.warm_up import warm_up
from paretoshop.launcher import Pair
from paretoshop.plan import Plan


class Trial(NamedTuple):
    """`values` holds the selector's final archive in ticks, dominated members included."""

    values: Longs
    generations: int
    seconds: float


def run_trial(
    shop: Shop, plan: Plan, pair: Pair, on_generation: Callable[[int, Longs], None] | None = None
) -> Trial:
    """Make a run to its limit, showing `on_generation` the selector's archive as it goes."""

    def pulse(variator: ShopVariator) -> None:
        pair.check()
        if on_generation and variator.population:
            on_generation(variator.generations, variator.population.values)

    task = replace(plan.task, limits=replace(plan.task.limits, until_proven=False))
    warm_up(task, pair.check)
    variator = ShopVariator(shop, task, pulse)
    try:
        pair.run(variator, plan.sizes, task.seed)
    finally:
        variator.finish()
    assert variator.population
    return Trial(variator.population.values, variator.generations, variator.seconds)
