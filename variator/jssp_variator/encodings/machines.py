"""One permutation for each machine, in slices as `machine_first` gives them.

Genes are modes rather than jobs, so a job may skip a machine or come back to it. A machine lists
all that it can do, so an operation has a place on each of its alternatives too.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import Alternatives, Ints, Longs, ShopArrays
from jssp_variator.core.giffler_thompson import build_row, new_builder, rank
from jssp_variator.core.modes import choices
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import FORWARDS
from jssp_variator.core.rng import randint, shuffle
from jssp_variator.core.sorting import copy_into
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

_KEYS = 2**30


def permutations_length(shop: ShopArrays) -> int:
    """Count the genes: one for each mode."""
    return len(shop.job)


def are_permutations(shop: ShopArrays, genes: Ints) -> bool:
    """Tell whether each row lists every mode once, in its own machine's slice."""
    complete = (np.sort(genes) == np.arange(len(shop.job))).all()
    return bool(complete and (shop.machine[genes] == np.sort(shop.machine)).all())


@inline_kernel
def on_machine(shop: ShopArrays, machine: int) -> slice:
    """Return one machine's slice."""
    return slice(shop.machine_first[machine], shop.machine_first[machine + 1])


@kernel
def draw_permutations(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Draw a uniformly random permutation for each machine."""
    for row in rows:
        copy_into(offspring.genes[row], shop.machine_modes)
        for machine in range(len(shop.machine_first) - 1):
            shuffle(offspring.states[row], offspring.genes[row][on_machine(shop, machine)])


@allocating_kernel
def decode_preferences(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Let each machine's permutation settle its conflicts, which cannot deadlock."""
    builder, keys = new_builder(shop), np.empty(len(shop.job), np.int64)
    for row in rows:
        rank(offspring.genes[row], keys, FORWARDS)
        for operation, mode in enumerate(offspring.modes[row]):
            keys[operation] = keys[mode]
        build_row(shop, builder, keys, offspring, row)


@allocating_kernel
def encode_permutations(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Write each row's order back into its genes."""
    slots = np.empty(len(shop.machine_first), np.int32)
    for row in rows:
        copy_into(slots, shop.machine_first)
        for mode in offspring.orders[row]:
            _append_operation(shop, shop.alternatives, offspring.genes[row], slots, mode)


@inline_kernel
def _append_operation(
    shop: ShopArrays, alternatives: Alternatives | None, genes: Ints, slots: Ints, mode: int
) -> None:
    if alternatives is None:
        _append(shop, genes, slots, mode)
    else:
        for choice in alternatives.modes[choices(alternatives, alternatives.operation[mode])]:
            _append(shop, genes, slots, choice)


@inline_kernel
def _append(shop: ShopArrays, genes: Ints, slots: Ints, mode: int) -> None:
    machine = np.uint32(shop.machine[np.uint32(mode)])
    genes[np.uint32(slots[machine])] = mode
    slots[machine] += 1


@kernel
def cross_machines(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Uniform crossover: take each machine's whole permutation from either parent."""
    for row in rows:
        for machine in range(len(shop.machine_first) - 1):
            if randint(offspring.pair_states[row], 2):
                own = offspring.genes[row][on_machine(shop, machine)]
                copy_into(own, offspring.mates[row][on_machine(shop, machine)])


class _Pairs(NamedTuple):
    """Exchangeable subsequences of one machine: where each starts in both parents, and so on."""

    starts: Longs
    mate_starts: Longs
    lengths: Longs
    keys: Longs


@allocating_kernel
def exchange_subsequences(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """SXX (Kobayashi, Ono and Yamamura, 1995): exchange the pairs found on every machine.

    Operations get random keys, by which a couple's two offspring make the same choices.
    """
    room = np.empty((6, len(shop.job)), np.int64)
    places, random_keys, pairs = room[0], room[1], _Pairs(room[2], room[3], room[4], room[5])
    for row in rows:
        for operation in range(len(random_keys)):
            random_keys[operation] = randint(offspring.pair_states[row], _KEYS)
        for machine in range(len(shop.machine_first) - 1):
            own = offspring.genes[row][on_machine(shop, machine)]
            mate = offspring.mates[row][on_machine(shop, machine)]
            _exchange(own, mate, pairs, _find_pairs(own, mate, places, random_keys, pairs))


@kernel
def _find_pairs(own: Ints, mate: Ints, places: Longs, random_keys: Longs, pairs: _Pairs) -> int:
    """List the runs that are runs in another order in the mate, and hold no shorter such run.

    The whole sequence does not count: exchanging it would recombine nothing on the machine.
    """
    for place in range(len(mate)):
        places[mate[place]] = place
    count, end = 0, len(own)
    for first in range(len(own) - 1, -1, -1):
        low, high, key = len(own), 0, 0
        for last in range(first, end):
            low, high = min(low, places[own[last]]), max(high, places[own[last]])
            key = (key + random_keys[own[last]]) % _KEYS
            if high - low == last - first < len(own) - 1 and own[first] != mate[low]:
                pairs.starts[count], pairs.mate_starts[count] = first, low
                pairs.lengths[count], pairs.keys[count] = last - first + 1, key
                count, end = count + 1, last
                break
    return count


@kernel
def _exchange(own: Ints, mate: Ints, pairs: _Pairs, count: int) -> None:
    """Exchange pairs in the order of their keys, passing over any that overlaps an earlier one."""
    for _ in range(count):
        pair = 0
        for other in range(count):
            pair = other if pairs.keys[other] < pairs.keys[pair] else pair
        if pairs.keys[pair] == _KEYS:
            return
        start, source, length = pairs.starts[pair], pairs.mate_starts[pair], pairs.lengths[pair]
        copy_into(own[start:], mate[source : source + length])
        for other in range(count):
            if start - pairs.lengths[other] < pairs.starts[other] < start + length:
                pairs.keys[other] = _KEYS
