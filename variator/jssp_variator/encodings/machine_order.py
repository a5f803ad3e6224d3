"""An order of the machines: the chromosome of SB-GA (Dorndorf and Pesch, 1995).

`seeding/bottleneck.py` decodes it.
"""

import numpy as np

from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import randint, shuffle
from pisa_protocol.kernels import allocating_kernel, kernel


def machine_order_length(shop: ShopArrays) -> int:
    """Count the genes: one for each machine."""
    return len(shop.machine_first) - 1


def are_machine_orders(shop: ShopArrays, genes: Ints) -> bool:
    """Tell whether each row names each machine once."""
    return bool((np.sort(genes) == np.arange(machine_order_length(shop))).all())


@kernel
def draw_machine_orders(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Draw uniformly random orders."""
    for row in rows:
        for machine in range(offspring.genes.shape[1]):
            offspring.genes[row, machine] = machine
        shuffle(offspring.states[row], offspring.genes[row])


@allocating_kernel
def cross_cycle(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Cycle crossover: the mate's machines replace ours on the cycle through a random place."""
    places = np.empty(offspring.genes.shape[1], np.int32)
    for row in rows:
        own, mate = offspring.genes[row], offspring.mates[row]
        for index in range(len(own)):
            places[own[index]] = index
        place = randint(offspring.pair_states[row], len(own))
        while own[place] != mate[place]:
            own[place] = mate[place]
            place = places[mate[place]]
