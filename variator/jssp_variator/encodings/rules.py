"""A priority rule for each step of the Giffler-Thompson builder (Dorndorf and Pesch, 1995)."""

import numpy as np

from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.giffler_thompson import (
    assign,
    begin,
    new_builder,
    next_machine,
    schedule,
    winner,
)
from jssp_variator.core.modes import name_modes
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import FORWARDS
from jssp_variator.core.rng import randint
from pisa_protocol.kernels import allocating_kernel, kernel

#: One would seldom do: many steps have no conflict, and many rules agree.
CHANGED_GENES = 6
NUM_RULES = 12
(
    SHORTEST_OPERATION,
    LONGEST_OPERATION,
    LEAST_WORK_LEFT,
    MOST_WORK_LEFT,
    SHORTEST_JOB,
    LONGEST_JOB,
    FEWEST_OPERATIONS_LEFT,
    MOST_OPERATIONS_LEFT,
    MOST_WORK_AFTER,
    LONGEST_NEXT_OPERATION,
    ARBITRARY,
    FIRST_COME,
) = range(NUM_RULES)


def rules_length(shop: ShopArrays) -> int:
    """Count the genes: the last step has no conflict to settle."""
    return max(1, shop.num_operations - 1)


def are_rules(shop: ShopArrays, genes: Ints) -> bool:
    """Tell whether every gene names a rule."""
    return bool(((genes >= 0) & (genes < NUM_RULES)).all())


@kernel
def draw_rules(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Draw uniformly random rules."""
    for row in rows:
        for gene in range(offspring.genes.shape[1]):
            offspring.genes[row, gene] = randint(offspring.states[row], NUM_RULES)


@kernel
def change_rules(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Put other rules in a few genes' places."""
    for row in rows:
        genes, state = offspring.genes[row], offspring.states[row]
        for _ in range(CHANGED_GENES):
            gene = randint(state, len(genes))
            genes[gene] = (genes[gene] + 1 + randint(state, NUM_RULES - 1)) % NUM_RULES


@allocating_kernel
def decode_rules(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Build the active schedule in which each step's rule settles its conflict."""
    builder, keys = new_builder(shop), _rule_keys(shop)
    for row in rows:
        genes, order = offspring.genes[row], offspring.orders[row]
        assign(shop, builder, offspring.modes[row])
        begin(shop, builder, FORWARDS)
        for step in range(len(order)):
            rule, machine = genes[min(step, len(genes) - 1)], next_machine(builder)
            rule_keys = builder.arrivals if rule == FIRST_COME else keys[rule]
            slot = winner(shop, builder, machine, rule_keys)
            order[step] = schedule(shop, builder, machine, slot, FORWARDS)
        name_modes(shop.alternatives, offspring.modes[row], order)


@allocating_kernel
def _rule_keys(shop: ShopArrays) -> Longs:
    """Key every operation by each rule that does not depend on the schedule, at its shortest."""
    keys = np.empty((FIRST_COME, shop.num_operations), np.int64)
    random_keys = np.zeros(1, np.uint64)  # always the same, so that a chromosome has one schedule
    for operation in range(shop.num_operations):
        job, key = shop.job[operation], keys[:, operation]
        duration, work_left = shop.duration[operation], shop.work_left[operation]
        work, left = shop.work_left[shop.first[job]], shop.first[job + 1] - operation
        key[SHORTEST_OPERATION], key[LONGEST_OPERATION] = duration, -duration
        key[LEAST_WORK_LEFT], key[MOST_WORK_LEFT] = work_left, -work_left
        key[SHORTEST_JOB], key[LONGEST_JOB] = work, -work
        key[FEWEST_OPERATIONS_LEFT], key[MOST_OPERATIONS_LEFT] = left, -left
        key[MOST_WORK_AFTER] = duration - work_left
        key[LONGEST_NEXT_OPERATION] = -shop.duration[operation + 1] if left > 1 else 0
        key[ARBITRARY] = randint(random_keys, 2**30)
    return keys
