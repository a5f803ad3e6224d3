"""The `tabu` local search, which takes the kernel that fits each row's target."""

from jssp_variator.arrays import Longs, ShopArrays
from jssp_variator.brood import Brood
from jssp_variator.objectives import TARDY_JOBS, are_sums
from jssp_variator.search.admission import admit_jobs
from jssp_variator.search.deadline_tabu import deadline_tabu
from jssp_variator.search.sum_tabu import sum_tabu


def tabu(shop: ShopArrays, brood: Brood, rows: Longs) -> None:
    """Improve each row's order towards its target."""
    sums, counts = are_sums(brood.objectives), brood.objectives == TARDY_JOBS
    scales = brood.targets.scales[rows]
    with_sums, only_count = scales @ sums > 0, scales @ ~counts == 0
    # Each kernel that a run may need is called even with no rows, so that the warm-up loads it.
    if counts.any():
        admit_jobs(shop, brood, rows[only_count])
    if sums.any() and not counts.all():
        sum_tabu(shop, brood, rows[with_sums & ~only_count])
    if not sums.all():
        deadline_tabu(shop, brood, rows[~with_sums])
