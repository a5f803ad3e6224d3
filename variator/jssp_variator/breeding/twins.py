"""Decoding equal chromosomes only once: in a converged population, most offspring have a twin."""

import numpy as np

from jssp_variator.core.arrays import Ints, Longs
from jssp_variator.core.sorting import copy_into
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


@allocating_kernel
def find_twins(genes: Ints, modes: Ints, rows: Longs) -> Longs:
    """For each of `rows`, return an earlier one with the same genes and modes, or else itself.

    A twin is missed now and then, when its place in the hash table is taken.
    """
    twins, seen = rows.copy(), np.zeros(8 * len(rows), np.int64)  # rows plus one
    for index, row in enumerate(rows):
        slot = ((_hash(genes[row]) ^ _hash(modes[row])) * len(seen)) >> 31
        other = seen[slot] - 1
        if other < 0:
            seen[slot] = row + 1
        elif _are_equal(genes[row], genes[other]) and _are_equal(modes[row], modes[other]):
            twins[index] = other
    return twins


@inline_kernel
def _hash(genes: Ints) -> int:
    """Mix the genes into 31 bits."""
    mixed = np.uint64(0)
    for gene in genes:
        mixed = (mixed + np.uint64(gene)) * np.uint64(0x9E3779B97F4A7C15)
    return wide(mixed >> np.uint64(33))


@inline_kernel
def _are_equal(genes: Ints, others: Ints) -> bool:
    differences = 0
    for place in range(len(genes)):
        differences |= genes[place] ^ others[place]
    return differences == 0


@kernel
def copy_twins(genes: Ints, orders: Ints, values: Longs, rows: Longs, twins: Longs) -> None:
    """Make each of `rows` a copy of its twin."""
    for index, row in enumerate(rows):
        if twins[index] != row:
            copy_into(genes[row], genes[twins[index]])
            copy_into(orders[row], orders[twins[index]])
            copy_into(values[row], values[twins[index]])
