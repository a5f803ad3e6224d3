"""The archive, its gaps and the bounds that close them."""

from itertools import product

import numpy as np
import pytest

from jssp_instances import ShopBuilder, library, read
from jssp_instances.schedules.objectives import objective_tick
from jssp_variator.bounds.objectives import lower_bounds
from jssp_variator.core.archive import MOST_POINTS, Archive
from jssp_variator.core.arrays import NEVER, shop_arrays
from jssp_variator.core.objectives import objective_codes
from jssp_variator.mating.gaps import Gaps
from jssp_variator.params import Budget, Limits
from tests.support.shops import SCORED, awkward_shop, flexible_shop, nondominated, true_front


def offer(archive, points, first=0):
    """Offer points with their serial numbers in place of orders."""
    labels = np.arange(first, first + len(points), dtype=np.int32)[:, None]
    archive.offer(np.array(points, np.int64), labels)


@pytest.mark.parametrize("dim", [1, 2, 3, 5])
def test_the_archive_keeps_the_first_of_each_nondominated_point(dim):
    points = np.random.default_rng(dim).integers(0, 6, (200, dim)).tolist()
    archive = Archive(1, dim)
    for first in range(0, 200, 25):
        offer(archive, points[first : first + 25], first)
    front = [list(point) for point in nondominated(points)]
    assert archive.values.tolist() == front
    assert archive.orders[:, 0].tolist() == [points.index(point) for point in front]


def test_a_full_archive_thins_evenly_and_keeps_its_ends():
    archive, size = Archive(1, 2), 3 * MOST_POINTS
    offer(archive, [(step, size - step) for step in range(size)])
    kept = archive.values[:, 0]
    assert (len(kept), kept[0], kept[-1]) == (MOST_POINTS, 0, size - 1)
    assert np.diff(kept).max() < 20


def test_targets_lie_between_neighbours_and_past_both_ends():
    gaps = Gaps(shop_arrays(read("ft10")), objective_codes(["makespan", "max-tardiness"]))
    front = np.array([[5000, 3000], [5500, 2500], [6000, 2000]])
    goals, scales = gaps.targets(front, 40, np.random.default_rng(1))
    corners = {(4999, NEVER), (5499, 2999), (5999, 2499), (NEVER, 1999)}
    assert set(map(tuple, goals.tolist())) == corners
    assert ((scales == 0) == (goals == NEVER)).all()


def test_with_three_objectives_any_hit_is_a_new_point():
    names = ["total-tardiness", "weighted-tardiness", "tardy-jobs"]
    gaps, rng = Gaps(shop_arrays(read("ft06")), objective_codes(names)), np.random.default_rng(1)
    front = np.array(nondominated(rng.integers(5, 60, (300, 3)).tolist()))
    for goal, point in product(gaps.targets(front, 50, rng).goals, front):
        assert (point > goal).any()


@pytest.mark.slow
@pytest.mark.parametrize("draw", [awkward_shop, flexible_shop])
def test_no_bound_passes_the_optimum_and_many_meet_it(draw):
    met = 0
    for seed, name in product(range(30), SCORED):
        shop = draw(seed)
        [bound] = lower_bounds(shop_arrays(shop), objective_codes([name]))
        [(least,)] = true_front(shop, [name])
        assert int(bound) * objective_tick(shop, name) <= least
        met += int(bound) * objective_tick(shop, name) == least
    assert met > 50


def test_the_makespan_bound_is_within_the_librarys_best_known():
    for name in library.names()[::3]:
        shop = read(name)
        [bound] = lower_bounds(shop_arrays(shop), objective_codes(["makespan"]))
        assert 0.5 < int(bound) * shop.ticks.tick / library.about(name).best_known <= 1


def test_work_that_a_set_of_machines_must_share_bounds_the_makespan():
    builder = ShopBuilder().add_job("other", [(["oven", "kiln"], 1)])
    for job in range(5):
        builder.add_job(job, [("saw", 1), (["lathe 1", "lathe 2"], 4)])
    codes = objective_codes(["makespan", "max-workload"])
    shop = builder.build()
    bounds = lower_bounds(shop_arrays(shop), codes) * shop.ticks.tick
    assert bounds.tolist() == [1 + 10, 10]


def test_progress_follows_the_nearest_limit():
    budget = Budget(Limits(generations=10, seconds=1e9), 50)
    budget.generations = 6
    assert budget.progress == 0.6
    assert Budget(Limits(until_still=True), 50).progress is None
