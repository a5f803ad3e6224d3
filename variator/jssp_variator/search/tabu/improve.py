"""The `tabu` local search, which takes the kernel that fits each row's target."""

from jssp_variator.constraints.assemblies import has_assemblies
from jssp_variator.constraints.pins import has_pins
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.objectives import TARDY_JOBS, are_sums
from jssp_variator.core.offspring import Offspring
from jssp_variator.search.graph.windows import graph_size
from jssp_variator.search.tabu.deadlines.search import deadline_tabu
from jssp_variator.search.tabu.deadlines.tardy_jobs import admit_jobs
from jssp_variator.search.tabu.sums.search import sum_tabu
from jssp_variator.search.tabu.sums.windows import window_size


def tabu(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Improve each row's order towards its target."""
    sums, counts = are_sums(offspring.objectives), offspring.objectives == TARDY_JOBS
    scales = offspring.targets.scales[rows]
    with_sums, only_count = scales @ sums > 0, scales @ ~counts == 0
    if has_assemblies(shop.constraints) or has_pins(shop.constraints):
        only_count[:] = False  # a job that is given up may have a pin, or be another's part
    # Each kernel that a run may need is called even with no rows, so that the warm-up loads it.
    if counts.any():
        admit_jobs(shop, offspring, rows[only_count])
    if sums.any() and (shop.constraints or not counts.all()):
        size = window_size(shop.num_operations, len(shop.due))
        sum_tabu(shop, offspring, rows[with_sums & ~only_count], size)
    if not sums.all():
        deadline_tabu(shop, offspring, rows[~with_sums], graph_size(shop.num_operations))
