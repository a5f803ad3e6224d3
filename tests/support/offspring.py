"""Shops and offspring on which single operators are tried, with plain-Python timing as judge."""

import numpy as np

from jssp_instances.building.builder import ShopBuilder
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.core.modes import num_choices
from jssp_variator.core.objectives import objective_codes
from jssp_variator.core.offspring import Effort, LocalArchives, Offspring, Targets


def shop_of(*routes):
    """Build a shop from each job's (machine, duration) pairs, with machines in numerical order."""
    builder = ShopBuilder(due_factor=1)
    for machine in sorted({machine for route in routes for machine, _ in route}):
        builder.add_machine(str(machine))
    for job, route in enumerate(routes):
        builder.add_job(str(job), [(str(machine), duration) for machine, duration in route])
    return builder.build()


#: Table 7.1 of Yamada and Nakano (1997), and table 1 of Luchoomun, Auckloo and Sonah.
THREE_BY_THREE = shop_arrays(
    shop_of([(1, 3), (2, 3), (3, 3)], [(1, 2), (3, 3), (2, 4)], [(2, 3), (1, 2), (3, 1)])
)


def offspring_of(shop, genes, mates=None, objectives=("makespan",), moves=100, seed=0):
    """Make offspring that aim at zero in every objective. Rows 2i and 2i + 1 are a couple."""
    genes = np.array(genes, np.int32)
    count, size, dim = len(genes), shop.num_operations, len(objectives)
    states = np.random.default_rng(seed).bit_generator.random_raw((2, count, 1))
    modes = np.tile(np.arange(num_choices(shop), dtype=np.int32), (count, 1))
    return Offspring(
        genes=genes,
        mates=genes.copy() if mates is None else np.array(mates, np.int32),
        modes=modes,
        mate_modes=modes.copy(),
        orders=np.zeros((count, size), np.int32),
        values=np.zeros((count, dim), np.int64),
        states=states[0],
        pair_states=states[1].repeat(2, axis=0)[:count],
        objectives=objective_codes(objectives),
        targets=Targets(np.zeros((count, dim), np.int64), np.ones((count, dim))),
        archives=LocalArchives(
            np.empty((0, dim), np.int64),
            np.empty((count, 64, dim), np.int64),
            np.empty((count, 64, size), np.int32),
            np.zeros(count, np.int64),
            dim,
        ),
        effort=Effort(moves, moves),
        moves=np.zeros(count, np.int64),
        halt=np.zeros(1, np.bool_),
    )


def applied(shop, offspring, *operators):
    """Apply operators to every row, and return the offspring."""
    for operator in operators:
        operator(shop, offspring, np.arange(len(offspring.genes)))
    return offspring


def children_of(shop, operator, own, mate, couples=300):
    """Return the distinct pairs of offspring that two parents get."""
    offspring = applied(
        shop, offspring_of(shop, [own, mate] * couples, [mate, own] * couples), operator
    )
    rows = list(map(tuple, offspring.genes.tolist()))
    return set(zip(rows[::2], rows[1::2], strict=True))


def random_sequences(shop, count, seed=0):
    """Draw operation sequences."""
    rng = np.random.default_rng(seed)
    return [rng.permutation(shop.job[: shop.num_operations]) for _ in range(count)]


def starts_of(shop, order):
    """Time an order, which must list every operation once and each job's in turn."""
    order = list(map(int, order))
    assert sorted(order, key=lambda operation: shop.job[operation]) == list(range(len(shop.job)))
    ready, free, starts = shop.release.tolist(), {}, [0] * len(order)
    for operation in order:
        job, machine = shop.job[operation], shop.machine[operation]
        starts[operation] = max(ready[job], free.get(machine, 0))
        ready[job] = free[machine] = starts[operation] + int(shop.duration[operation])
    return starts


def makespan_of(shop, order):
    """Return when an order's last operation ends."""
    return int(max(starts_of(shop, order) + shop.duration))


def is_active(shop, order):
    """Tell whether no operation fits, earlier than it starts, into idle time on its machine."""
    starts = starts_of(shop, order)
    ends = starts + shop.duration
    for operation, job in enumerate(shop.job):
        ready = shop.release[job] if operation == shop.first[job] else ends[operation - 1]
        others = [
            o for o in np.flatnonzero(shop.machine == shop.machine[operation]) if o != operation
        ]
        for start in range(ready, starts[operation]):
            if all(
                ends[o] <= start or start + shop.duration[operation] <= starts[o] for o in others
            ):
                return False
    return True


def giffler_thompson(shop, choose):
    """Follow algorithm 7.2.1 of Yamada and Nakano; `choose(step, conflict, ready)` is step 3."""
    ready = {int(first): release for first, release in zip(shop.first, shop.release, strict=False)}
    free, order = [0] * len(shop.machine_first), []
    while ready:
        start = {o: max(ready[o], free[shop.machine[o]]) for o in ready}
        end, machine = min((start[o] + shop.duration[o], shop.machine[o]) for o in ready)
        conflict = [o for o in ready if shop.machine[o] == machine and start[o] < end]
        chosen = choose(len(order), conflict, ready)
        order.append(chosen)
        free[machine] = start[chosen] + shop.duration[chosen]
        del ready[chosen]
        if chosen + 1 not in shop.first:
            ready[chosen + 1] = free[machine]
    return order
