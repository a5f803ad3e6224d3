"""A flexible shop's second chromosome: the mode of each operation. It goes with any encoding."""

import numpy as np

from jssp_variator.core.arrays import Alternatives, Ints, Longs, ShopArrays
from jssp_variator.core.modes import choices, read_modes
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import State, randint, shuffle, uniform
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: The share of first assignments that are uniformly random.
AT_RANDOM = 0.1


@allocating_kernel
def draw_modes(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Give the operations, in random order, the machine on which duration plus load is least.

    The load counts more in some rows than in others, as in Kacem, Hammadi and Borne (2002).
    """
    loads = np.empty(len(shop.machine_first) - 1, np.int64)
    for row in rows:
        operations, state = offspring.orders[row], offspring.states[row]
        for operation in range(len(operations)):
            operations[operation] = operation
        shuffle(state, operations)
        _balance(shop, shop.alternatives, operations, state, loads, offspring.modes[row])


@inline_kernel
def _balance(
    shop: ShopArrays,
    alternatives: Alternatives | None,
    operations: Ints,
    state: State,
    loads: Longs,
    modes: Ints,
) -> None:
    if alternatives is not None:
        weight, is_random = uniform(state) ** 2, uniform(state) < AT_RANDOM
        for machine in range(len(loads)):
            loads[machine] = 0
        for operation in operations:
            least = np.inf
            for mode in alternatives.modes[choices(alternatives, operation)]:
                cost = 0 if is_random else shop.duration[mode] + weight * loads[shop.machine[mode]]
                cost += uniform(state)
                if cost < least:
                    least, modes[operation] = cost, mode
            loads[shop.machine[modes[operation]]] += shop.duration[modes[operation]]


@kernel
def cross_modes(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Uniform crossover: take each operation's machine from either parent."""
    for row in rows:
        mix_modes(offspring.modes[row], offspring.mate_modes[row], offspring.pair_states[row])


@inline_kernel
def mix_modes(own: Ints, mate: Ints, state: State) -> None:
    """Replace about half of the modes by the mate's."""
    for operation in range(len(own)):
        own[operation] = mate[operation] if randint(state, 2) else own[operation]


@kernel
def mutate_modes(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Move one operation that has a choice to another machine, more likely a fast one."""
    for row in rows:
        _change_mode(shop, shop.alternatives, offspring.modes[row], offspring.states[row])


@inline_kernel
def _change_mode(
    shop: ShopArrays, alternatives: Alternatives | None, modes: Ints, state: State
) -> None:
    if alternatives is not None:
        alternative = shop.num_operations + randint(state, len(shop.job) - shop.num_operations)
        operation = alternatives.operation[alternative]
        listed = alternatives.modes[choices(alternatives, operation)]
        rank = min(randint(state, len(listed) - 1), randint(state, len(listed) - 1))
        # An operation's modes are numbered in their order, so this skips the current one.
        modes[operation] = listed[rank] if listed[rank] < modes[operation] else listed[rank + 1]


@kernel
def encode_modes(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Write back the machines on which a local search has left each row's operations."""
    for row in rows:
        read_modes(shop.alternatives, offspring.orders[row], offspring.modes[row])
